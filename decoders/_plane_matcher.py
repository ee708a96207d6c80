"""Matching a graph one part at a time. Parts that fit the CPU's cache match several times as fast as the whole."""

from collections.abc import Callable

import numpy as np

from ..dem_tools._edges import Edges
from ..dem_tools._shots import Packed, pack, unpack
from ..dem_tools._sparse import Floats, Indices
from ._base import impossible_shot
from ._matcher import EdgeMatcher

_EDGES_IN_A_PART = 1500


class PlaneMatcher:
    """An `EdgeMatcher` for a graph with no boundary, whose edges lie in layers that share no node."""

    def __init__(self, edges: Edges, layers: Indices) -> None:
        self._num_nodes, self._num_edges = edges.num_nodes, len(layers)
        groups = (np.cumsum(np.bincount(layers)) // _EDGES_IN_A_PART)[layers]
        self._parts = []
        for group in np.unique(groups):
            own = np.flatnonzero(groups == group)
            nodes, ends = np.unique(edges.ends[own], return_inverse=True)
            graph = Edges(len(nodes), ends.reshape(-1, 2), edges.labels[own], edges.probabilities[own])
            self._parts.append((nodes, own, EdgeMatcher(graph)))
        self._unused = np.setdiff1d(np.arange(edges.num_nodes), edges.ends)

    def static(self) -> Callable[[Packed], Packed]:
        matchers = [matcher.static() for *_, matcher in self._parts]
        return lambda shots: self._each(shots, lambda part, events: matchers[part](events))

    def reweighted(self, shot: Packed, weights: Floats) -> Packed:
        def match(part: int, events: Packed) -> Packed:
            _, own, matcher = self._parts[part]
            return (
                matcher.reweighted(events[0], weights[own])[None]
                if events.any()
                else pack(np.zeros((1, len(own)), bool))
            )

        matched: Packed = self._each(shot[None], match)[0]
        return matched

    def _each(self, shots: Packed, match: Callable[[int, Packed], Packed]) -> Packed:
        events, matched = unpack(shots, self._num_nodes), np.zeros((len(shots), self._num_edges), dtype=np.uint8)
        if events[:, self._unused].any():
            raise impossible_shot()
        for part, (nodes, own, _) in enumerate(self._parts):
            matched[:, own] = unpack(match(part, pack(events.take(nodes, axis=1))), len(own))
        return pack(matched)
