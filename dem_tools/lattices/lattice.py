"""Reading a regular lattice off detector coordinates."""

from dataclasses import dataclass

import numpy as np

from ...core.sparse import Indices, Mask, Sparse, column_weights
from ..model.error_model import ErrorModel


class NoLatticeError(ValueError):
    """A model lacks the geometry that a method needs. The message says how, to follow a colon."""


@dataclass(frozen=True, eq=False)
class Lattice:
    places: Indices
    """A line for each detector: the rank of each of its coordinates, so that no spacing or origin matters."""
    sizes: Indices
    is_periodic: Mask
    """For each axis, whether some error joins its two ends, and has no shorter way between them."""

    def wraps(self, first: Indices, second: Indices) -> Mask:
        """For each pair of places and each axis, whether the short way between them crosses the seam."""
        crosses: Mask = self.is_periodic & (2 * np.abs(first - second) > self.sizes)
        return crosses


def read_lattice(model: ErrorModel, *, dimensions: int) -> Lattice:
    """The lattice of the first few coordinates and of the round, which follows them and is 0 if it is absent."""
    lengths = {len(position) for position in model.coordinates}
    if len(lengths) != 1 or min(lengths) < dimensions:
        raise NoLatticeError(f"its detectors do not all have {dimensions} coordinates in space and one for the round")
    values = np.array([(*position, 0)[: dimensions + 1] for position in model.coordinates])
    places = np.column_stack([np.unique(axis, return_inverse=True)[1] for axis in values.T]).astype(np.int64)
    sizes = places.max(axis=0) + 1
    lows, highs = extremes(model.check_matrix, places)
    return Lattice(places, sizes, (sizes > 2) & (highs - lows == sizes - 1).any(axis=0))


def extremes(checks: Sparse, places: Indices) -> tuple[Indices, Indices]:
    """For each column, the least and the greatest of its rows' places on each axis. Both are 0 if it is empty."""
    lows, highs = np.zeros((2, checks.shape[1], places.shape[1]), dtype=np.int64)
    if len(used := np.flatnonzero(column_weights(checks))):
        lows[used] = np.minimum.reduceat(places[checks.indices], checks.indptr[used])
        highs[used] = np.maximum.reduceat(places[checks.indices], checks.indptr[used])
    return lows, highs
