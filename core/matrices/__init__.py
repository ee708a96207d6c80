"""Binary matrices from arrays and from files, in the layouts that people save."""

from ._binary import BinaryMatrix, sparse_matrix
from ._choosing import read_css_matrices, read_matrix

__all__ = ["BinaryMatrix", "read_css_matrices", "read_matrix", "sparse_matrix"]
