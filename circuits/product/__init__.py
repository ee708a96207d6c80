"""Hypergraph product codes."""

from ._code import HypergraphProductCode

__all__ = ["HypergraphProductCode"]
