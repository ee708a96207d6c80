"""Shots and failures by their gap, kept in the custom counts of sinter's statistics.

`gap_shots=G` counts the shots of the bin that starts at G, and `gap_errors=G` those of them that failed.
The edges are part of the format: rows of different runs are added key by key.
"""

import collections
import math
from typing import Any

import numpy as np
import sinter
from numpy.typing import NDArray

from ...core import InputError

_SHOTS, _ERRORS = "gap_shots", "gap_errors"
_EDGES = np.concatenate([np.arange(0, 8, 0.25), *(np.arange(low, 2 * low, low / 16) for low in (8, 16, 32, 64)), [128]])


def bin_gaps(gaps: NDArray[Any], failed: NDArray[Any]) -> collections.Counter[str]:
    """The `custom_counts` for shots with these gaps, of which those marked in `failed` were predicted wrongly.

    >>> dict(bin_gaps(np.array([0.3, 0.4, np.inf]), np.array([True, False, False])))
    {'gap_shots=0.25': 2, 'gap_shots=128': 1, 'gap_errors=0.25': 1}
    """
    gaps, failed = np.asarray(gaps), np.asarray(failed)
    if gaps.ndim != 1 or gaps.shape != failed.shape:
        raise InputError(
            f"gaps and failed need one entry for each shot, not the shapes {gaps.shape} and {failed.shape}"
        )
    if gaps.dtype.kind not in "fiu" or not (gaps >= 0).all():
        raise InputError("each gap must be a number of at least 0")
    bins, counts = np.searchsorted(_EDGES, gaps, side="right") - 1, collections.Counter[str]()
    for kind, own in ((_SHOTS, bins), (_ERRORS, bins[failed.astype(np.bool_)])):
        for place, count in zip(*np.unique(own, return_counts=True), strict=True):
            counts[f"{kind}={_EDGES[place]:g}"] = int(count)
    return counts


def discard_curve(row: sinter.TaskStats | sinter.AnonTaskStats) -> dict[float, sinter.AnonTaskStats]:
    """For the start of each bin that holds shots, what discarding all lower gaps would have given.

    It covers only the shots whose gaps were recorded, and is empty if there are none.

    >>> counts = bin_gaps(np.array([0.3, 5.0, 5.0]), np.array([True, False, False]))
    >>> discard_curve(sinter.AnonTaskStats(shots=3, errors=1, custom_counts=counts))
    {0.25: sinter.AnonTaskStats(shots=3, errors=1), 5.0: sinter.AnonTaskStats(shots=3, discards=1)}
    """
    shots, errors = _bins(row, _SHOTS), _bins(row, _ERRORS)
    if shots.total() > row.shots or any(count > shots[edge] for edge, count in errors.items()):
        raise InputError("a row's bins of gaps hold more shots than the row, or more failures than shots")
    curve, total, discards, left = {}, shots.total(), 0, errors.total()
    for edge in sorted(shots):
        curve[edge] = sinter.AnonTaskStats(shots=total, errors=left, discards=discards)
        discards, left = discards + shots[edge], left - errors[edge]
    return curve


def binned_shots(row: sinter.TaskStats) -> int:
    """How many of a row's shots have their gaps recorded."""
    return _bins(row, _SHOTS).total()


def _bins(row: sinter.TaskStats | sinter.AnonTaskStats, kind: str) -> collections.Counter[float]:
    bins = collections.Counter[float]()
    for key, count in row.custom_counts.items():
        if key.startswith(f"{kind}="):
            try:
                edge = float(key.partition("=")[2])
            except ValueError:
                edge = math.nan
            if not edge >= 0 or count < 0:
                raise InputError(f"the custom count {key!r} of {count} is not a bin of gaps, as in '{kind}=4.5'")
            bins[edge] += count
    return +bins
