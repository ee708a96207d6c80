"""Seeded shots of a model that are the same with any version of NumPy or Stim, for choices that shape a file."""

import numpy as np

from ...core.sparse import Floats, Sparse, from_entries, row_keys

_CERTAIN = 0.4999


def sample_faults(priors: Floats, shots: int, seed: int) -> Sparse:
    """Mechanisms by shots. The priors are at most 1/2.

    Each mechanism is hit at the rate that makes an odd number of hits as likely as its prior. Only the total number of
    hits in all shots is fixed, at its mean.
    """
    totals = np.cumsum(-np.log1p(-2 * np.minimum(priors, _CERTAIN)) / 2)
    count = round(shots * totals[-1]) if len(totals) else 0
    keys = row_keys(count, start=seed << 40)
    mechanisms = np.searchsorted(totals, (keys[:, 0] >> np.uint64(11)) * 2.0**-53 * totals[-1:], side="right")
    return from_entries(mechanisms, keys[:, 1] % np.uint64(shots), (len(priors), shots))
