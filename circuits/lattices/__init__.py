"""Stabilizer codes on lattices: the rotated surface, colour, XY and X-cube codes."""

from ._colour import ColourCode
from ._patches import TouchingPatches
from ._surface import RotatedSurfaceCode
from ._tailored import TailoredCode
from ._xcube import XCubeCode

__all__ = ["ColourCode", "RotatedSurfaceCode", "TailoredCode", "TouchingPatches", "XCubeCode"]
