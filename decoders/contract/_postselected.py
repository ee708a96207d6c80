"""Discarding the shots of which a decoder is unsure, under sinter."""

import math
import numbers
from dataclasses import dataclass

import numpy as np
import sinter
import stim

from ...core import InputError
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed
from ._base import CompiledDecoder, Decoder


@dataclass(frozen=True)
class Postselected(sinter.Decoder):  # type: ignore[misc]
    """Has sinter discard the shots whose gap is below `min_gap`. Give each threshold a decoder name of its own.

    >>> from demforge.decoders import Symatch
    >>> dem = stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.1) D0 D1\\nerror(0.1) D1")
    >>> decoder = Postselected(Symatch(), min_gap=4).compile_decoder_for_dem(dem=dem)
    >>> decoder.decode_shots_bit_packed(bit_packed_detection_event_data=np.array([[0], [1]], dtype=np.uint8)).tolist()
    [[0, 0], [1, 1]]
    """

    decoder: Decoder
    min_gap: float
    """In nats. At 0 every shot is kept."""

    def __post_init__(self) -> None:
        if not isinstance(self.decoder, Decoder):
            raise InputError(f"Postselected needs one of demforge's decoders, as in Symatch(), not {self.decoder!r}")
        self.decoder._require_gaps()
        gap = self.min_gap
        if isinstance(gap, bool) or not isinstance(gap, numbers.Real) or not 0 <= float(gap) < math.inf:
            raise InputError(f"min_gap must be a finite number of at least 0, not {gap!r}")

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel | ErrorModel) -> sinter.CompiledDecoder:
        """Prepares for a model. Each prediction ends with an extra byte, which is 1 for a discard."""
        return _Compiled(self.decoder.compile_decoder_for_dem(dem=dem, gaps=True), self.min_gap)


class _Compiled(sinter.CompiledDecoder):  # type: ignore[misc]
    def __init__(self, decoder: CompiledDecoder, min_gap: float) -> None:
        self._decoder, self._min_gap = decoder, min_gap

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Packed) -> Packed:
        decoding = self._decoder.decode(bit_packed_detection_event_data)
        assert decoding.gaps is not None
        return np.column_stack([decoding.predictions, (decoding.gaps < self._min_gap).view(np.uint8)])
