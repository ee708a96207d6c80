"""Edge colouring of bipartite graphs, which puts the gates between checks and qubits into the fewest layers."""

import itertools
from collections import defaultdict
from collections.abc import Sequence


def colour_edges(edges: Sequence[tuple[int, int]]) -> list[int]:
    """A colour for each (left, right) edge, from 0 to the largest degree less one, with none twice at a vertex.

    The two sides are numbered separately, and edges may repeat. This is the usual proof of König's theorem.

    >>> colour_edges([(0, 0), (0, 1), (1, 0), (1, 1)])
    [0, 1, 1, 0]
    """
    colours = [0] * len(edges)
    # sides[side][vertex][colour] is the edge of that colour at that vertex.
    sides: list[defaultdict[int, dict[int, int]]] = [defaultdict(dict), defaultdict(dict)]

    def paint(edge: int, colour: int) -> None:
        colours[edge] = colour
        sides[0][edges[edge][0]][colour] = sides[1][edges[edge][1]][colour] = edge

    for edge, (left, right) in enumerate(edges):
        wanted, spare = _first_free(sides[0][left]), _first_free(sides[1][right])
        if spare not in sides[0][left]:
            paint(edge, spare)
            continue
        # The path from `right` in these two colours enters the left side by `wanted` alone, so it misses `left`.
        path, vertex = [], right
        for side, colour in itertools.cycle(((1, wanted), (0, spare))):
            if (step := sides[side][vertex].get(colour)) is None:
                break
            path.append(step)
            vertex = edges[step][1 - side]
        for step in path:
            del sides[0][edges[step][0]][colours[step]], sides[1][edges[step][1]][colours[step]]
        for step in path:
            paint(step, wanted + spare - colours[step])
        paint(edge, wanted)
    return colours


def _first_free(used: dict[int, int]) -> int:
    return next(colour for colour in itertools.count() if colour not in used)
