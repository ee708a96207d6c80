"""Priors in and errors out, numbered as in the user's own model, whose errors may be equal, likely or impossible."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from ...core import InputError
from ...core.sparse import Floats, Indices, Sparse, binary, column_weights, from_columns
from ...dem_tools import ErrorModel
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, pack, packed_columns, set_bits
from ._solutions import Merging, Solutions, Solver, log_biases, made_solvable, solvable, total_of

_SLICE = 2**21
"""Priors that are held at once."""


class ShotPriors(NamedTuple):
    values: Floats
    """Shots by columns."""
    columns: Indices
    """Rising."""


def checked_probabilities(given: Any, name: str) -> Floats:
    """An array of numbers from 0 to 1, or an `InputError` that names the first that is not."""
    try:
        values = np.asarray(given)
    except ValueError:
        raise InputError(f"{name} must be one array, but its rows have different lengths") from None
    if values.dtype.kind not in "iuf":
        raise InputError(f"{name} must be an array of probabilities, but its entries have type {values.dtype}")
    if not (is_fine := (values >= 0) & (values <= 1)).all():
        place = np.unravel_index(np.argmin(is_fine), values.shape)
        entry = f"entry {[int(each) for each in place]}" if place else "it"
        raise InputError(f"{name} must be probabilities from 0 to 1, but {entry} is {values[place]}")
    return values.astype(np.float64, copy=False)


def checked_priors(priors: Any, columns: Any, *, shots: int, errors: int) -> ShotPriors | None:
    if priors is None:
        if columns is not None:
            raise InputError("columns says which errors the priors are for, so it needs priors")
        return None
    values, listed = (
        checked_probabilities(priors, "priors"),
        np.asarray(np.arange(errors) if columns is None else columns),
    )
    if columns is not None:
        if listed.ndim != 1 or (listed.size and listed.dtype.kind not in "iu"):
            raise InputError(f"columns must be a list of whole numbers, not {listed.dtype} of shape {listed.shape}")
        if listed.size and not 0 <= listed.min() <= listed.max() < errors:
            raise InputError(f"columns must number the model's {errors} errors, from 0 to {errors - 1}")
        if len(np.unique(listed)) < len(listed):
            raise InputError("columns lists an error twice")
    if values.shape not in ((shots, len(listed)), (len(listed),)):
        kind = "error of the model" if columns is None else "listed column"
        raise InputError(
            f"priors need the shape ({shots}, {len(listed)}) or ({len(listed)},), with one for each {kind}, "
            f"not {values.shape}"
        )
    if (np.diff(listed) < 0).any():
        values, listed = values[..., np.argsort(listed)], np.sort(listed)
    return ShotPriors(np.broadcast_to(values, (shots, len(listed))), listed.astype(np.int64))


class Numbered:
    """A solver for a model that is not merged."""

    def __init__(self, model: ErrorModel, prepare: Callable[[ErrorModel], Solver]) -> None:
        self.model = model
        # An error that is likelier than not is presumed, and its absence becomes the error.
        self._is_presumed = model.priors > 0.5
        self._presumed = np.flatnonzero(self._is_presumed)
        self._presumed_events = pack(model.check_matrix @ self._is_presumed.astype(np.uint8) & 1)
        self._flips = packed_columns(model.observable_matrix)
        priors = solvable(np.minimum(model.priors, 1 - model.priors))
        self._biases, self._weights = log_biases(priors), log_odds(model.priors)
        everything, is_seen = np.arange(model.num_mechanisms), column_weights(model.check_matrix) > 0
        merged, destinations = model.with_mechanisms(everything, priors * is_seen).merged()
        self._is_hidden = ~is_seen & (column_weights(model.observable_matrix) > 0)
        merged = made_solvable(merged)
        self._merging = Merging(destinations, priors, merged.priors)
        self._solve = prepare(merged) if merged.num_mechanisms else None

    def solve(self, shots: Packed, priors: ShotPriors | None) -> Solutions:
        if priors is None or priors.values.size <= _SLICE:
            return self._solve_slice(shots, priors)
        size, parts = max(1, _SLICE // len(priors.columns)), []
        for start in range(0, len(shots), size):
            some = priors._replace(values=priors.values[start : start + size])
            part = self._solve_slice(shots[start : start + size], some)
            parts.append(part._replace(shots=part.shots + start))
        return Solutions._make(None if each[0] is None else np.concatenate(each) for each in zip(*parts, strict=True))

    def flips(self, found: Solutions) -> Packed:
        return total_of(self._flips, found)

    def errors(self, found: Solutions) -> Packed:
        errors = np.zeros((len(found.converged), (self.model.num_mechanisms + 7) // 8), np.uint8)
        places = found.shots * errors.shape[1] + (found.mechanisms >> 3)
        np.bitwise_xor.at(errors.reshape(-1), places, (1 << (found.mechanisms & 7)).astype(np.uint8))
        return errors

    def weights(self, errors: Packed, priors: ShotPriors | None) -> Floats:
        """Of each shot's errors, under its own priors."""
        shots, chosen = set_bits(errors)
        weights = self._weights[chosen]
        if priors and len(priors.columns):
            places = np.minimum(np.searchsorted(priors.columns, chosen), len(priors.columns) - 1)
            weights = np.where(priors.columns[places] == chosen, log_odds(priors.values[shots, places]), weights)
        return np.bincount(shots, weights, len(errors)).astype(np.float64)

    def largest_gaps(self, count: int, priors: ShotPriors | None) -> Floats:
        """`largest_gap` for each shot."""
        hidden = np.flatnonzero(self._is_hidden)
        values = np.tile(self.model.priors[hidden], (count, 1))
        if priors:
            values[:, np.isin(hidden, priors.columns)] = priors.values[:, self._is_hidden[priors.columns]]
        return np.asarray(np.where((values > 0) & (values < 1), abs(log_odds(values)), np.inf).min(1, initial=np.inf))

    def _solve_slice(self, shots: Packed, priors: ShotPriors | None) -> Solutions:
        count, shifts, extra = len(shots), None, []
        if len(presumed := self._presumed):
            shots = shots ^ self._presumed_events
            extra.append((np.repeat(np.arange(count), len(presumed)), np.tile(presumed, count)))
        if priors:
            which, places = np.nonzero((priors.values > 0.5) != self._is_presumed[priors.columns])
            extra.append((which, priors.columns[places]))
            if len(which):
                toggled = from_columns(extra[-1][1], np.bincount(which, minlength=count), self.model.num_mechanisms)
                shots = shots ^ packed_columns(binary(self.model.check_matrix @ toggled))
            shifts = self._shifts(priors)
        found = self._solve(shots, self._merging.forth(shifts)) if self._solve else no_solutions(shots)
        found = self._merging.back(found, shifts)
        if not extra:
            return found
        which, mechanisms = (np.concatenate(each) for each in zip(found[:2], *extra, strict=True))
        return found._replace(shots=which, mechanisms=mechanisms)

    def _shifts(self, priors: ShotPriors) -> Sparse:
        which, places = np.nonzero(priors.values != self.model.priors[priors.columns])
        values, mechanisms = priors.values[which, places], priors.columns[places]
        changes = log_biases(solvable(np.minimum(values, 1 - values))) - self._biases[mechanisms]
        bounds = np.searchsorted(which, np.arange(len(priors.values) + 1))
        return scipy.sparse.csc_matrix((changes, mechanisms, bounds), (self.model.num_mechanisms, len(priors.values)))


def impossible_shot() -> InputError:
    """The error for a shot that the model cannot produce."""
    return InputError("no set of the model's errors gives a shot's detection events; is it the right model?")


def no_solutions(shots: Packed) -> Solutions:
    """The answer of a model in which no error fires a detector."""
    if shots.any():
        raise impossible_shot()
    nothing, count = np.zeros(0, np.int64), len(shots)
    return Solutions(nothing, nothing, np.ones(count, np.bool_), np.zeros(count, np.int64), np.full(count, np.inf))
