"""PyMatching on a model's matching graphs, with fixed weights or with weights for each shot."""

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import pymatching
import scipy.special

from ..dem_tools._matching_model import MatchingModel
from ..dem_tools._probability import log_odds
from ..dem_tools._shots import Packed, ShotMap
from ..dem_tools._sparse import Floats
from ._base import impossible_shot

_LEAST_PROBABILITY = 1e-14


class StaticMatcher:
    """Matches batches with the weights of the priors, as a stock matcher does on `model.dem`."""

    def __init__(self, matching: MatchingModel) -> None:
        self._shot_map = ShotMap(matching.detector_map)
        self._matcher = _build(matching, log_odds(matching.edges.priors))

    def __call__(self, shots: Packed) -> Packed:
        return _match(self._matcher, self._shot_map.packed(shots))


class ReweightedMatcher:
    """Matches one shot with weights from posteriors. PyMatching cannot reweigh, so each call builds a graph."""

    def __init__(self, matching: MatchingModel) -> None:
        self._matching = matching
        self._shot_map = ShotMap(matching.detector_map)
        self._parts = matching.parts.tocsr().astype(np.float64)

    def __call__(self, shot: Packed, posterior_log_odds: Floats) -> Packed:
        # An edge weighs -log of its mechanisms' summed posteriors, as in belief-matching (Higgott et al., 2023).
        probabilities = self._parts @ scipy.special.expit(-posterior_log_odds)
        weights = -np.log(np.clip(probabilities, _LEAST_PROBABILITY, 1 - _LEAST_PROBABILITY))
        prediction: Packed = _match(_build(self._matching, weights), self._shot_map.packed(shot[None]))[0]
        return prediction


def _build(matching: MatchingModel, weights: Floats) -> Any:
    edges = matching.edges
    return pymatching.Matching.from_check_matrix(
        edges.check_matrix, weights=weights, faults_matrix=edges.observable_matrix, use_virtual_boundary_node=True
    )


def _match(matcher: Any, shots: Packed) -> Packed:
    with impossible_shots_named():
        predictions: Packed = matcher.decode_batch(shots, bit_packed_shots=True, bit_packed_predictions=True)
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
