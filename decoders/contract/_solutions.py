"""Solvers: decoders that take priors for each shot, and give the errors that they chose.

A shot's priors travel as shifts: a sparse matrix of mechanisms by shots that holds the changes of log(1 - 2p). Those
add up when mechanisms merge, so every projection of a model acts on them as one product of matrices.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from ...core.sparse import Floats, Indices, Mask, Sparse, binary, column_entries, entry_columns
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed

RAREST = 1e-15
"""Stands for a prior of 0, since a mechanism must stay in the graph for the shots that raise it."""
RULED_OUT = 1e-12
"""A prior below this is a sum of priors of 0."""
_LIKELIEST = 0.5 - 1e-9


class Solutions(NamedTuple):
    """The chosen errors of a batch, as pairs of a shot and a mechanism. A pair that is listed twice cancels."""

    shots: Indices
    mechanisms: Indices
    converged: Mask
    """For each shot, as are the rest."""
    iterations: Indices
    gaps: Floats | None = None


Solver: TypeAlias = Callable[[Packed, Sparse | None], Solutions]
"""From shots and their shifts, if they have any."""


def solvable(priors: Floats) -> Floats:
    """Priors of at most 1/2, moved just so far that each has finite log-odds and a finite log-bias."""
    return np.asarray(np.clip(priors, RAREST, _LIKELIEST))


def made_solvable(model: ErrorModel) -> ErrorModel:
    return replace(model, priors=solvable(model.priors))


def log_biases(priors: Floats) -> Floats:
    """log(1 - 2p). It is infinite at exactly 1/2, so no shift moves such a prior."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(-2 * priors))


def shifted(biases: Floats) -> Floats:
    """The priors with these log-biases."""
    return np.asarray(np.maximum(np.expm1(biases) / -2, RAREST))


def shifts_at(shifts: Sparse | None, mechanisms: Indices, shots: Indices) -> Floats:
    """One entry for each pair."""
    if shifts is None or not shifts.nnz:
        return np.zeros(len(shots))
    shifts.sort_indices()
    keys, wanted = entry_columns(shifts) * shifts.shape[0] + shifts.indices, shots * shifts.shape[0] + mechanisms
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, shifts.data[places], 0.0)


def total_of(columns: Packed, found: Solutions) -> Packed:
    """For each shot, the XOR of the lines of its chosen mechanisms."""
    total = np.zeros((len(found.converged), columns.shape[1]), np.uint8)
    np.bitwise_xor.at(total, found.shots, columns[found.mechanisms])
    return total


def merged_shifts(destinations: Sparse, priors: Floats, merged: Floats) -> Callable[[Sparse | None], Sparse | None]:
    """The map from the shifts of some mechanisms to those of what they merge into, whose priors are `solvable`."""
    destinations = destinations.astype(np.float64)
    # Several priors near 1/2 merge into one that had to be clipped. A shift first makes up for that.
    clipped = destinations @ log_biases(priors) - log_biases(merged)

    def forth(shifts: Sparse | None) -> Sparse | None:
        if shifts is None:
            return None
        shifts = (destinations @ shifts).tocsc()
        shifts.data += clipped[shifts.indices]
        return shifts

    return forth


class Merging:
    """Carries shifts from mechanisms to those that they merge into, and solutions back."""

    def __init__(self, destinations: Sparse, priors: Floats, merged: Floats, *, eligible: Mask | None = None) -> None:
        """`destinations` is new by old mechanisms. Each new one needs an eligible old one that can stand for it.

        `merged` has the priors of the new ones, as the solver holds them.
        """
        self.forth, self._biases = merged_shifts(destinations, priors, merged), log_biases(priors)
        self._sources = binary(destinations.T if eligible is None else destinations.T.multiply(eligible[:, None]))
        everything = np.arange(destinations.shape[0])
        self._usual = self._likeliest(everything, everything, None)

    def back(self, found: Solutions, shifts: Sparse | None) -> Solutions:
        """Each chosen mechanism gives way to the source that is likeliest in its shot."""
        if shifts is None:
            return found._replace(mechanisms=self._usual[found.mechanisms])
        return found._replace(mechanisms=self._likeliest(found.mechanisms, found.shots, shifts))

    def _likeliest(self, mechanisms: Indices, shots: Indices, shifts: Sparse | None) -> Indices:
        sources, counts = column_entries(self._sources, mechanisms)
        owners = np.repeat(np.arange(len(counts)), counts)
        biases = self._biases[sources] + shifts_at(shifts, sources, shots[owners])
        return np.asarray(sources[np.lexsort((biases, owners))[np.cumsum(counts) - counts]])
