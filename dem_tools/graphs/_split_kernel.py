"""The compiled search for the edges that cover a hyperedge."""

import numpy as np

from ...core.kernels.jit import kernel
from ...core.sparse import Floats, Indices, Mask, Words

# The covers of a large hyperedge are too many to try. The best one found within this many steps is taken.
_MOST_STEPS = 1_000_000


@kernel
def cover_hyperedges(
    indptr: Indices,
    nodes: Indices,
    labels: Words,
    match_labels: Mask,
    starts: Indices,
    edge_ids: Indices,
    far_ends: Indices,
    edge_labels: Words,
    costs: Floats,
) -> Indices:
    """For each mechanism, disjoint edges that cover it: those of least cost, preferring labels that add up.

    The result is parallel to `nodes`. A mechanism's slice holds its edges, padded with -1. One of two nodes is
    covered by two boundary edges only if no edge joins them, since it is that edge.
    """
    boundary = len(starts) - 2
    covers = np.full(len(nodes), -1, np.int64)
    uncovered = np.zeros(boundary + 1, np.bool_)
    # A depth-first search. Each level covers the first uncovered node, with the edge that its cursor points at.
    places = np.zeros(boundary + 1, np.int64)
    cursors = np.zeros(boundary + 1, np.int64)
    spent = np.zeros(boundary + 2)
    for mechanism in range(len(indptr) - 1):
        start, stop = indptr[mechanism], indptr[mechanism + 1]
        if start == stop:
            continue
        best_cost, best_adds_up = np.inf, False
        if stop - start == 2:
            for half in range(starts[nodes[start]], starts[nodes[start] + 1]):
                if far_ends[half] == nodes[start + 1]:
                    edge, adds_up = edge_ids[half], True
                    for word in range(labels.shape[1] if match_labels[mechanism] else 0):
                        adds_up &= labels[mechanism, word] == edge_labels[edge, word]
                    if adds_up > best_adds_up or (adds_up == best_adds_up and costs[edge] < best_cost):
                        best_cost, best_adds_up, covers[start] = costs[edge], adds_up, edge
            if covers[start] >= 0:
                continue
        for place in range(start, stop):
            uncovered[nodes[place]] = True
        depth, places[0], cursors[0] = 0, start, starts[nodes[start]] - 1
        steps = 0
        while True:
            node = nodes[places[depth]]
            cursor, end = cursors[depth] + 1, starts[node + 1]
            while cursor < end and far_ends[cursor] != boundary and not uncovered[far_ends[cursor]]:
                cursor += 1
            steps += cursor - cursors[depth]
            cursors[depth] = cursor
            if steps > _MOST_STEPS:
                break
            if cursor == end:
                depth -= 1
                if depth < 0:
                    break
                uncovered[nodes[places[depth]]] = uncovered[far_ends[cursors[depth]]] = True
                continue
            far, cost = far_ends[cursor], spent[depth] + costs[edge_ids[cursor]]
            if best_adds_up and cost >= best_cost:
                continue
            place = places[depth] + 1
            while place < stop and (not uncovered[nodes[place]] or nodes[place] == far):
                place += 1
            if place < stop:
                uncovered[node] = uncovered[far] = False
                depth += 1
                places[depth], cursors[depth], spent[depth] = place, starts[nodes[place]] - 1, cost
                continue
            adds_up = True
            for word in range(labels.shape[1] if match_labels[mechanism] else 0):
                rest = labels[mechanism, word]
                for level in range(depth + 1):
                    rest ^= edge_labels[edge_ids[cursors[level]], word]
                adds_up &= rest == 0
            if adds_up > best_adds_up or (adds_up == best_adds_up and cost < best_cost):
                best_cost, best_adds_up = cost, adds_up
                for level in range(stop - start):
                    covers[start + level] = edge_ids[cursors[level]] if level <= depth else -1
        for place in range(start, stop):
            uncovered[nodes[place]] = False
    return covers
