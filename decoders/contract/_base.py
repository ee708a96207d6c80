"""What all decoders share: the sinter interface, and the handling of odd but legal models."""

import abc
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, ClassVar, TypeAlias

import numpy as np
import sinter
import stim
from numpy.typing import ArrayLike, NDArray

from ...core import InputError
from ...core.sparse import binary, column_weights, group_columns, selection
from ...dem_tools import ErrorModel
from ...dem_tools.bases import Sector, find_sectors
from ...dem_tools.model.dem_text import parse_dem
from ...dem_tools.model.error_model import as_error_model, derive_dem, from_parsed
from ...dem_tools.model.projection import restrict
from ...dem_tools.model.shots import Packed, ShotMap, checked_shots, pack, packed_shots
from ._gaps import largest_gap, no_gap
from ._heralds import warn_of_heralds
from ._numbered import Numbered, checked_priors
from ._solutions import Solver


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
    gaps: NDArray[np.float64] | None = None
    """In nats, how much likelier the prediction seems than the best other. Low means unsure. Ask with `gaps=True`."""
    errors: Packed | None = None
    """The chosen errors, bit-packed. They give the shot and the prediction. Ask with `errors=True`."""
    weights: NDArray[np.float64] | None = None
    """With `errors`: the sum of their log((1 - p) / p)."""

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

    def __init__(
        self,
        model: ErrorModel,
        prepare: Callable[[ErrorModel], Predictor],
        *,
        gaps: bool = False,
        numbered: Callable[[bool], Numbered] | None = None,
    ) -> None:
        self._numbered, self._gives_gaps = numbered and cache(numbered), gaps
        self._num_detectors, self._largest_gap = model.num_detectors, largest_gap(model)
        # An error that is likelier than not is presumed, and its absence becomes the error.
        presumed = (model.priors > 0.5).astype(np.uint8)
        self._presumed_events = pack(model.check_matrix @ presumed & 1)
        self._presumed_flips = pack(model.observable_matrix @ presumed & 1)
        priors = np.minimum(model.priors, 1 - model.priors)
        kept = np.flatnonzero((priors > 0) & (column_weights(model.check_matrix) > 0))
        model = model.with_mechanisms(kept, priors[kept])
        self._predict = prepare(model) if model.observable_matrix.nnz else _no_flips(model.num_observables, gaps=gaps)

    def decode(
        self,
        shots: NDArray[Any],
        *,
        priors: ArrayLike | None = None,
        columns: ArrayLike | None = None,
        errors: bool = False,
    ) -> Decoding:
        """Decodes shots, bit-packed or boolean, and says how each was decided. The predictions are always packed.

        The relay decoders also take `priors`, with a row for each shot or one for all, and with `errors` say which
        they chose. Errors are numbered as in `dem.flattened()`. If `columns` lists some, the priors are for those
        alone, and the others keep the model's.

        >>> from demforge.decoders import RelayOsd
        >>> dem = stim.DetectorErrorModel("error(0.1) D0 L0\\nerror(0.01) D0")
        >>> decoder, shots = RelayOsd().compile_decoder_for_dem(dem=dem), np.array([[True], [True]])
        >>> decoding = decoder.decode(shots, priors=[[0.01], [0.3]], columns=[1], errors=True)
        >>> decoding.predictions.tolist(), decoding.errors.tolist()
        ([[1], [0]], [[1], [2]])
        """
        shots = packed_shots(shots, self._num_detectors)
        if errors or priors is not None or columns is not None:
            return self._solve(shots, priors, columns, errors)
        decoding = self._predict(shots ^ self._presumed_events)
        decoding.predictions[:] ^= self._presumed_flips
        return _capped(decoding, self._largest_gap)

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Packed) -> Packed:
        """sinter's entry point: the predictions of `decode`."""
        return self.decode(checked_shots(bit_packed_detection_event_data, self._num_detectors)).predictions

    def _solve(self, shots: Packed, priors: ArrayLike | None, columns: ArrayLike | None, errors: bool) -> Decoding:
        if self._numbered is None:
            raise InputError(
                "this decoder takes no priors for each shot and gives no errors; "
                "relay-osd, relay-correlated and relay-ensemble do"
            )
        numbered = self._numbered(bool(errors))
        own = checked_priors(priors, columns, shots=len(shots), errors=numbered.model.num_mechanisms)
        found = numbered.solve(shots, own)
        decoding = Decoding(predictions=numbered.flips(found), left_by_bp=~found.converged, iterations=found.iterations)
        if self._gives_gaps and found.gaps is not None:
            decoding = replace(decoding, gaps=np.minimum(found.gaps, numbered.largest_gaps(len(shots), own)))
        if errors:
            chosen = numbered.errors(found)
            decoding = replace(decoding, errors=chosen, weights=numbered.weights(chosen, own))
        return decoding


class Decoder(sinter.Decoder, abc.ABC):  # type: ignore[misc]
    """A small, picklable object of settings that does its work once for each model."""

    gives_gaps: ClassVar[bool] = False
    """Whether it can fill `Decoding.gaps`. It may still refuse a model."""
    takes_priors: ClassVar[bool] = False
    """Whether `CompiledDecoder.decode` takes priors for each shot, and can give the chosen errors."""

    def compile_decoder_for_dem(
        self, *, dem: stim.DetectorErrorModel | ErrorModel, gaps: bool = False
    ) -> CompiledDecoder:
        """Prepares for a model. Raises `ValueError`, naming a decoder that would work, if it does not suit.

        With `gaps`, each `Decoding` has them, and the predictions are the same. It warns if the model has heralds
        that this decoder would ignore.
        """
        if gaps:
            self._require_gaps()
        prepare, numbered = self._prepare_with_gaps if gaps else self._prepare, partial(self._numbered, dem)
        model = as_error_model(dem)
        compiled = CompiledDecoder(model, prepare, gaps=gaps, numbered=numbered if self.takes_priors else None)
        self._warn_of_heralds(model)
        return compiled

    def _ignores_heralds(self, model: ErrorModel) -> bool:
        """Whether it would make no use of the heralds of a merged model, if that has any."""
        return not self.takes_priors

    def _warn_of_heralds(self, model: ErrorModel, subject: str | None = None) -> None:
        if self._ignores_heralds(model):
            warn_of_heralds(subject or f"this {type(self).__name__} decoder", model)

    def _numbered(self, dem: stim.DetectorErrorModel | ErrorModel, complete: bool) -> Numbered:
        model = dem if isinstance(dem, ErrorModel) else from_parsed(parse_dem(derive_dem(dem)))
        return Numbered(model, lambda merged: self._prepare_solver(merged, complete=complete))

    def _prepare_solver(self, model: ErrorModel, *, complete: bool) -> Solver:
        """For a decoder that takes priors. Unless `complete`, errors that cannot flip an observable may be left out.

        The model is merged, each mechanism fires a detector, and its priors are `solvable`.
        """
        raise NotImplementedError

    def _require_gaps(self) -> None:
        if not self.gives_gaps:
            raise no_gap(f"this {type(self).__name__} decoder")

    def _prepare_with_gaps(self, model: ErrorModel) -> Predictor:
        """As `_prepare`, with a predictor that fills the gaps. Override it if they cost extra."""
        return self._prepare(model)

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


def per_sector(model: ErrorModel, prepare: Callable[[Sector], Predictor]) -> Predictor:
    """Decodes each basis that holds observables on its own. BP does far worse on both bases at once."""
    # BP would count a repeated detector's evidence twice.
    distinct = np.sort(group_columns(binary(model.check_matrix.T))[0])
    sectors = find_sectors(model if len(distinct) == model.num_detectors else restrict(model, distinct))
    return joined(model, [replace(sector, detectors=distinct[sector.detectors]) for sector in sectors], prepare)


def joined(model: ErrorModel, sectors: list[Sector], prepare: Callable[[Sector], Predictor]) -> Predictor:
    """Decodes each of these sectors on its own. If all give gaps, a shot's is the least of them."""
    stages = [
        (
            ShotMap(selection(sector.detectors, model.num_detectors)),
            prepare(sector),
            ShotMap(selection(sector.observables, model.num_observables).T),
            ShotMap(selection(sector.detectors, model.num_detectors).T),
        )
        for sector in sectors
    ]
    start, most = _no_flips(model.num_observables), largest_gap(model)

    def predict(shots: Packed) -> Decoding:
        total, gaps = start(shots), []
        for gather, stage, scatter, scatter_events in stages:
            part = stage(gather.packed(shots))
            total.predictions[:] ^= scatter.packed(part.predictions)
            total.left_by_bp[:] |= part.left_by_bp
            total.iterations[:] += part.iterations
            if part.gaps is not None:
                gaps.append(part.gaps)
            if part.unexplained is not None:
                events = scatter_events.packed(part.unexplained)
                total = replace(total, unexplained=events if total.unexplained is None else events ^ total.unexplained)
        if len(gaps) < len(stages):
            return total
        return replace(total, gaps=np.min([*gaps, np.full(len(shots), most)], axis=0))

    return predict


def _no_flips(num_observables: int, *, gaps: bool = False) -> Predictor:
    def predict(shots: Packed) -> Decoding:
        decoding = plain_decoding(np.zeros((len(shots), (num_observables + 7) // 8), dtype=np.uint8))
        return replace(decoding, gaps=np.full(len(shots), np.inf)) if gaps else decoding

    return predict


def _capped(decoding: Decoding, most: float) -> Decoding:
    return decoding if decoding.gaps is None else replace(decoding, gaps=np.minimum(decoding.gaps, most))
