"""The qubits of an X-cube code with perfect measurements, found among the mechanisms of one basis's model."""

from typing import NamedTuple

import numpy as np

from ...core.sparse import Indices, Sparse, binary, entry_columns, from_entries, group_columns
from ..model.error_model import ErrorModel
from .lattice import NoLatticeError
from .planes import read_planes


class Faces(NamedTuple):
    side: int
    places: Indices
    """Of each detector, or for lineons of each row of `cells`."""
    cells: Sparse | None
    """For lineons, the three checks of each cell in turn, by the model's detectors."""
    mechanisms: Indices
    """The likeliest of each face, by its normal and the lowest of the cells or vertices that it fires."""


def read_faces(model: ErrorModel) -> Faces:
    """Raises `NoLatticeError` unless there is one round, and each face has an error of its own."""
    planes = read_planes(model)
    if planes.lattice.sizes[3] > 1:
        raise NoLatticeError("its checks are measured in several rounds")
    shape, places = (planes.side,) * 3, planes.lattice.places[:, :3]
    normals, *corner = np.indices((3, *shape)).reshape(4, -1)
    along, first, second = (np.eye(3, dtype=np.int64)[:, (normals + turn) % 3] for turn in range(3))

    def site(at: Indices) -> Indices:
        return np.asarray(np.ravel_multi_index(tuple(at), shape, mode="wrap"))

    if planes.cells is None:
        cells, checks, slots = None, model.check_matrix, site(places.T)
        rows = [site(np.array(corner) + step) for step in (0, first, second, first + second)]
    else:
        cells, checks = planes.cells.tocsr(), binary(planes.cells @ model.check_matrix)
        places = places[cells.indices[cells.indptr[:-1]]]
        slots = 3 * site(places.T) + np.arange(len(places)) % 3
        rows = [3 * site(np.array(corner) + step) + (normals + turn) % 3 for step in (0, along) for turn in (1, 2)]
    count = len(normals)
    symptoms = from_entries(
        np.concatenate([*rows, slots[checks.indices]]),
        np.concatenate([*[np.arange(count)] * 4, count + entry_columns(checks)]),
        (len(slots), count + model.num_mechanisms),
    )
    groups, order = group_columns(symptoms)[1], np.argsort(model.priors, kind="stable")
    likeliest = np.full(groups.max() + 1, -1)
    likeliest[groups[count:][order]] = order
    if ((found := likeliest[groups[:count]]) < 0).any():
        raise NoLatticeError("some face has no error of its own")
    return Faces(planes.side, places, cells, found.reshape(3, *shape))
