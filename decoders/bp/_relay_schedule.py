"""Deals the chains of a batch of shots out to lanes.

A chain depends on its shot and its number alone, and a shot reads its chains' results in order. So a lane with
nothing else to do can run a later chain early, and the answer is the same whether or not that chain is needed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Mask, Words
from ._sweep import CENTRE, KEEP, NUM_CONTROLS, RECALL, Lanes, set_syndrome, sweep, unsatisfied_lanes
from ._vectors import Width
from .changes import LanePriors, set_priors, weight_change
from .graph import Graph

_NONE = -1


class Plan(NamedTuple):
    """`RelaySettings` as the kernel reads them."""

    controls: NDArray[np.int16]
    """Chains by legs by controls."""
    chains: int
    """The usual limit. A patient shot may use all the chains of `controls`."""
    distance: int
    """The weight of the lightest logical error, or 0 if it is not known."""
    iterations: int
    solutions: int
    easy_iterations: int


class Board(NamedTuple):
    """Who is doing what. Each unfinished shot has a slot, which is numbered like the lane that it started in."""

    lane_slots: Indices
    lane_chains: Indices
    lane_iterations: Indices
    shots: Indices
    """For each slot, as are the next four."""
    started: Indices
    """The number of chains that were given a lane."""
    read: Indices
    """The number of chains whose results were counted."""
    lightest: Indices
    """The counted chain with the lightest solution."""
    is_patient: Indices
    """1 once the usual rule would have stopped, but a solution below half the distance may exist."""
    chain_iterations: Indices
    """Slots by chains, as are the next three. Zero until the chain ends."""
    chain_weights: Indices
    chain_places: Indices
    chain_observables: Words


class Answers(NamedTuple):
    """One line for each shot, zero at first."""

    observables: Words
    converged: Mask
    iterations: Indices
    weights: Indices
    places: Indices
    """Where the solution stands in the log."""


def new_board(graph: Graph, plan: Plan, lanes: int) -> Board:
    shape = lanes, len(plan.controls)
    return Board._make(
        [np.full(lanes, _NONE, dtype=np.int64) for _ in range(8)]
        + [np.zeros(shape, dtype=np.int64) for _ in range(3)]
        + [np.zeros((*shape, graph.observables.shape[1]), dtype=np.uint64)]
    )


@kernel
def run_batch(
    width: Width,
    graph: Graph,
    plan: Plan,
    state: Lanes,
    board: Board,
    syndromes: NDArray[np.uint8],
    own: LanePriors | None,
    queue: Indices,
    answers: Answers,
) -> NDArray[np.int32]:
    """Decodes the shots that `queue` lists. Returns a log of solutions: each a length, and then that many variables.

    It starts with the empty solution.
    """
    lanes, longest = len(board.shots), plan.controls.shape[1] * plan.iterations
    log: NDArray[np.int32] = np.zeros(4096, np.int32)
    taken, logged = 0, 1
    while True:
        busy = np.uint64(0)
        for lane in range(lanes):
            if board.lane_slots[lane] == _NONE:
                if board.shots[lane] == _NONE and taken < len(queue):
                    board.shots[lane] = queue[taken]
                    board.started[lane] = board.read[lane] = board.is_patient[lane] = 0
                    taken += 1
                slot = lane if taken < len(queue) else _neediest_slot(plan, board)
                if slot == _NONE:
                    continue
                chain = board.started[slot]
                board.lane_slots[lane], board.lane_chains[lane], board.lane_iterations[lane] = slot, chain, 0
                board.started[slot] += 1
                board.chain_iterations[slot, chain] = 0
                set_syndrome(graph, state.syndromes, lane, syndromes[board.shots[slot]])
                if own is not None:
                    set_priors(own, lane, board.shots[slot])
            _steer(plan, state.controls, lane, board.lane_chains[lane], board.lane_iterations[lane])
            busy |= np.uint64(1) << np.uint64(lane)
        if not busy:
            return log
        count = sweep(width, graph, state, busy)
        unsatisfied = unsatisfied_lanes(graph, state, count)
        if logged + lanes * (count + 1) >= len(log):
            log = _grown(log, 2 * (logged + lanes * (count + 1)))
        for lane in range(lanes):
            slot, chain = board.lane_slots[lane], board.lane_chains[lane]
            board.lane_iterations[lane] += 1
            solved = not unsatisfied >> np.uint64(lane) & np.uint64(1)
            if slot != _NONE and (solved or board.lane_iterations[lane] == longest):
                shot, weight = board.shots[slot], _NONE
                if solved:
                    weight = _weigh(graph, state, count, lane, log[logged:], board.chain_observables[slot, chain])
                    if own is not None:
                        weight += weight_change(own.changes, shot, log[logged + 1 :][: log[logged]], graph.weights)
                    if not answers.converged[shot] or weight < answers.weights[shot]:
                        board.chain_places[slot, chain], logged = logged, logged + 1 + log[logged]
                board.chain_weights[slot, chain] = weight
                board.chain_iterations[slot, chain] = board.lane_iterations[lane]
                board.lane_slots[lane] = _NONE
                if _read_chains(graph, plan, board, slot, syndromes, answers):
                    _release(board, slot)


@subroutine
def _neediest_slot(plan: Plan, board: Board) -> int:
    """Of the shots with chains left to start, the one that has run the least far ahead."""
    best, least = _NONE, len(plan.controls)
    for slot in range(len(board.shots)):
        ahead = board.started[slot] - board.read[slot]
        most = len(plan.controls) if board.is_patient[slot] else plan.chains
        if board.shots[slot] != _NONE and board.started[slot] < most and ahead < least:
            best, least = slot, ahead
    return best


@subroutine
def _steer(plan: Plan, controls: NDArray[np.int16], lane: int, chain: int, iteration: int) -> None:
    """Sets a lane's controls for its next iteration."""
    leg, step = divmod(iteration, plan.iterations)
    if step <= 1:
        for control in range(NUM_CONTROLS):
            controls[control, lane] = plan.controls[chain, leg, control]
    if step == 0:
        controls[KEEP, lane] = 0
    if iteration == 0:
        # A memory of zero scales each prior at random, so that even chains that end at once differ.
        controls[RECALL, lane] = 0
        if chain == 0:
            controls[CENTRE, lane] = 0


@subroutine
def _weigh(graph: Graph, state: Lanes, count: int, lane: int, log: NDArray[np.int32], observables: Words) -> int:
    """Returns the weight of a lane's solution, and writes it and the observables that it flips."""
    size = weight = 0
    for position in range(count):
        log[size + 1] = state.flipped[position]
        size += 1 if state.flipped_lanes[position] >> np.uint64(lane) & np.uint64(1) else 0
    log[0] = size
    for word in range(len(observables)):
        observables[word] = 0
    for variable in log[1 : size + 1]:
        weight += graph.weights[variable]
        for word in range(len(observables)):
            observables[word] ^= graph.observables[variable, word]
    return weight


@kernel
def _grown(log: NDArray[np.int32], size: int) -> NDArray[np.int32]:
    grown = np.empty(size, np.int32)
    for place in range(len(log)):
        grown[place] = log[place]
    return grown


@subroutine
def _read_chains(
    graph: Graph, plan: Plan, board: Board, slot: int, syndromes: NDArray[np.uint8], answers: Answers
) -> bool:
    """Counts the chains that have ended, in order, and says whether the shot is finished."""
    shot = board.shots[slot]
    while board.read[slot] < board.started[slot] and board.chain_iterations[slot, board.read[slot]]:
        chain = board.read[slot]
        iterations, weight = board.chain_iterations[slot, chain], board.chain_weights[slot, chain]
        board.read[slot] += 1
        answers.iterations[shot] += iterations
        if weight != _NONE and (not answers.converged[shot] or weight < answers.weights[shot]):
            answers.converged[shot], answers.weights[shot], board.lightest[slot] = True, weight, chain
            answers.places[shot] = board.chain_places[slot, chain]
            for word in range(answers.observables.shape[1]):
                answers.observables[shot, word] = board.chain_observables[slot, chain, word]
        if chain + 1 == len(plan.controls) or (answers.converged[shot] and 2 * answers.weights[shot] < plan.distance):
            return True
        if board.is_patient[slot]:
            continue
        is_easy = chain == 0 and iterations <= plan.easy_iterations
        if chain + 1 == plan.chains or (weight != _NONE and (is_easy or _agreeing(board, slot) >= plan.solutions)):
            if not plan.distance or 2 * _least_weight(graph, syndromes[shot]) >= plan.distance:
                return True
            board.is_patient[slot] = 1
    return False


@subroutine
def _least_weight(graph: Graph, syndrome: NDArray[np.uint8]) -> int:
    """A lower bound on the weight of any solution: each event pays the least share of a mechanism that fires it."""
    total = 0
    for check in range(len(graph.detectors)):
        if _fired(graph, syndrome, check):
            least = 0
            for edge in range(graph.check_starts[check], graph.check_starts[check + 1]):
                variable, sharing = graph.variables[edge], 0
                for entry in range(graph.variable_starts[variable], graph.variable_starts[variable + 1]):
                    sharing += _fired(graph, syndrome, graph.checks[entry])
                share = (graph.weights[variable] + sharing - 1) // sharing
                least = min(least, share) if least else share
            total += least
    return total


@subroutine
def _fired(graph: Graph, syndrome: NDArray[np.uint8], check: int) -> int:
    detector = graph.detectors[check]
    return int(syndrome[detector >> 3] >> (detector & 7) & 1)


@subroutine
def _agreeing(board: Board, slot: int) -> int:
    """The number of counted solutions that flip the same observables as the lightest, which is one of them."""
    count, lightest = 0, board.lightest[slot]
    for chain in range(board.read[slot]):
        agrees = board.chain_weights[slot, chain] != _NONE
        for word in range(board.chain_observables.shape[2]):
            agrees &= board.chain_observables[slot, chain, word] == board.chain_observables[slot, lightest, word]
        count += agrees
    return count


@subroutine
def _release(board: Board, slot: int) -> None:
    """Frees a finished shot's slot, and the lanes that ran ahead for it."""
    board.shots[slot] = _NONE
    for lane in range(len(board.lane_slots)):
        if board.lane_slots[lane] == slot:
            board.lane_slots[lane] = _NONE
