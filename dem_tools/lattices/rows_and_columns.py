"""The doubled graph of a code with checks on a chequerboard (Tuckett et al., PRL 124, 130501, supplement).

The dominant errors fire the four corners of a face, so rows and columns are their symmetries. Each detector gets a node
in its row and one in its column, and a virtual site at a boundary gets one node for both that never fires.

Matched edges form loops, along which the two colours' corrections run. What an edge carries follows from the parity
of its row or column. An edge that changes that parity leaves a *charge*, which is one defect of each colour, and
charges must be paired in a second graph.
"""

from dataclasses import dataclass, replace

import numpy as np

from ...core.sparse import (
    Indices,
    Mask,
    Sparse,
    Words,
    binary,
    column_weights,
    entry_columns,
    from_entries,
    group_columns,
    pack_columns,
    stack,
    xor_over_columns,
)
from ..graphs.edges import Edges
from ..graphs.known_symmetries import Symmetries, project_onto
from ..graphs.splitting import Splitting
from ..model.error_model import ErrorModel
from ..model.readout import solve_readout
from ._virtual_sites import with_virtual_sites
from .lattice import Lattice, NoLatticeError, extremes, read_lattice

HIGH_BIAS = 1
"""The `bias` from which rows and columns decode better than the two colours' own graphs: eta of about 1.3."""


@dataclass(frozen=True, eq=False)
class Sites:
    """The detectors, and then the virtual sites."""

    lattice: Lattice
    places: Indices
    potentials: Words
    windings: Words

    def path_labels(self, first: Indices, second: Indices) -> Words:
        """What the shortest path between each two sites of one colour flips."""
        wraps = self.lattice.wraps(self.places[first], self.places[second])
        is_odd = self.places[first, :2].sum(axis=1, keepdims=True) % 2 == 1
        crossed = _winding_labels(self.windings, wraps & ~is_odd, wraps & is_odd)
        return np.asarray(self.potentials[first] ^ self.potentials[second] ^ crossed)


@dataclass(frozen=True, eq=False, kw_only=True)
class DoubledGraph:
    """The nodes are the detectors in their rows, the detectors in their columns, and then the virtual sites."""

    detectors: Indices
    """Of each node, or -1."""
    splitting: Splitting
    """The labels of matched edges add up to the observables, apart from the paths that pair their charges."""
    charges: Sparse
    """Nodes by edges."""
    charge_labels: Words
    """For each edge, what a charge flips by moving along it."""
    exits: Edges
    """Edges to the boundary at the corners, where a charge can leave."""
    in_column: Mask
    """For each edge, whether it belongs to a column and not to a row."""
    sites: Sites


def doubled_graph(model: ErrorModel) -> DoubledGraph:
    """Raises `NoLatticeError` unless the coordinates and the errors are those of such a code."""
    lattice = _read_chequerboard(model)
    # Virtual sites only make errors larger, and take long to find for large ones.
    _local_errors(model, _extents(model.check_matrix, lattice.places, lattice))
    completed, places = with_virtual_sites(model, lattice)
    potentials, windings = _solve_labels(completed, places, model.num_detectors, lattice)
    real, total = model.num_detectors, len(places)
    sites = np.arange(total)
    virtual_nodes = np.arange(2 * real, real + total)
    splitting = project_onto(
        completed,
        Symmetries(
            detectors=np.tile(sites, 2),
            symmetries=np.concatenate([2 * places[:, 1], 2 * places[:, 0] + 1]),
            families=np.repeat([0, 1], total),
            nodes=np.concatenate([sites[:real], virtual_nodes, real + sites[:real], virtual_nodes]),
        ),
    )
    ends = splitting.edges.ends
    site_ends = np.concatenate([sites[:real], sites])[ends]
    first, second = places[site_ends[:, 0]], places[site_ends[:, 1]]
    is_virtual = ends[:, 0] >= 2 * real
    in_column = np.where(is_virtual, first[:, 0] == second[:, 0], ends[:, 0] >= real)
    line = np.where(in_column, first[:, 0], first[:, 1]) % 2 == 1
    charged = np.flatnonzero(line != (np.where(in_column, second[:, 0], second[:, 1]) % 2 == 1))

    # A site's own colour is picked up between its row and its column. A constant may be added to all edges across a
    # seam, and is chosen so that every other line along it carries nothing.
    wraps = lattice.wraps(first, second)
    colour_0 = wraps & (line[:, None] ^ (in_column[:, None] ^ np.array([False, True, False])))
    pair_potentials = potentials[site_ends[:, 0]] ^ potentials[site_ends[:, 1]]
    labels = _winding_labels(windings, colour_0, wraps & line[:, None]) ^ pair_potentials * ~in_column[:, None]

    corners = np.flatnonzero(is_virtual & (np.abs(first - second)[:, :2].sum(axis=1) % 2 == 1))
    exits = np.column_stack([ends[corners].ravel(), np.full(2 * len(corners), real + total)])
    return DoubledGraph(
        detectors=np.concatenate([sites[:real], sites[:real], np.full(total - real, -1)]),
        splitting=replace(splitting, edges=replace(splitting.edges, labels=labels)),
        charges=from_entries(ends[charged, 1], charged, (real + total, len(ends))),
        charge_labels=_winding_labels(windings, wraps, wraps),
        exits=Edges(
            real + total,
            exits,
            np.repeat(pair_potentials[corners], 2, axis=0),
            np.repeat(splitting.edges.probabilities[corners], 2),
        ),
        in_column=in_column,
        sites=Sites(lattice, places, potentials, windings),
    )


def bias(model: ErrorModel) -> float:
    """The probability of the errors that fire a face over that of those that fire a diagonal; 0 off a chequerboard."""
    try:
        lattice = _read_chequerboard(model)
    except NoLatticeError:
        return 0
    is_square = (_extents(model.check_matrix, lattice.places, lattice)[:, :2] == 1).all(axis=1)
    faces, diagonals = (model.priors[is_square & (column_weights(model.check_matrix) == size)].sum() for size in (4, 2))
    return float(faces / diagonals) if diagonals else np.inf if faces else 0


def _read_chequerboard(model: ErrorModel) -> Lattice:
    lattice = read_lattice(model, dimensions=2)
    if lattice.sizes.prod() > 4 * model.num_detectors or len(np.unique(lattice.places[:, :2].sum(axis=1) % 2)) < 2:
        raise NoLatticeError(
            "its detectors do not fill both colours of a chequerboard (one round of gates in one basis gives just one "
            "colour, so use more rounds or --basis both)"
        )
    if lattice.sizes[:2].min() < 3:
        raise NoLatticeError("it is under three checks wide, and the least size is 3, or 4 on a torus")
    # Two colours cannot alternate around an odd size, even if an error reaches across it.
    is_periodic = lattice.is_periodic & np.append(lattice.sizes[:2] % 2 == 0, True)
    return replace(lattice, is_periodic=is_periodic)


def _wrapped_entries(checks: Sparse, places: Indices, lattice: Lattice) -> Mask:
    """For each entry and axis, whether a seam lies between it and the first of its column."""
    return lattice.wraps(places[checks.indices], places[checks.indices[checks.indptr[entry_columns(checks)]]])


def _extents(checks: Sparse, places: Indices, lattice: Lattice) -> Indices:
    """The size of each mechanism along each axis, the short way round."""
    turned = np.where(lattice.is_periodic, (places + lattice.sizes // 2) % lattice.sizes, places)
    (lows, highs), (turned_lows, turned_highs) = extremes(checks, places), extremes(checks, turned)
    extents: Indices = np.minimum(highs - lows, turned_highs - turned_lows)
    return extents


def _local_errors(model: ErrorModel, extents: Indices) -> Mask:
    """Those within one face, which must be most."""
    is_local: Mask = extents.max(axis=1) <= 1
    if model.priors[~is_local].sum() > model.priors[is_local].sum():
        raise NoLatticeError("most of its errors fire checks that share no face")
    return is_local


def _solve_labels(completed: ErrorModel, places: Indices, real: int, lattice: Lattice) -> tuple[Words, Words]:
    """What each site flips by firing, and what each colour flips by crossing each of the three seams.

    Matched loops are not sums of errors, so a solution must not use any freedom that the errors happen to leave. A
    site therefore flips the same in all rounds, and if possible only those outside the code flip anything.
    """
    order = np.argsort(-completed.priors, kind="stable")
    likeliest = order[group_columns(completed.check_matrix[:, order])[0]]
    extents = _extents(completed.check_matrix, places, lattice)
    is_local = _local_errors(completed, extents)
    is_short = (extents - np.maximum(1, lattice.sizes // 2 - 1)).max(axis=1) <= 0
    spots, area = places[:, 0] * lattice.sizes[1] + places[:, 1], int(lattice.sizes[:2].prod())
    outside, everywhere = np.flatnonzero(~np.isin(spots, spots[:real])), np.arange(len(spots))
    for sites, is_used in ((outside, is_local), (everywhere, is_short), (everywhere, is_local)):
        chosen = likeliest[is_used[likeliest]]
        checks, flatten = (
            binary(completed.check_matrix[:, chosen]),
            from_entries(spots[sites], sites, (area, len(spots))),
        )
        entries, axes = np.nonzero(_wrapped_entries(checks, places, lattice))
        colours = places[checks.indices[entries], :2].sum(axis=1) % 2
        crossings = from_entries(3 * colours + axes, entry_columns(checks)[entries], (6, len(chosen)))
        parities = stack([binary(flatten @ checks), crossings])
        readout, missing = solve_readout(parities, completed.observable_matrix[:, chosen])
        if not missing.any():
            words = pack_columns(readout)
            return words[spots], words[-6:]
    raise NoLatticeError(
        f"L{missing.argmax()} does not follow from the boundaries that errors reach and the seams that they cross, "
        "as it does from size 3, or 4 on a torus, and from 3 rounds of periodic time"
    )


def _winding_labels(windings: Words, colour_0: Mask, colour_1: Mask) -> Words:
    return xor_over_columns(binary(np.hstack([colour_0, colour_1]).T), windings)
