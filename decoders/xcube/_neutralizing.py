"""Clustering matched defects, and neutralizing each cluster (Brown and Williamson, Algorithms 1 to 3).

Each defect is moved to the planes through its cluster's first defect, along the way that the matched pairs lead there.
The paper assumes that this way is unique. In a cluster that wraps the torus it is not. We then take any, which still
clears the defects, and add the logical strings that give each plane the windings of its matched pairs.

Faces are numbered by their normal, and by the lowest of the cells or vertices that they flip.
"""

import itertools

import numpy as np
from numpy.typing import NDArray

from ...core.sparse import Indices, Mask
from ._plane_pairs import Pairs

_Span = tuple[Indices, Indices] | Indices
"""Along one axis, for each defect: the two ends of a run of faces, or one place."""


def neutralize_lineons(pairs: Pairs, colours: Indices) -> Mask:
    """The faces of a correction."""
    side, (lifts, roots, wrapping) = pairs.side, _unroll(pairs)
    faces = np.zeros((2, 3, side, side, side), np.bool_)
    for part, colour in itertools.product((0, 1), range(3)):
        own = np.flatnonzero((colours == colour) & (wrapping[: len(colours)] == part))
        # In the axes of its colour and the next two, the lineon is at (u, v, w) and the planes meet at (a, b, c).
        (u, v, w), (a, b, c) = (np.roll(each[own], -colour, axis=1).T for each in (lifts, roots))
        moves: list[tuple[int, list[_Span]]] = [
            (0, [(u, a), v, w]),
            (1, [a, (v, b), w]),
            (2, [a, v, (w, c)]),
            (1, [a, (v, b), c]),
        ]
        for turn, spans in moves:
            faces[part, (colour + turn) % 3] ^= _boxes(side, spans[-colour:] + spans[:-colour])
    for axis in range(3):
        view = _from_axis(faces[1, axis], axis)
        first, second = (
            _windings(pairs, wrapping, (axis + turn) % 3, axis) ^ np.logical_xor.reduce(view[-1], axis=2 - turn)
            for turn in (1, 2)
        )
        second[0] = first[0] ^ np.logical_xor.reduce(second[1:])
        view[:, 1:, 0] ^= first[1:]
        view[:, 0, :] ^= second
    return np.asarray(faces[0] ^ faces[1])


def neutralize_fractons(pairs: Pairs) -> Mask:
    """The faces of a correction. Windings fix it up to whole sheets, and of those it takes the side with fewer."""
    side, (lifts, roots, wrapping) = pairs.side, _unroll(pairs)
    faces = np.zeros((2, 3, side, side, side), np.bool_)
    for part in (0, 1):
        (x, y, z), (a, b, c) = lifts[wrapping == part].T, roots[wrapping == part].T
        # Two walls take it down to the plane z = c, and there the floor cancels what all defects enclose.
        rectangles: list[list[_Span]] = [[x, (y, b), (z, c)], [(x, a), b, (z, c)], [(x, a), (y, b), c]]
        for normal, spans in enumerate(rectangles):
            faces[part, normal] = _boxes(side, spans)
    for axis in range(3):
        view = _from_axis(faces[1, axis], axis)
        strings = np.logical_xor.reduce(view, axis=0)
        rows, columns = (
            np.logical_xor.accumulate(
                _windings(pairs, wrapping, (axis + turn) % 3, (axis - turn) % 3) ^ seam ^ np.roll(seam, 1)
            )
            for turn, seam in ((1, strings[:, -1]), (2, strings[-1]))
        )
        change = rows[:, None] ^ columns
        view[0] ^= change ^ (2 * np.count_nonzero(strings ^ change) > side**2)
    return np.asarray(faces[0] ^ faces[1])


def _unroll(pairs: Pairs) -> tuple[Indices, Indices, Mask]:
    """Each point's place off the torus, that of its cluster's first point, and whether the cluster wraps."""
    count, steps = len(pairs.places), pairs.steps
    around: list[list[tuple[int, int, int, int]]] = [[] for _ in range(count)]
    for (first, second), (x, y, z) in zip(pairs.ends.tolist(), steps.tolist(), strict=True):
        around[first].append((second, x, y, z))
        around[second].append((first, -x, -y, -z))
    lifts, roots = pairs.places.tolist(), [-1] * count
    for root in range(count):
        if roots[root] < 0:
            roots[root], queue = root, [root]
            for point in queue:
                for other, x, y, z in around[point]:
                    if roots[other] < 0:
                        roots[other], lifts[other] = (
                            root,
                            [lifts[point][0] + x, lifts[point][1] + y, lifts[point][2] + z],
                        )
                        queue.append(other)
    lifted, clusters = np.array(lifts, np.int64).reshape(-1, 3), np.array(roots, np.int64)
    is_broken = (lifted[pairs.ends[:, 0]] + steps != lifted[pairs.ends[:, 1]]).any(axis=1)
    return lifted, lifted[clusters], np.isin(clusters, clusters[pairs.ends[is_broken, 0]])


def _windings(pairs: Pairs, wrapping: Mask, normal: int, axis: int) -> Mask:
    """For each plane across `normal`, whether the wrapping clusters cross the seam of `axis` an odd number of times."""
    starts = pairs.places[pairs.ends[:, 0]]
    crosses = (starts[:, axis] + pairs.steps[:, axis]) // pairs.side != 0
    counted = crosses & (pairs.normals == normal) & wrapping[pairs.ends[:, 0]]
    return np.asarray(np.bincount(starts[counted, normal], minlength=pairs.side) % 2 == 1)


def _from_axis(faces: Mask, axis: int) -> Mask:
    return faces.transpose(np.roll(np.arange(3), -axis))


def _boxes(side: int, spans: list[_Span]) -> Mask:
    """The sum of a box for each defect. A span is a sum of runs that start at 0, and so a box is one of corners."""
    corners = []
    for span in spans:
        low, high = span if isinstance(span, tuple) else (span, span + 1)
        corners.append((low % side, high % side, (high // side - low // side) % 2 * side))
    marks: NDArray[np.uint8] = np.zeros((side + 1,) * 3, np.uint8)
    for corner in itertools.product(*corners):
        np.bitwise_xor.at(marks, corner, 1)
    for axis in range(3):
        marks = np.flip(np.bitwise_xor.accumulate(np.flip(marks, axis), axis), axis)
    return np.asarray(marks[1:, 1:, 1:] == 1)
