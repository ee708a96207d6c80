"""The XY surface code of Tuckett, Bartlett, Flammia and Brown, PRL 124, 130501.

Qubits lie on the faces of a square lattice, and X and Y checks on alternate vertices, so a Z error fires all four
checks around it. Face (i, j) is at (2i + 1, 2j + 1) and vertex (x, y) at (2x, 2y), with y growing southwards.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import ClassVar

from ...core import InputError
from ...core.limits import require_within
from ...core.values import read_choice, read_integer
from ..codes.code import Layout, Operator, Schedule
from ._chequerboard import Chequerboard


@dataclass(frozen=True)
class TailoredCode:
    """The XY code on `size` by `size` qubits, with the `boundary` "planar" or "toric".

    The basis "X" keeps strings of X, and the basis "Z" the strings of Y that pair with them.

    >>> code = TailoredCode(6, boundary="toric")
    >>> code.n, code.k, code.distance
    (36, 2, 6)
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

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
        size, checks = self.size, self._board.checks
        column, row = tuple(range(0, self.n, size)), tuple(range(size))
        temporal = {
            basis: (tuple(index for index, check in enumerate(checks) if check.operator.pauli == pauli),)
            for basis, pauli in ("XX", "ZY")
        }
        return Layout(
            coordinates=self._board.coordinates,
            checks=checks,
            logicals={
                "X": (Operator("X", column), Operator("X", row))[: self.k],
                "Z": (Operator("Y", row), Operator("Y", column))[: self.k],
            },
            relations=temporal if self.boundary == "toric" else {"X": (), "Z": ()},
        )

    @cached_property
    def schedule(self) -> Schedule:
        return self._board.schedule

    @cached_property
    def _board(self) -> Chequerboard:
        return Chequerboard(self.size, paulis="XY", is_toric=self.boundary == "toric")
