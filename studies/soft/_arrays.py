"""Checks of the arrays that users bring, which have a row for each shot."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core import InputError
from ...core.sparse import Floats, Mask


def numbers(given: ArrayLike, name: str, *, width: int | None = None) -> NDArray[Any]:
    """An array of real numbers, and with `width` one of so many columns."""
    try:
        values = np.asarray(given)
    except ValueError:
        raise InputError(f"{name} must be one array, with rows of equal length") from None
    if values.dtype.kind not in "biuf":
        raise InputError(f"{name} must be real numbers, not of dtype {values.dtype}")
    if isinstance(given, np.ma.MaskedArray) and np.any(given.mask):
        raise InputError(f"{name} have masked entries; fill them in")
    if width is not None and values.shape[1:] != (width,):
        raise InputError(f"{name} need the shape (shots, {width}), as the circuit has {width}, not {values.shape}")
    return values


def checked_readings(given: ArrayLike, *, width: int | None = None) -> Floats:
    values = numbers(given, "readings", width=width)
    # The sign of a bit would read as 0 every time. Rows of zeros alone are readings that say nothing.
    are_bits = values.ndim == 2 and values.any() and not values.all() and np.isin(values, (0, 1)).all()
    if values.dtype.kind in "bu" or are_bits:
        raise InputError(
            "readings are near +1 for the result 0 and near -1 for the result 1, and these are bits or have no sign; "
            "give bits to decode_results, with their flip probabilities"
        )
    _require(values, np.isfinite, "readings must be finite, with 0 for one that is lost")
    return values.astype(np.float64, copy=False)


def checked_bits(given: ArrayLike, name: str, *, width: int) -> Mask:
    values = numbers(given, name, width=width)
    _require(values, lambda each: (each == 0) | (each == 1), f"{name} must be 0 or 1")
    return values.astype(np.bool_, copy=False)


def checked_probabilities(given: ArrayLike, *, width: int) -> Floats:
    values = numbers(given, "flip_probabilities", width=width)
    _require(values, lambda each: (each >= 0) & (each <= 1), "flip_probabilities must be from 0 to 1")
    return values.astype(np.float64, copy=False)


def _require(values: NDArray[Any], holds: Callable[[NDArray[Any]], Any], rule: str) -> None:
    if not (is_good := holds(values)).all():
        place = np.unravel_index(np.argmin(is_good), values.shape)
        raise InputError(f"{rule}, but the one at {list(map(int, place))} is {values[place]}")
