"""`with_new_edges` against a plain twin of its kernel."""

import numpy as np

from demforge.core.sparse import binary, column_lists, column_weights
from demforge.dem_tools.graphs.edges import Hypergraph
from demforge.dem_tools.graphs.new_edges import with_new_edges


def nearest(neighbours, source, targets):
    queue, labels = [source], {source: 0}
    for node in queue:
        for target in targets:
            if target in neighbours[node]:
                return target, labels[node] ^ neighbours[node][target]
        for other in [other for other in neighbours[node] if other not in labels]:
            labels[other] = labels[node] ^ neighbours[node][other]
            queue.append(other)
    return targets[0], 0


def plain_new_edges(edges, mechanisms):
    neighbours = [{} for _ in range(edges.num_nodes + 1)]
    for edge in np.argsort(edges.probabilities, kind="stable"):
        first, second = edges.ends[edge].tolist()
        neighbours[first][second] = neighbours[second][first] = int(edges.labels[edge, 0])
    listed = zip(column_lists(mechanisms.checks), mechanisms.labels[:, 0].tolist(), mechanisms.priors, strict=True)
    for nodes, rest, prior in sorted(listed, key=lambda each: (len(each[0]), -each[2])):
        unpaired = nodes + [edges.num_nodes] * (len(nodes) % 2) if len(nodes) > 2 else []
        while unpaired:
            first = next((node for node in unpaired if neighbours[node].keys() & set(unpaired)), unpaired[0])
            unpaired.remove(first)
            second, label = (unpaired[0], rest) if len(unpaired) == 1 else nearest(neighbours, first, unpaired)
            unpaired.remove(second)
            rest ^= label
            if second not in neighbours[first]:
                neighbours[first][second] = neighbours[second][first] = label
                yield sorted((first, second)), label, prior


def test_new_edges_pair_the_nearest_nodes():
    rng = np.random.default_rng(0)
    for _ in range(100):
        checks = binary(rng.random((16, 20)) < 0.14)
        mechanisms = Hypergraph(checks, rng.integers(0, 8, (20, 1), dtype=np.uint64), rng.choice([0.1, 0.2], 20))
        own = mechanisms.own_edges()
        edges = with_new_edges(own, mechanisms, column_weights(checks) > 2)
        found = list(zip(edges.ends.tolist(), edges.labels[:, 0].tolist(), edges.probabilities, strict=True))
        assert found[len(own.ends) :] == list(plain_new_edges(own, mechanisms))
