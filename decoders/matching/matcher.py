"""PyMatching on a model's matching graphs, with fixed weights or with weights for each shot."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pymatching
import scipy.sparse
import scipy.special
import stim

from ...core import InputError
from ...core.sparse import Floats, Indices, Mask, Sparse, binary, light_columns, selection
from ...dem_tools import ErrorModel
from ...dem_tools.compiler import MatchingModel
from ...dem_tools.graphs.decomposed import decomposed
from ...dem_tools.graphs.edges import Edges
from ...dem_tools.graphs.graph import finite_weight
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, ShotMap, pack, unpack
from ..contract import impossible_shot

_LEAST_PROBABILITY = 1e-14
_HEAVY = 14.0


class StaticMatcher:
    """Matches batches with the weights of the priors, as a stock matcher does on `model.dem`."""

    def __init__(self, matching: MatchingModel) -> None:
        self._shot_map = ShotMap(matching.detector_map)
        self._matcher = _build(matching.edges, log_odds(matching.edges.priors))

    def __call__(self, shots: Packed) -> Packed:
        return _match(self._matcher, self._shot_map.packed(shots))


class ReweightedMatcher:
    """Matches one shot with weights from posteriors."""

    def __init__(self, matching: MatchingModel) -> None:
        checks = matching.edges.check_matrix
        _, ends = light_columns(checks)
        self._matcher = EdgeMatcher(
            Edges(checks.shape[0], ends, np.zeros((len(ends), 1), np.uint64), matching.edges.priors)
        )
        self._shot_map, self._flips = ShotMap(matching.detector_map), ShotMap(matching.edges.observable_matrix)
        self._parts = matching.parts.tocsr().astype(np.float64)

    def __call__(self, shot: Packed, posterior_log_odds: Floats) -> Packed:
        events, weights = self._shot_map.packed(shot[None])[0], posterior_weights(self._parts, posterior_log_odds)
        prediction: Packed = self._flips.packed(self._matcher.reweighted(events, weights)[None])[0]
        return prediction


class EdgeMatcher:
    """Says which edges of a graph are matched, bit-packed, for decoders that go on to work with them."""

    def __init__(self, edges: Edges) -> None:
        count, self._ends, self._num_nodes = len(edges.ends), edges.ends, edges.num_nodes
        self._edges = ErrorModel(
            check_matrix=edges.incidence(),
            observable_matrix=selection(np.arange(count), count),
            priors=finite_weight(edges.probabilities),
        )

    def static(self, readout: Sparse | None = None) -> Callable[[Packed], Packed]:
        """A matcher for batches, with the weights of the priors. It returns the edges, or these sums of them."""
        edges = self._edges if readout is None else replace(self._edges, observable_matrix=readout)
        return partial(_match, _build(edges, log_odds(edges.priors)))

    def reweighted(self, shot: Packed, weights: Floats) -> Packed:
        """Matches one shot with weights of its own, on the edges that are not too heavy if those suffice.

        PyMatching cannot reweigh, and takes ten times as long to build a graph as to match on it.
        """
        events, matched = unpack(shot, self._num_nodes).view(np.bool_), np.zeros(len(weights), dtype=np.bool_)
        kept = np.flatnonzero(weights < _HEAVY)
        try:
            matched[kept] = match_once(self._ends[kept], weights[kept], events)
        except InputError:
            matched[:] = match_once(self._ends, weights, events)
        return pack(matched)

    def correlated(self, model: ErrorModel, parts: Sparse) -> Callable[[Packed], Packed]:
        """A matcher that runs twice, the second time favouring edges that share a mechanism with a matched one."""
        unlabelled = replace(model, observable_matrix=binary(parts.shape))
        text = decomposed(unlabelled, self._edges, parts, np.zeros(0))[1]
        matcher = pymatching.Matching.from_detector_error_model(stim.DetectorErrorModel(text), enable_correlations=True)
        return partial(_match, matcher, enable_correlations=True)


def match_once(ends: Indices, weights: Floats, events: Mask) -> Mask:
    """The lightest edges that meet just the nodes with events an odd number of times.

    Node `len(events)` is the boundary. Nodes that no edge meets cost nothing.
    """
    is_used = np.append(events, True)
    is_used[ends] = True
    rows, count = (np.cumsum(is_used) - 1)[ends.ravel()], int(is_used.sum()) - 1
    incidence = scipy.sparse.csc_matrix(
        (np.ones(len(rows), dtype=np.uint8), rows, np.arange(0, len(rows) + 1, 2)), shape=(count + 1, len(ends))
    )
    matcher = pymatching.Matching.from_check_matrix(incidence, weights=weights)
    matcher.set_boundary_nodes({count})
    with impossible_shots_named():
        chosen: Mask = matcher.decode(events[is_used[:-1]].view(np.uint8)).astype(np.bool_)
    return chosen


def posterior_weights(parts: Any, posterior_log_odds: Floats) -> Floats:
    """An edge weighs -log of its mechanisms' summed posteriors, as in belief-matching (Higgott et al., 2023)."""
    probabilities = parts @ scipy.special.expit(-posterior_log_odds)
    weights: Floats = -np.log(np.clip(probabilities, _LEAST_PROBABILITY, 1 - _LEAST_PROBABILITY))
    return weights


def _build(edges: ErrorModel, weights: Floats) -> Any:
    return pymatching.Matching.from_check_matrix(
        edges.check_matrix, weights=weights, faults_matrix=edges.observable_matrix, use_virtual_boundary_node=True
    )


def _match(matcher: Any, shots: Packed, **options: bool) -> Packed:
    with impossible_shots_named():
        predictions: Packed = matcher.decode_batch(shots, bit_packed_shots=True, bit_packed_predictions=True, **options)
    return predictions


@contextlib.contextmanager
def impossible_shots_named() -> Iterator[None]:
    """Puts PyMatching's complaint of an odd number of events in the user's terms."""
    try:
        yield
    except ValueError as error:
        if "perfect matching" not in str(error):
            raise
        raise impossible_shot() from None
