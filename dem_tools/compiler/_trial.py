"""Choosing among the ways to compile a model, by how stock matching fares on each."""

import contextlib
import math
from typing import Any

import numpy as np
import stim

from ...core.sparse import Floats, Indices, Mask, Sparse, binary, column_weights
from ..model.error_model import ErrorModel
from ..model.sampling import sample_faults
from ..model.shots import Packed, ShotMap, packed_columns
from ._matching_model import MatchingModel

_BATCH = 500
_MOST_SHOTS = 20_000
_MOST_EVENTS = 400_000
_ENOUGH_FAILURES = 400
_LEAST_RATE = 0.02
"""The noise is raised until the best way fails this often."""
_MOST_SINGLE_FAULTS = 20_000
_SLACK = 1.04
"""How much better a later way must be, and how much worse than stock any may be."""
_CLEAR_WIN = 0.9
"""Graphs on charges differ so much from stock's that a close race under raised noise says little of the true one."""


def best_matching(model: ErrorModel, ways: list[MatchingModel], *, last_is_stock: bool = False) -> MatchingModel:
    """The way that fails least, plain and correlated, of those that lose to stock in neither. The first wins ties."""
    firsts = [next(index for index, other in enumerate(ways) if _are_alike(way, other)) for way in ways]
    distinct = sorted(set(firsts))
    if len(distinct) == 1:
        return ways[0]
    # A longer cycle than stock's counts only as far as its edges cannot share faults.
    distances = np.array([way.graphlike_distance or 1 for way in ways])
    distances = np.minimum(distances, distances[-1] if last_is_stock else distances.min())
    distances = np.maximum(distances, [_fewest_faults(way) for way in ways])
    orders = np.maximum(2, (distances + 1) // 2)  # Failures fall as this power of p.
    rates = _failure_rates(model, [ways[index] for index in distinct], orders[distinct])
    stock = rates[distinct.index(firsts[-1])] if last_is_stock else np.inf
    best, least = ways[firsts[-1]], np.inf
    for index, rate in zip(distinct, rates, strict=True):
        is_bold = any(graph["kind"] in ("glued", "subgraph") for graph in ways[index].graphs)
        limit = stock * _SLACK
        # Correlations can mislead, as between rows and columns. Without them correlated matching is the plain one.
        drops = bool((rate > limit).any())
        rate = np.full(2, rate[0]) if drops else rate
        if is_bold and rate.sum() > _CLEAR_WIN * np.sum(stock):
            continue
        if (rate <= limit).all() and _SLACK * rate.sum() < least:
            best, least = ways[index].uncorrelated() if drops else ways[index], rate.sum()
    return best


def _fewest_faults(way: MatchingModel) -> int:
    """A lower bound on the faults whose edges make a harmful cycle in one graph."""
    bounds, start, parts = [], 0, way.parts.tocsr()
    for graph in way.graphs:
        if graph["graphlike_distance"]:
            most = np.bincount(parts[start : start + graph["edges"]].indices).max(initial=1)
            bounds.append(math.ceil(graph["graphlike_distance"] / most))
        start += graph["edges"]
    return min(bounds, default=1)


def _are_alike(first: MatchingModel, second: MatchingModel) -> bool:
    """Whether they have the same edges, and split all but a little of the probability in the same way."""
    matrices = [(way.detector_map, way.edges.symptoms) for way in (first, second)]
    if any(one.shape != other.shape or (one != other).nnz for one, other in zip(*matrices, strict=True)):
        return False
    differs = column_weights(binary(first.parts + second.parts)) > 0
    return bool(first.priors[differs].sum() <= 0.02 * first.priors.sum())


class _Contestant:
    def __init__(self, model: ErrorModel, way: MatchingModel) -> None:
        import pymatching

        dem = stim.DetectorErrorModel(way.written(model)[1])
        self._shot_map = ShotMap(way.detector_map)
        self._matchers: list[tuple[Any, bool]] = [(pymatching.Matching.from_detector_error_model(dem), False)] * 2
        with contextlib.suppress(ValueError):  # It takes no error that is likelier than not.
            self._matchers[1] = pymatching.Matching.from_detector_error_model(dem, enable_correlations=True), True

    def failures(self, shots: Packed, flips: Packed) -> Mask:
        """Of plain and of correlated matching, by shots."""
        options = {"bit_packed_shots": True, "bit_packed_predictions": True}
        mapped = self._shot_map.packed(shots)
        return np.array(
            [
                (matcher.decode_batch(mapped, enable_correlations=on, **options) != flips).any(axis=1)
                for matcher, on in self._matchers
            ]
        )


def _failure_rates(model: ErrorModel, ways: list[MatchingModel], orders: Indices) -> Floats:
    """Ways by plain and correlated: the chance of a single fault that fails, plus that of sampled shots."""
    contestants = [_Contestant(model, way) for way in ways]
    detectable = column_weights(model.check_matrix) > 0
    priors = np.where(detectable, np.minimum(model.priors, 0.5), 0)
    singles = np.argsort(-priors, kind="stable")[:_MOST_SINGLE_FAULTS]
    first_order = np.zeros((len(ways), 2))
    for some in np.array_split(singles, 1 + len(singles) * model.num_detectors // 2**28):
        shots, flips = packed_columns(model.check_matrix[:, some]), packed_columns(model.observable_matrix[:, some])
        first_order += [each.failures(shots, flips) @ priors[some] for each in contestants]

    def count(faults: Sparse) -> Floats:
        shots, flips = (packed_columns(binary(each @ faults)) for each in (model.check_matrix, model.observable_matrix))
        return np.array([each.failures(shots, flips).sum(axis=1) for each in contestants], dtype=np.float64)

    events_a_shot = float(priors @ column_weights(model.check_matrix))
    batch = int(np.clip(_MOST_EVENTS / 40 / max(events_a_shot, 1), 20, _BATCH))
    boost, failures, shots_done, events = 1.0, np.zeros((len(ways), 2)), 0, 0.0
    for seed in range(_MOST_SHOTS // _BATCH):
        failures += count(sample_faults(np.minimum(boost * priors, 0.5), batch, seed))
        shots_done, events = shots_done + batch, events + batch * boost * events_a_shot
        least, second = np.sort(failures.sum(axis=1))[:2] / 2
        if least >= _ENOUGH_FAILURES or second > 2 * least + 30 or events > _MOST_EVENTS:
            break
        if shots_done == batch and least < _LEAST_RATE * batch and boost * priors.max() < 0.25:
            boost, failures, shots_done = boost * (1.4 if second else 2), 0 * failures, 0
    rates: Floats = (failures + 1) / (shots_done + 1) / boost ** orders[:, None] + first_order * np.exp(-priors.sum())
    return rates
