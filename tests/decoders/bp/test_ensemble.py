import itertools

import numpy as np
import pytest
import stim

from demforge.circuits import ColourCode, Noise, RotatedSurfaceCode, bb_code, memory_circuit
from demforge.core import InputError
from demforge.decoders import RelayEnsemble, predict
from demforge.decoders.bp.ensemble import Ensemble
from demforge.dem_tools import ErrorModel
from support import count_failures, packed, random_dem, sample


def class_probabilities(model):
    """Syndromes by observables, exactly, with each as the integer of its bits."""
    table = np.zeros(2 ** model.symptoms.shape[0])
    table[0], indices = 1, np.arange(len(table))
    for symptom, prior in zip(
        2 ** np.arange(model.symptoms.shape[0]) @ model.symptoms.toarray(), model.priors, strict=True
    ):
        table = (1 - prior) * table + prior * table[indices ^ symptom]
    return table.reshape(-1, 2**model.num_detectors).T


def every_syndrome(model):
    table = class_probabilities(model)
    possible = np.flatnonzero(table.sum(axis=1))
    shots = possible[:, None] >> np.arange(model.num_detectors) & 1
    return table[possible], predict(model, shots, decoder="relay-ensemble")


SMALL = {
    "surface": lambda: memory_circuit(RotatedSurfaceCode(3), noise=Noise("code_capacity", p=0.08), basis="both"),
    "colour": lambda: memory_circuit(ColourCode(5), noise=Noise("code_capacity", p=0.1)),
    "circuit": lambda: stim.Circuit.generated(
        "repetition_code:memory", distance=4, rounds=3, after_clifford_depolarization=0.06
    ),
} | {f"random {seed}": lambda seed=seed: random_dem(seed, detectors=10, errors=24) for seed in range(4)}


@pytest.mark.parametrize("name", SMALL)
def test_small_models_come_within_five_percent_of_maximum_likelihood(name):
    table, decoding = every_syndrome(ErrorModel.from_stim(SMALL[name]()))
    ours = 1 - table[np.arange(len(table)), decoding.predictions[:, 0]].sum()
    assert ours <= 1.05 * (1 - table.max(axis=1).sum())


def test_the_gap_is_near_the_true_log_odds_of_the_two_likeliest_classes():
    table, decoding = every_syndrome(ErrorModel.from_stim(random_dem(0, detectors=10, errors=24)))
    second, first = np.sort(table, axis=1)[:, -2:].T
    assert np.average(abs(decoding.gaps - np.log(first / second)), weights=first) < 0.5


def test_many_likely_solutions_outweigh_one_that_is_lighter():
    ways = "".join(f"error(0.1) D0 D{middle}\nerror(0.1) D{middle} D1\n" for middle in range(2, 6))
    dem = stim.DetectorErrorModel(ways + "error(0.12) D0 L0\nerror(0.12) D1")
    assert predict(dem, np.array([[1, 1, 0, 0, 0, 0]]), decoder="relay-ensemble").predictions.tolist() == [[0]]


@pytest.fixture(scope="module")
def colour():
    return memory_circuit(ColourCode(5), noise=Noise("uniform", p=0.004), rounds=3, gate_order="colouring")


def test_it_beats_relay_correlated_and_more_members_are_better(colour):
    few, usual = (count_failures(RelayEnsemble(members=members), colour, 4000) for members in (1, 64))
    assert usual < 0.85 * min(few, count_failures("relay-correlated", colour, 4000))


def test_a_shot_is_decoded_alike_in_any_batch(colour):
    model, shots = ErrorModel.from_stim(colour), sample(colour, 60, bit_packed=True)[0]
    ensemble = Ensemble(model, 16)
    together, alone = ensemble.decode(shots, shots), [ensemble.decode(shot[None], shot[None]) for shot in shots]
    assert together.gaps.tolist() == [each.gaps[0] for each in alone]
    assert together.predictions.tolist() == [each.predictions[0].tolist() for each in alone]


def test_the_least_confident_shots_hold_most_failures():
    circuit = memory_circuit(RotatedSurfaceCode(5), noise=Noise("si1000", p=0.002), rounds=3)
    shots, flips = sample(circuit, 15_000, bit_packed=True)
    decoding = predict(circuit, shots, decoder="relay-ensemble")
    is_wrong = (decoding.predictions != flips).any(axis=1)[np.argsort(decoding.gaps)]
    assert 5 * is_wrong[750:].sum() < is_wrong.sum()


def test_pairs_of_faults_are_corrected_in_a_code_of_distance_six():
    model = ErrorModel.from_stim(memory_circuit(bb_code("bb72"), noise=Noise("code_capacity", p=0.01)))
    pairs = model.symptoms.T.toarray()[list(itertools.combinations(range(model.num_mechanisms), 2))].sum(axis=1) % 2
    shots, flips = np.split(pairs, [model.num_detectors], axis=1)
    assert np.array_equal(predict(model, shots, decoder="relay-ensemble").predictions, packed(flips))


@pytest.mark.parametrize("members", [0, 2.5, 5000, True])
def test_a_bad_number_of_members_is_refused(members):
    with pytest.raises(InputError, match="members must be a whole number from 1 to 4096"):
        RelayEnsemble(members=members)
