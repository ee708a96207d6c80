"""Ordered-statistics decoding (Panteleev and Kalachev, arXiv:1904.02703), for the shots that BP leaves.

ldpc runs its OSD only behind its own BP, so it cannot start from our posteriors without repeating that work.
"""

import numpy as np
from numpy.typing import NDArray

from ...core import InputError
from ...core.sparse import Floats, pack_columns
from ...dem_tools import ErrorModel
from ..contract import RULED_OUT
from ._osd_elimination import solve_in_order
from .graph import prior_log_odds


class OrderedStatistics:
    """Solves a syndrome on the likeliest independent mechanisms, then tries each other mechanism as an addition."""

    def __init__(self, model: ErrorModel) -> None:
        if not np.all((model.priors > 0) & (model.priors <= 0.5)):
            raise InputError("OSD needs every prior to be above 0 and at most 0.5")
        self._model = model
        self._starts = model.check_matrix.indptr.astype(np.int64)
        self._detectors = model.check_matrix.indices.astype(np.int64)
        self._weights = _weights(model.priors)
        self._observables = pack_columns(model.observable_matrix)

    def __call__(self, syndrome: NDArray[np.uint8], log_odds: Floats) -> NDArray[np.uint8]:
        """The packed observables that the solution flips."""
        words = np.bitwise_xor.reduce(self._observables[self.solve(syndrome, log_odds)], axis=0)
        return np.asarray(words.view(np.uint8)[: (self._model.num_observables + 7) // 8])

    def solve(self, syndrome: NDArray[np.uint8], log_odds: Floats, priors: Floats | None = None) -> NDArray[np.int64]:
        """Mechanisms that give a bit-packed syndrome. Low log-odds mean likely. Raises `InputError` if none do.

        With the shot's own `priors`, those that are ruled out come last.
        """
        shapes = ((self._model.num_detectors + 7) // 8,), (self._model.num_mechanisms,)
        if (syndrome.shape, log_odds.shape) != shapes:
            raise InputError(
                f"the syndrome and the log-odds need shapes {shapes[0]} and {shapes[1]}, "
                f"not {syndrome.shape} and {log_odds.shape}"
            )
        fired = np.unpackbits(syndrome, count=self._model.num_detectors, bitorder="little")
        order = np.argsort(log_odds, kind="stable") if priors is None else np.lexsort((log_odds, priors < RULED_OUT))
        weights = self._weights if priors is None else _weights(priors)
        solved, mechanisms = solve_in_order(self._starts, self._detectors, weights, order, fired)
        if not solved:
            raise InputError("no set of the model's errors gives this shot's detection events; is it the right model?")
        return mechanisms


def _weights(priors: Floats) -> NDArray[np.int64]:
    return np.asarray(np.rint(prior_log_odds(priors) * 2**24), dtype=np.int64)
