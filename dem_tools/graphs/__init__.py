"""Matching graphs: splitting mechanisms into edges, and the cycles that those form."""
