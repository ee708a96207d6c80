"""Binary matrices in the Matrix Market format.

`scipy.io.mmread` is not used because it reads 0.5 in an integer file as 0 and ignores extra fields, with no error.
"""

import re

from .._errors import InputError
from ._binary import BinaryMatrix, check_shape, from_ones
from ._entries import read_whole

BANNER = re.compile(r"^[ \t]*%+ *MatrixMarket(.*)", re.IGNORECASE | re.MULTILINE)
_KIND = re.compile(r"matrix (coordinate|array) (pattern|integer|unsigned-integer|real|double) (general|symmetric)")


def market_matrix(text: str, banner: re.Match[str], *, name: str) -> BinaryMatrix:
    """The matrix in a text where `BANNER` is found."""
    if not (kind := _KIND.fullmatch(" ".join(banner[1].lower().split()))):
        number = text.count("\n", 0, banner.end()) + 1
        raise InputError(
            f"{name}, line {number}: cannot read a Matrix Market '{banner[1].strip()}'; expected a general or "
            "symmetric matrix of type pattern, integer or real"
        )
    is_sparse, is_pattern, is_symmetric = kind[1] == "coordinate", kind[2] == "pattern", kind[3] == "symmetric"
    every = (re.split("[%#]", line)[0].split() for line in text.split("\n"))
    lines = [(f"{name}, line {number}", fields) for number, fields in enumerate(every, 1) if fields]
    if not lines:
        raise InputError(f"{name} ends before the line that gives its shape")
    (place, fields), *entries = lines
    height, width, *stated = _integers(fields, 2 + is_sparse, place=place)
    check_shape((height, width), name=place)
    if is_symmetric and height != width:
        raise InputError(f"{place}: a symmetric matrix must be square, but this one is {height} x {width}")
    count = stated[0] if is_sparse else height * (height + 1) // 2 if is_symmetric else height * width
    if len(entries) != count:
        raise InputError(f"{place}: this calls for {count} entries, but {len(entries)} follow")

    in_order = ((row, column) for column in range(width) for row in range(column * is_symmetric, height))
    seen: dict[tuple[int, int], bool] = {}
    for place, fields in entries:
        if is_sparse:
            row, column = (index - 1 for index in _integers(fields if is_pattern else fields[:-1], 2, place=place))
            if not (0 <= row < height and 0 <= column < width):
                raise InputError(f"{place}: the entry is outside the {height} x {width} matrix; indices start at 1")
        else:
            row, column = next(in_order)
        value = " ".join(fields[2 * is_sparse :])
        if (bit := 1 if is_sparse and is_pattern else read_whole(value)) not in (0, 1):
            raise InputError(f"{place}: the entry is {value[:40]!r}, but must be 0 or 1")
        if (row, column) in seen:
            raise InputError(f"{place}: row {row + 1}, column {column + 1} is given twice")
        seen[row, column] = bit == 1
        if is_symmetric:
            seen[column, row] = bit == 1
    return from_ones((entry for entry, is_one in seen.items() if is_one), (height, width))


def _integers(fields: list[str], count: int, *, place: str) -> list[int]:
    numbers = [number for field in fields if (number := read_whole(field)) is not None]
    if not len(fields) == len(numbers) == count:
        raise InputError(f"{place}: expected {count} whole numbers, but got {' '.join(fields)[:40]!r}")
    return numbers
