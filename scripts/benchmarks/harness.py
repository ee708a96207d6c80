"""Timing, sampling and verdicts for all benchmarks. Every time is the CPU time of one core."""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import stim

from demforge.decoders import sinter_decoders
from demforge.dem_tools import ErrorModel

BATCH = 1024
"""sinter's largest batch by default."""


@dataclass
class Bench:
    circuits: Path
    misses: int = 0

    def published(self, pattern: str) -> Path | None:
        """The published circuit whose name matches, or None, with a line that says so."""
        path = next(iter(sorted(self.circuits.glob(pattern))), None)
        if path is None:
            print(f"no circuit '{pattern}' in the folder given by --circuits")
        return path

    def verdict(self, what: str, value: float, *, at_least: float = -np.inf, at_most: float = np.inf) -> None:
        met = at_least <= value <= at_most
        self.misses += not met
        target = f"at most {at_most:g}" if at_most < np.inf else f"at least {at_least:g}"
        print(f"{what}: {value:.3g} (target: {target}) {'met' if met else 'MISSED'}", flush=True)


@dataclass
class Tally:
    shots: int = 0
    failures: int = 0
    left: int = 0
    seconds: float = 0
    iterations: list[int] = field(default_factory=list)

    @property
    def microseconds(self) -> float:
        return 1e6 * self.seconds / self.shots

    def __str__(self) -> str:
        return f"{self.failures} failures in {self.shots} shots, {self.microseconds:.0f} us a shot"


def timed(work: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    start = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - start, result


def median_times(*works: Callable[[], Any], repeats: int = 5) -> list[float]:
    """The median time of each, taking turns so that a change in the machine's speed hits all alike."""
    return np.median([[timed(work)[0] for work in works] for _ in range(repeats + 1)][1:], axis=0).tolist()


def batches(circuit: stim.Circuit, count: int, size: int = BATCH) -> list[tuple[Any, Any]]:
    """Seeded, bit-packed shots and their flips. A shorter list is the start of a longer one."""
    sampler = circuit.compile_detector_sampler(seed=2026)
    return [sampler.sample(size, separate_observables=True, bit_packed=True) for _ in range(count)]


def run_decoder(name: str, circuit: stim.Circuit, count: int, size: int = BATCH) -> Tally:
    """Decodes `count` batches, after a warm-up shot that loads the kernels."""
    decoder = sinter_decoders()[name].compile_decoder_for_dem(dem=ErrorModel.from_stim(circuit))
    tally, data = Tally(), batches(circuit, count, size)
    decoder.decode(data[0][0][: min(16, size // 8)])
    for shots, flips in data:
        seconds, decoding = timed(decoder.decode, shots)
        tally.shots += len(shots)
        tally.failures += int((decoding.predictions != flips).any(axis=1).sum())
        tally.left += int(decoding.left_by_bp.sum())
        tally.seconds += seconds
        tally.iterations += decoding.iterations.tolist()
    return tally


def worker_megabytes(name: str, circuit: stim.Circuit, shots: int) -> float:
    """The peak memory of decoding a circuit under `sinter collect`."""
    with tempfile.TemporaryDirectory() as folder:
        circuit.to_file(path := Path(folder, "circuit.stim"))
        return peak_megabytes(
            *("sinter", "collect", "--circuits", path, "--processes", 1, "--max_shots", shots, "--quiet"),
            *("--custom_decoders_module_function", "demforge.decoders:sinter_decoders", "--decoders", name),
        )


def peak_megabytes(*command: object) -> float:
    """The peak resident memory of the largest process that a command starts.

    A fresh, small interpreter starts it, because a child's peak begins at the size of its parent.
    """
    probe = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=sys.stderr);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    result = subprocess.run([sys.executable, "-c", probe, *map(str, command)], capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError(result.stderr)
    return int(result.stdout) * (1 if sys.platform == "darwin" else 1024) / 1e6


def command_cost(*command: object) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of a command, with the start of Python included."""
    before, peak = _seconds_of_children(), peak_megabytes(*command)
    return _seconds_of_children() - before, peak


def command_seconds(*command: object) -> float:
    """The CPU seconds of a command, with nothing else started for it."""
    before = _seconds_of_children()
    subprocess.run([*map(str, command)], check=True, capture_output=True)
    return _seconds_of_children() - before


def _seconds_of_children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
