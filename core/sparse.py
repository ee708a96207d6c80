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
    if scipy.sparse.isspmatrix(matrix) and matrix.dtype == np.uint8:
        return _reduced(matrix.tocsc(copy=True))
    return _reduced(scipy.sparse.csc_matrix(matrix, dtype=np.uint8, copy=True))


def _reduced(matrix: Sparse) -> Sparse:
    matrix.sum_duplicates()
    matrix.data &= 1
    if not matrix.data.all():
        matrix.eliminate_zeros()
    return matrix


def from_entries(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> Sparse:
    """The matrix with these entries flipped, so that a repeated entry cancels."""
    down, across = np.asarray(rows, dtype=np.int64), np.asarray(columns, dtype=np.int64)
    is_inside = len(down) == len(across) > 0 and 0 <= down.min() <= down.max() < shape[0]
    if is_inside and across[0] >= 0 and across[-1] < shape[1] and (across[1:] >= across[:-1]).all():
        return from_columns(down, np.bincount(across, minlength=shape[1]), shape[0])
    ones = np.ones(len(down), dtype=np.uint8)
    return _reduced(scipy.sparse.coo_matrix((ones, (down, across)), shape=shape).tocsc())


def from_columns(rows: NDArray[np.integer], weights: Indices, height: int) -> Sparse:
    """`from_entries` for rows that are in range and listed column by column, with this many in each."""
    kind = np.int32 if max(len(rows), len(weights), height) < 2**31 else np.int64
    bounds = np.zeros(len(weights) + 1, dtype=kind)
    np.cumsum(weights, out=bounds[1:])
    parts = np.ones(len(rows), dtype=np.uint8), rows.astype(kind), bounds
    return _reduced(scipy.sparse.csc_matrix(parts, shape=(height, len(weights))))


def from_dense(matrix: NDArray[np.uint8]) -> Sparse:
    """`binary` for an array of zeros and ones."""
    columns, rows = np.divmod(np.flatnonzero(matrix.T != 0), max(len(matrix), 1))
    return from_columns(rows, np.bincount(columns, minlength=matrix.shape[1]), len(matrix))


def selection(indices: ArrayLike, width: int) -> Sparse:
    """The matrix whose row i picks entry `indices[i]` of a vector, or none if that is -1."""
    picks = np.asarray(indices, dtype=np.int64)
    return from_entries(np.flatnonzero(picks >= 0), picks[picks >= 0], (len(picks), width))


def take_rows(matrix: Sparse, rows: Indices) -> Sparse:
    """`binary(matrix[rows])` without the second copy."""
    return _reduced(matrix[rows])


def column_entries(matrix: Sparse, columns: Indices) -> tuple[Indices, Indices]:
    """The rows of the listed columns, one column after another, and how many each has."""
    starts = matrix.indptr.take(columns).astype(np.int64)
    weights = matrix.indptr.take(columns + 1) - starts
    places = np.repeat(starts + weights - np.cumsum(weights), weights)
    return matrix.indices.take(places + np.arange(len(places))).astype(np.int64), weights


def stack(matrices: list[Sparse]) -> Sparse:
    """The matrices on top of each other."""
    if len(matrices) != 2 or matrices[0].shape[1] != matrices[1].shape[1]:
        return binary(scipy.sparse.vstack(matrices, format="csc"))
    # scipy stacks by way of coordinates, but adds in one pass.
    upper, lower = (scipy.sparse.csc_matrix(matrix, dtype=np.uint8) for matrix in matrices)
    shape = upper.shape[0] + lower.shape[0], upper.shape[1]
    above = scipy.sparse.csc_matrix((upper.data, upper.indices, upper.indptr), shape=shape)
    below = scipy.sparse.csc_matrix((lower.data, lower.indices + upper.shape[0], lower.indptr), shape=shape)
    return _reduced(above + below)


def column_weights(matrix: Sparse) -> Indices:
    """The number of ones in each column."""
    weights: Indices = np.subtract(matrix.indptr[1:], matrix.indptr[:-1], dtype=np.int64)
    return weights


def entry_columns(matrix: Sparse) -> Indices:
    """The column of each entry of `matrix.indices`."""
    return np.repeat(np.arange(matrix.shape[1]), column_weights(matrix))


def column_lists(matrix: Sparse) -> list[list[int]]:
    """The rows of the ones in each column."""
    rows, bounds = matrix.indices.tolist(), matrix.indptr.tolist()
    return [rows[bounds[column] : bounds[column + 1]] for column in range(matrix.shape[1])]


def joined_columns(matrix: Sparse, names: list[str], separator: str) -> list[str]:
    """For each column, the names of its rows with a separator between them. Neither may hold a line break."""
    weights = column_weights(matrix)
    choices = np.array([name + end for end in (separator, "\n") for name in names], dtype=np.object_)
    picks = matrix.indices.astype(np.int64)
    picks[matrix.indptr[1:][weights > 0] - 1] += len(names)
    texts = np.full(len(weights), "", dtype=np.object_)
    texts[weights > 0] = np.array("".join(choices[picks].tolist()).split("\n")[:-1], dtype=np.object_)
    result: list[str] = texts.tolist()
    return result


def xor_over_columns(matrix: Sparse, row_words: Words) -> Words:
    """For each column, the XOR of the words of its rows. `row_words` has one line of words for each row."""
    result = np.empty((matrix.shape[1], row_words.shape[1]), dtype=np.uint64)
    running = np.zeros(len(matrix.indices) + 1, dtype=np.uint64)
    rows, bounds = matrix.indices.astype(np.intp), matrix.indptr.astype(np.intp)
    for word in range(row_words.shape[1]):
        np.bitwise_xor.accumulate(row_words[:, word].take(rows), out=running[1:])
        at_bounds = running.take(bounds)
        np.bitwise_xor(at_bounds[1:], at_bounds[:-1], out=result[:, word])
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
    bits = np.unpackbits(words[used].view(np.uint8), axis=1, count=height, bitorder="little")
    columns, rows = np.divmod(np.flatnonzero(bits.view(np.bool_)), max(height, 1))
    return from_columns(rows, np.bincount(used[columns], minlength=len(words)), height)


def row_keys(count: int, *, start: int = 0) -> Words:
    """A fixed pseudo-random 128-bit key for each row: SplitMix64, which unlike NumPy's streams cannot change."""
    counters = np.arange(2 * start + 1, 2 * (start + count) + 1, dtype=np.uint64)
    return scrambled(counters * np.uint64(0x9E3779B97F4A7C15)).reshape(count, 2)


def scrambled(words: Words) -> Words:
    """A one-to-one map of words in which each bit of the result depends on all bits."""
    words = (words ^ (words >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    words = (words ^ (words >> 27)) * np.uint64(0x94D049BB133111EB)
    words ^= words >> np.uint64(31)
    return words


def fingerprints(matrix: Sparse) -> Words:
    """128 bits for each column, linear in the column. Two different columns agree with probability 2^-128."""
    return xor_over_columns(matrix, row_keys(matrix.shape[0]))


def group_equal(*keys: NDArray[Any]) -> tuple[Indices, Indices]:
    """Groups the positions at which all keys agree, with the groups sorted by the keys from first to last.

    Returns one position from each group, and the group of each position.
    """
    order, starts = _rough_order(keys)
    changes = _changes(keys, order)
    if (unsettled := changes & ~starts).any():
        runs = np.cumsum(starts)
        places = np.flatnonzero(np.isin(runs, runs[unsettled]))
        tied = order[places]
        order[places] = tied[np.lexsort([key[tied] for key in keys[::-1]])]
        changes = _changes(keys, order)
    groups = np.empty(len(order), dtype=np.int64)
    groups[order] = np.cumsum(changes) - 1
    return order[changes], groups


def stable_order(key: Indices) -> Indices:
    """A stable `np.argsort` of non-negative integers. NumPy has a far faster sort for those of 16 bits."""
    return np.argsort(key.astype(np.uint16) if key.max(initial=0) < 2**16 else key, kind="stable")


def _rough_order(keys: tuple[NDArray[Any], ...]) -> tuple[Indices, Mask]:
    """The stable order by as many leading bits of integer keys as fit in a word, and where those bits change.

    With the position in its lowest bits, one plain sort of the words does it, many times faster than `np.lexsort`.
    """
    count = len(keys[0])
    packed = np.zeros(count, dtype=np.uint64)
    place_bits = count.bit_length()
    room = 64 - place_bits
    for key in keys:
        if not count or not room or key.dtype.kind not in "iu":
            break
        least = int(key.min())
        width = (int(key.max()) - least).bit_length()
        taken = min(width, room)
        packed <<= taken
        packed |= (key.astype(np.uint64) - np.uint64(least % 2**64)) >> np.uint64(width - taken)
        room -= taken
    packed = packed << place_bits | np.arange(count, dtype=np.uint64)
    packed.sort()
    leading = packed >> place_bits
    starts = np.ones(count, dtype=np.bool_)
    starts[1:] = leading[1:] != leading[:-1]
    return (packed & (1 << place_bits) - 1).astype(np.int64), starts


def _changes(keys: tuple[NDArray[Any], ...], order: Indices) -> Mask:
    changes = np.zeros(len(order), dtype=np.bool_)
    changes[:1] = True
    for key in keys:
        ordered = key[order]
        changes[1:] |= ordered[1:] != ordered[:-1]
    return changes


def group_columns(matrix: Sparse) -> tuple[Indices, Indices]:
    """`group_equal` for columns. Groups are sorted by their first row, and not by where the columns stood."""
    first_rows = np.full(matrix.shape[1], -1, dtype=np.int64)
    used = column_weights(matrix) > 0
    first_rows[used] = matrix.indices[matrix.indptr[:-1][used]]
    return group_equal(first_rows, *fingerprints(matrix).T)


def light_columns(matrix: Sparse) -> tuple[Indices, Indices]:
    """The columns with one or two ones, and the two ends of each as an edge. The boundary is the row past the last."""
    weights = column_weights(matrix)
    light = np.flatnonzero((weights == 1) | (weights == 2))
    starts = matrix.indptr.take(light).astype(np.int64)
    ends = np.empty((len(light), 2), dtype=np.int64)
    ends[:, 0] = matrix.indices.take(starts)
    ends[:, 1] = np.where(weights.take(light) == 2, matrix.indices.take(starts + 1, mode="clip"), matrix.shape[0])
    return light, ends
