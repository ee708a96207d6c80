"""What sinter's workers run for a sweep."""

import math
import time
from dataclasses import dataclass
from typing import Any

import sinter

from ..core import InputError
from ..dem_tools._dem_text import parse_dem
from ..dem_tools._sparse import column_weights
from ._statistics import Key, key_of

_STOCK_MATCHERS = ("pymatching", "fusion_blossom")


@dataclass(frozen=True)
class CarefulSampler(sinter.Sampler):  # type: ignore[misc]
    """Samples with Stim and decodes, as sinter does, in batches that cannot overshoot the errors by much."""

    decoder: Any
    errors_in_a_batch: dict[Key, float]
    """For each task that has a budget of errors."""

    def compiled_sampler_for_task(self, task: sinter.Task) -> sinter.CompiledSampler:
        dem = task.detector_error_model
        most = self.errors_in_a_batch.get(key_of(task.decoder, task.json_metadata), math.inf)
        try:
            if task.decoder.startswith(_STOCK_MATCHERS):
                parts = parse_dem(dem, by_component=True).symptoms[: dem.num_detectors]
                if column_weights(parts).max(initial=0) > 2:
                    raise InputError(
                        "Stim cannot split its errors into edges, and the matcher would drop the rest; use 'symatch' "
                        "or 'relay-osd'"
                    )
            return _Compiled(task.circuit, self.decoder.compile_decoder_for_dem(dem=dem), most)
        except (ValueError, ImportError) as error:
            name = ",".join(f"{key}={value}" for key, value in task.json_metadata.items())
            raise InputError(f"'{task.decoder}' cannot decode {name}: {error}") from None


class _Compiled(sinter.CompiledSampler):  # type: ignore[misc]
    def __init__(self, circuit: Any, decoder: Any, errors_in_a_batch: float) -> None:
        self._sampler, self._decoder, self._most = circuit.compile_detector_sampler(), decoder, errors_in_a_batch
        self._shots = self._errors = 0

    def sample(self, suggested_shots: int) -> sinter.AnonTaskStats:
        start = time.monotonic()
        count = math.ceil(min(suggested_shots, self._most * (self._shots + 1) / (self._errors + 1)))
        events, flips = self._sampler.sample(count, separate_observables=True, bit_packed=True)
        predictions = self._decoder.decode_shots_bit_packed(bit_packed_detection_event_data=events)
        errors = int((predictions != flips).any(axis=1).sum())
        self._shots, self._errors = self._shots + count, self._errors + errors
        return sinter.AnonTaskStats(shots=count, errors=errors, seconds=time.monotonic() - start)
