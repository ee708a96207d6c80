"""The compiled search behind `lightest_basis`.

A cycle through a root is a sum of loops no heavier than itself, each made of one edge and the two shortest paths from
its ends to the root (Horton, SIAM J. Comput. 16, 358). So only those loops are tried, and a finished root is deleted.
"""

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Words
from .cycles import NEVER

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
    # A node's distance stands in `settled` once it is final, and until then the best so far is in `to_beat`.
    settled = np.full(count, NEVER, np.int64)
    to_beat = np.full(count, NEVER, np.int64)
    paths = np.zeros((count, words), np.uint64)
    was_reached = np.zeros(count, np.bool_)
    tree = np.empty(count, np.int64)
    heap = np.empty(len(far_ends) + 1, np.int64)
    node_bits = 1  # A key of the heap is a distance above a node.
    while count >> node_bits:
        node_bits += 1
    label = np.zeros(words, np.uint64)
    # Most loops repeat a label that was inserted at no greater weight. A small cache skips their elimination.
    cached = np.zeros((1 << _CACHE_BITS, words), np.uint64)
    cached_weights = np.zeros(1 << _CACHE_BITS, np.int64)
    for root in roots:
        # The first tree of a component is whole, so that afterwards the basis spans all of its labels.
        bound = _bound(basis_weights, shortest_only) if shortest_only or was_reached[root] else NEVER
        radius = (bound + 1) >> 1
        for word in range(words):
            paths[root, word] = 0
        waiting, size = 1, 0
        heap[0] = root
        while waiting:
            distance, node = heap[0] >> node_bits, heap[0] & (1 << node_bits) - 1
            waiting = _pop(heap, waiting)
            if settled[node] < NEVER:
                continue
            settled[node], to_beat[node], was_reached[node], tree[size] = distance, 0, True, node
            size += 1
            for half in range(np.uint64(starts[node]), np.uint64(starts[node + 1])):
                far, length = np.uint64(far_ends[half]), distance + weights[half]
                if length < min(radius, to_beat[far]):
                    to_beat[far] = length
                    for word in range(words):
                        paths[far, word] = paths[node, word] ^ labels[half, word]
                    waiting = _push(heap, waiting, length << node_bits | far_ends[half])
                elif length + settled[far] < bound:
                    weight = length + settled[far]
                    mixed = np.uint64(0)
                    for word in range(words):
                        label[word] = paths[node, word] ^ labels[half, word] ^ paths[far, word]
                        mixed = (mixed ^ label[word]) * np.uint64(0x9E3779B97F4A7C15)
                    slot = mixed >> np.uint64(64 - _CACHE_BITS)
                    is_new = weight < cached_weights[slot]
                    for word in range(words):
                        is_new |= cached[slot, word] != label[word]
                    if is_new:
                        for word in range(words):
                            cached[slot, word] = label[word]
                        cached_weights[slot] = weight
                        _insert(basis, basis_weights, label, weight)
        for place in range(size):
            settled[tree[place]] = to_beat[tree[place]] = NEVER
        to_beat[root] = 0  # No later tree can enter it.


@subroutine
def _push(heap: Indices, size: int, key: int) -> int:
    """Adds to a binary heap, and returns its new size."""
    place = size
    while place and key < heap[(place - 1) >> 1]:
        heap[place] = heap[(place - 1) >> 1]
        place = (place - 1) >> 1
    heap[place] = key
    return size + 1


@subroutine
def _pop(heap: Indices, size: int) -> int:
    """Removes the least key, and returns the new size."""
    size -= 1
    key, place, child = heap[size], 0, 1
    while child < size:
        child += heap[child + 1] < heap[child]
        if key <= heap[child]:
            break
        heap[place], place, child = heap[child], child, 2 * child + 1
    heap[place] = key
    return size


@kernel
def insert_all(basis: Words, basis_weights: Indices, labels: Words, weights: Indices) -> None:
    """Inserts labels whose weights are known. The labels are used up."""
    for index in range(len(weights)):
        _insert(basis, basis_weights, labels[index], weights[index])


@subroutine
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


@subroutine
def _bound(basis_weights: Indices, shortest_only: bool) -> int:
    """The weight from which a loop whose label the basis spans can change nothing."""
    lightest, heaviest = NEVER, 0
    for weight in basis_weights:
        if weight < NEVER:
            lightest, heaviest = min(lightest, weight), max(heaviest, weight)
    return lightest if shortest_only else heaviest
