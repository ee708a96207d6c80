"""Relay BP on the detectors of both bases."""

from dataclasses import dataclass, replace

import numpy as np

from ..dem_tools import ErrorModel
from ..dem_tools._shots import Packed, ShotMap
from ._base import Decoder, Decoding, Predictor, per_sector
from ._general import RelayOsd, relay_predictor
from ._relay_settings import RelaySettings, require_count, require_optional_bp

_HASTY = RelaySettings(chains=4, legs=2, solutions=1, scaling=0.97, memory_range=(-0.15, 0.45), patience=0)
_CAREFUL = replace(_HASTY, solutions=2, easy_iterations=4)
_SMALL = 30_000
"""In a model of at most this many mechanisms, BP finds even wrong solutions quickly, and care costs little."""


@dataclass(frozen=True, kw_only=True)
class RelayCorrelated(Decoder):
    """`relay-correlated`: relay BP that uses the correlations of Y errors. For any model.

    On a model with one basis it is `relay-osd`.

    >>> RelayCorrelated(quick_iterations=0)
    RelayCorrelated(quick_iterations=0, bp=None)
    """

    quick_iterations: int | None = None
    """A shot that each basis alone solves this soon goes no further. By default 8, or 2 for a small model."""
    bp: RelaySettings | None = None
    """For the graph of both bases. By default the first solution is taken, or for a small model two must agree."""

    def __post_init__(self) -> None:
        if self.quick_iterations is not None:
            require_count("quick_iterations", self.quick_iterations, 0, 10_000)
        require_optional_bp(self.bp)

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ._conditioned import Conditioned
        from ._relay import Relay
        from ._rewiring import rewire

        if (rewired := rewire(model)) is None:
            return RelayOsd()._prepare(model)
        last_resort = Conditioned(model, rewired.sectors)
        soon, settings = (2, _CAREFUL) if model.num_mechanisms <= _SMALL else (8, _HASTY)
        soon = soon if self.quick_iterations is None else self.quick_iterations
        quick = RelaySettings(chains=1, legs=1, iterations=soon or 1, solutions=1, patience=0)
        first = per_sector(model, lambda sector: relay_predictor(sector.model, quick, None))
        spread, relay = ShotMap(rewired.detector_map), Relay(rewired.model, self.bp or settings, focus=rewired.focus)

        def predict(shots: Packed) -> Decoding:
            result = first(shots)
            hard = np.flatnonzero(result.left_by_bp | (soon == 0))
            found = relay.decode(spread.packed(shots[hard]), None)
            result.predictions[hard], result.left_by_bp[hard] = found.predictions, False
            result.iterations[hard] += found.iterations
            left = hard[~found.converged]
            rest = last_resort(shots[left])
            result.predictions[left], result.left_by_bp[left] = rest.predictions, rest.left_by_bp
            result.iterations[left] += rest.iterations
            return result

        return predict
