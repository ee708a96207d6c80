"""The lightest word that differs from a given one by a codeword of a classical code."""

import random

import numpy as np

from ...core import gf2
from ...core.kernels.bits import count_ones, lowest_bit
from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Words, from_dense, pack_columns
from ...dem_tools.model.shots import Packed, pack, unpack

MOST_EXACT = 20
"""The largest dimension at which every codeword is tried."""
_INFORMATION_SETS = 64


class CosetSearch:
    """Exact for a small code. In a larger one it finds any word with at most two ones in some information set."""

    def __init__(self, checks: Packed, *, most_exact: int = MOST_EXACT) -> None:
        self._width = width = checks.shape[1]
        basis = gf2.null_space(gf2.from_array(checks), width)
        self._is_exact, generator = len(basis) <= most_exact, random.Random(0)
        orders = [sorted(range(width), key=lambda _: generator.random()) for _ in range(_INFORMATION_SETS)]
        forms = [_systematic(basis, order) for order in orders[: 1 if self._is_exact else None]]
        self._pivots = np.array([pivots for pivots, _ in forms], dtype=np.int64)
        self._bases = np.array([pack_columns(from_dense(gf2.to_array(rows, width).T)) for _, rows in forms])

    def __call__(self, bits: Packed) -> Packed:
        """Of equally light words, the given one stays."""
        word = np.zeros(self._bases.shape[2], np.uint64)
        word.view(np.uint8)[: (self._width + 7) // 8] = pack(bits)
        best = _try_all(word, self._bases[0]) if self._is_exact else _try_pairs(word, self._bases, self._pivots)
        return unpack(best.view(np.uint8), self._width)


def _systematic(basis: list[int], order: list[int]) -> tuple[list[int], list[int]]:
    """The first information set in this order of the bits, and the codeword that has each of its bits alone."""
    rows, pivots = list(basis), list[int]()
    for bit in order:
        done = len(pivots)
        if (found := next((index for index in range(done, len(rows)) if rows[index] >> bit & 1), None)) is not None:
            rows[done], rows[found] = rows[found], rows[done]
            rows = [row ^ rows[done] if row >> bit & 1 and index != done else row for index, row in enumerate(rows)]
            pivots.append(bit)
    return pivots, rows


@kernel
def _try_all(word: Words, basis: Words) -> Words:
    """In the order of a Gray code."""
    best, current = word.copy(), word.copy()
    least = _weight(word)
    for step in range(1, 1 << len(basis)):
        _add(current, basis, lowest_bit(step))
        least = _keep(current, best, least)
    return best


@kernel
def _try_pairs(word: Words, bases: Words, pivots: Indices) -> Words:
    """Lee and Brickell's search."""
    best, current = word.copy(), word.copy()
    least = _weight(word)
    for form in range(len(bases)):
        basis = bases[form]
        for row in range(len(basis)):
            if current[pivots[form, row] >> 6] >> np.uint64(pivots[form, row] & 63) & np.uint64(1):
                _add(current, basis, row)
        least = _keep(current, best, least)
        for first in range(len(basis)):
            _add(current, basis, first)
            least = _keep(current, best, least)
            for second in range(first):
                _add(current, basis, second)
                least = _keep(current, best, least)
                _add(current, basis, second)
            _add(current, basis, first)
    return best


@subroutine
def _add(word: Words, basis: Words, row: int) -> None:
    for place in range(len(word)):
        word[place] ^= basis[row, place]


@subroutine
def _weight(word: Words) -> int:
    weight = 0
    for place in range(len(word)):
        weight += count_ones(word[place])
    return weight


@subroutine
def _keep(word: Words, best: Words, least: int) -> int:
    weight = _weight(word)
    if weight < least:
        for place in range(len(word)):
            best[place] = word[place]
    return min(weight, least)
