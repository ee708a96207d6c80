"""Time and memory of each family's commands, at a usual size and at about ten times its detectors."""

import resource
import subprocess
import tempfile
from pathlib import Path

import stim
from harness import Bench, peak_megabytes, run_decoder

_CASES = [
    ("bb --code gross --noise uniform --p 0.001 --rounds", (12, 120), "matching", "symatch-relay"),
    ("subsystem-toric --noise depolarizing --p 0.003 --size", (8, 17), "matching", "gauge-merged"),
    ("tailored --noise phenomenological --p 0.04 --eta inf --basis both --size", (11, 24), "matching", "tailored"),
    ("xcube --noise code_capacity --p 0.05 --size", (8, 17), "matching", "xcube"),
    ("hgp --noise code_capacity --p 0.01 --bits", (48, 152), "hypergraph", "ssf-pal"),
]


def tenfold(bench: Bench) -> None:
    """The commands' times include starting Python. Memory for decoding is that of `demforge predict`."""
    print("| family | detectors | gen | compile | decoding a shot |\n" + "|---" * 5 + "|")
    for flags, sizes, target, decoder in _CASES:
        for size in sizes:
            with tempfile.TemporaryDirectory() as name:
                path, shots = Path(name, "in.stim"), Path(name, "shots.b8")
                gen = _cost("demforge", "gen", *flags.split(), size, "--out", path)
                compiling = _cost(
                    "demforge", "compile", "--in", path, "--out_dir", Path(name, "out"), "--target", target
                )
                circuit = stim.Circuit.from_file(path)
                circuit.compile_detector_sampler(seed=1).sample_write(32, filepath=str(shots), format="b8")
                peak = peak_megabytes(
                    "demforge", "predict", "--dem", path, "--decoder", decoder, "--in", shots, "--in_format", "b8"
                )
            decoding = f"{run_decoder(decoder, circuit, 1, 512).microseconds:,.0f} µs, {peak:.0f} MB"
            print(f"| {flags.split()[0]} | {circuit.num_detectors:,} | {gen} | {compiling} | {decoding} |", flush=True)


def start(bench: Bench) -> None:
    before = _seconds_of_children()
    subprocess.run(["demforge", "--help"], check=True, capture_output=True)
    bench.verdict("seconds for demforge --help", _seconds_of_children() - before, at_most=0.5)


def _cost(*command: object) -> str:
    before, peak = _seconds_of_children(), peak_megabytes(*command)
    return f"{_seconds_of_children() - before:.1f} s, {peak:.0f} MB"


def _seconds_of_children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
