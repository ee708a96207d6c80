"""Symmetries up to boundaries.

Each detector gets a nonzero charge in F2^m, so that most mechanisms are neutral: their detectors' charges add up to
zero. A linear function of the charge then picks out a set of detectors that is a symmetry but for the other mechanisms,
which lie on boundaries. A colour code's charges are its three colours, and a transversal CNOT adds those of two blocks.
"""

import numpy as np

from ...core.sparse import Floats, Mask, Sparse, column_weights, pack_columns
from ..graphs.edges import Hypergraph
from ..graphs.splitting import split
from ..model.error_model import ErrorModel
from ._voting import vote_on_charges

_VOTES = np.array([0, 0, 0.3, 1, 0.5, 0])
"""By the number of detectors. A pair counts for less, since on a boundary it may be a triple that lost a detector."""
_RARE = 0.01
"""Mechanisms vote alike down to this share of the mean prior. Likelihood misleads: boundaries gather probability."""
_LAST = 1e-4
_MANY_TRIPLES = 1000
"""A model of so many triples is a colour code if anything, and its colours have a search of their own."""


def find_charges(model: ErrorModel) -> list[Sparse]:
    """The outcomes of a few kinds of vote, each as a matrix with a detector's charge in each column."""
    votes, every = mechanism_votes(model), np.ones(model.num_mechanisms, dtype=np.bool_)
    first = vote_on_charges(model.check_matrix, votes, every)
    if first.shape[0] <= 3 and (column_weights(model.check_matrix) == 3).sum() > max(len(votes) / 3, _MANY_TRIPLES):
        return [first]
    ballots = [(votes * np.cbrt(model.priors), every), (votes, ~_is_a_sum(model))]
    return [first] + [vote_on_charges(model.check_matrix, *ballot) for ballot in ballots]


def charges_of_two_bases(model: ErrorModel) -> Sparse:
    """The colours of both bases of a colour code whose gates mix them, as S and C_XYZ do.

    Y errors on its boundaries pose as errors of the bulk, and outvote them in `find_charges`. So likely triples vote
    first here, then the pairs that link rounds, and the vote ends before the boundaries can join the bases.
    """
    sizes = column_weights(model.check_matrix)
    votes = np.select([sizes == 3, sizes == 2], [1, _LAST]) * (model.priors / model.priors.max()) ** 1.5
    return vote_on_charges(model.check_matrix, votes, votes > 0, fewest=4)


def mechanism_votes(model: ErrorModel) -> Floats:
    """What it is worth to make each mechanism neutral."""
    sizes = np.minimum(column_weights(model.check_matrix), len(_VOTES) - 1)
    votes: Floats = _VOTES[sizes] * np.minimum(model.priors / (_RARE * model.priors.mean()), 1)
    return votes


def _is_a_sum(model: ErrorModel) -> Mask:
    """The mechanisms that are disjoint smaller ones together, as errors on both qubits of a gate are."""
    mechanisms = Hypergraph(model.check_matrix, pack_columns(model.observable_matrix), model.priors)
    edges, sizes = mechanisms.own_edges(), column_weights(model.check_matrix)
    result = np.zeros(model.num_mechanisms, dtype=np.bool_)
    for offered, is_asked in ((edges, sizes > 2), (edges.subset(edges.ends[:, 1] == edges.num_nodes), sizes == 2)):
        splitting = split(mechanisms, offered)
        result |= is_asked & ~splitting.uncovered & ~splitting.mislabelled
    return result
