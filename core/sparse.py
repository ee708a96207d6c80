"""Sparse matrices over GF(2), held as scipy's `csc_matrix` of uint8 ones with sorted indices."""

from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

Sparse: TypeAlias = scipy.sparse.csc_matrix
Indices: TypeAlias = NDArray[np.int64]
Words: TypeAlias = NDArray[np.uint64]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]


def binary(matrix: Any) -> Sparse:
    """A copy of a dense or sparse integer matrix, modulo 2. Overflow of uint8 keeps parity, so it does no harm."""
    result = scipy.sparse.csc_matrix(matrix, dtype=np.uint8, copy=True)
    result.sum_duplicates()
    result.data &= 1
    result.eliminate_zeros()
    return result


def from_entries(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> Sparse:
    """The matrix with these entries flipped, so that a repeated entry cancels."""
    where = np.asarray(rows, dtype=np.int64), np.asarray(columns, dtype=np.int64)
    return binary(scipy.sparse.coo_matrix((np.ones(len(where[0]), dtype=np.uint8), where), shape=shape))


def selection(indices: ArrayLike, width: int) -> Sparse:
    """The matrix whose row i picks entry `indices[i]` of a vector, or none if that is -1."""
    picks = np.asarray(indices, dtype=np.int64)
    return from_entries(np.flatnonzero(picks >= 0), picks[picks >= 0], (len(picks), width))


def stack(matrices: list[Sparse]) -> Sparse:
    """The matrices on top of each other."""
    return binary(scipy.sparse.vstack(matrices, format="csc"))


def column_weights(matrix: Sparse) -> Indices:
    """The number of ones in each column."""
    return np.diff(matrix.indptr).astype(np.int64)


def entry_columns(matrix: Sparse) -> Indices:
    """The column of each entry of `matrix.indices`."""
    return np.repeat(np.arange(matrix.shape[1]), column_weights(matrix))


def column_lists(matrix: Sparse) -> list[list[int]]:
    """The rows of the ones in each column."""
    rows, bounds = matrix.indices.tolist(), matrix.indptr.tolist()
    return [rows[bounds[column] : bounds[column + 1]] for column in range(matrix.shape[1])]


def xor_over_columns(matrix: Sparse, row_words: Words) -> Words:
    """For each column, the XOR of the words of its rows. `row_words` has one line of words for each row."""
    result = np.zeros((matrix.shape[1], row_words.shape[1]), dtype=np.uint64)
    used = np.flatnonzero(column_weights(matrix))
    if len(used):
        for word in range(row_words.shape[1]):
            result[used, word] = np.bitwise_xor.reduceat(row_words[:, word][matrix.indices], matrix.indptr[used])
    return result


def pack_columns(matrix: Sparse) -> Words:
    """Each column as a line of 64-bit words, at least one."""
    result = np.zeros((matrix.shape[1], max(1, (matrix.shape[0] + 63) // 64)), dtype=np.uint64)
    rows = matrix.indices.astype(np.uint64)
    np.bitwise_or.at(result, (entry_columns(matrix), rows >> 6), np.uint64(1) << (rows & 63))
    return result


def unpack_columns(words: Words, height: int) -> Sparse:
    """The inverse of `pack_columns`."""
    used = np.flatnonzero(words.any(axis=1))
    columns, rows = np.nonzero(np.unpackbits(words[used].view(np.uint8), axis=1, count=height, bitorder="little"))
    return from_entries(rows, used[columns], (height, len(words)))


def row_keys(count: int) -> Words:
    """A fixed pseudo-random 128-bit key for each row: SplitMix64, which unlike NumPy's streams cannot change."""
    keys: Words = np.arange(1, 2 * count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    keys = (keys ^ (keys >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    keys = (keys ^ (keys >> 27)) * np.uint64(0x94D049BB133111EB)
    keys ^= keys >> np.uint64(31)
    return keys.reshape(count, 2)


def fingerprints(matrix: Sparse) -> Words:
    """128 bits for each column, linear in the column. Two different columns agree with probability 2^-128."""
    return xor_over_columns(matrix, row_keys(matrix.shape[0]))


def group_equal(*keys: NDArray[Any]) -> tuple[Indices, Indices]:
    """Groups the positions at which all keys agree, with the groups sorted by the keys from first to last.

    Returns one position from each group, and the group of each position.
    """
    order = np.lexsort(keys[::-1])
    starts = np.zeros(len(order), dtype=np.bool_)
    starts[:1] = True
    for key in keys:
        ordered = key[order]
        starts[1:] |= ordered[1:] != ordered[:-1]
    groups = np.empty(len(order), dtype=np.int64)
    groups[order] = np.cumsum(starts) - 1
    return order[starts], groups


def group_columns(matrix: Sparse) -> tuple[Indices, Indices]:
    """`group_equal` for columns. Groups are sorted by their first row, and not by where the columns stood."""
    first_rows = np.full(matrix.shape[1], -1, dtype=np.int64)
    used = column_weights(matrix) > 0
    first_rows[used] = matrix.indices[matrix.indptr[:-1][used]]
    return group_equal(first_rows, *fingerprints(matrix).T)
