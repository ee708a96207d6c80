"""The critical-exponent fit of a threshold (Wang, Harrington and Preskill, Ann. Phys. 303, 31)."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core import InputError

POOR_FIT = 3.0
SIGNIFICANCE = 2.0
"""The standard errors by which large codes must beat small ones below a crossing, and lose above it."""


class NoCrossingError(InputError):
    """The data do not show a threshold. The message says what is missing.

    >>> issubclass(NoCrossingError, ValueError)
    True
    """


@dataclass(frozen=True, kw_only=True)
class ThresholdFit:
    """The failure rate as A + Bx + Cx², where x = (p - threshold) · size^(1/nu).

    >>> ThresholdFit(threshold=0.1, stderr=0.001, nu=2, coefficients=(0.2, 1, 0), misfit=1).rescaled(0.11, 4).round(3)
    np.float64(0.02)
    """

    threshold: float
    stderr: float
    """The root mean square of the jackknife error over sizes and the error from the counts.

    With few sizes the jackknife alone is often far too small.
    """
    nu: float
    """In the sizes that were given. For numbers of qubits in D dimensions, it is D times that in a length."""
    coefficients: tuple[float, float, float]
    misfit: float
    """χ² for each degree of freedom. Far above 1, the sizes are too small or the rates too far from the threshold."""

    def rescaled(self, rates: ArrayLike, sizes: ArrayLike) -> Any:
        """x for these physical error rates and sizes."""
        return (np.asarray(rates) - self.threshold) * np.asarray(sizes) ** (1 / self.nu)


class _Points(NamedTuple):
    sizes: NDArray[np.float64]
    rates: NDArray[np.float64]
    failures: NDArray[np.float64]
    """As a fraction of the shots."""
    errors: NDArray[np.float64]

    def where(self, kept: NDArray[np.bool_]) -> "_Points":
        return _Points(*(column[kept] for column in self))


def fit_threshold(*, sizes: ArrayLike, rates: ArrayLike, shots: ArrayLike, failures: ArrayLike) -> ThresholdFit:
    """Fits one family of curves, given an entry for each point. Raises `NoCrossingError` unless they cross.

    >>> sizes, rates = np.repeat([4, 9, 16], 3), np.tile([0.09, 0.1, 0.11], 3)
    >>> failures = np.rint(10_000 * (0.3 + 4 * (rates - 0.102) * sizes**0.5))
    >>> round(fit_threshold(sizes=sizes, rates=rates, shots=10_000, failures=failures).threshold, 4)
    0.102
    """
    points = _checked_points(sizes, rates, shots, failures)
    size, rate, distinct = points.sizes, points.rates, np.unique(points.sizes)
    start, doubt = _crossing(points)
    threshold, exponent, spread = _fit(points, start=(start, 0.75))
    others = [_fit(points.where(size != each), start=(threshold, exponent))[0] for each in distinct]
    residuals, (a, b, c) = _residuals(points, threshold, exponent)
    stderr = float(np.sqrt((spread**2 + (len(others) - 1) * np.var(others)) / 2))
    misfit, margin = (
        float(residuals @ residuals / (len(residuals) - 5)),
        min(threshold - rate.min(), rate.max() - threshold),
    )
    # A reversal that one rate does not prove may still be proved by all the points together.
    if doubt and (misfit > POOR_FIT or margin < SIGNIFICANCE * stderr):
        raise NoCrossingError(doubt)
    if margin < 0 or exponent <= 0:
        raise NoCrossingError("the curves do not cross at one point, and the scaling model does not fit them")
    coefficients = float(a), float(b), float(c)
    return ThresholdFit(threshold=threshold, stderr=stderr, nu=1 / exponent, coefficients=coefficients, misfit=misfit)


def rough_crossing(*, sizes: ArrayLike, rates: ArrayLike, shots: ArrayLike, failures: ArrayLike) -> float:
    """Where the curves of the largest and the smallest size cross, with no fit."""
    return _crossing(_checked_points(sizes, rates, shots, failures))[0]


def _checked_points(sizes: ArrayLike, rates: ArrayLike, shots: ArrayLike, failures: ArrayLike) -> _Points:
    size, rate, total, count = np.broadcast_arrays(*(np.asarray(a, float) for a in (sizes, rates, shots, failures)))
    if not np.all((size > 0) & (total > 0) & (count >= 0) & (count <= total) & np.isfinite(size + rate + total)):
        raise InputError("each point needs a positive size, a finite rate, some shots, and no more failures than shots")
    smoothed = (count + 0.5) / (total + 1)
    points = _Points(size, rate, count / total, np.sqrt(smoothed * (1 - smoothed) / total))
    distinct = np.unique(size)
    if len(distinct) < 3 or min(len(np.unique(rate[size == each])) for each in distinct) < 3:
        raise NoCrossingError("a fit needs three sizes or more, each at three error rates or more")
    return points


def _crossing(points: _Points) -> tuple[float, str]:
    """A rate at which the largest size goes from better than the smallest to worse, and any doubt of that."""
    small, large = (points.where(points.sizes == size) for size in (points.sizes.min(), points.sizes.max()))
    rates = np.unique(np.append(small.rates, large.rates))
    for curve in (small, large):
        rates = rates[(rates >= curve.rates.min()) & (rates <= curve.rates.max())]

    def along(curve: _Points, values: NDArray[np.float64]) -> Any:
        return np.interp(rates, np.sort(curve.rates), values[np.argsort(curve.rates)])

    gaps = along(large, large.failures) - along(small, small.failures)
    scores = gaps / np.hypot(along(large, large.errors), along(small, small.errors))
    doubt, names = "", (f"size {large.sizes[0]:g}", f"size {small.sizes[0]:g}")
    for bar in (SIGNIFICANCE, 0.5):
        better, worse = rates[scores < -bar], rates[scores > bar]
        if not len(better):
            doubt = doubt or "{} is never clearly better than {}; add lower error rates or shots".format(*names)
        elif not len(worse := worse[worse > better.min()]):
            doubt = doubt or "{} never turns clearly worse than {}; add higher error rates or shots".format(*names)
        elif np.abs(scores).max() > SIGNIFICANCE:
            return float(better[better < worse.min()].max() + worse.min()) / 2, doubt
    raise NoCrossingError(doubt)


def _fit(points: _Points, *, start: tuple[float, float]) -> tuple[float, float, float]:
    """The threshold, 1/nu, and the threshold's error from the counts."""
    from scipy.optimize import least_squares

    result = least_squares(
        lambda values: _residuals(points, *values)[0],
        start,
        x_scale=(np.ptp(points.rates), 1),
        bounds=((-np.inf, -5), (np.inf, 5)),
    )
    return float(result.x[0]), float(result.x[1]), float(np.linalg.pinv(result.jac.T @ result.jac)[0, 0] ** 0.5)


def _residuals(points: _Points, threshold: float, exponent: float) -> tuple[Any, Any]:
    """In standard errors, with the best A, B and C, which are also returned."""
    x = (points.rates - threshold) * points.sizes**exponent
    scales = np.abs(x).max() ** np.arange(3)
    design = np.vander(x, 3, increasing=True) / scales / points.errors[:, None]
    coefficients = np.linalg.lstsq(design, points.failures / points.errors)[0]
    return design @ coefficients - points.failures / points.errors, coefficients / scales
