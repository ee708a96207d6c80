"""The first leg of BP on one shot, with a different check in each lane. Its numbers are those of `sweep`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Words
from ._sweep import new_bias, replies, reply
from ._vectors import Rows, Width, gather, load, magnitude, maximum, minimum, scatter, splat, store
from .graph import LARGEST_MESSAGE, Graph

_CERTAIN = 2 * LARGEST_MESSAGE + 1
"""The posterior of the variable that pads short checks. Less any message, it is still above every limit."""


class Solo(NamedTuple):
    """Groups of checks that share no variable, and the state of BP. Variables fill rows in their own order."""

    group_starts: NDArray[np.uint32]
    """Where each group's rows of `variables` and `messages` start."""
    variables: NDArray[np.uint32]
    """A column for each check of a group, padded with the last variable, which is not of the graph."""
    seats: NDArray[np.uint32]
    """Each check's place in the next two, counted along their rows."""
    limits: Rows
    signs: Rows
    """-1 for a fired check."""
    priors: Rows
    strengths: Rows
    posteriors: Rows
    biases: Rows
    messages: Rows
    incoming: Rows
    residuals: Words
    damping: int


@kernel
def run_solo(
    width: Width, graph: Graph, solo: Solo, syndrome: NDArray[np.uint8], iterations: int, log: NDArray[np.int32]
) -> int:
    """Returns the iterations that it took to find a solution, or 0. The log gets a length and that many variables."""
    signs, posteriors = solo.signs.reshape(-1), solo.posteriors.reshape(-1)
    for check, detector in enumerate(graph.detectors):
        signs[solo.seats[check]] = -np.int64(syndrome[detector >> 3] >> (detector & 7) & 1)
    for iteration in range(iterations):
        _sweep_groups(width, solo, -1 if iteration else 0)
        for check in graph.tested:
            solo.residuals[check] = signs[solo.seats[check]] & 1
        size = 0
        for variable in graph.closing:
            if posteriors[variable] < 0:
                size += 1
                log[size] = variable
                for entry in range(graph.variable_starts[variable], graph.variable_starts[variable + 1]):
                    solo.residuals[graph.checks[entry]] ^= np.uint64(1)
        unsatisfied = np.uint64(0)
        for check in graph.tested:
            unsatisfied |= solo.residuals[check]
        if not unsatisfied:
            log[0] = size
            return iteration + 1
    return 0


@subroutine
def _sweep_groups(width: Width, solo: Solo, kept: int) -> None:
    """One iteration. `kept` is 0 to start from the priors, and -1 to go on."""
    posteriors, messages, incoming = solo.posteriors, solo.messages, solo.incoming
    keep, damping = splat(width, kept), splat(width, solo.damping)
    for row in range(len(posteriors)):
        posterior = load(width, posteriors, row)
        bias = new_bias(width, load(width, solo.priors, row), posterior, load(width, solo.strengths, row) & keep)
        store(bias + ((posterior - load(width, solo.biases, row)) & keep), posteriors, row)
        store(bias, solo.biases, row)
    for group in range(len(solo.limits)):
        posteriors[-1, -1] = _CERTAIN
        start, stop = solo.group_starts[group], solo.group_starts[group + 1]
        least = second = load(width, solo.limits, group)
        parity = load(width, solo.signs, group)
        for edge in range(start, stop):
            value = gather(width, posteriors, solo.variables, edge) - (load(width, messages, edge) & keep)
            store(value, incoming, edge - start)
            second = minimum(second, maximum(least, magnitude(value)))
            least = minimum(least, magnitude(value))
            parity = parity ^ value
        usual, special = replies(width, least, second, parity, damping)
        for edge in range(start, stop):
            value = load(width, incoming, edge - start)
            message = reply(width, value, least, usual, special)
            store(message, messages, edge)
            scatter(value + message, posteriors, solo.variables, edge)
