"""The decoders of the XY code."""

from ._decoder import Tailored

__all__ = ["Tailored"]
