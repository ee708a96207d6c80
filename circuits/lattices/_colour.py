"""The triangular colour codes on the 6.6.6 and 4.8.8 lattices."""

import itertools
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from ...core import InputError
from ...core.gf2 import from_support
from ...core.limits import require_within
from ...core.matrices import BinaryMatrix
from ...core.values import read_choice, read_integer
from ..codes.code import Layout, Stabilizer
from ..css import CssCode

_AROUND = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
_Point: TypeAlias = tuple[int, int]
_Tiling: TypeAlias = tuple[list[_Point], dict[_Point, list[_Point]]]
"""The qubits, and those of each face."""


@dataclass(frozen=True, init=False, repr=False)
class ColourCode(CssCode):
    """The triangular colour code of the odd distance `size`, with an X and a Z check on each face.

    >>> code = ColourCode(5)
    >>> code.n, code.k, code.distance
    (19, 1, 5)
    >>> ColourCode(5, lattice="4.8.8").n
    17
    """

    size: int
    lattice: str

    def __init__(self, size: int, *, lattice: str = "6.6.6") -> None:
        spelled = {name.replace(".", ""): name for name in _TILINGS}.get(str(lattice), lattice)
        lattice = read_choice(spelled, flag="lattice", choices=_TILINGS)
        size = read_integer(size, flag="size", least=3)
        if size % 2 == 0:
            raise InputError(f"--size: a triangular colour code has an odd distance; use {size - 1} or {size + 1}")
        count = (3 * size**2 + 1) // 4 if lattice == "6.6.6" else (size**2 - 1) // 2 + size
        require_within("DENSE_QUBITS", count, f"--size: {size} gives {{}} qubits")
        qubits, faces = _TILINGS[lattice](size)
        numbers = {point: index for index, point in enumerate(qubits)}
        rows = tuple(from_support(numbers[point] for point in points) for points in faces.values())
        super().__init__(hx=BinaryMatrix(rows, len(qubits)), hz=BinaryMatrix(rows, len(qubits)))
        vars(self).update(size=size, lattice=lattice)

    def __repr__(self) -> str:
        return f"ColourCode(size={self.size}, lattice={self.lattice!r})"

    @property
    def distance(self) -> int:
        return self.size

    @cached_property
    def labels(self) -> Mapping[str, str]:
        return {"c": "colour" if self.lattice == "6.6.6" else "colour488"}

    @cached_property
    def layout(self) -> Layout:
        """A face's X check is one to the left of it, and its Z check to the right."""
        plain = super().layout
        qubits, faces = _TILINGS[self.lattice](self.size)
        places = [(x + side, y) for side in (-1, 1) for x, y in faces]
        return replace(
            plain,
            coordinates=tuple(qubits),
            checks=tuple(check._replace(coordinates=at) for check, at in zip(plain.checks, places, strict=True)),
            stabilizers=tuple(Stabilizer((index,), at) for index, at in enumerate(places)),
        )


def _hexagons(size: int) -> _Tiling:
    """Qubits and faces are the points of one triangular lattice, whose point (a, b) is at (4a + 2b, 3b)."""
    side = 3 * (size - 1) // 2
    places = {(a, b): (4 * a + 2 * b, 3 * b) for b in range(side + 1) for a in range(side + 1 - b)}
    faces = {
        place: [places[a + i, b + j] for i, j in _AROUND if (a + i, b + j) in places]
        for (a, b), place in places.items()
        if (a - b) % 3 == 1
    }
    return [place for place in places.values() if place not in faces], faces


def _squares_and_octagons(size: int) -> _Tiling:
    """Octagons have even coordinates and squares odd ones, times 6. Each side of the triangle lacks one colour."""

    def is_face(x: int, y: int) -> bool:
        on_a_leg = (y == 0 and x % 4 == 0) or (x == 0 and y % 4 == 2)
        return min(x, y) >= 0 and x + y <= size + 1 - 2 * (x % 2) and not on_a_leg

    touched: dict[_Point, tuple[_Point, ...]] = {}
    for y, x in itertools.product(range(-1, size + 2, 2), repeat=2):
        ring = [(x - 1, y - 1), (x + 1, y - 1), (x + 1, y + 1), (x - 1, y + 1)]
        for meeting in ([(x, y), *pair] for pair in itertools.pairwise([*ring, ring[0]])):
            qubit = 2 * sum(a for a, _ in meeting), 2 * sum(b for _, b in meeting)
            touched[qubit] = tuple(sorted((6 * a, 6 * b) for a, b in meeting if is_face(a, b)))
    kept = {qubit: faces for qubit, faces in touched.items() if len(faces) > 1}
    weights = Counter(face for faces in kept.values() for face in faces)
    corners = {faces: qubit for qubit, faces in touched.items() if len(faces) == 1 and weights[faces[0]] % 2}
    members: dict[_Point, list[_Point]] = {}
    for qubit, faces in (kept := kept | {qubit: faces for faces, qubit in corners.items()}).items():
        for face in faces:
            members.setdefault(face, []).append(qubit)
    return list(kept), members


_TILINGS = {"6.6.6": _hexagons, "4.8.8": _squares_and_octagons}
