"""Matching on planes, in the decoders and in the compiler."""

import itertools
import re

import numpy as np
import pymatching
import pytest
import stim

from demforge.circuits import Noise, XCubeCode, memory_circuit
from demforge.decoders import XCube, inspect_model, predict
from demforge.decoders.xcube._fracton_readout import _best_ring
from demforge.dem_tools import ErrorModel, NotMatchableError, compile_model
from support import failures, packed, sample, wrong_single_faults

NAMES = ("xcube", "xcube-iterated", "xcube-bp")


def circuit(size, p, basis, noise="code_capacity", **options):
    return memory_circuit(XCubeCode(size), noise=Noise(noise, p=p), basis=basis, **options)


def mean_rate(name, source, shots):
    events, flips = sample(source, shots, bit_packed=True)
    return (
        np.unpackbits(predict(source, events, decoder=name).predictions ^ flips).sum() / shots / source.num_observables
    )


def relabelled(model, observables, **changes):
    """The model with these sums of its observables."""
    parts = {
        "check_matrix": model.check_matrix,
        "priors": model.priors,
        "coordinates": model.coordinates,
        "tags": model.tags,
    }
    return ErrorModel(observable_matrix=observables, **parts | changes)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("basis", "XZ")
def test_every_single_fault_is_corrected(name, basis):
    assert wrong_single_faults(name, circuit(5, 0.01, basis)) == 0
    assert wrong_single_faults(name, circuit(5, 0.001, basis, "phenomenological", rounds=1)) == 0


@pytest.mark.parametrize("name", ["xcube", "xcube-bp"])
@pytest.mark.parametrize("basis", "XZ")
def test_every_single_fault_of_the_ancilla_circuits_is_corrected(name, basis):
    assert wrong_single_faults(name, circuit(5, 0.001, basis, "uniform", rounds=2)) == 0


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("basis", "XZ")
def test_every_pair_of_errors_is_corrected_up_to_translation(name, basis):
    model = ErrorModel.from_stim(circuit(6, 0.01, basis))
    checks, flips = (packed(matrix.T.toarray()) for matrix in (model.check_matrix, model.observable_matrix))
    # One face of each orientation, told apart by the axes along which its detectors differ.
    places = np.array(model.coordinates)[:, :3]
    kinds = {tuple(np.ptp(places[model.check_matrix[:, j].indices], axis=0) > 0): j for j in range(648)}
    assert len(kinds) == 3
    for first in kinds.values():
        assert failures(predict(model, checks ^ checks[first], decoder=name).predictions, flips ^ flips[first]) == 0


def test_the_corner_penalty_and_bp_beat_plain_planes():
    # A separate implementation got 12.9% of the windings wrong with plain planes, and 2.0% with BP's weights.
    source = circuit(8, 0.094, "Z")
    assert mean_rate("xcube", source, 300) < 0.08
    assert mean_rate("xcube-bp", source, 300) < 0.025


def test_the_votes_overrule_wrong_windings():
    # With the windings trusted and one majority vote for each axis, 9% and 12% of the strings are wrong.
    small, large = (mean_rate("xcube", circuit(size, 0.036, "X"), 150) for size in (8, 16))
    assert large < small / 2 < 0.03


def test_the_votes_survive_faulty_measurements():
    # With votes from the matched edges alone, and no BP to reconcile them, 12% of the strings are wrong.
    assert mean_rate("xcube", circuit(10, 0.017, "X", "phenomenological"), 40) < 0.04


def test_rematching_helps_fractons():
    source = circuit(12, 0.048, "X")
    assert mean_rate("xcube-iterated", source, 24) < 0.7 * mean_rate("xcube", source, 24)


@pytest.mark.parametrize("seed", range(10))
def test_the_ring_search_finds_what_brute_force_finds(seed):
    fields, links = np.random.default_rng(seed).normal(size=(2, 6))
    signs = np.array(list(itertools.product((1, -1), repeat=6)))
    scores = signs @ fields + (signs * np.roll(signs, 1, axis=1)) @ links
    found, score = _best_ring(fields, links)
    assert score == pytest.approx(scores.max()) and np.array_equal(found, signs[scores.argmax()])


@pytest.mark.parametrize("name", ["xcube", "xcube-bp"])
@pytest.mark.parametrize("basis", "XZ")
def test_observables_may_be_any_logicals(name, basis):
    model = ErrorModel.from_stim(circuit(5, 0.01, basis))
    mixing = np.random.default_rng(0).integers(0, 2, (4, model.symptoms.shape[0]))
    assert wrong_single_faults(name, relabelled(model, mixing @ model.symptoms).to_dem()) == 0


@pytest.mark.parametrize("name", ["xcube", "xcube-bp"])
def test_a_model_may_measure_all_three_cell_checks(name):
    model = ErrorModel.from_stim(circuit(5, 0.01, "Z"))
    checks = model.check_matrix.toarray()
    changes = {"coordinates": model.coordinates + model.coordinates[::2], "tags": model.tags + ("plane=z",) * 125}
    full = relabelled(
        model, model.observable_matrix, check_matrix=np.vstack([checks, checks[::2] ^ checks[1::2]]), **changes
    )
    assert wrong_single_faults(name, full.to_dem()) == 0


@pytest.mark.parametrize("noise", ["code_capacity", "phenomenological", "uniform"])
def test_stock_pymatching_decodes_compiled_lineons_as_xcube_does(noise):
    source = circuit(5, {"code_capacity": 0.04, "phenomenological": 0.012, "uniform": 0.001}[noise], "Z", noise)
    compiled = compile_model(source)
    assert [graph["kind"] for graph in compiled.report["graphs"]] == ["planes"]
    assert compiled.report["graphlike_distance"] == 5
    shots, flips = sample(compiled.circuit, 300)
    stock = (pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(shots) != flips).mean()
    assert stock == pytest.approx(mean_rate("xcube", source, 300), rel=0.3) and stock < flips.mean() / 5


def test_fractons_compile_only_where_windings_give_the_observables():
    source = circuit(5, 0.01, "X")
    with pytest.raises(NotMatchableError, match=r"do not determine 27 of its observables, L0, L1.*'xcube'"):
        compile_model(source)
    assert inspect_model(source)["decoders"][0] in NAMES
    model = ErrorModel.from_stim(source)
    strings = model.observable_matrix.toarray()
    with pytest.raises(NotMatchableError, match=r"1 of its observables, L1\."):
        compile_model(relabelled(model, [strings[0] ^ strings[1], strings[2]]))
    assert wrong_single_faults("symatch", relabelled(model, strings[:4] ^ strings[1:5]).to_dem()) == 0


def test_cell_checks_with_no_tags_are_refused():
    dem = stim.DetectorErrorModel(re.sub(r"\[plane=.\]", "", str(circuit(4, 0.01, "Z").detector_error_model())))
    with pytest.raises(ValueError, match=r"'plane' tag.*relay-osd"):
        XCube().compile_decoder_for_dem(dem=dem)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("basis", "XZ")
def test_an_impossible_shot_is_refused(name, basis):
    source = circuit(4, 0.01, basis)
    with pytest.raises(ValueError, match="no set of the model's errors"):
        predict(source, packed(np.eye(1, source.num_detectors, dtype=np.uint8)), decoder=name)
