"""The Paulis of all subsets of a detector's records, held at once.

Each qubit has two masks over the records: those whose inclusion puts an X, and a Z, on it. So a subset's Pauli is
linear in the subset, the whole detector's is the parity of the masks, and each condition on a subset is a mask that
it must meet evenly.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import subroutine
from ...core.sparse import Words
from ..rewriting.operations import DETAIL, QUBIT

SCRATCH = 5
"""The first rows of the masks are scratch. Then come x and z of each qubit."""
_ONE = np.uint64(1)


@subroutine
def conjugate(table: NDArray[np.int32], start: int, stop: int, masks: Words) -> None:
    count = 2 * (stop - start)
    for word in range(masks.shape[1]):
        for after in range(count):
            masks[1 + after, word] = masks[SCRATCH + 2 * table[start + (after >> 1), QUBIT] + (after & 1), word]
        for before in range(count):
            value = np.uint64(0)
            for after in range(count):
                if table[start, DETAIL] >> 4 * after + before & 1:
                    value ^= masks[1 + after, word]
            masks[SCRATCH + 2 * table[start + (before >> 1), QUBIT] + (before & 1), word] = value


@subroutine
def anticommutation(table: NDArray[np.int32], start: int, stop: int, masks: Words) -> None:
    """Puts in row 0 the records that make a subset anticommute with the operation's product."""
    for word in range(masks.shape[1]):
        masks[0, word] = 0
        for row in range(start, stop):
            for part in range(2):
                if table[row, DETAIL] >> part & 1:
                    masks[0, word] ^= masks[SCRATCH + 2 * table[row, QUBIT] + 1 - part, word]


@subroutine
def multiply(table: NDArray[np.int32], start: int, stop: int, masks: Words) -> None:
    """Multiplies by the operation's product, for the records in row 0."""
    for word in range(masks.shape[1]):
        for row in range(start, stop):
            for part in range(2):
                if table[row, DETAIL] >> part & 1:
                    masks[SCRATCH + 2 * table[row, QUBIT] + part, word] ^= masks[0, word]


@subroutine
def reset(masks: Words, x: int, basis: Words) -> int:
    """A subset may rest on a reset only as the whole detector does, which also makes it deterministic there."""
    count = confine(masks, x, False, basis)
    for word in range(masks.shape[1]):
        masks[x, word] = masks[x + 1, word] = 0
    return count


@subroutine
def confine(masks: Words, x: int, is_ancilla: bool, basis: Words) -> int:
    """Requires a subset's Pauli on a data qubit to be I or the whole detector's. Returns the number of new conditions.

    An ancilla's masks are only simplified by the conditions so far, so that they die out even if it is never reset.
    """
    count = 0
    for row in (x, x + 1):
        if not is_zero(masks, row) and not parity(masks, row):
            for word in range(masks.shape[1]):
                masks[0, word] = masks[row, word]
            if not is_ancilla:
                count += require(masks, basis)
            if not is_ancilla or reduce(masks, basis) < 0:
                for word in range(masks.shape[1]):
                    masks[row, word] = 0
    if not is_ancilla and parity(masks, x) and parity(masks, x + 1):
        for word in range(masks.shape[1]):
            masks[0, word] = masks[x, word] ^ masks[x + 1, word]
        count += require(masks, basis)
    return count


@subroutine
def require(masks: Words, basis: Words) -> int:
    """Adds row 0 to the conditions. Returns 1 if it was new."""
    pivot = reduce(masks, basis)
    if pivot < 0:
        return 0
    for word in range(masks.shape[1]):
        basis[pivot, word] = masks[0, word]
    return 1


@subroutine
def reduce(masks: Words, basis: Words) -> int:
    """Eliminates row 0 by the basis, whose row i has lowest bit i. Returns the lowest bit left, or -1."""
    for bit in range(len(basis)):
        if masks[0, bit >> 6] >> np.uint64(bit & 63) & _ONE:
            if is_zero(basis, bit):
                return bit
            for word in range(masks.shape[1]):
                masks[0, word] ^= basis[bit, word]
    return -1


@subroutine
def parity(masks: Words, row: int) -> int:
    value = np.uint64(0)
    for word in range(masks.shape[1]):
        value ^= masks[row, word]
    for shift in (32, 16, 8, 4, 2, 1):
        value ^= value >> np.uint64(shift)
    return 1 if value & _ONE else 0


@subroutine
def is_zero(masks: Words, row: int) -> bool:
    value = np.uint64(0)
    for word in range(masks.shape[1]):
        value |= masks[row, word]
    return not value
