"""Solves each basis of a model by itself, and puts the errors together as the model's own."""

from functools import cache

import numpy as np

from ...core.sparse import Mask, Sparse, column_weights, entry_columns, from_entries, selection
from ...dem_tools import ErrorModel
from ...dem_tools.bases import (
    Sector,
    all_sectors,
    find_sectors,
    keeps_distance,
    own_mechanisms,
    own_sources,
    whole_sector,
)
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.changes import Shifter
from ..bp.lighter import Improver, as_log
from ..bp.osd import OrderedStatistics
from ..bp.relay import Relay
from ..bp.settings import RelaySettings
from ..contract import Merging, Solutions, Solver, impossible_shot, log_biases, made_solvable, shifted, shifts_at

_COUPLED = 10.0
"""The bases are not parted in a shot where an error has so many times less than its usual share of its symptom."""


def separable_sectors(model: ErrorModel, *, complete: bool) -> list[Sector]:
    """The bases that hold observables, or all if `complete`. Each mechanism of each is one of the model's too."""
    if not complete:
        return find_sectors(model)
    sectors = all_sectors(model)
    are_own = all(keeps_distance(model, each) for each in sectors)
    return sectors if are_own and len(sectors) > 1 else [whole_sector(model)]


class SectorSolver:
    """Relay BP on one basis, which takes the shots and the shifts of the whole model and gives its mechanisms."""

    def __init__(self, model: ErrorModel, sector: Sector, settings: RelaySettings, *, osd: bool = True) -> None:
        self._gather = ShotMap(selection(sector.detectors, model.num_detectors))
        own = made_solvable(sector.model)
        self._merging = Merging(sector.destinations, model.priors, own.priors, eligible=own_mechanisms(model, sector))
        self._relay = Relay(own, settings, shiftable=True)
        self._osd = OrderedStatistics(own) if osd else None

    def __call__(self, shots: Packed, shifts: Sparse | None) -> Solutions:
        found = self._relay.solve(self._gather.packed(shots), self._merging.forth(shifts), self._osd)
        return self._merging.back(found, None)


def together(solvers: list[Solver]) -> Solver:
    """The solver whose errors are those of all of these."""

    def solve(shots: Packed, shifts: Sparse | None) -> Solutions:
        nothing = np.zeros(0, np.int64)
        total = Solutions(nothing, nothing, np.ones(len(shots), np.bool_), np.zeros(len(shots), np.int64))
        for found in (solver(shots, shifts) for solver in solvers):
            total = Solutions(
                np.append(total.shots, found.shots),
                np.append(total.mechanisms, found.mechanisms),
                total.converged & found.converged,
                total.iterations + found.iterations,
            )
        return total

    return solvers[0] if len(solvers) == 1 else solve


def in_turn(first: Solver, second: Solver) -> Solver:
    """The shots on which the first does not converge are the second's."""

    def solve(shots: Packed, shifts: Sparse | None) -> Solutions:
        found = first(shots, shifts)
        if not len(left := np.flatnonzero(~found.converged)):
            return found
        later, stays = second(shots[left], None if shifts is None else shifts[:, left]), found.converged[found.shots]
        found.converged[left] = later.converged
        found.iterations[left] += later.iterations
        return found._replace(
            shots=np.append(found.shots[stays], left[later.shots]),
            mechanisms=np.append(found.mechanisms[stays], later.mechanisms),
        )

    return solve


def unless_coupled(model: ErrorModel, sectors: list[Sector], by_basis: Solver, settings: RelaySettings) -> Solver:
    """The bases were parted under the model's priors. A shot whose own favour Y errors far more is solved whole."""
    biases, parts = log_biases(model.priors), []
    for sector in sectors:
        own = own_sources(model, sector)
        destinations = sector.destinations.astype(np.float64)
        parts.append((destinations, destinations @ biases, own, model.priors[own] / sector.model.priors))
    if all(destinations.nnz == len(own) for destinations, _, own, _ in parts):
        return by_basis
    whole = cache(lambda: SectorSolver(model, whole_sector(model), settings))

    def coupled(shifts: Sparse) -> Mask:
        is_coupled = np.zeros(shifts.shape[1], np.bool_)
        for destinations, sums, own, usual in parts:
            moved = destinations @ shifts
            shots, sources = entry_columns(moved), own[moved.indices]
            total = shifted(sums[moved.indices] + moved.data)
            share = shifted(biases[sources] + shifts_at(shifts, sources, shots)) / total
            is_coupled[shots[_COUPLED * share < usual[moved.indices]]] = True
        return is_coupled

    def solve(shots: Packed, shifts: Sparse | None) -> Solutions:
        if shifts is None or not (is_coupled := coupled(shifts)).any():
            return by_basis(shots, shifts)
        groups = np.flatnonzero(~is_coupled), np.flatnonzero(is_coupled)
        solvers: tuple[Solver, Solver] = by_basis, whole()
        found = [solver(shots[group], shifts[:, group]) for solver, group in zip(solvers, groups, strict=True)]
        order = np.argsort(np.concatenate(groups))
        return Solutions(
            np.concatenate([group[each.shots] for group, each in zip(groups, found, strict=True)]),
            np.concatenate([each.mechanisms for each in found]),
            np.concatenate([each.converged for each in found])[order],
            np.concatenate([each.iterations for each in found])[order],
        )

    return solve


def completed(model: ErrorModel, solvers: list[Solver]) -> Solver:
    """For solvers that cover several bases, and all. An X and a Z error give way to a lighter Y error."""
    idle = ShotMap(selection(np.flatnonzero(column_weights(model.check_matrix.T.tocsc()) == 0), model.num_detectors))
    whole, shifter = together(solvers), Shifter(model.priors)
    improver = Improver.of_model(model)

    def solve(shots: Packed, shifts: Sparse | None) -> Solutions:
        if idle.packed(shots).any():
            raise impossible_shot()
        found = whole(shots, shifts)
        errors = from_entries(found.mechanisms, found.shots, (model.num_mechanisms, len(shots)))
        log, places = as_log(errors.indices, column_weights(errors))
        which, mechanisms = improver.improved(log, places, None if shifts is None else shifter(shifts))
        return found._replace(shots=which, mechanisms=mechanisms)

    return solve
