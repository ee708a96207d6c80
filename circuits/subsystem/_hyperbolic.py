"""Subsystem hyperbolic and semihyperbolic codes (Higgott and Breuckmann, PRX 11, 031039, Sec. IV).

A tiling is two permutations of its darts, the corners of its faces: rho gives the next corner of the face, and sigma
the next corner at the vertex.
"""

import itertools
import warnings
from collections.abc import Sequence

from ...core import InputError
from ...core.limits import require_within
from ...core.values import digest, read_integer
from ._darts import label_darts, orbits
from ._hyperbolic_groups import group_darts
from ._tiling import SubsystemCode, Tiling, Triangle, tiling_code


def subsystem_hyperbolic_code(
    *, order: int | None = None, faces: int = 8, refine: int = 1, relators: str | Sequence[str] | None = None
) -> SubsystemCode:
    """The code of a {faces, 4} tiling: the first of an order in `hyperbolic_groups()`, or that of one's own relators.

    `refine` = l makes it semihyperbolic, with l² times the qubits and the same k. A tiling that does not admit the
    paper's schedule gets one of three steps a round, and a warning.

    >>> code = subsystem_hyperbolic_code(order=32, refine=2)
    >>> code.n, code.k, code.distance
    (96, 6, 4)
    """
    side = read_integer(refine, flag="refine", least=1)
    rho, sigma = group_darts(order=order, faces=faces, relators=relators)
    sides = read_integer(faces, flag="faces", least=3)
    name = f"the {{{sides},4}} tiling of order {len(rho)}"
    require_within(
        "DENSE_QUBITS", 3 * len(rho) * side**2 // 4, f"--refine: {name} has {{}} qubits at refinement {side}"
    )
    schedulable = label_darts(rho, sigma, modulus=4)
    if (labels := schedulable or label_darts(rho, sigma, modulus=2)) is None:
        raise InputError(
            f"--relators: {name} cannot be coloured, because X and Z triangles cannot alternate around every face and "
            "vertex; --faces and the length of each relator must be even"
        )
    if len(rho) // 4 - len(rho) // sides + 2 < 1:
        raise InputError(f"--relators: {name} is a sphere, so k = 0; use --faces 4 or more")
    if schedulable is None:
        warnings.warn(
            f"{name} is colourable but not schedulable, so a round takes three steps of gates and not two", stacklevel=2
        )
    terms = {"c": "subsystem-hyperbolic", "faces": str(sides), "order": str(len(rho))}
    if relators is not None:
        terms["group"] = digest(repr((rho, sigma)))
    tiling = _tiling(rho, sigma, labels, side, is_schedulable=schedulable is not None)
    return tiling_code(tiling, terms | {"refine": str(side)})


def _tiling(rho: Sequence[int], sigma: Sequence[int], labels: list[int], side: int, *, is_schedulable: bool) -> Tiling:
    """Replaces each vertex by a patch of `side` by `side` vertices. Dart (g, i, j) keeps the label of g."""

    def number(g: int, i: int, j: int) -> int:
        return (g * side + i) * side + j

    darts = list(itertools.product(range(len(rho)), range(side), range(side)))
    in_face = [number(sigma[g], j, side - i) if i else number(rho[g], j, 0) for g, i, j in darts]
    at_vertex = [number(sigma[g], j, side - 1 - i) for g, i, j in darts]
    face, vertex, edge = orbits(in_face), orbits(at_vertex), orbits([at_vertex[dart] for dart in in_face])
    vertices = len(darts) // 4
    triangles = [
        Triangle(labels[g], (vertices + edge[d], vertex[d], vertices + edge[at_vertex[d]]), face[d], (d, 1))
        for d, (g, _, _) in enumerate(darts)
    ]
    if any(triangle.qubits[0] == triangle.qubits[2] for triangle in triangles):
        raise InputError("--relators: the tiling is so small that a triangle has the same edge twice; drop a relator")
    # A patch is a disc, so a logical operator crosses the rim of one. The symmetries that keep the colours take every
    # dart to dart 0 or to its successor.
    roots = [face[number(g, 0, j)] for g in (0, sigma[0]) for j in range(side)]
    return Tiling(
        qubits=[(qubit, 0) for qubit in range(3 * vertices)],
        faces=[(index, 2) for index in range(max(face) + 1)],
        triangles=triangles,
        roots=roots,
        is_schedulable=is_schedulable,
    )
