"""The XY surface code of Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501.

Qubits lie on the faces of a square lattice, and X and Y checks on alternate vertices, so a Z error fires all four
checks around it. Face (i, j) is at (2i + 1, 2j + 1) and vertex (x, y) at (2x, 2y), with y growing southwards.
"""

import itertools
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from ..core import InputError
from ..core._limits import require_within
from ._code import Check, Layout, Operator, Probe, Schedule
from ._values import read_choice, read_integer

# A fault on an ancilla spreads to its last two qubits. These orders lay that pair across the planar logical operator.
_GATE_ORDERS = {"X": ((-1, -1), (0, -1), (-1, 0), (0, 0)), "Y": ((-1, -1), (-1, 0), (0, -1), (0, 0))}


@dataclass(frozen=True)
class TailoredCode:
    """The XY code on `size` by `size` qubits, with the `boundary` "planar" or "toric".

    The basis "X" keeps strings of X, and the basis "Z" the strings of Y that pair with them.

    >>> code = TailoredCode(6, boundary="toric")
    >>> code.n, code.k, code.distance
    (36, 2, 6)
    """

    size: int
    _: KW_ONLY
    boundary: str = "planar"

    def __post_init__(self) -> None:
        size = read_integer(self.size, flag="size", least=2)
        boundary = read_choice(self.boundary, flag="boundary", choices=("planar", "toric"))
        require_within("QUBITS", 2 * size**2, f"--size: {size} gives {{}} qubits with the ancillas")
        if boundary == "toric" and size % 2:
            raise InputError(
                f"--size: X and Y checks cannot alternate around a torus of the odd size {size}; use {size - 1} or "
                f"{size + 1}, or --boundary planar"
            )
        vars(self).update(size=size, boundary=boundary)

    @property
    def n(self) -> int:
        return self.size**2

    @property
    def k(self) -> int:
        return 2 if self.boundary == "toric" else 1

    @property
    def distance(self) -> int:
        return self.size

    @property
    def labels(self) -> Mapping[str, str]:
        return {"c": "tailored", "boundary": self.boundary}

    @cached_property
    def layout(self) -> Layout:
        size = self.size
        checks = tuple(
            Check(Operator(pauli, tuple(timed.values())), (2 * x, 2 * y)) for x, y, pauli, timed in self._vertices
        )
        column, row = tuple(range(0, self.n, size)), tuple(range(size))
        temporal = {
            basis: (tuple(index for index, check in enumerate(checks) if check.operator.pauli == pauli),)
            for basis, pauli in ("XX", "ZY")
        }
        return Layout(
            coordinates=tuple((2 * i + 1, 2 * j + 1) for j in range(size) for i in range(size)),
            checks=checks,
            logicals={
                "X": (Operator("X", column), Operator("X", row))[: self.k],
                "Z": (Operator("Y", row), Operator("Y", column))[: self.k],
            },
            relations=temporal if self.boundary == "toric" else {"X": (), "Z": ()},
        )

    @cached_property
    def schedule(self) -> Schedule:
        probes = (Probe(index, self.n + index, 0, tuple(timed), 5) for index, (*_, timed) in enumerate(self._vertices))
        return Schedule(period=6, cycle=(tuple(probes),))

    @cached_property
    def _vertices(self) -> list[tuple[int, int, str, dict[int, int]]]:
        """The place and Pauli of each check, and the qubit that it meets at each time."""
        size, is_toric = self.size, self.boundary == "toric"
        vertices = []
        for y, x in itertools.product(range(size + (not is_toric)), repeat=2):
            pauli = "XY"[(x + y) % 2]
            if is_toric or 0 < (x if pauli == "X" else y) < size:
                faces = enumerate(((x + i, y + j) for i, j in _GATE_ORDERS[pauli]), start=1)
                inside = ((time, i, j) for time, (i, j) in faces if is_toric or (0 <= i < size and 0 <= j < size))
                vertices.append((x, y, pauli, {time: j % size * size + i % size for time, i, j in inside}))
        return vertices
