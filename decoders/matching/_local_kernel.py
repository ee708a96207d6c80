"""The local Dijkstra search (Higgott and Breuckmann, PRX 11, 031039, Algorithm 1)."""

import heapq

import numpy as np

from ...core.kernels.jit import kernel
from ...core.sparse import Floats, Indices, Words


@kernel
def nearest_defects(
    starts: Indices, edge_ids: Indices, far_ends: Indices, weights: Floats, labels: Words, defects: Indices, reach: int
) -> tuple[Indices, Floats, Words]:
    """The ends, length and label of the path from each defect to its `reach` nearest, and to the boundary.

    The ends are places in `defects`, the lower first, and the boundary is one past the last.
    """
    boundary, count = len(starts) - 2, len(defects)
    places, visits = np.full(boundary + 1, -1), np.full(boundary + 1, -1)
    places[defects] = np.arange(count)
    distances, carried = np.zeros(boundary + 1), np.zeros((boundary + 1, labels.shape[1]), np.uint64)
    most = count * (reach + 1)
    ends, lengths, flips = np.zeros((most, 2), np.int64), np.zeros(most), np.zeros((most, labels.shape[1]), np.uint64)
    found = 0
    for source in range(count + 1):
        root, wanted = (defects[source], reach) if source < count else (boundary, count)
        visits[root], distances[root], carried[root] = source, 0, 0
        heap = [(0.0, root)]
        while heap and wanted:
            distance, node = heapq.heappop(heap)
            if distance > distances[node]:
                continue
            if node != root and places[node] >= 0:
                ends[found, 0], ends[found, 1] = min(source, places[node]), max(source, places[node])
                lengths[found], flips[found] = distance, carried[node]
                found, wanted = found + 1, wanted - 1
            for half in range(starts[node], starts[node + 1]):
                far, length = far_ends[half], distance + weights[edge_ids[half]]
                if far != boundary and (visits[far] != source or length < distances[far]):
                    visits[far], distances[far] = source, length
                    for word in range(labels.shape[1]):
                        carried[far, word] = carried[node, word] ^ labels[edge_ids[half], word]
                    heapq.heappush(heap, (length, far))
    return ends[:found], lengths[:found], flips[:found]
