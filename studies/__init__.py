"""Work over many shots or circuits: exhaustive counts, sweeps, threshold fits and plots."""

from ._exhaust import ExhaustiveCount, exhaust
from ._plots import plot_statistics
from ._scaling import NoCrossingError, ThresholdFit, fit_threshold
from ._spec import SweepTask
from ._statistics import read_statistics
from ._sweep import SweepStatus, sweep, sweep_status
from ._thresholds import Threshold, find_thresholds

__all__ = [
    "ExhaustiveCount",
    "NoCrossingError",
    "SweepStatus",
    "SweepTask",
    "Threshold",
    "ThresholdFit",
    "exhaust",
    "find_thresholds",
    "fit_threshold",
    "plot_statistics",
    "read_statistics",
    "sweep",
    "sweep_status",
]
