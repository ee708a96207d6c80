"""The arrays that annealing kernels take."""

import math
from typing import NamedTuple

import numpy as np

from ...core.sparse import Indices

THRESHOLDS = np.array([round(-1024 * math.log((index + 0.5) / 256)) for index in range(256)])
"""Exponential variates times 1,024. As integers they accept the same moves on every machine."""


class Lists(NamedTuple):
    starts: Indices
    entries: Indices


def as_lists(owners: Indices, entries: Indices, count: int) -> Lists:
    order = np.argsort(owners, kind="stable")
    return Lists(np.searchsorted(owners[order], np.arange(count + 1)), entries[order].astype(np.int64))
