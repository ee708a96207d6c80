"""What the matchings on the planes say of each error. This is a sparse stand-in for Eq. B1 of Brown and Williamson."""

import numpy as np
import scipy.sparse
import scipy.special

from ...core.sparse import Floats, entry_columns, group_equal
from ...dem_tools import ErrorModel
from ...dem_tools.lattices.planes import Planes
from ...dem_tools.model.probability import log_odds
from ...dem_tools.model.shots import Packed, unpack

_REWARD = 1.9
"""The share of an error's weight that all its edges take off by being matched."""
_PENALTY = 0.9
"""What each edge that is not matched adds to that weight."""


class Evidence:
    def __init__(self, planes: Planes, model: ErrorModel) -> None:
        parts = planes.splitting.parts
        edges, owners = parts.indices, entry_columns(parts)
        # Four fractons in one plane pair up either way, so the edges that were chosen for them say nothing.
        groups = group_equal(owners, planes.layers[edges])[1]
        is_telling = np.bincount(groups)[groups] == 1
        self._telling, self._others = (
            scipy.sparse.csr_matrix((np.ones(kept.sum()), (edges[kept], owners[kept])), shape=parts.shape)
            for kept in (is_telling, ~is_telling)
        )
        self._by_mechanism = self._telling.T.tocsr()
        counts, weights = np.bincount(owners[is_telling], minlength=model.num_mechanisms), log_odds(model.priors)
        self._unmatched = weights + _PENALTY * counts
        self._rewards = _REWARD * weights / np.maximum(counts, 1)

    def log_odds(self, matched: Packed) -> Floats:
        """log((1 - p) / p) for each mechanism, given one shot's matched edges."""
        counts = self._by_mechanism @ unpack(matched, self._telling.shape[0])
        result: Floats = self._unmatched - (self._rewards + _PENALTY) * counts
        return result

    def weights(self, matched: Packed) -> Floats:
        """New weights for the edges. That of an edge leaves out its own evidence, which would only confirm it."""
        weights = self.log_odds(matched)
        chances = self._others @ scipy.special.expit(-weights) + np.where(
            unpack(matched, self._telling.shape[0]),
            self._telling @ scipy.special.expit(-weights - self._rewards),
            self._telling @ scipy.special.expit(_PENALTY - weights),
        )
        result: Floats = -np.log(np.clip(chances, 1e-14, 0.99))
        return result
