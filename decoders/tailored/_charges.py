"""Pairing the charges that a matching on rows and columns leaves, in place of Tuckett et al.'s Algorithm 3.

A loop of matched edges is a cluster. Moving along one is nearly free, so a neutral cluster pairs its own charges, the
short way round, and a charged one reaches the next through any neutral ones on the way.
"""

import numpy as np

from ...dem_tools.graphs.edges import Edges
from ...dem_tools.lattices.rows_and_columns import DoubledGraph
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, ShotMap
from ..matching.matcher import match_once
from ._charges_kernel import Terrain, neighbouring_charges

_ALONG_A_LOOP = 0.1
"""The share of its weight that a matched edge costs."""
_TURN = 0.5
"""The cost of changing between row and column at a site that did not fire, in weights of the lightest edge."""


class ChargePairing:
    def __init__(self, graph: DoubledGraph, num_observables: int) -> None:
        edges, exits = graph.splitting.edges, graph.exits
        self._charges, self._width = ShotMap(graph.charges), (num_observables + 7) // 8
        real = int(graph.detectors.max()) + 1
        turns = np.column_stack([np.arange(real), real + np.arange(real)])
        weights = np.maximum(log_odds(edges.probabilities), 1e-3)
        joined = Edges(
            edges.num_nodes,
            np.vstack([edges.ends, turns, exits.ends]),
            np.vstack([graph.charge_labels, np.zeros((real, edges.labels.shape[1]), np.uint64), exits.labels]),
            np.zeros(len(weights) + real + len(exits.ends)),
        )
        self._terrain = Terrain(
            *joined.adjacency(),
            np.concatenate([weights, np.full(real, _TURN * weights.min()), log_odds(exits.probabilities) / 2 + 1e-3]),
            joined.labels,
            len(weights),
            real,
            _ALONG_A_LOOP,
        )

    def __call__(self, shots: Packed, matched: Packed) -> Packed:
        """What the paths between the charges flip, given the detection events and the matched edges."""
        charges = self._charges.packed(matched)
        flips = np.zeros((len(shots), self._terrain.labels.shape[1]), dtype=np.uint64)
        for shot in np.flatnonzero(charges.any(axis=1)):
            count, ends, lengths, labels = neighbouring_charges(
                self._terrain, charges[shot], matched[shot], shots[shot]
            )
            # Where each charge has one neighbour there is nothing to choose.
            if (np.bincount(ends.ravel(), minlength=count)[:count] != 1).any():
                labels = labels[match_once(ends, lengths, np.ones(count, dtype=np.bool_))]
            flips[shot] = np.bitwise_xor.reduce(labels)
        return flips.view(np.uint8)[:, : self._width]
