"""The arithmetic of independent errors."""

import numpy as np

from ._sparse import Floats, Indices

_SMALLEST = 1e-300


def odd_probabilities(probabilities: Floats, groups: Indices, count: int) -> Floats:
    """For each of `count` groups of independent events, the probability that an odd number of them happen."""
    likely = probabilities > 0.5
    with np.errstate(divide="ignore"):
        # The biases 1 - 2p multiply. Logarithms keep the digits of small probabilities.
        log_biases = np.log1p(-2 * np.where(likely, 1 - probabilities, probabilities))
    result = np.abs(np.expm1(np.bincount(groups, log_biases, count))) / 2
    result = np.where(np.bincount(groups[likely], minlength=count) % 2, 1 - result, result)
    alone = np.bincount(groups, minlength=count)[groups] == 1
    result[groups[alone]] = probabilities[alone]
    return result


def log_odds(probabilities: Floats) -> Floats:
    """The weight log((1 - p) / p), kept finite at 0 and 1."""
    weights: Floats = np.log(np.maximum(1 - probabilities, _SMALLEST) / np.maximum(probabilities, _SMALLEST))
    return weights
