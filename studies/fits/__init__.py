"""Thresholds fitted to curves."""

from ._scaling import NoCrossingError, ThresholdFit, fit_threshold
from ._thresholds import Threshold, find_thresholds

__all__ = ["NoCrossingError", "Threshold", "ThresholdFit", "find_thresholds", "fit_threshold"]
