"""Union-find for kernels."""

import numpy as np
from numpy.typing import NDArray

from .jit import subroutine


@subroutine
def find_root(parents: NDArray[np.int64], row: int) -> int:
    """The root of a union-find tree, whose path is halved on the way."""
    while parents[row] != row:
        parents[row] = parents[parents[row]]
        row = parents[row]
    return row
