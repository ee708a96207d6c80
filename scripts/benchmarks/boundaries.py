"""Stock PyMatching on compiled models with boundaries, against Chromobius and against Stim's own split."""

import itertools
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pymatching
import stim
from harness import Bench, median_times, peak_megabytes

from demforge import ColourCode, Noise, compile_model, memory_circuit, predict
from demforge.dem_tools import ErrorModel

_SHOTS = 100_000


def published(bench: Bench) -> None:
    """Chromobius gets its annotations. The compiler gets a bare, shuffled model, and PyMatching the folder alone."""
    import chromobius

    print("| circuit | shots | Chromobius | compiled | correlated | relay-correlated |\n|---|---|---|---|---|---|")
    verdicts = []
    for pattern, shots, most in (
        ("c=color,*d=5*", _SHOTS, None),
        ("c=color,*d=7*", _SHOTS, None),
        ("c=color,*d=9*", _SHOTS // 10, None),
        ("c=color_midout*", _SHOTS, None),
        ("c=surface_cx*basis=Z*", _SHOTS, 5.5e-3),
        ("c=surface_cx*basis=both*", _SHOTS // 5, 7e-2),
    ):
        if not (path := bench.published(pattern)):
            continue
        circuit = stim.Circuit.from_file(path)
        events, flips = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True)
        packed, wanted = (np.packbits(bits, axis=1, bitorder="little") for bits in (events, flips))
        plain, correlated = _through_a_folder(circuit.detector_error_model(), events, flips)
        relay, theirs = _failures(predict(circuit, packed, decoder="relay-correlated").predictions, wanted), ""
        if most:
            verdicts.append((f"{pattern}: failures a shot", plain / shots, most))
        else:
            peer = chromobius.compile_decoder_for_dem(circuit.detector_error_model())
            theirs = _failures(peer.predict_obs_flips_from_dets_bit_packed(packed), wanted)
            verdicts.append((f"{pattern}: times the failures of Chromobius", plain / theirs, 1.2))
        print(f"| {path.stem} | {shots:,} | {theirs} | {plain} | {correlated} | {relay} |", flush=True)
    for name, value, most in verdicts:
        bench.verdict(name, value, at_most=most)


def sizes(bench: Bench) -> None:
    """Failures at each distance, and the single faults that matching gets wrong."""
    for lattice, (noise, p) in itertools.product(("6.6.6", "4.8.8"), (("code_capacity", 0.04), ("uniform", 0.0005))):
        counts, wrong = [], []
        for size in (3, 5, 7, 9, 11):
            rounds = {} if noise == "code_capacity" else {"rounds": size}
            circuit = memory_circuit(ColourCode(size, lattice=lattice), noise=Noise(noise, p=p), **rounds)
            events, flips = circuit.compile_detector_sampler(seed=1).sample(_SHOTS, separate_observables=True)
            model = ErrorModel.from_stim(circuit)
            singles = [matrix.T.astype(bool).toarray() for matrix in (model.check_matrix, model.observable_matrix)]
            dem = circuit.detector_error_model()
            counts.append(_through_a_folder(dem, events, flips, modes=[False])[0])
            wrong.append(_through_a_folder(dem, *singles, modes=[False])[0])
        print(f"{lattice}, {noise} at {p}, d = 3 to 11: {counts} failures in {_SHOTS:,} shots")
        bench.verdict("  steps on which failures do not fall", sum(np.diff(counts) >= 0), at_most=0)
        bench.verdict("  wrong single faults from d = 5", sum(wrong[1:]), at_most=0)


def compile_time(bench: Bench) -> None:
    circuit = memory_circuit(ColourCode(11), noise=Noise("uniform", p=0.001), rounds=11)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        ours, theirs = median_times(lambda: compile_model(circuit).write(folder), circuit.detector_error_model)
        circuit.to_file(path := Path(folder, "colour.stim"))
        peak = peak_megabytes("demforge", "compile", "--in", path, "--out_dir", Path(folder, "compiled"))
    print(f"a colour code of distance 11 to a written folder {ours:.2f} s, Stim's derivation {theirs:.3f} s")
    bench.verdict("times Stim's time", ours / theirs, at_most=20)
    bench.verdict("MB", peak, at_most=1000)


def _through_a_folder(dem: stim.DetectorErrorModel, events, flips, modes=(False, True)) -> list[int]:
    places = np.random.default_rng(0).permutation(dem.num_detectors)
    errors = "\n".join(line for line in str(dem.flattened().without_tags()).splitlines() if line.startswith("error"))
    bare = re.sub(r"D(\d+)", lambda match: f"D{places[int(match[1])]}", errors) + f"\ndetector D{len(places) - 1}"
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        compile_model(stim.DetectorErrorModel(bare)).write(folder)
        compiled = stim.DetectorErrorModel.from_file(Path(folder, "model.dem"))
        lines = Path(folder, "detector_map.txt").read_text().splitlines()
    by_detector = np.ascontiguousarray(events.T)[np.argsort(places)]
    mapped = np.array([np.bitwise_xor.reduce(by_detector[list(map(int, line.split()))]) for line in lines]).T
    return [
        _failures(
            pymatching.Matching.from_detector_error_model(compiled, enable_correlations=on).decode_batch(
                mapped, enable_correlations=on
            ),
            flips,
        )
        for on in modes
    ]


def _failures(predictions, flips) -> int:
    return int((predictions != flips).any(axis=1).sum())
