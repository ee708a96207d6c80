"""Lattice surgery with gauge fixing (Higgott and Breuckmann, PRX 11, 031039, Sec. VII B)."""

import warnings
from dataclasses import dataclass

import stim

from ...core.values import read_switch
from ..codes.code import ScheduledCode
from ..lattices import RotatedSurfaceCode, TouchingPatches
from ..noise.settings import Noise
from ..orders.order import GateOrder
from ..writing.detectors import Detectors, Outcomes
from ..writing.rounds import Round, direct_round
from ._memory import MemoryExperiment, name_of
from ._memory_writer import MemoryWriter
from ._stages import check_settings, read_stage


@dataclass(frozen=True, kw_only=True)
class SurgeryExperiment(MemoryExperiment):
    """The checked settings of `surgery_circuit`. Its code is one of the two patches.

    >>> SurgeryExperiment(RotatedSurfaceCode(3), noise=Noise("uniform", p=0.001)).file_name
    'c=surgery,n=18,k=2,d=3,apart=3,merged=3,gauge_fixing=on,r=9,basis=Z,noise=uniform,p=0.001.stim'
    """

    merged_rounds: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.code, RotatedSurfaceCode) or not isinstance(self.noise, Noise):
            raise TypeError(f"expected a RotatedSurfaceCode and Noise, but got {self.code!r} and {self.noise!r}")
        check_settings(self, ("merged_rounds", "gauge_fixing"), ("X", "Z"), name="surgery")
        vars(self)["gauge_fixing"] = read_switch(self.gauge_fixing, flag="gauge_fixing")
        for name in ("rounds", "merged_rounds"):
            given = getattr(self, name)
            vars(self)[name] = read_stage(self.code.size if given is None else given, flag=name)
        if self.basis == "Z" and (merged := self._stages[1]) < self.code.size:
            warnings.warn(
                f"the result of the merge has the distance {merged}, below the patches' {self.code.size}; raise "
                "--merged_rounds",
                stacklevel=3,
            )

    @property
    def num_rounds(self) -> int:
        """Those of all three stages."""
        return 2 * self._stages[0] + self._stages[1]

    @property
    def file_name(self) -> str:
        """A name that `sinter collect --metadata_func auto` reads."""
        apart, merged = self._stages
        terms = {
            "c": "surgery",
            "n": 2 * self.code.n,
            "k": 2,
            "d": self.code.distance,
            "apart": apart,
            "merged": merged,
        }
        terms |= {"gauge_fixing": "on" if self.gauge_fixing else "off", "r": self.num_rounds, "basis": self.basis}
        return name_of(terms | self.noise._labels)

    @property
    def _stages(self) -> tuple[int, int]:
        return self.rounds or 0, self.merged_rounds or 0

    def _text_under(self, order: GateOrder | None) -> str:
        return _SurgeryWriter(self).text()


class _SurgeryWriter(MemoryWriter):
    """A memory whose rounds differ, and which hands the values of the facing checks on at the merge and the split."""

    def __init__(self, experiment: SurgeryExperiment) -> None:
        apart, merged = experiment._stages
        self._merge, self._split = apart, apart + merged
        self._patches = patches = TouchingPatches(experiment.code.distance or 0, apart=apart, merged=merged)
        super().__init__(
            patches,
            experiment.noise,
            experiment.basis,
            rounds=experiment.num_rounds,
            words=None,
            is_periodic=False,
            order=None,
        )
        self._end_checks = sorted({*self._end_checks} - {*patches.seam, *patches.halves})
        self._detectors = Detectors(self._layout, self._tape, gauge_fixing=experiment.gauge_fixing)

    def _has_ideal_ends(self, noise: Noise, basis: str) -> bool:
        return False

    def _own_cycle(self, code: ScheduledCode, method: str) -> list[Round]:
        if method != "direct":
            return super()._own_cycle(code, method)
        return [direct_round(self._layout, [probe.check for probe in probes]) for probes in code.schedule.cycle]

    def _compare(self, number: int, outcomes: Outcomes) -> None:
        detectors, halves, seam = self._detectors, self._patches.halves, self._patches.seam
        if number == self._merge:
            detectors.note({square: [*detectors.value(a), *detectors.value(b)] for square, (a, b) in halves.items()})
            if self._bases == "Z":
                self._tape.annotate("OBSERVABLE_INCLUDE(2)", [record for check in seam for record in outcomes[check]])
        if number == self._split:
            for square, (first, second) in halves.items():
                detectors.note({first: detectors.value(square), second: ()})
            # The seam's checks have disturbed each half, so only their product is known.
            detectors.note(dict.fromkeys(seam, ()))
        detectors.compare(outcomes)


def surgery_circuit(
    code: RotatedSurfaceCode,
    *,
    noise: Noise,
    rounds: int | None = None,
    merged_rounds: int | None = None,
    basis: str = "Z",
    gauge_fixing: bool = True,
) -> stim.Circuit:
    """Measures Z1 Z2 on two copies of a patch: `rounds` apart, `merged_rounds` as one, and `rounds` apart again.

    Both default to the distance. The basis "X" has the observable X1 X2, and "Z" has Z1, Z2 and the result of the
    merge. With `gauge_fixing`, the two halves of a merged check have detectors of their own while they are apart.

    >>> circuit = surgery_circuit(RotatedSurfaceCode(3), noise=Noise("uniform", p=0.001))
    >>> circuit.num_observables, len(circuit.shortest_graphlike_error())
    (3, 3)
    """
    return SurgeryExperiment(
        code, noise=noise, rounds=rounds, merged_rounds=merged_rounds, basis=basis, gauge_fixing=gauge_fixing
    ).circuit()
