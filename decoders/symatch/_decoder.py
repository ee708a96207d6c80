"""Matching on symmetries (Sahay, Williamson and Brown), alone or behind belief propagation."""

from collections.abc import Callable
from dataclasses import dataclass

from ...core.sparse import Floats
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.compiler import gather_votes, make_matchable, make_sector_matchable
from ...dem_tools.model.shots import Packed
from ..bp.settings import RelaySettings, require_optional_bp
from ..contract import Decoder, Predictor, in_slices, per_sector, plain_decoding, sectors_lack_heralds
from ..peers import MinSumSettings, min_sum_predictor
from ..relay import relay_predictor


@dataclass(frozen=True, kw_only=True)
class Symatch(Decoder):
    """`symatch` and all its variants, `symatch-relay` among them. For any model that the compiler can match.

    >>> import numpy as np, stim
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 D1 D2 L0\\nerror(0.1) D2 D3 D4\\nerror(0.1) D0 D1 D3 D4")
    >>> Symatch().compile_decoder_for_dem(dem=dem).decode(np.array([[0b00111]], dtype=np.uint8)).predictions
    array([[1]], dtype=uint8)
    """

    bp: RelaySettings | MinSumSettings | None = None
    """If set, BP runs first, and the shots that it does not solve are matched with weights from its posteriors."""
    simplex: bool = False
    """Whether to match on up to 63 symmetries, and take the observables that agree with most of their answers."""
    lr: bool = False
    """Whether first to try errors on the left qubits alone, and on the right ones. For bivariate bicycle codes only."""
    correlated: bool = False
    """Whether to match again, favouring the errors that other symmetries matched. It implies `simplex`."""

    def __post_init__(self) -> None:
        if not isinstance(self.bp, MinSumSettings):
            require_optional_bp(self.bp)

    @property
    def gives_gaps(self) -> bool:  # type: ignore[override]
        """Only plain `symatch` does. The variants do not answer with the lightest matching of one graph."""
        return not (self.bp or self.simplex or self.lr or self.correlated)

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        return not self.bp or sectors_lack_heralds(model)

    def _prepare_with_gaps(self, model: ErrorModel) -> Predictor:
        from ..matching.gaps import require_few_observables, with_compiled_gaps
        from ..matching.matcher import StaticMatcher

        require_few_observables(model)
        matcher = StaticMatcher(matching := make_matchable(model))
        return with_compiled_gaps(lambda shots: plain_decoding(matcher(shots)), model, matching)

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ..matching.matcher import StaticMatcher

        if self.bp:
            from ..bp.lighter import behind_single_faults

            return behind_single_faults(model, per_sector(model, self._prepare_basis))
        if self.simplex or self.lr or self.correlated:
            return per_sector(model, self._prepare_basis)
        matcher = StaticMatcher(make_matchable(model))
        return lambda shots: plain_decoding(matcher(shots))

    def _prepare_basis(self, sector: Sector) -> Predictor:
        from ._one_sided import behind_one_sided_decoders

        predict = self._prepare_matching(sector)
        return behind_one_sided_decoders(sector.model, predict) if self.lr else predict

    def _prepare_matching(self, sector: Sector) -> Predictor:
        from ..matching.matcher import ReweightedMatcher, StaticMatcher
        from ._overmatching import OverMatcher

        model, matching = sector.model, make_sector_matchable(sector)
        # A model that is matched on a graph of its own has no second opinion to offer.
        if (self.simplex or self.correlated) and any(graph["kind"] == "symmetry" for graph in matching.graphs):
            votes = gather_votes(model)
            matcher = OverMatcher(votes, correlated=self.correlated)
            if self.bp:
                return _behind_bp(model, self.bp, matcher.reweighted)
            match = in_slices(matcher.static(), bits=8 * len(votes.graphs))
        elif self.bp:
            return _behind_bp(model, self.bp, ReweightedMatcher(matching))
        else:
            match = StaticMatcher(matching)
        return lambda shots: plain_decoding(match(shots))


def _behind_bp(
    model: ErrorModel, settings: RelaySettings | MinSumSettings, match: Callable[[Packed, Floats], Packed]
) -> Predictor:
    if isinstance(settings, MinSumSettings):
        return min_sum_predictor(model, settings, match)
    return relay_predictor(model, settings, match)
