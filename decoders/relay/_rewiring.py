"""A graph on which BP can use the detectors of both bases (arXiv:2510.14060).

Y errors close short loops between the X and the Z detectors, which mislead BP. So each distinct symptom in one basis
becomes a variable with no prior, a new check ties it to the mechanisms that have it, and detectors see those variables
alone.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse

from ..dem_tools import ErrorModel
from ..dem_tools._sectors import Sector, all_sectors, find_sectors
from ..dem_tools._sparse import Sparse, binary, selection, stack
from ._bp_graph import Focus


class Rewired(NamedTuple):
    model: ErrorModel
    detector_map: Sparse
    """Its checks by the original detectors. The ties never fire."""
    focus: Focus
    sectors: list[Sector]


def rewire(model: ErrorModel) -> Rewired | None:
    """None if no mechanism links a basis that holds observables to another."""
    sectors = all_sectors(model)
    if len(sectors) < 2 or not any(stack([each.destinations for each in sectors]).getnnz(axis=0) > 1):
        return None
    if len(find_sectors(model)[0].detectors) > max(len(sector.detectors) for sector in sectors):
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
        weighed[start:stop] = sector.model.priors
    priors[: bounds[0]] = model.priors
    return Rewired(
        ErrorModel(check_matrix=stack(checks), observable_matrix=flips, priors=priors),
        selection(np.concatenate(sources), model.num_detectors),
        Focus(tested=np.concatenate(is_tested), remembers=np.arange(width) >= bounds[0], priors=weighed),
        sectors,
    )


def _scatter(sector: Sector, model: ErrorModel) -> Sparse:
    return binary(selection(sector.observables, model.num_observables).T)
