"""Writing mechanisms as sums of edges."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.sparse import (
    Indices,
    Mask,
    Sparse,
    Words,
    column_entries,
    column_weights,
    entry_columns,
    from_entries,
    xor_over_columns,
)
from ..model.probability import odd_probabilities
from .edges import Edges, Hypergraph
from .new_edges import with_new_edges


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
    checks, labels = mechanisms.checks, mechanisms.labels
    weights = column_weights(checks)
    covers = _covers(checks.indptr, checks.indices, labels, (weights <= 2) | match_labels, edges)
    places = np.flatnonzero(covers >= 0)
    owners, is_used = entry_columns(checks)[places], np.bincount(covers[places]) > 0
    used, chosen = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[covers[places]]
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


def _covers(bounds: Indices, nodes: Indices, labels: Words, match_labels: Mask, edges: Edges) -> Indices:
    from ._split_kernel import cover_hyperedges

    return cover_hyperedges(
        bounds.astype(np.int64),
        nodes.astype(np.int64),
        np.ascontiguousarray(labels),
        match_labels,
        *edges.adjacency(),
        np.ascontiguousarray(edges.labels),
        -np.log(np.maximum(edges.probabilities, 1e-300)),
    )


def _uncovered(mechanisms: Hypergraph, edges: Edges) -> Mask:
    """The hyperedges that `split` would leave uncovered."""
    uncovered = column_weights(mechanisms.checks) > 2
    nodes, weights = column_entries(mechanisms.checks, np.flatnonzero(uncovered))
    bounds = np.append(0, np.cumsum(weights))
    covers = _covers(bounds, nodes, mechanisms.labels[uncovered], np.zeros(len(weights), dtype=np.bool_), edges)
    uncovered[np.flatnonzero(uncovered)] = covers[bounds[:-1]] < 0
    return uncovered


def covering_edges(mechanisms: Hypergraph) -> Edges:
    """The own edges of mechanisms, and as many more as it takes to cover all."""
    edges = mechanisms.own_edges()
    if column_weights(mechanisms.checks).max(initial=0) <= 2:
        return edges
    uncovered = _uncovered(mechanisms, edges)
    return with_new_edges(edges, mechanisms, uncovered) if uncovered.any() else edges
