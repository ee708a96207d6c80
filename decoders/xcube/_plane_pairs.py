"""Matching the defects of each plane, under the weights of Brown and Williamson's Apps. A and B."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.sparse import Floats, Indices
from ..contract import impossible_shot
from ..matching.pairing import pair_all


class Pairs(NamedTuple):
    side: int
    places: Indices
    """Of the defects, and then of the points at which a path turns for nothing."""
    ends: Indices
    normals: Indices
    """Of the plane in which each pair was matched."""

    @property
    def steps(self) -> Indices:
        """From each pair's first end to its second, the short way round."""
        half = self.side // 2
        return np.asarray((self.places[self.ends[:, 1]] - self.places[self.ends[:, 0]] + half) % self.side - half)


def pair_lineons(places: Indices, colours: Indices, side: int, neighbours: int | None) -> Pairs:
    """A lineon moves along the axis of its colour, so a plane across that axis does not conserve it.

    There it is two nodes, through which a path may turn without the penalty of 1.
    """
    count, ends, normals = len(places), [np.zeros((0, 2), np.int64)], []
    for normal, members in _planes(places):
        is_third = colours[members] == normal
        nodes = np.concatenate([members[~is_third], count + members[is_third], count + members[is_third]])
        gaps = _gaps(places[nodes % count], side)
        pairs = nodes[_match(gaps.sum(axis=0) + (np.count_nonzero(gaps, axis=0) > 1), neighbours)]
        ends.append(pairs[pairs[:, 0] != pairs[:, 1]])
        normals += [normal] * len(ends[-1])
    return Pairs(side, np.vstack([places, places]), np.vstack(ends), np.array(normals, np.int64))


def pair_fractons(places: Indices, side: int, neighbours: int | None, rematches: int) -> Pairs:
    partners = None
    for _ in range(1 + rematches):
        found = np.zeros((3, len(places)), np.int64)
        for normal, members in _planes(places):
            first, second = members[_match(fracton_weights(places, side, normal, members, partners), neighbours)].T
            found[normal, first], found[normal, second] = second, first
        if partners is not None and np.array_equal(found, partners):
            break
        partners = found
    normals, firsts = np.nonzero(found > np.arange(len(places)))
    return Pairs(side, places, np.column_stack([firsts, found[normals, firsts]]), normals)


def fracton_weights(places: Indices, side: int, normal: int, members: Indices, partners: Indices | None) -> Floats:
    """Manhattan distances, and Eq. B1 if each defect has its partner in the last matching across each axis."""
    weights = _gaps(places[members], side).sum(axis=0).astype(np.float64)
    if partners is None:
        return np.asarray(weights)
    others = [
        np.where(own[:, None] == members, np.inf, _gaps(places[own], side).sum(axis=0))
        for own in np.delete(partners, normal, axis=0)[:, members]
    ]
    return np.asarray(weights + np.minimum(*others))


def _planes(places: Indices) -> Iterator[tuple[int, Indices]]:
    for normal in range(3):
        for layer in np.unique(places[:, normal]):
            yield normal, np.flatnonzero(places[:, normal] == layer)


def _gaps(places: Indices, side: int) -> Indices:
    """For each axis, the distance between each two places."""
    narrow = places.T.astype(np.int16)
    gaps = np.abs(narrow[:, :, None] - narrow[:, None, :])
    return np.asarray(np.minimum(gaps, side - gaps))


def _match(weights: Floats, neighbours: int | None) -> Indices:
    if (pairs := pair_all(weights.astype(np.float64), neighbours=neighbours)) is None:
        raise impossible_shot()
    return pairs
