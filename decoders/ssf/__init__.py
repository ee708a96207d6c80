"""Small-set-flip and projection along a line, for hypergraph product codes."""

from ._decoder import SmallSetFlip

__all__ = ["SmallSetFlip"]
