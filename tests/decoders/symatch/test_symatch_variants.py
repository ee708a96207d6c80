"""Over-matching, the L/R pre-decoder, correlated matching, and the relay decoders' further stages."""

import numpy as np
import pytest

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.decoders import RelayCorrelated, RelayOsd, RelaySettings, inspect_model, predict
from demforge.decoders.symatch._outer_code import decode_outer_code
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.lattices.sides import find_sides
from demforge.dem_tools.model.lightest_logical import lightest_logical
from demforge.studies import exhaust
from support import count_failures, failures, packed, sample, surface_circuit

GROSS = bb_code("gross")


def capacity(code=GROSS, p=0.0208):
    return memory_circuit(code, noise=Noise("code_capacity", p=p))


def qubit_model(code):
    return ErrorModel(check_matrix=code.z_check_matrix, observable_matrix=code.z_logicals, priors=np.full(code.n, 0.02))


@pytest.mark.parametrize("seed", range(10))
def test_the_transform_finds_the_codeword_that_brute_force_finds(seed):
    rng = np.random.default_rng(seed)
    patterns, weights = np.append(1 << np.arange(5), rng.integers(1, 32, 20)), rng.integers(1, 1000, 25)
    votes = rng.integers(0, 2, (30, 25), dtype=np.uint8)
    scores = (votes[:, None] == np.bitwise_count(np.arange(32)[:, None] & patterns) % 2) @ weights
    found = decode_outer_code(votes, weights, patterns[None], np.array([0, 5])) @ (1 << np.arange(5))
    assert np.array_equal(scores[np.arange(30), found], scores.max(axis=1))
    # In two blocks, no change within either block may be left that helps.
    found = decode_outer_code(votes, weights, np.array([patterns & 7, patterns >> 3]), np.array([0, 3, 5])) @ (
        1 << np.arange(5)
    )
    nearby = found[:, None] ^ np.array([*range(8), 8, 16, 24])
    assert np.array_equal(scores[np.arange(30), found], np.take_along_axis(scores, nearby, axis=1).max(axis=1))


@pytest.mark.parametrize(("name", "most"), [("symatch-simplex", 10), ("symatch-lr", 200), ("symatch-bp", 0)])
def test_weight_two_errors_of_the_gross_code(name, most):
    # Plain symatch fails on 279. The paper's two directions have 10 and 0 with simplex, and 0 and 126 with L/R.
    assert exhaust(capacity(), decoder=name, weight=2, processes=1).failures <= most


def test_correlated_matching_beats_simplex():
    source = capacity(p=0.05)
    assert count_failures("symatch-correlated", source, 150) < 0.75 * count_failures("symatch-simplex", source, 150)


@pytest.mark.parametrize("code", [GROSS, bb_code("gt240"), bb_code("d180"), bb_code("toric", size=4)])
def test_the_two_sides_are_found_from_the_coordinates(code):
    model = ErrorModel.from_stim(capacity(code))
    columns = model.check_matrix.T.toarray()
    found = {frozenset(map(bytes, columns[side])) for side in find_sides(model)[0]}
    assert found == {frozenset(map(bytes, half)) for half in np.split(code.z_check_matrix.T.copy(), 2)}


def test_lr_corrects_light_errors_on_one_side():
    errors = np.zeros((400, 144), dtype=np.uint8)
    for shot, rng in enumerate(map(np.random.default_rng, range(400))):
        errors[shot, 72 * (shot % 2) + rng.choice(72, 3, replace=False)] = 1
    shots, flips = packed(errors @ GROSS.z_check_matrix.T & 1), packed(errors @ GROSS.z_logicals.T & 1)
    counts = [
        failures(predict(capacity(), shots, decoder=name).predictions, flips) for name in ("symatch-lr", "symatch")
    ]
    assert counts[0] == 0 and counts[1] > 10


@pytest.mark.parametrize("name", ["symatch-lr-simplex", "symatch-bp-lr-simplex", "symatch-correlated"])
def test_the_variants_work_at_circuit_level(name):
    source = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=2)
    assert name in inspect_model(source)["decoders"]
    assert count_failures(name, source, 600) < count_failures("symatch", source, 600) / 2


def test_lr_says_where_it_has_no_meaning():
    with pytest.raises(ValueError, match="left and right qubits have no meaning"):
        predict(surface_circuit(), np.zeros((0, 3), np.uint8), decoder="symatch-lr")


@pytest.mark.parametrize("name", ["d36", "bb72", "bb90", "gt98", "gross", "lc224"])
def test_the_search_finds_the_published_distance(name):
    code = bb_code(name)
    assert lightest_logical(qubit_model(code), np.ones(code.n, dtype=np.int64)) == code.distance


def test_patience_corrects_the_weight_five_errors_that_one_solution_gets_wrong():
    model, rng = qubit_model(GROSS), np.random.default_rng(0)
    members = rng.integers(0, 144, (300_000, 5))
    shots, flips = (
        np.bitwise_xor.reduce(packed(each.T)[members], axis=1) for each in (GROSS.z_check_matrix, GROSS.z_logicals)
    )
    hasty = RelayOsd(bp=RelaySettings(patience=0))
    counts = [failures(predict(model, shots, decoder=each).predictions, flips) for each in ("symatch-relay", hasty)]
    assert counts[0] == 0 and counts[1] > 5


@pytest.mark.parametrize("basis", ["X", "both"])
def test_both_bases_together_fail_half_as_often_as_one(basis):
    source = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.004), rounds=3, basis=basis)
    assert count_failures("relay-correlated", source, 1500) < 0.6 * count_failures("relay-osd", source, 1500)


def test_each_stage_of_relay_correlated_is_right_alone():
    source = memory_circuit(bb_code("bb72"), noise=Noise("code_capacity", p=0.05, eta=0.5), basis="both")
    shots, flips = source.compile_detector_sampler(seed=0).sample(150, separate_observables=True, bit_packed=True)
    never = RelaySettings(chains=1, legs=1, iterations=1, solutions=1)
    counts = [
        failures(predict(source, shots, decoder=each).predictions, flips)
        for each in ("relay-osd", RelayCorrelated(quick_iterations=0), RelayCorrelated(quick_iterations=0, bp=never))
    ]
    assert max(counts[1:]) < counts[0]


def test_the_papers_bp_leaves_what_ldpcs_bp_osd_leaves():
    circuit = memory_circuit(bb_code("gross"), noise=Noise("code_capacity", p=0.05))
    shots, flips = sample(circuit, 400, bit_packed=True)
    ours, osd = (predict(circuit, shots, decoder=name) for name in ("symatch-bp-paper", "bp-osd-paper"))
    left = ours.left_by_bp
    assert np.array_equal(left, osd.left_by_bp) and np.array_equal(ours.predictions[~left], osd.predictions[~left])
    assert 0 < left.sum() <= failures(ours.predictions, flips) < 40 and ours.iterations.max() == 1000
