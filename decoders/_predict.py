"""Decoding shots that come from outside, and so may not belong to the model."""

from typing import Any

import numpy as np
import stim
from numpy.typing import NDArray

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools.model.error_model import as_error_model
from ..dem_tools.model.null_space import left_null_space
from ..dem_tools.model.shots import ShotMap, packed_shots
from .contract import Decoder, Decoding
from .registry import decoder_for
from .window import RelayWindow


def predict(
    source: stim.Circuit | stim.DetectorErrorModel | ErrorModel,
    shots: NDArray[Any],
    *,
    decoder: str | Decoder,
    gaps: bool = False,
) -> Decoding:
    """Decodes shots with a decoder or a decoder's name, after checking that the model can produce them.

    The shots may be bit-packed or boolean. The predictions are bit-packed either way. With `gaps`, the result also says
    how sure the decoder is of each shot, or an `InputError` says why it cannot.

    >>> dem = stim.DetectorErrorModel("error(0.1) D0 D1 L0")
    >>> predict(dem, np.array([[0b11]], dtype=np.uint8), decoder="symatch").predictions.tolist()
    [[1]]
    """
    chosen = decoder_for(decoder, source, gaps=gaps)
    if isinstance(chosen, RelayWindow):  # It checks the shots window by window, so that loops need no unrolling.
        return chosen.compile_decoder_for_dem(dem=source, gaps=gaps).decode(shots)
    model = as_error_model(source)
    shots = packed_shots(shots, model.num_detectors)
    impossible = np.flatnonzero(ShotMap(left_null_space(model.check_matrix)).packed(shots).any(axis=1))
    if len(impossible):
        raise InputError(
            f"no set of the model's errors gives the detection events of {len(impossible)} of the {len(shots)} shots, "
            f"the first being shot {impossible[0]} (counting from 0); check the model and the format of the shots"
        )
    # A user's subclass may not know the keyword.
    return chosen.compile_decoder_for_dem(dem=model, **({"gaps": True} if gaps else {})).decode(shots)
