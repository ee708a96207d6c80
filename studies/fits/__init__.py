"""Thresholds and suppression factors fitted to curves.

# Thresholds

The fit is the critical-exponent model of Wang, Harrington and Preskill: failures per shot are A + Bx + Cx², where
x = (p - threshold) · size^(1/ν). It needs three sizes at three rates, and refuses curves that are not seen to cross.
While χ² is above 3 for each degree of freedom, the rate farthest from the crossing is dropped, down to four rates. If
the fit stays poor, a warning says so and the error is widened.

ν is in the size that was fitted, which the sentence, the collapse plot and `nu_in` in the JSON name. Published
exponents are in a length. If the size is `n` and the code has D dimensions, divide by D to compare.

`stderr` is the root mean square of the jackknife error over sizes and the error from the counts. The jackknife alone is
too small with few sizes. Neither includes the drift of a crossing with size.

# Pseudo-thresholds

The line of k unprotected qubits fails at 1 - (1 - p)^k a round, or a shot if the metadata have no `r`. With no `k`
there is a warning, and it is 1. The crossing is that of a parabola in the logarithms, through the points around the
first rise from two standard errors below the line to two above. `stderr` joins the error from the counts with the
distance to a straight line's crossing. Two points alone cannot show a bend, so use three or more. Only counted shots
are used, and no estimates. A curve with no crossing gets a `reason`, and a `threshold` of null.

# Suppression factors

Λ is (rate at d / rate at d')^(2 / (d' - d)), for neighbouring distances of a family at one physical error rate. The
rates are those of one logical qubit in one round. If the larger code had no failure Λ is a lower bound, and one below 1
is left out.
"""

from ._pseudo import PseudoThreshold, find_pseudo_thresholds
from ._scaling import NoCrossingError, ThresholdFit, fit_threshold
from ._suppression import Suppression, find_suppression
from ._thresholds import Threshold, find_thresholds

__all__ = [
    "NoCrossingError",
    "PseudoThreshold",
    "Suppression",
    "Threshold",
    "ThresholdFit",
    "find_pseudo_thresholds",
    "find_suppression",
    "find_thresholds",
    "fit_threshold",
]
