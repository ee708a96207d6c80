"""Relay BP on batches of shots.

One compiled kernel runs the BP of the `relay`, `symatch` and `bp-ssf` decoders. It is min-sum with a layered schedule
and with the memory of Relay-BP (Müller et al., arXiv:2506.01779), on a different problem in each lane of a vector.

# The algorithm

- iteration: Each prior is replaced by `(1-γ)·prior + γ·posterior`, and each check is updated once, in a fixed scattered
  order. Default in `RelaySettings`: `scaling=1`.
- leg: Iterations with one draw of γ for each mechanism. It clears the messages and keeps the posteriors. Default in
  `RelaySettings`: `iterations=25`, `memory_range=(-0.27, 0.6)`.
- chain: Legs in a row, to the first solution. The first chain starts from the priors, with one γ for all in its first
  leg. The others start from posteriors of zero, which scales each prior at random. Default in `RelaySettings`:
  `legs=4`, `first_memory=0.2`.
- shot: Independent chains, read in order. The lightest solution is the answer. Default in `RelaySettings`:
  `chains=100`.

A shot stops when its first chain succeeds within `easy_iterations=12`, or when `solutions=5` solutions, the lightest
among them, flip the same observables. So ambiguous shots get the most work. `solutions=1` stops at the first solution.

**Patience.** A solution lighter than half the distance is certainly right. If a shot has none yet, and a lower bound on
its weight leaves room for one, it goes on for up to `patience=200` chains until one turns up. The distance comes from a
seeded search, on models of up to 1,000 mechanisms only. On such small circuits this takes several times as long as
`patience=0`.

Relay-BP itself runs one long chain. Short independent chains let idle lanes run a hard shot's later chains early,
without changing its answer. The arithmetic is in integers and γ comes from a fixed hash, so a prediction does not
depend on the batch, the lane or the vector width. `tests/relay_twin.py` reproduces the kernel bit for bit in NumPy.

# Shots that BP leaves

A shot with no solution is run again for 30 iterations with no memory and with messages scaled by 0.7. The average of
those posteriors goes to matching or to OSD.

OSD takes the likeliest independent mechanisms as a basis. It returns the lightest solution, by the priors, that has at
most one mechanism outside that basis. It raises `InputError` if no errors of the model give the syndrome. It holds
detectors² bits, and takes about a second a shot at 13,230 detectors.

# Limits

- Priors must be above 0 and at most 0.5.
- A solution need not be the lightest, and the search for the distance may miss the lightest logical error.
- A shot with no solution costs 10,000 iterations, so decoding is slow far above threshold. Lower `chains` there.
- An iteration on one basis costs the same however many lanes are busy, so small batches are slow: about 1.6 ms for one
  gross shot.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core import InputError
from ...core.sparse import Floats, Indices, Mask, Sparse, row_keys
from ...core.tags import LOOKAHEAD
from ...dem_tools import ErrorModel
from ...dem_tools.model.lightest_logical import LARGEST_SEARCH, lightest_logical
from ..contract import RULED_OUT, Solutions, log_biases, shifted, shifts_at
from ._relay_schedule import Answers, Plan, new_board, run_batch
from ._solo import SOLO_LANES, new_solo
from ._solo_kernel import run_solo
from ._sweep import CENTRE, DAMPING, KEEP, MULTIPLIER, NUM_CONTROLS, ONE, RECALL, SALT, SPAN, new_lanes, sum_posteriors
from ._vectors import LANE_COUNTS, Rows, Width, native_lanes, zero_rows
from .changes import LanePriors, Shifter
from .graph import Focus, Graph, exact_weights, lay_out, prior_log_odds
from .lighter import Improver
from .osd import OrderedStatistics
from .settings import RelaySettings

Packed: TypeAlias = NDArray[np.uint8]
Fallback: TypeAlias = Callable[[Packed, Floats], Packed]
"""From one packed syndrome and the log-odds log((1 - p) / p) of each mechanism, to the packed observables."""

SOFT_ITERATIONS = 30
SOFT_SCALING = 0.7
_MOST_SOLO_SHOTS = 6
"""More shots than this are quicker side by side in the lanes."""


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
        self,
        model: ErrorModel,
        settings: RelaySettings,
        *,
        lanes: int | None = None,
        focus: Focus | None = None,
        share: float = 1.0,
        solo: bool = False,
        shiftable: bool = False,
    ) -> None:
        """Part of a solution gives way to one or two mechanisms that weigh less than `share` of it. At 0 none does.

        `solo` prepares a second layout, on which batches of a few shots get the same answers sooner. `shiftable`
        leaves room in the number format for the priors of each shot.
        """
        if lanes is not None and lanes not in LANE_COUNTS:
            raise InputError(f"lanes must be one of {LANE_COUNTS}, not {lanes!r}")
        if not np.all((model.priors > 0) & (model.priors <= 0.5)):
            raise InputError("relay BP needs every prior to be above 0 and at most 0.5")
        self.lanes = int(lanes or native_lanes())
        self._model, self._weighed = model, None if focus is None else focus.priors
        if LOOKAHEAD in model.tags:
            focus = focus or Focus(np.ones(model.num_detectors, np.bool_), model.priors > 0, model.priors)
            focus = focus._replace(tested=focus.tested & [tag != LOOKAHEAD for tag in model.tags])
        self._log_odds = prior_log_odds(model.priors)
        self._graph, self._mechanisms, self._unit = lay_out(model, focus, shiftable=shiftable)
        is_patient = settings.patience > 0 and focus is None and model.num_mechanisms <= LARGEST_SEARCH
        distance = lightest_logical(model, exact_weights(model.priors)) if is_patient else None
        self._plan = _plan(settings, distance or 0)
        self._board = new_board(self._graph, self._plan, self.lanes)
        self._state = new_lanes(self._graph, self.lanes)
        strength, damping = self._plan.controls[0, 0, [CENTRE, DAMPING]].tolist()
        # Where the distance is known, a patient shot may go on after an easy solution.
        self._solo = new_solo(self._graph, strength=strength, damping=damping) if solo and not distance else None
        tested = model.check_matrix if focus is None else model.check_matrix[focus.tested]
        self._improver = Improver(
            tested[:, self._mechanisms], self._graph.weights, self._graph.observables, share=share
        )
        self._explains = share > 0 and focus is None
        self._detector_bits = np.packbits(np.ones(model.num_detectors, dtype=np.uint8), bitorder="little")

    def decode(self, syndromes: Packed, fallback: Fallback | None) -> RelayResult:
        """Predicts the observables of bit-packed shots, and calls `fallback` for each that BP does not solve."""
        syndromes = self._checked(syndromes)
        answers = self._new_answers(syndromes)
        log = self._solve(syndromes, answers)
        self._improver.improve(log, answers.places, answers.weights, answers.observables)
        if fallback is not None and self._explains and len(left := np.flatnonzero(~answers.converged)):
            answers.weights[left], answers.observables[left] = self._improver.explain(syndromes[left])
            answers.converged[left] = answers.weights[left] > 0
        observable_bits = np.packbits(np.ones(self._model.num_observables, dtype=np.uint8), bitorder="little")
        predictions = answers.observables.view(np.uint8)[:, : len(observable_bits)].copy()
        if fallback is not None:
            left = np.flatnonzero(~answers.converged)
            for shot, log_odds in zip(left, self.posteriors(syndromes[left]), strict=True):
                predictions[shot] = fallback(syndromes[shot], log_odds) & observable_bits
        return RelayResult(
            predictions=predictions, converged=answers.converged, iterations=answers.iterations, weights=answers.weights
        )

    def solve(self, syndromes: Packed, shifts: Sparse | None, osd: OrderedStatistics | None) -> Solutions:
        """The errors of each shot under its own priors. A shot that BP does not solve has those of `osd`, or none."""
        syndromes = self._checked(syndromes)
        answers, changes = self._new_answers(syndromes), None if shifts is None else self._shifter(shifts)
        if changes is None:
            log = self._solve(syndromes, answers)
        else:
            graph, queue = self._graph_by_lane(), np.flatnonzero(~answers.converged)
            own = LanePriors(changes, self._graph.priors, graph.priors, np.full(self.lanes, -1))
            # Likely errors let BP converge at once, whether or not its solution is the lightest.
            plan = self._plan._replace(distance=0, easy_iterations=0)
            log = run_batch(Width(self.lanes), graph, plan, self._state, self._board, syndromes, own, queue, answers)
        shots, variables = self._improver.improved(log, answers.places, changes)
        mechanisms, converged = self._mechanisms[variables], answers.converged
        # Under erasure alone, BP may settle on an error that was not erased.
        biases = self._biases[mechanisms]
        is_ruled_out = (biases if shifts is None else biases + shifts_at(shifts, mechanisms, shots)) > -2 * RULED_OUT
        if is_ruled_out.any():
            converged[shots[is_ruled_out]] = False
            shots, mechanisms = shots[converged[shots]], mechanisms[converged[shots]]
        if osd is not None and len(left := np.flatnonzero(~converged)):
            some = None if shifts is None else shifts[:, left]
            found = [
                osd.solve(syndromes[shot], log_odds, self._priors_of(some, index))
                for index, (shot, log_odds) in enumerate(zip(left, self.posteriors(syndromes[left], some), strict=True))
            ]
            shots = np.append(shots, np.repeat(left, [len(each) for each in found]))
            mechanisms = np.concatenate([mechanisms, *found])
        return Solutions(shots, mechanisms, converged, answers.iterations)

    def posteriors(self, syndromes: Packed, shifts: Sparse | None = None) -> Iterator[Floats]:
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
            graph = self._graph if shifts is None else self._graph_by_lane()
            if shifts is not None:
                changes = self._shifter(shifts[:, start : start + self.lanes])
                graph.priors[changes.variables, np.repeat(np.arange(len(group)), np.diff(changes.starts))] = (
                    changes.priors
                )
            sum_posteriors(Width(self.lanes), graph, self._state, group, controls, totals)
            for lane, total in enumerate(totals.T):
                log_odds = (
                    self._log_odds.copy() if shifts is None else prior_log_odds(self._priors_of(shifts, start + lane))
                )
                rounded = graph.priors if shifts is None else graph.priors[:, lane]
                # Adding BP's change to the exact prior undoes the rounding and clipping of the prior.
                log_odds[self._mechanisms] += (total / SOFT_ITERATIONS - rounded) * self._unit
                yield log_odds

    @cached_property
    def _shifter(self) -> Shifter:
        return Shifter(self._model.priors, mechanisms=self._mechanisms, unit=self._unit, weighed=self._weighed)

    @cached_property
    def _biases(self) -> Floats:
        return log_biases(self._model.priors if self._weighed is None else self._weighed)

    @cached_property
    def _lane_priors(self) -> Rows:
        return zero_rows(len(self._mechanisms), self.lanes)

    def _graph_by_lane(self) -> Graph:
        """The graph with a prior for each lane, all set to the model's."""
        self._lane_priors[:] = self._graph.priors[:, None]
        return self._graph._replace(priors=self._lane_priors)

    def _priors_of(self, shifts: Sparse | None, shot: int) -> Floats:
        priors = self._model.priors.copy()
        if shifts is not None:
            own = slice(*shifts.indptr[shot : shot + 2])
            priors[shifts.indices[own]] = shifted(log_biases(priors[shifts.indices[own]]) + shifts.data[own])
        return priors

    def _new_answers(self, syndromes: Packed) -> Answers:
        return Answers(
            observables=np.zeros((len(syndromes), self._graph.observables.shape[1]), dtype=np.uint64),
            converged=~np.asarray(syndromes.any(axis=1)),
            iterations=np.zeros(len(syndromes), dtype=np.int64),
            weights=np.zeros(len(syndromes), dtype=np.int64),
            places=np.zeros(len(syndromes), dtype=np.int64),
        )

    def _solve(self, syndromes: Packed, answers: Answers) -> NDArray[np.int32]:
        """Runs BP on the shots that are not yet converged, and returns the log of solutions."""
        plan, queue, solutions = self._plan, np.flatnonzero(~answers.converged), {}
        if self._solo is not None and len(queue) <= _MOST_SOLO_SHOTS:
            # A solution within this many iterations ends a shot. Any other shot starts again in the lanes.
            most = plan.iterations if plan.solutions == 1 else min(plan.iterations, plan.easy_iterations)
            for shot in queue:
                found = np.empty(len(self._graph.closing) + 1, np.int32)
                if spent := run_solo(Width(SOLO_LANES), self._graph, self._solo, syndromes[shot], most, found):
                    answers.converged[shot], answers.iterations[shot] = True, spent
                    solutions[shot] = found[: found[0] + 1]
            queue = queue[~answers.converged[queue]]
        log = run_batch(Width(self.lanes), self._graph, plan, self._state, self._board, syndromes, None, queue, answers)
        for shot, solution in solutions.items():
            answers.places[shot], log = len(log), np.append(log, solution)
        return log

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
