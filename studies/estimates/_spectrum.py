"""The chance of failure for each number of faults, and the rate that follows at any scale."""

import math
from collections.abc import Callable

import numpy as np
import scipy.special

from ...core.sparse import Floats, Indices, Mask
from ._budget import Budget
from ._faults import Faults, sizes_of
from ._judge import Judge
from ._kernel import Sets
from ._result import Rate

_PILOT, _PILOT_FAILURES = 64, 10
_KEPT = 64
_EVERY_WEIGHT = 16
_GRACE = 0.15
"""The share of the budget by which a short enumeration may overrun."""


def weighted_interval(weights: Floats, counts: Floats, shots: Floats) -> tuple[float, float, float]:
    """A weighted sum of binomial counts with its 95% interval (Fay and Feuer, 1997), which allows for counts of 0."""
    if not len(weights) or (unit := float(weights.max())) == 0:
        return 0.0, 0.0, 0.0
    weights = weights / unit
    total, variance = float(weights @ counts), float(weights**2 @ (counts * (1 - counts / (shots + 1))))
    low = variance / total * scipy.special.gammaincinv(total / variance * total, 0.025) if variance else 0.0
    high = (variance + 1) / (total + 1) * scipy.special.gammaincinv((total + 1) ** 2 / (variance + 1), 0.975)
    return unit * total, unit * float(low), unit * float(high)


def pilot(faults: Faults, fails: Callable[[Sets], Mask], budget: Budget, until: float) -> int:
    """A weight at which failures are common, or the highest tried. It is at least the usual one of a shot."""
    weight = max(1, min(faults.count, math.ceil(faults.mean_weight(1.0))))
    while budget.spent < until and fails(faults.near_weight(weight, _PILOT)).sum() < _PILOT_FAILURES:
        if weight >= (faults.count if faults.count <= 64 else faults.count / 2):
            break
        weight = min(faults.count, math.ceil(1.3 * weight))
    return weight


class Spectrum:
    def __init__(self, faults: Faults, judge: Judge, budget: Budget, top: int) -> None:
        self.faults, self.top, self._judge, self._budget = faults, top, judge, budget
        self.most = min(faults.count, int(top + 8 * math.sqrt(top) + 12))
        self.shots: Indices = np.zeros(self.most + 1, np.int64)
        self.failures: Indices = np.zeros(self.most + 1, np.int64)
        self.exact: Floats = np.full(self.most + 1, np.nan)
        """The fraction of each weight that was enumerated."""
        self.costs: Floats = np.full(self.most + 1, np.nan)
        self.floors: dict[int, tuple[float, float]] = {}
        """Lower bounds on fractions: each as estimated, and with 97.5% confidence."""
        self.examples: dict[int, list[Sets]] = {}
        self.half_distance = 0
        """A number of faults from which on even the best decoder may fail."""

    @property
    def onset(self) -> int:
        lightest = self._judge.lightest
        return self.half_distance if lightest is None else min(len(lightest), self.half_distance)

    @property
    def is_sampled(self) -> Mask:
        return np.asarray(np.isnan(self.exact) & (self.shots > 0))

    @property
    def fractions(self) -> Floats:
        """A weight with no shot takes that of the one below."""
        known = np.where(np.isnan(self.exact), self.failures / np.maximum(self.shots, 1), self.exact)
        return np.asarray(known[np.maximum.accumulate(np.where(self.shots > 0, np.arange(self.most + 1), 0))])

    def rate(self, scale: float, *, onset: int | None = None) -> Rate:
        """The interval takes it that nothing fails below the onset."""
        chances, tail = self.faults.chances(scale, self.most)
        counts = np.arange(self.most + 1) >= (self.onset if onset is None else onset)
        sampled, missing = counts & self.is_sampled, counts & (self.shots == 0)
        known, shots = float(np.nansum(chances * self.exact)), self.shots[sampled].astype(np.float64)
        rate, low, high = weighted_interval(chances[sampled] / shots, self.failures[sampled].astype(np.float64), shots)
        open_mass, guess = float(chances[missing].sum()) + tail, float(chances[missing] @ self.fractions[missing])
        for weight, (floor, sure) in self.floors.items():
            if np.isnan(self.exact[weight]):
                # A sample below the floor was unlucky. The upper end rises too, or the interval would close.
                lift = chances[weight] * max(floor - self.fractions[weight], 0)
                rate, low, high = rate + lift, max(low, chances[weight] * sure), high + lift
        method = "enumeration" if high + open_mass <= 1e-3 * known else "spectrum"
        rate, high = float(known + rate + guess), min(1.0, known + max(high, rate) + open_mass)
        return Rate(rate=min(rate, high), low=float(known + low), high=float(high), method=method, scale=scale)

    def cost_at(self, weight: float) -> float:
        known = np.flatnonzero(~np.isnan(self.costs))
        return float(np.interp(weight, known, self.costs[known])) if len(known) else self._judge.cost

    def enumerate(self, weight: int, until: float) -> bool:
        """Decodes every set of one weight, unless it turns out that this would not end by `until`."""
        total, done, failures, mass, size = math.comb(self.faults.count, weight), 0, 0, 0.0, 64
        log_sum = self.faults.log_sums(self.most)[weight]
        while done < total:
            sets = self.faults.ranked(weight, done, min(done + size, total))
            failing = sets[self._judge(sets)]
            mass += float(np.exp(self.faults.log_odds_of(failing) - log_sum).sum())
            done, failures, size = (
                done + len(sets),
                failures + len(failing),
                self._budget.batch(self._judge.cost, 8 * size),
            )
            self._keep(failing)
            # The first decodes are slow, and would mislead a forecast.
            end = self._budget.spent + ((total - done) * self._judge.cost / 2 if done > 4096 else -_GRACE)
            if done < total and end > until:
                return False
        self.shots[weight], self.failures[weight], self.exact[weight] = total, failures, min(mass, 1.0)
        return True

    def survey(self, until: float) -> None:
        """Spends shots where they tell the most about the logarithm of some fraction, and so works its way down."""
        coarse = _EVERY_WEIGHT * 1.15 ** np.arange(100)
        grid = np.unique(np.minimum(np.append(np.arange(_EVERY_WEIGHT), coarse), min(self.most, 1.3 * self.top + 2)))
        is_listed = np.isin(np.arange(self.most + 1), grid.astype(np.int64))
        while self._budget.spent < until:
            scores = self._expected(0.5, 4) / (self.failures + 1.0) ** 2 * (is_listed & (self.failures < 400))
            if not self._sample_best(scores, until):
                return

    def refine(self, until: float, precision: float) -> bool:
        """Spends shots where they narrow the interval most. Says whether it reached that relative half-width."""
        chances = self.faults.chances(1.0, self.most)[0]
        while (found := self.rate(1.0)).high - found.low > 2 * precision * found.rate:
            fractions = self._expected(2, 1)
            weights = np.where(np.isnan(self.exact) & (np.arange(self.most + 1) >= self.onset), chances, 0)
            scores = (weights / max(weights.max(), 1e-300) / (self.shots + 1)) ** 2 * fractions * (1.01 - fractions)
            if self._budget.spent >= until or not self._sample_best(scores, until):
                return False
        return True

    def bound(self, until: float) -> None:
        """Spends shots below the onset, until those weights cannot add much to the rate."""
        chances, rate = self.faults.chances(1.0, self.most)[0], self.rate(1.0).rate
        while self._budget.spent < until:
            shares = chances / (self.shots + 1.0) * (np.arange(self.most + 1) < self.onset)
            if not self._sample_best(shares * (shares > 0.003 * rate), until):
                return

    def _expected(self, extra: float, drop: float) -> Floats:
        """Each fraction, with `extra` failures as if at the fraction of the weight above over `drop`."""
        fractions, above = np.zeros(self.most + 1), 1.0
        for weight in range(self.most, -1, -1):
            prior = max(above / (drop if weight < min(self.top, _EVERY_WEIGHT) else 1), 1e-30)
            if self.shots[weight]:
                above = (self.failures[weight] + extra) / (self.shots[weight] + extra / prior)
            else:
                above = prior
            fractions[weight] = above
        return fractions

    def _sample_best(self, scores: Floats, until: float) -> bool:
        known = np.flatnonzero(~np.isnan(self.costs))
        costs = np.interp(np.arange(self.most + 1), known, self.costs[known]) if len(known) else np.ones(self.most + 1)
        scores = np.where(np.isnan(self.exact), scores / np.maximum(costs, 1e-18), 0)
        if not scores[weight := int(np.argmax(scores))] > 0:
            return False
        cost, total = self.cost_at(weight), math.comb(self.faults.count, weight) if weight <= 64 else math.inf
        # Where failures are rare, sampling would soon cost as much.
        most = 4 * self.shots[weight] + 256 if self.failures[weight] > 20 or self.shots[weight] < 1000 else math.inf
        is_cheap = (
            total <= most and total * cost <= (until - self._budget.spent) * (0.7 if most == math.inf else 1) + 0.002
        )
        if not (is_cheap and self.enumerate(weight, until + 0.02)):
            self._sample(weight, self._budget.batch(cost, max(64, 2 * self.shots[weight])))
        return True

    def _sample(self, weight: int, count: int) -> None:
        sets = self.faults.near_weight(weight, count)
        sizes = sizes_of(sets)
        is_wanted = np.isnan(np.append(self.exact, 0))[np.minimum(sizes, self.most + 1)]
        fails = self._judge(sets := sets[is_wanted])
        self.shots += np.bincount(sizes[is_wanted], minlength=self.most + 1)
        self.failures += np.bincount(sizes[is_wanted][fails], minlength=self.most + 1)
        self.costs[weight] = np.nanmean([self.costs[weight], self._judge.cost])
        self._keep(sets[fails])

    def _keep(self, failing: Sets) -> None:
        for row in failing[np.argsort(sizes_of(failing), kind="stable")[:_KEPT]]:
            if len(kept := self.examples.setdefault(int((row >= 0).sum()), [])) < _KEPT:
                kept.append(row[None, row >= 0])
