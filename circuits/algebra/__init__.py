"""Polynomials, finite groups and matrices of them, read as people type them."""
