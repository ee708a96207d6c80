"""Splitting detectors into those of gauge operators, and merging them back."""

from ._groups import merge_gauges
from ._merge import merge_detectors
from ._split import split_detectors

__all__ = ["merge_detectors", "merge_gauges", "split_detectors"]
