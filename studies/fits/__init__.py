"""Thresholds and suppression factors fitted to curves."""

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
