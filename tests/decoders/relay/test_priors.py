"""Priors for each shot and the chosen errors, against brute force."""

import itertools

import numpy as np
import pytest
import stim
from chosen_errors import NAMES, assert_errors_give, bits, columns_of, compiled
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.decoders import sinter_decoders
from support import random_dem, surface_circuit


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=15)
@given(seed=st.integers(0, 10**6))
def test_errors_give_the_shot_under_any_priors_and_in_any_batch(name, seed):
    rng, dem = np.random.default_rng(seed), random_dem(seed, errors=12, sizes=(0, 1, 2, 3))
    priors = rng.choice([0, 1e-4, 0.05, 0.3, 0.5, 0.8, 1], size=(40, dem.num_errors))
    shots = ((rng.random(priors.shape) < priors) @ columns_of(dem) % 2)[:, : dem.num_detectors].astype(bool)
    decoder = compiled(name, dem)
    decoding = decoder.decode(shots, priors=priors, errors=True)
    assert_errors_give(dem, shots, decoding)
    chosen = bits(decoding.errors, dem.num_errors)
    assert not chosen[priors == 0].any() and chosen[priors == 1].all()
    assert np.array_equal(
        decoder.decode(shots[:4:-1], priors=priors[:4:-1], errors=True).errors, decoding.errors[:4:-1]
    )


@pytest.mark.parametrize("name", NAMES)
def test_solutions_are_nearly_always_the_lightest_under_the_shots_own_priors(name):
    rng, lightest = np.random.default_rng(5), []
    for seed in range(6):
        dem = random_dem(seed, errors=12)
        table, every = columns_of(dem)[:, : dem.num_detectors], np.array(list(itertools.product((0, 1), repeat=12)))
        priors = 10 ** rng.uniform(-2, -0.35, size=(50, 12))
        shots, weights = (rng.random(priors.shape) < priors) @ table % 2, np.log((1 - priors) / priors)
        decoding = compiled(name, dem).decode(shots, priors=priors, errors=True)
        assert decoding.weights == pytest.approx((bits(decoding.errors, 12) * weights).sum(axis=1))
        fits = (every @ table % 2 == shots[:, None]).all(axis=2)
        lightest += list(decoding.weights < np.where(fits, weights @ every.T, np.inf).min(axis=1) + 1e-4)
    assert np.mean(lightest) >= 0.98


@pytest.mark.parametrize("name", NAMES)
def test_priors_that_point_at_the_true_errors_mend_a_hopeless_circuit(name):
    dem = surface_circuit(3, 0.02).detector_error_model(decompose_errors=True)
    shots, flips, errors = dem.compile_sampler(seed=1).sample(300, return_errors=True)
    decoder = compiled(name, dem)
    assert (bits(decoder.decode(shots).predictions, 1) != flips).sum() > 25
    assert (bits(decoder.decode(shots, priors=np.where(errors, 0.4, 1e-5)).predictions, 1) != flips).sum() <= 2
    some = np.random.default_rng(1).permutation(dem.num_errors)[:150]
    whole = np.tile([each.args_copy()[0] for each in dem.flattened() if each.type == "error"], (300, 1))
    whole[:, some] = np.where(errors[:, some], 0.7, 1e-5)
    listed = decoder.decode(shots, priors=whole[:, some], columns=some)
    assert np.array_equal(listed.predictions, decoder.decode(shots, priors=whole).predictions)


@pytest.mark.parametrize("name", NAMES)
def test_the_errors_of_a_circuit_cover_both_bases(name):
    circuit = surface_circuit(3, 0.005)
    dem = circuit.detector_error_model()
    shots, flips = circuit.compile_detector_sampler(seed=2).sample(2000, separate_observables=True)
    decoder = compiled(name, dem)
    decoding = decoder.decode(shots, errors=True)
    assert_errors_give(dem, shots, decoding)
    plain = (bits(decoder.decode(shots).predictions, 1) != flips).sum()
    assert 10 < (bits(decoding.predictions, 1) != flips).sum() <= 1.25 * plain
    singles = columns_of(dem)[:, : dem.num_detectors]
    assert (bits(decoder.decode(singles, errors=True).errors, dem.num_errors).sum(axis=1) == 1).mean() > 0.9
    assert decoder.decode(shots[:0], priors=np.zeros((0, dem.num_errors)), errors=True).errors.shape[0] == 0


def test_gaps_follow_the_shots_priors():
    dem = stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0\nerror(0) L0")
    priors = [[0.1, 0.01, 0], [0.1, 0.2, 0], [0.1, 0.01, 0.4]]
    decoding = compiled("relay-ensemble", dem, gaps=True).decode(np.ones((3, 1), bool), priors=priors)
    assert decoding.gaps == pytest.approx(np.log([11, 9 / 4, 1.5]), abs=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": [0.1, 0.1, 0.1]}, r"shape \(1, 2\) or \(2,\).*not \(3,\)"),
        ({"priors": np.full((2, 2), 0.1)}, r"shape \(1, 2\)"),
        ({"priors": [[0.1, np.nan]]}, r"entry \[0, 1\] is nan"),
        ({"priors": [1.5, 0.1]}, r"from 0 to 1, but entry \[0\] is 1.5"),
        ({"priors": [-0.1, 0.1]}, "from 0 to 1"),
        ({"priors": ["a", "b"]}, "array of probabilities"),
        ({"priors": [[0.1], [0.1, 0.2]]}, "different lengths"),
        ({"priors": [0.1], "columns": [2]}, "from 0 to 1"),
        ({"priors": [0.1], "columns": [-1]}, "model's 2 errors"),
        ({"priors": [0.1], "columns": [0.5]}, "whole numbers"),
        ({"priors": [0.1, 0.1], "columns": [1, 1]}, "twice"),
        ({"columns": [1]}, "needs priors"),
    ],
)
def test_bad_priors_are_refused(options, message):
    decoder = compiled("relay-osd", stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0 D1"))
    with pytest.raises(ValueError, match=message):
        decoder.decode(np.zeros((1, 2), bool), **options)


def test_other_decoders_name_those_that_take_priors():
    assert tuple(name for name, each in sinter_decoders().items() if each.takes_priors) == NAMES
    with pytest.raises(ValueError, match="relay-osd, relay-correlated and relay-ensemble"):
        compiled("symatch", stim.DetectorErrorModel("error(0.1) D0 L0")).decode(np.zeros((1, 1), bool), errors=True)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "text", ["error(0.1) D0 D1 L0", "error(0.1) L0\ndetector D1", "error(0.1) D1 L0\nerror(0.1) D2"]
)
def test_a_shot_that_no_error_gives_is_refused(name, text):
    dem = stim.DetectorErrorModel(text)
    with pytest.raises(ValueError, match="no set of the model's errors"):
        compiled(name, dem).decode(np.eye(1, dem.num_detectors, dtype=bool), errors=True)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("other", ["D0", "D0 D1 D2"], ids=["equal", "equal in a basis"])
def test_priors_of_one_half_that_merge_can_still_be_lowered(name, other):
    dem = stim.DetectorErrorModel(f"error(0.5) D0\nerror(0.5) {other}\nerror(0.001) D0 L0\nerror(0.5) D1 D2")
    priors = [[0.3, 0.3, 0.001, 0.3], [0.001, 0.001, 0.3, 0.3]]
    assert compiled(name, dem).decode(np.array([[1, 0, 0]] * 2, bool), priors=priors).predictions.tolist() == [[0], [1]]
