"""Experiments, which join a code, its gate order and its noise into a circuit."""

from ._memory import BASES, MemoryExperiment, memory_circuit
from ._ordering import ORDER_METHODS, find_gate_order
from ._surgery import SurgeryExperiment, surgery_circuit

__all__ = [
    "BASES",
    "ORDER_METHODS",
    "MemoryExperiment",
    "SurgeryExperiment",
    "find_gate_order",
    "memory_circuit",
    "surgery_circuit",
]
