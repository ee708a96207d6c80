"""Relay BP on batches of shots. docs/bp.md describes the algorithm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._lightest_logical import LARGEST_SEARCH, lightest_logical
from ..dem_tools._sparse import Floats, Indices, Mask, row_keys
from ._bp_graph import Focus, exact_weights, lay_out, prior_log_odds
from ._bp_sweep import (
    CENTRE,
    DAMPING,
    KEEP,
    MULTIPLIER,
    NUM_CONTROLS,
    ONE,
    RECALL,
    SALT,
    SPAN,
    new_lanes,
    sum_posteriors,
)
from ._relay_schedule import Answers, Plan, new_board, run_batch
from ._relay_settings import RelaySettings
from ._vectors import LANE_COUNTS, Rows, Width, native_lanes

Packed: TypeAlias = NDArray[np.uint8]
Fallback: TypeAlias = Callable[[Packed, Floats], Packed]
"""From one packed syndrome and the log-odds log((1 - p) / p) of each mechanism, to the packed observables."""

SOFT_ITERATIONS = 30
SOFT_SCALING = 0.7


@dataclass(frozen=True, kw_only=True)
class RelayResult:
    """One line for each shot."""

    predictions: Packed
    converged: Mask
    """Whether BP found errors that give the syndrome. If not, the prediction is the fallback's."""
    iterations: Indices
    """The iterations of the chains that decided the shot."""
    weights: Indices
    """Of the solution, in the units of `exact_weights`."""


class Relay:
    """Relay BP for one model. It reuses its buffers, so use it from one thread at a time."""

    def __init__(
        self, model: ErrorModel, settings: RelaySettings, *, lanes: int | None = None, focus: Focus | None = None
    ) -> None:
        if lanes is not None and lanes not in LANE_COUNTS:
            raise InputError(f"lanes must be one of {LANE_COUNTS}, not {lanes!r}")
        if not np.all((model.priors > 0) & (model.priors <= 0.5)):
            raise InputError("relay BP needs every prior to be above 0 and at most 0.5")
        self.lanes = int(lanes or native_lanes())
        self._model = model
        self._log_odds = prior_log_odds(model)
        self._graph, self._mechanisms, self._unit = lay_out(model, focus)
        is_patient = settings.patience > 0 and focus is None and model.num_mechanisms <= LARGEST_SEARCH
        distance = lightest_logical(model, exact_weights(model.priors)) if is_patient else None
        self._plan = _plan(settings, distance or 0)
        self._board = new_board(self._graph, self._plan, self.lanes)
        self._state = new_lanes(self._graph, self.lanes)
        self._detector_bits = np.packbits(np.ones(model.num_detectors, dtype=np.uint8), bitorder="little")

    def decode(self, syndromes: Packed, fallback: Fallback | None) -> RelayResult:
        """Predicts the observables of bit-packed shots, and calls `fallback` for each that BP does not solve."""
        syndromes = self._checked(syndromes)
        fired = np.asarray(syndromes.any(axis=1))
        answers = Answers(
            observables=np.zeros((len(syndromes), self._graph.observables.shape[1]), dtype=np.uint64),
            converged=~fired,
            iterations=np.zeros(len(syndromes), dtype=np.int64),
            weights=np.zeros(len(syndromes), dtype=np.int64),
        )
        queue = np.flatnonzero(fired)
        run_batch(Width(self.lanes), self._graph, self._plan, self._state, self._board, syndromes, queue, answers)

        observable_bits = np.packbits(np.ones(self._model.num_observables, dtype=np.uint8), bitorder="little")
        predictions = answers.observables.view(np.uint8)[:, : len(observable_bits)].copy()
        if fallback is not None:
            left = np.flatnonzero(~answers.converged)
            for shot, log_odds in zip(left, self.posteriors(syndromes[left]), strict=True):
                predictions[shot] = fallback(syndromes[shot], log_odds) & observable_bits
        return RelayResult(
            predictions=predictions, converged=answers.converged, iterations=answers.iterations, weights=answers.weights
        )

    def posteriors(self, syndromes: Packed) -> Iterator[Floats]:
        """For each shot, the log-odds of each mechanism, averaged over a run of damped min-sum with no memory.

        Relay's own posteriors swing widely on the shots that it leaves, and guide matching or OSD less well.
        """
        syndromes = self._checked(syndromes)
        controls = np.zeros((SOFT_ITERATIONS, NUM_CONTROLS), dtype=np.int16)
        controls[1:, KEEP] = controls[1:, RECALL] = -1
        controls[:, DAMPING] = _fraction(1 - SOFT_SCALING)
        for start in range(0, len(syndromes), self.lanes):
            group = syndromes[start : start + self.lanes]
            totals = np.zeros((len(self._mechanisms), len(group)), dtype=np.int64)
            sum_posteriors(Width(self.lanes), self._graph, self._state, group, controls, totals)
            for total in totals.T:
                log_odds = self._log_odds.copy()
                # Adding BP's change to the exact prior undoes the rounding and clipping of the prior.
                log_odds[self._mechanisms] += (total / SOFT_ITERATIONS - self._graph.priors) * self._unit
                yield log_odds

    def _checked(self, syndromes: Packed) -> Packed:
        """A contiguous copy with zero padding bits. The kernels do not check bounds, so the shape is checked here."""
        size = len(self._detector_bits)
        if syndromes.dtype != np.uint8 or syndromes.shape[1:] != (size,):
            raise InputError(
                f"syndromes must be uint8 of shape (shots, {size}), not {syndromes.dtype} of shape {syndromes.shape}"
            )
        return np.ascontiguousarray(syndromes & self._detector_bits)


def _plan(settings: RelaySettings, distance: int) -> Plan:
    most = max(settings.chains, settings.patience if distance else 0)
    low, high = settings.memory_range
    keys = row_keys(most * settings.legs).astype(np.int16)
    controls: Rows = np.zeros((len(keys), NUM_CONTROLS), dtype=np.int16)
    controls[:, KEEP] = controls[:, RECALL] = -1
    controls[:, DAMPING] = _fraction(1 - settings.scaling)
    controls[:, CENTRE], controls[:, SPAN] = _fraction((high + low) / 2), _fraction(high - low)
    controls[0, CENTRE], controls[0, SPAN] = _fraction(settings.first_memory), 0
    controls[:, SALT], controls[:, MULTIPLIER] = keys[:, 0], keys[:, 1] | 1
    return Plan(
        controls=controls.reshape(most, settings.legs, NUM_CONTROLS),
        chains=int(settings.chains),
        distance=distance,
        iterations=int(settings.iterations),
        solutions=int(settings.solutions),
        easy_iterations=int(settings.easy_iterations),
    )


def _fraction(value: float) -> int:
    return round(value * ONE)
