"""Which of a model's heralds matter, and whether a compiled model still has them."""

import numpy as np

from ...core.sparse import Indices, Mask, Sparse, column_weights, entry_columns
from ..bases import find_heralds, find_sectors, sectors_beside
from ..model.error_model import ErrorModel


def decoded_detectors(model: ErrorModel) -> tuple[Indices, Mask]:
    """The detectors of the bases that hold observables, with the heralds of their errors, and those heralds."""
    heralds, is_kept = find_heralds(model), np.zeros(model.num_detectors, dtype=np.bool_)
    for sector in sectors_beside(model, heralds)[:-1] if heralds.any() else find_sectors(model):
        is_kept[sector.detectors] = True
    matters = (model.check_matrix.T @ is_kept.astype(np.int64) > 0) | (column_weights(model.observable_matrix) > 0)
    heralds = heralds & (model.check_matrix @ matters.astype(np.int64) > 0)
    return np.flatnonzero(is_kept | heralds), heralds


def useful_heralds(model: ErrorModel) -> Mask:
    """The heralds of a merged model that say something about its observables."""
    heralds = find_heralds(model)
    return decoded_detectors(model)[1] if heralds.any() else heralds


def linked_detectors(detector_map: Sparse, compiled: ErrorModel) -> Mask:
    """The input's detectors that the compiled model has as they are, in some error that does more than fire them."""
    does_more = (column_weights(compiled.symptoms) > 1) & (compiled.priors > 0)
    is_linked = compiled.check_matrix @ does_more.astype(np.int64) > 0
    is_copy = np.bincount(detector_map.indices, minlength=len(is_linked)) == 1
    sources = entry_columns(detector_map)[(is_linked & is_copy)[detector_map.indices]]
    return np.bincount(sources, minlength=detector_map.shape[1]) > 0
