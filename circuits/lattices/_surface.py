"""The rotated surface code, with its standard four layers of gates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from ...core.gf2 import from_support, to_array
from ...core.limits import require_within
from ...core.values import read_integer
from ..codes.code import Layout, Operator, Schedule
from ._chequerboard import Chequerboard

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class RotatedSurfaceCode:
    """The surface code on `size` by `size` qubits. Its circuits have the distance `size` in both bases.

    >>> code = RotatedSurfaceCode(5)
    >>> code.n, code.k, code.distance, code.hx.shape
    (25, 1, 5, (12, 25))
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

    size: int

    def __post_init__(self) -> None:
        size = read_integer(self.size, flag="size", least=2)
        require_within("QUBITS", 2 * size**2, f"--size: {size} gives {{}} qubits with the ancillas")
        vars(self).update(size=size)

    @property
    def n(self) -> int:
        return self.size**2

    @property
    def k(self) -> int:
        return 1

    @property
    def distance(self) -> int:
        return self.size

    @property
    def labels(self) -> Mapping[str, str]:
        return {"c": "surface"}

    @property
    def hx(self) -> NDArray[np.uint8]:
        """The X checks. The qubit in column i and row j has the number j * size + i."""
        return self._matrix("X")

    @property
    def hz(self) -> NDArray[np.uint8]:
        """The Z checks."""
        return self._matrix("Z")

    @cached_property
    def layout(self) -> Layout:
        size = self.size
        return Layout(
            coordinates=self._board.coordinates,
            checks=self._board.checks,
            logicals={
                "X": (Operator("X", tuple(range(0, self.n, size))),),
                "Z": (Operator("Z", tuple(range(size))),),
            },
            halves=tuple((i + j) % 2 for j in range(size) for i in range(size)),
        )

    @cached_property
    def schedule(self) -> Schedule:
        return self._board.schedule

    @cached_property
    def _board(self) -> Chequerboard:
        return Chequerboard(self.size, paulis="XZ", is_toric=False)

    def _matrix(self, pauli: str) -> NDArray[np.uint8]:
        operators = (check.operator for check in self.layout.checks)
        return to_array([from_support(each.qubits) for each in operators if each.pauli == pauli], self.n)
