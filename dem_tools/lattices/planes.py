"""The planes of the X-cube code, which are its symmetries (Brown and Williamson, PRResearch 2, 013303, Sec. III).

A plane of fractons holds the vertex checks that lie in it. A plane of lineons conserves the cell check that is named
after it, which is the sum of the cell's other two. Taking those two as separate nodes gives App. A's corner penalty its
exact weight: a path turns by an edge between them, which is an error across the plane, and turns for nothing at a
lineon of the third colour.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...core.sparse import Indices, Mask, Sparse, binary, column_lists, from_entries, group_equal, selection
from ...core.tags import take_plane
from ..graphs.known_symmetries import Symmetries, project_onto
from ..graphs.splitting import Splitting
from ..model.error_model import ErrorModel
from ..model.null_space import left_null_space
from ..model.projection import project
from ..model.readout import solve_with_offsets
from .lattice import Lattice, NoLatticeError, read_lattice


@dataclass(frozen=True, eq=False, kw_only=True)
class Planes:
    """All planes as one graph. With faulty measurements each is a slab that extends in time."""

    lattice: Lattice
    cells: Sparse | None
    """For lineons, the three checks of each cell and round in turn, by the model's detectors."""
    nodes: Sparse
    """Nodes by the model's detectors."""
    splitting: Splitting
    layers: Indices
    """The plane of each edge, as normal * side + place."""
    windings: Sparse
    """By edges. Row (3 * normal + axis) * side + place crosses that axis's seam in the plane at that place."""

    @property
    def side(self) -> int:
        return int(self.lattice.sizes[0])


class WindingReadout(NamedTuple):
    """The observables as sums of matched edges and detectors."""

    edges: Sparse
    detectors: Sparse
    missing: Mask


def read_planes(model: ErrorModel) -> Planes:
    """For the model of one basis. Raises `NoLatticeError` unless it is that of an X-cube code."""
    lattice = read_lattice(model, dimensions=3)
    side = int(lattice.sizes[0])
    firsts, sites = group_equal(*lattice.places.T)
    if side < 3 or (lattice.sizes[:3] != side).any() or len(firsts) != lattice.sizes.prod():
        raise NoLatticeError("its detectors do not fill a cube of side 3 or more in each round")
    lattice, places = replace(lattice, is_periodic=np.arange(4) < 3), lattice.places[firsts]
    if len(firsts) == model.num_detectors:
        cells, sources = None, selection(firsts, model.num_detectors)
        members, normals = np.tile(np.arange(len(firsts)), 3), np.repeat(np.arange(3), len(firsts))
        at = places[members]
    else:
        cells = sources = _cell_checks(model, sites)
        normals, members = np.nonzero(np.arange(3)[:, None] != np.arange(3 * len(firsts)) % 3)
        at = places[members // 3]
    indices = np.arange(len(members))
    layers = normals * side + at[indices, normals]
    projected = project(model, sources)
    if binary(from_entries(layers, members, (3 * side, sources.shape[0])) @ projected.check_matrix).nnz:
        raise NoLatticeError("an error fires an odd number of the checks that some plane conserves")
    splitting = project_onto(
        projected, Symmetries(detectors=members, symmetries=layers, families=normals, nodes=indices)
    )
    first, second = splitting.edges.ends.T
    edges, axes = np.nonzero(lattice.wraps(at[first], at[second]))
    rows = (3 * normals[first[edges]] + axes) * side + layers[first[edges]] % side
    return Planes(
        lattice=lattice,
        cells=cells,
        nodes=binary(selection(members, sources.shape[0]) @ sources),
        splitting=splitting,
        layers=layers[first],
        windings=from_entries(rows, edges, (9 * side, len(first))),
    )


def read_windings(planes: Planes, model: ErrorModel) -> WindingReadout:
    """Each observable from as few windings as possible, since any of them may be matched wrongly."""
    windings = binary(planes.windings @ planes.splitting.parts)
    readout, offsets, missing = solve_with_offsets(windings, model)
    chosen = readout.toarray()
    # A whole sheet of faces is the sum of its rows, and also of its columns.
    for relation in column_lists(binary(left_null_space(windings).T)):
        chosen[np.ix_(2 * chosen[:, relation].sum(axis=1) > len(relation), relation)] ^= 1
    return WindingReadout(binary(binary(chosen) @ planes.windings), offsets, missing)


def _cell_checks(model: ErrorModel, sites: Indices) -> Sparse:
    """A check that is not measured is the sum of the other two."""
    planes = [plane for plane in map(take_plane, model.tags) if plane is not None]
    if len(planes) < len(sites):
        raise NoLatticeError("some detectors share a place and a round, as cell checks do, but have no 'plane' tag")
    slots, count = 3 * sites + np.array(planes), 3 * (int(sites.max()) + 1)
    if np.bincount(slots).max() > 1 or np.bincount(sites).min() < 2:
        raise NoLatticeError("each cell needs two or three checks in each round, with different 'plane' tags")
    lacking = (3 * sites + 3 - np.bincount(sites, planes)[sites]).astype(np.int64)
    paired = np.flatnonzero(np.bincount(sites)[sites] == 2)
    return from_entries(
        np.append(slots, lacking[paired]), np.append(np.arange(len(slots)), paired), (count, len(slots))
    )
