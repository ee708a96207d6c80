"""Seeded failure counts on all cores, and the crossings of their curves."""

import os
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import sinter
import stim

from demforge.decoders import sinter_decoders
from demforge.studies import NoCrossingError, SweepTask, fit_threshold, sweep_status

SPECS = Path(__file__).resolve().parents[1] / "specs"


@dataclass(frozen=True)
class Count:
    shots: int
    failures: int
    """The shots with any observable wrong."""
    halted_or_wrong: int
    mean: float
    """The failure rate of one observable, averaged over all."""
    mean_error: float
    milliseconds: float

    def __str__(self) -> str:
        return f"{self.failures:,} / {self.shots:,}"


def count(circuit: stim.Circuit, decoder: str, shots: int) -> Count:
    """Equal circuits get equal shots. `decoder` is ours or sinter's. REPRODUCE_MAX_SHOTS caps the shots."""
    shots = min(shots, int(os.environ.get("REPRODUCE_MAX_SHOTS", shots)))
    is_ours = decoder in sinter_decoders()
    dem = circuit.detector_error_model(decompose_errors=not is_ours, approximate_disjoint_errors=True)
    compiled = (sinter_decoders() if is_ours else sinter.BUILT_IN_DECODERS)[decoder].compile_decoder_for_dem(dem=dem)
    events, flips = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True, bit_packed=True)
    compiled.decode_shots_bit_packed(bit_packed_detection_event_data=events[:4])
    start = time.process_time()
    if is_ours:
        decoding = compiled.decode(events)
        wrong, halted = decoding.predictions ^ flips, ~decoding.cleared
    else:
        wrong, halted = compiled.decode_shots_bit_packed(bit_packed_detection_event_data=events) ^ flips, False
    seconds = time.process_time() - start
    bits = np.unpackbits(wrong, axis=1, count=circuit.num_observables, bitorder="little")
    return Count(
        shots,
        int(bits.any(axis=1).sum()),
        int((bits.any(axis=1) | halted).sum()),
        bits.mean(),
        bits.mean(axis=1).std(ddof=1) / shots**0.5,
        1e3 * seconds / shots,
    )


def on_all_cores(work: Callable[..., Any], jobs: Iterable[Sequence[Any]]) -> list[Any]:
    with ProcessPoolExecutor() as pool:
        return list(pool.map(work, *zip(*jobs, strict=True)))


def spec_tasks(paper: str) -> list[SweepTask]:
    """The tasks of a paper's spec at laptop sizes."""
    with tempfile.TemporaryDirectory() as folder:
        return sweep_status(SPECS / f"{paper}-laptop.toml", out_dir=folder).tasks


def count_tasks(tasks: Sequence[SweepTask]) -> list[Count]:
    """Unlike a sweep, this seeds the shots, and sees halts and single observables."""
    return on_all_cores(_count_text, [(task.text(), task.decoder, task.max_shots) for task in tasks])


def grouped(tasks: Iterable[SweepTask], *keys: str) -> dict[tuple, list[SweepTask]]:
    """The tasks by decoder and these keys of their metadata."""
    groups: dict[tuple, list[SweepTask]] = {}
    for task in tasks:
        groups.setdefault((task.decoder, *(task.metadata[key] for key in keys)), []).append(task)
    return groups


def _count_text(text: str, decoder: str, shots: int) -> Count:
    return count(stim.Circuit(text), decoder, shots)


def crossing(points: Sequence[tuple[float, float, float, float]]) -> tuple[float, str]:
    """The fitted threshold and its text, from the size, rate, shots and failures of each point."""
    sizes, rates, shots, failures = zip(*points, strict=True)
    try:
        fit = fit_threshold(sizes=sizes, rates=rates, shots=shots, failures=failures)
    except NoCrossingError as reason:
        return np.nan, f"none: {reason}"
    return fit.threshold, f"{fit.threshold:.2%} ± {fit.stderr:.2%}"
