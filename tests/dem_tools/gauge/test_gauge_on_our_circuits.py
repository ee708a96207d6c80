"""The circuit writer's rule for gauge detectors against `split_detectors`, which shares no code with it."""

import itertools
import math

import numpy as np
import pymatching
import pytest

from demforge.circuits import (
    CssCode,
    Noise,
    memory_circuit,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
    subsystem_toric_code,
)
from demforge.decoders import inspect_model, predict
from demforge.dem_tools import ErrorModel, merge_detectors, split_detectors
from demforge.dem_tools.bases import find_sectors
from support import failures, sample

pytestmark = pytest.mark.filterwarnings("ignore:nothing to", "ignore:.*subsystem code", "ignore:.*schedul")


def bacon_shor():
    step = np.eye(3, 4, dtype=int) + np.eye(3, 4, 1, dtype=int)
    return CssCode(hx=np.kron(step, np.eye(4, dtype=int)), hz=np.kron(np.eye(4, dtype=int), step))


CODES = {
    "toric": lambda: subsystem_toric_code(3),
    "planar": lambda: subsystem_planar_code(3),
    "octagons": lambda: subsystem_hyperbolic_code(order=32, refine=2),
    "hexagons": lambda: subsystem_hyperbolic_code(order=96, faces=6),
    "bacon-shor": bacon_shor,
}


def assert_same_model(first, second):
    first, second = ErrorModel.from_stim(first), ErrorModel.from_stim(second)
    assert first.symptoms.shape == second.symptoms.shape
    assert (first.symptoms != second.symptoms).nnz == 0
    assert np.allclose(first.priors, second.priors, rtol=1e-9, atol=0)
    assert first.coordinates == second.coordinates


def check_round_trip(code, **settings):
    on, off = (memory_circuit(code, gauge_fixing=flag, **settings) for flag in (True, False))
    split = split_detectors(off.without_tags())
    assert_same_model(split, on)
    for fixed in (split, on):
        assert_same_model(merge_detectors(fixed), off)
        assert_same_model(merge_detectors(fixed.detector_error_model(approximate_disjoint_errors=True)), off)


@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize("word", ["ZX", "Z2X2", "ZX3", "X", "IXXZ"])
@pytest.mark.parametrize("name", CODES)
def test_split_gives_gauge_fixing_and_merge_undoes_it(name, word, basis):
    check_round_trip(CODES[name](), noise=Noise("depolarizing", p=0.001), schedule=word, repeats=5, basis=basis)


@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize("noise", ["code_capacity", "phenomenological", "uniform", "si1000", "independent"])
def test_under_every_noise(noise, basis):
    model = Noise(noise, p=0.001, eta=10 if noise == "independent" else None)
    repeats = 1 if noise == "code_capacity" else 3
    check_round_trip(subsystem_planar_code(3), noise=model, schedule="ZZXXX", repeats=repeats, basis=basis)


@pytest.mark.parametrize("serial", [False, True])
def test_all_short_words_once_through(serial):
    for letters in itertools.product("ZXI", repeat=3):
        if set(letters) != {"I"}:  # With no measurement at all, `split` cannot know what the gauge operators are.
            settings = {"schedule": "".join(letters), "repeats": 1, "serial": serial, "basis": "X"}
            check_round_trip(subsystem_toric_code(3), noise=Noise("depolarizing", p=0.001), **settings)


def test_gauge_merged_on_the_split_circuit_is_matching_on_the_whole_one():
    noise = Noise("independent", p=0.007, eta=math.inf)
    on, off = (
        memory_circuit(subsystem_toric_code(5), noise=noise, basis="X", schedule="ZX3", repeats=3, gauge_fixing=flag)
        for flag in (True, False)
    )
    assert "gauge-merged" in inspect_model(on)["decoders"]
    stock = {}
    for name, circuit in (("on", on), ("off", off)):
        dem = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
        shots, flips = sample(circuit, 5000)  # The gates are the same, so one seed gives both the same errors.
        stock[name] = failures(pymatching.Matching.from_detector_error_model(dem).decode_batch(shots), flips)
    shots, flips = sample(on, 5000, bit_packed=True)
    merged = failures(predict(on, shots, decoder="gauge-merged").predictions, flips)
    assert merged == pytest.approx(stock["off"], rel=0.02)
    assert stock["on"] < 0.6 * merged


@pytest.mark.parametrize("gauge_fixing", [False, True])
@pytest.mark.parametrize("noise", ["code_capacity", "phenomenological", "depolarizing"])
@pytest.mark.parametrize("size", [3, 5])
def test_the_planar_codes_corners_stay_in_their_basis(size, noise, gauge_fixing):
    """An edge there is the sum of two boundary edges, as a Y error is."""
    settings = {"noise": Noise(noise, p=0.004), "schedule": "ZZXX", "gauge_fixing": gauge_fixing}
    model = ErrorModel.from_stim(memory_circuit(subsystem_planar_code(size), **settings))
    (sector,) = find_sectors(model)
    assert sector.detectors.tolist() == [
        row for row in np.unique(model.check_matrix.indices) if model.coordinates[row][-1]
    ]
