"""Runs the members of an ensemble: BP on priors with noise of its own, and then OSD, each in a lane."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.kernels.bits import lowest_bit
from ....core.kernels.jit import kernel, subroutine
from ....core.sparse import Indices, Mask
from .._lookup_kernel import NONE, Lookup
from .._sweep import (
    CENTRE,
    KEEP,
    MULTIPLIER,
    NUM_CONTROLS,
    RECALL,
    SALT,
    SPAN,
    Lanes,
    set_syndrome,
    sweep,
    unsatisfied_lanes,
)
from .._vectors import Rows, Width, high_product, lane_mask, load, maximum, minimum, splat, store, where_negative
from ..changes import Changes, swap_weights
from ..graph import LARGEST_PRIOR, Graph
from ._cycles import Tableau, solve

BUCKETS = 2048


class Crew(NamedTuple):
    """What the members share. The graph's own priors are rows, which each member overwrites in its lane."""

    controls: NDArray[np.int16]
    """Members by controls."""
    noises: NDArray[np.int16]
    """For each member, the length of the range that is added to the priors."""
    penalties: NDArray[np.int16]
    """For each member, what it adds to the priors of the solution that it shuns."""
    bearer_starts: Indices
    bearers: Indices
    """The variables that bear each mechanism's penalty."""
    priors: NDArray[np.int16]
    is_noisy: NDArray[np.int16]
    """-1 for a variable that is a mechanism, and 0 for one that only helps."""
    variables: NDArray[np.uint32]
    """The variable of each mechanism."""
    mechanisms: NDArray[np.int32]
    """The mechanism of each variable, or `NONE`."""
    iterations: int
    lane_jobs: Indices
    lane_iterations: Indices
    lane_noises: Rows
    buckets: NDArray[np.int32]
    scores: NDArray[np.uint16]
    order: NDArray[np.int32]


class Jobs(NamedTuple):
    """One line for each run of a member on a shot. The last three are filled in."""

    shots: Indices
    members: Indices
    shunned: Indices
    """Where a solution stands in the log, so that the member looks for others."""
    wants_rival: Mask
    """Whether OSD follows even if BP converges."""
    places: Indices
    """Where its two solutions stand in the log, or `NONE` if no errors give the shot."""
    iterations: Indices
    converged: Mask


@kernel
def run_members(
    width: Width,
    graph: Graph,
    state: Lanes,
    crew: Crew,
    lookup: Lookup,
    table: Tableau,
    checks: NDArray[np.uint8],
    syndromes: NDArray[np.uint8],
    changes: Changes,
    moves: Changes,
    jobs: Jobs,
    log: NDArray[np.int32],
    logged: int,
) -> tuple[int, bool]:
    """Appends solutions to the log, from the graph's `checks` and the model's `syndromes` of each shot.

    `changes` has each shot's weights by mechanism, and `moves` its priors by variable.
    Returns the log's new length, and whether all jobs are done. If not, it needs a longer log to go on.
    """
    lanes, taken = len(crew.lane_jobs), 0
    room = 4 * (len(table.basis) + len(table.cycle_starts)) + len(crew.order)
    for lane in range(lanes):
        crew.lane_jobs[lane] = NONE
    while logged + room < len(log):
        busy = fresh = np.uint64(0)
        for lane in range(lanes):
            while taken < len(jobs.shots) and jobs.iterations[taken]:
                taken += 1
            if crew.lane_jobs[lane] == NONE and taken < len(jobs.shots):
                crew.lane_jobs[lane], crew.lane_iterations[lane] = taken, 0
                set_syndrome(graph, state.syndromes, lane, checks[jobs.shots[taken]])
                fresh |= np.uint64(1) << np.uint64(lane)
                taken += 1
            if crew.lane_jobs[lane] != NONE:
                _steer(crew, state.controls, lane, jobs.members[crew.lane_jobs[lane]])
                busy |= np.uint64(1) << np.uint64(lane)
        if not busy:
            return logged, True
        if fresh:
            _draw_priors(width, graph, state, crew, fresh)
        while fresh:
            job = crew.lane_jobs[lowest_bit(fresh)]
            _move_priors(graph, crew, lowest_bit(fresh), moves, jobs.shots[job])
            _shun(graph, crew, lowest_bit(fresh), log[jobs.shunned[job] :], crew.penalties[jobs.members[job]])
            fresh &= fresh - np.uint64(1)
        count = sweep(width, graph, state, busy)
        unsatisfied = unsatisfied_lanes(graph, state, count)
        for lane in range(lanes):
            job, is_solved = crew.lane_jobs[lane], not unsatisfied >> np.uint64(lane) & np.uint64(1)
            crew.lane_iterations[lane] += 1
            if job == NONE or not (is_solved or crew.lane_iterations[lane] == crew.iterations):
                continue
            if logged + room >= len(log):
                break
            crew.lane_jobs[lane] = NONE
            jobs.iterations[job], jobs.converged[job] = crew.lane_iterations[lane], is_solved
            if is_solved and not jobs.wants_rival[job]:
                _read_solution(state, crew, count, lane, log[logged:])
            else:
                _sort_by_belief(state, crew, lane)
                _swap(lookup, table, changes, jobs.shots[job])
                has_solution = solve(lookup, table, crew.order, syndromes[jobs.shots[job]], log[logged:])
                _swap(lookup, table, changes, jobs.shots[job])
                if not has_solution:
                    continue
            jobs.places[job] = logged
            logged += 1 + log[logged]
            logged += 1 + max(log[logged], 0)
    return logged, False


@subroutine
def _steer(crew: Crew, controls: Rows, lane: int, member: int) -> None:
    if crew.lane_iterations[lane] <= 1:
        for control in range(NUM_CONTROLS):
            controls[control, lane] = crew.controls[member, control]
    if crew.lane_iterations[lane] == 0:
        controls[KEEP, lane] = controls[RECALL, lane] = controls[CENTRE, lane] = controls[SPAN, lane] = 0
        crew.lane_noises[0, lane] = crew.noises[member]


@subroutine
def _draw_priors(width: Width, graph: Graph, state: Lanes, crew: Crew, fresh: np.uint64) -> None:
    """The salt and the multiplier change places, so that the noise is not tied to the memory strengths."""
    mask, lowest, highest = lane_mask(width, fresh), splat(width, 1), splat(width, LARGEST_PRIOR)
    salt, multiplier = load(width, state.controls, MULTIPLIER), load(width, state.controls, SALT)
    multiplier = multiplier + multiplier + lowest
    for variable in range(len(crew.priors)):
        noise = high_product((splat(width, graph.keys[variable]) ^ salt) * multiplier, load(width, crew.lane_noises, 0))
        prior = splat(width, crew.priors[variable]) + (noise & splat(width, crew.is_noisy[variable]))
        prior = where_negative(mask, maximum(minimum(prior, highest), lowest), load(width, graph.priors, variable))
        store(prior, graph.priors, variable)


@subroutine
def _move_priors(graph: Graph, crew: Crew, lane: int, moves: Changes, shot: int) -> None:
    """Each keeps its noise."""
    for entry in range(moves.starts[shot], moves.starts[shot + 1]):
        variable = moves.variables[entry]
        noise = graph.priors[variable, lane] - crew.priors[variable]
        graph.priors[variable, lane] = min(max(moves.priors[entry] + noise, 1), LARGEST_PRIOR)


@subroutine
def _swap(lookup: Lookup, table: Tableau, changes: Changes, shot: int) -> None:
    swap_weights(changes, shot, lookup.weights)
    for mechanism in changes.variables[changes.starts[shot] : changes.starts[shot + 1]]:
        table.signed[mechanism] = lookup.weights[mechanism]


@subroutine
def _shun(graph: Graph, crew: Crew, lane: int, solution: NDArray[np.int32], penalty: int) -> None:
    for mechanism in solution[1 : 1 + solution[0] if penalty else 1]:
        for variable in crew.bearers[crew.bearer_starts[mechanism] : crew.bearer_starts[mechanism + 1]]:
            graph.priors[variable, lane] = min(graph.priors[variable, lane] + penalty, LARGEST_PRIOR)


@subroutine
def _read_solution(state: Lanes, crew: Crew, count: int, lane: int, log: NDArray[np.int32]) -> None:
    size = 0
    for position in range(count):
        mechanism = crew.mechanisms[state.flipped[position]]
        if mechanism != NONE and state.flipped_lanes[position] >> np.uint64(lane) & np.uint64(1):
            size += 1
            log[size] = mechanism
    log[0], log[size + 1] = size, NONE


@subroutine
def _sort_by_belief(state: Lanes, crew: Crew, lane: int) -> None:
    """A counting sort of the mechanisms by their posteriors, the likeliest first."""
    buckets, scores = crew.buckets, crew.scores
    for bucket in range(len(buckets)):
        buckets[bucket] = 0
    for mechanism in range(len(scores)):
        score = min(max(int(state.posteriors[crew.variables[mechanism], lane]) + BUCKETS // 4, 0), BUCKETS - 1)
        scores[mechanism] = score
        buckets[np.uint64(score + 1)] += 1
    for bucket in range(BUCKETS):
        buckets[bucket + 1] += buckets[bucket]
    for mechanism in range(len(scores)):
        crew.order[np.uint32(buckets[scores[mechanism]])] = mechanism
        buckets[scores[mechanism]] += 1
