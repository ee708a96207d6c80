"""Symmetries of a check matrix, by colour refinement of its Tanner graph.

Only orbits are wanted, and a missed symmetry costs only time. So there is no backtracking, and the work is bounded.
Every permutation is verified against the matrix before it is returned.
"""

from collections.abc import Callable, Sequence

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from ..kernels.jit import kernel, subroutine
from ..sparse import Indices, Sparse, Words, binary, group_equal
from ._effort import Effort

_MOST_FRUITLESS = 2
"""The search ends after this many columns in a row for which it found no new image."""


def orbits(permutations: Sequence[Indices], count: int) -> Indices:
    """A name for each element's orbit."""
    if not permutations:
        return np.arange(count)
    ends = np.tile(np.arange(count), len(permutations)), np.concatenate(permutations)
    links = scipy.sparse.coo_matrix((np.ones(len(ends[0])), ends), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.int64)


def find_automorphisms(
    checks: Sparse, groups: Indices, accepts: Callable[[Indices], bool], effort: Effort, *, most: int
) -> list[Indices]:
    """Accepted permutations of the columns that some permutation of the checks undoes.

    `groups` names a group for each check, and only symmetries that take groups to groups are looked for.
    """
    (height, width), end = checks.shape, effort.done + most
    grouping = scipy.sparse.csc_matrix((np.ones(height, np.uint8), (np.arange(height), groups)))
    sides = scipy.sparse.hstack([checks, grouping])
    graph = scipy.sparse.bmat([[None, sides.T], [sides, None]], format="csr")
    starts, neighbours = graph.indptr.astype(np.uint32), graph.indices.astype(np.uint32)

    def refined(colours: Words, marked: int | None) -> Words:
        colours = colours.copy()
        if marked is not None:
            colours[marked] ^= np.uint64(1)
        effort.spend(2000 + _refine(starts, neighbours, colours) * len(neighbours) // 2)
        return colours

    def permutation(ours: Words, theirs: Words) -> Indices | None:
        """Marks a vertex of one colour in each, until all colours differ."""
        while np.array_equal(ordered := np.sort(ours), np.sort(theirs)) and effort.done < end:
            if not len(shared := ordered[1:][ordered[1:] == ordered[:-1]]):
                images = np.argsort(theirs)[np.argsort(np.argsort(ours))]
                columns, rows = images[:width], images[len(images) - height :] - (len(images) - height)
                is_apart = columns.max() < width and rows.min() >= 0
                return columns if is_apart and not (binary(checks[rows][:, columns]) != checks).nnz else None
            ours, theirs = (refined(each, int(np.argmax(each == shared[0]))) for each in (ours, theirs))
        return None

    base = refined(np.repeat(np.arange(3, dtype=np.uint64), [width, grouping.shape[1], height]), None)
    _, cells = group_equal(base[:width])
    found: list[Indices] = []
    names, is_open, fruitless = np.arange(width), np.ones(width, np.bool_), 0
    for first in np.argsort(np.bincount(cells)[cells], kind="stable").tolist():
        if effort.done >= end or fruitless > _MOST_FRUITLESS:
            break
        if not is_open[first]:
            continue
        cell = np.flatnonzero((cells == cells[first]) & is_open)
        tried, marked = [first], refined(base, first) if (names[cell] != names[first]).any() else base
        while effort.done < end and len(others := cell[~np.isin(names[cell], names[tried])]):
            tried.append(int(others[0]))
            if (columns := permutation(marked, refined(base, tried[-1]))) is not None and accepts(columns):
                found.append(columns)
                names, fruitless = orbits(found, width), -1
        fruitless += len(tried) > 1
        is_open[names == names[first]] = False
        effort.spend(width // 16)
    return found


@kernel
def _refine(starts: NDArray[np.uint32], neighbours: NDArray[np.uint32], colours: Words) -> int:
    """Mixes each colour with its neighbours' until no more differ, and returns the number of passes."""
    mixed, table = np.zeros_like(colours), np.zeros(2 * len(colours) + 1, np.uint64)
    before, passes = 0, 0
    while True:
        passes += 1
        for vertex in range(len(colours)):
            mixed[vertex] = _mix(colours[vertex])
        table[:] = 0
        count = 0
        for vertex in range(len(colours)):
            total = _mix(mixed[vertex])
            for entry in range(starts[vertex], starts[vertex + 1]):
                total += mixed[neighbours[entry]]
            colours[vertex] = total
            slot = int(np.int64((total >> np.uint64(32)) * np.uint64(len(table)) >> np.uint64(32)))
            while table[slot] and table[slot] != total:
                slot = slot + 1 if slot + 1 < len(table) else 0
            count += table[slot] != total
            table[slot] = total
        if count <= before or count == len(colours):
            return passes
        before = count


@subroutine
def _mix(word: np.uint64) -> np.uint64:
    """SplitMix64."""
    word += np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)
