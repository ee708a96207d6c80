"""Subsystem codes from a tiling with a triangle in each corner of each face (Higgott and Breuckmann, Sec. III, IV)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeAlias

from ..codes.code import Check, Layout, Operator, Stabilizer, Timing
from ..orders.coloured import coloured_timing
from ._homology import bare_logicals, surface_distance

Place: TypeAlias = tuple[float, ...]

# For each label, when a triangle meets its edge a, its vertex and its edge b. Fig. 10 allows 24 such tables, which
# all give Tables I and III; this one has the vertex in the middle.
_TIMES = ((1, 2, 3), (3, 2, 1), (2, 3, 4), (4, 3, 2))


class Triangle(NamedTuple):
    label: int
    """From 0 to 3, rising by one around a face and around a vertex. Even labels are Z and odd ones X."""
    qubits: tuple[int | None, int | None, int | None]
    """Edge a, the vertex and edge b. A boundary may cut one off, and what is left is a stabilizer."""
    face: int
    place: Place


@dataclass(frozen=True, kw_only=True)
class Tiling:
    qubits: Sequence[Place]
    faces: Sequence[Place]
    triangles: Sequence[Triangle]
    roots: Iterable[int]
    """Faces that, up to symmetry, meet every logical operator that avoids the boundary."""
    rows: tuple[int, ...] | None = None
    is_schedulable: bool = True
    """If not, the labels hold only modulo 2."""


@dataclass(frozen=True, kw_only=True)
class SubsystemCode:
    """A subsystem surface code, with its exact distance."""

    takes_words: ClassVar[bool] = True
    has_own_order: ClassVar[bool] = True

    labels: Mapping[str, str] = field(hash=False)
    """What identifies the code in a file name."""
    n: int
    k: int
    distance: int
    layout: Layout = field(repr=False, compare=False)
    _tiling: Tiling = field(repr=False, compare=False)

    @property
    def faces(self) -> tuple[Place, ...]:
        """The coordinates of each face, in the order in which a per-face schedule lists their words."""
        return tuple(self._tiling.faces)

    @cached_property
    def timing(self) -> Timing:
        """When each triangle meets each of its qubits."""
        if self._tiling.is_schedulable:
            gates = (
                tuple(time for time, qubit in zip(_TIMES[each.label], each.qubits, strict=True) if qubit is not None)
                for each in self._tiling.triangles
            )
            return Timing(period=2, gates=tuple(gates))
        return coloured_timing(self.layout.checks)


def tiling_code(tiling: Tiling, labels: Mapping[str, str]) -> SubsystemCode:
    checks = []
    stabilizers = []
    factors: defaultdict[tuple[str, int], list[int]] = defaultdict(list)
    for index, triangle in enumerate(tiling.triangles):
        pauli = "ZX"[triangle.label % 2]
        checks.append(Check(Operator(pauli, tuple(q for q in triangle.qubits if q is not None)), triangle.place))
        if None in triangle.qubits:
            stabilizers.append(Stabilizer((index,), triangle.place))
        else:
            factors[pauli, triangle.face].append(index)
    stabilizers[:0] = [Stabilizer(tuple(factors[key]), tiling.faces[key[1]]) for key in sorted(factors)]
    n = len(tiling.qubits)
    layout = Layout(
        coordinates=tuple(tiling.qubits),
        checks=tuple(checks),
        logicals=bare_logicals(checks, stabilizers, n),
        stabilizers=tuple(stabilizers),
        faces=tuple(triangle.face for triangle in tiling.triangles),
        rows=tiling.rows,
    )
    distance = surface_distance(layout, tiling.roots)
    return SubsystemCode(
        labels=labels, n=n, k=len(layout.logicals["X"]), distance=distance, layout=layout, _tiling=tiling
    )
