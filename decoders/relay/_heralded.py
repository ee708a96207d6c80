"""Heralds as priors: a herald's detector leaves the graph, and when it fires its errors become likely."""

from collections.abc import Callable

import numpy as np
import scipy.sparse

from ...core.sparse import Mask, Sparse, binary, column_entries, column_weights, selection
from ...dem_tools import ErrorModel
from ...dem_tools.model.projection import restrict
from ...dem_tools.model.shots import Packed, ShotMap, set_bits
from ..contract import Merging, Solutions, Solver, log_biases, made_solvable, no_solutions, shifted, shifts_at, solvable


class Heralded:
    """A solver for a model with heralds, from one for the model without them.

    Each herald has a lone error, which fires nothing else. Given that it fired, the odds of each of its other errors
    are that error's prior over the lone one's, which for an erasure is even.
    """

    def __init__(
        self, model: ErrorModel, heralds: Mask, prepare: Callable[[ErrorModel], Solver], *, complete: bool
    ) -> None:
        by_herald = binary(model.check_matrix[heralds])
        self._errors, self._complete, self._biases = binary(by_herald.T), complete, log_biases(model.priors)
        self._is_heralded = column_weights(by_herald) > 0
        is_lone = self._is_heralded & (column_weights(model.symptoms) == 1)
        self._lone = np.zeros(model.num_mechanisms, np.int64)
        """For each heralded error, the lone one of its herald."""
        self._lone[self._errors.indices] = np.repeat(
            self._errors.indices[is_lone[self._errors.indices]], column_weights(self._errors)
        )
        self._heralds, self._others = (
            ShotMap(selection(np.flatnonzero(each), model.num_detectors)) for each in (heralds, ~heralds)
        )
        rest = restrict(model, np.flatnonzero(~heralds))
        self._is_hidden = self._is_heralded & ~is_lone & (column_weights(rest.check_matrix) == 0)
        # In a model, two errors of one herald can hide it. Where there is other noise too, that is kept possible, in
        # case an ordinary check was taken for a herald.
        hidden = np.zeros(1) if self._is_heralded.all() else model.priors * model.priors[self._lone]
        priors = np.where(self._is_heralded, solvable(hidden), model.priors)
        rest = rest.with_mechanisms(np.arange(len(priors)), priors * (column_weights(rest.check_matrix) > 0))
        rest, destinations = rest.merged()
        rest = made_solvable(rest)
        self._merging = Merging(destinations, priors, rest.priors)
        self._solve = prepare(rest) if rest.num_mechanisms else None

    def __call__(self, shots: Packed, shifts: Sparse | None) -> Solutions:
        fired_shots, fired = set_bits(self._heralds.packed(shots))
        errors, counts = column_entries(self._errors, fired)
        which = np.repeat(fired_shots, counts)
        own, lone = (
            shifted(self._biases[each] + shifts_at(shifts, each, which)) for each in (errors, self._lone[errors])
        )
        bounds = np.searchsorted(which, np.arange(len(shots) + 1))
        raised = log_biases(solvable(own / (own + lone))), errors, bounds
        total = scipy.sparse.csc_matrix(raised, shape=(len(self._biases), len(shots)))
        if shifts is not None:
            total = total + scipy.sparse.csc_matrix(shifts.multiply(~self._is_heralded[:, None]))
        others = self._others.packed(shots)
        found = self._solve(others, self._merging.forth(total)) if self._solve else no_solutions(others)
        found = self._merging.back(found, total if self._complete else None)

        # An erased qubit may flip an observable and nothing else.
        is_hidden = self._is_hidden[errors]
        if found.gaps is not None:
            np.minimum.at(found.gaps, which[is_hidden], abs(np.log(lone / own)[is_hidden]))
        is_taken = is_hidden & (own > lone * 1.001)
        chosen = np.append(found.shots, which[is_taken]), np.append(found.mechanisms, errors[is_taken])
        # The lone errors make each herald's parity right.
        is_heralded = self._is_heralded[chosen[1]]
        firsts = errors[np.cumsum(counts) - counts]
        return found._replace(
            shots=np.concatenate([chosen[0], chosen[0][is_heralded], fired_shots]),
            mechanisms=np.concatenate([chosen[1], self._lone[chosen[1][is_heralded]], self._lone[firsts]]),
        )
