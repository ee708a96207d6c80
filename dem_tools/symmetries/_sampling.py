"""A bounded, varied sample of a model's symmetries (Sahay et al., Sec. II B), of which there are 2^K - 1."""

import itertools
import random
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...core import gf2
from ...core.sparse import Indices, Sparse

_DRAWS = 256


def sample_symmetries(basis: Sparse) -> Iterator[Indices]:
    """Distinct symmetries as lists of detectors, the most promising first.

    A basis of small ones comes first, since those are the copies of the toric code if the model has separate ones.
    Then all sizes take turns, largest first: a large symmetry misses few mechanisms, so it can carry every
    observable at once, and symmetries of equal size tend to be translates of each other.
    """
    small = _reduced(gf2.from_array(basis.toarray()))
    generator = random.Random(0)
    drawn = [gf2.combine(small, generator.getrandbits(len(small))) for _ in range(_DRAWS)]
    climbed = [_climb(start, small, direction) for start in drawn[: _DRAWS // 8] for direction in (1, -1)]
    every = [gf2.combine(small, choice) for choice in range(2 ** len(small))] if 2 ** len(small) <= _DRAWS else []
    by_size: defaultdict[int, list[int]] = defaultdict(list)
    for symmetry in dict.fromkeys(climbed + drawn + every):
        if symmetry and symmetry not in small:
            by_size[symmetry.bit_count()].append(symmetry)
    turns = itertools.zip_longest(*(by_size[size] for size in sorted(by_size, reverse=True)))
    for symmetry in itertools.chain(small, filter(None, itertools.chain.from_iterable(turns))):
        yield np.flatnonzero(gf2.to_array([symmetry], basis.shape[1]))


def _reduced(basis: list[int]) -> list[int]:
    """An equivalent basis in which adding one vector to another never makes it smaller."""
    total = None
    while total != (total := sum(vector.bit_count() for vector in basis)):
        for index, vector in enumerate(basis):
            basis[index] = _climb(vector, basis[:index] + basis[index + 1 :], -1)
    return sorted(basis, key=int.bit_count)


def _climb(vector: int, steps: list[int], direction: int) -> int:
    """Adds steps to the vector while they move its size in the given direction."""
    start = None
    while start != (start := vector):
        for step in steps:
            if direction * ((vector ^ step).bit_count() - vector.bit_count()) > 0:
                vector ^= step
    return vector
