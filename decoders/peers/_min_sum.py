"""ldpc's min-sum BP as a first stage, with the settings of Sahay, Williamson and Brown (App. F 1)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.sparse import Floats
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed, pack, unpack
from ..contract import Decoding, Predictor, plain_decoding
from ._bp_osd import BpOsd


@dataclass(frozen=True, kw_only=True)
class MinSumSettings:
    """Plain min-sum BP with a flooding schedule, run by ldpc. The defaults are those of the symatch paper.

    >>> MinSumSettings(iterations=100)
    MinSumSettings(iterations=100, scaling=0)
    """

    iterations: int = 1000
    scaling: float = 0
    """The factor on messages. As in ldpc, 0 means a factor that rises towards 1."""

    def __post_init__(self) -> None:
        BpOsd(iterations=self.iterations, scaling=self.scaling)


def min_sum_decoder(model: ErrorModel, settings: MinSumSettings) -> Any:
    from ldpc import BpDecoder

    return BpDecoder(
        model.check_matrix,
        error_channel=model.priors.tolist(),
        max_iter=settings.iterations,
        bp_method="minimum_sum",
        ms_scaling_factor=float(settings.scaling),
        input_vector_type="syndrome",
    )


def min_sum_predictor(
    model: ErrorModel, settings: MinSumSettings, fallback: Callable[[Packed, Floats], Packed]
) -> Predictor:
    """Accepts any solution that BP finds. The fallback gets each other shot, with the log-odds of its posteriors."""
    decoder, observables = min_sum_decoder(model, settings), model.observable_matrix.tocsr()

    def predict(shots: Packed) -> Decoding:
        result = plain_decoding(np.zeros((len(shots), (model.num_observables + 7) // 8), dtype=np.uint8))
        for shot in np.flatnonzero(shots.any(axis=1)):
            errors = decoder.decode(unpack(shots[shot], model.num_detectors)).astype(np.uint8)
            result.left_by_bp[shot], result.iterations[shot] = not decoder.converge, decoder.iter
            if decoder.converge:
                result.predictions[shot] = pack(observables @ errors & 1)
            else:
                result.predictions[shot] = fallback(shots[shot], np.nan_to_num(decoder.log_prob_ratios))
        return result

    return predict
