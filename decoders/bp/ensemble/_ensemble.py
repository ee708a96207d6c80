"""Gives each shot more members, doubling their number, for as long as its answer is in doubt."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.sparse import Floats, Indices, Mask, Sparse, Words, binary, row_keys, selection
from ....dem_tools import ErrorModel
from ....dem_tools.model.null_space import has_logical_errors
from ....dem_tools.model.shots import Packed
from ...contract import Decoding, Solutions, impossible_shot
from .._lookup_kernel import NONE, UNKNOWN, explain_single_faults
from .._sweep import CENTRE, DAMPING, KEEP, MULTIPLIER, NUM_CONTROLS, ONE, RECALL, SALT, SPAN, new_lanes
from .._vectors import Width, native_lanes, zero_rows
from ..changes import Changes, Shifter
from ..graph import LARGEST_PRIOR, Focus, lay_out
from ..lighter import Improver
from ._cycles import new_tableau
from ._members import BUCKETS, Crew, Jobs, run_members
from ._pool import Verdicts, judge, new_pool

USUAL_MEMBERS = 64
_ITERATIONS = 25
_SCALING = 0.95
_MEMORY = (-0.15, 0.35)
_NOISE = 2.8
"""The length of the range of nats that is added to each prior, for a standard deviation of 0.8."""
_PENALTY = 2.5
"""In nats, on each mechanism of the first member's solution, for the members that shun it."""
_CYCLES = 300
_QUICK = (3, 8)
"""The first member's iterations within which a shot may stop after one member, and after two."""
_NEAR = 4.0
"""A rival within so many nats keeps a shot in doubt, even if all voters agree."""
_SMALL = 4000
"""Members times mechanisms that any shot gets, up to 8 members."""
_SLICE = 2**16
"""Shots times members that are held at once."""


class _Answers(NamedTuple):
    flips: Words
    gaps: Floats
    iterations: Indices
    solved: Indices
    """The members whose BP converged."""
    chosen: list[Indices]
    """Pairs of a shot and a mechanism, as two rows."""


class _Batch(NamedTuple):
    checks: Packed
    shots: Packed
    changes: Changes
    moves: Changes


class Ensemble:
    """It reuses its buffers, so use it from one thread at a time."""

    def __init__(
        self,
        model: ErrorModel,
        members: int,
        *,
        graph_model: ErrorModel | None = None,
        bearers: Sparse | None = None,
        lanes: int | None = None,
        shiftable: bool = False,
    ) -> None:
        """BP may run on another model of the same errors, whose first mechanisms are this one's.

        Then `bearers` says which of its other mechanisms stand for each of those, where the observables are decided.
        """
        count, wide = model.num_mechanisms, graph_model or model
        remembers = np.arange(wide.num_mechanisms) >= (0 if wide is model else count)
        focus = Focus(np.ones(wide.num_detectors, np.bool_), remembers, wide.priors)
        graph, mechanisms, unit = lay_out(wide, focus, shiftable=shiftable)
        self._lanes, self._members, self._width = lanes or native_lanes(), members, (model.num_observables + 7) // 8
        self._least = min(members, 2 ** int(np.log2(np.clip(_SMALL // count, 1, 8))))
        self._graph = graph._replace(priors=zero_rows(len(mechanisms), self._lanes))
        self._state = new_lanes(graph, self._lanes)
        bearers = binary((selection(np.arange(count), count) if bearers is None else bearers)[mechanisms])
        self._crew = Crew(
            controls=_controls(members),
            noises=((np.arange(members) > 0) * min(round(_NOISE / unit), 2**12)).astype(np.int16),
            penalties=(_shuns(np.arange(members)) * min(round(_PENALTY / unit), LARGEST_PRIOR)).astype(np.int16),
            bearer_starts=bearers.indptr.astype(np.int64),
            bearers=bearers.indices.astype(np.int64),
            priors=graph.priors,
            is_noisy=-(mechanisms < count).astype(np.int16),
            variables=np.argsort(mechanisms)[:count].astype(np.uint32),
            mechanisms=np.where(mechanisms < count, mechanisms, NONE).astype(np.int32),
            iterations=_ITERATIONS,
            lane_jobs=np.zeros(self._lanes, np.int64),
            lane_iterations=np.zeros(self._lanes, np.int64),
            lane_noises=zero_rows(1, self._lanes),
            buckets=np.zeros(BUCKETS + 1, np.int32),
            scores=np.zeros(count, np.uint16),
            order=np.zeros(count, np.int32),
        )
        self._improver = Improver.of_model(model)
        self._lookup = self._improver.lookup
        self._has_rivals = count > _SMALL or has_logical_errors(model)
        # The variables past the mechanisms have no prior, so no shift concerns them.
        self._shifters = (
            Shifter(model.priors),
            Shifter(model.priors, mechanisms=self._crew.mechanisms.astype(np.int64), unit=unit),
        )
        self._table = new_tableau(self._lookup, _CYCLES)
        self._pool = new_pool(self._lookup)
        self._singles = np.full(count, UNKNOWN, dtype=np.int8), np.zeros_like(self._lookup.observables)
        self._log: NDArray[np.int32] = np.zeros(2**16, np.int32)

    def decode(self, shots: Packed, checks: Packed) -> Decoding:
        """`checks` is each shot on the detectors of the graph's model. Equal shots are decoded once."""
        rows = np.ascontiguousarray(shots).view(f"V{shots.shape[1]}")[:, 0]
        _, firsts, places = np.unique(rows, return_index=True, return_inverse=True)
        shots = shots[firsts]
        answers = self._answer(shots, checks[firsts], None)
        flips, gaps = answers.flips, answers.gaps
        singles = explain_single_faults(self._lookup, shots, *self._singles)
        overruled = (singles != NONE) & (self._singles[1][singles] != flips).any(axis=1)
        flips[overruled], gaps[overruled] = self._singles[1][singles[overruled]], 0
        return Decoding(
            predictions=flips.view(np.uint8)[places, : self._width],
            left_by_bp=answers.solved[places] == 0,
            iterations=answers.iterations[places],
            gaps=gaps[places],
        )

    def solve(self, shots: Packed, checks: Packed, shifts: Sparse | None) -> Solutions:
        """The errors of each shot under its own priors."""
        answers = self._answer(np.ascontiguousarray(shots), checks, shifts)
        which, mechanisms = np.hstack([np.zeros((2, 0), np.int64), *answers.chosen])
        return Solutions(which, mechanisms, answers.solved > 0, answers.iterations, answers.gaps)

    def _answer(self, shots: Packed, checks: Packed, shifts: Sparse | None) -> _Answers:
        count, size = len(shots), max(_SLICE // self._members, 1)
        flips = np.zeros((count, self._lookup.observables.shape[1]), np.uint64)
        answers = _Answers(flips, np.zeros(count), np.zeros(count, np.int64), np.zeros(count, np.int64), [])
        changes = [Changes.none(count) if shifts is None else shifter(shifts) for shifter in self._shifters]
        for start in range(0, count, size):
            self._decode(_Batch(checks, shots, *changes), np.arange(start, min(start + size, count)), answers)
        return answers

    def _decode(self, batch: _Batch, doubtful: Indices, answers: _Answers) -> None:
        logged = 0
        # For each shot in doubt: by member, its iterations, whether it converged, and its two solutions.
        runs: Indices = np.zeros((len(doubtful), 0, 4), np.int64)
        while len(doubtful):
            done = runs.shape[1]
            members = np.arange(done, min(max(2 * done, self._least) if done else 1, self._members))
            jobs, logged = self._run(batch, doubtful, members, runs[:, :1, 2].sum(axis=1), logged)
            rivals = jobs.places + 1 + self._log[jobs.places]
            new = [jobs.iterations, jobs.converged, jobs.places, np.where(self._log[rivals] == NONE, NONE, rivals)]
            runs = np.hstack([runs, np.column_stack(new).reshape(len(doubtful), -1, 4)])
            voters = np.flatnonzero(~_shuns(np.arange(runs.shape[1])))
            found = self._judge(batch, doubtful, runs, voters, room=logged)
            answers.iterations[doubtful], answers.solved[doubtful] = runs[:, :, :2].sum(axis=1).T
            answers.flips[doubtful] = found.flips
            most = _ceiling(answers.iterations[doubtful]) if self._has_rivals else np.inf
            answers.gaps[doubtful] = np.minimum(found.gaps, most)
            goes_on = ~self._is_settled(found, runs, voters)
            which, mechanisms = found.chosen[:, ~goes_on[found.chosen[0]]]
            answers.chosen.append(np.stack([doubtful[which], mechanisms]))
            doubtful, runs = doubtful[goes_on], runs[goes_on]

    def _judge(self, batch: _Batch, shots: Indices, runs: Indices, voters: Indices, *, room: int) -> Verdicts:
        """An answer is made of its shot's logged mechanisms, so the log's length is room enough for all."""
        count, places = len(shots), runs[:, :, 2:].copy().reshape(len(runs), -1)
        flips = np.zeros((count, self._lookup.observables.shape[1]), np.uint64)
        found = Verdicts(flips, np.zeros(count), np.zeros_like(shots), np.zeros(count), np.empty((2, room), np.int64))
        listed = judge(self._lookup, self._pool, batch.changes, shots, self._log, places, 2 * voters, found)
        return found._replace(chosen=found.chosen[:, :listed])

    def _run(self, batch: _Batch, which: Indices, members: Indices, firsts: Indices, logged: int) -> tuple[Jobs, int]:
        count = len(which) * len(members)
        jobs = Jobs(
            shots=np.repeat(which, len(members)),
            members=np.tile(members, len(which)),
            shunned=np.repeat(firsts, len(members)),
            wants_rival=np.full(count, self._least > 1),
            places=np.full(count, NONE),
            iterations=np.zeros(count, np.int64),
            converged=np.zeros(count, np.bool_),
        )
        shared = Width(self._lanes), self._graph, self._state, self._crew, self._lookup, self._table
        while True:
            logged, is_done = run_members(*shared, *batch, jobs, self._log, logged)
            if is_done:
                break
            self._log = np.append(self._log, self._log)
        if (jobs.places == NONE).any():
            raise impossible_shot()
        return jobs, logged

    def _is_settled(self, found: Verdicts, runs: Indices, voters: Indices) -> Mask:
        """A shot is settled if BP found it easy, or if its gap is wide beside the scatter of its voters' weights."""
        done, care = runs.shape[1], self._members / USUAL_MEMBERS
        if not self._least <= done < self._members:
            return np.full(len(runs), done == self._members)
        agree = (found.support == len(voters)) & (found.gaps > _NEAR)
        if done <= 2:
            # BP can be quick to settle on a few faults plus a logical error, which local improvement sees through.
            improved, firsts = np.zeros_like(found.flips), runs[:, 0, 2].copy()
            self._improver.improve(self._log, firsts, np.zeros_like(firsts), improved)
            is_quick = (runs[:, 0, 0] <= _QUICK[done - 1] / care**0.5) & runs[:, :, 1].all(axis=1)
            return np.asarray(agree & is_quick & (improved == found.flips).all(axis=1))
        is_plain = agree & (runs[:, voters, 1].all(axis=1) | (found.excess < 0.5) | (done >= 16 * care))
        is_clear = (done >= 8) & (np.minimum(found.gaps, 60) * done / 8 > care * (3 * found.excess + 8))
        return np.asarray(is_plain | is_clear)


def _shuns(members: Indices) -> Mask:
    """Every fourth member is pushed off the first one's solution, to meet rivals (arXiv:2601.17757). The rest vote."""
    return np.asarray(members % 4 == 1)


def _ceiling(iterations: Indices) -> Floats:
    """A rival that no member met may still be near, and the more so the longer BP took."""
    return np.asarray(32 - 3 * np.log(iterations))


def _controls(members: int) -> NDArray[np.int16]:
    keys, controls = row_keys(members).astype(np.int16), np.zeros((members, NUM_CONTROLS), dtype=np.int16)
    controls[:, KEEP] = controls[:, RECALL] = -1
    controls[:, DAMPING] = round((1 - _SCALING) * ONE)
    controls[:, CENTRE], controls[:, SPAN] = round(sum(_MEMORY) / 2 * ONE), round((_MEMORY[1] - _MEMORY[0]) * ONE)
    controls[:, SALT], controls[:, MULTIPLIER] = keys[:, 0], keys[:, 1] | 1
    return controls
