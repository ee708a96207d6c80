"""The compiled loop behind `ShotMap`."""

from ..core._jit import kernel
from ._shots import Packed
from ._sparse import Indices


@kernel
def scatter_bits(shots: Packed, starts: Indices, targets: Indices, result: Packed) -> None:
    """For each set bit b of a shot, flips the bits `targets[starts[b] : starts[b + 1]]` of its result."""
    for shot in range(shots.shape[0]):
        for byte in range(shots.shape[1]):
            value, bit = int(shots[shot, byte]), 8 * byte
            while value:
                if value & 1:
                    for entry in range(starts[bit], starts[bit + 1]):
                        result[shot, targets[entry] >> 3] ^= 1 << (targets[entry] & 7)
                value >>= 1
                bit += 1
