"""Two rotated surface codes that touch, for lattice surgery (Higgott and Breuckmann, PRX 11, 031039, Sec. VII B)."""

from collections.abc import Mapping
from typing import ClassVar

from ..codes.code import Check, Layout, Operator, Probe, Schedule, Stabilizer
from ._chequerboard import Chequerboard


class TouchingPatches:
    """One patch lies above the other, and their facing sides have X checks of weight two.

    A merge joins those halves into squares, and adds the Z checks of the seam. The layout has all of these, and each
    round measures some.
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

    def __init__(self, size: int, *, apart: int, merged: int) -> None:
        self.n, self.k, self.distance = 2 * size**2, 2, size
        self.labels: Mapping[str, str] = {"c": "surgery"}
        board = Chequerboard(size, paulis="XZ", is_toric=False, patches=2)
        checks, whole = list(board.checks), board.schedule
        stabilizers = [Stabilizer((index,), check.coordinates) for index, check in enumerate(checks)]
        self.seam: list[int] = []
        """The Z checks whose product is Z1 Z2."""
        self.halves: dict[int, tuple[int, int]] = {}
        """Of each square."""
        separate = []
        for probe in whole.cycle[0]:
            (pauli, qubits), (x, y), _ = checks[probe.check]
            if y != 2 * size:
                separate.append(probe)
            elif pauli == "Z":
                self.seam.append(probe.check)
            else:
                spare = self.n + len(whole.cycle[0]) + len(self.halves)
                self.halves[probe.check] = (len(checks), len(checks) + 1)
                stabilizers.append(Stabilizer(self.halves[probe.check], (x, y)))
                for part, ancilla, shift in ((slice(2), probe.ancilla, -0.5), (slice(2, 4), spare, 0.5)):
                    separate.append(Probe(len(checks), ancilla, probe.reset, probe.gates[part], probe.measure))
                    checks.append(Check(Operator("X", qubits[part]), (x, y + shift)))
        rows = (Operator("Z", tuple(range(start, start + size))) for start in (0, self.n - size))
        self.layout = Layout(
            coordinates=board.coordinates,
            checks=tuple(checks),
            logicals={"X": (Operator("X", tuple(range(0, self.n, size))),), "Z": tuple(rows)},
            stabilizers=tuple(stabilizers),
        )
        alone = (tuple(separate),) * apart
        self.schedule = Schedule(period=whole.period, cycle=(*alone, *whole.cycle * merged, *alone))
