"""Fits of the spectrum that reach down to weights too rare to sample (arXiv:2511.15177).

The data say little about the onset, so several forms are fitted, and the interval is their spread.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy.optimize
import scipy.special

from ...core.sparse import Floats
from ._result import Rate
from ._spectrum import Spectrum

_LEAST_FAILURES, _LEAST_WEIGHTS = 50, 3
_RESAMPLES = 12
_WORSE = 12.0
"""A form whose deviance exceeds the best one's by more than this, in units of the scatter, is left out."""
_FACTOR = 3.0
"""No fit is trusted to within less than this for the weights at which no failure was seen."""

_Shape = Callable[[Floats, int, Floats], Floats]
"""From weights, the onset and parameters to the logarithm of the growth since the onset."""


def _power(weights: Floats, onset: int, values: Floats) -> Floats:
    return np.asarray(values[0] * np.log(weights / onset))


def _bend(weights: Floats, onset: int, change: float, log_knee: float) -> Floats:
    return np.asarray(
        change / 2 * (np.log1p((weights / math.exp(log_knee)) ** 2) - math.log1p((onset / math.exp(log_knee)) ** 2))
    )


def _two_powers(weights: Floats, onset: int, values: Floats) -> Floats:
    return _power(weights, onset, values) + _bend(weights, onset, values[1] - values[0], values[2])


def _cores(weights: Floats, onset: int, values: Floats) -> Floats:
    """The ways for so many faults to hold a failing set of the onset's size, and a bend for the heavier ones."""
    ways = scipy.special.gammaln(weights + 1) - scipy.special.gammaln(weights - onset + 1) - math.lgamma(onset + 1)
    return np.asarray(ways + _bend(weights, onset, values[0], values[1]))


class Ansatz:
    def __init__(self, spectrum: Spectrum, observables: int) -> None:
        self._spectrum, self._onset, self._ceiling = spectrum, max(spectrum.onset, 1), 1 - 0.5**observables
        self._weights = np.arange(self._onset, spectrum.most + 1, dtype=np.float64)
        # Near saturation a fit would be led by what matters least.
        self._used = np.flatnonzero((spectrum.shots > 0)[self._onset :] & (self._weights <= 1.3 * spectrum.top + 2))
        self._shots = np.minimum(spectrum.shots[self._onset + self._used], 1e12)
        failures = spectrum.fractions[self._onset + self._used] * self._shots
        # Thousands of failures at one weight would only show that no form is exact.
        share = 1 / np.maximum(failures / 400, 1)
        self._shots, self._failures = self._shots * share, failures * share
        self._fits: list[list[Floats]] = []
        """For each form that fits: the fractions, and those of resampled counts."""
        if self._failures.sum() >= _LEAST_FAILURES and np.count_nonzero(self._failures) >= _LEAST_WEIGHTS:
            self._fit_all()

    @property
    def fractions(self) -> Floats | None:
        """The geometric median of the fits."""
        if not self._fits:
            return None
        logs = np.log(np.maximum([fits[0] for fits in self._fits], 1e-300))
        return np.append(np.zeros(self._onset), np.exp(np.median(logs, axis=0)))

    def rate(self, scale: float) -> Rate | None:
        """Weights with ten failures or more, or enumerated, count as measured."""
        if not self._fits:
            return None
        spectrum = self._spectrum
        chances, measured = spectrum.faults.chances(scale, spectrum.most)[0], spectrum.fractions
        is_open = (np.isnan(spectrum.exact) & (spectrum.failures < 10))[self._onset :]
        open_chances = chances[self._onset :] * is_open
        known = float(chances[self._onset :] @ (measured[self._onset :] * ~is_open))
        logs = np.log(np.maximum(np.array(self._fits) @ open_chances, 1e-300))
        errors, middle = 1.96 * logs[:, 1:].std(axis=1), float(np.median(logs[:, 0]))
        low = min(float((logs[:, 0] - errors).min()), middle - math.log(_FACTOR))
        high = max(float((logs[:, 0] + errors).max()), middle + math.log(_FACTOR))
        return Rate(
            rate=known + math.exp(middle),
            low=0.7 * known + math.exp(low),
            high=min(1.0, 1.4 * known + math.exp(min(high, 0))),
            method="extrapolation",
            scale=scale,
        )

    def _fit_all(self) -> None:
        onset, top = self._onset, math.log(2.0 * self._spectrum.top + 2)
        knee = (math.log(onset), (math.log(onset) + top) / 2, top)
        power = (0.0, float(onset), 40.0 + 4 * onset)
        forms = [
            (_power, [power]),
            (_two_powers, [power, power, knee]),
            (_cores, [(-float(onset), 1.0, power[2]), knee]),
        ]
        floor = self._spectrum.floors.get(onset, (0.0, 0.0))[0]
        # The halves of the lightest logical errors are most of a good decoder's failures at the onset.
        ranges = [(math.log(floor), 0.0), (math.log(floor), math.log(2 * floor))] if floor else [(-690.0, 0.0)]
        tried = []
        for shape, limits in forms:
            for first in ranges:
                lower, start, upper = (np.array([0.0, *each]) for each in zip(*limits, strict=True))
                lower[0], upper[0] = first[0], max(first[1], first[0] + 0.1)
                fractions = (self._failures.sum() + 1) / (
                    self._shots @ np.exp(shape(self._weights[self._used], onset, start[1:]))
                )
                start[0] = np.clip(math.log(max(fractions, 1e-299)), lower[0], upper[0])
                tried.append((*self._fit(shape, start, (lower, upper), self._failures), shape, (lower, upper)))
        least = min(each[0] for each in tried)
        scatter, random = max(1.0, least / len(self._used)), self._spectrum.faults.random
        for deviance, values, shape, bounds in tried:
            if deviance <= least + _WORSE * scatter:
                again = [self._fit(shape, values, bounds, random.poisson(self._failures))[1] for _ in range(_RESAMPLES)]
                self._fits.append([self._fractions(shape, each, self._weights) for each in (values, *again)])

    def _fractions(self, shape: _Shape, values: Floats, weights: Floats) -> Floats:
        growth = np.exp(np.minimum(values[0] + shape(weights, self._onset, values[1:]), 30))
        return np.asarray(-self._ceiling * np.expm1(-growth / self._ceiling))

    def _fit(self, shape: _Shape, start: Floats, bounds: tuple[Floats, Floats], counts: Floats) -> tuple[float, Floats]:
        """By maximum likelihood, which uses the weights with no failure too. Returns the deviance and the values."""

        def residuals(values: Floats) -> Floats:
            means = np.maximum(self._shots * self._fractions(shape, values, self._weights[self._used]), 1e-300)
            return np.asarray(np.sign(counts - means) * np.sqrt(2 * np.maximum(scipy.special.kl_div(counts, means), 0)))

        found = scipy.optimize.least_squares(residuals, start, bounds=bounds, max_nfev=60, ftol=1e-4, xtol=1e-5)
        return 2 * float(found.cost), found.x
