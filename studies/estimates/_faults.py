"""The law of a model's sets of faults, at any scale of the odds."""

import math

import numpy as np
import scipy.optimize
import scipy.special

from ...core.sparse import Floats, Indices
from ._kernel import Sets, symmetric_ratios

_FEW = 16


def sizes_of(sets: Sets) -> Indices:
    return np.asarray((sets >= 0).sum(axis=1))


def stacked(parts: list[Sets], width: int = 0) -> Sets:
    """All these sets, with their members first and in rows of at least this width."""
    width = max(width, *(part.shape[1] for part in parts))
    sets = np.vstack([np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=-1) for part in parts])
    return np.ascontiguousarray(np.sort(sets, axis=1)[:, ::-1])


class Faults:
    """A set's probability is proportional to the product of its odds. So given its size, the scale does not matter."""

    def __init__(self, priors: Floats, random: np.random.Generator) -> None:
        self.odds, self.count, self.random = priors / (1 - priors), len(priors), random
        self.totals = np.cumsum(self.odds)
        self._distinct, self._repeats = np.unique(self.odds, return_counts=True)
        self._log_sums: Floats = np.zeros(1)
        self._clash = float((self.odds**2).sum() / self.totals[-1] ** 2)

    def mean_weight(self, scale: float) -> float:
        return float(self._repeats @ (scale * self._distinct / (1 + scale * self._distinct)))

    def scale_for(self, weight: float) -> float:
        """The scale at which a shot has so many faults on average."""
        weight = min(weight, self.count - 0.25)
        return math.exp(scipy.optimize.brentq(lambda log: self.mean_weight(math.exp(log)) - weight, -700, 700))

    def log_quiet(self, scale: float) -> float:
        """Of the chance of no fault."""
        return -float(self._repeats @ np.log1p(scale * self._distinct))

    def log_sums(self, most: int) -> Floats:
        """For each weight up to `most`, the log of the sum over all sets of the product of their odds."""
        if len(self._log_sums) <= most:
            ratios = symmetric_ratios(self.odds / self.odds.max(), most)
            self._log_sums = np.append(0, np.cumsum(np.log(np.maximum(ratios, 1e-300)) + np.log(self.odds.max())))
        return self._log_sums[: most + 1]

    def chances(self, scale: float, most: int) -> tuple[Floats, float]:
        """Of each weight up to `most`, and a bound on that of all the rest, whose ratios only fall."""
        logs = self.log_sums(most) + np.arange(most + 1) * math.log(scale) + self.log_quiet(scale)
        ratio = 0.0 if most == self.count else math.exp(min(logs[-1] - logs[-2], 0))
        return np.exp(logs), min(1.0, math.exp(logs[-1]) * ratio / (1 - ratio)) if ratio < 1 else 1.0

    def log_odds_of(self, sets: Sets) -> Floats:
        return np.asarray(np.append(np.log(self.odds), 0)[sets].sum(axis=1))

    def at_scale(self, scale: float, count: int) -> Sets:
        """Plain shots. A mechanism is hit at the rate that makes at least one hit as likely as its prior."""
        rates = np.cumsum(np.log1p(scale * self.odds))
        hits = self.random.poisson(rates[-1], count)
        sets = np.full((count, hits.max(initial=1)), -1, np.int32)
        sets[np.arange(sets.shape[1]) < hits[:, None]] = self._draw(rates, int(hits.sum()))
        sets.sort(axis=1)
        sets[:, 1:][sets[:, 1:] == sets[:, :-1]] = -1
        return sets

    def near_weight(self, weight: int, count: int) -> Sets:
        """Up to `count` sets, each of which has the exact law for its own size. Light ones have just this size."""
        survival = math.exp(-weight * (weight - 1) * self._clash / 2)
        if weight <= _FEW and survival > 0.1 and 2 * weight <= self.count:
            sets = np.sort(self._draw(self.totals, weight * int(count / survival)).reshape(-1, weight), axis=1)
            if len(sets := sets[(sets[:, 1:] != sets[:, :-1]).all(axis=1)][:count]):
                return np.asarray(sets)
        return self.at_scale(self.scale_for(weight), count)

    def ranked(self, weight: int, start: int, stop: int) -> Sets:
        """The sets of one size at these places in colexicographic order."""
        ranks, sets = np.arange(start, stop, dtype=np.float64), np.zeros((stop - start, weight), np.int32)
        for size in range(weight, 0, -1):
            firsts = np.rint(scipy.special.comb(np.arange(self.count), size))
            sets[:, size - 1] = np.searchsorted(firsts, ranks, side="right") - 1
            ranks -= firsts[sets[:, size - 1]]
        return sets

    def _draw(self, totals: Floats, count: int) -> Sets:
        places = np.searchsorted(totals, self.random.random(count) * totals[-1], side="right")
        return np.asarray(np.minimum(places, self.count - 1), dtype=np.int32)
