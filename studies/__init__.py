"""Work over many shots or circuits: exhaustive counts, sweeps, threshold fits and plots."""

from ._exhaust import ExhaustiveCount, exhaust
from ._scaling import NoCrossingError, ThresholdFit, fit_threshold

__all__ = ["ExhaustiveCount", "NoCrossingError", "ThresholdFit", "exhaust", "fit_threshold"]
