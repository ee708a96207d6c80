"""Decoding shots that come from outside, and so may not belong to the model."""

import numpy as np
import stim

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._error_model import as_error_model
from ..dem_tools._null_space import left_null_space
from ..dem_tools._shots import Packed, ShotMap
from ._base import Decoder, Decoding
from ._registry import decoder_named


def predict(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel, shots: Packed, *, decoder: str | Decoder
) -> Decoding:
    """Decodes bit-packed shots with a decoder or a decoder's name, after checking that the model can produce them.

    >>> dem = stim.DetectorErrorModel("error(0.1) D0 D1 L0")
    >>> predict(dem, np.array([[0b11]], dtype=np.uint8), decoder="symatch").predictions.tolist()
    [[1]]
    """
    model = as_error_model(source)
    chosen = decoder_named(decoder) if isinstance(decoder, str) else decoder
    impossible = np.flatnonzero(ShotMap(left_null_space(model.check_matrix)).packed(shots).any(axis=1))
    if len(impossible):
        raise InputError(
            f"no set of the model's errors gives the detection events of {len(impossible)} of the {len(shots)} shots, "
            f"the first being shot {impossible[0]} (counting from 0); check the model and the format of the shots"
        )
    return chosen.compile_decoder_for_dem(dem=model).decode(shots)
