"""One matching graph in its final form: no parallel edges, and weights that a stock matcher can use."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.sparse import Floats, Indices, Mask, Sparse, binary, column_weights, entry_columns
from ..model.probability import log_odds, odd_probabilities
from .cycles import graphlike_distance
from .edges import Edges, Hypergraph
from .splitting import Splitting, split

_LARGEST_GAP = 1.0
_MARGIN = 0.1


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph on some of a model's detectors, whose labels are flips of its observables."""

    kind: str
    """Its name in the report."""
    detectors: Indices
    """Of each node. A node that never fires has -1."""
    edges: Edges
    parts: Sparse
    """Edges by mechanisms."""
    boosts: Floats
    """For each edge, the probability of an extra error that lightens it. `edges` already includes it."""
    mislabelled: Mask
    """The mechanisms whose edges flip the wrong observables."""
    discounted: Mask
    """The hyperedges for whose sake edges were boosted."""
    distance: int | None
    """Counted before parallel edges are resolved, so two that disagree give 2."""


def finish_graph(detectors: Indices, mechanisms: Hypergraph, splitting: Splitting, *, kind: str) -> Graph:
    """Resolves the parallel edges of a splitting by likelihood."""
    # A mislabelled hyperedge and its edges are a logical error too, although the graph has no such cycle.
    lengths = 1 + column_weights(splitting.parts)[splitting.mislabelled]
    distance = min(filter(None, [graphlike_distance(splitting.edges), *lengths.tolist()]), default=None)
    simple = splitting.edges.likeliest_of_parallels()
    if len(simple.ends) < len(splitting.edges.ends):
        splitting = split(mechanisms, simple)
    probabilities = splitting.edges.probabilities
    discounts, discounted = _discounts(mechanisms, splitting)
    raised = np.where(discounts > 0, 1 / (1 + np.exp(np.minimum(log_odds(probabilities) - discounts, 700))), 0)
    boosted = (probabilities < raised) & (raised < 0.5)
    boosts = np.divide(raised - probabilities, 1 - 2 * probabilities, out=np.zeros(len(raised)), where=boosted)
    return Graph(
        kind=kind,
        detectors=detectors,
        edges=replace(splitting.edges, probabilities=np.where(boosted, raised, finite_weight(probabilities))),
        parts=splitting.parts,
        boosts=boosts,
        mislabelled=splitting.mislabelled,
        discounted=discounted,
        distance=distance,
    )


def with_owners(graph: Graph, owners: Sparse, priors: Floats) -> Graph:
    """Turns a graph of pieces into that of the mechanisms which own them. `owners` is pieces by mechanisms."""
    parts = binary(graph.parts @ owners)
    count = len(graph.boosts)
    probabilities = odd_probabilities(
        np.append(priors[entry_columns(parts)], graph.boosts), np.append(parts.indices, np.arange(count)), count
    )
    return replace(
        graph,
        edges=replace(graph.edges, probabilities=finite_weight(probabilities)),
        parts=parts,
        mislabelled=owners.T @ graph.mislabelled.astype(np.int64) > 0,
        discounted=owners.T @ graph.discounted.astype(np.int64) > 0,
    )


def finite_weight(probabilities: Floats) -> Floats:
    """The nearest probabilities whose weights PyMatching can hold."""
    return np.clip(probabilities, 1e-300, 1 - 1e-12)


def _discounts(mechanisms: Hypergraph, splitting: Splitting) -> tuple[Floats, Mask]:
    """How much lighter each edge must be for lone hyperedges to be decoded correctly, and which hyperedges ask it.

    A matcher sees a hyperedge as several errors, so it can prefer other edges on the same nodes that flip other
    observables, although the hyperedge is far likelier than those. If the race is close, tipping it removes a
    failure of first order in p and hardly disturbs the rest.
    """
    weights = log_odds(splitting.edges.probabilities)
    discounts = np.zeros(len(weights))
    if column_weights(splitting.parts).max(initial=0) <= 1:
        return discounts, np.zeros(len(mechanisms.priors), dtype=np.bool_)
    rival = split(mechanisms, splitting.edges, match_labels=False)
    rival_weights = rival.parts.T @ weights[rival.used]
    gaps = splitting.parts.T @ weights - rival_weights
    close = rival.mislabelled & ~splitting.mislabelled & (gaps <= _LARGEST_GAP)
    close &= log_odds(mechanisms.priors) < rival_weights
    shares = np.where(close, (gaps + _MARGIN) / np.maximum(column_weights(splitting.parts), 1), 0)
    np.maximum.at(discounts, splitting.parts.indices, shares[entry_columns(splitting.parts)])
    return discounts, close
