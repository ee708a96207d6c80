"""Measures what a spec will cost: `python scripts/reproductions/cost.py scripts/specs/hgp-paper.toml`.

Each decoder runs on its largest circuit at the highest rate. The core-hours scale that time by each task's qubits and
rounds, and count all of `max_shots`. Smaller codes and lower rates take less than that, so they are an upper estimate.
"""

import contextlib
import resource
import sys
import time

import stim

from demforge.decoders.registry import decoder_named
from demforge.studies import sweep_status

_SECONDS = 1
_COMPILING = 15
"""A first shot that takes less may have been mostly the compiling of kernels."""


def volume(task) -> int:
    return task.metadata["n"] * task.metadata["r"]


def _time(decoder, sampler, shots: int) -> float:
    start = time.process_time()
    decoder.decode(sampler.sample(shots, bit_packed=True))
    return time.process_time() - start


def main(spec: str) -> None:
    tasks, hours, built = sweep_status(spec).tasks, 0.0, None
    largest = {task.decoder: task for task in sorted(tasks, key=lambda task: (volume(task), task.metadata["p"]))}
    for name, task in sorted(largest.items(), key=lambda each: (volume(each[1]), each[1].file_name)):
        start = time.process_time()
        if built != task.file_name:
            built, circuit, dem = task.file_name, stim.Circuit(task.text()), None
            for decompose in (True, False):  # As under sinter.
                with contextlib.suppress(ValueError):
                    if dem is None:
                        dem = circuit.detector_error_model(decompose_errors=decompose, approximate_disjoint_errors=True)
        decoder, sampler = (
            decoder_named(name).compile_decoder_for_dem(dem=dem),
            circuit.compile_detector_sampler(seed=1),
        )
        ready, shots, seconds = time.process_time(), 1, _time(decoder, sampler, 1)
        if seconds < _COMPILING:
            while (seconds := _time(decoder, sampler, shots)) < _SECONDS:
                shots *= 4
        own = sum(each.max_shots * volume(each) for each in tasks if each.decoder == name)
        hours += (own := own / volume(task) * seconds / shots / 3600)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        print(
            f"{name} on {task.file_name}: {ready - start:.0f} s to set up, {seconds / shots:.2g} s a shot "
            f"over {shots}, {memory:.2f} GB so far, {own:,.0f} core-hours",
            flush=True,
        )
        del decoder
    print(f"{hours:,.0f} core-hours in all")


if __name__ == "__main__":
    main(sys.argv[1])
