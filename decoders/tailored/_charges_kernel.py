"""The compiled search for the paths between neighbouring charges."""

import heapq
from typing import NamedTuple

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.kernels.union_find import find_root
from ...core.sparse import Floats, Indices, Mask, Words
from ...dem_tools.model.shots import Packed

_MARGIN = 2.0


class Terrain(NamedTuple):
    """Where charges move. The last node is the boundary."""

    starts: Indices
    edge_ids: Indices
    far_ends: Indices
    weights: Floats
    """Of the doubled graph's edges, then of a turn at each detector, then of the exits."""
    labels: Words
    num_edges: int
    num_turns: int
    discount: float
    """The factor on the weight of a matched edge. A turn at a detector that fired is free."""


@kernel
def neighbouring_charges(
    terrain: Terrain, charges: Packed, matched: Packed, shot: Packed
) -> tuple[int, Indices, Floats, Words]:
    """The number of charges, and the ends, length and label of the shortest path between each two whose regions touch.

    All regions grow at once. They stop `_MARGIN` times as far out as where every charge could first be paired.
    """
    boundary = len(terrain.starts) - 2
    distances = np.full(boundary + 1, np.inf)
    owners = np.zeros(boundary + 1, np.int64)
    is_settled = np.zeros(boundary + 1, np.bool_)
    labels = np.zeros((boundary + 1, terrain.labels.shape[1]), np.uint64)
    heap = [(0.0, node) for node in range(boundary) if _bit(charges, node)]
    count = unpaired = len(heap)
    for index, (_, node) in enumerate(heap):
        distances[node], owners[node] = 0, index
    distances[boundary], owners[boundary], is_settled[boundary] = 0, count, True
    leaders, is_odd = np.arange(count + 1), np.arange(count + 1) < count
    paths = {-1: (0.0, 0, 0, 0)}
    del paths[-1]
    radius, reach = 0.0, np.inf
    while heap:
        distance, node = heapq.heappop(heap)
        if distance > reach:
            break
        if is_settled[node]:
            continue
        is_settled[node] = True
        for half in range(terrain.starts[node], terrain.starts[node + 1]):
            edge, far = terrain.edge_ids[half], terrain.far_ends[half]
            length = distance + _weight(terrain, edge, matched, shot)
            if not is_settled[far]:
                if length < distances[far]:
                    distances[far], owners[far] = length, owners[node]
                    for word in range(labels.shape[1]):
                        labels[far, word] = labels[node, word] ^ terrain.labels[edge, word]
                    heapq.heappush(heap, (length, far))
            elif owners[far] != owners[node]:
                key = min(owners[node], owners[far]) * (count + 1) + max(owners[node], owners[far])
                length += distances[far]
                if key not in paths or length < paths[key][0]:
                    paths[key] = (length, node, edge, far)
                first, second = find_root(leaders, owners[node]), find_root(leaders, owners[far])
                if unpaired and first != second:
                    unpaired -= _join(leaders, is_odd, first, second)
                    radius = max(radius, length / 2)
                    reach = np.inf if unpaired else _MARGIN * radius

    ends, lengths = np.zeros((len(paths), 2), np.int64), np.zeros(len(paths))
    flips = np.zeros((len(paths), labels.shape[1]), np.uint64)
    for index, (key, (length, node, edge, far)) in enumerate(paths.items()):
        ends[index, 0], ends[index, 1], lengths[index] = key // (count + 1), key % (count + 1), length
        for word in range(labels.shape[1]):
            flips[index, word] = labels[node, word] ^ terrain.labels[edge, word] ^ labels[far, word]
    return count, ends, lengths, flips


@subroutine
def _bit(bits: Packed, index: int) -> bool:
    return bool(bits[index >> 3] >> (index & 7) & 1)


@subroutine
def _weight(terrain: Terrain, edge: int, matched: Packed, shot: Packed) -> float:
    weight: float = terrain.weights[edge]
    if edge < terrain.num_edges:
        return weight * terrain.discount if _bit(matched, edge) else weight
    turn = edge - terrain.num_edges
    return 0.0 if turn < terrain.num_turns and _bit(shot, turn) else weight


@subroutine
def _join(leaders: Indices, is_odd: Mask, first: int, second: int) -> int:
    """Unites two leaders' groups, and returns how many fewer are odd. The boundary leads its own, which is even."""
    low, high = min(first, second), max(first, second)
    before = int(is_odd[low]) + int(is_odd[high])
    leaders[low], is_odd[high] = high, is_odd[low] != is_odd[high] and high != len(leaders) - 1
    return before - int(is_odd[high])
