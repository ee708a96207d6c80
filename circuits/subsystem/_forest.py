"""Graphs whose nodes are checks and whose edges are the qubits that they share."""

from collections.abc import Collection, Iterable, Sequence

BOUNDARY = -1
"""The node at each end of an edge that no check holds."""


def incidence_graph(supports: Sequence[Iterable[int]], size: int) -> list[tuple[int, int]]:
    """The two ends of each of `size` edges, given the edges at each node. A node may hold both ends of one."""
    ends: list[list[int]] = [[] for _ in range(size)]
    for node, support in enumerate(supports):
        for edge in support:
            ends[edge].append(node)
    if any(len(nodes) > 2 for nodes in ends):
        raise AssertionError("an edge has more than two ends")
    return [(nodes[0] if nodes else BOUNDARY, nodes[1] if len(nodes) > 1 else BOUNDARY) for nodes in ends]


def neighbours(ends: Sequence[tuple[int, int]], *, without: Collection[int] = ()) -> dict[int, list[tuple[int, int]]]:
    """The (other end, edge) pairs at each node."""
    around: dict[int, list[tuple[int, int]]] = {node: [] for pair in ends for node in pair}
    for edge, (one, other) in enumerate(ends):
        if edge not in without:
            around[one].append((other, edge))
            around[other].append((one, edge))
    return around


class Forest:
    """A breadth-first spanning forest that avoids some edges."""

    def __init__(self, ends: Sequence[tuple[int, int]], *, without: Collection[int] = ()) -> None:
        around = neighbours(ends, without=without)
        self._ends = ends
        self._parents: dict[int, tuple[int, int] | None] = {}
        for root in sorted(around):
            if root in self._parents:
                continue
            self._parents[root] = None
            queue = [root]
            for node in queue:
                for other, edge in around[node]:
                    if other not in self._parents:
                        self._parents[other] = (node, edge)
                        queue.append(other)
        self.edges = {parent[1] for parent in self._parents.values() if parent}

    def join(self, nodes: Iterable[int]) -> set[int]:
        """The edges of the forest that pair up some nodes, of which each tree holds an even number."""
        edges: set[int] = set()
        for node in nodes:
            while parent := self._parents[node]:
                node, edge = parent
                edges ^= {edge}
        return edges

    def cycle(self, edge: int) -> set[int]:
        """The one cycle that an edge outside the forest closes."""
        return self.join(self._ends[edge]) | {edge}
