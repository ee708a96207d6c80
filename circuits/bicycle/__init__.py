"""Bivariate bicycle codes."""

from ._analysis import BicycleAnalysis, analyze_bb
from ._code import BivariateBicycleCode
from ._named import NAMES, bb_code

__all__ = ["NAMES", "BicycleAnalysis", "BivariateBicycleCode", "analyze_bb", "bb_code"]
