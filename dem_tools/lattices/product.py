"""The structure of a hypergraph product code, read from one basis's model and its detector tags.

The checks form a grid. An error fires checks in one row or in one column, and every row has the same patterns, as has
every column. A row pattern and a column pattern span a generator of the other basis.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import scipy.sparse

from ...core.sparse import Indices, column_lists, column_weights
from ...core.tags import take_lines
from ..bases import Sector, known_sectors
from ..model.error_model import ErrorModel
from ..model.projection import restrict
from .lattice import NoLatticeError


@dataclass(frozen=True, eq=False)
class Lines:
    """The rows of the grid, or its columns: copies of one classical code."""

    detectors: Indices
    """Lines by places."""
    patterns: list[tuple[int, ...]]
    """The places that each bit of the classical code fires."""
    mechanisms: Indices
    """Lines by patterns. Of errors with equal detectors, it has the likeliest."""


def product_bases(model: ErrorModel) -> list[Sector]:
    """The grids that hold observables. The checks of the two bases share no line, so the tags tell them apart."""
    from scipy.sparse.csgraph import connected_components

    fired = np.unique(model.check_matrix.indices).astype(np.int64)
    rows, columns = _places(restrict(model, fired)).T
    count, grids = len(fired), np.full(model.num_detectors, -1)
    crossings = scipy.sparse.coo_matrix((np.ones(count), (rows, count + columns)), shape=(2 * count, 2 * count))
    grids[fired] = connected_components(crossings, directed=False)[1][rows]
    bases = known_sectors(model, grids)
    flipped = model.observable_matrix[:, column_weights(model.check_matrix) > 0].indices
    if shared := set(flipped.tolist()).difference(*(basis.observables.tolist() for basis in bases)):
        raise NoLatticeError(f"the errors that flip L{min(shared)} do not belong to one basis")
    return bases


def read_product(model: ErrorModel) -> tuple[Lines, Lines]:
    """The rows and the columns. Raises `NoLatticeError` unless the model is a product code's with perfect checks."""
    places = _places(model)
    if len(np.unique(places, axis=0)) < len(places):
        raise NoLatticeError("its checks are measured more than once, as when measurements are faulty")
    if (shape := places.max(axis=0) + 1).prod() != len(places):
        raise NoLatticeError("its checks do not fill a grid")
    grid = np.zeros(shape, dtype=np.int64)
    grid[tuple(places.T)] = np.arange(len(places))
    fired = column_lists(model.check_matrix)
    rows, columns = _lines(grid, places, fired, model), _lines(grid.T, places[:, ::-1], fired, model)
    known = {tuple(fired[each]) for lines in (rows, columns) for each in lines.mechanisms.ravel().tolist()}
    if not known.issuperset(map(tuple, fired)) or not (rows.patterns and columns.patterns):
        raise NoLatticeError("its errors are not those of the qubits of a product code")
    return rows, columns


def _places(model: ErrorModel) -> Indices:
    """The rank of each detector's row and column."""
    tagged = [lines for lines in map(take_lines, model.tags) if lines is not None]
    if len(tagged) < model.num_detectors or not tagged:
        raise NoLatticeError("its detectors have no 'lines' tags")
    return np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in np.array(tagged).T]).astype(np.int64)


def _lines(grid: Indices, places: Indices, fired: list[list[int]], model: ErrorModel) -> Lines:
    line_of, place_of = places.T.tolist()
    found: defaultdict[tuple[int, ...], dict[int, int]] = defaultdict(dict)
    for mechanism in np.argsort(model.priors, kind="stable").tolist():
        if len({line_of[each] for each in fired[mechanism]}) == 1:
            pattern = tuple(sorted(place_of[each] for each in fired[mechanism]))
            found[pattern][line_of[fired[mechanism][0]]] = mechanism
    patterns = sorted(pattern for pattern, copies in found.items() if len(copies) == len(grid))
    mechanisms = [[found[pattern][line] for pattern in patterns] for line in range(len(grid))]
    return Lines(grid, patterns, np.array(mechanisms, dtype=np.int64))
