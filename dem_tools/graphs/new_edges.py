"""New edges for hyperedges that a graph's own edges cannot cover."""

import numpy as np

from ...core.sparse import Mask, column_entries, column_weights
from .edges import Edges, Hypergraph


def with_new_edges(edges: Edges, mechanisms: Hypergraph, hyperedges: Mask) -> Edges:
    """Adds edges until the nodes of each hyperedge can be paired up, with the boundary if they are odd in number.

    Nearest nodes are paired first. A new edge takes the label of a shortest path between its ends, so that it opens
    no short logical cycle. The last pair takes what remains of the hyperedge's label.
    """
    from ._new_edges_kernel import pair_nodes

    chosen = np.flatnonzero(hyperedges)
    chosen = chosen[np.lexsort((-mechanisms.priors[chosen], column_weights(mechanisms.checks)[chosen]))]
    nodes, weights = column_entries(mechanisms.checks, chosen)
    nodes = np.insert(nodes, np.cumsum(weights)[weights % 2 == 1], edges.num_nodes)
    pairs = (weights + 1) // 2
    # The likeliest of parallel edges comes last, so that its label holds.
    order = np.argsort(edges.probabilities, kind="stable")
    ends = np.vstack([edges.ends.take(order, axis=0), nodes.reshape(-1, 2)])
    labels = np.vstack([edges.labels.take(order, axis=0), np.repeat(mechanisms.labels[chosen], pairs, axis=0)])
    stops = np.repeat(len(order) + np.cumsum(pairs), pairs)
    is_new = pair_nodes(edges.num_nodes + 1, ends.ravel(), labels, stops)[len(order) :]
    return Edges(
        edges.num_nodes,
        np.vstack([edges.ends, np.sort(ends[len(order) :][is_new], axis=1)]),
        np.vstack([edges.labels, labels[len(order) :][is_new]]),
        np.append(edges.probabilities, np.repeat(mechanisms.priors[chosen], pairs)[is_new]),
    )
