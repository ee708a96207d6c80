"""What sinter's workers run for a sweep."""

import collections
import functools
import math
import sys
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import sinter
import stim

from ...core import InputError
from ...core.kernels.clock import working_seconds
from ...core.sparse import Floats, Mask, column_weights
from ...decoders.discarding import split_name
from ...decoders.peers import Stock
from ...decoders.registry import decoder_named
from ...dem_tools import ErrorModel
from ...dem_tools.model.dem_text import parse_dem
from ...dem_tools.model.shots import Packed
from ..soft import ReadingDecoder
from ..statistics import Key, bin_gaps, count_failures, key_of
from ._readouts import TaskReadout
from ._single_faults import warn_of_single_faults

_STOCK_MATCHERS = ("pymatching", "fusion_blossom")
_MOST_READINGS = 2**22
"""In a batch. Each takes a few floats."""


class _Batch(NamedTuple):
    wrong: Packed
    """The observables that were predicted wrongly."""
    halted: Mask | None = None
    gaps: Floats | None = None


_Run: TypeAlias = Callable[[int], _Batch]
"""Samples and decodes up to so many shots."""


@dataclass(frozen=True)
class CarefulSampler(sinter.Sampler):  # type: ignore[misc]
    """Samples with Stim and decodes, as sinter does, in batches that cannot overshoot the errors by much."""

    errors_in_a_batch: dict[Key, float]
    """For each task that has a budget of errors."""
    recorded: set[Key]
    """The tasks whose gaps are counted in bins."""
    readouts: dict[Key, TaskReadout] = field(default_factory=dict)
    """For each task with analogue readings."""
    observable_sets: dict[Key, Sequence[Sequence[int]]] = field(default_factory=dict)

    def compiled_sampler_for_task(self, task: sinter.Task) -> sinter.CompiledSampler:
        key, (name, min_gap) = key_of(task.decoder, task.json_metadata), split_name(task.decoder)
        gaps = min_gap is not None or key in self.recorded
        warnings.showwarning = _show_warning  # The process is one of sinter's workers, and ours alone.
        try:
            if readout := self.readouts.get(key):
                run = _from_readings(task.circuit, readout, name, gaps=gaps)
            else:
                run = _from_events(task, name, gaps=gaps)
        except (ValueError, ImportError) as error:
            name = ",".join(f"{key}={value}" for key, value in task.json_metadata.items())
            raise InputError(f"'{task.decoder}' cannot decode {name}: {error}") from None
        sets = self.observable_sets.get(key, ())
        count = functools.partial(count_failures, num_observables=task.circuit.num_observables, observable_sets=sets)
        return _Compiled(run, count, self.errors_in_a_batch.get(key, math.inf), min_gap or 0, key in self.recorded)


@functools.cache
def _show_once(message: str) -> None:
    print(f"demforge sweep: warning: {message}", file=sys.stderr)


def _show_warning(message: object, *_: object, **__: object) -> None:
    _show_once(str(message))


def _from_events(task: sinter.Task, name: str, *, gaps: bool) -> _Run:
    dem, sampler = task.detector_error_model, task.circuit.compile_detector_sampler()
    if not dem.num_errors:
        warnings.warn("a circuit has no noise, so none of its shots can fail; give its entry noise and p", stacklevel=1)
    if name.startswith(_STOCK_MATCHERS):
        parts = parse_dem(dem, by_component=True).symptoms[: dem.num_detectors]
        if column_weights(parts).max(initial=0) > 2:
            raise InputError(
                "Stim cannot split its errors into edges, and the matcher would drop the rest; use 'symatch' or "
                "'relay-osd'"
            )
    is_bare = name in sinter.BUILT_IN_DECODERS and not gaps
    if is_bare:  # sinter's own give no warning.
        Stock(name)._warn_of_heralds(model := ErrorModel.from_stim(dem), f"'{name}'")
        decoder: Any = sinter.BUILT_IN_DECODERS[name].compile_decoder_for_dem(dem=dem)
        if name.startswith(_STOCK_MATCHERS):
            warn_of_single_faults(decoder, model, name)
    else:
        decoder = decoder_named(name).compile_decoder_for_dem(dem=dem, gaps=gaps)

    def run(count: int) -> _Batch:
        events, flips = sampler.sample(count, separate_observables=True, bit_packed=True)
        if is_bare:
            return _Batch(decoder.decode_shots_bit_packed(bit_packed_detection_event_data=events) ^ flips)
        decoding = decoder.decode(events)
        return _Batch(decoding.predictions ^ flips, ~decoding.cleared, decoding.gaps if gaps else None)

    return run


def _from_readings(circuit: stim.Circuit, readout: TaskReadout, name: str, *, gaps: bool) -> _Run:
    analogue = readout.analogue(circuit)
    decoder = ReadingDecoder(analogue, decoder=name, soft=readout.mode == "soft", gaps=gaps)
    most = max(_MOST_READINGS // max(circuit.num_measurements, 1), 1)

    def run(count: int) -> _Batch:
        read = decoder.decode(analogue.sample(min(count, most)))
        return _Batch(
            read.decoding.predictions ^ read.flips, ~read.decoding.cleared, read.decoding.gaps if gaps else None
        )

    return run


class _Compiled(sinter.CompiledSampler):  # type: ignore[misc]
    def __init__(
        self,
        run: _Run,
        count: Callable[..., collections.Counter[str]],
        errors_in_a_batch: float,
        min_gap: float,
        is_recorded: bool,
    ) -> None:
        self._count = count
        self._run, self._most, self._min_gap, self._is_recorded = run, errors_in_a_batch, min_gap, is_recorded
        self._shots = self._errors = 0

    def sample(self, suggested_shots: int) -> sinter.AnonTaskStats:
        start = working_seconds()
        count = math.ceil(min(suggested_shots, self._most * (self._shots + 1) / (self._errors + 1)))
        found = self._tally(*self._run(count))
        self._shots, self._errors = self._shots + found.shots, self._errors + found.errors
        return replace(found, seconds=working_seconds() - start)

    def _tally(self, wrong: Packed, halted: Mask | None, gaps: Floats | None) -> sinter.AnonTaskStats:
        """As in sinter, the shots include the discards and the errors do not. The bins hold every shot."""
        failed, kept = np.asarray(wrong.any(axis=1)), slice(None) if gaps is None else gaps >= self._min_gap
        counts = self._count(wrong[kept], halted=None if halted is None else halted[kept])
        if gaps is not None and self._is_recorded:
            counts += bin_gaps(gaps, failed)
        return sinter.AnonTaskStats(
            shots=len(failed),
            errors=int(failed[kept].sum()),
            discards=len(failed) - len(failed[kept]),
            custom_counts=counts,
        )
