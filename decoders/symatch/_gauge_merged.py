"""Matching without gauge fixing, on a model that has it."""

from dataclasses import dataclass
from typing import ClassVar

from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.compiler import make_sector_matchable
from ...dem_tools.gauge import merge_gauges
from ...dem_tools.model.shots import Packed, ShotMap
from ..contract import Decoder, Decoding, Predictor, per_sector, plain_decoding


@dataclass(frozen=True, kw_only=True)
class GaugeMerged(Decoder):
    """`gauge-merged`: matching after `merge_detectors`. Beside `pymatching` it shows what gauge fixing gains.

    >>> import numpy as np, stim
    >>> dem = stim.DetectorErrorModel('''
    ...     error(0.1) D0
    ...     error(0.01) D1 L0
    ...     detector[gauge=0:0/2] D0
    ...     detector[gauge=0:1/2] D1
    ... ''')
    >>> GaugeMerged().compile_decoder_for_dem(dem=dem).decode(np.array([[0b10]], dtype=np.uint8)).predictions
    array([[0]], dtype=uint8)
    """

    gives_gaps: ClassVar[bool] = True

    def _prepare_with_gaps(self, model: ErrorModel) -> Predictor:
        return self._prepare(model, gaps=True)

    def _prepare(self, model: ErrorModel, *, gaps: bool = False) -> Predictor:
        from ..matching.gaps import require_few_observables, with_compiled_gaps
        from ..matching.matcher import StaticMatcher

        def prepare(sector: Sector) -> Predictor:
            matcher = StaticMatcher(matching := make_sector_matchable(sector))

            def match(shots: Packed) -> Decoding:
                return plain_decoding(matcher(shots))

            return with_compiled_gaps(match, sector.model, matching) if gaps else match

        if gaps:
            require_few_observables(model)
        merged, detector_map = merge_gauges(model)
        merge, predict = ShotMap(detector_map), per_sector(merged.merged()[0], prepare)
        return lambda shots: predict(merge.packed(shots))
