"""New edges for hyperedges that a graph's own edges cannot cover."""

from collections import defaultdict, deque

import numpy as np

from ._edges import Edges, Hypergraph
from ._sparse import Mask, Words, column_lists

_Neighbours = defaultdict[int, dict[int, int]]


def with_new_edges(edges: Edges, mechanisms: Hypergraph, hyperedges: Mask) -> Edges:
    """Adds edges until the nodes of each hyperedge, even in number, can be paired up.

    Nearest nodes are paired first. A new edge takes the label of a shortest path between its ends, so that it opens
    no short logical cycle. The last pair takes what remains of the hyperedge's label.
    """
    neighbours: _Neighbours = defaultdict(dict)
    for edge in np.argsort(edges.probabilities, kind="stable"):  # The likeliest of parallel edges is written last.
        first, second = edges.ends[edge].tolist()
        neighbours[first][second] = neighbours[second][first] = _as_integer(edges.labels[edge])
    ends, new_labels, probabilities = [], [], []
    columns = column_lists(mechanisms.checks[:, hyperedges])
    labels, priors = mechanisms.labels[hyperedges], mechanisms.priors[hyperedges]
    for mechanism in sorted(range(len(columns)), key=lambda index: (len(columns[index]), -priors[index])):
        unpaired, rest = columns[mechanism], _as_integer(labels[mechanism])
        while unpaired:
            first = next((node for node in unpaired if not neighbours[node].keys().isdisjoint(unpaired)), unpaired[0])
            unpaired.remove(first)
            second, label = (unpaired[0], rest) if len(unpaired) == 1 else _nearest(neighbours, first, unpaired)
            unpaired.remove(second)
            rest ^= label
            if second not in neighbours[first]:
                neighbours[first][second] = neighbours[second][first] = label
                ends.append(sorted((first, second)))
                new_labels.append(np.frombuffer(label.to_bytes(8 * labels.shape[1], "little"), dtype=np.uint64))
                probabilities.append(priors[mechanism])
    return Edges(
        edges.num_nodes,
        np.vstack([edges.ends, *ends]),
        np.vstack([edges.labels, *new_labels]),
        np.append(edges.probabilities, probabilities),
    )


def _nearest(neighbours: _Neighbours, source: int, targets: list[int]) -> tuple[int, int]:
    """The nearest target and the label of the path to it. A target out of reach closes no cycle, so 0 will do."""
    labels = {source: 0}
    queue = deque([source])
    while queue:
        node = queue.popleft()
        for target in targets:
            if target in neighbours[node]:
                return target, labels[node] ^ neighbours[node][target]
        for neighbour, label in neighbours[node].items():
            if neighbour not in labels:
                labels[neighbour] = labels[node] ^ label
                queue.append(neighbour)
    return targets[0], 0


def _as_integer(words: Words) -> int:
    return int.from_bytes(words.tobytes(), "little")
