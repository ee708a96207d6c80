"""The checks that a boundary cuts off a chequerboard, and the errors that would fire them."""

import functools
import itertools
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ...core.sparse import Indices, Mask, binary, column_lists, column_weights, from_entries, group_columns, stack
from ..model.error_model import ErrorModel
from .lattice import Lattice, NoLatticeError, extremes

_Site: TypeAlias = tuple[int, ...]


def with_virtual_sites(model: ErrorModel, lattice: Lattice) -> tuple[ErrorModel, Indices]:
    """Adds a detector at each empty site that some error would fire, and returns the places of all detectors.

    Every error then fires an even number of each colour, and breaks as few rows and columns as it can.
    """
    places, checks = lattice.places, model.check_matrix
    is_empty: Mask = np.ones(lattice.sizes, dtype=np.bool_)
    is_empty[tuple(places.T)] = False
    if is_empty.size - is_empty.sum() < len(places):
        raise NoLatticeError("two detectors have the same place and round")
    colours = from_entries(places[:, :2].sum(axis=1) % 2, np.arange(len(places)), (2, len(places)))
    is_odd = column_weights(binary(colours @ checks)) > 0
    near = binary(checks[_beside(is_empty)[tuple(places.T)]])
    unsure = np.flatnonzero((column_weights(near) > 0) | is_odd)
    if len(unsure) and not is_empty.any():
        raise NoLatticeError("an error fires an odd number of checks of one colour, and there is no boundary")

    # Rounds with the same empty sites share their answers.
    kinds = group_columns(binary(is_empty.reshape(-1, lattice.sizes[2])))[1]
    layers = {kind: is_empty[:, :, time] for time, kind in enumerate(kinds.tolist())}
    around = [(kinds[max(time - 1, 0)], kind, kinds[min(time + 1, len(kinds) - 1)]) for time, kind in enumerate(kinds)]

    @functools.cache
    def complete(sites: tuple[_Site, ...], nearby: tuple[int, ...]) -> tuple[_Site, ...]:
        return _completion(sites, lattice, lambda x, y, t: bool(layers[nearby[t + 1]][x, y]))

    listed, found = places.tolist(), []
    starts = extremes(checks[:, unsure], places)[0][:, 2].tolist()
    for mechanism, rows, start in zip(unsure.tolist(), column_lists(checks[:, unsure]), starts, strict=True):
        sites = tuple((listed[row][0], listed[row][1], listed[row][2] - start) for row in rows)
        found += [(mechanism, x, y, t + start) for x, y, t in complete(sites, around[start])]
    entries = np.array(found, dtype=np.int64).reshape(-1, 4)
    entries[:, 3] = np.clip(entries[:, 3], 0, len(kinds) - 1)
    added, numbers = np.unique(entries[:, 1:], axis=0, return_inverse=True)
    extra = from_entries(numbers.ravel(), entries[:, 0], (len(added), model.num_mechanisms))
    return replace(model, check_matrix=stack([checks, extra]), coordinates=(), tags=()), np.vstack([places, added])


def _beside(is_empty: Mask) -> Mask:
    """The sites with an empty one beside them in their round. No lattice is empty across a seam alone."""
    padded = np.pad(is_empty, ((1, 1), (1, 1), (0, 0)))
    return padded[:-2, 1:-1] | padded[2:, 1:-1] | padded[1:-1, :-2] | padded[1:-1, 2:]


def _completion(
    sites: tuple[_Site, ...], lattice: Lattice, is_empty: Callable[[int, int, int], bool]
) -> tuple[_Site, ...]:
    """The empty sites to add to those of one error, whose rounds count from its first."""
    width, height, _ = lattice.sizes.tolist()
    nearest: dict[_Site, tuple[int, int]] = {}
    for (x, y, _), i, j in itertools.product(sites, range(-2, 3), range(-2, 3)):
        u = (x + i) % width if lattice.is_periodic[0] else x + i
        v = (y + j) % height if lattice.is_periodic[1] else y + j
        if 0 <= u < width and 0 <= v < height:
            time = next((time for time in (0, 1, -1) if is_empty(u, v, time)), None)
            if time is not None:
                nearest[u, v] = min(nearest.get((u, v), (9, 0)), (i * i + j * j, time))
    options: list[list[tuple[_Site, ...]]] = []
    for colour in (0, 1):
        own = [place for place in sorted(nearest) if sum(place) % 2 == colour]
        if sum((x + y) % 2 == colour for x, y, _ in sites) % 2:
            options.append([(place,) for place in own])
        else:
            options.append([(), *itertools.combinations([place for place in own if nearest[place][0] <= 2], 2)])
    if not all(options):
        raise NoLatticeError("an error far from any boundary fires an odd number of checks of one colour")

    def cost(added: tuple[_Site, ...]) -> tuple[int, int, int]:
        lines = Counter((axis, site[axis]) for site in (*sites, *added) for axis in (0, 1))
        far = sum(nearest[place][0] > 2 for place in added)
        return (
            4 * far + sum(count % 2 for count in lines.values()),
            len(added),
            sum(nearest[place][0] for place in added),
        )

    best = min((first + second for first, second in itertools.product(*options)), key=cost)
    return tuple((*place, nearest[place][1]) for place in best)
