"""Sweeps: from a spec to statistics, on this machine or under Slurm."""

from ._spec import SweepTask
from ._sweep import SweepStatus, sweep, sweep_status

__all__ = ["SweepStatus", "SweepTask", "sweep", "sweep_status"]
