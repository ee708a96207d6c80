"""What holds for the gaps of every decoder."""

import numpy as np

from ...core import InputError
from ...core.sparse import column_weights
from ...dem_tools import ErrorModel
from ...dem_tools.model.probability import log_odds

GAP_DECODERS = ("relay-ensemble", "symatch", "gauge-merged", "pymatching")
"""The names whose decoders give gaps. A test holds this to the registry, which cannot be imported from here."""


def no_gap(subject: str) -> InputError:
    """The error for a decoder that has no gap."""
    return InputError(f"{subject} gives no gap; the decoders that do are {', '.join(GAP_DECODERS)}")


def largest_gap(model: ErrorModel) -> float:
    """The weight of the lightest error that flips an observable and fires no detector. It may hide in any shot."""
    is_hidden = (column_weights(model.check_matrix) == 0) & (column_weights(model.observable_matrix) > 0)
    priors = np.minimum(model.priors, 1 - model.priors)[is_hidden]
    return float(log_odds(priors[priors > 0]).min(initial=np.inf))
