"""The left null space of a large sparse matrix, which for a check matrix is its symmetries."""

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from ..core import _gf2 as gf2
from ._sparse import Sparse, binary, column_lists, column_weights, from_entries, group_columns, selection


def left_null_space(matrix: Sparse) -> Sparse:
    """A basis, as rows, of the sets of rows that meet every column an even number of times.

    A column of two ties its rows together, and a column of one excludes its row. Measurement errors are such
    columns, so graph search removes the time direction and leaves elimination a problem the size of one round.
    """
    classes = selection(np.arange(matrix.shape[0]), matrix.shape[0])
    while True:
        step = _tie_rows(matrix)
        classes, matrix = binary(step @ classes), binary(step @ matrix)
        if step.shape[0] >= 0.9 * step.shape[1]:
            break
    columns = column_lists(matrix[:, group_columns(matrix)[0]])
    basis = gf2.null_space(map(gf2.from_support, columns), matrix.shape[0])
    return binary(from_vectors(basis, matrix.shape[0]) @ classes)


def from_vectors(rows: list[int], width: int) -> Sparse:
    """The sparse matrix with these integers as its rows."""
    return binary(gf2.to_array(rows, width))


def _tie_rows(matrix: Sparse) -> Sparse:
    """Classes by rows, for the classes of rows that light columns tie together and do not exclude."""
    ground = matrix.shape[0]
    weights = column_weights(matrix)
    light = np.flatnonzero((weights == 1) | (weights == 2))
    firsts = matrix.indices[matrix.indptr[light]]
    seconds = np.where(weights[light] == 2, matrix.indices[matrix.indptr[light + 1] - 1], ground)
    ties = scipy.sparse.coo_matrix((np.ones(len(light)), (firsts, seconds)), shape=(ground + 1, ground + 1))
    count, labels = connected_components(ties, directed=False)
    rows = np.flatnonzero(labels[:ground] != labels[ground])
    return from_entries(labels[rows] - (labels[rows] > labels[ground]), rows, (count - 1, ground))
