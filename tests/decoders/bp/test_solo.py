"""BP on one shot at a time gives just what the lanes give."""

import numpy as np
import pytest
from hypothesis import given, strategies
from relay_twin import pack, sample, small_models

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.decoders.bp import relay
from demforge.decoders.bp.settings import RelaySettings
from demforge.decoders.relay._rewiring import rewire
from demforge.dem_tools import ErrorModel

SETTINGS = strategies.builds(
    RelaySettings,
    chains=strategies.sampled_from([3, 1]),
    legs=strategies.just(2),
    iterations=strategies.sampled_from([6, 1]),
    solutions=strategies.sampled_from([1, 2]),
    patience=strategies.sampled_from([0, 0, 6]),
    easy_iterations=strategies.sampled_from([3, 0, 9]),
    scaling=strategies.sampled_from([1, 0.8]),
    first_memory=strategies.sampled_from([0.2, -0.99, 0.99]),
)


def assert_same_in_threes(model, settings, syndromes, **options):
    expected = relay.Relay(model, settings, **options).decode(syndromes, None)
    solo = relay.Relay(model, settings, solo=True, **options)
    results = [solo.decode(syndromes[start : start + 3], None) for start in range(0, len(syndromes), 3)]
    for name in "predictions", "converged", "iterations", "weights":
        assert np.array_equal(np.concatenate([getattr(each, name) for each in results]), getattr(expected, name))
    return expected


@given(small_models(), SETTINGS)
def test_small_models_decode_alike(model, settings):
    syndromes, _ = sample(model, 12, seed=0, rate=0.2)
    syndromes[-1] = 1
    assert_same_in_threes(model, settings, pack(syndromes))


@pytest.mark.parametrize("shape", [(1, 5000), (3000, 1), (40, 40)])
def test_high_degrees_decode_alike(shape):
    priors = np.linspace(0.1, 0.001, shape[1])
    model = ErrorModel(check_matrix=np.ones(shape), observable_matrix=np.eye(1, shape[1]), priors=priors)
    assert_same_in_threes(model, RelaySettings(chains=1, patience=0), pack(np.ones((1, shape[0]))))


def test_a_rewired_graph_decodes_alike_and_only_hard_shots_reach_the_lanes(monkeypatch):
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.005), rounds=2)
    rewired = rewire(ErrorModel.from_stim(circuit))
    syndromes = pack((rewired.detector_map @ circuit.compile_detector_sampler(seed=0).sample(90).T).T)
    queued, run_batch = [], relay.run_batch
    monkeypatch.setattr(relay, "run_batch", lambda *given: queued.append(len(given[-2])) or run_batch(*given))
    settings = RelaySettings(chains=2, legs=2, iterations=5, solutions=1, scaling=0.97)
    expected = assert_same_in_threes(rewired.model, settings, syndromes, focus=rewired.focus, share=0.5)
    assert 0 < sum(queued[1:]) == np.sum(expected.iterations > 5) < 45
