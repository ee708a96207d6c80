"""Laying rounds that may overlap on one time line, and folding what repeats."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from .rounds import Operation, Round

Step: TypeAlias = list[tuple[int, Operation]]
"""Simultaneous operations, each with the number of its own round."""


class Window(NamedTuple):
    """The steps after the end of the previous round, up to the end of this one. Later rounds may begin in them."""

    round: int
    steps: list[Step]
    is_last: bool


def fold_rounds(cycle: Sequence[Round], rounds: int, write: Callable[[Window], list[str]]) -> list[str]:
    """The lines that `write` gives for each window, with `REPEAT` for the passes through the cycle that are alike.

    The work does not grow with `rounds`: once two passes in a row have the same text, `write` is spared the others
    like them. So it must look back by one pass at most, and it sees rounds numbered as if those were not there.
    """
    timeline = _Timeline(cycle)
    blocks: list[tuple[list[str], int]] = []
    done = 0
    while done < rounds:
        numbers = range(done, min(done + len(cycle), rounds))
        lines = [line for number in numbers for line in write(timeline.window(number, rounds))]
        done = numbers.stop
        if blocks and blocks[-1][0] == lines:
            # The last round differs, and so do those that would overlap with rounds beyond it.
            skipped = max(rounds - max(timeline.placed, done + 1), 0) // len(cycle)
            rounds -= skipped * len(cycle)
            blocks[-1] = (lines, blocks[-1][1] + 1 + skipped)
        else:
            blocks.append((lines, 1))
    text: list[str] = []
    for lines, count in blocks:
        text += lines if count == 1 else [f"REPEAT {count} {{", *(f"    {line}" for line in lines), "}"]
    return text


class _Timeline:
    def __init__(self, cycle: Sequence[Round]) -> None:
        self._cycle = cycle
        self._lead = min(time for each in cycle for time in each.steps)
        self._steps: defaultdict[int, Step] = defaultdict(list)
        self._ends: list[int] = []
        self._next_start = 0
        self._now = min(cycle[0].steps)

    @property
    def placed(self) -> int:
        return len(self._ends)

    def window(self, number: int, rounds: int) -> Window:
        while self.placed < rounds and (self.placed <= number or self._next_start + self._lead < self._ends[number]):
            self._place()
        times = range(self._now, self._ends[number])
        self._now = times.stop
        return Window(number, [self._steps.pop(time, []) for time in times], number == rounds - 1)

    def _place(self) -> None:
        steps, period = self._cycle[self.placed % len(self._cycle)]
        if self._next_start + min(steps) < self._now:
            raise AssertionError("a round starts before the one that it follows")
        for time, operations in steps.items():
            self._steps[self._next_start + time] += [(self.placed, operation) for operation in operations]
        self._ends.append(max([self._next_start + max(steps) + 1, *self._ends[-1:]]))
        self._next_start += period
