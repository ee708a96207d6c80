"""Matching a graph one part at a time. Parts that fit the CPU's cache match several times as fast as the whole."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.sparse import Floats, Indices, Sparse, binary
from ...dem_tools.graphs.edges import Edges
from ...dem_tools.model.shots import Packed, pack, unpack
from ..contract import impossible_shot
from .matcher import EdgeMatcher

_EDGES_IN_A_PART = 500


class _Part(NamedTuple):
    nodes: Indices
    edges: Indices
    matcher: EdgeMatcher


class PartedMatcher:
    """An `EdgeMatcher` for a graph with no boundary, whose edges lie in layers that share no node."""

    def __init__(self, edges: Edges, layers: Indices) -> None:
        self._num_nodes, self._num_edges = edges.num_nodes, len(layers)
        groups = (np.cumsum(np.bincount(layers)) // _EDGES_IN_A_PART)[layers]
        self._parts = []
        for group in np.unique(groups):
            own = np.flatnonzero(groups == group)
            nodes, ends = np.unique(edges.ends[own], return_inverse=True)
            graph = Edges(len(nodes), ends.reshape(-1, 2), edges.labels[own], edges.probabilities[own])
            self._parts.append(_Part(nodes, own, EdgeMatcher(graph)))
        self._unused = np.setdiff1d(np.arange(edges.num_nodes), edges.ends)

    def static(self, readout: Sparse) -> Callable[[Packed], Packed]:
        """A matcher for batches that returns these sums of the matched edges. Up to 64 in a part cost the least."""
        stages = []
        for nodes, edges, matcher in self._parts:
            if len(rows := np.unique(readout[:, edges].indices)):
                stages.append((nodes, rows, matcher.static(binary(readout[:, edges][rows]))))

        def match(shots: Packed) -> Packed:
            events, sums = self._events(shots), np.zeros((readout.shape[0], len(shots)), dtype=np.uint8)
            for nodes, rows, stage in stages:
                sums[rows] ^= unpack(stage(pack(events.take(nodes, axis=1))), len(rows)).T
            return pack(np.ascontiguousarray(sums.T))

        return match

    def reweighted(self, shot: Packed, weights: Floats) -> Packed:
        """The matched edges of one shot."""
        (events,), matched = self._events(shot[None]), np.zeros(self._num_edges, dtype=np.uint8)
        for nodes, edges, matcher in self._parts:
            if events[nodes].any():
                matched[edges] = unpack(matcher.reweighted(pack(events[nodes]), weights[edges]), len(edges))
        return pack(matched)

    def _events(self, shots: Packed) -> Packed:
        events = unpack(shots, self._num_nodes)
        if events[:, self._unused].any():
            raise impossible_shot()
        return events
