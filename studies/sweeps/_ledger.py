"""Which rows the totals of a sweep hold, so that each counts once, however its file is lost, copied or brought back."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import sinter

from ...core import InputError
from ..statistics import Key, add_up, key_of, parse_statistics

FORMAT_VERSION = 1
_TABLES = ("inherited", "earlier", "later")


class Entry(NamedTuple):
    """A row, the part that it was written to, and what tells it from that part's other rows."""

    part: str
    mark: str
    row: sinter.TaskStats


@dataclass(kw_only=True)
class Ledger:
    """A task's total is `later` plus the larger of `inherited` and `earlier`, which may be the same shots."""

    counted: dict[str, set[str]] = field(default_factory=dict)
    """The marks of each part's rows that are in the totals."""
    closed: set[str] = field(default_factory=set)
    """Parts whose remaining budget was handed out again, so that more rows of theirs would exceed it."""
    own: set[str] = field(default_factory=set)
    """Parts that were started after `inherited` was found, and so cannot be in it."""
    inherited: dict[Key, sinter.TaskStats] = field(default_factory=dict)
    """Totals from a `stats.csv` that held more than was known, with no record of its rows."""
    earlier: dict[Key, sinter.TaskStats] = field(default_factory=dict)
    later: dict[Key, sinter.TaskStats] = field(default_factory=dict)
    """The sum of the rows of `own`. `earlier` is that of the others."""

    def totals(self) -> dict[Key, sinter.TaskStats]:
        larger = {key: row for key, row in self.inherited.items() if row.shots > _shots(self.earlier, key)}
        return add_up([*(self.earlier | larger).values(), *self.later.values()])

    def count(self, entries: Iterable[Entry], *, budgets: Mapping[Key, int]) -> list[Entry]:
        """Adds the new rows. Those of closed parts must fit a budget, and are returned if they do not."""
        late = {}
        for entry in entries:
            if entry.mark in self.counted.get(entry.part, ()):
                continue
            if entry.part in self.closed:
                late[entry.part, entry.mark] = entry
            else:
                self._add(entry)
        totals, spare = self.totals(), []
        room = {key: most - _shots(totals, key) for key, most in budgets.items()}
        for entry in late.values():
            key = key_of(entry.row.decoder, entry.row.json_metadata)
            if key in room and entry.row.shots <= room[key]:
                room[key] -= entry.row.shots
                self._add(entry)
            else:
                spare.append(entry)
        return spare

    def inherit(self, merged: Mapping[Key, sinter.TaskStats], name: str) -> None:
        """Takes over the totals that exceed ours. Parts that turn up later may be the ones that they came from."""
        totals = self.totals()
        for key, row in merged.items():
            known = totals[key].to_anon_stats() if key in totals else sinter.AnonTaskStats()
            shots, errors, discards = row.shots - known.shots, row.errors - known.errors, row.discards - known.discards
            if shots <= 0:
                continue
            if min(errors, discards) < 0 or errors + discards > shots:
                raise InputError(f"'{name}' disagrees with the files in 'parts'; bring back any that are missing")
            self.inherited[key] = row
            if key in self.later:
                _add_row(self.earlier, self.later.pop(key))
            self.own.clear()

    def start(self, parts: Iterable[str]) -> None:
        """Notes that all of the remaining budget now belongs to these parts."""
        self.closed |= self.counted.keys()
        for part in parts:
            self.counted[part] = set()
            self.own.add(part)

    def text(self) -> str:
        record = {
            "format_version": FORMAT_VERSION,
            "counted": {part: " ".join(sorted(marks)) for part, marks in sorted(self.counted.items())},
            "closed": sorted(self.closed),
            "own": sorted(self.own),
            **{name: [row.to_csv_line() for row in getattr(self, name).values()] for name in _TABLES},
        }
        return json.dumps(record, indent=1) + "\n"

    @classmethod
    def parse(cls, data: bytes, name: str) -> Self | None:
        """None if it is damaged."""
        try:
            record = json.loads(data.rstrip(b"\0"))
            if record["format_version"] <= FORMAT_VERSION:
                texts = {table: "\n".join([sinter.CSV_HEADER, *record[table], ""]) for table in _TABLES}
                return cls(
                    counted={part: set(marks.split()) for part, marks in record["counted"].items()},
                    closed=set(record["closed"]),
                    own=set(record["own"]),
                    **{table: add_up(parse_statistics(text, name).rows) for table, text in texts.items()},
                )
        except (ValueError, KeyError, TypeError, AttributeError):
            return None
        raise InputError(f"'{name}' has format version {record['format_version']}; upgrade demforge to use it")

    def _add(self, entry: Entry) -> None:
        self.counted.setdefault(entry.part, set()).add(entry.mark)
        _add_row(self.later if entry.part in self.own else self.earlier, entry.row)


def _shots(table: Mapping[Key, sinter.TaskStats], key: Key) -> int:
    return int(table[key].shots) if key in table else 0


def _add_row(table: dict[Key, sinter.TaskStats], row: sinter.TaskStats) -> None:
    key = key_of(row.decoder, row.json_metadata)
    table.update(add_up([table[key], row] if key in table else [row]))
