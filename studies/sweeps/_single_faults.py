"""A warning for a stock matcher that Stim's split leaves unable to correct one fault."""

import warnings
from typing import Any

import numpy as np

from ...core.sparse import column_weights, fingerprints, group_equal
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import packed_columns

_MOST_TRIED = 500
_NOTABLE_SHARE = 0.02
"""Of the faults' probability. A very rare fault may rightly lose to two likely ones."""


def warn_of_single_faults(decoder: Any, model: ErrorModel, name: str) -> None:
    """Faults that share their detectors are left out, since no decoder gets all of those right."""
    model = model.merged()[0]
    places = group_equal(*fingerprints(model.check_matrix).T)[1]
    is_alone = (np.bincount(places)[places] == 1) & (column_weights(model.check_matrix) > 0)
    if not len(faults := np.flatnonzero(is_alone)):
        return
    faults = np.random.default_rng(0).permutation(faults)[:_MOST_TRIED]
    shots, flips = (packed_columns(each[:, faults]) for each in (model.check_matrix, model.observable_matrix))
    is_wrong = (decoder.decode_shots_bit_packed(bit_packed_detection_event_data=shots) != flips).any(axis=1)
    if model.priors[faults[is_wrong]].sum() > _NOTABLE_SHARE * model.priors[faults].sum():
        warnings.warn(
            f"'{name}' gets some single faults of a circuit wrong, so its rate there falls only as p; use "
            "'relay-correlated', or count them with 'demforge exhaust --weight 1'",
            stacklevel=1,
        )
