"""The cylinder trick (Sahay et al., Sec. III B) without geometry.

Project a model onto a symmetry, and label each mechanism with the rest of its symptoms. A cut is a parity of labels
that involves observables and is zero on every mechanism that the projection misses. Matching then estimates the cut,
the shot supplies its detectors, and what remains is a parity of observables. Matching errs by a cycle of the graph,
so a good cut is one that only heavy cycles cross.
"""

from dataclasses import dataclass

import numpy as np

from ..core import _gf2 as gf2
from ._cycles import lightest_basis
from ._edges import Hypergraph
from ._error_model import ErrorModel
from ._null_space import from_vectors, left_null_space
from ._probability import log_odds
from ._sparse import Floats, Indices, Sparse, binary, column_weights, pack_columns, selection, xor_over_columns
from ._splitting import covering_edges, split

NAT = 16
"""Cycle weights are whole multiples of 1/16 nat, so that rounding in the priors does not break their ties."""
_EDGE_TOLL = 4 * NAT
"""Added to each edge's log-odds, so that the number of edges decides unless their probabilities differ widely."""


@dataclass(frozen=True, eq=False)
class Cuts:
    """A basis of the cuts of one symmetry, in which the cuts that outlive any weight span all that do."""

    symmetry: Indices
    """The detectors of the symmetry."""
    parities: Sparse
    """Cuts by rows of the model's symptom matrix."""
    classes: list[int]
    """The observables in each cut, as bits."""
    lifetimes: list[int]
    """The weight of the lightest cycle that crosses each cut, or `NEVER`."""


def find_cuts(model: ErrorModel, symmetry: Indices) -> Cuts:
    """The longest-lived cuts of a symmetry of the model."""
    checks = binary(model.check_matrix[symmetry])
    parities, num_cuts = _usable_parities(model, symmetry, np.flatnonzero(column_weights(checks) == 0))
    if num_cuts == 0:
        return Cuts(symmetry, parities[:0], [], [])

    labels = xor_over_columns(model.symptoms, pack_columns(parities))
    mechanisms = Hypergraph(checks, labels, model.priors)
    splitting = split(mechanisms, covering_edges(mechanisms), match_labels=False)
    weights = _weights(splitting.edges.probabilities)
    # A hyperedge closes a cycle too, with the edges that matching will take for it. A cycle does harm when half of
    # it fails, and here the hyperedge alone is enough, so the cycle counts as at most twice its weight.
    hyperedges = np.flatnonzero(column_weights(checks) > 2)
    parts, own_weights = splitting.parts[:, hyperedges], _weights(model.priors[hyperedges])
    basis, basis_weights = lightest_basis(
        splitting.edges,
        weights,
        labels[hyperedges] ^ xor_over_columns(parts, splitting.edges.labels),
        own_weights + np.minimum(own_weights, parts.T @ weights),
    )

    # Cut i is 1 on row i of the basis and 0 on all others. entries[j] says which cuts include parity j.
    entries: list[int] = []
    for index in range(parities.shape[0]):
        below_pivot = int.from_bytes(basis[index].tobytes(), "little") & ~(1 << index)
        entries.append(gf2.combine(entries, below_pivot) ^ (1 << index if index < num_cuts else 0))
    cuts = binary(from_vectors(entries, num_cuts).T @ parities)
    classes = gf2.from_array(cuts[:, model.num_detectors :].toarray())
    return Cuts(symmetry, cuts, classes, basis_weights[:num_cuts].tolist())


def _usable_parities(model: ErrorModel, symmetry: Indices, unseen: Indices) -> tuple[Sparse, int]:
    """A basis of the label parities that are zero on the unseen mechanisms, and how many involve observables.

    Those come first and are independent in their observables. The rest hold detectors only.
    """
    height = model.symptoms.shape[0]
    others = selection(np.setdiff1d(np.arange(height), symmetry), height)
    parities = binary(left_null_space(binary(others @ model.symptoms[:, unseen])) @ others)
    count = parities.shape[0]
    observables = gf2.from_array(parities[:, model.num_detectors :].toarray())
    echelon = gf2.Span(bits << count | 1 << index for index, bits in enumerate(observables)).rows
    sums = [echelon[pivot] % (1 << count) for pivot in sorted(echelon, reverse=True)]
    return binary(from_vectors(sums, count) @ parities), sum(pivot >= count for pivot in echelon)


def _weights(probabilities: Floats) -> Indices:
    weights: Indices = _EDGE_TOLL + np.rint(NAT * np.abs(log_odds(probabilities))).astype(np.int64)
    return weights
