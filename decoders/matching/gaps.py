"""The complementary gap of matching: the lightest edges with other observables, less the lightest of all.

Any other class differs in some observable, so it is enough to force each observable in turn, and leave the rest free.
To force one, it becomes a detector. That is still a graph if only edges to the boundary flip it, which a change by
detection events achieves unless a loop that avoids the boundary flips it. With such loops the task is a matching of
given parity, for which PyMatching has no exact method.

# The gap of matching

It is the weight of the lightest matching with other observables, less that of the lightest, where an edge weighs
ln((1 - p) / p). It is exact up to PyMatching's rounding of weights to 24 bits. It is the graph's gap, so it knows
nothing of the correlations that splitting hyperedges loses. A prediction that is not the lightest gets 0, which can
happen where parallel edges flip different observables.

Each observable is held to either value in turn, at two more matchings a shot. These models are refused:

- A torus, or the graphs of symmetries, as for bicycle and colour codes: A loop flips an observable without touching a
  boundary, so a matcher cannot be held to a value.
- One with hyperedges, whose compiled graph gives some error the wrong observables: The gap would be high on shots that
  fail.
- More than 64 observables: Each needs a graph of its own.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pymatching
import scipy.sparse
import scipy.sparse.csgraph

from ...core import InputError
from ...core.sparse import Floats, Indices, Mask, Sparse, binary, column_weights, light_columns, selection, stack
from ...dem_tools import ErrorModel
from ...dem_tools.compiler import MatchingModel
from ...dem_tools.graphs.edges import Edges
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, ShotMap, pack
from ..contract import Decoding, Predictor, largest_gap

MOST_OBSERVABLES = 64
"""Each has a graph of its own, and costs two matchings a shot."""
_INSTEAD = "use 'relay-ensemble', which gives a gap on any model"


def require_few_observables(model: ErrorModel) -> None:
    """The check to make before any work."""
    if model.num_observables > MOST_OBSERVABLES:
        raise InputError(
            f"matching gives gaps for at most {MOST_OBSERVABLES} observables, and the model has "
            f"{model.num_observables}; {_INSTEAD}"
        )


def with_compiled_gaps(predict: Predictor, model: ErrorModel, matching: MatchingModel) -> Predictor:
    """`with_gaps` for a predictor that matches on the compiled graphs of a merged model."""
    if column_weights(model.check_matrix).max(initial=0) <= 2:  # The compiled graph lacks the rarer of parallel edges.
        return with_gaps(predict, model)
    with_own_gaps = with_gaps(predict, matching.edges, matching.detector_map)
    if count := int(matching.mislabelled.sum()):
        raise InputError(
            f"matching has no exact gap here: its graph gives the wrong observables to {count} of the model's errors, "
            f"so it would be sure of shots that it gets wrong; {_INSTEAD}"
        )
    return with_own_gaps


def with_gaps(predict: Predictor, edges: ErrorModel, detector_map: Sparse | None = None) -> Predictor:
    """Adds the gaps on a graph, whose nodes are these sums of detectors. Its edges may be parallel.

    A prediction that is not the graph's lightest class gets the gap 0.
    """
    if detector_map is None:
        detector_map = selection(np.arange(edges.num_detectors), edges.num_detectors)
    most, presumed = largest_gap(edges), (edges.priors > 0.5).astype(np.uint8)
    events, flips = edges.check_matrix @ presumed & 1, edges.observable_matrix @ presumed & 1
    priors = np.minimum(edges.priors, 1 - edges.priors)
    kept = np.flatnonzero((priors > 0) & (column_weights(edges.check_matrix) > 0))
    edges = edges.with_mechanisms(kept, priors[kept])
    ends, labels = light_columns(edges.check_matrix)[1], edges.observable_matrix.tocsr()
    stages = []
    for observable in range(edges.num_observables):
        is_flip = labels[[observable]].toarray()[0] > 0
        if forced := _forced(ends, is_flip, edges.priors, edges.num_detectors):
            offset = forced.nodes @ events & 1
            offset[-1] ^= flips[observable]
            stages.append((observable, forced, ShotMap(binary(forced.nodes @ detector_map)), pack(offset)))

    def predict_with_gaps(shots: Packed) -> Decoding:
        decoding, gaps = predict(shots), np.full(len(shots), most)
        for observable, forced, shot_map, offset in stages:
            own, bit = shot_map.packed(shots) ^ offset, (forced.nodes.shape[0] - 1) % 8
            own[:, -1] ^= (decoding.predictions[:, observable // 8] >> observable % 8 & 1) << bit
            as_predicted = _weights(forced.matcher, own)
            own[:, -1] ^= 1 << bit
            gaps = np.minimum(gaps, _weights(forced.matcher, own) - as_predicted)
        return replace(decoding, gaps=np.maximum(gaps, 0))

    return predict_with_gaps


class _Forced(NamedTuple):
    """A graph whose last node stands for one observable."""

    matcher: Any
    nodes: Sparse
    """Its nodes by the whole graph's. The last one also takes the observable's value."""


def _forced(ends: Indices, is_flip: Mask, priors: Floats, num_nodes: int) -> _Forced | None:
    """None if the detection events alone decide the observable."""
    is_exit = ends[:, 1] == num_nodes
    components, potentials = _potentials(ends[~is_exit], is_flip[~is_exit], num_nodes)
    homes, is_flip = components[ends[:, 0]], is_exit & (is_flip ^ potentials[ends[:, 0]])
    if not np.isin(homes[is_flip], homes[is_exit & ~is_flip]).any():
        return None
    nodes, kept = np.flatnonzero(np.isin(components, homes[is_flip])), np.isin(homes, homes[is_flip])
    places = np.full(num_nodes + 1, len(nodes) + 1)
    places[nodes] = np.arange(len(nodes))
    own = places[ends]
    own[is_flip, 1] = len(nodes)
    graph = Edges(len(nodes) + 1, own[kept], np.zeros((kept.sum(), 1), np.uint64), priors[kept])
    matcher = pymatching.Matching.from_check_matrix(
        graph.incidence(),
        weights=log_odds(graph.probabilities),
        faults_matrix=binary((1, len(graph.ends))),
        merge_strategy="smallest-weight",
        use_virtual_boundary_node=True,
    )
    return _Forced(matcher, stack([selection(nodes, num_nodes), binary(potentials[None].astype(np.uint8))]))


def _potentials(ends: Indices, is_flip: Mask, num_nodes: int) -> tuple[Indices, Mask]:
    """Each node's component, and a bit such that an edge flips the observable just if its ends differ in it."""
    # In the double cover, an edge that flips the observable changes the sheet.
    near, far = 2 * ends[:, 0], 2 * ends[:, 1] + is_flip
    cover = scipy.sparse.coo_matrix(
        (np.ones(2 * len(ends)), (np.append(near, near ^ 1), np.append(far, far ^ 1))), shape=(2 * num_nodes,) * 2
    )
    even, odd = scipy.sparse.csgraph.connected_components(cover, directed=False)[1].reshape(-1, 2).T
    if (even == odd).any():
        raise InputError(
            "matching has no exact gap here: a loop of its graph flips an observable without touching a boundary, as "
            f"on a torus or on the graph of a symmetry, and a matcher cannot be held to either value; {_INSTEAD}"
        )
    return np.minimum(even, odd), even > odd


def _weights(matcher: Any, shots: Packed) -> Floats:
    weights: Floats = matcher.decode_batch(shots, bit_packed_shots=True, return_weights=True)[1]
    return weights
