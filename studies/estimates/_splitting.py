"""Splitting: Markov chains on the failing sets, led from a noise that can be sampled down to the model's own."""

import math

import numpy as np

from ...core.sparse import Floats, Indices
from ._budget import Budget
from ._faults import Faults, sizes_of, stacked
from ._judge import Judge
from ._kernel import Sets, propose
from ._ladder import GROUPS, Ladder, Level

_FEWEST_CHAINS, _MOST_CHAINS = 4 * GROUPS, 256 * GROUPS
_STEPS_A_FAULT = 60
"""At each level. The budget beyond that goes into more chains."""
_FEWEST_STEPS = 12
_BURN_IN = 0.3


def scales_from(faults: Faults, anchor: float, onset: int) -> list[float]:
    """Each level's chains have about as many faults as a shot, and the onset's more."""
    scales = [anchor]
    while scales[-1] > 1:
        scales.append(max(1.0, scales[-1] * 2 ** (-1 / math.sqrt(faults.mean_weight(scales[-1]) + max(onset, 1)))))
    return scales


def split(faults: Faults, judge: Judge, budget: Budget, until: float, *, anchor: float, onset: int) -> Ladder | None:
    """None if the budget does not reach to the last level."""
    scales, start = scales_from(faults, anchor, onset), budget.spent
    weights = np.array([faults.mean_weight(scale) + max(onset, 1) for scale in scales])
    seeds, shots = list[Sets]([np.zeros((0, 1), np.int32)]), 0

    def collect(count: int) -> Sets:
        nonlocal shots
        while sum(map(len, seeds)) < count and budget.spent < start + 0.4 * (until - start):
            sets = faults.at_scale(anchor, budget.batch(judge.cost, 256 + shots))
            seeds.append(sets[judge(sets)])
            shots += len(sets)
        return stacked(seeds, int(2 * weights[0] + 10 * math.sqrt(weights[0]) + 16))

    if len(sets := collect(_FEWEST_CHAINS)) < _FEWEST_CHAINS:
        return None
    judge(sets[:_FEWEST_CHAINS])
    affordable = (until - start) / max(judge.cost, 1e-18) / (_STEPS_A_FAULT * weights.sum())
    if affordable * _STEPS_A_FAULT * weights.min() < _FEWEST_CHAINS * 2 * _FEWEST_STEPS:
        return None
    count = int(np.clip(affordable, _FEWEST_CHAINS, _MOST_CHAINS))
    failures = len(sets := collect(max(count, 400)))
    count = min(count, failures) // GROUPS * GROUPS
    chains, levels = _Chains(faults, judge, sets[faults.random.permutation(failures)[:count]], onset), []
    for index, scale in enumerate(scales):
        if index:
            chains.resample(scale / scales[index - 1])
        end = budget.spent + (until - budget.spent) * weights[index] / weights[index:].sum()
        if (level := chains.run(scale, budget, end, most=int(20 * _STEPS_A_FAULT * weights[index]))) is None:
            return None
        levels.append(level)
    return Ladder(faults, levels, failures=failures, shots=shots)


class _Chains:
    """They step together, so that each decode is a batch. Groups never share a chain, so they are independent."""

    def __init__(self, faults: Faults, judge: Judge, sets: Sets, onset: int) -> None:
        self._faults, self._judge, self._sets, self._share = faults, judge, sets, 1 / (max(onset, 1) + 1)
        columns = judge.model.check_matrix
        rows = columns.tocsr()
        totals = np.concatenate([np.cumsum(each) for each in np.split(faults.odds[rows.indices], rows.indptr[1:-1])])
        starts, detectors, row_starts, members = (
            each.astype(np.int64) for each in (columns.indptr, columns.indices, rows.indptr, rows.indices)
        )
        self._neighbours = starts, detectors, row_starts, members, totals

    def resample(self, ratio: float) -> None:
        """Within each group, by how much likelier each chain's set is at the next scale."""
        sizes = sizes_of(self._sets).reshape(GROUPS, -1)
        count = sizes.shape[1]
        totals = np.cumsum(ratio ** (sizes - sizes.min(axis=1, keepdims=True)), axis=1)
        marks = (np.arange(count) + self._faults.random.random((GROUPS, 1))) / count * totals[:, -1:]
        chosen = [group * count + np.searchsorted(totals[group, :-1], marks[group]) for group in range(GROUPS)]
        self._sets = self._sets[np.concatenate(chosen)]

    def run(self, scale: float, budget: Budget, until: float, *, most: int) -> Level | None:
        priors: Floats = scale * self._faults.odds / (1 + scale * self._faults.odds)
        redraw = self._share, priors, np.cumsum(-np.log1p(-self._share * priors))
        sizes, history, first = sizes_of(self._sets), list[Indices](), self._sets.copy()
        while len(history) < _FEWEST_STEPS or (len(history) < most and budget.spent < until):
            if budget.spent > 1:
                return None
            sets, new_sizes, changed = self._sets.copy(), sizes.copy(), np.zeros(len(sizes), np.bool_)
            propose(self._faults.random, self._neighbours, self._faults.totals, redraw, sets, new_sizes, changed)
            moved = np.flatnonzero(changed)
            moved = moved[self._judge(sets[moved, : new_sizes.max()])]
            self._sets[moved], sizes[moved] = sets[moved], new_sizes[moved]
            history.append(sizes.astype(np.int16))
        # A chain has kept its core if it ends with more of its first faults than of another group's.
        kept = _shared(first, self._sets) - _shared(np.roll(first, len(first) // GROUPS, axis=0), self._sets)
        return Level(scale, np.array(history[int(_BURN_IN * len(history)) :]), max(0.0, kept) * self._share)


def _shared(first: Sets, second: Sets) -> float:
    """The mean number of faults that a row of one has in common with that of the other."""
    together = np.sort(np.hstack([first, second]), axis=1)
    return float(((together[:, 1:] == together[:, :-1]) & (together[:, 1:] >= 0)).sum(axis=1).mean())
