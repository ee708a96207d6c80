"""Graphs on all of a model's detectors, from four ways to split its hyperedges."""

from dataclasses import replace

import numpy as np
import scipy.sparse
import stim

from ...core.sparse import (
    Floats,
    Indices,
    Sparse,
    binary,
    column_weights,
    entry_columns,
    from_entries,
    group_columns,
    group_equal,
    pack_columns,
    selection,
    unpack_columns,
    xor_over_columns,
)
from ..bases import find_halves, find_heralds, sector_labels
from ..graphs.edges import Edges, Hypergraph
from ..graphs.graph import finish_graph, with_owners
from ..graphs.new_edges import with_new_edges
from ..graphs.splitting import Splitting, split
from ..model.dem_text import parse_dem
from ..model.error_model import ErrorModel, from_parsed
from ._graphs import SectorGraphs

_PASSES = 3
_LARGEST_REMAINDER = 8
"""The most detectors of a hyperedge whose pairs are all tried as its missing edge."""
_LARGEST_HALVED = 5
"""An edge in each half, and a herald."""
_MOST_HALVINGS = 4
_UNHEARD_OF = 1e-200
_MOST_LEFT = 0.1
"""The share of the probability that may still lack edges after that, in a model that is nearly a graph."""


def own_graphs(model: ErrorModel) -> SectorGraphs | None:
    """The model's own graph, if every mechanism is an edge or splits exactly into other mechanisms that are."""
    mechanisms, splitting = own_splitting(model)
    if splitting.uncovered.any() or splitting.mislabelled.any():
        return None
    return _alone("passthrough", model, mechanisms, splitting)


def own_splitting(model: ErrorModel) -> tuple[Hypergraph, Splitting]:
    """The model's mechanisms, split into those of them that are edges."""
    mechanisms = _hypergraph(model)
    return mechanisms, split(mechanisms, _edges_within_bases(model))


def suggested_graphs(model: ErrorModel, dem: stim.DetectorErrorModel) -> SectorGraphs | None:
    """The graph of the `^` components of the model's DEM. A mechanism with several splits takes the likeliest."""
    parsed = parse_dem(dem, by_component=True)
    components = from_parsed(parsed)
    errors = binary(components.symptoms @ selection(parsed.owners, len(parsed.priors)))
    groups = group_columns(binary(scipy.sparse.hstack([model.symptoms, errors])))[1]
    by_group = np.full(len(groups), -1)
    by_group[groups[: model.num_mechanisms]] = np.arange(model.num_mechanisms)
    mechanisms = by_group[groups[model.num_mechanisms :]]
    # Loops and tags spread one split over several errors.
    distinct = group_columns(components.symptoms)[1]
    ways = group_columns(from_entries(distinct, parsed.owners, (len(distinct), len(parsed.priors))))[1]
    order = np.argsort(-np.bincount(ways, parsed.priors)[ways], kind="stable")
    chosen = order[group_equal(mechanisms[order])[0]]
    kept = np.flatnonzero(np.isin(parsed.owners, chosen[mechanisms[chosen] >= 0]))
    owners = mechanisms[parsed.owners[kept]]
    pieces = _hypergraph(components.with_mechanisms(kept, model.priors[owners]))
    return _of_pieces("suggested", model, pieces, owners, pieces.own_edges())


def inferred_graphs(model: ErrorModel) -> SectorGraphs | None:
    """The graph in which heralds stand alone, and a hyperedge may take one edge that never occurs by itself."""
    pieces, owners = _without_heralds(model)
    known = pieces.merged()[0]
    for _ in range(_PASSES):
        if (remainders := _remainders(known)) is None:
            break
        known = replace(
            known,
            check_matrix=scipy.sparse.hstack([known.check_matrix, remainders.incidence()]),
            observable_matrix=scipy.sparse.hstack(
                [known.observable_matrix, unpack_columns(remainders.labels, model.num_observables)]
            ),
            priors=np.append(known.priors, remainders.probabilities),
        ).merged()[0]
    hypergraph, edges = _hypergraph(pieces), _edges_within_bases(known)
    splitting = split(hypergraph, edges)
    if pieces.priors[splitting.uncovered | splitting.mislabelled].sum() > _MOST_LEFT * model.priors.sum():
        return None
    if splitting.uncovered.any():
        edges = with_new_edges(edges, hypergraph, splitting.uncovered)
    return _of_pieces("inferred", model, hypergraph, owners, edges)


def halved_graphs(model: ErrorModel) -> SectorGraphs | None:
    """The graph in which each mechanism has an edge in each of two halves, if the bases are not already apart."""
    if column_weights(model.check_matrix).max(initial=0) > _LARGEST_HALVED:
        return None
    labels = sector_labels(model)[model.check_matrix.indices]
    if np.bincount(group_equal(entry_columns(model.check_matrix), labels)[1]).max(initial=0) <= 2:
        return None
    pieces, owners = _without_heralds(model)
    found = []
    for halves in find_halves(pieces.check_matrix)[:_MOST_HALVINGS]:
        parts = [binary(scipy.sparse.diags(half, dtype=np.uint8) @ pieces.check_matrix) for half in (halves, ~halves)]
        # An observable belongs to the half that sees its flips, and whose equal edges agree on them.
        is_first = _doubts(pieces, parts[0]) <= _doubts(pieces, parts[1])
        flips = [scipy.sparse.diags(own, dtype=np.uint8) @ pieces.observable_matrix for own in (is_first, ~is_first)]
        halved = Hypergraph(
            binary(scipy.sparse.hstack(parts)),
            pack_columns(binary(scipy.sparse.hstack(flips))),
            np.tile(pieces.priors, 2),
        )
        found.append(_of_pieces("inferred", model, halved, np.tile(owners, 2), halved.own_edges()))
    return min(
        filter(None, found),
        key=lambda each: (model.priors[each.graphs[0].mislabelled].sum(), -(each.graphs[0].distance or np.inf)),
        default=None,
    )


def _doubts(model: ErrorModel, half: Sparse) -> Floats:
    """For each observable, the probability of the single faults that one half alone would get wrong."""
    firsts, edges = group_columns(half)
    weighted = selection(edges, len(firsts)).T @ scipy.sparse.diags(model.priors)
    flipped = (weighted @ model.observable_matrix.T).tocoo()
    others = np.where(column_weights(half)[firsts] > 0, np.bincount(edges, model.priors), np.inf)[flipped.row]
    doubts = np.bincount(flipped.col, np.minimum(flipped.data, others - flipped.data), model.num_observables)
    return doubts.astype(np.float64)


def _without_heralds(model: ErrorModel) -> tuple[ErrorModel, Indices]:
    """The model with each firing of a herald as a piece of its own, and the mechanism that owns each piece."""
    heralds = find_heralds(model)
    checks, count = model.check_matrix, model.num_mechanisms
    fired, heralded = (each[heralds[checks.indices]] for each in (checks.indices, entry_columns(checks)))
    owners = np.append(np.arange(count), heralded)
    own = from_entries(fired, np.arange(len(fired)), (model.num_detectors, len(fired)))
    pieces = ErrorModel(
        check_matrix=scipy.sparse.hstack([checks + own @ selection(heralded, count), own]),
        observable_matrix=scipy.sparse.hstack([model.observable_matrix, binary((model.num_observables, len(fired)))]),
        priors=model.priors[owners],
    )
    return pieces, owners


def _remainders(model: ErrorModel) -> Edges | None:
    """What is left of the hyperedges that the model's edges cover but for one edge, if there are any."""
    mechanisms = _hypergraph(model)
    edges = mechanisms.own_edges()
    sizes = column_weights(mechanisms.checks)
    left = np.flatnonzero(split(mechanisms, edges).uncovered & (sizes <= _LARGEST_REMAINDER))
    hyperedges = Hypergraph(mechanisms.checks[:, left], mechanisms.labels[left], mechanisms.priors[left])
    if not len(left):
        return None
    members = hyperedges.checks.astype(np.int64)
    together, alone = scipy.sparse.triu(members @ members.T, k=1), np.unique(members.indices)
    pairs = np.column_stack(
        [np.append(together.row, alone), np.append(together.col, np.full_like(alone, edges.num_nodes))]
    )
    offered = Edges(
        edges.num_nodes,
        np.vstack([edges.ends, pairs]),
        np.pad(edges.labels, ((0, len(pairs)), (0, 0))),
        np.append(edges.probabilities, np.full(len(pairs), _UNHEARD_OF)),
    )
    splitting = split(hyperedges, offered, match_labels=False)
    new: Sparse = binary(splitting.parts[splitting.used >= len(edges.ends)])
    found = np.flatnonzero(column_weights(new) == 1)
    if not len(found):
        return None
    ends = splitting.edges.ends[splitting.used >= len(edges.ends)][new[:, found].indices]
    labels = hyperedges.labels ^ xor_over_columns(splitting.parts, splitting.edges.labels)
    return Edges(edges.num_nodes, ends, labels[found], hyperedges.priors[found])


def _edges_within_bases(model: ErrorModel) -> Edges:
    """A Y error at a boundary fires one detector of each basis, and is no edge.

    Splitting it like every other Y error keeps the bases apart, which matching needs if it is to weigh each basis by
    its own probabilities.
    """
    edges = _hypergraph(model).own_edges()
    if column_weights(model.check_matrix).max(initial=0) <= 2:
        return edges
    labels = sector_labels(model)
    firsts, seconds = edges.ends.T
    return edges.subset((seconds == edges.num_nodes) | (labels[firsts] == np.append(labels, 0)[seconds]))


def _of_pieces(kind: str, model: ErrorModel, pieces: Hypergraph, owners: Indices, edges: Edges) -> SectorGraphs | None:
    splitting = split(pieces, edges)
    if splitting.uncovered.any():
        return None
    found = _alone(kind, model, pieces, splitting)
    graph = with_owners(found.graphs[0], selection(owners, model.num_mechanisms), model.priors)
    is_wrong = (xor_over_columns(graph.parts, graph.edges.labels) != pack_columns(model.observable_matrix)).any(axis=1)
    return replace(found, graphs=[replace(graph, mislabelled=is_wrong & (column_weights(model.check_matrix) > 0))])


def _alone(kind: str, model: ErrorModel, mechanisms: Hypergraph, splitting: Splitting) -> SectorGraphs:
    graph = finish_graph(np.arange(model.num_detectors), mechanisms, splitting, kind=kind)
    return SectorGraphs([graph], binary((model.num_observables, model.num_detectors)))


def _hypergraph(model: ErrorModel) -> Hypergraph:
    return Hypergraph(model.check_matrix, pack_columns(model.observable_matrix), model.priors)
