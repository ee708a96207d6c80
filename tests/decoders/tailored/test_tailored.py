"""Matching on rows and columns, in the decoders and in the compiler."""

import math
import re

import numpy as np
import pymatching
import pytest
import stim

from demforge.circuits import Noise, TailoredCode, memory_circuit
from demforge.decoders import Tailored, inspect_model, predict, sinter_decoders
from demforge.dem_tools import ErrorModel, compile_model
from demforge.dem_tools.bases import find_sectors
from demforge.dem_tools.compiler._lattice_graphs import row_and_column_graph
from support import count_failures, failures, packed, sample, wrong_single_faults

NAMES = ("tailored", "tailored-correlated", "tailored-bp")


def circuit(size, p, eta, boundary="planar", noise="phenomenological", basis="both", **options):
    return memory_circuit(
        TailoredCode(size, boundary=boundary), noise=Noise(noise, p=p, eta=eta), basis=basis, **options
    )


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("boundary", "size"), [("planar", 5), ("planar", 6), ("planar", 7), ("toric", 6), ("toric", 8)]
)
@pytest.mark.parametrize("eta", [0.5, 100, math.inf])
def test_every_single_fault_is_corrected(name, boundary, size, eta):
    assert wrong_single_faults(name, circuit(size, 0.01, eta, boundary, "code_capacity")) == 0
    assert wrong_single_faults(name, circuit(size, 0.01, eta, boundary, rounds=3)) == 0
    assert wrong_single_faults(name, circuit(size, 0.01, eta, boundary, rounds=5, time="periodic")) == 0


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("boundary", "size"), [("planar", 7), ("toric", 6)])
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_every_single_fault_of_the_ancilla_circuits_is_corrected(name, boundary, size, basis):
    # With few rounds, most errors touch a time boundary, and they alone do not fix what each site flips.
    assert wrong_single_faults(name, circuit(size, 0.001, 100, boundary, "biased", basis, rounds=2)) == 0


@pytest.mark.parametrize("boundary", ["planar", "toric"])
@pytest.mark.parametrize(("noise", "eta"), [("biased", 0.5), ("si1000", None), ("depolarizing", None)])
def test_size_six_corrects_the_hook_errors_that_size_five_does_not(boundary, noise, eta):
    assert wrong_single_faults("tailored", circuit(6, 0.001, eta, boundary, noise, rounds=2)) == 0


def test_a_fault_in_a_corner_of_the_last_round_is_corrected():
    assert wrong_single_faults("tailored", circuit(5, 0.001, None, "planar", "si1000", "Z")) == 0


@pytest.mark.parametrize(("name", "expected"), [("tailored", 99), ("tailored-correlated", 68), ("tailored-bp", 102)])
def test_planar_rates_are_those_of_a_separate_implementation(name, expected):
    # It failed this often in 2,000 shots, and PyMatching on the two usual graphs 1,050 times.
    assert count_failures(name, circuit(7, 0.05, 100), 2000) < expected + 3 * math.sqrt(2 * expected)


def test_pairing_charges_makes_failures_fall_with_size():
    # Without that step, a separate implementation failed 81 and 175 times in 4,000.
    small, large = (count_failures("tailored", circuit(size, 0.02, 100), 4000) for size in (5, 13))
    assert large <= 4 < small <= 40


def test_bp_weights_suit_the_torus():
    # A separate implementation failed 34 times in 500 with BP's weights, and 230 times without.
    assert count_failures("tailored-bp", circuit(8, 0.05, 100, "toric", time="periodic"), 500) < 60


def test_the_origin_and_spacing_of_the_coordinates_do_not_matter():
    source = circuit(5, 0.04, 10)
    shots, _ = sample(source, 200, bit_packed=True)
    text = str(source.detector_error_model(approximate_disjoint_errors=True).flattened())
    moved = re.sub(r"detector\((\d+), (\d+)", lambda m: f"detector({int(m[1]) / 4 - 7}, {3 * int(m[2]) + 1}", text)
    first, second = (predict(stim.DetectorErrorModel(each), shots, decoder="tailored") for each in (text, moved))
    assert moved != text and np.array_equal(first.predictions, second.predictions)


def test_stims_own_rotated_code_is_decoded_where_y_errors_dominate():
    generated = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=7, rounds=7, before_round_data_depolarization=0.5
    )
    source = stim.Circuit(str(generated).replace("DEPOLARIZE1(0.5)", "PAULI_CHANNEL_1(1e-4, 0.01, 1e-4)"))
    assert wrong_single_faults("tailored", source) == 0


@pytest.mark.parametrize(("boundary", "size", "p", "most"), [("planar", 11, 0.06, 6), ("toric", 12, 0.02, 10)])
def test_stock_pymatching_decodes_the_folder_at_infinite_bias(tmp_path, boundary, size, p, most):
    source = circuit(size, p, math.inf, boundary)
    compile_model(source).write(tmp_path / "folder")
    matcher = pymatching.Matching.from_detector_error_model_file(tmp_path / "folder" / "model.dem")
    shots, flips = sample(stim.Circuit.from_file(tmp_path / "folder" / "circuit.stim"), 2000)
    assert failures(matcher.decode_batch(shots), flips) <= most
    shots, flips = sample(source, 2000)
    lines = (tmp_path / "folder" / "detector_map.txt").read_text().splitlines()
    mapped = np.column_stack([shots[:, list(map(int, line.split()))].sum(axis=1) % 2 for line in lines])
    assert failures(matcher.decode_batch(mapped), flips) <= most


def test_a_small_code_whose_sector_lacks_some_checks_compiles():
    source = circuit(3, 0.001, math.inf, noise="independent", basis="X", rounds=2)
    dem = source.detector_error_model(approximate_disjoint_errors=True)
    (sector,) = find_sectors(ErrorModel.from_stim(dem))
    assert [graph.kind for graph in row_and_column_graph(sector.model).graphs] == ["rows and columns"]
    # Of a million shots, matching fails 328 on this graph and 428 on rows and columns.
    assert [graph["kind"] for graph in compile_model(dem).report["graphs"]] == ["inferred"]


def test_the_compiler_warns_at_finite_bias_and_inspect_names_the_decoders():
    with pytest.warns(UserWarning, match="failures grow with the size.*'tailored'"):
        compile_model(circuit(5, 0.01, 100))
    assert set(inspect_model(circuit(5, 0.01, 100))["decoders"][:3]) == set(NAMES)
    assert inspect_model(circuit(5, 0.01, 0.5))["decoders"][0] == "symatch"


def test_a_model_with_no_coordinates_is_refused():
    dem = circuit(5, 0.01, 100).detector_error_model(approximate_disjoint_errors=True).flattened()
    bare = stim.DetectorErrorModel(re.sub(r"detector\([^)]*\)", "detector", str(dem)))
    with pytest.raises(ValueError, match=r"coordinates.*relay-osd"):
        sinter_decoders()["tailored"].compile_decoder_for_dem(dem=bare)


@pytest.mark.parametrize("boundary", ["planar", "toric"])
@pytest.mark.parametrize("eta", [0.5, math.inf])
def test_size_two_is_refused(boundary, eta):
    source = circuit(2, 0.01, eta, boundary, "code_capacity")
    with pytest.raises(ValueError, match="least size is 3, or 4 on a torus"):
        wrong_single_faults("tailored", source)
    assert "tailored" not in inspect_model(source)["decoders"]


def test_one_round_of_gates_in_one_basis_is_refused_with_the_fix():
    with pytest.raises(ValueError, match="more rounds or --basis both"):
        wrong_single_faults("tailored", circuit(5, 0.001, 100, noise="biased", basis="X", rounds=1))


@pytest.mark.parametrize("name", NAMES)
def test_an_impossible_shot_is_refused(name):
    source = circuit(6, 0.01, math.inf, "toric", "code_capacity")
    with pytest.raises(ValueError, match="no set of the model's errors"):
        predict(source, packed(np.eye(1, source.num_detectors, dtype=np.uint8)), decoder=name)


@pytest.mark.parametrize(
    "settings", [{"bp_iterations": -1}, {"bp_iterations": 2.5}, {"bp_iterations": 5, "correlated": True}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(ValueError, match="bp_iterations"):
        Tailored(**settings)


@pytest.mark.parametrize(
    ("size", "boundary", "eta", "p", "theirs"),
    [(5, "planar", 100, 0.05, (43, 383)), (6, "toric", 100, 0.05, (638, 1000)), (7, "planar", "inf", 0.05, (1, 240))],
)
def test_the_papers_decoder_fails_as_often_as_qecsim(size, boundary, eta, p, theirs):
    """The counts are those of qecsim 1.0b9, with periodic time."""
    noise = Noise("phenomenological", p=p, eta=eta)
    circuit = memory_circuit(TailoredCode(size, boundary=boundary), noise=noise, basis="both", time="periodic")
    rate, expected = count_failures("tailored-paper", circuit, 1000) / 1000, theirs[0] / theirs[1]
    assert rate == pytest.approx(expected, abs=3 * (expected * (1 - expected) * (1 / 1000 + 1 / theirs[1])) ** 0.5)


@pytest.mark.parametrize(("size", "boundary"), [(5, "planar"), (6, "toric")])
def test_the_papers_decoder_corrects_single_faults(size, boundary):
    noise = Noise("phenomenological", p=0.01, eta=10)
    circuit = memory_circuit(TailoredCode(size, boundary=boundary), noise=noise, basis="both")
    assert wrong_single_faults("tailored-paper", circuit) == 0
