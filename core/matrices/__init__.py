"""Binary matrices from arrays and from files, in the layouts that people save."""

from ._binary import BinaryMatrix, sparse_matrix
from ._choosing import read_css_matrices, read_matrix
from ._operator import parse_operator, sparse_factors

__all__ = ["BinaryMatrix", "parse_operator", "read_css_matrices", "read_matrix", "sparse_factors", "sparse_matrix"]
