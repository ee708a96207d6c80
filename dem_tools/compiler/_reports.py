"""The facts about a model that `report.json` and `demforge inspect` give."""

from typing import Any

import numpy as np
import stim

from ...core.sparse import Mask, column_weights
from ...core.tags import take_pieces
from ..bases import find_sectors
from ..model.error_model import ErrorModel, as_error_model
from ..model.null_space import left_null_space
from ._choice import make_matchable, pass_through
from ._graphs import NotMatchableError
from ._heralds import useful_heralds
from ._matching_model import MatchingModel


def describe_model(source: stim.Circuit | stim.DetectorErrorModel | ErrorModel) -> dict[str, Any]:
    """A model's sizes, hyperedges, bases and symmetries, and what the compiler makes of it, ready for JSON."""
    model = as_error_model(source)
    weights = column_weights(model.check_matrix)
    silent = model.num_detectors - len(np.unique(model.check_matrix.indices))
    facts: dict[str, Any] = sizes(model) | {
        "hyperedges": int((weights > 2).sum()),
        "mechanisms_by_detectors": {str(size): int(count) for size, count in enumerate(np.bincount(weights)) if count},
        "silent_detectors": silent,
        "gauge_detectors": sum(take_pieces(tag)[0] is not None for tag in model.tags),
        "heralds": int(useful_heralds(model).sum()),
        "undetectable": share(model, weights == 0),
        "bases": [sizes(sector.model) for sector in find_sectors(model)],
        "symmetries": left_null_space(model.check_matrix).shape[0] - silent,
    }
    facts["passes_through"] = pass_through(model) is not None
    try:
        return facts | {"matchable": True} | matching_facts(model, make_matchable(model, source))
    except NotMatchableError as refusal:
        return facts | {"matchable": False, "refusal": str(refusal)} | matching_facts(model, None)


def sizes(model: ErrorModel) -> dict[str, int]:
    """The numbers of detectors, observables and mechanisms."""
    return {"detectors": model.num_detectors, "observables": model.num_observables, "mechanisms": model.num_mechanisms}


def matching_facts(model: ErrorModel, matching: MatchingModel | None) -> dict[str, Any]:
    """The graphs, their distance and what they approximate, if there are graphs."""
    if matching is None:
        none = np.zeros(model.num_mechanisms, dtype=np.bool_)
        return {"graphs": [], "graphlike_distance": None} | {
            name: share(model, none) for name in ("approximated", "mislabelled")
        }
    return {
        "graphs": matching.graphs,
        "graphlike_distance": matching.graphlike_distance,
        "approximated": share(model, matching.approximated),
        "mislabelled": share(model, matching.mislabelled),
    }


def share(model: ErrorModel, mechanisms: Mask) -> dict[str, Any]:
    """The count and total probability of some mechanisms."""
    return {"count": int(mechanisms.sum()), "probability": float(model.priors[mechanisms].sum())}
