"""The decoders of the XY code."""

from ._clusters import TailoredClusters
from ._decoder import Tailored

__all__ = ["Tailored", "TailoredClusters"]
