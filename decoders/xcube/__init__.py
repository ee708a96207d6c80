"""The decoders of the X-cube code."""

from ._decoder import XCube

__all__ = ["XCube"]
