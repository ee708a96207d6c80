"""Where failures begin: the lightest failing sets, from failures seen and from the lightest logical errors."""

import itertools
import math

import numpy as np

from ...core.sparse import Indices, group_equal
from ._budget import Budget
from ._faults import sizes_of, stacked
from ._judge import Judge
from ._kernel import Sets
from ._spectrum import Spectrum, weighted_interval

_BEAM = 8
_MOST_HALVES = 1_000_000
_ENOUGH_FAILURES = 2000


def shrink(spectrum: Spectrum, judge: Judge, budget: Budget, until: float) -> None:
    """Drops faults from the lightest failures, one at a time, while they still fail. The judge keeps the best."""
    waiting = [each for weight in sorted(spectrum.examples) for each in spectrum.examples[weight]][: 32 * _BEAM]
    for start in range(0, len(waiting), _BEAM):
        sets = stacked(waiting[start : start + _BEAM])
        while len(sets) and budget.spent < until:
            owners, places = np.nonzero(sets >= 0)
            order = spectrum.faults.random.permutation(len(owners))
            owners, lighter = owners[order], sets[owners[order]]
            lighter[np.arange(len(owners)), places[order]] = -1
            fails = judge(lighter)
            sets = lighter[fails][np.unique(owners[fails], return_index=True)[1]]
            sets = sets[sizes_of(sets) > 0]


def count_halves(
    spectrum: Spectrum, judge: Judge, budget: Budget, until: float, logicals: Sets, classes: Indices
) -> None:
    """Bounds a fraction from below, by the failures among the halves of these logical errors.

    They belong to a coarser model, and `classes` has the mechanism there of each of the judge's, or -1.
    """
    faults, size = spectrum.faults, logicals.shape[1]
    weight = (size + 1) // 2
    if weight > spectrum.most or not np.isnan(spectrum.exact[weight]) or math.comb(size, weight) > _MOST_HALVES:
        return
    some = faults.random.permutation(len(logicals))[: _MOST_HALVES // math.comb(size, weight)]
    parts = list(itertools.combinations(range(size), weight))
    halves: Sets = np.sort(logicals[some], axis=1)[:, parts].reshape(-1, weight)
    halves = halves[group_equal(*halves.T)[0]]
    members = np.argsort(classes, kind="stable")
    totals, bounds = (
        np.append(0, np.cumsum(faults.odds[members])),
        np.searchsorted(classes[members], np.arange(classes.max() + 2)),
    )
    odds = np.bincount(classes[classes >= 0], faults.odds[classes >= 0])
    masses = np.cumsum(np.exp(np.log(odds)[halves].sum(axis=1) - faults.log_sums(spectrum.most)[weight]))
    shots = failures = 0
    while budget.spent < until and failures < _ENOUGH_FAILURES and shots < 50 * _ENOUGH_FAILURES:
        count = budget.batch(judge.cost, 64 + shots)
        chosen = halves[np.minimum(np.searchsorted(masses, faults.random.random(count) * masses[-1]), len(halves) - 1)]
        places = np.searchsorted(totals, totals[bounds[chosen]] + faults.random.random(chosen.shape) * odds[chosen]) - 1
        sets = members[np.clip(places, bounds[chosen], bounds[chosen + 1] - 1)].astype(np.int32)
        shots, failures = shots + count, failures + int(judge(sets).sum())
    if failures:
        spectrum.floors[weight] = weighted_interval(masses[-1:] / shots, np.array([failures]), np.array([shots]))[:2]
