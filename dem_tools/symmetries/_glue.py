"""The three subgraphs of a colouring, glued along their boundaries: the Möbius graph of Sahay and Brown.

Subgraph c holds the detectors of the other two colours. A charged mechanism is odd in two subgraphs, and its nodes in
those make one piece, which an edge across them completes. Those pieces alone carry labels.
"""

from dataclasses import dataclass

import numpy as np
import scipy.sparse

from ...core.sparse import (
    Indices,
    Sparse,
    binary,
    column_lists,
    column_weights,
    entry_columns,
    from_entries,
    group_equal,
    selection,
    stack,
)
from ..graphs.edges import Hypergraph
from ..graphs.splitting import split
from ..model.error_model import ErrorModel
from ._colours import total_charges

_MOST_EXACT = 6
"""The most nodes whose pairings are all tried."""


@dataclass(frozen=True, eq=False)
class Glued:
    """A model of the pieces, in which the glued graph is an exact symmetry, so that `find_cuts` applies."""

    model: ErrorModel
    """Its detectors are the original ones, which serve as labels, and then the nodes. Each neutral mechanism is also
    there whole and with no node, so that every cut is zero on it."""
    nodes: Indices
    detectors: Indices
    """The original detector of each node."""
    subgraphs: Indices
    """Of each node."""
    owners: Sparse
    """Pieces by the original mechanisms."""


def glue(model: ErrorModel, colours: Indices) -> Glued:
    """Detectors of colour 0 are left out."""
    others, detectors = np.nonzero((colours != np.arange(1, 4)[:, None]) & (colours > 0))
    subgraphs, charges = others + 1, total_charges(model, colours)
    members = binary(selection(detectors, model.num_detectors) @ model.check_matrix)
    rows, owners = members.indices, entry_columns(members)
    places = np.where((charges[owners] == 0) | (charges[owners] == subgraphs[rows]), subgraphs[rows], 0)
    pairs = _new_pairs(rows, group_equal(owners, places)[1], detectors, subgraphs)
    firsts, pieces = group_equal(owners, places, pairs)
    neutral = np.flatnonzero(charges == 0)
    is_across = (places[firsts] == 0) & (pairs[firsts] == 0)
    labelled = selection(np.append(np.where(is_across, owners[firsts], -1), neutral), model.num_mechanisms).T
    owners = np.append(owners[firsts], neutral)
    return Glued(
        model=ErrorModel(
            check_matrix=stack(
                [binary(model.check_matrix @ labelled), from_entries(rows, pieces, (len(detectors), len(owners)))]
            ),
            observable_matrix=scipy.sparse.csc_matrix(model.observable_matrix @ labelled),
            priors=model.priors[owners],
        ),
        nodes=model.num_detectors + np.arange(len(detectors)),
        detectors=detectors,
        subgraphs=subgraphs,
        owners=selection(owners, model.num_mechanisms),
    )


def _new_pairs(rows: Indices, pieces: Indices, detectors: Indices, subgraphs: Indices) -> Indices:
    """Pairs the nodes of each piece that the others' edges cannot cover, with one pair at most across subgraphs.

    Returns the number of each entry's pair, which is 0 for the pair across and for a piece that stays whole.
    """
    checks = from_entries(rows, pieces, (len(detectors), pieces.max(initial=0) + 1))
    count = checks.shape[1]
    hypergraph = Hypergraph(checks, np.zeros((count, 1), dtype=np.uint64), np.full(count, 0.1))
    edges, sides, sources = hypergraph.own_edges(), subgraphs.tolist(), detectors.tolist()
    neighbours: list[set[int]] = [set() for _ in sources]
    for first, second in edges.ends.tolist():
        neighbours[first].add(second)
        neighbours[second].add(first)

    def cost(first: int, second: int) -> int:
        if second in neighbours[first]:
            return 0
        # A new edge between the two nodes of a detector would be a false corner, and so a short cut.
        return (
            2 + 3 * int(sources[first] == sources[second]) + 2 * int(neighbours[first].isdisjoint(neighbours[second]))
        )

    def pairing(nodes: list[int], may_cross: bool) -> tuple[float, list[tuple[int, int]]]:
        options: list[tuple[float, list[tuple[int, int]]]] = [(np.inf if nodes else 0, [])]
        partners = [node for node in nodes[1:] if may_cross or sides[node] == sides[nodes[0]]]
        if len(nodes) > _MOST_EXACT:
            partners = sorted(partners, key=lambda node: (sides[node] != sides[nodes[0]], cost(nodes[0], node)))[:1]
        for node in partners:
            rest = pairing([each for each in nodes[1:] if each != node], may_cross and sides[node] == sides[nodes[0]])
            options.append((rest[0] + cost(nodes[0], node), [(nodes[0], node), *rest[1]]))
        return min(options, key=lambda option: option[0])

    left = np.flatnonzero(split(hypergraph, edges).uncovered)
    left = left[np.argsort(column_weights(checks)[left], kind="stable")]
    numbers: dict[tuple[int, int], int] = {}
    for piece, nodes in zip(left.tolist(), column_lists(checks[:, left]), strict=True):
        for number, (first, second) in enumerate(pairing(nodes, True)[1], start=1):
            numbers[piece, first] = numbers[piece, second] = number * (sides[first] == sides[second])
            neighbours[first].add(second)
            neighbours[second].add(first)
    result, entries = np.zeros(len(rows), dtype=np.int64), np.flatnonzero(np.isin(pieces, left))
    result[entries] = [numbers[entry] for entry in zip(pieces[entries].tolist(), rows[entries].tolist(), strict=True)]
    return result
