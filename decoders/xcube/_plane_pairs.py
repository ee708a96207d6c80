"""Matching the defects of each plane, under the weights of Brown and Williamson's Apps. A and B."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.sparse import Floats, Indices, group_equal
from ..contract import impossible_shot
from ..matching.pairing import pair_all, pair_up

_MOST_DENSE = 400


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
        pairs = nodes[_match_by_distance(places[nodes % count], side, neighbours, corner=1)]
        ends.append(pairs[pairs[:, 0] != pairs[:, 1]])
        normals += [normal] * len(ends[-1])
    return Pairs(side, np.vstack([places, places]), np.vstack(ends), np.array(normals, np.int64))


def pair_fractons(places: Indices, side: int, neighbours: int | None, rematches: int) -> Pairs:
    partners = None
    for _ in range(1 + rematches):
        found = np.zeros((3, len(places)), np.int64)
        for normal, members in _planes(places):
            if partners is None:
                pairs = _match_by_distance(places[members], side, neighbours, corner=0)
            else:
                pairs = _match(_informed_weights(places, side, normal, members, partners), neighbours)
            first, second = members[pairs].T
            found[normal, first], found[normal, second] = second, first
        if partners is not None and np.array_equal(found, partners):
            break
        partners = found
    normals, firsts = np.nonzero(found > np.arange(len(places)))
    return Pairs(side, places, np.column_stack([firsts, found[normals, firsts]]), normals)


def _informed_weights(places: Indices, side: int, normal: int, members: Indices, partners: Indices) -> Floats:
    """Eq. B1, given each defect's partner in the last matching across each axis."""
    weights = _gaps(places[members], side).sum(axis=0)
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


def _match_by_distance(places: Indices, side: int, neighbours: int | None, *, corner: int) -> Indices:
    """A large plane finds each defect's neighbours in a tree, since the full matrix would take far longer."""
    if neighbours and len(places) > max(_MOST_DENSE, neighbours):
        from scipy.spatial import KDTree

        near = KDTree(places, boxsize=side).query(places, k=neighbours + 1, p=1)[1]
        ends = np.sort(np.column_stack([np.repeat(np.arange(len(near)), neighbours + 1), near.ravel()]))
        ends = ends[group_equal(*ends.T)[0]]
        ends = ends[ends[:, 0] != ends[:, 1]]
        gaps = np.abs(places[ends[:, 0]] - places[ends[:, 1]])
        weights = np.minimum(gaps, side - gaps).sum(axis=1) + corner * (np.count_nonzero(gaps, axis=1) > 1)
        if (chosen := pair_up(ends, weights.astype(np.float64), len(places))) is not None:
            return np.asarray(ends[chosen])
    gaps = _gaps(places, side)
    return _match(gaps.sum(axis=0) + corner * (np.count_nonzero(gaps, axis=0) > 1), neighbours)


def _match(weights: Floats, neighbours: int | None) -> Indices:
    if (pairs := pair_all(weights.astype(np.float64), neighbours=neighbours)) is None:
        raise impossible_shot()
    return pairs
