"""Helpers that several test packages share."""

import pathlib
import re
import subprocess
import sys

import numpy as np
import pymatching
import pytest
import stim

from demforge.decoders import predict, sinter_decoders
from demforge.dem_tools import ErrorModel, compile_model

ROOT = pathlib.Path(__file__).resolve().parents[1]
PUBLISHED = ROOT.parent / "shared" / "data" / "circuits"


def published_path(pattern):
    """The one published circuit whose name matches a glob. Skips the test if the circuits are absent."""
    if not PUBLISHED.is_dir():
        pytest.skip("the published circuits are not beside the checkout")
    (path,) = PUBLISHED.glob(pattern)
    return path


def published(pattern):
    return stim.Circuit.from_file(published_path(pattern))


def random_dem(seed, *, detectors=8, observables=2, errors=14, sizes=(1, 2, 3, 4)):
    """A small seeded model whose mechanisms fire the given numbers of detectors."""
    rng = np.random.default_rng(seed)
    lines = [f"detector D{detectors - 1}", f"logical_observable L{observables - 1}"]
    for _ in range(errors):
        targets = [f"D{index}" for index in rng.choice(detectors, rng.choice(sizes), replace=False)]
        targets += [f"L{index}" for index in range(observables) if rng.random() < 0.3]
        lines.append(f"error({rng.uniform(0.001, 0.1)}) {' '.join(targets)}")
    return stim.DetectorErrorModel("\n".join(lines))


def symptom_table(dem):
    """The probability of each set of targets, merged by Stim's instruction objects and not by our parser."""
    table = {}
    for instruction in dem.flattened():
        if instruction.type == "error":
            targets = frozenset()
            for target in instruction.targets_copy():
                if not target.is_separator():
                    targets ^= {str(target)}
            (p,), q = instruction.args_copy(), table.get(targets, 0)
            table[targets] = p + q - 2 * p * q
    return {targets: p for targets, p in table.items() if targets and p}


def shuffled(dem, seed):
    """The model with its detectors permuted, its errors reordered and no coordinates, and the new index of each."""
    rng = np.random.default_rng(seed)
    places = rng.permutation(dem.num_detectors)
    lines = [line for line in str(dem.flattened().without_tags()).splitlines() if line.startswith("error")]
    text = re.sub(r"D(\d+)", lambda match: f"D{places[int(match[1])]}", "\n".join(rng.permutation(lines)))
    return stim.DetectorErrorModel(f"{text}\ndetector D{dem.num_detectors - 1}"), places


def surface_circuit(distance=3, p=0.005, task="rotated_memory_z"):
    return stim.Circuit.generated(
        f"surface_code:{task}",
        distance=distance,
        rounds=distance,
        after_clifford_depolarization=p,
        before_measure_flip_probability=p,
        after_reset_flip_probability=p,
        before_round_data_depolarization=p,
    )


def sample(circuit, shots, seed=0, **options):
    return circuit.compile_detector_sampler(seed=seed).sample(shots, separate_observables=True, **options)


def failures(predictions, flips):
    return int((predictions != flips).any(axis=1).sum())


def matching_failures(dem, shots, flips):
    """Of stock PyMatching, plain and correlated."""
    matchers = [
        (pymatching.Matching.from_detector_error_model(dem, enable_correlations=on), on) for on in (False, True)
    ]
    return [failures(matcher.decode_batch(shots, enable_correlations=on), flips) for matcher, on in matchers]


def compiled_failures(circuit, count, *, is_bare=False):
    """`matching_failures` on what the circuit compiles to, or its shuffled model with no hints."""
    (shots, flips), source = sample(circuit, count), circuit
    if is_bare:
        source, places = shuffled(circuit.detector_error_model(approximate_disjoint_errors=True), 1)
        shots = shots[:, np.argsort(places)]
    compiled = compile_model(source)
    return np.array(matching_failures(compiled.dem, compiled.map_shots(shots), flips))


def run_tool(name, *arguments, **options):
    """Runs one of the environment's commands, and fails with its standard error if it does."""
    result = subprocess.run(
        [pathlib.Path(sys.executable).parent / name, *map(str, arguments)], capture_output=True, timeout=300, **options
    )
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout


def wrong_single_faults(name, circuit):
    """How many of a circuit's mechanisms the named decoder gets wrong when each happens alone."""
    model = ErrorModel.from_stim(circuit)
    shots, flips = (packed(matrix.T.toarray()) for matrix in (model.check_matrix, model.observable_matrix))
    return failures(sinter_decoders()[name].compile_decoder_for_dem(dem=model).decode(shots).predictions, flips)


def count_failures(name, circuit, shots):
    events, flips = sample(circuit, shots, bit_packed=True)
    return failures(predict(circuit, events, decoder=name).predictions, flips)


def packed(bits):
    return np.packbits(bits, axis=-1, bitorder="little")


def colour_matrix(distance):
    """The checks of the triangular 6.6.6 colour code."""
    side = 3 * (distance - 1) // 2
    points = [(a, b) for a in range(side + 1) for b in range(side + 1 - a)]
    faces, qubits = ([point for point in points if ((point[0] - point[1]) % 3 == 1) == each] for each in (True, False))
    steps = {(1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1)}
    return np.array([[(x - a, y - b) in steps for x, y in qubits] for a, b in faces], dtype=np.uint8)
