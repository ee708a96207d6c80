"""What every decoder promises. Those for one family of codes get its circuits in place of the general models."""

import pickle
import re

import numpy as np
import pymatching
import pytest
import stim

from demforge.circuits import (
    HypergraphProductCode,
    Noise,
    TailoredCode,
    XCubeCode,
    bb_code,
    memory_circuit,
    subsystem_toric_code,
)
from demforge.decoders import sinter_decoders
from demforge.dem_tools import compile_model
from support import failures, sample, surface_circuit

HOME_CIRCUITS = {
    "-lr": lambda: memory_circuit(bb_code("bb72"), noise=Noise("code_capacity", p=0.04)),
    "tailored": lambda: memory_circuit(TailoredCode(5), noise=Noise("phenomenological", p=0.06, eta=10), basis="both"),
    # The next circuit is above the threshold of this one.
    "xcube-paper": lambda: memory_circuit(XCubeCode(4), noise=Noise("code_capacity", p=0.015), basis="both"),
    "xcube": lambda: memory_circuit(XCubeCode(4), noise=Noise("code_capacity", p=0.04), basis="both"),
    "ssf": lambda: memory_circuit(HypergraphProductCode(bits=16), noise=Noise("code_capacity", p=0.035), basis="both"),
}
SPECIAL = [name for name in sinter_decoders() if any(family in name for family in HOME_CIRCUITS)]


def home_circuit(name):
    """A circuit with hard shots, if the decoder is for one family only."""
    return next((build() for family, build in HOME_CIRCUITS.items() if family in name), None)


@pytest.fixture(params=[name for name in sinter_decoders() if name not in SPECIAL])
def decoder(request):
    return sinter_decoders()[request.param]


def decode(decoder, dem, shots):
    dem = stim.DetectorErrorModel(dem) if isinstance(dem, str) else dem
    packed = np.packbits(
        np.array(shots, dtype=np.uint8).reshape(len(shots), dem.num_detectors), axis=1, bitorder="little"
    )
    result = decoder.compile_decoder_for_dem(dem=dem).decode_shots_bit_packed(bit_packed_detection_event_data=packed)
    assert (result.dtype, result.shape) == (np.uint8, (len(shots), (dem.num_observables + 7) // 8))
    bits = np.unpackbits(result, axis=1, bitorder="little")
    assert not bits[:, dem.num_observables :].any()
    return bits[:, : dem.num_observables]


def test_no_detectors(decoder):
    assert decode(decoder, "error(0.1) L0\nerror(0.9) L1", [[], []]).tolist() == [[0, 1], [0, 1]]
    assert decode(decoder, "", [[]]).tolist() == [[]]


def test_no_observables(decoder):
    assert decode(decoder, "error(0.1) D0 D1 D2\nerror(0.1) D0", [[1, 1, 1]]).tolist() == [[]]


def test_no_errors(decoder):
    assert decode(decoder, "detector D1\nlogical_observable L0", [[0, 0]]).tolist() == [[0]]


def test_zero_shots(decoder):
    assert decode(decoder, surface_circuit().detector_error_model(), []).shape == (0, 1)


@pytest.mark.parametrize("count", [7, 8, 9, 65])
@pytest.mark.parametrize("connected", [False, True])
def test_any_number_of_observables(decoder, count, connected):
    dem = "\n".join(f"error(0.1) D{index} L{index}" for index in range(count))
    if connected:
        dem += "".join(f"\nerror(1e-6) D{index} D{index + 1}" for index in range(count - 1))
    shots = np.random.default_rng(count).integers(0, 2, (20, count))
    assert np.array_equal(decode(decoder, dem, shots), shots)


def test_suggested_splits_change_nothing(decoder):
    circuit = surface_circuit(3, 0.01)
    shots, flips = sample(circuit, 1000)
    plain, split = (
        decode(decoder, circuit.detector_error_model(decompose_errors=flag), shots) for flag in (False, True)
    )
    assert failures(plain, split) <= 2  # The two spellings round the priors differently, which can break a tie.
    assert failures(plain, flips) < flips.sum() / 2


def test_a_hyperedge_with_only_a_suggested_split(decoder):
    dem = "error(0.1) D0 D1 L0 ^ D2 D3\nerror(0.1) D0 D4\nerror(0.1) D1 D5"
    assert decode(decoder, dem, [[1, 1, 1, 1, 0, 0], [1, 0, 0, 0, 1, 0]]).tolist() == [[1], [0]]


@pytest.mark.parametrize("order", [1, -1])
def test_the_likelier_of_parallel_errors_wins(decoder, order):
    dem = "\n".join(["error(0.001) D0 D1", "error(0.3) D0 D1 L0"][::order])
    assert decode(decoder, dem, [[1, 1]]).tolist() == [[1]]


def test_extreme_probabilities_and_repeated_targets(decoder):
    dem = "error(1) D0 L0\nerror(0.5) D1 L1\nerror(0) D1 L2\nerror(0.1) D2 D2 D0 L2\ndetector D3"
    assert decode(decoder, dem, [[1, 1, 0, 0], [0, 0, 0, 0]]).tolist() == [[1, 1, 0], [1, 0, 1]]


# Three parts that share nothing, with D6 and D7 idle between them. The `^` suggests edges that flip the wrong things.
ODD_MODEL = """
    error(0.1) D0 L0 ^ D1 D2 L0
    error(0.1) D0 D1 L1
    error(0.1) D2 L1
    error(0.1) D3 D4 L69
    error(0.001) D4 D3
    error(0.1) D4 D5 D5 D5
    error(1) D5 L3
    error(0.5) D8 L4
    error(0) D6 L5
    error(0.01) L6
    error(0.9) L7
"""
ODD_SHOTS = {(0, 1, 2, 5): [3, 7], (0, 1, 5): [1, 3, 7], (3, 4, 5, 8): [3, 4, 7, 69], (2, 4): [1, 3, 7]}


def test_a_model_that_is_odd_in_every_way(decoder):
    shots = [np.isin(np.arange(9), fired) for fired in ODD_SHOTS]
    assert [np.flatnonzero(row).tolist() for row in decode(decoder, ODD_MODEL, shots)] == list(ODD_SHOTS.values())


def test_that_model_compiles_for_a_stock_matcher():
    with pytest.warns(UserWarning, match="approximated"):
        compiled = compile_model(stim.DetectorErrorModel(ODD_MODEL.replace("error(0.9) L7", "")))
    shots = compiled.map_shots(np.array([np.isin(np.arange(9), fired) for fired in ODD_SHOTS]))
    predictions = pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(shots)
    assert [{*np.flatnonzero(row), 7} for row in predictions] == list(map(set, ODD_SHOTS.values()))


def test_a_pickled_decoder_is_small_and_equal_even_after_use(decoder):
    dem = "error(0.1) D0 L0"
    decode(decoder, dem, [[1]])
    data = pickle.dumps(decoder)
    assert len(data) < 1000 and pickle.loads(data) == decoder
    assert decode(pickle.loads(data), dem, [[1]]).tolist() == [[1]]


@pytest.mark.parametrize("name", sinter_decoders())
def test_a_shot_gets_the_same_prediction_in_any_batch(name):
    code = bb_code("tc", size=4) if name == "belief-matching" else bb_code("bb72")
    circuit = home_circuit(name) or memory_circuit(code, noise=Noise("uniform", p=0.012), rounds=5, basis="Z")
    if name.startswith("symatch-") and name not in ("symatch-bp", "symatch-relay"):  # These take longer.
        circuit = memory_circuit(bb_code("gt98"), noise=Noise("code_capacity", p=0.12))
    shots, _ = sample(circuit, 120, bit_packed=True)
    kept, dem = shots.copy(), circuit.detector_error_model(approximate_disjoint_errors=True)
    first, second = (sinter_decoders()[name].compile_decoder_for_dem(dem=dem) for _ in "12")
    whole = first.decode(shots)
    assert not whole.iterations.any() or whole.left_by_bp.any() or whole.iterations.max() > 200  # Some shots are hard.
    assert np.array_equal(shots, kept)
    order = np.random.default_rng(0).permutation(len(shots))
    for batch in np.split(order, [1, 2, 5, 38, 102]):
        assert np.array_equal(second.decode(shots[batch]).predictions, whole.predictions[batch])


@pytest.mark.parametrize(
    ("shots", "cause"),
    [
        (np.zeros((1, 3), np.uint8), "shape"),
        (np.zeros((1, 1), np.int64), "uint8"),
        (np.zeros((1, 1), bool), "one for each detector"),
        (np.full((1, 2), 2, np.uint8), "only 0 and 1"),
        (np.full((1, 1), 4, np.uint8), "beyond"),
    ],
)
def test_shots_that_do_not_fit_are_refused(decoder, shots, cause):
    with pytest.raises(ValueError, match=cause):
        decoder.compile_decoder_for_dem(dem=stim.DetectorErrorModel("error(0.1) D0 D1 L0")).decode(shots)


def test_a_shot_that_the_model_cannot_produce_is_refused(decoder):
    with pytest.raises(ValueError, match="no set of the model's errors"):
        decode(decoder, "error(0.1) D0 D1 L0\nerror(0.1) D1 D2\nerror(0.1) D0 D2", [[1, 0, 0]])


@pytest.mark.parametrize("name", SPECIAL)
def test_a_decoder_for_one_family_names_a_general_one_for_other_models(name):
    other = memory_circuit(
        subsystem_toric_code(4), noise=Noise("uniform", p=0.001), schedule="Z2X2"
    ).detector_error_model()
    for dem in (other, "error(0.1) D0 D1 L0"):
        with pytest.raises(ValueError, match="relay-osd"):
            decode(sinter_decoders()[name], dem, [])
    assert decode(sinter_decoders()[name], "error(0.9) L1", [[]]).tolist() == [[0, 1]]


@pytest.mark.parametrize("name", SPECIAL)
def test_a_decoder_for_one_family_keeps_the_contract_on_it(name):
    decoder, circuit = pickle.loads(pickle.dumps(sinter_decoders()[name])), home_circuit(name)
    dem, (shots, flips) = circuit.detector_error_model(approximate_disjoint_errors=True), sample(circuit, 100)
    plain = decode(decoder, dem, shots)
    assert (plain != flips).sum() < flips.sum() * 0.75
    assert not len(decode(decoder, dem, []))
    assert not decode(decoder, dem, shots[:1] * 0).any()
    widened = decode(decoder, re.sub(r"(error.*) L0\b", r"\1 L0 L200", str(dem)), shots)
    assert np.array_equal(widened[:, 200], widened[:, 0])
    assert failures(widened[:, : plain.shape[1]], flips) <= failures(plain, flips) + 3  # Ties may fall otherwise.
    assert len(pickle.dumps(decoder)) < 1000
