"""Graphs and hypergraphs whose edges carry labels: bit vectors, held as lines of 64-bit words."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ._probability import odd_probabilities
from ._sparse import Floats, Indices, Mask, Sparse, Words, column_weights, from_entries, group_equal


@dataclass(frozen=True, eq=False)
class Edges:
    """A multigraph. Node `num_nodes` is the boundary."""

    num_nodes: int
    ends: Indices
    """Two nodes for each edge, the lower first."""
    labels: Words
    probabilities: Floats

    def adjacency(self) -> tuple[Indices, Indices, Indices]:
        """For each node and the boundary, a slice of two arrays: its edges, likeliest first, and their far ends."""
        near = self.ends.ravel()
        order = np.lexsort((-np.repeat(self.probabilities, 2), near))
        return np.searchsorted(near[order], np.arange(self.num_nodes + 2)), order >> 1, near[order ^ 1]

    def incidence(self) -> Sparse:
        """Nodes by edges, without the boundary."""
        count = len(self.ends)
        return from_entries(self.ends.ravel(), np.repeat(np.arange(count), 2), (self.num_nodes + 1, count))[:-1]

    def likeliest_of_parallels(self) -> Edges:
        """The simple graph that keeps the likeliest edge between each two nodes."""
        order = np.argsort(-self.probabilities, kind="stable")
        return self.subset(order[group_equal(*self.ends[order].T)[0]])

    def subset(self, kept: Indices | Mask) -> Edges:
        """The graph with only some of its edges."""
        return Edges(self.num_nodes, self.ends[kept], self.labels[kept], self.probabilities[kept])


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Mechanisms with the nodes that they fire, a label and a probability."""

    checks: Sparse
    labels: Words
    priors: Floats

    def own_edges(self) -> Edges:
        """The mechanisms with one or two nodes, with equal ones combined."""
        checks, weights = self.checks, column_weights(self.checks)
        light = np.flatnonzero((weights == 1) | (weights == 2))
        firsts = checks.indices[checks.indptr[light]]
        seconds = np.where(weights[light] == 2, checks.indices[checks.indptr[light + 1] - 1], checks.shape[0])
        kept, groups = group_equal(firsts, seconds, *self.labels[light].T)
        ends = np.column_stack([firsts[kept], seconds[kept]]).astype(np.int64)
        probabilities = odd_probabilities(self.priors[light], groups, len(kept))
        return Edges(checks.shape[0], ends, self.labels[light[kept]], probabilities)
