"""The one writer of memory circuits, for every family and noise model."""

from collections import defaultdict
from collections.abc import Sequence

from ._code import Code, Operator
from ._cz_rounds import cz_round
from ._detectors import Detectors, Outcomes, format_coordinates
from ._noise import Noise
from ._rounds import MEASUREMENTS, RESETS, Operation, Round, cx_round, direct_round
from ._tape import Tape
from ._timeline import Step, Window, fold_rounds

_DATA_ROUND = -1
"""Stands for the round of the operations that prepare and read the data."""


class MemoryWriter:
    """Writes one circuit. Its ends are of two kinds.

    Transversal ends reset and measure each data qubit, so they fix the checks and logicals of one basis. Ideal ends
    measure all checks and the logicals without noise, for memories that need more than that.
    """

    def __init__(self, code: Code, noise: Noise, basis: str) -> None:
        self._layout = layout = code.layout
        self._data = range(code.n)
        self._ideal_ends = basis == "both" or noise.eta is not None
        self._logicals = [
            operator for name in ("XZ" if basis == "both" else basis) for operator in layout.logicals[name]
        ]
        self._pauli = "Z" if basis == "both" else self._logicals[0].pauli
        self._end_checks = [
            index
            for index, check in enumerate(layout.checks)
            if self._ideal_ends or check.operator.pauli == self._pauli
        ]
        self._coordinates = dict(enumerate(layout.coordinates))
        self._cycle = self._make_cycle(code, noise._model.checks)
        self._uses_cz = noise._model.checks == "cz"
        if basis == "both":
            self._add_references(code.k)
        self._tape = Tape(noise._channels("".join({operator.pauli for operator in self._logicals})))
        self._detectors = Detectors(layout.checks, self._tape)
        self._outcomes: defaultdict[int, dict[int, Sequence[int]]] = defaultdict(dict)

    def text(self, rounds: int) -> str:
        for qubit, coordinates in sorted(self._coordinates.items()):
            self._tape.write(f"QUBIT_COORDS({format_coordinates(coordinates)}) {qubit}")
        if self._ideal_ends:
            self._tape.live.update(self._data)
            self._detectors.start(self._measure_ideally())
            self._tape.write("TICK")
        else:
            self._detectors.start(dict.fromkeys(self._end_checks, ()))
        lines = self._tape.cut() + fold_rounds(self._cycle, rounds, self._write_window)
        self._detectors.compare(self._measure_ideally() if self._ideal_ends else self._interpret_readout())
        return "\n".join([*lines, *self._tape.cut(), ""])

    def _make_cycle(self, code: Code, method: str) -> list[Round]:
        layout = self._layout
        if method in ("none", "direct"):
            # With transversal ends the data errors are of one type, and the other checks would see none.
            return [direct_round(layout, self._end_checks if method == "direct" else ())]
        schedule = code.schedule
        for probes in schedule.cycle:
            self._coordinates.update((probe.ancilla, layout.checks[probe.check].coordinates) for probe in probes)
        if method == "cx":
            return [cx_round(layout, probes, period=schedule.period) for probes in schedule.cycle]
        frame = "Z" if self._ideal_ends else self._pauli
        return [cz_round(layout, probes, resting_frame=frame) for probes in schedule.cycle]

    def _add_references(self, k: int) -> None:
        """Extends both logicals of each pair onto a noiseless qubit, so that all 2k commute and can be measured."""
        first = max(self._coordinates) + 1
        for index in range(k):
            self._coordinates[first + index] = (*[-1] * (len(self._coordinates[0]) - 1), index)
        self._logicals = [
            Operator(pauli, (*qubits, first + index % k)) for index, (pauli, qubits) in enumerate(self._logicals)
        ]

    def _write_window(self, window: Window) -> list[str]:
        steps = window.steps
        pauli = "Z" if self._uses_cz else self._pauli
        if not self._ideal_ends and window.round == 0:
            steps = self._prepend(Operation(RESETS[pauli], self._data), steps)
        if not self._ideal_ends and window.is_last:
            steps = self._prepend(Operation(MEASUREMENTS[pauli], self._data, self._data), steps[::-1])[::-1]
        for step in steps:
            for (number, operation), records in zip(step, self._tape.step([each for _, each in step]), strict=True):
                self._outcomes[number].update(zip(operation.checks, zip(records), strict=True))
        self._detectors.compare(self._outcomes.pop(window.round, {}))
        return self._tape.cut()

    def _prepend(self, operation: Operation, steps: list[Step]) -> list[Step]:
        """Puts an operation on all the data first. It joins the first step if the data are free then.

        With CZ gates it always takes a step of its own, as in Google's bivariate bicycle circuits.
        """
        added = (_DATA_ROUND, operation)
        if self._uses_cz or not steps or any(each.products or min(each.targets) in self._data for _, each in steps[0]):
            return [[added], *steps]
        return [[*steps[0], added], *steps[1:]]

    def _measure_ideally(self) -> Outcomes:
        checks = self._tape.measure_products([self._layout.checks[index].operator for index in self._end_checks])
        for index, record in enumerate(self._tape.measure_products(self._logicals)):
            self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", [record])
        return dict(zip(self._end_checks, zip(checks), strict=True))

    def _interpret_readout(self) -> Outcomes:
        def records(operator: Operator) -> list[int]:
            return [record for qubit in operator.qubits for record in self._outcomes[_DATA_ROUND][qubit]]

        for index, operator in enumerate(self._logicals):
            self._tape.annotate(f"OBSERVABLE_INCLUDE({index})", records(operator))
        return {index: records(self._layout.checks[index].operator) for index in self._end_checks}
