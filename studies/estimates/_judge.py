"""One fixed decoder, which says of any set of faults whether it fails."""

import contextlib
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import sinter
import stim

from ...core import InputError
from ...core.sparse import Indices, Mask, binary, selection
from ...core.values import find_choice
from ...decoders.contract import Decoder, Postselected
from ...decoders.discarding import split_name
from ...decoders.peers import STOCK_NAMES
from ...decoders.registry import decoder_for, decoder_named
from ...dem_tools import ErrorModel
from ...dem_tools.bases import all_sectors
from ...dem_tools.model.error_model import derive_dem
from ...dem_tools.model.projection import project
from ...dem_tools.model.shots import Packed, pack
from ._budget import Budget
from ._kernel import Sets, fire

Predict: TypeAlias = Callable[[Packed], Packed]
"""As under sinter, an extra byte marks a discard."""
Source: TypeAlias = stim.Circuit | stim.DetectorErrorModel | ErrorModel


def compiled(decoder: str | sinter.Decoder, source: Source, model: ErrorModel) -> Predict:
    """Any decoder that a sweep takes, or any of sinter's kind, on the model that sinter would hand it."""
    min_gap = None
    if isinstance(decoder, str):
        if name := find_choice(decoder, sorted(set(sinter.BUILT_IN_DECODERS) - set(STOCK_NAMES))):
            decoder = sinter.BUILT_IN_DECODERS[name]
        else:
            name, min_gap = split_name(decoder)
            decoder = decoder_named(name, gaps=min_gap is not None)
    elif isinstance(decoder, Postselected):
        decoder, min_gap = decoder.decoder, decoder.min_gap
    if isinstance(decoder, Decoder):
        chosen = decoder_for(decoder, source)
        chosen = chosen if min_gap is None else Postselected(chosen, min_gap)
        ready = chosen.compile_decoder_for_dem(dem=model)
    elif isinstance(decoder, sinter.Decoder):
        try:
            ready = decoder.compile_decoder_for_dem(dem=_as_under_sinter(source))
        except (ImportError, NotImplementedError) as error:
            raise InputError(f"the decoder cannot be compiled for a model: {error}") from None
    else:
        raise InputError(f"--decoder: expected a decoder or its name, not {decoder!r}")
    return lambda shots: ready.decode_shots_bit_packed(bit_packed_detection_event_data=shots)


def _as_under_sinter(source: Source) -> stim.DetectorErrorModel:
    if isinstance(source, stim.Circuit):
        with contextlib.suppress(ValueError):
            return source.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
    return source.to_dem() if isinstance(source, ErrorModel) else derive_dem(source)


def observed_basis(model: ErrorModel) -> Mask:
    """The detectors of the bases that hold observables."""
    is_held = np.zeros(model.num_detectors, np.bool_)
    for sector in all_sectors(model):
        is_held[sector.detectors] = len(sector.observables) > 0
    return is_held


def seen_by(model: ErrorModel, detectors: Mask) -> tuple[ErrorModel, Indices]:
    """The merged model in which the other detectors never fire, and where each mechanism went, or -1."""
    keep = selection(np.where(detectors, np.arange(len(detectors)), -1), len(detectors))
    merged, destinations = project(model, keep).merged()
    return merged, destinations.T @ np.arange(1, merged.num_mechanisms + 1) - 1


class Judge:
    def __init__(self, model: ErrorModel, predict: Predict, budget: Budget) -> None:
        """An error that is likelier than not is always there, and its absence is the fault."""
        presumed = (model.priors > 0.5).astype(np.uint8)
        self._usual = [pack(each @ presumed & 1) for each in (model.check_matrix, model.observable_matrix)]
        priors = np.minimum(model.priors, 1 - model.priors)
        self.model = model.with_mechanisms(np.flatnonzero(priors), priors[priors > 0])
        self._columns = [
            (each.indptr.astype(np.int64), each.indices.astype(np.int64))
            for each in map(binary, (self.model.check_matrix, self.model.observable_matrix))
        ]
        self._predict, self._budget = predict, budget
        self.lightest: Sets | None = None
        """The failing set of the fewest faults so far."""
        self.cost = 0.0
        """Of each decode of the last batch, as a share of the budget."""
        self.can_discard = False

    def __call__(self, sets: Sets) -> Mask:
        """A shot that is discarded does not fail."""
        before, (events, flips) = self._budget.spent, self.symptoms(sets)
        predictions = self.predict(events)
        fails = np.asarray((predictions[:, : flips.shape[1]] != flips).any(axis=1))
        if predictions.shape[1] > flips.shape[1]:
            self.can_discard, fails = True, fails & (predictions[:, -1] == 0)
        self.cost = (self._budget.spent - before) / max(len(sets), 1)
        if fails.any():
            least = sets[fails][np.argmin((sets[fails] >= 0).sum(axis=1))]
            if self.lightest is None or (least >= 0).sum() < len(self.lightest):
                self.lightest = np.sort(least[least >= 0])
        return fails

    def predict(self, events: Packed) -> Packed:
        predictions = self._predict(events)
        self._budget.count(len(events))
        return predictions

    def symptoms(self, sets: Sets) -> tuple[Packed, Packed]:
        events, flips = (np.tile(usual, (len(sets), 1)) for usual in self._usual)
        for (starts, rows), packed in zip(self._columns, (events, flips), strict=True):
            fire(starts, rows, np.ascontiguousarray(sets), packed)
        return events, flips
