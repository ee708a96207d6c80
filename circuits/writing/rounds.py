"""A round as noiseless operations at given steps."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..codes.code import Layout, Operator, Probe

DATA_NOISE = "DATA_NOISE"
"""Not one of Stim's gates: the place of the data errors in a round that has no ancillas."""

IDLE = "IDLE"
"""Nor is this: a step that data qubits spend waiting because a round was skipped."""

RESETS = {"X": "RX", "Y": "RY", "Z": "R"}
MEASUREMENTS = {"X": "MX", "Y": "MY", "Z": "M"}


class Operation(NamedTuple):
    """One gate on many qubits at once."""

    gate: str
    targets: Sequence[int] = ()
    checks: Sequence[int] = ()
    """For a measurement, the check that each result belongs to."""
    products: Sequence[Operator] = ()
    """What `MPP` has in place of targets."""


class Round(NamedTuple):
    steps: Mapping[int, Sequence[Operation]]
    period: int
    """The number of steps from this round's step 0 to the next round's."""

    @property
    def checks(self) -> list[int]:
        """Those that it measures."""
        return [check for operations in self.steps.values() for each in operations for check in each.checks]

    def with_operations(self, added: Iterable[tuple[int, Operation]]) -> "Round":
        """The same round with more operations, each at its step."""
        steps = {time: list(operations) for time, operations in self.steps.items()}
        for time, operation in added:
            steps.setdefault(time, []).append(operation)
        return Round(steps, self.period)

    def followed_by(self, operations: Iterable[Operation]) -> "Round":
        """For rounds that do not overlap: the same with a further step for each operation."""
        added = list(enumerate(operations, start=self.period))
        return self.with_operations(added)._replace(period=self.period + len(added))


def direct_round(layout: Layout, checks: Sequence[int], *, errors: bool = True) -> Round:
    """Data errors, then these checks measured as Pauli products."""
    steps = [[Operation(DATA_NOISE, range(len(layout.coordinates)))]] if errors else []
    if checks:
        steps.append([Operation("MPP", checks=checks, products=[layout.checks[index].operator for index in checks])])
    return Round(dict(enumerate(steps or [[]])), max(len(steps), 1))


def cx_round(layout: Layout, probes: Iterable[Probe], *, period: int) -> Round:
    """The probes at their own times, with no single-qubit gates: ancillas are reset and measured in X or in Z."""
    targets: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
    checks: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
    for probe in probes:
        pauli, qubits = operator = layout.checks[probe.check].operator
        basis = "Z" if pauli == "Z" else "X"
        targets[probe.reset, RESETS[basis]].append(probe.ancilla)
        for time, member, joining in probe.cat_gates:
            targets[probe.reset, RESETS["X" if pauli == "Z" else "Z"]].append(joining)
            targets[time, "CX"] += (joining, member) if pauli == "Z" else (member, joining)
        for time, ancilla, letter, qubit in zip(
            probe.gates, probe.gate_ancillas, operator.letters, qubits, strict=True
        ):
            targets[time, "CX" if pauli == "Z" else f"C{letter}"] += (
                (qubit, ancilla) if pauli == "Z" else (ancilla, qubit)
            )
        targets[probe.measure, MEASUREMENTS[basis]] += probe.ancillas
        checks[probe.measure, MEASUREMENTS[basis]] += [probe.check] * len(probe.ancillas)
    steps: dict[int, list[Operation]] = {}
    for (time, gate), group in targets.items():
        steps.setdefault(time, []).append(Operation(gate, group, checks[time, gate]))
    return Round(steps, period)
