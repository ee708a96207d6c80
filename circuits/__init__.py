"""Codes, noise models and the circuits that they make."""

from .bicycle import BicycleAnalysis, BivariateBicycleCode, analyze_bb, bb_code
from .blocks import (
    CoprimeBicycleCode,
    GeneralisedBicycleCode,
    LiftedProductCode,
    TricycleCode,
    TrivariateBicycleCode,
    TwoBlockGroupAlgebraCode,
)
from .catalog import plan_experiments, write_circuits
from .css import CssCode, cut_checks, fix_gauge
from .experiments import (
    GateExperiment,
    MeasurementExperiment,
    MemoryExperiment,
    SurgeryExperiment,
    find_gate_order,
    gate_circuit,
    measurement_circuit,
    memory_circuit,
    surgery_circuit,
)
from .gauging import DeformedCode, deform_code
from .lattices import ColourCode, RotatedSurfaceCode, TailoredCode, XCubeCode
from .noise.adding import add_noise
from .noise.settings import Noise
from .orders.order import GateOrder
from .product import HypergraphProductCode
from .subsystem import (
    hyperbolic_code,
    hyperbolic_groups,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
    subsystem_toric_code,
)

__all__ = [
    "BicycleAnalysis",
    "BivariateBicycleCode",
    "ColourCode",
    "CoprimeBicycleCode",
    "CssCode",
    "DeformedCode",
    "GateExperiment",
    "GateOrder",
    "GeneralisedBicycleCode",
    "HypergraphProductCode",
    "LiftedProductCode",
    "MeasurementExperiment",
    "MemoryExperiment",
    "Noise",
    "RotatedSurfaceCode",
    "SurgeryExperiment",
    "TailoredCode",
    "TricycleCode",
    "TrivariateBicycleCode",
    "TwoBlockGroupAlgebraCode",
    "XCubeCode",
    "add_noise",
    "analyze_bb",
    "bb_code",
    "cut_checks",
    "deform_code",
    "find_gate_order",
    "fix_gauge",
    "gate_circuit",
    "hyperbolic_code",
    "hyperbolic_groups",
    "measurement_circuit",
    "memory_circuit",
    "plan_experiments",
    "subsystem_hyperbolic_code",
    "subsystem_planar_code",
    "subsystem_toric_code",
    "surgery_circuit",
    "write_circuits",
]
