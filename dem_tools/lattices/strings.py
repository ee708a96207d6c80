"""The 3L² straight logical strings that the errors of the fracton sector can flip.

A string runs along an axis, through the faces at one position (i, j) on the next two axes in cyclic order. Seen along
that axis, fractons are the corners of the region of flipped strings. So a shot fixes each axis's strings up to a flip
of whole rows and columns, and an error of bounded size fixes its own.
"""

import itertools

import numpy as np

from ...core.sparse import Sparse, entry_columns, from_entries
from ..model.error_model import ErrorModel
from .lattice import Lattice, NoLatticeError, extremes

_WIDEST_ERROR = 3


def flipped_strings(model: ErrorModel, lattice: Lattice) -> Sparse:
    """Strings by mechanisms. Row (axis * side + i) * side + j is a string."""
    side, checks = int(lattice.sizes[0]), model.check_matrix
    owners, places = entry_columns(checks), lattice.places[checks.indices, :3]
    origins = places[checks.indptr[owners]]
    unwrapped = origins + (places - origins + side // 2) % side - side // 2
    entries = from_entries(np.arange(checks.nnz), owners, (checks.nnz, model.num_mechanisms))
    room = extremes(entries, unwrapped)[1][owners] - unwrapped
    if room.max(initial=0) > _WIDEST_ERROR:
        raise NoLatticeError(f"an error fires vertices that are more than {_WIDEST_ERROR} cells apart")
    rows, columns = [np.zeros(0, dtype=np.int64)], [np.zeros(0, dtype=np.int64)]
    for axis, i, j in itertools.product(range(3), *[range(room.max(initial=0))] * 2):
        b, c = (axis + 1) % 3, (axis + 2) % 3
        inside = (i < room[:, b]) & (j < room[:, c])
        rows.append((axis * side + (places[inside, b] + i) % side) * side + (places[inside, c] + j) % side)
        columns.append(owners[inside])
    return from_entries(np.concatenate(rows), np.concatenate(columns), (3 * side**2, model.num_mechanisms))


def string_corners(lattice: Lattice) -> Sparse:
    """Adds up the detectors along each axis and through time, with rows numbered as the strings are."""
    side, (x, y, z, _) = int(lattice.sizes[0]), lattice.places.T
    rows = np.concatenate([(axis * side + i) * side + j for axis, (i, j) in enumerate(((y, z), (z, x), (x, y)))])
    return from_entries(rows, np.tile(np.arange(len(x)), 3), (3 * side**2, len(x)))
