"""Relay BP as a sinter decoder for any model."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...core import InputError
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.model.shots import Packed
from ..bp.settings import RelaySettings
from ..contract import Decoding, Predictor, Solver, per_sector
from ._base import RelayDecoder

if TYPE_CHECKING:
    from ..bp.relay import Fallback


@dataclass(frozen=True, kw_only=True)
class RelayOsd(RelayDecoder):
    """`relay-osd`: vectorised relay BP, with ordered statistics for the shots that it leaves. For any model.

    >>> RelayOsd(bp=RelaySettings(solutions=1)).bp.solutions
    1
    """

    bp: RelaySettings = field(default_factory=RelaySettings)

    def __post_init__(self) -> None:
        if not isinstance(self.bp, RelaySettings):
            raise InputError(f"bp must be a RelaySettings, not {self.bp!r}")

    def _prepare_plain(self, model: ErrorModel) -> Predictor:
        from ..bp.lighter import behind_single_faults
        from ..bp.osd import OrderedStatistics

        def prepare(sector: Sector) -> Predictor:
            return relay_predictor(sector.model, self.bp, OrderedStatistics(sector.model))

        return behind_single_faults(model, per_sector(model, prepare))

    def _solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        from ._by_basis import SectorSolver, completed, separable_sectors, together, unless_coupled

        sectors = separable_sectors(model, complete=complete)
        solvers: list[Solver] = [SectorSolver(model, each, self.bp) for each in sectors]
        solve = completed(model, solvers) if complete and len(solvers) > 1 else together(solvers)
        return unless_coupled(model, sectors, solve, self.bp)


def relay_predictor(model: ErrorModel, settings: RelaySettings, fallback: Fallback | None) -> Predictor:
    """Relay BP, which hands the shots that it does not solve to the fallback, if there is one."""
    from ..bp.relay import Relay

    relay = Relay(model, settings)

    def predict(shots: Packed) -> Decoding:
        result = relay.decode(shots, fallback)
        return Decoding(predictions=result.predictions, left_by_bp=~result.converged, iterations=result.iterations)

    return predict
