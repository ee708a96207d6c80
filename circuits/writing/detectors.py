"""Detectors: which results must agree, and how they are labelled.

One rule serves every code and schedule (Higgott and Breuckmann, PRX 11, 031039, Sec. V B). A check stands alone when
nothing that anticommutes with it was measured since its last measurement, and a stabilizer's other factors form one
detector.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from ...core import InputError
from ...core.circuit_text import LONGEST_LOOKBACK
from ...core.tags import Piece, bracketed, with_pieces
from ..codes.code import Check, Layout, Stabilizer, anticommuting_checks
from .tape import Tape

Outcomes: TypeAlias = Mapping[int, Sequence[int]]
"""For some checks, the records whose parity is the check's value. A value that a reset fixes has no records."""


class Detectors:
    """Takes the outcomes of one round at a time. A round's checks commute, and hold all of a stabilizer or none."""

    def __init__(self, layout: Layout, tape: Tape, *, gauge_fixing: bool) -> None:
        self._tape = tape
        self._checks = checks = layout.checks
        self._stabilizers = layout.stabilizers or ()
        if layout.stabilizers is None:
            self._stabilizers = tuple(Stabilizer((index,), check.coordinates) for index, check in enumerate(checks))
        self._splits = gauge_fixing and layout.stabilizers is not None
        self._rivals = anticommuting_checks(checks) if self._splits else {}
        factors = {check for stabilizer in self._stabilizers for check in stabilizer.checks}
        self._lone = [check for check in range(len(checks)) if self._splits and check not in factors]
        self._previous: dict[int, Sequence[int]] = {}
        self._disturbed: set[int] = set()
        self._next_round = f"SHIFT_COORDS({'0, ' * len(layout.coordinates[0])}1)"

    def note(self, outcomes: Outcomes) -> None:
        """Takes values that are compared with nothing, as those of the preparation are."""
        self._previous.update(outcomes)
        self._disturbed.difference_update(outcomes)
        self._disturbed.update(*(self._rivals.get(check, ()) for check in outcomes))

    def value(self, check: int) -> Sequence[int]:
        """The records of a check's last value."""
        return self._previous[check]

    def age(self, checks: Iterable[int], records: int) -> None:
        """Moves the last values of some checks back by the records that a `REPEAT` block keeps off the tape."""
        for check in self._previous.keys() & checks:
            self._previous[check] = moved = [record - records for record in self._previous[check]]
            if moved:
                cause = "--repeats: a check that the word never measures would be compared"
                self.require_reach(min(moved), cause=cause, fix="lower --repeats, or add its letter to --schedule")

    def require_reach(self, record: int, *, cause: str, fix: str) -> None:
        """Refuses a record that the last round's detectors could not name."""
        if self._tape.records + 2 * len(self._checks) - record > LONGEST_LOOKBACK:
            raise InputError(f"{cause} across more results than Stim can look back on ({LONGEST_LOOKBACK:,}); {fix}")

    def compare(self, outcomes: Outcomes) -> None:
        """Writes the detectors of one round: those of the stabilizers in order, then those of the lone checks."""
        written: list[tuple[tuple[int, ...], Stabilizer, list[int], list[Piece]]] = []
        shared: dict[tuple[int, ...], list[Piece]] = {}
        for index, stabilizer in enumerate(self._stabilizers):
            if stabilizer.checks[0] not in outcomes or stabilizer.checks[0] not in self._previous:
                continue
            parts = [(self._records(part, outcomes), part) for part in self._parts(stabilizer)]
            for place, (records, part) in enumerate(sorted(parts, key=lambda each: sorted(each[0]))):
                if part not in shared or not self._splits:
                    shared[part] = []
                    written.append((part, stabilizer, records, shared[part]))
                shared[part].append(Piece(index, place, len(parts)))
        for part, stabilizer, records, pieces in written:
            is_whole = len(pieces) == pieces[0].total == 1
            self._write(self._checks[part[0]], stabilizer.coordinates, records, None if is_whole else pieces)
        for check in self._lone:
            if check in outcomes and check in self._previous and check not in self._disturbed:
                self._write(self._checks[check], self._checks[check].coordinates, self._records([check], outcomes), [])
        self.note(outcomes)

    def next_round(self) -> None:
        """Moves the round coordinate on."""
        self._tape.write(self._next_round)

    def _parts(self, stabilizer: Stabilizer) -> list[tuple[int, ...]]:
        if not self._splits:
            return [stabilizer.checks]
        rest = tuple(sorted(self._disturbed.intersection(stabilizer.checks)))
        return [(check,) for check in stabilizer.checks if check not in self._disturbed] + ([rest] if rest else [])

    def _records(self, checks: Sequence[int], outcomes: Outcomes) -> list[int]:
        if len(checks) == 1:
            return [*self._previous[checks[0]], *outcomes[checks[0]]]
        odd: set[int] = set()  # Factors that overlap share results of the data's readout.
        for check in checks:
            odd ^= {*self._previous[check], *outcomes[check]}
        return sorted(odd)

    def _write(self, check: Check, place: Sequence[float], records: list[int], pieces: list[Piece] | None) -> None:
        tag = bracketed(check.tag if pieces is None else with_pieces(check.tag, pieces))
        kind = 0 if check.operator.pauli == "X" else 3
        self._tape.annotate(f"DETECTOR{tag}({format_coordinates(place)}, 0, {kind})", records)


def format_coordinates(coordinates: Iterable[float]) -> str:
    return ", ".join(map(str, coordinates))
