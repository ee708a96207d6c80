"""Light errors are decoded as the likeliest error would have it, in models of any size."""

import itertools

import numpy as np
import pytest
import stim
from hypothesis import given, strategies

from demforge.circuits import CssCode, Noise, bb_code, memory_circuit, plan_experiments
from demforge.decoders import RelayOsd, RelaySettings, predict
from demforge.decoders.bp.graph import exact_weights
from demforge.decoders.bp.lighter import Improver
from demforge.dem_tools import ErrorModel, NotMatchableError
from demforge.dem_tools.bases import find_sectors
from support import colour_matrix, failures, packed, published, wrong_single_faults

RELAYS = ("relay-osd", "relay-correlated", "relay-ensemble", "symatch-relay")
TRAP = """
    error(0.004) D0 D1
    error(0.004) D0 D2 L0
    error(0.002) D0
    error(0.002) D0 D1 D2
    error(0.001) D3
    error(0.001) D0 D1 D3
"""
"""BP explains D0 alone by three errors, which flip L0."""


@strategies.composite
def tiny_models(draw):
    rng = np.random.default_rng(draw(strategies.integers(0, 2**32)))
    detectors, lowest = draw(strategies.integers(3, 8)), draw(strategies.sampled_from([-3, -7, -1.5]))
    checks = rng.random((detectors, 12)) < draw(strategies.sampled_from([0.25, 0.5]))
    checks[rng.integers(0, detectors, 12), np.arange(12)] = True
    flips = rng.random((draw(strategies.sampled_from([1, 2, 70])), 12)) < 0.3
    return ErrorModel(check_matrix=checks, observable_matrix=flips, priors=10 ** rng.uniform(lowest, -1, 12)).merged()[
        0
    ]


def likeliest_errors(model):
    """By brute force, the likeliest error of each syndrome."""
    errors = np.array(list(itertools.product((0, 1), repeat=model.num_mechanisms)))
    errors = errors[np.argsort(errors @ np.log(1 / model.priors - 1))]
    return errors[np.unique(errors @ model.check_matrix.T % 2, axis=0, return_index=True)[1]]


def symptoms(model, errors):
    return packed(errors @ model.check_matrix.T % 2), packed(errors @ model.observable_matrix.T % 2)


@given(tiny_models())
def test_a_shot_that_one_fault_explains_gets_the_likeliest_error(model):
    errors, singles = likeliest_errors(model), {*map(tuple, model.check_matrix.T.toarray())}
    shots, flips = symptoms(model, errors[[tuple(row) in singles for row in errors @ model.check_matrix.T % 2]])
    for name in RELAYS:
        try:
            assert failures(predict(model, shots, decoder=name).predictions, flips) == 0
        except NotMatchableError:
            assert name == "symatch-relay"


@given(tiny_models())
def test_any_solution_improves_to_a_likeliest_error_of_one_or_two(model):
    """With the mechanisms themselves as the observables, the flips are the improved solution."""
    count, weights = model.num_mechanisms, exact_weights(model.priors)
    improver = Improver.of_model(
        ErrorModel(check_matrix=model.check_matrix, observable_matrix=np.eye(count), priors=model.priors)
    )
    before = np.random.default_rng(0).random((200, count)) < 0.3
    after = np.unpackbits(improver.flips(before), axis=1, count=count, bitorder="little")
    syndromes = before @ model.check_matrix.T % 2
    assert np.array_equal(after @ model.check_matrix.T % 2, syndromes)
    assert np.all(after @ weights <= before @ weights)
    best = {tuple(model.check_matrix @ error % 2): error for error in likeliest_errors(model)}
    for syndrome, found in zip(syndromes, after, strict=True):
        if best[tuple(syndrome)].sum() <= 2:
            assert found @ weights == best[tuple(syndrome)] @ weights


@pytest.mark.parametrize("name", RELAYS[:3])
@pytest.mark.parametrize("copies", [1, 301])
def test_a_trap_is_escaped_in_every_part_of_a_large_model(name, copies):
    dem = stim.DetectorErrorModel(f"repeat {copies} {{\n{TRAP}\nshift_detectors 4\n}}")
    shots = packed(np.tile([[1, 0, 0, 0]], copies))
    assert predict(dem, shots, decoder=name).predictions.tolist() == [[0]]


def test_a_pair_is_found_where_bp_finds_nothing():
    model = ErrorModel.from_stim(memory_circuit(bb_code("tc", size=5), noise=Noise("code_capacity", p=0.01)))
    errors = np.eye(model.num_mechanisms, dtype=int)
    shots, flips = symptoms(model, errors[1:] ^ errors[0])
    decoding = predict(model, shots, decoder=RelayOsd(bp=RelaySettings(chains=1, legs=1, iterations=1, patience=0)))
    assert failures(decoding.predictions, flips) == decoding.left_by_bp.sum() == 0


@pytest.mark.parametrize("name", ["relay-osd", "relay-correlated"])
def test_distant_faults_in_a_long_colour_memory_are_each_corrected(name):
    code = CssCode(hx=colour_matrix(5), hz=colour_matrix(5))
    model = ErrorModel.from_stim(memory_circuit(code, noise=Noise("uniform", p=1e-4), rounds=24))
    alone = [packed(matrix.T.toarray()) for matrix in (model.check_matrix, model.observable_matrix)]
    together = [each ^ np.roll(each, len(each) // 3, 0) ^ np.roll(each, 2 * len(each) // 3, 0) for each in alone]
    shots, flips = map(np.vstack, zip(alone, together, strict=True))
    assert failures(predict(model, shots, decoder=name).predictions, flips) == 0


@pytest.mark.parametrize(
    ("family", "flags"),
    [
        ("bb", {"code": "d36", "rounds": 20}),
        ("subsystem-toric", {"size": 3, "schedule": "ZZXX", "repeats": 10}),
        ("subsystem-planar", {"size": 4, "repeats": 20}),
        ("tailored", {"size": 3, "rounds": 20}),
        ("xcube", {"size": 3, "rounds": 6}),
    ],
)
def test_single_faults_of_each_family(family, flags):
    (experiment,) = plan_experiments(family, noise="uniform", p=1e-4, **flags)
    assert [wrong_single_faults(name, experiment.circuit()) for name in RELAYS[:2]] == [0, 0]


@pytest.mark.parametrize("pattern", ["c=color,*d=5*", "c=color_midout*", "c=surface_cx*basis=both*", "c=bb18*"])
def test_single_faults_of_published_circuits(pattern):
    assert [wrong_single_faults(name, published(pattern)) for name in RELAYS[:3]] == [0, 0, 0]


def test_pairs_on_a_bicycle_circuit():
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=2)
    model = find_sectors(ErrorModel.from_stim(circuit))[0].model
    first, second = np.nonzero(np.triu((model.check_matrix.T @ model.check_matrix).toarray(), 1))
    shots, flips = (
        packed(matrix.T.toarray())[first] ^ packed(matrix.T.toarray())[second]
        for matrix in (model.check_matrix, model.observable_matrix)
    )
    assert failures(predict(model, shots, decoder="relay-osd").predictions, flips) == 0
