"""ldpc's BP-OSD, built once for each task. ldpc's own sinter wrapper rebuilds it for every batch."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core import InputError, gf2
from ...core.sparse import Floats, Sparse, column_lists
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector
from ...dem_tools.model.shots import Packed, pack, unpack
from ..contract import Decoder, Decoding, Predictor, impossible_shot, per_sector, plain_decoding, sectors_lack_heralds


@dataclass(frozen=True, kw_only=True)
class BpOsd(Decoder):
    """`bp-osd`: ldpc's min-sum BP and ordered statistics, on the detectors of each basis. For any model.

    >>> BpOsd(osd_order=10)
    BpOsd(iterations=100, scaling=0.9, osd_order=10)
    """

    iterations: int = 100
    scaling: float = 0.9
    """The factor on min-sum messages. As in ldpc, 0 means a factor that rises towards 1.

    The 0.625 of ldpc's sinter wrapper would be an unfair baseline: on the gross code it takes twice as long and fails
    more often.
    """
    osd_order: int = 0
    """Above 0, the order of the combination sweep."""

    def __post_init__(self) -> None:
        for name, least in (("iterations", 1), ("osd_order", 0)):
            if not isinstance(value := getattr(self, name), int) or value < least:
                raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
        if not isinstance(self.scaling, int | float) or not 0 <= self.scaling <= 1:
            raise InputError(f"scaling must be a number from 0 to 1, not {self.scaling!r}")

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        return sectors_lack_heralds(model)

    def _prepare(self, model: ErrorModel) -> Predictor:
        return per_sector(model, self._prepare_sector)

    def _prepare_sector(self, sector: Sector) -> Predictor:
        model = sector.model
        decoder = ldpc_decoder(
            model.check_matrix, model.priors, iterations=self.iterations, scaling=self.scaling, order=self.osd_order
        )

        def predict(shots: Packed) -> Decoding:
            result = plain_decoding(np.zeros((len(shots), (model.num_observables + 7) // 8), dtype=np.uint8))
            for shot in np.flatnonzero(shots.any(axis=1)):
                syndrome = unpack(shots[shot], model.num_detectors)
                flips = model.symptoms @ decoder.decode(syndrome).astype(np.uint8) & 1
                if not np.array_equal(flips[: model.num_detectors], syndrome):  # ldpc does not check.
                    raise impossible_shot()
                result.predictions[shot] = pack(flips[model.num_detectors :])
                result.left_by_bp[shot], result.iterations[shot] = not decoder.converge, decoder.iter
            return result

        return predict


def ldpc_decoder(checks: Sparse, priors: Floats, *, iterations: int, scaling: float, order: int) -> Any:
    """ldpc's min-sum BP and OSD, with a combination sweep if the order is positive."""
    from ldpc import BpOsdDecoder

    if order:  # ldpc corrupts its heap if the order exceeds the number of dependent columns.
        order = min(order, checks.shape[1] - gf2.rank(map(gf2.from_support, column_lists(checks))))
    return BpOsdDecoder(
        checks,
        error_channel=priors.tolist(),
        max_iter=iterations,
        bp_method="minimum_sum",
        ms_scaling_factor=float(scaling),
        osd_method="osd_cs" if order else "osd_0",
        osd_order=order,
        input_vector_type="syndrome",
    )
