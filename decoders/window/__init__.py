"""Relay BP in a sliding window, for long experiments and for rounds as they come."""

from ._decoder import CompiledWindows, RelayWindow
from ._stream import Committed, WindowStream

__all__ = ["Committed", "CompiledWindows", "RelayWindow", "WindowStream"]
