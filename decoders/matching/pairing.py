"""Perfect matching on a graph of defects, whose weights need not be the lengths of shortest paths."""

import numpy as np

from ...core import InputError
from ...core.sparse import Floats, Indices, Mask
from .matcher import match_once

_LARGEST_OFFSET = 1024
"""In heaviest edges. PyMatching keeps 24 bits of a weight, so this leaves 14."""


def pair_up(ends: Indices, weights: Floats, count: int) -> Mask | None:
    """The lightest edges that meet each of `count` nodes once, or None if none are found. Node `count` is a boundary.

    PyMatching finds edges that meet each node an odd number of times. A toll for each end makes that once.
    """
    if not count:
        return np.zeros(len(ends), np.bool_)
    if len(np.union1d(ends, count)) <= count:
        return None
    toll = min(count, _LARGEST_OFFSET) * (weights.max() or 1)
    try:
        chosen = match_once(ends, weights + toll * (ends < count).sum(axis=1), np.ones(count, np.bool_))
    except InputError:
        return None
    return chosen if np.count_nonzero(ends[chosen] < count) == count else None


def pair_all(weights: Floats, *, neighbours: int | None, exits: Floats | None = None) -> Indices | None:
    """The pairs of a lightest matching under a full, symmetric matrix of weights.

    Each node is offered its lightest `neighbours`, or all, and twice as many while that leaves no matching. With
    `exits`, a node may pay its own to be paired with `len(weights)`.
    """
    count = len(weights)
    others = weights + np.diag(np.full(count, np.inf))
    offered = min(neighbours or count, count - 1)
    while True:
        is_offered = np.zeros((count, count), np.bool_)
        if offered > 0:
            is_offered = others <= np.partition(others, offered - 1, axis=1)[:, [offered - 1]]
        ends = np.argwhere(np.triu(is_offered | is_offered.T, 1))
        costs = weights[ends[:, 0], ends[:, 1]]
        if exits is not None:
            ends = np.vstack([ends, np.column_stack([np.arange(count), np.full(count, count)])])
            costs = np.append(costs, exits)
        if (chosen := pair_up(ends, costs, count)) is not None:
            return np.asarray(ends[chosen])
        if offered >= count - 1:
            return None
        offered = min(2 * offered, count - 1)
