"""Compiling numba kernels, and keeping their machine code on disk."""
