"""The compiled union-find behind `find_sectors`."""

import numpy as np

from ..core._jit import kernel, subroutine
from ._sparse import Floats, Indices, Words

# A mechanism that straddles more parts than this joins them, so that the 2^parts halvings stay few.
_MOST_PARTS = 10
# Under depolarizing noise a Y error is never likelier than its X or Z half. One that is far likelier is a mechanism
# in its own right, and splitting it would throw away the best evidence there is.
_LIKELIER = 2.0


@kernel
def label_sectors(
    indptr: Indices,
    rows: Indices,
    weights: Indices,
    by_weight: Indices,
    num_detectors: int,
    num_observables: int,
    by_key: Indices,
    sorted_keys: Words,
    detector_keys: Words,
    flip_keys: Words,
    priors: Floats,
) -> Indices:
    """A sector label for each row of the symptom matrix. Light mechanisms go first, so halves precede their sums."""
    parents = np.arange(num_detectors + num_observables)
    roots = np.empty(_MOST_PARTS + 1, np.int64)
    keys = np.empty(_MOST_PARTS + 1, np.uint64)
    joining = np.zeros(len(weights), np.bool_)
    for mechanism in by_weight:
        detectors = rows[indptr[mechanism] : indptr[mechanism] + weights[mechanism]]
        parts = 0
        for detector in detectors:
            root, part = find_root(parents, detector), 0
            while part < parts and roots[part] != root:
                part += 1
            if part == parts:
                roots[part], keys[part] = root, 0
                parts += 1
            keys[part] ^= detector_keys[detector]
            if parts > _MOST_PARTS:
                break
        if parts == 0 or (
            1 < parts <= _MOST_PARTS and _is_sum(mechanism, keys[:parts], by_key, sorted_keys, flip_keys, priors)
        ):
            continue
        joining[mechanism] = True
        _join(parents, detectors)
    # Observables come last: until then, the parts of a mechanism had to be sets of detectors alone.
    for mechanism in range(len(weights)):
        if joining[mechanism]:
            _join(parents, rows[indptr[mechanism] + weights[mechanism] - 1 : indptr[mechanism + 1]])
    for row in range(len(parents)):
        parents[row] = find_root(parents, row)
    return parents


@kernel
def _is_sum(mechanism: int, keys: Words, by_key: Indices, sorted_keys: Words, flip_keys: Words, priors: Floats) -> bool:
    """Whether the parts can be dealt into two halves that are both mechanisms, with observables that add up."""
    for halving in range(1, 1 << (len(keys) - 1)):
        left = right = np.uint64(0)
        for part in range(len(keys)):
            if halving >> part & 1:
                left ^= keys[part]
            else:
                right ^= keys[part]
        for first in _with_key(left, by_key, sorted_keys):
            for second in _with_key(right, by_key, sorted_keys):
                adds_up = flip_keys[first] ^ flip_keys[second] == flip_keys[mechanism]
                if adds_up and priors[mechanism] <= _LIKELIER * min(priors[first], priors[second]):
                    return True
    return False


@kernel
def _with_key(key: np.uint64, by_key: Indices, sorted_keys: Words) -> Indices:
    start, stop = 0, len(sorted_keys)
    while start < stop:
        middle = (start + stop) >> 1
        if sorted_keys[middle] < key:
            start = middle + 1
        else:
            stop = middle
    while stop < len(sorted_keys) and sorted_keys[stop] == key:
        stop += 1
    return by_key[start:stop]


@kernel
def _join(parents: Indices, rows: Indices) -> None:
    for row in rows[1:]:
        parents[find_root(parents, row)] = find_root(parents, rows[0])


@subroutine
def find_root(parents: Indices, row: int) -> int:
    """The root of a union-find tree, whose path is halved on the way."""
    while parents[row] != row:
        parents[row] = parents[parents[row]]
        row = parents[row]
    return row
