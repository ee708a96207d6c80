"""The `demforge` command: flags and messages, no logic."""

from ._main import main

__all__ = ["main"]
