"""The rounds, detectors and observables of a logical measurement."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from ..codes.code import Code, Operator, ScheduledCode
from ..codes.copies import Copies
from ..gauging import Deformation, Plan
from ..noise.settings import Noise
from ..orders.order import GateOrder, probes_at
from ..writing.cz_rounds import cz_round
from ..writing.detectors import Detectors, Outcomes
from ..writing.rounds import MEASUREMENTS, RESETS, Operation, Round, cx_round, direct_round
from ._memory_writer import MemoryWriter


class MeasurementWriter(MemoryWriter):
    """A deformed check keeps the number and the ancilla of its plain one. The edges' results follow all checks'.

    No state of one basis fixes the result of a mixed operator, so that gets ideal ends, as both bases do. They measure
    the operator itself, and its value at the start is compared with that at the end and with the result.
    """

    def __init__(
        self, blocks: Copies, noise: Noise, basis: str, *, plan: Plan, order: GateOrder | None, apart: int, merged: int
    ) -> None:
        self._deformation = deformation = Deformation(blocks, plan.graph)
        self._plan, self._plain_period = plan, order.period if order else 0
        self._apart, self._merged = apart, merged
        self._is_mixed = plan.graph.operator.pauli not in ("X", "Z")
        self._scores_result = self._is_mixed or basis in ("both", plan.graph.operator.pauli)
        self._edge_results = range(first := len(deformation.checks), first + len(plan.graph.edges))
        rounds = 2 * apart + merged
        super().__init__(cast(Code, blocks), noise, basis, rounds=rounds, words=None, is_periodic=False, order=None)
        if self._scores_result and len(self._logicals) < len(self._bases) * blocks.k:  # They do not hold the operator.
            self._logicals.append(plan.graph.operator)
        self._detectors = Detectors(deformation.layout, self._tape, gauge_fixing=False)

    def _has_ideal_ends(self, noise: Noise, basis: str) -> bool:
        return self._is_mixed or super()._has_ideal_ends(noise, basis)

    def _protected_paulis(self) -> str:
        return "XZ" if self._is_mixed else super()._protected_paulis()

    def _kept_logicals(self) -> list[Operator]:
        if self._bases == "XZ":
            return [pair[half].operator for half in (0, 1) for pair in self._deformation.survivors]
        return [each.operator for each in self._deformation.commuting(self._bases)]

    def _measure_logicals(self, *, at_start: bool) -> None:
        super()._measure_logicals(at_start=at_start)
        if at_start and self._scores_result:
            self._observe([self._plan.graph.operator], first=len(self._logicals))

    def _own_cycle(self, code: ScheduledCode, method: str) -> list[Round]:
        self._coordinates.update(enumerate(self._deformation.layout.coordinates))
        plain, deformed = self._direct_rounds() if method == "direct" else self._gate_rounds()
        middle = [deformed] * self._merged
        middle[0] = self._with_resets(middle[0], method)
        middle[-1] = self._with_readout(middle[-1], method)
        # A deformed round starts earlier than a plain one, so it needs its own period before it.
        last = plain._replace(period=deformed.period) if method == "cx" else plain
        return [*[plain] * (self._apart - 1), last, *middle, *[plain] * self._apart]

    def _direct_rounds(self) -> tuple[Round, Round]:
        plain, deformed = self._layout, self._deformation.layout
        return direct_round(plain, range(len(plain.checks))), direct_round(deformed, range(len(deformed.checks)))

    def _gate_rounds(self) -> tuple[Round, Round]:
        deformation, layout = self._deformation, self._deformation.layout
        probes = probes_at(self._plan.times, len(layout.coordinates))
        own_times = zip(self._layout.checks, self._plan.times, strict=False)
        plain = probes_at([times[: len(check.operator.qubits)] for check, times in own_times], len(layout.coordinates))
        self._place_ancillas(probes, layout)
        if not self._uses_cz:
            return cx_round(self._layout, plain, period=self._plain_period), cx_round(
                layout, probes, period=self._plan.period
            )
        frames = dict.fromkeys(deformation.edge_qubits, deformation.edge_basis)
        return (
            cz_round(self._layout, plain, resting_frame=self._frame),
            cz_round(layout, probes, resting_frame=self._frame, own_frames=frames),
        )

    def _with_resets(self, first: Round, method: str) -> Round:
        gate = "R" if method == "cz" else RESETS[self._deformation.edge_basis]
        if method == "direct":
            first = Round({time + 1: step for time, step in first.steps.items()}, first.period + 1)
        steps = self._beside_gates(-1) if method == "cx" else {0: range(len(self._edge_results))}
        return first.with_operations((time, self._on_edges(gate, edges)) for time, edges in steps.items() if edges)

    def _with_readout(self, last: Round, method: str) -> Round:
        basis = self._deformation.edge_basis
        if method == "direct":  # So that the results flip as those of checks do.
            products = [Operator(basis, (qubit,)) for qubit in self._deformation.edge_qubits]
            return last.followed_by(
                [Operation("MPP", checks=self._edge_results, products=products)] if products else []
            )
        gate = "M" if method == "cz" else MEASUREMENTS[basis]
        steps = self._beside_gates(1) if method == "cx" else {last.period - 1: range(len(self._edge_results))}
        return last.with_operations(
            (time, self._on_edges(gate, edges)._replace(checks=[self._edge_results[edge] for edge in edges]))
            for time, edges in steps.items()
            if edges
        )

    def _beside_gates(self, side: int) -> Mapping[int, Sequence[int]]:
        """The edges by the step before their first gate (-1), or by the step after their last (1)."""
        times, steps = defaultdict(list), defaultdict(list)
        for check, own in zip(self._deformation.checks, self._plan.times, strict=True):
            for qubit, time in zip(check.operator.qubits, own, strict=True):
                times[qubit].append(time)
        for edge, qubit in enumerate(self._deformation.edge_qubits):
            steps[(max if side > 0 else min)(times[qubit]) + side].append(edge)
        return steps

    def _on_edges(self, gate: str, edges: Sequence[int]) -> Operation:
        return Operation(gate, [self._deformation.edge_qubits[edge] for edge in edges])

    def _compare(self, number: int, outcomes: Outcomes) -> None:
        deformation, detectors, graph = self._deformation, self._detectors, self._plan.graph

        def results(edges: Sequence[int]) -> Iterator[int]:
            return (outcomes[self._edge_results[edge]][0] for edge in edges)

        if number == self._apart:
            detectors.note(dict.fromkeys(deformation.cycle_checks, ()))
        detectors.compare(outcomes)
        if number == self._apart and self._scores_result:
            records = [record for check in deformation.vertex_checks for record in outcomes[check]]
            self._tape.annotate(f"OBSERVABLE_INCLUDE({len(self._logicals)})", records)
        if number == self._apart + self._merged - 1:
            # The edges' results are the cycle checks' values for the next round.
            for check, cycle in zip(deformation.cycle_checks, graph.cycles, strict=True):
                self._outcomes[number + 1][check] = list(results(cycle))
            for check, pairing in enumerate(graph.pairings):
                detectors.note({check: [*detectors.value(check), *results(pairing)]})
            for index, operator in enumerate(self._logicals):
                if edges := deformation.byproduct(operator):
                    self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", results(edges))
