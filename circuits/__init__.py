"""Codes, noise models and the memory circuits that they make."""

from ._bb import BivariateBicycleCode
from ._bb_catalog import bb_code
from ._memory import MemoryExperiment, memory_circuit
from ._noise import Noise
from ._plan import plan_experiments, write_circuits

__all__ = [
    "BivariateBicycleCode",
    "MemoryExperiment",
    "Noise",
    "bb_code",
    "memory_circuit",
    "plan_experiments",
    "write_circuits",
]
