"""The targets on the gross code's memory circuit at p = 0.003."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pymatching
import stim
from harness import Bench, batches, median_times, peak_megabytes, worker_megabytes

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.decoders import sinter_decoders
from demforge.dem_tools import compile_model

# Generation is timed in a fresh process, so that no cache of codes or schedules helps it.
_COLD_GENERATION = """
import time, stim
from demforge.circuits import Noise, bb_code, memory_circuit
start = time.process_time()
circuit = memory_circuit(bb_code("gross"), noise=Noise("uniform", p=0.003), rounds=12, basis="Z")
middle = time.process_time()
circuit.detector_error_model()
print(middle - start, time.process_time() - middle)
"""


def gross(bench: Bench) -> stim.Circuit:
    if path := bench.published("c=bb144,from=ibm*p=0.003.stim"):
        return stim.Circuit.from_file(path)
    print("using our own gross circuit instead, whose loop lets Stim derive the model three times as fast")
    return memory_circuit(bb_code("gross"), noise=Noise("uniform", p=0.003), rounds=12, basis="Z")


def matching(bench: Bench) -> None:
    circuit = gross(bench)
    compiled = compile_model(circuit)
    peer = pymatching.Matching.from_detector_error_model(compiled.dem)
    decoder = sinter_decoders()["symatch"].compile_decoder_for_dem(dem=circuit.detector_error_model())
    ((shots, _),) = batches(circuit, 1)
    mapped = compiled.map_shots(shots, bit_packed=True)
    ours, theirs = median_times(
        lambda: decoder.decode_shots_bit_packed(bit_packed_detection_event_data=shots),
        lambda: peer.decode_batch(mapped, bit_packed_shots=True, bit_packed_predictions=True),
        repeats=15,
    )
    print(f"symatch {1e6 * ours / len(shots):.0f} us a shot, PyMatching {1e6 * theirs / len(shots):.0f} us")
    bench.verdict("times PyMatching's time on the same graph", ours / theirs, at_most=1.5)


def compile_time(bench: Bench) -> None:
    circuit = gross(bench)
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = median_times(lambda: compile_model(circuit).write(folder), circuit.detector_error_model)
    print(f"circuit to written folder {ours:.2f} s, of which Stim's derivation is {theirs:.2f} s")
    bench.verdict("times Stim's time", ours / theirs, at_most=3)


def generate(bench: Bench) -> None:
    runs = [subprocess.check_output([sys.executable, "-c", _COLD_GENERATION]).split() for _ in range(5)]
    ours, theirs = np.median(np.array(runs, dtype=float), axis=0)
    print(f"our gross circuit {1e3 * ours:.0f} ms, Stim's derivation of its model {1e3 * theirs:.0f} ms")
    bench.verdict("times Stim's time", ours / theirs, at_most=1)


def memory(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        worker = worker_megabytes("symatch-relay", gross(bench), 20_000)
        bench.verdict("MB in a sinter worker running symatch-relay", worker, at_most=600)
        bench.verdict(
            "MB with relay-correlated", worker_megabytes("relay-correlated", gross(bench), 5000), at_most=1000
        )
        if large := bench.published("c=bb756*"):
            peak = peak_megabytes("demforge", "compile", "--in", large, "--out_dir", Path(folder, "compiled"))
            bench.verdict("MB to compile Google's bb756", peak, at_most=4000)
