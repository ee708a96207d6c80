"""Figures of failure rates."""

from ._plots import plot_statistics

__all__ = ["plot_statistics"]
