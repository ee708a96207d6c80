"""Checks of two Paulis on alternate vertices of a square lattice, whose faces are the qubits.

Face (i, j) is at (2i + 1, 2j + 1) and vertex (x, y) at (2x, 2y), with y growing southwards.
"""

import itertools
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from ..codes.code import Check, Operator, Probe, Schedule

# A fault on an ancilla spreads to its last two qubits. These orders lay that pair across the planar logical operator.
_GATE_ORDERS = (((-1, -1), (0, -1), (-1, 0), (0, 0)), ((-1, -1), (-1, 0), (0, -1), (0, 0)))


@dataclass(frozen=True)
class Chequerboard:
    """In the plane, a column of qubits holds a logical operator of the first Pauli, and a row one of the second."""

    size: int
    _: KW_ONLY
    paulis: str
    is_toric: bool
    patches: int = 1
    """In the plane, it may be this many times as tall as it is wide."""

    @property
    def coordinates(self) -> tuple[tuple[int, int], ...]:
        return tuple((2 * i + 1, 2 * j + 1) for j in range(self.size * self.patches) for i in range(self.size))

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(
            Check(Operator(pauli, tuple(timed.values())), (2 * x, 2 * y)) for x, y, pauli, timed in self._vertices
        )

    @property
    def schedule(self) -> Schedule:
        n = self.size**2 * self.patches
        probes = (Probe(index, n + index, 0, tuple(timed), 5) for index, (*_, timed) in enumerate(self._vertices))
        return Schedule(period=6, cycle=(tuple(probes),))

    @cached_property
    def _vertices(self) -> list[tuple[int, int, str, dict[int, int]]]:
        """The place and Pauli of each check, and the qubit that it meets at each time."""
        size, height, is_toric = self.size, self.size * self.patches, self.is_toric
        vertices = []
        for y, x in itertools.product(range(height + (not is_toric)), range(size + (not is_toric))):
            kind = (x + y) % 2
            if is_toric or (0 < y < height if kind else 0 < x < size):
                faces = enumerate(((x + i, y + j) for i, j in _GATE_ORDERS[kind]), start=1)
                inside = ((time, i, j) for time, (i, j) in faces if is_toric or (0 <= i < size and 0 <= j < height))
                vertices.append(
                    (x, y, self.paulis[kind], {time: j % height * size + i % size for time, i, j in inside})
                )
        return vertices
