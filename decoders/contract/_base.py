"""What all decoders share: the sinter interface, and the handling of odd but legal models."""

import abc
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import sinter
import stim
from numpy.typing import NDArray

from ..core import InputError
from ..dem_tools import ErrorModel
from ..dem_tools._error_model import as_error_model
from ..dem_tools._projection import restrict
from ..dem_tools._sectors import Sector, find_sectors
from ..dem_tools._shots import Packed, ShotMap, checked_shots, pack
from ..dem_tools._sparse import binary, column_weights, group_columns, selection


@dataclass(frozen=True, eq=False, kw_only=True)
class Decoding:
    """The outcome of a batch, with one row for each shot.

    >>> from demforge.decoders import RelayOsd
    >>> decoder = RelayOsd().compile_decoder_for_dem(dem=stim.DetectorErrorModel("error(0.1) D0 L0"))
    >>> decoding = decoder.decode(np.array([[0], [1]], dtype=np.uint8))
    >>> decoding.predictions.tolist(), decoding.left_by_bp.tolist()
    ([[0], [1]], [False, False])
    """

    predictions: Packed
    """The flips of the observables, bit-packed as for sinter."""
    left_by_bp: NDArray[np.bool_]
    """Whether BP found no solution, so that matching or OSD answered. Never set by a decoder with no BP."""
    iterations: NDArray[np.int64]
    """The BP iterations spent."""
    unexplained: Packed | None = None
    """The detection events that were left when a small-set-flip decoder halted. Other decoders never halt."""

    @property
    def cleared(self) -> NDArray[np.bool_]:
        """Whether the decoder cleared the syndrome. A shot that it did not still has a prediction."""
        if self.unexplained is None:
            return np.ones(len(self.predictions), dtype=np.bool_)
        return np.asarray(~self.unexplained.any(axis=1))


Predictor: TypeAlias = Callable[[Packed], Decoding]


class CompiledDecoder(sinter.CompiledDecoder):  # type: ignore[misc]
    """A decoder prepared for one model. It reuses buffers, so give each thread its own.

    >>> from demforge.decoders import Symatch
    >>> decoder = Symatch().compile_decoder_for_dem(dem=stim.DetectorErrorModel("error(0.1) D0 D1 L1"))
    >>> decoder.decode_shots_bit_packed(bit_packed_detection_event_data=np.array([[0b11]], dtype=np.uint8))
    array([[2]], dtype=uint8)
    """

    def __init__(self, model: ErrorModel, prepare: Callable[[ErrorModel], Predictor]) -> None:
        self._num_detectors = model.num_detectors
        # An error that is likelier than not is presumed, and its absence becomes the error.
        presumed = (model.priors > 0.5).astype(np.uint8)
        self._presumed_events = pack(model.check_matrix @ presumed & 1)
        self._presumed_flips = pack(model.observable_matrix @ presumed & 1)
        priors = np.minimum(model.priors, 1 - model.priors)
        kept = np.flatnonzero((priors > 0) & (column_weights(model.check_matrix) > 0))
        model = model.with_mechanisms(kept, priors[kept])
        self._predict = prepare(model) if model.observable_matrix.nnz else _no_flips(model.num_observables)

    def decode(self, shots: Packed) -> Decoding:
        """Decodes bit-packed shots, and says how each was decided."""
        decoding = self._predict(checked_shots(shots, self._num_detectors) ^ self._presumed_events)
        decoding.predictions[:] ^= self._presumed_flips
        return decoding

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Packed) -> Packed:
        """sinter's entry point: the predictions of `decode`."""
        return self.decode(bit_packed_detection_event_data).predictions


class Decoder(sinter.Decoder, abc.ABC):  # type: ignore[misc]
    """A small, picklable object of settings that does its work once for each model."""

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel | ErrorModel) -> CompiledDecoder:
        """Prepares for a model. Raises `ValueError`, naming a decoder that would work, if it does not suit."""
        return CompiledDecoder(as_error_model(dem), self._prepare)

    @abc.abstractmethod
    def _prepare(self, model: ErrorModel) -> Predictor:
        """The model is merged, each mechanism fires a detector and has a prior in (0, 1/2], and some flip matters."""


def plain_decoding(predictions: Packed) -> Decoding:
    """The outcome of a decoder that runs no BP."""
    count = len(predictions)
    return Decoding(predictions=predictions, left_by_bp=np.zeros(count, np.bool_), iterations=np.zeros(count, np.int64))


def in_slices(predict: Callable[[Packed], Packed], *, bits: int) -> Callable[[Packed], Packed]:
    """Bounds the memory of a predictor that holds this many bits for each shot."""
    size = max(1, 2**27 // max(bits, 1))
    return lambda shots: np.vstack([predict(shots[start : start + size]) for start in range(0, len(shots) or 1, size)])


def impossible_shot() -> InputError:
    """The error for a shot that the model cannot produce."""
    return InputError("no set of the model's errors gives a shot's detection events; is it the right model?")


def per_sector(model: ErrorModel, prepare: Callable[[Sector], Predictor]) -> Predictor:
    """Decodes each basis that holds observables on its own. BP does far worse on both bases at once."""
    # BP would count a repeated detector's evidence twice.
    distinct = np.sort(group_columns(binary(model.check_matrix.T))[0])
    sectors = find_sectors(restrict(model, distinct))
    return joined(model, [replace(sector, detectors=distinct[sector.detectors]) for sector in sectors], prepare)


def joined(model: ErrorModel, sectors: list[Sector], prepare: Callable[[Sector], Predictor]) -> Predictor:
    """Decodes each of these sectors on its own."""
    stages = [
        (
            ShotMap(selection(sector.detectors, model.num_detectors)),
            prepare(sector),
            ShotMap(selection(sector.observables, model.num_observables).T),
            ShotMap(selection(sector.detectors, model.num_detectors).T),
        )
        for sector in sectors
    ]
    start = _no_flips(model.num_observables)

    def predict(shots: Packed) -> Decoding:
        total = start(shots)
        for gather, stage, scatter, scatter_events in stages:
            part = stage(gather.packed(shots))
            total.predictions[:] ^= scatter.packed(part.predictions)
            total.left_by_bp[:] |= part.left_by_bp
            total.iterations[:] += part.iterations
            if part.unexplained is not None:
                events = scatter_events.packed(part.unexplained)
                total = replace(total, unexplained=events if total.unexplained is None else events ^ total.unexplained)
        return total

    return predict


def _no_flips(num_observables: int) -> Predictor:
    return lambda shots: plain_decoding(np.zeros((len(shots), (num_observables + 7) // 8), dtype=np.uint8))
