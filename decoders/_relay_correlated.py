"""Relay BP on the detectors of both bases."""

from dataclasses import dataclass, field

import numpy as np

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._shots import Packed, ShotMap
from ._base import Decoder, Decoding, Predictor, per_sector
from ._general import RelayOsd, relay_predictor
from ._relay_settings import RelaySettings, require_count

_BOTH_BASES = RelaySettings(chains=12, legs=4, iterations=25, solutions=2, easy_iterations=12, scaling=0.97, patience=0)


@dataclass(frozen=True, kw_only=True)
class RelayCorrelated(Decoder):
    """`relay-correlated`: relay BP that uses the correlations of Y errors. For any model.

    It is `relay-osd` on a model with one basis, and on the shots that it does not solve.

    >>> RelayCorrelated(quick_iterations=0).bp.scaling
    0.97
    """

    quick_iterations: int = 8
    """A shot that BP solves within this many iterations on each basis alone goes no further."""
    bp: RelaySettings = field(default=_BOTH_BASES)
    """For the graph of both bases."""

    def __post_init__(self) -> None:
        require_count("quick_iterations", self.quick_iterations, 0, 10_000)
        if not isinstance(self.bp, RelaySettings):
            raise InputError(f"bp must be a RelaySettings, not {self.bp!r}")

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ._relay import Relay
        from ._rewiring import rewire

        last_resort = RelayOsd()._prepare(model)
        if (rewired := rewire(model)) is None:
            return last_resort
        quick = RelaySettings(chains=1, legs=1, iterations=self.quick_iterations or 1, solutions=1, patience=0)
        first = per_sector(model, lambda sector: relay_predictor(sector.model, quick, None))
        spread, relay = ShotMap(rewired.detector_map), Relay(rewired.model, self.bp, focus=rewired.focus)

        def predict(shots: Packed) -> Decoding:
            result = first(shots)
            hard = np.flatnonzero(result.left_by_bp | (self.quick_iterations == 0))
            found = relay.decode(spread.packed(shots[hard]), None)
            result.predictions[hard], result.left_by_bp[hard] = found.predictions, False
            result.iterations[hard] += found.iterations
            left = hard[~found.converged]
            rest = last_resort(shots[left])
            result.predictions[left], result.left_by_bp[left] = rest.predictions, rest.left_by_bp
            result.iterations[left] += rest.iterations
            return result

        return predict
