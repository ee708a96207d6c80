"""Seeded failure counts on all cores, and the crossings of their curves."""

import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
import sinter
import stim

from demforge.decoders import sinter_decoders
from demforge.studies import NoCrossingError, fit_threshold


@dataclass(frozen=True)
class Count:
    shots: int
    failures: int
    """The shots with any observable wrong."""
    mean: float
    """The failure rate of one observable, averaged over all."""
    mean_error: float
    milliseconds: float

    def __str__(self) -> str:
        return f"{self.failures:,} / {self.shots:,}"


def count(circuit: stim.Circuit, decoder: str, shots: int) -> Count:
    """Equal circuits get equal shots. `decoder` is one of ours or one of sinter's."""
    is_ours = decoder in sinter_decoders()
    dem = circuit.detector_error_model(decompose_errors=not is_ours, approximate_disjoint_errors=True)
    compiled = (sinter_decoders() if is_ours else sinter.BUILT_IN_DECODERS)[decoder].compile_decoder_for_dem(dem=dem)
    events, flips = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True, bit_packed=True)
    compiled.decode_shots_bit_packed(bit_packed_detection_event_data=events[:4])
    start = time.process_time()
    wrong = compiled.decode_shots_bit_packed(bit_packed_detection_event_data=events) ^ flips
    seconds = time.process_time() - start
    bits = np.unpackbits(wrong, axis=1, count=circuit.num_observables, bitorder="little")
    return Count(
        shots,
        int(bits.any(axis=1).sum()),
        bits.mean(),
        bits.mean(axis=1).std(ddof=1) / shots**0.5,
        1e3 * seconds / shots,
    )


def on_all_cores(work: Callable[..., Any], jobs: Iterable[Sequence[Any]]) -> list[Any]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(work, *zip(*jobs, strict=True)))


def crossing(points: Sequence[tuple[float, float, float, float]]) -> tuple[float, str]:
    """The fitted threshold and its text, from the size, rate, shots and failures of each point."""
    sizes, rates, shots, failures = zip(*points, strict=True)
    try:
        fit = fit_threshold(sizes=sizes, rates=rates, shots=shots, failures=failures)
    except NoCrossingError as reason:
        return np.nan, f"none: {reason}"
    return fit.threshold, f"{fit.threshold:.2%} ± {fit.stderr:.2%}"
