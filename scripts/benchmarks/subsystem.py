"""The targets for subsystem codes: writing the largest one, and splitting and merging gauge detectors."""

import tempfile
from pathlib import Path

import stim
from harness import Bench, command_cost, median_times

from demforge.circuits import Noise, memory_circuit, subsystem_toric_code
from demforge.dem_tools import merge_detectors, split_detectors


def semihyperbolic(bench: Bench) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.stim")
        seconds, peak = command_cost(
            *("demforge", "gen", "subsystem-hyperbolic", "--order", 2688, "--refine", 2, "--schedule", "ZX"),
            *("--repeats", 20, "--noise", "depolarizing", "--p", 0.0015, "--basis", "X", "--quiet", "--out", path),
        )
        circuit = stim.Circuit.from_file(path)
    print(f"[[8064,338,10]] with (ZX)^20: {circuit.num_qubits} qubits, {circuit.num_observables} observables")
    bench.verdict("seconds to write it", seconds, at_most=30)
    bench.verdict("MB to write it", peak, at_most=2000)


def gauge_passes(bench: Bench) -> None:
    """Each pass against Stim's derivation of the DEM, on looped circuits and on the same ones unrolled."""
    for form in ("looped", "unrolled"):
        times = {repeats: _time_passes(bench, form, repeats) for repeats in (4, 40)}
        for name, short, long in zip(("split", "merge", "merge of a DEM"), times[4], times[40], strict=True):
            bench.verdict(f"{form}, {name}: times as long for ten times the rounds", long / short, at_most=15)


def _time_passes(bench: Bench, form: str, repeats: int) -> list[float]:
    noise = Noise("depolarizing", p=0.005)
    whole = memory_circuit(
        subsystem_toric_code(12), noise=noise, basis="X", schedule="Z2X2", repeats=repeats, gauge_fixing=False
    )
    whole = whole.flattened() if form == "unrolled" else whole
    split = split_detectors(whole)
    dem = split.detector_error_model()
    peer, *ours = median_times(
        split.detector_error_model,
        lambda: split_detectors(whole),
        lambda: merge_detectors(split),
        lambda: merge_detectors(dem),
        repeats=3,
    )
    print(f"{form}, L = 12, (Z2X2)^{repeats}: Stim derives the DEM in {peer:.3f} s")
    for name, seconds in zip(("split", "merge", "merge of a DEM"), ours, strict=True):
        bench.verdict(f"  {name} takes {seconds:.3f} s, times Stim's time", seconds / peer, at_most=10)
    return ours
