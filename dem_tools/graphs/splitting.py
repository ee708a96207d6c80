"""Writing mechanisms as sums of edges."""

from dataclasses import dataclass, replace

import numpy as np

from ._edges import Edges, Hypergraph
from ._new_edges import with_new_edges
from ._probability import odd_probabilities
from ._sparse import Indices, Mask, Sparse, column_weights, entry_columns, from_entries, xor_over_columns


@dataclass(frozen=True, eq=False)
class Splitting:
    """Mechanisms written as sums of edges."""

    edges: Edges
    """The edges in use, with the probability that each fires, whether alone or as part of a hyperedge."""
    used: Indices
    """Where those edges stood among the edges on offer."""
    parts: Sparse
    """Edges by mechanisms."""
    uncovered: Mask
    """The mechanisms whose nodes no set of edges covers. They have no parts."""
    mislabelled: Mask
    """The mechanisms with parts whose labels do not add up to their own."""


def split(mechanisms: Hypergraph, edges: Edges, *, match_labels: bool = True) -> Splitting:
    """Splits each mechanism into the likeliest disjoint edges whose labels add up to its own.

    Where no such edges exist, the likeliest edges with any labels are taken. With `match_labels` off, that goes for
    every hyperedge, which is how a matcher would explain it.
    """
    from ._split_kernel import cover_hyperedges

    checks, labels = mechanisms.checks, mechanisms.labels
    weights = column_weights(checks)
    covers = cover_hyperedges(
        checks.indptr.astype(np.int64),
        checks.indices.astype(np.int64),
        np.ascontiguousarray(labels),
        (weights <= 2) | match_labels,
        *edges.adjacency(),
        np.ascontiguousarray(edges.labels),
        -np.log(np.maximum(edges.probabilities, 1e-300)),
    )
    owners = entry_columns(checks)[covers >= 0]
    used, chosen = np.unique(covers[covers >= 0], return_inverse=True)
    probabilities = odd_probabilities(mechanisms.priors[owners], chosen, len(used))
    parts = from_entries(chosen, owners, (len(used), len(weights)))
    covered = column_weights(parts) > 0
    return Splitting(
        edges=replace(edges.subset(used), probabilities=probabilities),
        used=used,
        parts=parts,
        uncovered=(weights > 0) & ~covered,
        mislabelled=covered & (xor_over_columns(parts, edges.labels[used]) != labels).any(axis=1),
    )


def covering_edges(mechanisms: Hypergraph) -> Edges:
    """The own edges of mechanisms that all fire an even number of nodes, and as many more as it takes to cover all."""
    edges = mechanisms.own_edges()
    if column_weights(mechanisms.checks).max(initial=0) <= 2:
        return edges
    uncovered = split(mechanisms, edges, match_labels=False).uncovered
    return with_new_edges(edges, mechanisms, uncovered) if uncovered.any() else edges
