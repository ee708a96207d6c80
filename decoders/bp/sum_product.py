"""Layered sum-product BP, for decoders that weigh a matching with its posteriors.

Min-sum is faster, but its posteriors are not probabilities. Where light logical errors abound, as on a torus at high
bias, it settles on a wrong solution twice as often.

Decoders that weigh a matching with BP on a lattice, such as `tailored-bp`, need posteriors that are probabilities. They
run sum-product on the same graph, in the same order and with the same vector layer: 8 shots at a time in float64, until
the first solution. It takes about 1.5 ns for each edge, iteration and shot. The matching that follows tries the edges
of posterior above e⁻¹⁴ first, and all edges only if those cannot pair the events.
"""

from typing import NamedTuple

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Floats, Indices, Mask
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed, unpack
from ..contract import Decoding, Predictor
from ._vectors import Vector, Width, load, maximum, minimum, negative_lanes, splat, store
from .graph import Graph, lay_out, prior_log_odds
from .lighter import Improver
from .relay import Fallback

LANES = 8
_SUREST_MESSAGE = 1e12
_SUREST_POSTERIOR = 1e100


class Beliefs(NamedTuple):
    """A line for each shot."""

    odds: Floats
    """p / (1 - p) for each mechanism, at the first solution or else after the last iteration."""
    solved: Mask
    iterations: Indices


class SumProduct:
    def __init__(self, model: ErrorModel, iterations: int) -> None:
        self._graph, self._mechanisms, _ = lay_out(model)
        self._priors, self._iterations = np.exp(-prior_log_odds(model.priors)), int(iterations)

    def __call__(self, shots: Packed, priors: Floats | None = None) -> Beliefs:
        """Runs up to `LANES` shots, each in a lane of its own, and optionally with prior odds of its own."""
        graph, count = self._graph, len(shots)
        events = np.zeros((len(graph.detectors), LANES))
        events[:, :count] = unpack(shots, len(events)).T[graph.detectors]
        odds = np.tile(self._priors, (count, 1)) if priors is None else priors.copy()
        posteriors = np.full((len(self._mechanisms), LANES), 1 / _SUREST_MESSAGE)
        posteriors[:, :count] = odds[:, self._mechanisms].T
        found, solved, spent = _propagate(Width(LANES), graph, posteriors, events, self._iterations)
        odds[:, self._mechanisms] = found[:count]
        return Beliefs(odds, solved[:count], spent[:count])


def belief_predictor(model: ErrorModel, iterations: int, fallback: Fallback) -> Predictor:
    """BP, which hands the shots that it does not solve to the fallback."""
    propagate, improver = SumProduct(model, iterations), Improver.of_model(model)

    def predict(shots: Packed) -> Decoding:
        predictions = np.zeros((len(shots), (model.num_observables + 7) // 8), dtype=np.uint8)
        left, spent = np.zeros(len(shots), dtype=np.bool_), np.zeros(len(shots), dtype=np.int64)
        fired = np.flatnonzero(shots.any(axis=1))
        for start in range(0, len(fired), LANES):
            group = fired[start : start + LANES]
            odds, solved, spent[group] = propagate(shots[group])
            left[group] = ~solved
            predictions[group[solved]] = improver.flips(odds[solved] > 1)[:, : predictions.shape[1]]
            for shot, own in zip(group[~solved], odds[~solved], strict=True):
                predictions[shot] = fallback(shots[shot], -np.log(own))
        return Decoding(predictions=predictions, left_by_bp=left, iterations=spent)

    return predict


@kernel
def _propagate(
    width: Width, graph: Graph, posteriors: Floats, events: Floats, iterations: int
) -> tuple[Floats, Mask, Indices]:
    """`events` has a row of zeros and ones for each check. With only + - * /, all CPUs give the same bits."""
    messages = np.ones((len(graph.variables), LANES))
    scratch = np.empty((4 * np.max(graph.check_starts[1:] - graph.check_starts[:-1]), LANES))
    answers = np.empty((LANES, len(posteriors)))
    solved, spent = np.zeros(LANES, np.bool_), np.zeros(LANES, np.int64)
    for iteration in range(1, iterations + 1):
        _sweep(width, graph, events, posteriors, messages, scratch)
        unsatisfied = _unsatisfied(width, graph, events, posteriors)
        for lane in range(LANES):
            is_solution = not unsatisfied >> lane & 1
            if not solved[lane] and (is_solution or iteration == iterations):
                solved[lane], spent[lane] = is_solution, iteration
                for variable in range(len(posteriors)):
                    answers[lane, variable] = posteriors[variable, lane]
        if solved.all():
            break
    return answers, solved, spent


@subroutine
def _sweep(width: Width, graph: Graph, events: Floats, posteriors: Floats, messages: Floats, scratch: Floats) -> None:
    """Sums over the variables before an edge and after it apart, since dividing out its own share loses digits."""
    zero, one = splat(width, 0.0), splat(width, 1.0)
    for check in range(len(events)):
        start, stop = np.int64(graph.check_starts[check]), np.int64(graph.check_starts[check + 1])
        odd = load(width, events, check)
        even = one - odd
        for edge in range(start, stop):
            posterior, message = load(width, posteriors, graph.variables[edge]), load(width, messages, edge)
            scale = one / (message + posterior)
            off, on, row = message * scale, posterior * scale, 4 * (edge - start)
            store(off, scratch, row)
            store(on, scratch, row + 1)
            store(even, scratch, row + 2)
            store(odd, scratch, row + 3)
            even, odd = even * off + odd * on, even * on + odd * off
        even, odd = one, zero
        for edge in range(stop - 1, start - 1, -1):
            row = 4 * (edge - start)
            off, on = load(width, scratch, row), load(width, scratch, row + 1)
            even_before, odd_before = load(width, scratch, row + 2), load(width, scratch, row + 3)
            odds = (even_before * odd + odd_before * even) / (even_before * even + odd_before * odd)
            message = _clipped(width, odds, _SUREST_MESSAGE)
            store(message, messages, edge)
            store(_clipped(width, message * on / off, _SUREST_POSTERIOR), posteriors, graph.variables[edge])
            even, odd = even * off + odd * on, even * on + odd * off


@subroutine
def _clipped(width: Width, odds: Vector, limit: float) -> Vector:
    return minimum(maximum(odds, splat(width, 1 / limit)), splat(width, limit))


@subroutine
def _unsatisfied(width: Width, graph: Graph, events: Floats, posteriors: Floats) -> int:
    """The set of lanes whose likely variables do not give their events."""
    lanes = np.uint64(0)
    for check in range(len(events)):
        parities = negative_lanes(splat(width, 0.5) - load(width, events, check))
        for edge in range(graph.check_starts[check], graph.check_starts[check + 1]):
            parities ^= negative_lanes(splat(width, 1.0) - load(width, posteriors, graph.variables[edge]))
        lanes |= parities
        if lanes == 2**LANES - 1:
            break
    return int(np.int64(lanes))
