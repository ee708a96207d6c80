"""The rounds of a circuit, found from its matrix. A faulty measurement is a column that joins one check's two rounds.

Everything here is a guess that costs only time if it is wrong: adding up any groups of checks keeps every solution, and
any subset of the columns has only true ones.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from ..sparse import (
    Floats,
    Indices,
    binary,
    entry_columns,
    fingerprints,
    from_entries,
    group_equal,
    light_columns,
    xor_over_columns,
)
from ._problem import Problem


class Collapse(NamedTuple):
    """A problem with the checks of each group added up."""

    problem: Problem
    classes: Indices
    """The column that each of the original's becomes, or -1."""
    groups: Indices
    places: Indices
    """For each original check, its distance from one end of its group."""


def collapses(problem: Problem, hints: Sequence[Indices]) -> Iterator[Collapse]:
    """The distinct ways to group the checks that leave far fewer columns. A hint names a group for each check."""
    columns, ends = light_columns(problem.checks)
    inner = np.flatnonzero(ends[:, 1] < problem.height)
    inner = inner[group_equal(*ends[inner].T)[0]]
    columns, ends, seen = columns[inner], ends[inner], set()
    guesses = [connected_components(_graph(ends, problem.height), directed=False)[1], *hints]
    if np.bincount(ends.ravel(), minlength=1).max() > 2:
        guesses.append(_chains(problem, columns, ends))
    for guess in guesses:
        _, firsts, names = np.unique(guess, return_index=True, return_inverse=True)
        groups = np.argsort(np.argsort(firsts))[names]
        if 1 < len(firsts) <= 0.7 * problem.height and groups.tobytes() not in seen:
            seen.add(groups.tobytes())
            is_inside = groups[ends[:, 0]] == groups[ends[:, 1]]
            collapse = _collapse(problem, groups, columns[is_inside], ends[is_inside])
            if 0 < collapse.problem.width <= 0.7 * problem.width:
                yield collapse


def windows(problem: Problem, collapse: Collapse) -> Iterator[Indices]:
    """The columns within one, two and three rounds at the middle, and within two at each end."""
    times, checks = _times(problem, collapse), problem.checks
    used = np.flatnonzero(problem.sizes)
    lows, highs = (each.reduceat(times[checks.indices], checks.indptr[used]) for each in (np.minimum, np.maximum))
    last = int(times.max())
    spans = [(last // 2, 0), (last // 2, 1), (max(last // 2 - 1, 0), 2), (0, 1), (last - 1, 1)]
    for start, length in dict.fromkeys(spans):
        yield used[(lows >= start) & (highs <= start + length)]


def _graph(ends: Indices, count: int, values: Indices | Floats | None = None) -> scipy.sparse.csr_matrix:
    entries = np.ones(len(ends)) if values is None else values
    graph = scipy.sparse.csr_matrix((entries, tuple(ends.T)), shape=(count, count))
    return graph + graph.T


def _chains(problem: Problem, columns: Indices, ends: Indices) -> Indices:
    """Paths of the edges that look most like faulty measurements, for models in which other faults are edges too.

    A fault just before a check's gate and the same fault just after it differ by that check's faulty measurement. So
    such an edge is the sum of many pairs of columns. Ties go to the edges whose ends are a common distance apart.
    """
    keys, beside = fingerprints(problem.checks)[:, 0], binary(problem.checks.T)[:, ends[:, 0]]
    owners = entry_columns(beside)
    sums = np.bincount(owners, np.isin(keys[beside.indices] ^ keys[columns[owners]], keys), len(ends))
    steps = ends[:, 1] - ends[:, 0]
    links: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for first, second in ends.tolist():
        links[first][second] = links[second][first] = 1
    names, degrees = list(range(problem.height)), [0] * problem.height
    members = [[row] for row in names]
    for first, second in ends[np.lexsort((-steps, -np.bincount(steps)[steps], -sums))].tolist():
        small, large = sorted((names[first], names[second]), key=lambda name: len(members[name]))
        # Two checks' chains that an edge joins in one round are joined in other rounds too.
        if small != large and max(degrees[first], degrees[second]) < 2 and links[small][large] == 1:
            degrees[first], degrees[second] = degrees[first] + 1, degrees[second] + 1
            for other, count in links.pop(small).items():
                del links[other][small]
                if other != large:
                    links[large][other] = links[other][large] = links[large][other] + count
            for row in members[small]:
                names[row] = large
            members[large] += members[small]
    return np.array(names)


def _collapse(problem: Problem, groups: Indices, columns: Indices, ends: Indices) -> Collapse:
    """Checks are first added to the labels so that the edges within groups have none. That changes no solution."""
    height = problem.height
    graph = _graph(ends, height, columns + 1)
    _, parts = connected_components(graph, directed=False)
    order, _ = _breadth_first(graph, np.unique(parts, return_index=True)[1])
    order, parents = _breadth_first(graph, order[::-1][np.unique(parts[order[::-1]], return_index=True)[1]])
    order = order[parents[order] < height]
    edges = np.asarray(graph[order, parents[order]]).ravel() - 1 if len(order) else order
    places, potentials = np.zeros(height, np.int64), np.zeros((height, problem.labels.shape[1]), np.uint64)
    for row, parent, edge in zip(order.tolist(), parents[order].tolist(), edges.tolist(), strict=True):
        places[row], potentials[row] = places[parent] + 1, potentials[parent] ^ problem.labels[edge]
    summed = binary(from_entries(groups, np.arange(height), (int(groups.max()) + 1, height)) @ problem.checks)
    return Collapse(
        *Problem(summed, problem.labels ^ xor_over_columns(problem.checks, potentials)).merged(), groups, places
    )


def _breadth_first(graph: scipy.sparse.csr_matrix, roots: Indices) -> tuple[Indices, Indices]:
    """The vertices in order from all the roots at once, and their parents. That of a root is past the last vertex."""
    count, entries = graph.shape[0], graph.tocoo()
    ends = np.column_stack([np.append(entries.row, np.full(len(roots), count)), np.append(entries.col, roots)])
    order, parents = breadth_first_order(_graph(ends, count + 1), count)
    return order[1:].astype(np.int64), parents.astype(np.int64)


def _times(problem: Problem, collapse: Collapse) -> Indices:
    """A round for each check. Groups are turned so that the checks of a column are early together or late together."""
    groups, checks = collapse.groups, problem.checks
    lengths = np.zeros(int(groups.max()) + 1)
    np.maximum.at(lengths, groups, collapse.places)
    centred = collapse.places - lengths[groups] / 2
    spread = scipy.sparse.csr_matrix((centred, (groups, np.arange(len(groups))))) @ checks
    agreement, signs = (spread @ spread.T).tocsr(), np.zeros(len(lengths))
    _, parts = connected_components(agreement, directed=False)
    for group in _breadth_first(agreement, np.unique(parts, return_index=True)[1])[0]:
        own = slice(agreement.indptr[group], agreement.indptr[group + 1])
        signs[group] = -1 if agreement.data[own] @ signs[agreement.indices[own]] < 0 else 1
    return np.asarray(np.floor(signs[groups] * centred + lengths.max() / 2), dtype=np.int64)
