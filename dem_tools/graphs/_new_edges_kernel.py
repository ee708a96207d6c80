"""The compiled pairing behind `with_new_edges`.

Edge e joins `ends[2e]` and `ends[2e + 1]`, which are its halves. The halves at each node form a list in the order of
their addition: `links[len(ends) + node]` is the first, and `links[half]` is the next, or -1.
"""

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Mask, Words


@kernel
def pair_nodes(count: int, ends: Indices, labels: Words, stops: Indices) -> Mask:
    """Turns hyperedges into edges in place, and says which edges are the first between their nodes.

    The last `len(stops)` edges hold the nodes of the hyperedges in any pairing, each with its hyperedge's label.
    `stops` gives for each the edge after the last one of its hyperedge.
    """
    links = np.full(len(ends) + count, -1, np.int64)
    lasts = np.full(count, -1, np.int64)
    queue, arrivals, seen_for = np.full(count, -1, np.int64), np.full(count, -1, np.int64), np.full(count, -1, np.int64)
    is_first = np.zeros(len(labels), np.bool_)
    given = len(labels) - len(stops)
    for edge in range(len(labels)):
        stop = stops[edge - given] if edge >= given else edge + 1
        if edge + 1 < stop:
            _move(ends, _first_with_neighbour(ends, links, 2 * edge, 2 * stop), 2 * edge)
            for word in range(labels.shape[1]):
                labels[edge + 1, word], labels[edge, word] = labels[edge, word], 0
            _move(ends, _nearest(ends, links, labels, edge, 2 * stop, queue, arrivals, seen_for), 2 * edge + 1)
            for word in range(labels.shape[1]):
                labels[edge + 1, word] ^= labels[edge, word]
        parallel = _between(ends, links, ends[2 * edge], ends[2 * edge + 1])
        if parallel < 0:
            is_first[edge] = True
            for half in range(2 * edge, 2 * edge + 2):
                node = ends[half]
                links[lasts[node] if lasts[node] >= 0 else len(ends) + node] = half
                lasts[node] = half
        elif edge < given:
            for word in range(labels.shape[1]):
                labels[parallel, word] = labels[edge, word]
    return is_first


@subroutine
def _between(ends: Indices, links: Indices, one: int, other: int) -> int:
    """The edge between two nodes, or -1. The lower is never the boundary, whose list may be long."""
    half = links[len(ends) + min(one, other)]
    while half >= 0 and ends[half ^ 1] != max(one, other):
        half = links[half]
    return int(half >> 1)


@subroutine
def _first_with_neighbour(ends: Indices, links: Indices, start: int, stop: int) -> int:
    for place in range(start, stop):
        for other in range(place + 1, stop):
            if _between(ends, links, ends[place], ends[other]) >= 0:
                return place
    return start


@subroutine
def _nearest(
    ends: Indices,
    links: Indices,
    labels: Words,
    edge: int,
    stop: int,
    queue: Indices,
    arrivals: Indices,
    seen_for: Indices,
) -> int:
    """The place of the unpaired node nearest to the edge's first end. The label of the path is added to the edge's.

    A node out of reach closes no cycle, so then any label will do.
    """
    source = ends[2 * edge]
    queue[0], seen_for[source], size, expanded = source, edge, 1, 0
    for tested in range(len(queue)):
        while tested == size and expanded < size:
            half = links[len(ends) + queue[expanded]]
            expanded += 1
            while half >= 0:
                if seen_for[ends[half ^ 1]] != edge:
                    queue[size], seen_for[ends[half ^ 1]], arrivals[ends[half ^ 1]] = ends[half ^ 1], edge, half
                    size += 1
                half = links[half]
        if tested == size:
            break
        node = queue[tested]
        for place in range(2 * edge + 1, stop):
            step = _between(ends, links, node, ends[place])
            while step >= 0:
                for word in range(labels.shape[1]):
                    labels[edge, word] ^= labels[step, word]
                if node == source:
                    return place
                step, node = arrivals[node] >> 1, ends[arrivals[node]]
    return 2 * edge + 1


@subroutine
def _move(ends: Indices, source: int, target: int) -> None:
    """Moves a node forward, and keeps the others in order."""
    for place in range(source, target, -1):
        ends[place - 1], ends[place] = ends[place], ends[place - 1]
