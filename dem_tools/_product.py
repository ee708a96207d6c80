"""The structure of a hypergraph product code, read from one basis's model and its detector tags.

The checks form a grid. An error fires checks in one row or in one column, and every row has the same patterns, as has
every column. A row pattern and a column pattern span a generator of the other basis.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..core._tags import take_lines
from ._error_model import ErrorModel
from ._lattice import NoLatticeError
from ._sparse import Indices, column_lists


@dataclass(frozen=True, eq=False)
class Lines:
    """The rows of the grid, or its columns: copies of one classical code."""

    detectors: Indices
    """Lines by places."""
    patterns: list[tuple[int, ...]]
    """The places that each bit of the classical code fires."""
    mechanisms: Indices
    """Lines by patterns. Of errors with equal detectors, it has the likeliest."""


def read_product(model: ErrorModel) -> tuple[Lines, Lines]:
    """The rows and the columns. Raises `NoLatticeError` unless the model is a product code's with perfect checks."""
    tagged = [lines for lines in map(take_lines, model.tags) if lines is not None]
    if len(tagged) < model.num_detectors:
        raise NoLatticeError("its detectors have no 'lines' tags")
    if len(set(tagged)) < len(tagged):
        raise NoLatticeError("its checks are measured more than once, as when measurements are faulty")
    places = np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in np.array(tagged).T])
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
