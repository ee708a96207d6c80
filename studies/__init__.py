"""Work over many shots or circuits: exhaustive counts, rare events, soft measurements, sweeps, fits and plots."""

from .counts import ExhaustiveCount, check_matching, exhaust
from .distances import Distance, distance
from .estimates import Check, Estimate, Rate, Stratum, estimate
from .figures import plot_statistics
from .fits import (
    NoCrossingError,
    PseudoThreshold,
    Suppression,
    Threshold,
    ThresholdFit,
    find_pseudo_thresholds,
    find_suppression,
    find_thresholds,
    fit_threshold,
)
from .soft import AnalogueCircuit, GaussianReadout, ReadingDecoder, ReadShots
from .statistics import TaskEstimate, bin_gaps, count_failures, discard_curve, read_estimates, read_statistics, recount
from .sweeps import SweepStatus, SweepTask, sweep, sweep_status

__all__ = [
    "AnalogueCircuit",
    "Check",
    "Distance",
    "Estimate",
    "ExhaustiveCount",
    "GaussianReadout",
    "NoCrossingError",
    "PseudoThreshold",
    "Rate",
    "ReadShots",
    "ReadingDecoder",
    "Stratum",
    "Suppression",
    "SweepStatus",
    "SweepTask",
    "TaskEstimate",
    "Threshold",
    "ThresholdFit",
    "bin_gaps",
    "check_matching",
    "count_failures",
    "discard_curve",
    "distance",
    "estimate",
    "exhaust",
    "find_pseudo_thresholds",
    "find_suppression",
    "find_thresholds",
    "fit_threshold",
    "plot_statistics",
    "read_estimates",
    "read_statistics",
    "recount",
    "sweep",
    "sweep_status",
]
