"""Small-set-flip and projection along a line, for hypergraph product codes."""

from ._decoder import PaperSmallSetFlip, SmallSetFlip

__all__ = ["PaperSmallSetFlip", "SmallSetFlip"]
