"""The figures that the manual shows."""

import tempfile
from pathlib import Path

import sinter
import stim
from harness import Bench, Tally, batches, run_decoder, timed
from relay import relay_bp_tally

from demforge import Noise, bb_code, compile_model, memory_circuit, predict, sweep
from demforge.studies import find_pseudo_thresholds, plot_statistics, read_statistics

_DOCS = Path(__file__).resolve().parents[2] / "docs"
_DPI = 130
"""A browser shows a picture pixel for pixel."""
_SPEC = """
decoders = ["relay-correlated"]
max_shots = 10000
max_errors = 200

[[circuits]]
family = "bb"
code = "bb72"
basis = "both"
noise = "uniform"
p = [0.002, 0.003, 0.004, 0.005, 0.006, 0.007, 0.008, 0.009, 0.01]
max_errors = 2000

[[circuits]]
family = "bb"
code = "gross"
basis = "both"
noise = "uniform"
p = [0.003, 0.004, 0.005, 0.007, 0.008, 0.009, 0.01]
"""


def accuracy_against_speed(bench: Bench) -> None:
    """A circuit on which the slowest peer still sees failures."""
    circuit, tallies = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.004)), {}
    for name, count in (("relay-osd", 50), ("relay-correlated", 50), ("relay-ensemble", 20)):
        tallies[f"demforge {name}"] = run_decoder(name, circuit, count)
    tallies["ldpc BP-OSD, one basis"] = run_decoder("bp-osd", circuit, 8)
    tallies["relay-bp, one basis"] = relay_bp_tally(circuit, 2048, solutions=5)
    tallies["relay-bp, all detectors"] = relay_bp_tally(circuit, 1024, solutions=5, all_detectors=True)
    tallies["Tesseract, one basis"] = _tesseract(circuit)
    rows = []
    for name, each in tallies.items():
        print(f"{name}: {each}")
        counts = {"shots": each.shots, "errors": each.failures, "seconds": each.seconds}
        rows.append(sinter.TaskStats(strong_id=name, decoder=name, json_metadata={}, **counts))
    title = "[[72,12,6]], 6 rounds of circuit noise at 0.4%"
    plot_statistics(rows, time=True, title=title).savefig(_DOCS / "accuracy_and_speed.png", dpi=_DPI)


def pseudo_thresholds(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (spec := Path(folder, "spec.toml")).write_text(_SPEC)
        sweep(spec, out_dir=folder, processes=1)
        rows = read_statistics(Path(folder, "stats.csv"))
    for found in find_pseudo_thresholds(rows):
        print(found, *(f"{row.errors}/{row.shots} at {row.json_metadata['p']}" for row in found.curve.rows), sep="; ")
    plot_statistics(rows, overlay=True, break_even=True, per="round").savefig(_DOCS / "break_even.png", dpi=_DPI)


def _tesseract(circuit: stim.Circuit) -> Tally:
    """On all detectors it takes seconds a shot, too long to count failures. The section `ensemble` times that."""
    compiled, ((shots, flips),) = compile_model(circuit, target="hypergraph"), batches(circuit, 1)
    seconds, decoding = timed(predict, compiled.dem, compiled.map_shots(shots, bit_packed=True), decoder="tesseract")
    return Tally(shots=len(shots), failures=int((decoding.predictions != flips).any(axis=1).sum()), seconds=seconds)
