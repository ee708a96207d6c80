"""The cylinder trick (Sahay et al., Sec. III B) without geometry.

Project a model onto a symmetry, and label each mechanism with the rest of its symptoms. A cut is a parity of labels
that involves observables and is zero on every mechanism that the projection misses. Matching then estimates the cut,
the shot supplies its detectors, and what remains is a parity of observables. Matching errs by a cycle of the graph,
so a good cut is one that only heavy cycles cross.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ...core import gf2
from ...core.sparse import (
    Floats,
    Indices,
    Sparse,
    Words,
    binary,
    column_entries,
    column_weights,
    from_columns,
    from_dense,
    take_rows,
    xor_over_columns,
)
from ..graphs.cycles import lightest_basis
from ..graphs.edges import Hypergraph
from ..graphs.splitting import covering_edges, split
from ..model.error_model import ErrorModel
from ..model.null_space import null_classes
from ..model.probability import log_odds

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
    checks = take_rows(model.check_matrix, symmetry)
    sizes = column_weights(checks)
    parities, num_cuts = _usable_parities(model, symmetry, np.flatnonzero(sizes == 0))
    if num_cuts == 0:
        return Cuts(symmetry, binary((0, model.symptoms.shape[0])), [], [])

    labels = xor_over_columns(model.symptoms, parities.packed())
    mechanisms = Hypergraph(checks, labels, model.priors)
    splitting = split(mechanisms, covering_edges(mechanisms), match_labels=False)
    weights = _weights(splitting.edges.probabilities)
    # A hyperedge closes a cycle too, with the edges that matching will take for it. A cycle does harm when half of
    # it fails, and here the hyperedge alone is enough, so the cycle counts as at most twice its weight.
    hyperedges = np.flatnonzero(sizes > 2)
    own_weights = _weights(model.priors[hyperedges])
    parts, counts = column_entries(splitting.parts, hyperedges)
    owners = np.repeat(np.arange(len(hyperedges)), counts)
    cycles, cover_weights = labels[hyperedges], np.zeros_like(own_weights)
    np.bitwise_xor.at(cycles, owners, splitting.edges.labels[parts])
    np.add.at(cover_weights, owners, weights[parts])
    basis, basis_weights = lightest_basis(
        splitting.edges, weights, cycles, own_weights + np.minimum(own_weights, cover_weights)
    )

    # Cut i is 1 on row i of the basis and 0 on all others. entries[j] says which cuts include parity j.
    entries: list[int] = []
    for index in range(len(parities.vectors)):
        below_pivot = int.from_bytes(basis[index].tobytes(), "little") & ~(1 << index)
        entries.append(gf2.combine(entries, below_pivot) ^ (1 << index if index < num_cuts else 0))
    cuts = parities.sums(gf2.transpose(entries, num_cuts))
    matrix = from_dense(cuts.by_class()[:, cuts.classes])
    return Cuts(symmetry, matrix, cuts.observables(model), basis_weights[:num_cuts].tolist())


@dataclass(frozen=True, eq=False)
class _Parities:
    """Parities of the rows of a symptom matrix, as bit vectors on the few classes of rows that always go together."""

    classes: Indices
    """For each row, or -1 if it is in no parity."""
    num_classes: int
    vectors: list[int]

    def sums(self, selections: list[int]) -> "_Parities":
        return replace(self, vectors=[gf2.combine(self.vectors, selection) for selection in selections])

    def by_class(self) -> NDArray[np.uint8]:
        """Parities by classes, with a last column of zeros for the class -1."""
        return gf2.to_array(self.vectors, self.num_classes + 1)

    def observables(self, model: ErrorModel) -> list[int]:
        return gf2.from_array(self.by_class()[:, self.classes[model.num_detectors :]])

    def packed(self) -> Words:
        """For each row, the parities that hold it."""
        words = np.zeros((self.num_classes + 1, (len(self.vectors) + 63) // 64), dtype=np.uint64)
        octets = np.packbits(self.by_class().T, axis=1, bitorder="little")
        words.view(np.uint8)[:, : octets.shape[1]] = octets
        return words[self.classes]


def _usable_parities(model: ErrorModel, symmetry: Indices, unseen: Indices) -> tuple[_Parities, int]:
    """A basis of the label parities that are zero on the unseen mechanisms, and how many involve observables.

    Those come first and are independent in their observables. The rest hold detectors only.
    """
    rows, weights = column_entries(model.symptoms, unseen)
    # A column with one row keeps that row out of every parity.
    rows, weights = np.append(rows, symmetry), np.append(weights, np.ones_like(symmetry))
    parities = _Parities(*null_classes(from_columns(rows, weights, model.symptoms.shape[0])))
    count = len(parities.vectors)
    echelon = gf2.Span(bits << count | 1 << index for index, bits in enumerate(parities.observables(model))).rows
    sums = [echelon[pivot] % (1 << count) for pivot in sorted(echelon, reverse=True)]
    return parities.sums(sums), sum(pivot >= count for pivot in echelon)


def _weights(probabilities: Floats) -> Indices:
    weights: Indices = _EDGE_TOLL + np.rint(NAT * np.abs(log_odds(probabilities))).astype(np.int64)
    return weights
