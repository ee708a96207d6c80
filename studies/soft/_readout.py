"""The Gaussian model of a measurement's analogue value."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ...core import InputError
from ...core.sparse import Floats
from ...core.values import read_number
from ._arrays import checked_readings

_SIGMAS = (1e-6, 1e3)


@dataclass(frozen=True, init=False)
class GaussianReadout:
    """A reading is +1 for the result 0 or -1 for the result 1, plus Gaussian noise of width `sigma`.

    Give either that or the `error_rate`, at which a reading has the wrong sign. It is kept to six digits.

    >>> readout = GaussianReadout(sigma=0.5)
    >>> round(readout.error_rate, 5), round(GaussianReadout(error_rate="1%").sigma, 4)
    (0.02275, 0.4299)
    >>> readout.flip_probabilities([0.0, 0.25, -1.0]).round(4).tolist()
    [0.5, 0.1192, 0.0003]
    """

    sigma: float
    error_rate: float

    def __init__(self, *, sigma: float | str | None = None, error_rate: float | str | None = None) -> None:
        if (sigma is None) == (error_rate is None):
            raise InputError("a Gaussian readout needs either sigma or error_rate, and not both")
        if sigma is not None:
            width = _read(sigma, "sigma", *_SIGMAS, "a width from {:g} to {:g}".format(*_SIGMAS))
            rate = math.erfc(1 / (width * math.sqrt(2))) / 2
        else:
            rate = _read(error_rate, "error_rate", 1e-300, 0.499999, "a probability above 0 and below 0.5")
            width = -1 / NormalDist().inv_cdf(rate)
        object.__setattr__(self, "sigma", width)
        object.__setattr__(self, "error_rate", rate)

    def flip_probabilities(self, readings: ArrayLike) -> Floats:
        """For each reading y, the chance that its sign is wrong. The log-odds are 2|y| / sigma^2."""
        with np.errstate(over="ignore", under="ignore"):
            odds = np.exp(np.abs(checked_readings(readings)) * (-2 / self.sigma**2))
        return np.asarray(odds / (1 + odds))


def _read(value: object, name: str, least: float, most: float, expected: str) -> float:
    try:
        if (number := read_number(value, flag=name, most=most, expected=expected)) >= least:
            return number
    except InputError:
        pass
    raise InputError(f"{name}: expected {expected}, but got {value!r}")
