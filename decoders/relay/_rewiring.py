"""A graph on which BP can use the detectors of both bases (arXiv:2510.14060).

Y errors close short loops between the X and the Z detectors, which mislead BP. So each distinct symptom in one basis
becomes a variable with no prior, a new check ties it to the mechanisms that have it, and detectors see those variables
alone.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse

from ...core.sparse import Sparse, binary, selection, stack
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector, all_sectors, find_sectors, own_sources
from ...dem_tools.model.shots import Packed, ShotMap
from ..bp.graph import Focus
from ..bp.relay import Relay
from ..contract import Solutions, merged_shifts, solvable


class Rewired(NamedTuple):
    model: ErrorModel
    detector_map: Sparse
    """Its checks by the original detectors. The ties never fire."""
    focus: Focus
    sectors: list[Sector]

    @property
    def bearers(self) -> Sparse:
        """Its variables by the original mechanisms: the symptoms of each in the bases that hold observables."""
        count = self.sectors[0].destinations.shape[1]
        own = [each.destinations if len(each.observables) else binary(each.destinations.shape) for each in self.sectors]
        return stack([binary((count, count)), *own])

    def testing_all(self) -> "Rewired":
        """The same, with a solution having to satisfy the detectors of every basis."""
        return self._replace(focus=self.focus._replace(tested=self.detector_map.getnnz(axis=1) > 0))


class RewiredSolver:
    """Relay BP on the rewired graph, which takes the shots and the shifts of the model and gives its mechanisms."""

    def __init__(self, model: ErrorModel, rewired: Rewired, relay: Relay) -> None:
        count, self._relay, self._spread = model.num_mechanisms, relay, ShotMap(rewired.detector_map)
        widened = stack([selection(np.arange(count), count), *(each.destinations for each in rewired.sectors)])
        self._widen = merged_shifts(widened, model.priors, np.append(model.priors, rewired.focus.priors[count:]))
        self._own = np.concatenate([np.arange(count), *(own_sources(model, each) for each in rewired.sectors)])
        """For each variable, the mechanism that has just its symptom."""

    def __call__(self, shots: Packed, shifts: Sparse | None) -> Solutions:
        found = self._relay.solve(self._spread.packed(shots), self._widen(shifts), None)
        return found._replace(mechanisms=self._own[found.mechanisms])


def rewire(model: ErrorModel) -> Rewired | None:
    """None if no mechanism links a basis that holds observables to another."""
    sectors = all_sectors(model)
    if len(sectors) < 2 or not any(stack([each.destinations for each in sectors]).getnnz(axis=0) > 1):
        return None
    if any(len(held.detectors) > max(len(each.detectors) for each in sectors) for held in find_sectors(model)[:1]):
        return None  # The bases cannot be told apart without a loss of distance.
    # The bases that hold observables go last, so that a sweep ends with what it is judged on.
    sectors.sort(key=lambda sector: len(sector.observables) > 0)
    bounds = np.cumsum([model.num_mechanisms] + [sector.model.num_mechanisms for sector in sectors])
    width = int(bounds[-1])
    checks, flips, sources, is_tested = [], binary((model.num_observables, width)), [], []
    priors, weighed = np.full(width, 0.5), np.full(width, 0.5)
    for sector, start, stop in zip(sectors, bounds, bounds[1:], strict=False):
        own = selection(np.arange(start, stop), width)
        ties = own + scipy.sparse.hstack([sector.destinations, binary((stop - start, width - bounds[0]))])
        checks += [ties, sector.model.check_matrix @ own]
        sources += [np.full(stop - start, -1), sector.detectors]
        is_tested += [np.zeros(stop - start, np.bool_), np.full(len(sector.detectors), len(sector.observables) > 0)]
        flips += _scatter(sector, model) @ sector.model.observable_matrix @ own
        weighed[start:stop] = solvable(sector.model.priors)
    priors[: bounds[0]] = model.priors
    tags = tuple(model.tags[source] if source >= 0 else "" for source in np.concatenate(sources))
    return Rewired(
        ErrorModel(check_matrix=stack(checks), observable_matrix=flips, priors=priors, tags=tags),
        selection(np.concatenate(sources), model.num_detectors),
        Focus(tested=np.concatenate(is_tested), remembers=np.arange(width) >= bounds[0], priors=weighed),
        sectors,
    )


def _scatter(sector: Sector, model: ErrorModel) -> Sparse:
    return binary(selection(sector.observables, model.num_observables).T)
