"""Soft measurements: analogue readings of a circuit's results, sampled and decoded."""

from ._analogue import AnalogueCircuit
from ._decoder import ReadingDecoder, ReadShots, require_priors
from ._readout import GaussianReadout

__all__ = ["AnalogueCircuit", "GaussianReadout", "ReadShots", "ReadingDecoder", "require_priors"]
