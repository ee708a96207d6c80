"""The compiled folder, read with no help from demforge."""

import json
import os

import numpy as np
import pymatching
import pytest
import scipy.sparse
import sinter
import stim

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.core import InputError
from demforge.dem_tools import compile_model
from support import failures, published, run_tool, sample, shuffled, surface_circuit, symptom_table

pytestmark = pytest.mark.filterwarnings("ignore:.*only approximated")


@pytest.fixture(scope="module")
def circuit():
    return memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=5, basis="Z")


@pytest.fixture(scope="module")
def folder(circuit, tmp_path_factory):
    path = tmp_path_factory.mktemp("compiled")
    compile_model(circuit).write(path)
    return path


def mapped(folder, shots):
    lines = (folder / "detector_map.txt").read_text().splitlines()
    return np.column_stack([np.logical_xor.reduce(shots[:, list(map(int, line.split()))], axis=1) for line in lines])


def stock_predictions(folder, shots, **options):
    matcher = pymatching.Matching.from_detector_error_model_file(folder / "model.dem", **options)
    return matcher.decode_batch(mapped(folder, shots), **options)


def test_the_circuit_has_the_detectors_of_the_model_and_the_map(circuit, folder):
    new, dem = stim.Circuit.from_file(folder / "circuit.stim"), stim.DetectorErrorModel.from_file(folder / "model.dem")
    assert symptom_table(new.detector_error_model()) == pytest.approx(symptom_table(dem))
    assert new.get_detector_coordinates() == dem.get_detector_coordinates()
    assert "REPEAT" in str(new)
    records = circuit.compile_sampler(seed=1).sample(50)
    before, after = (
        c.compile_m2d_converter().convert(measurements=records, append_observables=False) for c in (circuit, new)
    )
    assert before.any() and np.array_equal(mapped(folder, before), after)


def test_the_circuit_keeps_every_digit_and_tag():
    circuit = stim.Circuit("REPEAT[a)] 2 {\nX_ERROR[b(](0.0012345678912345) 0\nMR 0\nDETECTOR[c](1234567.5) rec[-1]\n}")
    assert compile_model(circuit).circuit == circuit


def test_the_matrices_are_the_models(folder):
    arrays = np.load(folder / "matrices.npz")

    def matrix(name):
        parts = tuple(arrays[f"{name}_{part}"] for part in ("data", "indices", "indptr"))
        return scipy.sparse.csc_matrix(parts, shape=arrays[f"{name}_shape"])

    dem = stim.DetectorErrorModel.from_file(folder / "model.dem")
    shots, flips, errors = dem.compile_sampler(seed=2).sample(300, return_errors=True)
    assert np.array_equal(errors.astype(int) @ matrix("check").T % 2, shots)
    assert np.array_equal(errors.astype(int) @ matrix("observable").T % 2, flips)
    assert arrays["priors"].tolist() == [item.args_copy()[0] for item in dem if item.type == "error"]
    from_edges = pymatching.Matching.from_check_matrix(
        matrix("edge_check"), weights=np.log(1 / arrays["edge_priors"] - 1), faults_matrix=matrix("edge_observable")
    )
    from_dem = pymatching.Matching.from_detector_error_model(dem)
    weights = [matcher.decode_batch(shots, return_weights=True)[1] for matcher in (from_edges, from_dem)]
    assert weights[0] == pytest.approx(weights[1], rel=1e-5)


def test_stim_detect_pipes_into_pymatching_predict(folder, tmp_path):
    detect = ["detect", "--in", folder / "circuit.stim", "--shots", 2000, "--seed", 3, "--obs_out", tmp_path / "flips"]
    events = run_tool("stim", *detect, "--out_format", "b8")
    predictions = run_tool(
        "pymatching", "predict", "--dem", folder / "model.dem", "--in_format", "b8", "--out_format", "01", input=events
    )
    pairs = list(zip(predictions.decode().split(), (tmp_path / "flips").read_text().split(), strict=True))
    assert len(pairs) == 2000
    assert sum(guess != truth for guess, truth in pairs) < 0.13 * 2000 < sum("1" in truth for _, truth in pairs)


def test_sinter_runs_stock_decoders_on_the_folder(folder):
    task = sinter.Task(
        circuit=stim.Circuit.from_file(folder / "circuit.stim"),
        detector_error_model=stim.DetectorErrorModel.from_file(folder / "model.dem"),
    )
    (stats,) = sinter.collect(num_workers=1, tasks=[task], decoders=["pymatching"], max_shots=2000)
    assert stats.errors < 0.13 * stats.shots


def test_recompiling_replaces_only_a_compiled_folder(tmp_path):
    circuit = surface_circuit()
    (tmp_path / "circuit.stim").write_text("mine")
    with pytest.raises(InputError, match="would be lost"):
        compile_model(circuit).write(tmp_path)
    assert os.listdir(tmp_path) == ["circuit.stim"]
    (tmp_path / "circuit.stim").rename(tmp_path / "notes.txt")
    compile_model(circuit).write(tmp_path)
    compile_model(circuit.detector_error_model(), target="hypergraph").write(tmp_path)
    assert sorted(os.listdir(tmp_path)) == ["detector_map.txt", "matrices.npz", "model.dem", "notes.txt", "report.json"]
    (tmp_path / "circuit.stim").write_text("mine again")
    with pytest.raises(InputError, match="would be lost"):
        compile_model(circuit.detector_error_model()).write(tmp_path)
    report = json.loads((tmp_path / "report.json").read_text())
    assert (report["format_version"], report["target"]) == (1, "hypergraph")


# The bounds leave a margin over 11.4% and 2.2%, which a prototype of the plain greedy choice of cuts measured.
@pytest.mark.parametrize(
    ("pattern", "count", "bound"), [("c=bb72,from=ibm,basis=Z*", 5000, 0.13), ("c=bb18*", 50_000, 0.026)]
)
@pytest.mark.parametrize("seed", [None, 1, 2])
def test_stock_pymatching_on_ibms_circuits(tmp_path, pattern, count, bound, seed):
    source = published(pattern)
    shots, flips = sample(source, count)
    if seed is not None:
        source, places = shuffled(source.detector_error_model(), seed)
        shots = shots[:, np.argsort(places)]
    compile_model(source).write(tmp_path)
    assert failures(stock_predictions(tmp_path, shots), flips) <= bound * count


@pytest.mark.parametrize("correlated", [False, True])
def test_googles_surface_code_decodes_as_well_as_with_stims_decomposition(tmp_path, correlated):
    circuit = published("c=surface,*d=5*")
    compile_model(circuit.detector_error_model()).write(tmp_path)
    shots, flips = sample(circuit, 500_000)
    options = {"enable_correlations": correlated}
    stock = pymatching.Matching.from_detector_error_model(
        circuit.detector_error_model(decompose_errors=True), **options
    )
    ours = failures(stock_predictions(tmp_path, shots, **options), flips)
    assert ours <= 1.03 * failures(stock.decode_batch(shots, **options), flips)


@pytest.mark.parametrize("pattern", ["c=bb144,from=google*", "c=bb288*", "c=bb72*both*"])
def test_the_larger_published_circuits_compile(pattern):
    circuit = published(pattern)
    report = compile_model(circuit).report
    assert report["graphlike_distance"] >= 3
    assert {index for graph in report["graphs"] for index in graph["observables"]} == set(
        range(circuit.num_observables)
    )
