"""A gate order as a value: the layer in which each check meets each of its qubits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ...core import InputError
from ..codes.code import Check, Layout, Probe, Schedule, Timing


@dataclass(frozen=True, kw_only=True, repr=False)
class GateOrder:
    """One round of a code's checks, each with one ancilla. A round starts every `period` steps, so rounds may overlap.

    >>> from demforge.circuits import bb_code, find_gate_order
    >>> order = find_gate_order(bb_code("bb72"), None)
    >>> order.depth, order.period
    (7, 8)
    >>> print(order.text().splitlines()[2])
    X: - 1 42 39 48 18 2
    """

    checks: tuple[tuple[str, tuple[int | None, ...]], ...]
    """The Pauli of each check, and the qubit that it meets in each layer."""
    period: int

    @property
    def depth(self) -> int:
        """The layers of two-qubit gates that each further round adds."""
        return len(
            {layer % self.period for _, line in self.checks for layer, qubit in enumerate(line) if qubit is not None}
        )

    def text(self) -> str:
        """The content of a file that `--gate_order` reads."""
        lines = (
            f"{pauli}: {' '.join('-' if qubit is None else str(qubit) for qubit in line)}"
            for pauli, line in self.checks
        )
        head = "# The qubit that each check meets in each layer, and the steps from one round to the next."
        return "\n".join([head, f"period: {self.period}", *lines, ""])

    def __repr__(self) -> str:
        return f"<GateOrder of {len(self.checks)} checks, depth={self.depth}, period={self.period}>"


def order_of_times(checks: Sequence[Check], times: Sequence[Sequence[int]], *, period: int | None = None) -> GateOrder:
    """From a time for each qubit of each check. By default the period is the least with no step shared by a
    measurement and a reset."""
    first, last = min(map(min, times)), max(map(max, times))
    lines = []
    for check, own in zip(checks, times, strict=True):
        met = dict(zip(own, check.operator.qubits, strict=True))
        lines.append((check.operator.pauli, tuple(map(met.get, range(first, last + 1)))))
    return GateOrder(checks=tuple(lines), period=period or least_period(lines, pause=1))


def order_of_schedule(layout: Layout, schedule: Schedule) -> GateOrder:
    """A schedule with cat states has no such order. The gates of each of its steps then take turns."""
    probes = sorted(schedule.cycle[0])
    if (most := max(len(probe.ancillas) for probe in probes)) == 1:
        return order_of_times(layout.checks, [probe.gates for probe in probes], period=schedule.period)
    times = [
        [most * time + ancilla - probe.ancilla for time, ancilla in zip(probe.gates, probe.gate_ancillas, strict=True)]
        for probe in probes
    ]
    return order_of_times(layout.checks, times)


def least_period(lines: Sequence[tuple[str, Sequence[int | None]]], *, pause: int) -> int:
    """An ancilla is measured `pause` steps before its next reset, and a qubit ends a round before its next."""
    of_qubits: defaultdict[int, list[int]] = defaultdict(list)
    longest = 0
    for _, line in lines:
        met = {layer: qubit for layer, qubit in enumerate(line) if qubit is not None}
        longest = max(longest, max(met) - min(met) + 2 + pause)
        for layer, qubit in met.items():
            of_qubits[qubit].append(layer)
    return max(longest, *(max(layers) - min(layers) + 1 for layers in of_qubits.values()))


def gate_times(order: GateOrder, layout: Layout) -> list[tuple[int, ...]]:
    """For each of a layout's checks, the time of each qubit, from 1 up. The order may list them in any sequence."""
    waiting: defaultdict[tuple[str, frozenset[int]], list[dict[int, int]]] = defaultdict(list)
    for pauli, line in reversed(order.checks):
        met = {qubit: layer + 1 for layer, qubit in enumerate(line) if qubit is not None}
        waiting[pauli, frozenset(met)].append(met)
    times = []
    for pauli, qubits in (check.operator for check in layout.checks):
        if not (own := waiting[pauli, frozenset(qubits)]):
            raise InputError(
                f"no line is for the code's {pauli} check on the qubits {' '.join(map(str, sorted(qubits)))}"
            )
        times.append(tuple(map(own.pop().__getitem__, qubits)))
    if len(order.checks) != len(times):
        raise InputError(f"it has {len(order.checks)} checks, and the code has {len(times)}")
    return times


def as_schedule(order: GateOrder, layout: Layout) -> Schedule:
    return Schedule(period=order.period, cycle=(probes_at(gate_times(order, layout), len(layout.coordinates)),))


def probes_at(times: Sequence[tuple[int, ...]], first_ancilla: int) -> tuple[Probe, ...]:
    """An ancilla for each check, which is reset just before its first gate and measured just after its last."""
    return tuple(
        Probe(index, first_ancilla + index, min(own) - 1, own, max(own) + 1) for index, own in enumerate(times)
    )


def as_timing(order: GateOrder, layout: Layout) -> Timing:
    """For schedule words, under which each Pauli has letters of its own."""
    timed = list(zip((check.operator.pauli for check in layout.checks), gate_times(order, layout), strict=True))
    ranks = {}
    for pauli in {pauli for pauli, _ in timed}:
        used = sorted({time for other, own in timed if other == pauli for time in own})
        ranks[pauli] = {time: rank for rank, time in enumerate(used, start=1)}
    gates = tuple(tuple(ranks[pauli][time] for time in own) for pauli, own in timed)
    return Timing(period=max(map(max, gates)), gates=gates)
