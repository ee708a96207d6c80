"""The compiled search behind `lightest_basis`.

A cycle through a root is a sum of loops no heavier than itself, each made of one edge and the two shortest paths from
its ends to the root (Horton, SIAM J. Comput. 16, 358). So only those loops are tried, and a finished root is deleted.
"""

import heapq

import numpy as np

from ..core._jit import kernel
from ._cycles import NEVER
from ._sparse import Indices, Words

_CACHE_BITS = 12


@kernel
def search_cycles(
    basis: Words,
    basis_weights: Indices,
    roots: Indices,
    starts: Indices,
    far_ends: Indices,
    weights: Indices,
    labels: Words,
    shortest_only: bool,
) -> None:
    """Inserts the loops of each root's shortest-path tree, out to the radius where they can still matter."""
    count, words = len(starts) - 1, labels.shape[1]
    distances = np.zeros(count, np.int64)
    paths = np.zeros((count, words), np.uint64)
    reached_from = np.full(count, -1, np.int64)
    settled_from = np.full(count, -1, np.int64)
    deleted = np.zeros(count, np.bool_)
    label = np.zeros(words, np.uint64)
    # Most loops repeat a label that was inserted at no greater weight. A small cache skips their elimination.
    cached = np.zeros((1 << _CACHE_BITS, words), np.uint64)
    cached_weights = np.zeros(1 << _CACHE_BITS, np.int64)
    for root in roots:
        # The first tree of a component is whole, so that afterwards the basis spans all of its labels.
        bound = _bound(basis_weights, shortest_only) if shortest_only or reached_from[root] >= 0 else NEVER
        distances[root], reached_from[root] = 0, root
        paths[root] = 0
        heap = [(np.int64(0), root)]
        while heap:
            distance, node = heapq.heappop(heap)
            if settled_from[node] == root:
                continue
            settled_from[node] = root
            for half in range(starts[node], starts[node + 1]):
                far, length = far_ends[half], distance + weights[half]
                if deleted[far]:
                    continue
                if settled_from[far] != root:
                    if 2 * length < bound and (reached_from[far] != root or length < distances[far]):
                        distances[far], reached_from[far] = length, root
                        for word in range(words):
                            paths[far, word] = paths[node, word] ^ labels[half, word]
                        heapq.heappush(heap, (length, far))
                elif length + distances[far] < bound:
                    mixed = np.uint64(0)
                    for word in range(words):
                        label[word] = paths[node, word] ^ labels[half, word] ^ paths[far, word]
                        mixed = (mixed ^ label[word]) * np.uint64(0x9E3779B97F4A7C15)
                    slot = mixed >> np.uint64(64 - _CACHE_BITS)
                    is_new = length + distances[far] < cached_weights[slot]
                    for word in range(words):
                        is_new |= cached[slot, word] != label[word]
                    if is_new:
                        for word in range(words):
                            cached[slot, word] = label[word]
                        cached_weights[slot] = length + distances[far]
                        _insert(basis, basis_weights, label, length + distances[far])
        deleted[root] = True


@kernel
def insert_all(basis: Words, basis_weights: Indices, labels: Words, weights: Indices) -> None:
    """Inserts labels whose weights are known. The labels are used up."""
    for index in range(len(weights)):
        _insert(basis, basis_weights, labels[index], weights[index])


@kernel
def _insert(basis: Words, basis_weights: Indices, label: Words, weight: int) -> None:
    """Gaussian elimination in which the lighter of two rows keeps the pivot and the heavier one moves on."""
    for word in range(len(label) - 1, -1, -1):
        bit = 63
        while label[word]:
            while not label[word] >> np.uint64(bit):
                bit -= 1
            pivot = 64 * word + bit
            if weight < basis_weights[pivot]:
                for lower in range(word + 1):
                    basis[pivot, lower], label[lower] = label[lower], basis[pivot, lower]
                basis_weights[pivot], weight = weight, basis_weights[pivot]
                if weight == NEVER:
                    return
            for lower in range(word + 1):
                label[lower] ^= basis[pivot, lower]


@kernel
def _bound(basis_weights: Indices, shortest_only: bool) -> int:
    """The weight from which a loop whose label the basis spans can change nothing."""
    lightest, heaviest = NEVER, 0
    for weight in basis_weights:
        if weight < NEVER:
            lightest, heaviest = min(lightest, weight), max(heaviest, weight)
    return lightest if shortest_only else heaviest
