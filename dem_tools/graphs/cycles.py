"""The lightest cycles of a labelled graph, by what they flip."""

import numpy as np

from ...core.sparse import Indices, Words
from .edges import Edges

NEVER = 2**60
"""The weight of a cycle that does not exist."""


def lightest_basis(edges: Edges, weights: Indices, known: Words, known_weights: Indices) -> tuple[Words, Indices]:
    """A triangular basis of the labels of all cycles, and of some known ones, with a weight for each row.

    Row i has highest bit i, or has weight `NEVER` and is zero. For every w, the rows of weight up to w span the
    labels of the cycles of weight up to w. Edge weights must be positive.
    """
    return _search(edges, weights, known, known_weights, shortest_only=False)


def graphlike_distance(edges: Edges) -> int | None:
    """The fewest edges in a cycle with a non-zero label, where a path between boundaries counts as a cycle."""
    ones = np.ones(len(edges.ends), dtype=np.int64)
    shortest = int(_search(edges, ones, edges.labels[:0], ones[:0], shortest_only=True)[1].min())
    return None if shortest == NEVER else shortest


def _search(
    edges: Edges, weights: Indices, known: Words, known_weights: Indices, *, shortest_only: bool
) -> tuple[Words, Indices]:
    from ._cycles_kernel import insert_all, search_cycles

    words = edges.labels.shape[1]
    basis = np.zeros((64 * words, words), dtype=np.uint64)
    basis_weights = np.full(64 * words, NEVER, dtype=np.int64)
    insert_all(basis, basis_weights, known.copy(), known_weights)
    # A cycle with a non-zero label has an edge with one, so one end of each such edge will do as the roots.
    roots = np.flatnonzero(np.bincount(edges.ends[:, 1][edges.labels.any(axis=1)]))[::-1].copy()
    starts, edge_ids, far_ends = edges.adjacency()
    search_cycles(
        basis,
        basis_weights,
        roots,
        starts,
        far_ends,
        weights[edge_ids],
        edges.labels.take(edge_ids, axis=0),
        shortest_only,
    )
    return basis, basis_weights
