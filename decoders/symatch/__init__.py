"""The decoders that match on a compiled model's graphs."""

from ._decoder import Symatch
from ._gauge_merged import GaugeMerged

__all__ = ["GaugeMerged", "Symatch"]
