"""Codes, noise models and the memory circuits that they make."""

from ._bb import BivariateBicycleCode
from ._bb_analysis import BicycleAnalysis, analyze_bb
from ._bb_catalog import bb_code
from ._css_code import CssCode
from ._gauge_choices import fix_gauge
from ._hgp import HypergraphProductCode
from ._hyperbolic import subsystem_hyperbolic_code
from ._hyperbolic_groups import hyperbolic_groups
from ._memory import MemoryExperiment, memory_circuit
from ._noise import Noise
from ._plan import plan_experiments, write_circuits
from ._square_tilings import subsystem_planar_code, subsystem_toric_code
from ._tailored import TailoredCode
from ._xcube import XCubeCode

__all__ = [
    "BicycleAnalysis",
    "BivariateBicycleCode",
    "CssCode",
    "HypergraphProductCode",
    "MemoryExperiment",
    "Noise",
    "TailoredCode",
    "XCubeCode",
    "analyze_bb",
    "bb_code",
    "fix_gauge",
    "hyperbolic_groups",
    "memory_circuit",
    "plan_experiments",
    "subsystem_hyperbolic_code",
    "subsystem_planar_code",
    "subsystem_toric_code",
    "write_circuits",
]
