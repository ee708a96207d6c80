"""Relay BP as a sinter decoder for any model."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._shots import Packed
from ._base import Decoder, Decoding, Predictor, per_sector
from ._relay_settings import RelaySettings

if TYPE_CHECKING:
    from ._relay import Fallback


@dataclass(frozen=True, kw_only=True)
class RelayOsd(Decoder):
    """`relay-osd`: vectorised relay BP, with ordered statistics for the shots that it leaves. For any model.

    >>> RelayOsd(bp=RelaySettings(solutions=1)).bp.solutions
    1
    """

    bp: RelaySettings = field(default_factory=RelaySettings)

    def __post_init__(self) -> None:
        if not isinstance(self.bp, RelaySettings):
            raise InputError(f"bp must be a RelaySettings, not {self.bp!r}")

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ._osd import OrderedStatistics

        return per_sector(model, lambda sector: relay_predictor(sector.model, self.bp, OrderedStatistics(sector.model)))


def relay_predictor(model: ErrorModel, settings: RelaySettings, fallback: Fallback | None) -> Predictor:
    """Relay BP, which hands the shots that it does not solve to the fallback, if there is one."""
    from ._relay import Relay

    relay = Relay(model, settings)

    def predict(shots: Packed) -> Decoding:
        result = relay.decode(shots, fallback)
        return Decoding(predictions=result.predictions, left_by_bp=~result.converged, iterations=result.iterations)

    return predict
