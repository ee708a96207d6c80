"""The graph of symmetries that are known beforehand."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.sparse import Indices, binary, entry_columns, from_entries, group_equal, selection
from ..model.error_model import ErrorModel
from ..model.probability import odd_probabilities
from .edges import Hypergraph
from .splitting import Splitting, covering_edges, split


@dataclass(frozen=True, eq=False, kw_only=True)
class Symmetries:
    """Sets of detectors that errors should fire an even number of. There is one entry for each member of each."""

    detectors: Indices
    symmetries: Indices
    families: Indices
    """The symmetries of a family are disjoint. Even an error that breaks them fires an even number of their union."""
    nodes: Indices
    """The member's node in the graph. Members share one only where their symmetries are to be joined."""


def project_onto(model: ErrorModel, known: Symmetries) -> Splitting:
    """Writes each mechanism as edges within the symmetries, and as edges between those that it breaks.

    The edges have no labels yet.
    """
    members = binary(selection(known.detectors, model.num_detectors) @ model.check_matrix)
    rows, owners = members.indices, entry_columns(members)
    _, groups = group_equal(owners, known.symmetries[rows])
    is_broken = np.bincount(groups)[groups] % 2 == 1
    firsts, pieces = group_equal(owners, known.families[rows], np.where(is_broken, -1, known.symmetries[rows]))
    owners = owners[firsts]
    hypergraph = Hypergraph(
        from_entries(known.nodes[rows], pieces, (int(known.nodes.max()) + 1, len(owners))),
        np.zeros((len(owners), 1), dtype=np.uint64),
        model.priors[owners],
    )
    splitting = split(hypergraph, covering_edges(hypergraph))
    parts = binary(splitting.parts @ selection(owners, model.num_mechanisms))
    probabilities = odd_probabilities(model.priors[entry_columns(parts)], parts.indices, parts.shape[0])
    none = np.zeros(model.num_mechanisms, dtype=np.bool_)
    edges = replace(splitting.edges, probabilities=probabilities)
    return replace(splitting, edges=edges, parts=parts, uncovered=none, mislabelled=none)
