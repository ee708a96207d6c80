"""A transversal CNOT between two blocks of any CSS code."""

from dataclasses import dataclass
from typing import cast

import stim

from ...core import InputError
from ...core.values import read_choice, read_integer
from ..codes.code import Code, ScheduledCode
from ..codes.copies import Copies, require_css_stabilizers
from ..codes.paulis import Pauli
from ..gauging import side_distances
from ..noise.settings import Noise
from ..orders.order import GateOrder, gate_times, probes_at
from ..writing.cz_rounds import cz_round
from ..writing.detectors import Outcomes
from ..writing.rounds import Operation, Round, cx_round
from ._memory import BASES, MemoryExperiment, name_of
from ._memory_writer import MemoryWriter
from ._ordering import OrderSetting
from ._stages import MOST_ROUNDS, check_settings, one_ancilla_ordering, read_stage


@dataclass(frozen=True, kw_only=True)
class GateExperiment(MemoryExperiment):
    """The checked settings of `gate_circuit`. Its code is one of the two blocks.

    >>> from demforge.circuits import RotatedSurfaceCode
    >>> GateExperiment(RotatedSurfaceCode(3), noise=Noise("uniform", p=0.001)).file_name
    'c=surface,n=18,k=2,d=3,blocks=2,gate=cx,gates=1,apart=3,r=6,basis=Z,noise=uniform,p=0.001.stim'
    """

    gate: str = "cx"

    def __post_init__(self) -> None:
        check_settings(self, ("gate", "repeats", "gate_order", "effort"), BASES, name="--gate")
        require_css_stabilizers(self.code, flag="gate")
        gate = read_choice("cx" if str(self.gate).lower() == "cnot" else self.gate, flag="gate", choices=["cx"])
        repeats = read_integer(1 if self.repeats is None else self.repeats, flag="repeats", least=1)
        vars(self).update(gate=gate, repeats=repeats, _ordering=one_ancilla_ordering(self))
        if (rounds := self.rounds) is None:
            rounds = self.code.distance or min(side_distances(self.code).values())
        vars(self)["rounds"] = read_stage(rounds, flag="rounds")
        if self.num_rounds > 2 * MOST_ROUNDS:
            raise InputError(f"--repeats: that makes {self.num_rounds:,} rounds, and the limit is {2 * MOST_ROUNDS:,}")

    @property
    def num_rounds(self) -> int:
        """Those before, between and after the gates."""
        return (cast(int, self.repeats) + 1) * cast(int, self.rounds)

    @property
    def file_name(self) -> str:
        """A name that `sinter collect --metadata_func auto` reads. Its n and k count both blocks."""
        code = self.code
        terms: dict[str, object] = {**code.labels, "n": 2 * code.n, "k": 2 * code.k, "d": code.distance, "blocks": 2}
        terms |= {"gate": self.gate, "gates": self.repeats, **(self._ordering.labels if self._ordering else {})}
        return name_of(terms | {"apart": self.rounds, "r": self.num_rounds, "basis": self.basis} | self.noise._labels)

    def _text_under(self, order: GateOrder | None) -> str:
        return _GateWriter(self, self._plain_order(order)).text()


class _GateWriter(MemoryWriter):
    """The gate spreads X from the first block to the second and Z back, and with them the values of the checks."""

    def __init__(self, experiment: GateExperiment, order: GateOrder | None) -> None:
        self._block, self._apart, self._gates = (
            experiment.code,
            cast(int, experiment.rounds),
            cast(int, experiment.repeats),
        )
        super().__init__(
            cast(Code, Copies(experiment.code, 2)),
            experiment.noise,
            experiment.basis,
            rounds=experiment.num_rounds,
            words=None,
            is_periodic=False,
            order=order,
        )

    def _own_cycle(self, code: ScheduledCode, method: str) -> list[Round]:
        n, order = self._block.n, self._order
        pairs = [qubit for control in range(n) for qubit in (control, control + n)]
        if order is None:
            (plain,) = super()._own_cycle(code, method)
            last = plain.followed_by([Operation("CX", pairs)])
        else:
            probes = probes_at(2 * gate_times(order, self._block.layout), 2 * n)
            self._place_ancillas(probes)
            if method == "cx":
                plain, time = (
                    cx_round(self._layout, probes, period=order.period),
                    max(probe.measure for probe in probes),
                )
                last = plain.with_operations([(time, Operation("CX", pairs))])._replace(period=max(order.period, time))
            else:
                # Where the data rest in the frame X, the gate runs from the second block to the first.
                turn = Operation("H", pairs[self._frame == "Z" :: 2])
                plain = cz_round(self._layout, probes, resting_frame=self._frame)
                last = plain.followed_by([turn, Operation("CZ", pairs), turn])
        return [*[plain] * (self._apart - 1), last] * self._gates + [plain] * self._apart

    def _compare(self, number: int, outcomes: Outcomes) -> None:
        detectors, checks = self._detectors, self._block.layout.checks
        if number and number % self._apart == 0:
            for first in range(len(checks)):
                if first in outcomes:
                    second = first + len(checks)
                    changed = first if checks[first].operator.pauli == "X" else second
                    detectors.note({changed: [*detectors.value(first), *detectors.value(second)]})
        detectors.compare(outcomes)

    def _measure_logicals(self, *, at_start: bool) -> None:
        """At the start it measures what the gates will turn into the observables."""
        operators, n = self._logicals, self._block.n
        if at_start and self._gates % 2:
            block = (1 << n) - 1
            operators = [Pauli(x ^ (x & block) << n, z ^ z >> n & block).operator for x, z in map(Pauli.of, operators)]
        self._observe(operators)


def gate_circuit(
    code: Code,
    gate: str = "cx",
    *,
    noise: Noise,
    basis: str = "Z",
    rounds: int | None = None,
    repeats: int = 1,
    gate_order: OrderSetting = None,
    effort: int | None = None,
) -> stim.Circuit:
    """Applies a CNOT from each qubit of one block to that of another, `repeats` times.

    There are `rounds` before, between and after the gates, by default as many as the distance. The observables are the
    first block's k logical operators of the basis at the end, and then the second's.

    >>> from demforge.circuits import bb_code
    >>> gate_circuit(bb_code("bb72"), "cx", noise=Noise("uniform", p=0.001), rounds=2).num_observables
    24
    """
    return GateExperiment(
        code, gate=gate, noise=noise, basis=basis, rounds=rounds, repeats=repeats, gate_order=gate_order, effort=effort
    ).circuit()
