"""The priors in which each shot of a batch differs from its model, as the kernels read them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import subroutine
from ...core.sparse import Floats, Indices, Sparse, selection
from ..contract import log_biases, shifted
from .graph import exact_weights, fixed_point, prior_log_odds


class Changes(NamedTuple):
    starts: Indices
    """Where each shot's entries of the next three start."""
    variables: Indices
    """Rising within a shot."""
    priors: NDArray[np.int16]
    weights: Indices

    @classmethod
    def none(cls, shots: int) -> "Changes":
        return cls(np.zeros(shots + 1, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int16), np.zeros(0, np.int64))


class Shifter:
    """Turns the shifts of a batch into its changes."""

    def __init__(
        self, priors: Floats, *, mechanisms: Indices | None = None, unit: float = 1.0, weighed: Floats | None = None
    ) -> None:
        """`mechanisms` has that of each variable, or -1. Solutions are compared by the priors `weighed`, if given."""
        own = np.arange(len(priors)) if mechanisms is None else mechanisms
        self._gather = None if mechanisms is None else selection(own, len(priors)).astype(np.float64)
        self._biases, self._unit = log_biases(priors[own]), unit
        self._weighed = None if weighed is None else log_biases(weighed[own])

    def __call__(self, shifts: Sparse) -> Changes:
        shifts = shifts if self._gather is None else self._gather @ shifts
        shifts.sort_indices()
        variables = shifts.indices.astype(np.int64)
        priors = shifted(self._biases[variables] + shifts.data)
        weighed = priors if self._weighed is None else shifted(self._weighed[variables] + shifts.data)
        points = fixed_point(prior_log_odds(priors), self._unit)
        return Changes(shifts.indptr.astype(np.int64), variables, points, exact_weights(weighed))


class LanePriors(NamedTuple):
    """What lets each lane of a graph take the priors of its shot."""

    changes: Changes
    usual: NDArray[np.int16]
    rows: NDArray[np.int16]
    """The priors of the graph, which hold `usual` in each lane at first."""
    shots: Indices
    """The shot whose priors each lane holds, or -1."""


@subroutine
def set_priors(own: LanePriors, lane: int, shot: int) -> None:
    changes, before = own.changes, own.shots[lane]
    if before != shot:
        for entry in range(changes.starts[max(before, 0)], changes.starts[before + 1]):
            own.rows[changes.variables[entry], lane] = own.usual[changes.variables[entry]]
        for entry in range(changes.starts[shot], changes.starts[shot + 1]):
            own.rows[changes.variables[entry], lane] = changes.priors[entry]
        own.shots[lane] = shot


@subroutine
def weight_change(changes: Changes, shot: int, variables: NDArray[np.int32], usual: Indices) -> int:
    """How much heavier these variables are in this shot than usual."""
    total = 0
    for variable in variables:
        low, high = changes.starts[shot], changes.starts[shot + 1]
        while low < high:
            middle = (low + high) // 2
            if changes.variables[middle] == variable:
                total += changes.weights[middle] - usual[variable]
                break
            low, high = (middle + 1, high) if changes.variables[middle] < variable else (low, middle)
    return total


@subroutine
def swap_weights(changes: Changes, shot: int, weights: Indices) -> None:
    """Puts a shot's weights in place of the usual ones. A second call undoes that."""
    for entry in range(changes.starts[shot], changes.starts[shot + 1]):
        variable = changes.variables[entry]
        weights[variable], changes.weights[entry] = changes.weights[entry], weights[variable]
