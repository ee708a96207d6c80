"""The distance of an error model, through its bases where those have the same.

Leaving out detectors keeps every logical error, so the bases bound the distance from below, however they were chosen.
A witness counts only once it is checked in the whole model.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import stim
from numpy.typing import NDArray

from ...core.search import Bounds, Effort, Problem, lift_solutions, narrow
from ...core.sparse import Indices, column_weights, entry_columns, group_equal, pack_columns
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector, all_sectors
from ...dem_tools.model.dem_text import parse_dem
from ...dem_tools.model.error_model import derive_dem, from_parsed, target_texts
from ._result import Distance

_ALMOST_SURE = 1 - 1e-12
_PURE_WALK = 3_000_000


class _Basis:
    def __init__(self, model: ErrorModel, sector: Sector) -> None:
        self.bounds = _bounds(sector.model)
        sources, targets = entry_columns(sector.destinations), sector.destinations.indices
        self.classes = np.full(model.num_mechanisms, -1)
        self.classes[sources] = targets
        is_pure = column_weights(model.check_matrix)[sources] == self.bounds.problem.sizes[targets]
        self.pure = np.full(sector.model.num_mechanisms, -1)
        """For each of its mechanisms, one of the whole model that fires no other detector, or -1."""
        self.pure[targets[is_pure]] = sources[is_pure]


class ModelSearch:
    def __init__(self, source: stim.Circuit | stim.DetectorErrorModel | ErrorModel) -> None:
        model = source if isinstance(source, ErrorModel) else from_parsed(parse_dem(derive_dem(source)))
        # Two certain errors that are alike would cancel when merged, though either is a fault.
        self._model = model = replace(model, priors=np.minimum(model.priors, _ALMOST_SURE)).merged()[0]
        self._whole, self._bases = _bounds(model), list[_Basis]()
        self._lightest: list[NDArray[np.int32]] = []
        self._is_count_exact = False

    @property
    def lower(self) -> float:
        return self._whole.lower

    @property
    def upper(self) -> float:
        return self._whole.upper

    def narrow(self, effort: Effort, on_step: Callable[[], None]) -> None:
        def take_from_bases() -> None:
            for basis in self._bases:
                if basis.bounds.witness is not None and (lifted := basis.pure[basis.bounds.witness]).min() >= 0:
                    self._whole.offer(lifted)
            self._whole.lower = max(self.lower, min(basis.bounds.lower for basis in self._bases))
            if self.upper == math.inf and self.lower < math.inf:
                self._search_pure_errors()
                self._whole.start()
            on_step()

        if sectors := self._sectors():
            self._bases = [_Basis(self._model, sector) for sector in sectors]
            narrow([basis.bounds for basis in self._bases], effort, take_from_bases)
            if self.lower < self.upper:
                self._search_pure_errors()
        narrow([self._whole], effort, on_step)

    def count(self, effort: Effort, **limits: int) -> None:
        """A lightest logical error is one in some basis too, if the bases have the model's distance."""
        weight, are_complete = int(self.upper), []
        has_bases = self._bases and min(basis.bounds.lower for basis in self._bases) == weight
        for basis in self._bases if has_bases else [None]:
            found, is_complete = (basis.bounds if basis else self._whole).all_solutions(weight, effort, **limits)
            if basis:
                found, is_lifted = lift_solutions(
                    self._whole.problem, basis.bounds.problem, basis.classes, found, effort
                )
                is_complete &= is_lifted
            self._lightest.append(np.sort(found, axis=1))
            are_complete.append(is_complete)
        self._is_count_exact = all(are_complete)

    def result(self) -> Distance:
        model, witness = self._model, self._whole.witness
        if self.lower == math.inf:
            reason = "no set of errors flips an observable without firing a detector"
            reason = reason if model.num_mechanisms else "there is no noise, so nothing flips an observable"
            return Distance(
                lower=None, upper=None, reason=reason if model.num_observables else "there is no observable"
            )
        if witness is None:
            return Distance(lower=int(self.lower), upper=None)
        targets = tuple(target_texts(model.with_mechanisms(witness, model.priors[witness])))
        found = Distance(lower=int(self.lower), upper=len(witness), witness=targets)
        if not self._lightest or not len(errors := self._counted()):
            return found
        probability = float(model.priors[errors].prod(axis=1).sum())
        return replace(found, count=len(errors), probability=probability, is_count_exact=self._is_count_exact)

    def logicals(self) -> NDArray[np.int32]:
        """The logical errors that were counted, or else the witness, as rows of the merged model's mechanisms."""
        if self._lightest and len(errors := self._counted()):
            return errors
        return np.zeros((0, 0), np.int32) if self._whole.witness is None else self._whole.witness[None].astype(np.int32)

    def _counted(self) -> NDArray[np.int32]:
        errors = np.vstack(self._lightest)
        return np.asarray(errors[group_equal(*errors.T)[0]])  # Some are logical errors of two bases.

    def _sectors(self) -> list[Sector]:
        """Smaller models that between them hold every observable that is ever flipped, or none."""
        model, problem = self._model, self._whole.problem
        if not model.observable_matrix.nnz or problem.sizes.min() == 0 or problem.sizes.max() <= 2:
            return []
        sectors = [sector for sector in all_sectors(model) if len(sector.observables)]
        held = {observable for sector in sectors for observable in sector.observables.tolist()}
        is_smaller = all(len(sector.detectors) < len(np.unique(model.check_matrix.indices)) for sector in sectors)
        return sectors if is_smaller and held >= set(model.observable_matrix.indices.tolist()) else []

    def _search_pure_errors(self) -> None:
        """Where a basis has errors that never happen alone, those that do still give witnesses."""
        for basis in self._bases:
            columns = np.flatnonzero(basis.pure >= 0)
            bounds = Bounds(basis.bounds.problem.restricted(columns))
            bounds.start()
            bounds.walk(_PURE_WALK, Effort())
            if bounds.witness is not None:
                self._whole.offer(basis.pure[columns[bounds.witness]])


def _bounds(model: ErrorModel) -> Bounds:
    return Bounds(Problem(model.check_matrix, pack_columns(model.observable_matrix)), _hints(model))


def _hints(model: ErrorModel) -> list[Indices]:
    """For each axis that may be time, the detectors that agree in all other coordinates."""
    if len(lengths := {len(position) for position in model.coordinates}) != 1 or not 2 <= min(lengths) <= 6:
        return []
    axes = list(np.array(model.coordinates).T)
    return [group_equal(*axes[:time], *axes[time + 1 :])[1] for time in range(len(axes))]
