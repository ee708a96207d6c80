"""Binary matrices, and their checked conversion from arrays."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from .._errors import InputError
from ..gf2 import from_array
from ..limits import require_within


class BinaryMatrix(NamedTuple):
    """Rows as integers whose bit i is the entry in column i, as in `_gf2`."""

    rows: tuple[int, ...]
    width: int


def _check_dimensions(shape: tuple[int, ...], *, name: str) -> None:
    if len(shape) != 2:
        raise InputError(f"{name}: expected a matrix with rows and columns, but got an array of shape {shape}")


def check_shape(shape: tuple[int, ...], *, name: str) -> None:
    _check_dimensions(shape, name=name)
    require_within("DENSE_QUBITS", max(shape), f"{name}: the shape {shape[0]} x {shape[1]} has a side of {{}}")


def from_ones(places: Iterable[tuple[int, int]], shape: tuple[int, int]) -> BinaryMatrix:
    """The matrix with a one at each (row, column)."""
    rows = [0] * shape[0]
    for row, column in places:
        rows[row] |= 1 << column
    return BinaryMatrix(tuple(rows), shape[1])


def array_matrix(value: Any, *, name: str) -> BinaryMatrix:
    """The matrix in an array, nested lists or a SciPy sparse matrix. Entries are never rounded or taken mod 2."""
    array = _checked(value, name, check_shape)
    if hasattr(array, "tocoo"):
        return from_ones(zip(array.row.tolist(), array.col.tolist(), strict=True), array.shape)
    return BinaryMatrix(tuple(from_array(array)), array.shape[1])


def sparse_matrix(value: Any, *, name: str) -> Any:
    """As `array_matrix`, but as a `csc_matrix`, and so of any size."""
    from ..sparse import binary

    return binary(_checked(value, name, _check_dimensions))


def _checked(value: Any, name: str, check: Callable[..., None]) -> Any:
    import numpy as np

    is_sparse = hasattr(value, "tocoo")
    try:
        array: Any = value if is_sparse else np.asarray(value)
    except ValueError:
        raise InputError(f"{name}: the rows have different lengths") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name}: expected a matrix of the numbers 0 and 1, but its entries have type {array.dtype}")
    check(array.shape, name=name)
    if is_sparse:
        # In floats, so that repeated entries neither wrap around nor saturate when they are summed.
        array = array.tocoo()
        array = type(array)((array.data.astype(float), (array.row, array.col)), shape=array.shape)
        array.sum_duplicates()
        array.eliminate_zeros()
        rows, columns, entries = array.row, array.col, array.data
    else:
        rows, columns = np.nonzero((array != 0) & (array != 1))
        entries = array[rows, columns]
    if len(wrong := np.flatnonzero(entries != 1)):
        first = wrong[0]
        raise InputError(
            f"{name}: entry [{rows[first]}, {columns[first]}] is {entries[first]}, but must be 0 or 1; "
            "if the matrix is meant mod 2, reduce it first"
        )
    return array
