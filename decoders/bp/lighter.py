"""Exact searches for one or two mechanisms, which catch BP when it settles on a solution that is too heavy.

BP stops at any errors that give the syndrome, and those can be one fault plus a logical error. If that were accepted,
the failure rate would fall only as p. Three exact searches prevent it, in models of any size. They look syndromes up in
a table of 128-bit fingerprints.

- Branch and bound in the whole model: Before BP, if one mechanism has the shot's syndrome. The shot gets its likeliest
  error. A search that passes 50,000 steps or 12 levels leaves the shot to BP.
- Local improvement: On each solution that BP returns. No group of its mechanisms can give way to one or two lighter
  ones. The groups are mechanisms that share detectors, those groups joined by any mechanism whose detectors all fired,
  and the whole solution.
- All pairs: If relay BP finds nothing. One or two mechanisms that explain the shot are taken before OSD or matching is
  asked.

The first serves the relay and `symatch` decoders, and the second every decoder with a BP of ours. `bp-osd` and
`belief-matching` stay as their packages are. On the graph of both bases a group gives way only to half its weight,
since the weights there leave out what the other basis shows. `scripts/benchmark single-faults pairs` tries every single
fault of the published circuits and of long memories of each family, and every pair on bb72.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.sparse import (
    Indices,
    Mask,
    Sparse,
    Words,
    binary,
    column_weights,
    entry_columns,
    fingerprints,
    group_equal,
    pack_columns,
    row_keys,
)
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed
from ..contract import Decoding, Predictor, plain_decoding
from ._improve_kernel import Workspace, improve_logged
from ._lookup_kernel import UNKNOWN, Lookup, explain_by_pairs, explain_single_faults, fill_slots
from .changes import Changes
from .graph import exact_weights

_NO_ROOM = np.zeros((2, 0), np.int64)


def _new_lookup(checks: Sparse, weights: Indices, observables: Words) -> Lookup:
    """For mechanisms with these columns, positive weights and packed observables."""
    checks, keys = binary(checks), fingerprints(checks)
    sizes, owners, bounds = column_weights(checks), entry_columns(checks), np.arange(checks.shape[0] + 1)
    by_row = np.lexsort((weights[owners], checks.indices))
    wide = np.flatnonzero(sizes > 1)
    wide = wide[np.argsort(checks.indices[checks.indptr[wide]], kind="stable")]
    following = np.minimum(checks.indptr[wide, None] + np.arange(1, 4), checks.indptr[wide + 1, None] - 1)
    by_weight = np.flatnonzero(sizes)[np.argsort(weights[sizes > 0], kind="stable")]
    lightest = by_weight[group_equal(*keys[by_weight].T)[0]]
    shares = np.full(checks.shape[0], weights.max(initial=0))
    np.minimum.at(shares, checks.indices, (weights // np.maximum(sizes, 1))[owners])
    capacity = 1 << (2 * len(lightest) + 1).bit_length()
    lookup = Lookup(
        starts=checks.indptr.astype(np.uint32),
        rows=checks.indices.astype(np.uint32),
        weights=weights,
        keys=keys,
        observables=np.ascontiguousarray(observables),
        row_keys=row_keys(checks.shape[0]),
        row_starts=np.searchsorted(checks.indices[by_row], bounds).astype(np.uint32),
        members=owners[by_row].astype(np.uint32),
        shares=shares,
        leader_starts=np.searchsorted(checks.indices[checks.indptr[wide]], bounds).astype(np.uint32),
        led=wide.astype(np.uint32),
        followers=checks.indices[following].astype(np.uint32),
        slots=np.full(capacity, -1, dtype=np.int32),
        sieve=np.zeros(capacity, dtype=np.uint8),
        widest=int(sizes.max(initial=0)),
        least=int(weights[lightest].min()) if len(lightest) else 0,
    )
    fill_slots(lookup, lightest)
    return lookup


def _new_workspace(lookup: Lookup) -> Workspace:
    rows, room = len(lookup.shares), len(lookup.weights) + 2
    return Workspace(
        solution=np.zeros(room, np.int64),
        spare=np.zeros(room, np.int64),
        parents=np.zeros(room, np.int64),
        groups=np.zeros((room, 5), np.int64),
        group_keys=np.zeros((room, 2), np.uint64),
        touched=np.zeros(rows + 1, np.uint32),
        owners=np.zeros(rows, np.int32),
        is_settled=np.zeros(room, np.bool_),
    )


def as_log(mechanisms: Indices, sizes: Indices) -> tuple[NDArray[np.int32], Indices]:
    """A log of solutions that have these sizes and are listed one after another, and where each stands in it."""
    starts = np.cumsum(sizes) - sizes
    return np.insert(mechanisms, starts, sizes).astype(np.int32), starts + np.arange(len(sizes))


class Improver:
    """Replaces parts of solutions by one or two mechanisms that weigh less than `share` of them."""

    def __init__(self, checks: Sparse, weights: Indices, observables: Words, *, share: float = 1.0) -> None:
        self._lookup, self._share = _new_lookup(checks, weights, observables), float(share)
        self._workspace = _new_workspace(self._lookup)

    @property
    def lookup(self) -> Lookup:
        return self._lookup

    @classmethod
    def of_model(cls, model: ErrorModel) -> "Improver":
        return cls(model.check_matrix, exact_weights(model.priors), pack_columns(model.observable_matrix))

    def improve(self, log: NDArray[np.int32], places: Indices, weights: Indices, flips: Words) -> None:
        """Writes the weight and the flips of each solution, which stands in the log as a length and mechanisms."""
        nothing = Changes.none(len(places))
        improve_logged(self._lookup, self._workspace, self._share, nothing, log, places, weights, flips, _NO_ROOM)

    def improved(self, log: NDArray[np.int32], places: Indices, changes: Changes | None) -> tuple[Indices, Indices]:
        """The improved solutions as pairs of a shot and a mechanism, each weighed by its shot's own priors."""
        lookup = self._lookup if changes is None else self._lookup._replace(least=-(2**60))
        weights, flips = np.zeros_like(places), np.zeros((len(places), lookup.observables.shape[1]), np.uint64)
        given = lookup, self._workspace, self._share, changes or Changes.none(len(places)), log, places, weights, flips
        chosen = np.empty((2, 2 * len(log)), np.int64)
        while (count := improve_logged(*given, chosen)) > chosen.shape[1]:
            chosen = np.empty((2, count), np.int64)
        return chosen[0, :count], chosen[1, :count]

    def flips(self, solutions: Mask) -> Packed:
        """What each of these solutions flips once it is improved, padded to whole words."""
        flips = np.zeros((len(solutions), self._lookup.observables.shape[1]), np.uint64)
        log, places = as_log(np.nonzero(solutions)[1], solutions.sum(axis=1))
        self.improve(log, places, np.zeros_like(places), flips)
        return flips.view(np.uint8)

    def explain(self, shots: Packed) -> tuple[Indices, Words]:
        """The weight and the flips of the lightest one or two mechanisms that give each shot. Zeros if none do."""
        return explain_by_pairs(self._lookup, np.ascontiguousarray(shots))


def behind_single_faults(model: ErrorModel, rest: Predictor) -> Predictor:
    """Gives the likeliest error of the whole model for each shot that a single mechanism could have caused.

    A decoder that sees one basis at a time, or weighs by marginal priors, cannot promise that by itself.
    """
    lookup = _new_lookup(model.check_matrix, exact_weights(model.priors), pack_columns(model.observable_matrix))
    verdicts, flips = np.full(model.num_mechanisms, UNKNOWN, dtype=np.int8), np.zeros_like(lookup.observables)
    width = (model.num_observables + 7) // 8

    def predict(shots: Packed) -> Decoding:
        singles = explain_single_faults(lookup, np.ascontiguousarray(shots), verdicts, flips)
        if (is_open := singles < 0).all():
            return rest(shots)
        result, later = plain_decoding(flips[singles].view(np.uint8)[:, :width].copy()), rest(shots[is_open])
        result.predictions[is_open], result.left_by_bp[is_open] = later.predictions, later.left_by_bp
        result.iterations[is_open] = later.iterations
        return result

    return predict
