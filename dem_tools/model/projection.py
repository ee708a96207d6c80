"""The one projection: new detectors that are parities of old ones."""

from dataclasses import replace

from ...core.sparse import Indices, Sparse, binary, column_lists, selection
from .error_model import ErrorModel


def project(model: ErrorModel, detector_map: Sparse) -> ErrorModel:
    """The model as seen by new detectors, where row i of the map lists the old ones whose XOR is detector i.

    Mechanisms keep their places, so some may now be equal or empty. A new detector that copies a single old one
    keeps its coordinates and tag.
    """
    sources = column_lists(binary(detector_map.T))
    return replace(
        model,
        check_matrix=detector_map @ model.check_matrix,
        coordinates=tuple(model.coordinates[old[0]] if len(old) == 1 else () for old in sources),
        tags=tuple(model.tags[old[0]] if len(old) == 1 else "" for old in sources),
    )


def restrict(model: ErrorModel, detectors: Indices) -> ErrorModel:
    """The projection that keeps the listed detectors."""
    return project(model, selection(detectors, model.num_detectors))
