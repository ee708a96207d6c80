"""Detectors: which results must agree, and how they are labelled."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from ..core._tags import bracketed
from ._code import Check
from ._tape import Tape

Outcomes: TypeAlias = Mapping[int, Sequence[int]]
"""For some checks, the records whose parity is the check's value. A value that a reset fixes has no records."""


class Detectors:
    """Compares each check with its previous value, which suits checks that all commute."""

    def __init__(self, checks: Sequence[Check], tape: Tape) -> None:
        self._tape = tape
        self._previous: dict[int, Sequence[int]] = {}
        self._instructions = [_instruction(check) for check in checks]
        self._next_round = f"SHIFT_COORDS({'0, ' * len(checks[0].coordinates)}1)"

    def start(self, outcomes: Outcomes) -> None:
        """Notes the values that the preparation fixes."""
        self._previous = dict(outcomes)

    def compare(self, outcomes: Outcomes) -> None:
        """Writes the detectors of one round, in the order of the checks, and moves the round coordinate on."""
        for check in sorted(outcomes):
            if check in self._previous:
                self._tape.annotate(self._instructions[check], (*self._previous[check], *outcomes[check]))
        self._previous.update(outcomes)
        if outcomes:
            self._tape.write(self._next_round)


def format_coordinates(coordinates: Iterable[float]) -> str:
    return ", ".join(map(str, coordinates))


def _instruction(check: Check) -> str:
    tag = bracketed(check.tag)
    return f"DETECTOR{tag}({format_coordinates(check.coordinates)}, 0, {0 if check.operator.pauli == 'X' else 3})"
