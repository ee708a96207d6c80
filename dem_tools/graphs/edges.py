"""Graphs and hypergraphs whose edges carry labels: bit vectors, held as lines of 64-bit words."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.sparse import (
    Floats,
    Indices,
    Mask,
    Sparse,
    Words,
    from_entries,
    group_equal,
    light_columns,
    stable_order,
)
from ..model.probability import odd_probabilities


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
        halves = np.repeat(2 * np.argsort(-self.probabilities, kind="stable"), 2)
        halves[1::2] += 1
        order = halves[stable_order(near[halves])]
        return np.cumsum(np.bincount(near + 1, minlength=self.num_nodes + 2)), order >> 1, near[order ^ 1]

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
        light, ends = light_columns(self.checks)
        labels = self.labels.take(light, axis=0)
        kept, groups = group_equal(*ends.T, *labels.T)
        probabilities = odd_probabilities(self.priors[light], groups, len(kept))
        return Edges(self.checks.shape[0], ends.take(kept, axis=0), labels.take(kept, axis=0), probabilities)
