"""The compiled loop behind `ShotMap`."""

import numpy as np

from ...core.kernels.bits import lowest_bit
from ...core.kernels.jit import kernel
from ...core.sparse import Indices
from .shots import Packed


@kernel
def scatter_bits(shots: Packed, starts: Indices, targets: Indices, result: Packed) -> None:
    """For each set bit b of a shot, flips the bits `targets[starts[b] : starts[b + 1]]` of its result."""
    # Listing the bytes that are set takes no branch, and branches on sparse bits are what costs time.
    busy = np.zeros(shots.shape[1] + 1, np.uint32)
    for shot in range(shots.shape[0]):
        count = 0
        for byte in range(shots.shape[1]):
            busy[count] = byte
            count += 1 if shots[shot, byte] else 0
        for place in busy[:count]:
            value = np.int64(shots[shot, place])
            while value:
                bit = np.uint64(8 * np.int64(place) + lowest_bit(value))
                for entry in range(np.uint64(starts[bit]), np.uint64(starts[bit + np.uint64(1)])):
                    result[shot, np.uint64(targets[entry] >> 3)] ^= 1 << (targets[entry] & 7)
                value &= value - 1
