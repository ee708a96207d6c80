"""The left null space of a large sparse matrix, which for a check matrix is its symmetries."""

import itertools

import numpy as np

from ...core import gf2
from ...core.sparse import (
    Indices,
    Sparse,
    binary,
    column_entries,
    column_weights,
    from_columns,
    from_dense,
    group_columns,
    light_columns,
    selection,
)
from .error_model import ErrorModel


def left_null_space(matrix: Sparse) -> Sparse:
    """A basis, as rows, of the sets of rows that meet every column an even number of times.

    The first row of each set is in no other, and the sets are sorted by that row.
    """
    classes, count, basis = null_classes(matrix)
    return binary(from_vectors(basis, count) @ selection(classes, count).T)


def has_logical_errors(model: ErrorModel) -> bool:
    """Whether two errors with one syndrome can differ in their observables."""
    with_observables, without = (len(null_classes(each)[2]) for each in (model.symptoms, model.check_matrix))
    return with_observables < without + model.num_observables


def null_classes(matrix: Sparse) -> tuple[Indices, int, list[int]]:
    """`left_null_space` on classes of rows that always go together: each row's class or -1, their number, the basis.

    A column of two ties its rows together, and a column of one excludes its row. Measurement errors are such
    columns, so graph search removes the time direction and leaves elimination a problem the size of one round.
    """
    classes, count = np.arange(matrix.shape[0]), matrix.shape[0]
    while matrix.nnz:
        weights = column_weights(matrix)
        step, count = _tie_rows(matrix)
        classes, is_last = step[classes], count >= 0.9 * matrix.shape[0]
        # The light columns are satisfied now.
        heavy = np.flatnonzero(weights > 2)
        rows, weights = column_entries(matrix, heavy)
        rows = step[rows]
        weights = np.bincount(np.repeat(np.arange(len(heavy)), weights)[rows >= 0], minlength=len(heavy))
        matrix = from_columns(rows[rows >= 0], weights, count)
        if is_last or not np.isin(column_weights(matrix), (1, 2)).any():
            break
    rows, weights = column_entries(matrix, group_columns(matrix)[0])
    entries = iter(rows.tolist())
    columns = (gf2.from_support(itertools.islice(entries, weight)) for weight in weights.tolist())
    return classes, count, gf2.null_space(columns, count)


def from_vectors(rows: list[int], width: int) -> Sparse:
    """The sparse matrix with these integers as its rows."""
    return from_dense(gf2.to_array(rows, width))


def _tie_rows(matrix: Sparse) -> tuple[Indices, int]:
    """The class that light columns tie each row into, or -1 if they exclude it, and the number of classes.

    One more entry of -1 follows, so that the index -1 stays -1.
    """
    ground = matrix.shape[0]
    ends = light_columns(matrix)[1]
    # Each round hangs every tree below the lowest one that it touches, so a class ends up under its first row.
    roots = np.arange(ground + 1)
    lower, upper = ends[:, 0], ends[:, 1]
    while len(lower):
        np.minimum.at(roots, upper, lower)
        while not np.array_equal(above := roots[roots], roots):
            roots = above
        lower, upper = roots[lower], roots[upper]
        apart = lower != upper
        lower, upper = np.minimum(lower, upper)[apart], np.maximum(lower, upper)[apart]
    is_first = roots == np.arange(ground + 1)
    is_first[roots[ground]] = False
    return np.where(is_first, np.cumsum(is_first) - 1, -1)[roots], int(is_first.sum())
