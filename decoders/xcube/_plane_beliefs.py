"""BP on the X-cube code, in the form that converges best."""

import numpy as np
import scipy.sparse

from ...core.sparse import binary, from_entries, selection
from ...dem_tools import ErrorModel
from ...dem_tools.lattices.planes import Planes
from ...dem_tools.model.shots import ShotMap
from ..bp.relay import Fallback
from ..bp.sum_product import belief_predictor
from ..contract import Predictor


def plane_belief_predictor(planes: Planes, model: ErrorModel, iterations: int, fallback: Fallback) -> Predictor:
    """For lineons, a cell gets a check for each axis and a hidden bit that fires all three.

    An error fires the cell checks of the other two axes, which is its own axis up to that bit. The checks as measured
    share errors, and BP does badly on such short loops.
    """
    if planes.cells is None:
        return belief_predictor(model, iterations, fallback)
    slots = np.arange(planes.cells.shape[0])
    count = len(slots) // 3
    together, fired = from_entries(slots, slots // 3, (3 * count, count)), binary(planes.cells @ model.check_matrix)
    if binary(together.T @ fired).nnz:  # All three checks are measured, and can fail one at a time.
        return belief_predictor(model, iterations, fallback)
    touched = (together.T @ fired).sign()
    hidden = ErrorModel(
        check_matrix=scipy.sparse.hstack([fired + together @ touched, together]),
        observable_matrix=scipy.sparse.hstack([model.observable_matrix, binary((model.num_observables, count))]),
        priors=np.append(model.priors, np.full(count, 0.5)),
    )
    sources = binary(planes.cells.T)
    own = np.flatnonzero(np.diff(sources.indptr) == 1)
    back = ShotMap(selection(own[np.argsort(sources.indices[sources.indptr[own]])], len(slots)))
    predict = belief_predictor(
        hidden, iterations, lambda shot, odds: fallback(back.packed(shot[None])[0], odds[: model.num_mechanisms])
    )
    forth = ShotMap(planes.cells)
    return lambda shots: predict(forth.packed(shots))
