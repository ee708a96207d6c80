"""Measuring a logical Pauli of any CSS code: plain rounds, rounds of the deformed code, and plain rounds."""

import os
import warnings
from dataclasses import dataclass, field, replace
from typing import cast

import stim

from ...core.values import digest
from ..codes.code import Code
from ..gauging import Deformation, DeformedCode, Plan, Target, plan_measurement, read_target
from ..noise.settings import Noise
from ..orders.order import GateOrder, order_of_times
from ._measurement_writer import MeasurementWriter
from ._memory import BASES, MemoryExperiment, name_of
from ._ordering import OrderSetting
from ._stages import check_settings, one_ancilla_ordering, read_stage

_SETTINGS = ("measure", "blocks", "merged_rounds", "gate_order", "effort")


@dataclass(frozen=True, kw_only=True)
class MeasurementExperiment(MemoryExperiment):
    """The checked settings of `measurement_circuit`. The first use of its circuit or its deformed code takes a search.

    >>> from demforge.circuits import RotatedSurfaceCode
    >>> experiment = MeasurementExperiment(RotatedSurfaceCode(3), measure="Z0", noise=Noise("uniform", p=0.001))
    >>> experiment.file_name
    'c=surface,n=9,k=1,d=3,measure=Z0,apart=1,merged=3,r=5,basis=Z,noise=uniform,p=0.001.stim'
    >>> experiment.deformed_code.added_qubits
    5
    """

    measure: str | os.PathLike[str] | stim.PauliString = field(hash=False)
    blocks: int | None = None
    merged_rounds: int | None = None
    _target: Target = field(default=cast(Target, None), init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        check_settings(self, _SETTINGS, BASES, name="--measure")
        target = read_target(self.code, self.measure, self.blocks)
        vars(self).update(_target=target, blocks=target.blocks.count, _ordering=one_ancilla_ordering(self))
        vars(self)["rounds"] = read_stage(1 if self.rounds is None else self.rounds, flag="rounds")
        distance = target.distance_of_result
        merged = read_stage(distance if self.merged_rounds is None else self.merged_rounds, flag="merged_rounds")
        vars(self)["merged_rounds"] = merged
        if self._scores_result and merged < distance:
            warnings.warn(
                f"the result has a distance of at most {merged}, below the code's {distance}; raise --merged_rounds",
                stacklevel=3,
            )
        if not self._has_observables:
            warnings.warn(
                f"no logical qubit is left and the result is random in the basis {self.basis}, so the circuit has no "
                f"observable; --basis {target.letters} scores the result",
                stacklevel=3,
            )

    @property
    def num_rounds(self) -> int:
        """Those of all three stages."""
        return 2 * cast(int, self.rounds) + cast(int, self.merged_rounds)

    @property
    def file_name(self) -> str:
        """A name that `sinter collect --metadata_func auto` reads. Its n and k count both of two blocks."""
        code, blocks = self.code, self._target.blocks
        terms: dict[str, object] = {**code.labels, "n": blocks.n, "k": blocks.k, "d": code.distance}
        terms |= self._target.labels | (self._ordering.labels if self._ordering else {})
        terms |= {"apart": self.rounds, "merged": self.merged_rounds, "r": self.num_rounds, "basis": self.basis}
        return name_of(terms | self.noise._labels)

    @property
    def deformed_code(self) -> DeformedCode:
        """The code of the middle rounds."""
        return DeformedCode(Deformation(self._target.blocks, self._plan_under(self.order).graph))

    @property
    def depth(self) -> int | None:
        """The layers of two-qubit gates in each round of the deformed code."""
        if self._ordering is None:
            return None
        plan = self._plan_under(self.order)
        order = order_of_times(self.deformed_code.layout.checks, plan.times, period=plan.period)
        return (order if self.noise._model.checks == "cx" else replace(order, period=len(order.checks[0][1]))).depth

    @property
    def _scores_result(self) -> bool:
        return {self.basis, self._target.letters} != {"X", "Z"}

    @property
    def _has_observables(self) -> bool:
        return self._scores_result or self._target.blocks.k > 1

    def _plan_key(self, order: GateOrder | None) -> str:
        """A name that equal searches share."""
        order = self._plain_order(order)
        return digest(self._target.key + (order.text() if order else ""))

    def _plan_under(self, order: GateOrder | None) -> Plan:
        return plan_measurement(self._target, self._plain_order(order))

    def _text_under(self, order: GateOrder | None, plan: Plan | None = None) -> str:
        return MeasurementWriter(
            self._target.blocks,
            self.noise,
            self.basis,
            plan=plan or self._plan_under(order),
            order=self._plain_order(order),
            apart=cast(int, self.rounds),
            merged=cast(int, self.merged_rounds),
        ).text()


def measurement_circuit(
    code: Code,
    measure: str | os.PathLike[str] | stim.PauliString,
    *,
    noise: Noise,
    basis: str = "Z",
    blocks: int = 1,
    rounds: int | None = None,
    merged_rounds: int | None = None,
    gate_order: OrderSetting = None,
    effort: int | None = None,
) -> stim.Circuit:
    """Measures a logical Pauli: `rounds` plain (by default 1), `merged_rounds` deformed (the distance), `rounds` plain.

    `measure` is a product such as "X0" or "Z1*Y3", numbered as the memory's observables are. With `blocks=2` those of
    a second block follow. It may also be an operator on the physical qubits, as a `stim.PauliString` or in a file.

    The observables are the logical operators of the basis that commute with it, and then its result unless that is
    random. So "X0" has k + 1 in the basis "X" and k - 1 in "Z".

    >>> from demforge.circuits import bb_code
    >>> noise = Noise("phenomenological", p=0.001)
    >>> [measurement_circuit(bb_code("bb72"), "X0", noise=noise, basis=each).num_observables for each in "XZ"]
    [13, 11]
    """
    return MeasurementExperiment(
        code,
        measure=measure,
        noise=noise,
        basis=basis,
        blocks=blocks,
        rounds=rounds,
        merged_rounds=merged_rounds,
        gate_order=gate_order,
        effort=effort,
    ).circuit()
