"""Statistics over many circuits."""

from ._scaling import NoCrossingError, ThresholdFit, fit_threshold

__all__ = ["NoCrossingError", "ThresholdFit", "fit_threshold"]
