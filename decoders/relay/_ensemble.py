"""The most accurate decoder: an ensemble of BP and OSD on all of a model's detectors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from ...core.sparse import selection
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import ShotMap
from ..bp.settings import require_count
from ..contract import Predictor, Solver
from ._base import RelayDecoder

if TYPE_CHECKING:
    from ..bp.ensemble import Ensemble


@dataclass(frozen=True, kw_only=True)
class RelayEnsemble(RelayDecoder):
    """`relay-ensemble`: diverse runs of BP and OSD, weighed under the true priors. For any model, with a gap.

    >>> import numpy as np, stim
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.01) D0")
    >>> decoding = RelayEnsemble().compile_decoder_for_dem(dem=dem).decode(np.array([[1]], dtype=np.uint8))
    >>> decoding.predictions.tolist(), decoding.gaps.round(2).tolist()
    ([[1]], [2.4])
    """

    gives_gaps: ClassVar[bool] = True
    members: int = 64
    """The most runs for a shot in doubt. With more, a shot also has to be clearer to stop early."""

    def __post_init__(self) -> None:
        require_count("members", self.members, 1, 4096)

    def _prepare_plain(self, model: ErrorModel) -> Predictor:
        ensemble, spread = self._ensemble(model, shiftable=False)
        return lambda shots: ensemble.decode(shots, spread.packed(shots))

    def _solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        ensemble, spread = self._ensemble(model, shiftable=True)
        return lambda shots, shifts: ensemble.solve(shots, spread.packed(shots), shifts)

    def _ensemble(self, model: ErrorModel, *, shiftable: bool) -> tuple[Ensemble, ShotMap]:
        """With the map from shots to the checks of its graph."""
        from ..bp.ensemble import Ensemble
        from ._rewiring import rewire

        if (rewired := rewire(model)) is None:
            same = selection(np.arange(model.num_detectors), model.num_detectors)
            return Ensemble(model, int(self.members), shiftable=shiftable), ShotMap(same)
        ensemble = Ensemble(
            model, int(self.members), graph_model=rewired.model, bearers=rewired.bearers, shiftable=shiftable
        )
        return ensemble, ShotMap(rewired.detector_map)
