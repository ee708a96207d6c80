"""From the weights that the chains of splitting visited, to rates and to checks of mixing."""

import math
from typing import NamedTuple

import numpy as np
import scipy.optimize
import scipy.special

from ...core.sparse import Floats, Indices
from ._faults import Faults
from ._result import Check, Rate

GROUPS = 16
_STUDENT = 2.131
"""The two-sided 95% point for 15 degrees of freedom."""
_LEAST_ERROR = 0.06
"""In the logarithm, for a bias that is too small for the checks to see."""
_MOST_R_HAT = 1.5
"""Resampling brings each level near its law, so a chain need only forget its start and not visit every weight."""
_MOST_KEPT = 0.4


class Level(NamedTuple):
    scale: float
    weights: Indices
    """Steps by chains, after the burn-in."""
    kept: float
    """The faults that a chain held at both ends of the level, as a share of a core's."""


class Ladder:
    def __init__(self, faults: Faults, levels: list[Level], *, failures: int, shots: int) -> None:
        self.levels, self.chains = levels, levels[0].weights.shape[1]
        self._faults, self._logs = faults, np.log([level.scale for level in levels])
        width = 1 + max(int(level.weights.max()) for level in levels)
        # Levels by halves of the run, by groups, by weights.
        self._counts = np.array(
            [
                [
                    [np.bincount(group.ravel(), minlength=width) for group in np.split(half, GROUPS, axis=1)]
                    for half in np.array_split(level.weights, 2)
                ]
                for level in levels
            ],
            dtype=np.float64,
        )
        self._start, self._start_variance = math.log(failures / shots), (1 - failures / shots) / failures
        self._rates, self._left_out = self._with_jackknife(self._counts.sum(axis=1))

    def rate(self, scale: float) -> Rate | None:
        """Between the model's noise and the anchor's."""
        if not self._logs[-1] - 1e-9 <= math.log(scale) <= self._logs[0] + 1e-9:
            return None
        variances = _variance(self._left_out) + self._start_variance + _LEAST_ERROR**2
        log, variance = (float(np.interp(-math.log(scale), -self._logs, each)) for each in (self._rates, variances))
        rate, factor = math.exp(self._start + log), math.exp(_STUDENT * math.sqrt(variance))
        return Rate(rate=rate, low=rate / factor, high=min(1.0, rate * factor), method="splitting", scale=scale)

    def mean_weight(self, index: int) -> tuple[float, float]:
        """Of a level's failing sets, with its standard error."""
        means = self.levels[index].weights.mean(axis=0).reshape(GROUPS, -1).mean(axis=1)
        return float(means.mean()), float(means.std(ddof=1) / math.sqrt(GROUPS))

    def checks(self) -> list[Check]:
        r_hat, kept = max(_r_hat(level.weights) for level in self.levels), max(level.kept for level in self.levels)
        (early, early_out), (late, late_out) = (self._with_jackknife(self._counts[:, half]) for half in range(2))
        drift, error = late[-1] - early[-1], math.sqrt(_variance(late_out - early_out)[-1])
        return [
            Check(
                name="spread", passed=r_hat <= _MOST_R_HAT, text=f"R-hat of the chains' weights is at most {r_hat:.3f}"
            ),
            Check(
                name="turnover",
                passed=kept <= _MOST_KEPT,
                text=f"chains keep at most {kept:.0%} of a core through a level",
            ),
            Check(
                name="drift",
                passed=bool(abs(drift) <= max(3 * error, _LEAST_ERROR)),
                text=f"the later steps give {math.exp(drift):.2f} times the rate of the earlier ones",
            ),
        ]

    def _with_jackknife(self, counts: Floats) -> tuple[Floats, Floats]:
        total = counts.sum(axis=1)
        return self._log_rates(total), np.array([self._log_rates(total - counts[:, group]) for group in range(GROUPS)])

    def _log_rates(self, counts: Floats) -> Floats:
        """Relative to the anchor."""
        steps = [_bennett(*pair) for pair in zip(counts, counts[1:], np.diff(self._logs), strict=False)]
        quiet = np.array([self._faults.log_quiet(level.scale) for level in self.levels])
        return np.asarray(np.append(0, np.cumsum(steps)) + quiet - quiet[0])


def _bennett(upper: Floats, lower: Floats, log_ratio: float) -> float:
    """The log of the ratio of two levels' sums over failing sets, from the counts of each weight in each."""
    gains, upper, lower = log_ratio * np.arange(len(upper)), upper / upper.sum(), lower / lower.sum()

    def excess(shift: float) -> float:
        return float(upper @ scipy.special.expit(gains - shift) - lower @ scipy.special.expit(shift - gains))

    return float(scipy.optimize.brentq(excess, gains.min() - 50, gains.max() + 50, xtol=1e-9))


def _variance(left_out: Floats) -> Floats:
    return np.asarray((GROUPS - 1) * left_out.var(axis=0))


def _r_hat(weights: Indices) -> float:
    """Gelman and Rubin's. Where nearly all sets have one weight, a few chains that differ do not count for much."""
    within, between = float(weights.var(axis=0).mean()), float(weights.mean(axis=0).var())
    return math.sqrt(1 + between / (within + 0.1))
