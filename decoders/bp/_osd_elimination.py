"""The compiled part of OSD: Gauss-Jordan elimination that touches only the inverse, and never the whole matrix.

Line d of `inverse` is detector d written in the current basis. The basis starts as the detectors themselves, and
each independent mechanism takes the place of one. A mechanism in that basis is the XOR of a few lines.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.bits import lowest_bit
from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Words

_ONE = np.uint64(1)


@kernel
def solve_in_order(
    starts: Indices, detectors: Indices, weights: Indices, order: Indices, fired: NDArray[np.uint8]
) -> tuple[bool, Indices]:
    """Whether the syndrome has a solution, and the lightest with at most one mechanism outside the basis."""
    inverse, basis, unused = _eliminate(starts, detectors, order, len(fired))
    solution, column = np.zeros_like(unused), np.zeros_like(unused)
    for detector in range(len(fired)):
        if fired[detector]:
            _add_line(solution, inverse, detector)
    if _first_shared(solution, unused) >= 0:
        return False, basis[:0]

    # What a change at each place of the basis adds to the weight.
    costs = np.zeros(len(basis), dtype=np.int64)
    for place in range(len(basis)):
        if basis[place] >= 0:
            costs[place] = -weights[basis[place]] if _bit(solution, place) else weights[basis[place]]
    extra, least = -1, 0
    for mechanism in order:
        _express(column, inverse, starts, detectors, mechanism)
        change = weights[mechanism] + _total(column, costs)
        if change < least:
            extra, least = mechanism, change

    chosen, count = np.zeros(len(basis) + 1, dtype=np.int64), 0
    if extra >= 0:
        for entry in range(starts[extra], starts[extra + 1]):
            _add_line(solution, inverse, detectors[entry])
        chosen[0], count = extra, 1
    for place in range(len(basis)):
        if _bit(solution, place):
            chosen[count] = basis[place]
            count += 1
    return True, chosen[:count]


@kernel
def _eliminate(starts: Indices, detectors: Indices, order: Indices, height: int) -> tuple[Words, Indices, Words]:
    """The inverse, the mechanism at each place of the basis or -1, and the places that hold none."""
    inverse = np.zeros((height, (height + 63) // 64), dtype=np.uint64)
    basis = np.zeros(height, dtype=np.int64)
    unused, column = np.zeros(inverse.shape[1], dtype=np.uint64), np.zeros(inverse.shape[1], dtype=np.uint64)
    for place in range(height):
        inverse[place, place >> 6] = _ONE << np.uint64(place & 63)
        unused[place >> 6] |= _ONE << np.uint64(place & 63)
        basis[place] = -1
    for mechanism in order:
        _express(column, inverse, starts, detectors, mechanism)
        place = _first_shared(column, unused)
        if place < 0:
            continue
        word, bit = place >> 6, _ONE << np.uint64(place & 63)
        basis[place] = mechanism
        unused[word] ^= bit
        column[word] ^= bit
        for line in range(height):
            if inverse[line, word] & bit:
                for other in range(len(column)):
                    inverse[line, other] ^= column[other]
    return inverse, basis, unused


@subroutine
def _express(column: Words, inverse: Words, starts: Indices, detectors: Indices, mechanism: int) -> None:
    """Writes a mechanism in the current basis."""
    for word in range(len(column)):
        column[word] = 0
    for entry in range(starts[mechanism], starts[mechanism + 1]):
        _add_line(column, inverse, detectors[entry])


@subroutine
def _add_line(words: Words, matrix: Words, line: int) -> None:
    for word in range(len(words)):
        words[word] ^= matrix[line, word]


@subroutine
def _bit(words: Words, place: int) -> bool:
    return bool(words[place >> 6] >> np.uint64(place & 63) & _ONE)


@subroutine
def _first_shared(left: Words, right: Words) -> int:
    """The lowest place that is set in both, or -1."""
    for word in range(len(left)):
        if left[word] & right[word]:
            return 64 * word + lowest_bit(left[word] & right[word])
    return -1


@subroutine
def _total(words: Words, costs: Indices) -> int:
    """The sum of the costs of the set places."""
    total = 0
    for word in range(len(words)):
        rest = words[word]
        while rest:
            total += costs[64 * word + lowest_bit(rest)]
            rest &= rest - _ONE
    return total
