"""Linear algebra over GF(2). A vector is a Python integer whose bit i is entry i, and a matrix is a list of rows.

On check matrices this is far faster than galois, and it costs nothing to import.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Span:
    """A growing subspace, held as rows with distinct highest bits."""

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self.rows: dict[int, int] = {}
        """Each row under the position of its highest bit."""
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, vector: int) -> bool:
        return self.reduce(vector) == 0

    def copy(self) -> Span:
        """A span that grows separately from this one."""
        other = Span()
        other.rows = self.rows.copy()
        return other

    def reduce(self, vector: int) -> int:
        """Adds rows to the vector for as long as one of them clears its highest bit."""
        rows = self.rows
        while row := rows.get(vector.bit_length() - 1):
            vector ^= row
        return vector

    def add(self, vector: int) -> bool:
        """Extends the span, and says whether the vector was new to it."""
        if rest := self.reduce(vector):
            self.rows[rest.bit_length() - 1] = rest
        return rest != 0


def rank(rows: Iterable[int]) -> int:
    """The number of independent rows."""
    return len(Span(rows))


def null_space(rows: Iterable[int], width: int) -> list[int]:
    """A basis of the vectors of `width` bits that have even overlap with every row.

    The lowest bit of each basis vector is set in no other, and the basis is sorted by that bit.
    """
    pivots = Span(rows).rows
    # entries[i] says which basis vectors have bit i, so one back-substitution solves for all of them.
    entries: list[int] = []
    dimension = 0
    for position in range(width):
        if position in pivots:
            entries.append(combine(entries, pivots[position] ^ (1 << position)))
        else:
            entries.append(1 << dimension)
            dimension += 1
    return transpose(entries, dimension)


def inverse(rows: Sequence[int]) -> list[int]:
    """The inverse of a square matrix. Raises `ValueError` if it has none."""
    size = len(rows)
    pivots = Span(row << size | 1 << index for index, row in enumerate(rows)).rows
    if any(size + column not in pivots for column in range(size)):
        raise ValueError("the matrix is singular")
    result: list[int] = []
    for column in range(size):
        left, right = divmod(pivots[size + column], 1 << size)
        result.append(right ^ combine(result, left ^ (1 << column)))
    return result


def combine(rows: Sequence[int], selection: int) -> int:
    """The sum of the rows that the bits of `selection` pick: a vector times a matrix."""
    total = 0
    for index in support(selection):
        total ^= rows[index]
    return total


def dot(left: int, right: int) -> int:
    """The parity of the overlap of two vectors."""
    return (left & right).bit_count() & 1


def support(vector: int) -> Iterator[int]:
    """The positions of the set bits, lowest first."""
    while vector:
        lowest = vector & -vector
        yield lowest.bit_length() - 1
        vector ^= lowest


def from_support(positions: Iterable[int]) -> int:
    """The vector with these bits flipped, so that a repeated position cancels."""
    vector = 0
    for position in positions:
        vector ^= 1 << int(position)
    return vector


def transpose(rows: Sequence[int], width: int) -> list[int]:
    """The `width` columns of a matrix."""
    digits = "".join([format(row, f"0{width}b") for row in reversed(rows)])
    return [int(digits[width - 1 - column :: width] or "0", 2) for column in range(width)]


def from_array(matrix: NDArray[Any]) -> list[int]:
    """The rows of a dense array of zeros and ones."""
    import numpy as np

    packed = np.packbits(matrix != 0, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def to_array(rows: Sequence[int], width: int) -> NDArray[np.uint8]:
    """A dense array of zeros and ones with `width` columns."""
    import numpy as np

    size = (width + 7) // 8
    packed = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in rows), dtype=np.uint8)
    return np.unpackbits(packed.reshape(len(rows), size), axis=1, count=width, bitorder="little")
