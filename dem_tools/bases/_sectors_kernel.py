"""The compiled union-find behind `find_sectors`."""

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.kernels.union_find import find_root
from ...core.sparse import Floats, Indices, Words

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
    mechanism_keys: Words,
    detector_keys: Words,
    flip_keys: Words,
    priors: Floats,
) -> Indices:
    """A sector label for each row of the symptom matrix. Light mechanisms go first, so halves precede their sums."""
    parents = np.arange(num_detectors + num_observables)
    roots = np.empty(_MOST_PARTS + 1, np.int64)
    keys = np.empty(_MOST_PARTS + 1, np.uint64)
    joining = np.zeros(len(weights), np.bool_)
    # A hash table of the mechanisms by their detectors: the last in each bucket, and the one before each.
    size = 1
    while size < 2 * len(weights):
        size *= 2
    lasts, earlier = np.full(size, -1, np.int64), np.empty(len(weights), np.int64)
    for mechanism in range(len(weights)):
        bucket = mechanism_keys[mechanism] & np.uint64(size - 1)
        earlier[mechanism], lasts[bucket] = lasts[bucket], mechanism
    for mechanism in by_weight:
        start, stop = indptr[mechanism], indptr[mechanism] + weights[mechanism]
        parts = 0
        for place in range(start, stop):
            detector = rows[place]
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
            1 < parts <= _MOST_PARTS
            and _is_sum(mechanism, keys, parts, lasts, earlier, mechanism_keys, flip_keys, priors)
        ):
            continue
        joining[mechanism] = True
        _join(parents, rows, start, stop)
    # Observables come last: until then, the parts of a mechanism had to be sets of detectors alone.
    for mechanism in range(len(weights)):
        if joining[mechanism]:
            _join(parents, rows, indptr[mechanism] + weights[mechanism] - 1, indptr[mechanism + 1])
    for row in range(len(parents)):
        parents[row] = find_root(parents, row)
    return parents


@subroutine
def _is_sum(
    mechanism: int,
    keys: Words,
    parts: int,
    lasts: Indices,
    earlier: Indices,
    mechanism_keys: Words,
    flip_keys: Words,
    priors: Floats,
) -> bool:
    """Whether the parts can be dealt into two halves that are both mechanisms, with observables that add up."""
    mask = np.uint64(len(lasts) - 1)
    for halving in range(1, 1 << (parts - 1)):
        left = np.uint64(0)
        for part in range(parts):
            if halving >> part & 1:
                left ^= keys[part]
        right = left ^ mechanism_keys[mechanism]
        first = lasts[left & mask]
        while first >= 0:
            second = lasts[right & mask] if mechanism_keys[first] == left else -1
            while second >= 0:
                adds_up = (
                    mechanism_keys[second] == right and flip_keys[first] ^ flip_keys[second] == flip_keys[mechanism]
                )
                if adds_up and priors[mechanism] <= _LIKELIER * min(priors[first], priors[second]):
                    return True
                second = earlier[second]
            first = earlier[first]
    return False


@subroutine
def _join(parents: Indices, rows: Indices, start: int, stop: int) -> None:
    for place in range(start + 1, stop):
        parents[find_root(parents, rows[place])] = find_root(parents, rows[start])
