"""Time and memory of each family's commands, at a usual size and at about ten times its detectors."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import stim
from harness import Bench, command_cost, command_seconds, peak_megabytes, run_decoder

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
                gen = _cost("demforge", "gen", *flags.split(), size, "--quiet", "--out", path)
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
    commands = {
        "import numpy": (sys.executable, "-c", "import numpy"),
        "import demforge": (sys.executable, "-c", "import demforge"),
        "demforge --help": ("demforge", "--help"),
    }
    peer, *ours = np.median([[command_seconds(*each) for each in commands.values()] for _ in range(9)], axis=0)
    for name, seconds in zip([*commands][1:], ours, strict=True):
        bench.verdict(
            f"{name} takes {seconds:.3f} s, times the {peer:.3f} s of import numpy", seconds / peer, at_most=3
        )


def _cost(*command: object) -> str:
    return "{:.1f} s, {:.0f} MB".format(*command_cost(*command))
