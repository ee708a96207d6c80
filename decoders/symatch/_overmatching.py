"""Matching on many symmetries and reconciling their answers (Sahay, Williamson and Brown, Sec. III C, App. E and F)."""

from collections.abc import Callable

import numpy as np

from ...core.sparse import Floats, selection
from ...dem_tools.compiler import Votes
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, ShotMap, pack, unpack
from ..matching.matcher import posterior_weights
from ..matching.parted_matcher import PartedMatcher
from ._outer_code import decode_outer_code

_BLOCK = 16
"""The most observables in one Walsh-Hadamard transform."""
_DISCOUNT = 1.5
"""Eq. F1's ε, in weights of the edge, times the number of other graphs."""
_LEAST_SHARE = 0.05


class OverMatcher:
    def __init__(self, votes: Votes, *, correlated: bool) -> None:
        self._votes, self._correlated = votes, correlated
        self._matcher = PartedMatcher(votes.edges, votes.graphs)
        self._nodes, self._offsets = ShotMap(votes.nodes), ShotMap(votes.offsets)
        self._cuts, self._answer = ShotMap(votes.cuts), ShotMap(votes.observables)
        self._shares = votes.parts.tocsr().astype(np.float64)
        classes, count = votes.classes.toarray().astype(np.int64), votes.classes.shape[1]
        blocks = np.array_split(np.arange(count), -(-count // _BLOCK))
        self._classes = classes.astype(np.uint8)
        self._bounds = np.cumsum([0, *map(len, blocks)])
        self._patterns = np.array([classes[:, block] @ (1 << np.arange(len(block))) for block in blocks])

    def static(self) -> Callable[[Packed], Packed]:
        """A decoder for batches, with the weights of the priors."""
        if not self._correlated:
            match = self._matcher.static(self._votes.cuts)
            return lambda shots: self._reconcile(shots, match(self._nodes.packed(shots)))
        count, weights = len(self._votes.graphs), log_odds(self._votes.edges.probabilities)
        match = self._matcher.static(selection(np.arange(count), count))
        return lambda shots: self._finish(shots, match(self._nodes.packed(shots)), weights)

    def reweighted(self, shot: Packed, posteriors: Floats) -> Packed:
        """The prediction for one shot, with weights from the log-odds of the mechanisms."""
        weights = posterior_weights(self._shares, posteriors)
        matched = self._matcher.reweighted(self._nodes.packed(shot[None])[0], weights)
        prediction: Packed = self._finish(shot[None], matched[None], weights)[0]
        return prediction

    def _finish(self, shots: Packed, matched: Packed, weights: Floats) -> Packed:
        if self._correlated:
            bits = self._ballots(shots, self._cuts.packed(matched))
            # A second matching cannot be told from the first where all graphs agree already.
            for shot in np.flatnonzero((bits[:, : self._classes.shape[1]] @ self._classes.T & 1 != bits).any(axis=1)):
                events = self._nodes.packed(shots[shot][None])[0]
                matched[shot] = self._matcher.reweighted(events, self._discounted(weights, matched[shot]))
        return self._reconcile(shots, self._cuts.packed(matched))

    def _discounted(self, weights: Floats, matched: Packed) -> Floats:
        """Eq. F1. An edge may stand for several mechanisms, which then share its credit."""
        shares, chosen = self._shares, unpack(matched, len(weights))
        credit = chosen / np.maximum(np.diff(shares.indptr), 1)
        support = shares @ (shares.T @ credit) - chosen
        others = max(int(self._votes.graphs.max()), 1)
        discounted: Floats = weights * np.maximum(1 - _DISCOUNT * support / others, _LEAST_SHARE)
        return discounted

    def _ballots(self, shots: Packed, crossings: Packed) -> Packed:
        return unpack(crossings ^ self._offsets.packed(shots), len(self._classes))

    def _reconcile(self, shots: Packed, crossings: Packed) -> Packed:
        bits = self._ballots(shots, crossings)
        return self._answer.packed(pack(decode_outer_code(bits, self._votes.weights, self._patterns, self._bounds)))
