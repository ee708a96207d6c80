"""The arithmetic of independent errors."""

import numpy as np

from ...core.sparse import Floats, Indices

_SMALLEST = 1e-300


def odd_probabilities(probabilities: Floats, groups: Indices, count: int) -> Floats:
    """For each of `count` groups of independent events, the probability that an odd number of them happen."""
    likely = np.flatnonzero(probabilities > 0.5)
    with np.errstate(divide="ignore"):
        # The biases 1 - 2p multiply. Logarithms keep the digits of small probabilities.
        log_biases = np.log1p(-2 * np.minimum(probabilities, 1 - probabilities))
    result: Floats = np.abs(np.expm1(np.bincount(groups, log_biases, count))) / 2
    if len(likely):
        result = np.where(np.bincount(groups[likely], minlength=count) % 2, 1 - result, result)
    # The sum of a group of one is its own probability, with no rounding.
    return np.where(np.bincount(groups, minlength=count) == 1, np.bincount(groups, probabilities, count), result)


def log_odds(probabilities: Floats) -> Floats:
    """The weight log((1 - p) / p), kept finite at 0 and 1."""
    weights: Floats = np.log(np.maximum(1 - probabilities, _SMALLEST) / np.maximum(probabilities, _SMALLEST))
    return weights
