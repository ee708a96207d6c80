"""Random numbers for kernels, from a state of one word."""

import numpy as np
from numpy.typing import NDArray

from .jit import subroutine


@subroutine
def draw(random: NDArray[np.uint64], count: int) -> int:
    """A number below `count`, by Knuth's linear congruential generator, which no library can change."""
    random[0] = random[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64((random[0] >> np.uint64(32)) * np.uint64(count) >> np.uint64(32)))
