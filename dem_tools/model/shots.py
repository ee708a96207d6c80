"""Detection events in sinter's layout: one shot to a row of bytes, lowest bit first."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core import InputError
from ._sparse import Sparse, binary

Packed: TypeAlias = NDArray[np.uint8]


def pack(bits: NDArray[Any]) -> Packed:
    """Packs the last axis."""
    return np.packbits(bits, axis=-1, bitorder="little")


def unpack(packed: Packed, count: int) -> NDArray[np.uint8]:
    """The first `count` bits along the last axis."""
    return np.unpackbits(packed, axis=-1, count=count, bitorder="little")


def checked_shots(shots: NDArray[Any], num_detectors: int) -> Packed:
    """The shots as a contiguous array, once they are known to fit the model."""
    shots, width = np.asarray(shots), (num_detectors + 7) // 8
    if shots.dtype != np.uint8 or shots.shape[1:] != (width,):
        raise InputError(
            f"bit-packed shots of {num_detectors} detectors need dtype uint8 and shape (shots, {width}), "
            f"not {shots.dtype} and {shots.shape}"
        )
    if num_detectors % 8 and (shots[:, -1] >> num_detectors % 8).any():
        raise InputError(f"a shot has a bit set beyond the model's {num_detectors} detectors")
    return np.require(shots, requirements=["C", "W"])


class ShotMap:
    """Applies a matrix of new bits by old bits to shots, in time that grows with the bits that are set."""

    def __init__(self, matrix: Sparse) -> None:
        matrix = binary(matrix)
        self._height, self._width = matrix.shape
        self._starts, self._targets = matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64)
        self._is_identity = (
            self._height == self._width
            and np.array_equal(self._starts, np.arange(self._width + 1))
            and np.array_equal(self._targets, np.arange(self._width))
        )

    def packed(self, shots: NDArray[Any]) -> Packed:
        """Maps bit-packed shots. The identity returns them without a copy."""
        shots = checked_shots(shots, self._width)
        if self._is_identity:
            return shots
        from ._shots_kernel import scatter_bits

        result = np.zeros((len(shots), (self._height + 7) // 8), dtype=np.uint8)
        scatter_bits(shots, self._starts, self._targets, result)
        return result

    def unpacked(self, shots: NDArray[Any]) -> NDArray[np.bool_]:
        """Maps shots that have one entry for each bit."""
        if np.shape(shots)[1:] != (self._width,):
            raise InputError(f"shots need the shape (shots, {self._width}), not {np.shape(shots)}")
        return unpack(self.packed(pack(np.asarray(shots) != 0)), self._height).view(np.bool_)
