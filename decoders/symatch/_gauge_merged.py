"""Matching without gauge fixing, on a model that has it."""

from dataclasses import dataclass

from ..dem_tools import ErrorModel
from ..dem_tools._gauge_groups import merge_gauges
from ..dem_tools._matching_model import make_sector_matchable
from ..dem_tools._sectors import Sector
from ..dem_tools._shots import ShotMap
from ._base import Decoder, Predictor, per_sector, plain_decoding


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

    def _prepare(self, model: ErrorModel) -> Predictor:
        from ._matcher import StaticMatcher

        def prepare(sector: Sector) -> Predictor:
            matcher = StaticMatcher(make_sector_matchable(sector))
            return lambda shots: plain_decoding(matcher(shots))

        merged, detector_map = merge_gauges(model)
        merge, predict = ShotMap(detector_map), per_sector(merged.merged()[0], prepare)
        return lambda shots: predict(merge.packed(shots))
