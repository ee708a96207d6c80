"""Experiments, which join a code, its gate order and its noise into a circuit.

# Bases and detectors

- `--basis Z` (the default) or `X` has k observables. Each data qubit is reset and measured in that basis, noisily under
  the circuit-level models. With `--eta` on a layer of data errors, a noiseless `MPP` of the checks and logicals
  replaces both.
- `--basis both` has 2k: the X logicals, then the Z ones. It starts and ends with a noiseless `MPP` of the checks, and
  of the logicals paired with k noiseless reference qubits.

Every observable is a parity of measurements, so all of these work with `stim m2d`.

Detector coordinates are (x, y, t, c). t is the round, from 0, and c is 0 for an X check and 3 for a Z check. In a
bicycle code, site x^i y^j has its Z check at (2i, 2j), its X check at (2i+1, 2j+1), its left qubit at (2i, 2j+1) and
its right qubit at (2i+1, 2j).

# Lattice surgery

`gen surgery` measures Z₁Z₂ on two rotated surface codes that touch (Sec. VII B of Higgott and Breuckmann, PRX 11,
031039). They run `--rounds` apart, `--merged_rounds` as one patch of D by 2D, and `--rounds` apart again. Both default
to D.

- The basis X has the observable X₁X₂, and the distance D.
- The basis Z has Z₁, Z₂, and the product of the seam's first results. Its distance is the lesser of D and the merged
  rounds. `gen` warns if that is not D.

The facing sides have X checks of weight two. The merge joins them in pairs into squares, and adds Z checks on the seam.
Each half has detectors of its own while the patches are apart, and a square is compared with both halves at the merge
and at the split. With `--gauge_fixing off` a pair always shares one detector, and the gates are the same. Halves fail
less often, and `demforge split` and `merge` turn either circuit into the other.

A file name has the stages as `apart` and `merged`, and their sum as `r`.
"""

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
