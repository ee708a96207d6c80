"""Detection events in sinter's layout: one shot to a row of bytes, lowest bit first."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core import InputError
from ...core.sparse import Sparse, binary, pack_columns

Packed: TypeAlias = NDArray[np.uint8]


def pack(bits: NDArray[Any]) -> Packed:
    """Packs the last axis."""
    return np.packbits(bits, axis=-1, bitorder="little")


def unpack(packed: Packed, count: int) -> NDArray[np.uint8]:
    """The first `count` bits along the last axis."""
    return np.unpackbits(packed, axis=-1, count=count, bitorder="little")


def set_bits(packed: Packed) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The row and the bit of each one, in order."""
    places = np.flatnonzero(packed != 0)
    which, bits = np.divmod(np.flatnonzero(unpack(packed.reshape(-1)[places], 8 * len(places)).view(np.bool_)), 8)
    rows, columns = np.divmod(8 * places[which] + bits, max(8 * packed.shape[1], 1))
    return rows, columns


def packed_columns(matrix: Sparse) -> Packed:
    """Each column as a shot."""
    return np.ascontiguousarray(pack_columns(matrix).view(np.uint8)[:, : (matrix.shape[0] + 7) // 8])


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


def packed_shots(shots: NDArray[Any], num_detectors: int) -> Packed:
    """Checked shots, from bit-packed ones or from a boolean or a 0 or 1 for each detector.

    The two layouts have the same width only up to one detector, where they agree.
    """
    try:
        shots = np.asarray(shots)
    except ValueError:
        raise InputError("shots must be one array, with a row for each shot and without the observables") from None
    if shots.shape[1:] == (num_detectors,) and shots.dtype.kind in "biu":
        if shots.dtype != np.bool_ and shots.size and not 0 <= shots.min() <= shots.max() <= 1:
            raise InputError("shots with a column for each detector must hold only 0 and 1")
        return checked_shots(pack(shots), num_detectors)
    if shots.dtype == np.bool_:
        raise InputError(
            f"boolean shots need the shape (shots, {num_detectors}), one for each detector, not {shots.shape}"
        )
    return checked_shots(shots, num_detectors)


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
