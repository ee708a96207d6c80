"""Experiments, which join a code, its gate order and its noise into a circuit."""

from ._gate import GateExperiment, gate_circuit
from ._measurement import MeasurementExperiment, measurement_circuit
from ._memory import BASES, MemoryExperiment, memory_circuit
from ._ordering import ORDER_METHODS, find_gate_order
from ._surgery import SurgeryExperiment, surgery_circuit

__all__ = [
    "BASES",
    "ORDER_METHODS",
    "GateExperiment",
    "MeasurementExperiment",
    "MemoryExperiment",
    "SurgeryExperiment",
    "find_gate_order",
    "gate_circuit",
    "measurement_circuit",
    "memory_circuit",
    "surgery_circuit",
]
