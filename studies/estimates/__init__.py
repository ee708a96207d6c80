"""Failure rates too low to sample: the failure spectrum, splitting, and fits that extrapolate."""

from ._estimate import estimate
from ._result import Check, Estimate, Rate, Stratum

__all__ = ["Check", "Estimate", "Rate", "Stratum", "estimate"]
