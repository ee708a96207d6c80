"""Matching on symmetries (Sahay, Williamson and Brown), alone or behind belief propagation."""

from dataclasses import dataclass

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._matching_model import make_matchable, make_sector_matchable
from ..dem_tools._sectors import Sector
from ._base import Decoder, Predictor, per_sector, plain_decoding
from ._general import relay_predictor
from ._relay_settings import RelaySettings


@dataclass(frozen=True, kw_only=True)
class Symatch(Decoder):
    """`symatch`, and with `bp` set, `symatch-bp` and `symatch-relay`. For any model that the compiler can match.

    >>> import numpy as np, stim
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 D1 D2 L0\\nerror(0.1) D2 D3 D4\\nerror(0.1) D0 D1 D3 D4")
    >>> Symatch().compile_decoder_for_dem(dem=dem).decode(np.array([[0b00111]], dtype=np.uint8)).predictions
    array([[1]], dtype=uint8)
    """

    bp: RelaySettings | None = None
    """If set, BP runs first, and the shots that it does not solve are matched with weights from its posteriors."""

    def __post_init__(self) -> None:
        if not isinstance(self.bp, RelaySettings | None):
            raise InputError(f"bp must be a RelaySettings or None, not {self.bp!r}")

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ._matcher import ReweightedMatcher, StaticMatcher

        if (settings := self.bp) is None:
            matcher = StaticMatcher(make_matchable(model))
            return lambda shots: plain_decoding(matcher(shots))

        def prepare(sector: Sector) -> Predictor:
            return relay_predictor(sector.model, settings, ReweightedMatcher(make_sector_matchable(sector)))

        return per_sector(model, prepare)
