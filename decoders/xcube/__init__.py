"""The decoders of the X-cube code."""

from ._clusters import XCubeClusters
from ._decoder import XCube

__all__ = ["XCube", "XCubeClusters"]
