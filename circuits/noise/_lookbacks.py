"""Keeping each `rec[-k]` on its result when new records are put among a circuit's own."""

import bisect
import itertools
import re

from ...core import InputError
from ...core.circuit_text import LONGEST_LOOKBACK, Block, Loop, count_records, parse_line

_LOOKBACK = re.compile(r"rec\[-([0-9]+)\]")
_MOST_EXTRA_LINES = 1_000_000


def moved_lookbacks(block: Block, *, new: str) -> Block:
    """The block with lookbacks that count a record for each target of the instruction `new`, as they did not before.

    A loop's first passes may look back across other records than the rest do. They are then written before it.
    """
    whole = _Span(block, new)
    return _Writer(whole).write(whole, 0, 0)


class _Span:
    """A block, and where its records lie in one pass through it."""

    def __init__(self, block: Block, new: str) -> None:
        self.items: list[str | tuple[Loop, _Span]] = []
        self.old, self.added = [0], [0]
        """The records of each kind before each item, and last in all."""
        self.reach = 0
        """How many old records before its start it looks back."""
        self.size = 0
        """Its lines."""
        for item in block:
            if isinstance(item, Loop):
                body, times = _Span(item.body, new), item.repetitions
                self._append((item, body), times * body.old[-1], times * body.added[-1], body.reach)
                self.size += body.size
                continue
            self.size += len(item)
            for line in item:
                each = parse_line(line)
                if each.name == new:
                    self._append(line, 0, len(each.targets.split()), 0)
                else:
                    reach = max(map(int, _LOOKBACK.findall(each.targets)), default=0)
                    self._append(line, count_records(each), 0, reach)

    def _append(self, item: "str | tuple[Loop, _Span]", old: int, added: int, reach: int) -> None:
        self.reach = max(self.reach, reach - self.old[-1])
        self.items.append(item)
        self.old.append(self.old[-1] + old)
        self.added.append(self.added[-1] + added)

    def added_before(self, record: int) -> int:
        """The new records that come before an old one."""
        if record < 0:
            return 0
        index = bisect.bisect_right(self.old, record) - 1
        if isinstance(item := self.items[index], str):
            return self.added[index]
        body = item[1]
        passes, rest = divmod(record - self.old[index], body.old[-1])
        return self.added[index] + passes * body.added[-1] + body.added_before(rest)


class _Writer:
    def __init__(self, whole: _Span) -> None:
        self._whole = whole
        self._lines_left = 4 * whole.size + _MOST_EXTRA_LINES

    def write(self, span: _Span, old: int, added: int) -> Block:
        """One pass through a span, which starts after so many records of each kind."""
        self._lines_left -= len(span.items)
        if self._lines_left < 0:
            raise InputError(
                "a loop looks back on results from before it, so with heralds its passes differ, and they are too "
                "many to write out; shorten the loop, or compare each result with one of the previous pass"
            )
        written: Block = []
        for item, own_old, own_added in zip(span.items, span.old, span.added, strict=False):
            if not isinstance(item, str):
                written += self._write_loop(*item, old + own_old, added + own_added)
                continue
            if not written or isinstance(run := written[-1], Loop):
                written.append(run := [])
            run.append(self._write_line(item, old + own_old, added + own_added))
        return written

    def _write_loop(self, loop: Loop, body: _Span, old: int, added: int) -> Block:
        """Passes are alike once all that they look back on is within the loop."""
        if body.old[-1]:
            unsettled = -(-body.reach // body.old[-1])
        else:
            unsettled = loop.repetitions if body.reach and body.added[-1] else 0
        count = min(unsettled + 1, loop.repetitions)
        passes = (self.write(body, old + done * body.old[-1], added + done * body.added[-1]) for done in range(count))
        runs = [(each, len(list(equal))) for each, equal in itertools.groupby(passes)]
        *first, (last, times) = runs
        written = [item for each, n in first for item in (each if n == 1 else [Loop(loop.tag, n, each)])]
        return [*written, Loop(loop.tag, times + loop.repetitions - count, last)]

    def _write_line(self, line: str, old: int, added: int) -> str:
        def move(match: re.Match[str]) -> str:
            back = int(match[1]) + added - self._whole.added_before(old - int(match[1]))
            if back > LONGEST_LOOKBACK:
                raise InputError(
                    f"with the heralds, a result is needed {back:,} records later, and Stim can look back on only "
                    f"{LONGEST_LOOKBACK:,}; use fewer rounds"
                )
            return f"rec[-{back}]"

        if "rec[" not in line:
            return line
        targets = parse_line(line).targets
        return line.removesuffix(targets) + _LOOKBACK.sub(move, targets)
