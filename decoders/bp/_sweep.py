"""One iteration of layered min-sum with memory, on a different problem in each lane of a vector."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.bits import lowest_bit
from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Words
from ._vectors import (
    Rows,
    Vector,
    Width,
    high_product,
    lane_mask,
    load,
    magnitude,
    maximum,
    minimum,
    negative_lanes,
    splat,
    spread,
    store,
    where_equal,
    where_negative,
    zero_rows,
)
from .graph import LARGEST_MEMORY, Graph

# The rows of `Lanes.controls`. Fractions are in units of `1 / ONE`.
KEEP = 0  # -1 to go on with a lane's messages, 0 to clear them.
DAMPING = 1  # One minus the factor that scales messages.
CENTRE = 2  # The middle of the range of memory strengths.
SPAN = 3  # The length of that range.
SALT = 4  # With the next, it turns the variables' keys into a draw from that range.
MULTIPLIER = 5
RECALL = 6  # -1 to remember a lane's posteriors, 0 to take them as zero.
NUM_CONTROLS = 7
ONE = 2**14


class Lanes(NamedTuple):
    """The state of BP in every lane. Words are sets of lanes."""

    controls: Rows
    posteriors: Rows
    biases: Rows
    messages: Rows
    incoming: Rows
    syndromes: Words
    residuals: Words
    flipped: NDArray[np.uint32]
    """The variables that the last sweep left negative in any lane."""
    flipped_lanes: Words


def new_lanes(graph: Graph, lanes: int) -> Lanes:
    variables, checks = len(graph.priors), len(graph.message_limits)
    return Lanes(
        controls=zero_rows(NUM_CONTROLS, lanes),
        posteriors=zero_rows(variables, lanes),
        biases=zero_rows(variables, lanes),
        messages=zero_rows(len(graph.variables), lanes),
        incoming=zero_rows(int(np.diff(graph.check_starts).max(initial=0)), lanes),
        syndromes=np.zeros(checks, dtype=np.uint64),
        residuals=np.zeros(checks, dtype=np.uint64),
        flipped=np.zeros(variables, dtype=np.uint32),
        flipped_lanes=np.zeros(variables, dtype=np.uint64),
    )


@subroutine
def set_syndrome(graph: Graph, syndromes: Words, lane: int, packed: NDArray[np.uint8]) -> None:
    """Puts a bit-packed syndrome in one lane."""
    own = np.uint64(1) << np.uint64(lane)
    for check in range(len(syndromes)):
        syndromes[check] &= ~own
    for byte in range(len(packed)):
        fired = np.int64(packed[byte])
        while fired:
            syndromes[graph.places[8 * byte + lowest_bit(fired)]] |= own
            fired &= fired - 1


@subroutine
def _times(value: Vector, fraction: Vector) -> Vector:
    """`value * fraction // ONE`, for values below 2^13 in magnitude."""
    return high_product(value + value + value + value, fraction)


@subroutine
def new_bias(width: Width, prior: Vector, posterior: Vector, strength: Vector) -> Vector:
    """The prior, moved towards the posterior by a fraction."""
    shift = maximum(minimum(posterior - prior, splat(width, LARGEST_MEMORY)), splat(width, -LARGEST_MEMORY))
    return prior + _times(shift, strength)


@subroutine
def replies(width: Width, least: Vector, second: Vector, parity: Vector, damping: Vector) -> tuple[Vector, Vector]:
    """A check's message to a positive variable: in general, and if that variable is the least sure."""
    zero, usual, special = splat(width, 0), least - _times(least, damping), second - _times(second, damping)
    return where_negative(parity, zero - usual, usual), where_negative(parity, zero - special, special)


@subroutine
def reply(width: Width, value: Vector, least: Vector, usual: Vector, special: Vector) -> Vector:
    """A check's message to the variable that sent it this value."""
    message = where_equal(magnitude(value), least, special, usual)
    return where_negative(value, splat(width, 0) - message, message)


@subroutine
def sweep(width: Width, graph: Graph, state: Lanes, busy: np.uint64) -> int:
    """Updates every check once, in order. Returns the length of `state.flipped`, which covers the busy lanes.

    A variable gets its new bias just before its first check, and its sign is read just after its last, so that an
    iteration is a single pass over memory.
    """
    posteriors, biases, messages, incoming = state.posteriors, state.biases, state.messages, state.incoming
    keep, centre = load(width, state.controls, KEEP), load(width, state.controls, CENTRE)
    recall = load(width, state.controls, RECALL)
    salt, multiplier = load(width, state.controls, SALT), load(width, state.controls, MULTIPLIER)
    count = np.uint64(0)
    for check in range(len(graph.message_limits)):
        for variable in range(graph.opening_starts[check], graph.opening_starts[check + 1]):
            prior, posterior = spread(width, graph.priors, variable), load(width, posteriors, variable)
            draw = (splat(width, graph.keys[variable]) ^ salt) * multiplier
            # Loading the factor here, and not before the loop, lets LLVM use a 16-bit multiplication.
            strength = centre + high_product(draw, load(width, state.controls, SPAN))
            bias = new_bias(width, prior, posterior & recall, strength & splat(width, graph.remembers[variable]))
            store(bias + ((posterior - load(width, biases, variable)) & keep), posteriors, variable)
            store(bias, biases, variable)

        start, stop = graph.check_starts[check], graph.check_starts[check + 1]
        least = second = splat(width, graph.message_limits[check])
        parity = lane_mask(width, state.syndromes[check])
        for edge in range(start, stop):
            value = load(width, posteriors, graph.variables[edge]) - (load(width, messages, edge) & keep)
            store(value, incoming, edge - start)
            second = minimum(second, maximum(least, magnitude(value)))
            least = minimum(least, magnitude(value))
            parity = parity ^ value
        usual, special = replies(width, least, second, parity, load(width, state.controls, DAMPING))
        for edge in range(start, stop):
            value = load(width, incoming, edge - start)
            message = reply(width, value, least, usual, special)
            store(message, messages, edge)
            store(value + message, posteriors, graph.variables[edge])

        for position in range(graph.closing_starts[check], graph.closing_starts[check + 1]):
            lanes = negative_lanes(load(width, posteriors, graph.closing[position])) & busy
            state.flipped[count], state.flipped_lanes[count] = graph.closing[position], lanes
            count += np.uint64(lanes != 0)
    return int(np.int64(count))


@subroutine
def unsatisfied_lanes(graph: Graph, state: Lanes, count: int) -> np.uint64:
    """The lanes in which the flipped variables do not give the syndrome. Few are flipped, so this is cheap."""
    residuals = state.residuals
    for check in graph.tested:
        residuals[check] = state.syndromes[check]
    for position in range(count):
        variable, lanes = state.flipped[position], state.flipped_lanes[position]
        for entry in range(graph.variable_starts[variable], graph.variable_starts[variable + 1]):
            residuals[graph.checks[entry]] ^= lanes
    unsatisfied = np.uint64(0)
    for check in graph.tested:
        unsatisfied |= residuals[check]
    return unsatisfied


@kernel
def sum_posteriors(
    width: Width, graph: Graph, state: Lanes, syndromes: NDArray[np.uint8], controls: Rows, totals: NDArray[np.int64]
) -> None:
    """Adds up the posteriors of one shot a lane, over one iteration for each row of `controls`."""
    for lane in range(len(syndromes)):
        set_syndrome(graph, state.syndromes, lane, syndromes[lane])
    for iteration in range(len(controls)):
        for control in range(NUM_CONTROLS):
            store(splat(width, controls[iteration, control]), state.controls, control)
        sweep(width, graph, state, np.uint64(0))
        for variable in range(totals.shape[0]):
            for lane in range(totals.shape[1]):
                totals[variable, lane] += state.posteriors[variable, lane]
