import dataclasses

import numpy as np
import pymatching
import pytest
from hypothesis import given, strategies
from relay_twin import Twin, pack, sample, small_models, toric_code

from demforge.core import InputError
from demforge.decoders.bp.relay import SOFT_ITERATIONS, SOFT_SCALING, Relay
from demforge.decoders.bp.settings import PLAIN_BP, RelaySettings
from demforge.dem_tools import ErrorModel

SETTINGS = strategies.builds(
    RelaySettings,
    chains=strategies.sampled_from([5, 1]),
    legs=strategies.sampled_from([3, 1]),
    iterations=strategies.sampled_from([4, 1, 2]),
    solutions=strategies.sampled_from([3, 2, 1]),
    patience=strategies.sampled_from([0, 6]),
    easy_iterations=strategies.integers(0, 2),
    scaling=strategies.sampled_from([1, 0.8, 0.1]),
    first_memory=strategies.sampled_from([0.2, 0, -0.99, 0.99]),
    memory_range=strategies.sampled_from([(-0.3, 0.62), (-0.99, 0.99), (0.99, 0.99)]),
)


def decode(model, settings, syndromes, **options):
    """Decodes unpacked shots with a fallback that sets every bit."""
    ones = np.full((model.num_observables + 7) // 8, 255, dtype=np.uint8)
    return Relay(model, settings, **options).decode(pack(syndromes), lambda *_: ones)


def assert_matches_twin(model, settings, syndromes, lanes=None):
    result, twin = decode(model, settings, syndromes, lanes=lanes, share=0), Twin(model)
    for shot, syndrome in enumerate(syndromes):
        flips, iterations = twin.decode(syndrome, settings)
        assert (result.converged[shot], result.iterations[shot]) == (flips is not None, iterations)
        assert np.array_equal(result.predictions[shot], pack([1] * model.num_observables if flips is None else flips))
    return result


@given(small_models(), SETTINGS, strategies.sampled_from([8, 32]))
def test_kernel_matches_its_twin(model, settings, lanes):
    syndromes, _ = sample(model, 12, seed=0, rate=0.2)
    syndromes[-1] = 1  # This one often has no solution.
    assert_matches_twin(model, settings, syndromes, lanes)


@given(small_models())
def test_posteriors_match_the_twin(model):
    syndromes, _ = sample(model, 2, seed=1, rate=0.2)
    twin = Twin(model)
    for syndrome, log_odds in zip(syndromes, Relay(model, PLAIN_BP).posteriors(pack(syndromes)), strict=True):
        mean = np.mean(list(twin.leg(syndrome, twin.priors, 0, SOFT_SCALING, SOFT_ITERATIONS)), axis=0)
        expected = np.log((1 - model.priors) / model.priors)
        expected[twin.mechanisms] += (mean - twin.priors) * twin.unit
        np.testing.assert_allclose(log_odds, expected, atol=1e-9)


@pytest.mark.parametrize("lanes", [8, 16, 32, 64])
def test_a_shot_decodes_alike_in_any_batch_and_width(lanes):
    model, settings = toric_code(6, 0.1), RelaySettings(chains=4, legs=2, iterations=3, solutions=2, easy_iterations=2)
    packed = pack(sample(model, 300, seed=2)[0])

    def fallback(_, log_odds):
        return pack(model.observable_matrix @ (log_odds < 0) % 2)

    alone, relay = Relay(model, settings), Relay(model, settings, lanes=lanes)
    expected = [alone.decode(shot[None], fallback) for shot in packed]
    assert 30 < sum(result.converged[0] for result in expected) < 270
    for shots in np.arange(300), np.arange(300)[::-7]:
        result = relay.decode(packed[shots], fallback)
        for name in "predictions", "converged", "iterations":
            assert np.array_equal(getattr(result, name), [getattr(expected[shot], name)[0] for shot in shots])


def test_converged_shots_satisfy_their_syndromes():
    code = toric_code(9, 0.08)
    model = dataclasses.replace(code, observable_matrix=code.check_matrix)
    syndromes, _ = sample(model, 500, seed=3)
    result = decode(model, RelaySettings(chains=2), syndromes)
    assert 100 < result.converged.sum() < 500
    assert np.array_equal(result.predictions[result.converged], pack(syndromes)[result.converged])


def test_equal_priors_decode_about_as_well_as_matching():
    """Matching finds the lightest solution here. Plain BP is stuck on the toric code's ties."""
    model = toric_code(6, 0.05)
    syndromes, observables = sample(model, 4000, seed=4)
    matching = pymatching.Matching.from_check_matrix(model.check_matrix, faults_matrix=model.observable_matrix)
    reference = np.any(matching.decode_batch(syndromes) != observables, axis=1).sum()

    def failures(settings):
        result = decode(model, settings, syndromes)
        return np.sum(np.any(result.predictions != pack(observables), axis=1) | ~result.converged)

    assert failures(RelaySettings()) < 1.2 * reference < failures(PLAIN_BP)


def test_more_solutions_give_lighter_answers():
    code = toric_code(6, 0.1)
    model = dataclasses.replace(code, observable_matrix=np.eye(code.num_mechanisms))
    syndromes, _ = sample(model, 300, seed=5)
    first = decode(model, RelaySettings(chains=10, solutions=1), syndromes)
    best = decode(model, RelaySettings(chains=10, solutions=10, easy_iterations=0), syndromes)
    weights = [np.unpackbits(result.predictions, axis=1).sum(axis=1) for result in (first, best)]
    assert np.all(weights[1] <= weights[0])
    assert np.any(weights[1] < weights[0])


@pytest.mark.parametrize("shape", [(1, 5000), (3000, 1), (40, 40)])
def test_high_degrees_do_not_overflow(shape):
    priors = np.linspace(0.01, 0.001, shape[1])
    priors[0] = 0.1
    model = ErrorModel(check_matrix=np.ones(shape), observable_matrix=np.eye(1, shape[1]), priors=priors)
    result = assert_matches_twin(model, RelaySettings(chains=2, easy_iterations=0), np.ones((1, shape[0]), dtype=int))
    assert result.converged[0]
    assert result.predictions.tolist() == [[1]]


def test_a_check_of_degree_one_overrules_any_prior():
    model = ErrorModel(check_matrix=np.eye(3), observable_matrix=np.eye(3), priors=[1e-300, 0.01, 0.5])
    syndromes = np.arange(8)[:, None] >> np.arange(3) & 1
    result = decode(model, RelaySettings(), syndromes)
    assert result.converged.all()
    assert result.predictions.ravel().tolist() == list(range(8))


def test_zero_shots():
    result = decode(toric_code(3, 0.1), RelaySettings(), np.zeros((0, 9)))
    assert (result.predictions.shape, result.converged.shape, result.iterations.shape) == ((0, 1), (0,), (0,))


def test_padding_bits_are_not_detection_events():
    result = Relay(toric_code(3, 0.1), PLAIN_BP).decode(np.array([[0, 254]], dtype=np.uint8), None)
    assert (result.predictions.tolist(), result.converged.tolist(), result.iterations.tolist()) == ([[0]], [True], [0])


@pytest.mark.parametrize("syndromes", [np.zeros((1, 1), np.uint8), np.zeros(2, np.uint8), np.zeros((1, 2), bool)])
def test_wrong_syndromes_are_refused(syndromes):
    with pytest.raises(InputError, match=r"uint8 of shape \(shots, 2\)"):
        Relay(toric_code(3, 0.1), PLAIN_BP).decode(syndromes, None)


@pytest.mark.parametrize(("prior", "lanes", "message"), [(0, 8, "prior"), (0.6, 8, "prior"), (0.1, 12, "lanes")])
def test_wrong_priors_and_widths_are_refused(prior, lanes, message):
    with pytest.raises(InputError, match=message):
        Relay(toric_code(3, prior), PLAIN_BP, lanes=lanes)
