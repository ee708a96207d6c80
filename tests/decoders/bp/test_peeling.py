"""Peeling settles shots whose faults hardly touch, and leaves every doubt to BP."""

import dataclasses
import functools

import numpy as np
import pytest
from relay_twin import pack, sample, toric_code

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.decoders import RelayCorrelated, predict
from demforge.decoders.bp.peeling import behind_peeling, suits_peeling
from demforge.decoders.contract import plain_decoding
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.bases import find_sectors
from support import failures


@functools.cache
def bicycle():
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=6)
    return find_sectors(ErrorModel.from_stim(circuit))[0].model


def peel(model, syndromes):
    """Which of these unpacked shots are settled, and the predictions."""

    def give_up(shots):
        result = plain_decoding(np.zeros((len(shots), (model.num_observables + 7) // 8), np.uint8))
        result.left_by_bp[:] = True
        return result

    result = behind_peeling(model, give_up)(pack(syndromes))
    return ~result.left_by_bp, result.predictions


def model_of(*columns):
    """Each mechanism is a string of letters, which are its detectors, and flips an observable if it ends in '!'."""
    return ErrorModel(
        check_matrix=np.array([[letter in column for column in columns] for letter in "abcdefghijkl"]),
        observable_matrix=np.array([[column.endswith("!") for column in columns]]),
        priors=np.full(len(columns), 0.01),
    )


@pytest.mark.parametrize(
    ("columns", "events", "flip"),
    [
        (("abc!", "def"), "", 0),
        (("abc!", "def", "ab", "cde"), "abc", 1),
        (("abc!", "def", "cd"), "abcdef", 1),
        (("abc!", "cde", "fgh"), "abdefgh", 1),
        (("abc!", "def", "abd", "cef!"), "abcdef", 1),
        (("abc!", "def", "abd", "cef"), "abcdef", None),
        (("abc!", "cde", "abf", "fde"), "abde", None),
        (("abc!", "cde", "fgh", "hij"), "abdefgij", None),
        (("abc!", "def"), "a", None),
    ],
)
def test_a_shot_is_settled_only_by_covers_that_agree_and_hide_at_most_one_detector(columns, events, flip):
    settled, predictions = peel(model_of(*columns), [[letter in events for letter in "abcdefghijkl"]])
    assert (predictions[0, 0] if settled[0] else None) == flip


def test_every_single_fault_is_settled_rightly():
    model = bicycle()
    settled, predictions = peel(model, model.check_matrix.T.toarray())
    assert settled.all()
    assert failures(predictions, pack(model.observable_matrix.T.toarray())) == 0


def test_no_pair_of_touching_faults_is_settled_wrongly():
    model = bicycle()
    first, second = np.nonzero(np.triu((model.check_matrix.T @ model.check_matrix).toarray(), 1))
    checks, flips = model.check_matrix.T.toarray(), pack(model.observable_matrix.T.toarray())
    settled, predictions = peel(model, checks[first] ^ checks[second])
    # Not all, since a part of a pair can look like an isolated fault.
    assert settled[(checks[first] & checks[second]).sum(axis=1) == 1].mean() > 0.9
    assert failures(predictions[settled], (flips[first] ^ flips[second])[settled]) == 0


@pytest.mark.parametrize("rate", [0.001, 0.004, 0.012])
def test_what_is_settled_gives_the_syndrome_in_any_batch(rate):
    """With the detectors as the observables, the flips are the explanation's syndrome."""
    model = dataclasses.replace(bicycle(), observable_matrix=bicycle().check_matrix)
    syndromes, _ = sample(model, 1000, seed=0, rate=rate)
    settled, predictions = peel(model, syndromes)
    assert settled.any()
    assert np.array_equal(predictions[settled], pack(syndromes)[settled])
    assert np.array_equal(peel(model, syndromes[::-3])[0], settled[::-3])


def test_too_many_events_or_pieces_are_left_to_bp():
    apart = np.repeat(np.eye(22), 3, axis=0)
    model = ErrorModel(check_matrix=apart, observable_matrix=np.ones((1, 22)), priors=np.full(22, 0.01))
    assert peel(model, [np.arange(66) < 63, np.arange(66) < 66])[0].tolist() == [True, False]
    triples = [a + b + c for a in "abcdefghi" for b in "abcdefghi" for c in "abcdefghi" if a < b < c]
    assert peel(model_of(*triples), [np.arange(12) < 6, np.arange(12) < 9])[0].tolist() == [True, False]


def test_models_in_which_isolated_faults_mislead_are_not_peeled():
    plain = model_of("abc!", "def", "ghi")
    assert suits_peeling(plain)
    assert not suits_peeling(toric_code(5, 0.01))
    assert not suits_peeling(model_of("abc!", "def", "g"))
    assert not suits_peeling(model_of("abc!", "def", "abc"))
    assert not suits_peeling(dataclasses.replace(plain, priors=np.array([0.01, 0.01, 1e-5])))


def test_relay_correlated_needs_no_bp_for_most_quiet_shots_of_a_large_model():
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.0005), rounds=12)
    shots, flips = circuit.compile_detector_sampler(seed=0).sample(500, separate_observables=True, bit_packed=True)
    decoding = predict(circuit, shots, decoder=RelayCorrelated())
    assert failures(decoding.predictions, flips) == 0
    assert np.mean(decoding.iterations == 0) > 0.9
