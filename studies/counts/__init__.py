"""Counts of failures: of a decoder on every light error, and of matching on a compiled model."""

from ._exhaust import ExhaustiveCount, exhaust
from ._matching_check import check_matching

__all__ = ["ExhaustiveCount", "check_matching", "exhaust"]
