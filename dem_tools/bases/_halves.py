"""The two bases of a surface code whose X or Z errors never occur alone, so that `find_sectors` cannot part them.

They are two halves of the detectors such that no mechanism has more than two in either, and few are odd in both.
"""

import heapq
import math

import numpy as np

from ...core.sparse import Mask, Sparse, binary, column_lists, column_weights, row_keys

_LARGEST = 4
_CROWDED = 1e-3
"""How plausible it is that a mechanism has over two detectors in a half. One that is even in both has 1."""
_ACROSS = 0.2
"""The same for a pair with one in each, as a Y error in a corner has."""
_WORK = 60_000
_MOST_STARTS = 24


def find_halves(checks: Sparse) -> list[Mask]:
    """Ways to halve the detectors that leave no mechanism with over two in a half, the most plausible first."""
    sizes = column_weights(checks)
    if not 2 < sizes.max(initial=0) <= _LARGEST:
        return []
    checks, sizes = checks[:, sizes > 1], sizes[sizes > 1]
    columns, rows = column_lists(checks), column_lists(binary(checks.T))
    found: dict[bytes, tuple[int, Mask]] = {}
    for start in range(int(np.clip(_WORK // checks.nnz, 2, _MOST_STARTS))):
        jitters = 0.5 + row_keys(len(columns), start=start << 32)[:, 0] / 2.0**64
        halves = _grow(columns, rows, jitters.tolist(), columns[int(jitters.argmax())][0])
        counts = checks.T @ halves.astype(np.int64)
        if np.maximum(counts, sizes - counts).max() <= 2:
            is_across = (sizes == 2) & (counts == 1)
            found.setdefault((halves ^ halves[columns[0][0]]).tobytes(), (int(is_across.sum()), halves))
    return [halves for _, halves in sorted(found.values(), key=lambda pair: pair[0])]


def _plausibility(first: int, second: int, left: int) -> float:
    """Of a mechanism with so many detectors in each half, summed over the places of those that are left."""
    if left:
        return _plausibility(first + 1, second, left - 1) + _plausibility(first, second + 1, left - 1)
    return _CROWDED if max(first, second) > 2 else _ACROSS if first == second == 1 else 1


def _grow(columns: list[list[int]], rows: list[list[int]], jitters: list[float], seed: int) -> Mask:
    """Always places the detector whose mechanisms lean most to one half."""
    leanings = {
        (first, second, left + 1): math.log(
            _plausibility(first, second + 1, left) / _plausibility(first + 1, second, left)
        )
        for first, second, left in np.ndindex(_LARGEST, _LARGEST, _LARGEST)
    }
    states = [(0, 0, len(column)) for column in columns]
    leads, is_open, halves = [0.0] * len(rows), [True] * len(rows), np.zeros(len(rows), dtype=np.bool_)
    queue = sorted((0.0, detector) for detector in range(len(rows)))
    leads[seed] = 1.0
    heapq.heappush(queue, (-1.0, seed))
    while queue:
        lead, detector = heapq.heappop(queue)
        if not is_open[detector] or -lead != abs(leads[detector]):
            continue
        is_open[detector] = False
        halves[detector] = is_second = leads[detector] > 0
        for mechanism in rows[detector]:
            first, second, left = old = states[mechanism]
            states[mechanism] = new = first + (not is_second), second + is_second, left - 1
            change = left > 1 and jitters[mechanism] * (leanings[new] - leanings[old])
            for other in columns[mechanism]:
                if change and is_open[other]:
                    leads[other] += change
                    heapq.heappush(queue, (-abs(leads[other]), other))
    return halves
