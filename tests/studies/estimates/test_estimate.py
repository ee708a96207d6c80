"""Estimates against exact sums."""

import itertools
import json
import math

import numpy as np
import pymatching
import pytest
import scipy.stats
import sinter
import stim
from exact_rates import chain, chain_rate, repetition_circuit, syndrome_rate
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge import estimate, predict
from demforge.cli import main
from demforge.decoders.contract import Decoder, plain_decoding
from demforge.dem_tools import ErrorModel
from demforge.studies import Estimate
from demforge.studies.estimates import _splitting
from demforge.studies.estimates._budget import Budget
from demforge.studies.estimates._faults import Faults, sizes_of
from demforge.studies.estimates._judge import Judge, compiled, seen_by
from demforge.studies.estimates._result import Rate
from demforge.studies.estimates._spectrum import Spectrum
from demforge.studies.estimates._tilting import Tilting
from demforge.studies.estimates._verdict import reconciled
from support import random_dem, surface_circuit


def matched(distance, p):
    dem = repetition_circuit(distance, 2, p).detector_error_model(decompose_errors=True)
    return dem, syndrome_rate(dem, pymatching.Matching.from_detector_error_model(dem).decode_batch)


@given(st.lists(st.floats(1e-6, 0.5), min_size=2, max_size=8), st.floats(0.01, 30))
def test_the_law_of_the_weights_is_that_of_brute_force(priors, scale):
    faults = Faults(np.array(priors), np.random.default_rng(0))
    scaled, sets = (
        scale * faults.odds / (1 + scale * faults.odds),
        np.array(list(itertools.product((0, 1), repeat=len(priors)))),
    )
    law = np.bincount(sets.sum(axis=1), np.where(sets, scaled, 1 - scaled).prod(axis=1))
    assert faults.chances(scale, len(priors))[0] == pytest.approx(law, rel=1e-9, abs=0)
    assert faults.chances(scale, 2)[1] >= law[3:].sum() * (1 - 1e-9)
    assert sorted(map(tuple, faults.ranked(2, 0, math.comb(len(priors), 2)).tolist())) == list(
        itertools.combinations(range(len(priors)), 2)
    )


@pytest.mark.parametrize("weight", [2, 4])
def test_sets_of_one_weight_are_drawn_by_the_product_of_their_odds(weight):
    faults = Faults(np.array([0.4, 0.3, 0.2, 0.1, 0.05, 0.02]), np.random.default_rng(1))
    sets = faults.near_weight(weight, 100_000)
    masks = np.where(sets >= 0, 1 << np.maximum(sets, 0), 0).sum(axis=1)[sizes_of(sets) == weight]
    every = np.array(list(itertools.combinations(range(6), weight)))
    expected = faults.odds[every].prod(axis=1) / faults.odds[every].prod(axis=1).sum() * len(masks)
    assert (abs(np.bincount(masks, minlength=64)[(1 << every).sum(axis=1)] - expected) < 4 * expected**0.5 + 1).all()


@settings(max_examples=8)
@given(st.integers(0, 1000), st.sampled_from(["", "error(0.9) D0 D1 L0", "error(1) D2", "error(1e-9) L0"]))
def test_a_tiny_model_is_enumerated(seed, extra):
    dem = random_dem(seed, detectors=6, observables=1, errors=8) + stim.DetectorErrorModel(
        f"error(0.01) D0 L0\nerror(0.02) D0\n{extra}"
    )
    found = estimate(dem, decoder="bp-osd", decodes=20_000, precision=0)
    assert found.method == "enumeration" and found.at_most <= 1.001 * found.rate
    assert found.rate == pytest.approx(
        syndrome_rate(dem, lambda shots: predict(dem, shots, decoder="bp-osd").predictions), rel=1e-3
    )


@pytest.mark.parametrize(
    "priors", [[0.031] * 25, 10 ** np.random.default_rng(2).uniform(-4, -1, 15)], ids=["equal", "unequal"]
)
def test_a_repetition_code_far_below_sampling(priors):
    found, truth = estimate(chain(priors), decoder="pymatching", decodes=100_000, seed=2), chain_rate(priors)
    assert truth < 1e-11 and found.rate == pytest.approx(truth, rel=0.3, abs=0) and not found.is_extrapolated
    assert found.low * (1 - 1e-9) <= truth <= found.high * (1 + 1e-9) < 4 * found.low
    assert found.at_least <= truth * (1 + 1e-9) <= found.at_most


def test_intervals_hold_the_truth_and_a_seed_repeats():
    dem, truth = matched(5, 1e-3)
    found = [estimate(dem, decoder="pymatching", decodes=8000, seed=seed) for seed in (*range(12), 0)]
    assert sum(each.low <= truth <= each.high < 3 * each.low for each in found[:-1]) >= 10
    assert found[0].curve == found[-1].curve != found[1].curve
    assert (found[0].distance, found[0].onset, len(found[0].lightest_failure)) == ((5, 5), 3, 3)
    assert Estimate.from_dict(json.loads(json.dumps(found[0].to_dict()))) == found[0]


def test_the_curve_is_that_of_the_same_decoder_at_other_noise():
    dem = matched(5, 1e-3)[0]
    model, decode = ErrorModel.from_stim(dem), pymatching.Matching.from_detector_error_model(dem).decode_batch
    curve = estimate(dem, decoder="pymatching", decodes=60_000).curve[::4]
    assert curve[0].scale < 0.1 and curve[-1].scale > 10
    for point in curve:
        odds = point.scale * model.priors / (1 - model.priors)
        truth = syndrome_rate(model.with_mechanisms(np.arange(len(odds)), odds / (1 + odds)).to_dem(), decode)
        assert 0.9 * point.low <= truth <= 1.1 * point.high < 3 * point.low


def ladder_of(dem, decodes):
    model, budget = ErrorModel.from_stim(dem), Budget(seconds=None, decodes=decodes, on_step=lambda _: None)
    judge, faults = (
        Judge(model, compiled("pymatching", dem, model), budget),
        Faults(model.priors, np.random.default_rng(3)),
    )
    return _splitting.split(faults, judge, budget, 0.95, anchor=800, onset=4)


def test_splitting_alone_reaches_the_exact_rate():
    dem, truth = matched(7, 7e-5)
    ladder = ladder_of(dem, 300_000)
    assert truth < 1e-12 and ladder.rate(1).low <= truth <= ladder.rate(1).high < 2.5 * ladder.rate(1).low
    assert all(check.passed for check in ladder.checks())


def test_chains_that_cannot_move_are_noticed_and_not_believed(monkeypatch):
    def stay(*given):
        given[-1][:] = True

    monkeypatch.setattr(_splitting, "propose", stay)
    dem, truth = matched(7, 7e-5)
    ladder = ladder_of(dem, 100_000)
    assert "turnover" in [check.name for check in ladder.checks() if not check.passed]
    monkeypatch.setattr("demforge.studies.estimates._study.split", lambda *_, **__: ladder)
    found = estimate(dem, decoder="pymatching", decodes=20_000)
    assert found.rate == pytest.approx(truth, rel=0.3, abs=0) and ladder.rate(1) in found.methods


def test_a_rate_beyond_the_sampled_weights_is_marked_as_extrapolated(monkeypatch):
    monkeypatch.setattr("demforge.studies.estimates._study.split", lambda *_, **__: None)
    circuit = repetition_circuit(9, 9, 2e-4)
    found = estimate(circuit, decoder="pymatching", decodes=60_000)
    assert found.is_extrapolated and "extrapolated" in str(found) and found.high > 5 * found.low
    assert found.at_most > 1000 * found.high and found.spectrum[5].fitted > 0 == found.spectrum[4].failures
    monkeypatch.undo()
    split = estimate(circuit, decoder="pymatching", decodes=450_000)
    assert split.method == "splitting" and found.low < split.rate < found.high


def test_failures_that_need_a_very_rare_fault_are_found():
    priors = [1e-8] + [0.1] * 24
    found = estimate(chain(priors), decoder="pymatching", decodes=100_000)
    assert found.low <= chain_rate(priors) <= found.high and len(found.lightest_failure) == 9


def test_a_part_that_seldom_fails_at_high_noise_is_not_lost():
    strong, weak = [0.14] * 61, [5e-4] * 5
    dem = stim.DetectorErrorModel(f"{chain(strong)}\nshift_detectors 60\n{str(chain(weak)).replace('L0', 'L1')}")
    found = estimate(dem, decoder="pymatching", decodes=500_000)
    truth = scipy.stats.binom.sf(30, 61, 0.14) + chain_rate(weak)
    assert found.low <= truth <= found.high and found.rate == pytest.approx(truth, rel=0.3, abs=0)


@pytest.mark.parametrize("scale", [1, 2])
def test_tilted_shots_weigh_up_to_the_exact_rate(scale):
    # Each link of the chain has two mechanisms, which a detector of its own tells apart.
    priors, links = 10 ** np.random.default_rng(0).uniform(-6, -1, (2, 9)), str(chain([0.25] * 9)).splitlines()
    lines = [
        link.replace("0.25", str(p)) + extra
        for row, extra in zip(priors, ("", " D8"), strict=True)
        for p, link in zip(row, links, strict=True)
    ]
    model, budget = (
        ErrorModel.from_stim(stim.DetectorErrorModel("\n".join(lines))),
        Budget(seconds=None, decodes=20_000, on_step=float),
    )
    odds = scale * priors / (1 - priors)
    merged = (odds[0] + odds[1]) / (1 + odds[0]) / (1 + odds[1])
    matcher, options = pymatching.Matching(chain(merged)), {"bit_packed_shots": True, "bit_packed_predictions": True}
    judge = Judge(model, lambda shots: matcher.decode_batch(shots[:, :1], **options), budget)
    classes = seen_by(judge.model, np.arange(9) < 8)[1]
    tilting = Tilting(Faults(judge.model.priors, np.random.default_rng(1)), np.arange(9)[None], classes)
    assert tilting.run(judge, budget, 1).rate(scale).rate == pytest.approx(chain_rate(merged), rel=0.2, abs=0)


@pytest.mark.parametrize("high", [1e-15, 7e-15, 1.2e-14])
def test_a_fit_below_the_bound_does_not_cap_the_interval(high):
    fit = Rate(rate=1e-16, low=1e-20, high=high, method="extrapolation", scale=1.0)
    found = reconciled(fit, Rate(rate=8e-15, low=6e-15, high=1e-14, method="tilting", scale=1.0), is_unequal=False)
    assert found.low == 6e-15 < found.rate and found.high > 2.9e-14


def test_a_sample_below_a_known_floor_keeps_its_width():
    budget = Budget(seconds=None, decodes=1, on_step=float)
    judge = Judge(ErrorModel.from_stim(chain([1e-6] * 5)), lambda shots: shots, budget)
    spectrum = Spectrum(Faults(judge.model.priors, np.random.default_rng(0)), judge, budget, 5)
    spectrum.shots[:], spectrum.failures[3], spectrum.half_distance = 9000, 420, 3
    before = spectrum.rate(1.0)
    spectrum.floors[3] = 0.052, 0.0518
    after = spectrum.rate(1.0)
    assert before.high < after.low < after.rate
    assert after.high - after.rate == pytest.approx(before.high - before.rate, rel=1e-6, abs=0)


def test_errors_that_exclude_each_other_get_a_note():
    text = "E(0.01) X0\n{}(0.01) X1\nM 0 1\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-1]"
    for gate in ("E", "ELSE_CORRELATED_ERROR"):
        notes = estimate(stim.Circuit(text.format(gate)), decoder="relay-osd", decodes=1000).notes
        assert any("exclude each other" in note for note in notes) == (gate != "E")


def test_a_small_budget_is_kept_and_is_enough_at_high_noise():
    circuit = surface_circuit(5, 0.02)
    shots, flips = circuit.compile_detector_sampler(seed=1).sample(5000, separate_observables=True)
    truth = (predict(circuit, shots, decoder="pymatching").predictions != flips).mean()
    found = estimate(circuit, decoder="pymatching", decodes=5000)
    assert found.low < 1.1 * truth and 0.9 * truth < found.high
    assert estimate(circuit, decoder="pymatching", decodes=1000).decodes < 1500


def test_a_decoder_that_fails_below_half_the_distance_shows_its_floor():
    class Spoiled(Decoder):
        def _prepare(self, model):
            matcher = pymatching.Matching.from_detector_error_model(model.to_dem())
            options = {"bit_packed_shots": True, "bit_packed_predictions": True}
            return lambda shots: plain_decoding(matcher.decode_batch(shots, **options) ^ (shots[:, :1] == 0b110011))

    found = estimate(chain([1e-4] * 15), decoder=Spoiled(), decodes=30_000)
    assert sorted(found.lightest_failure) == ["D0 D1", "D4 D5"] and found.rate == pytest.approx(1e-8, rel=0.05)


def test_one_basis_is_enough_only_for_a_decoder_that_reads_no_other():
    circuit = surface_circuit(3, 0.002)
    shots, flips = circuit.compile_detector_sampler(seed=1).sample(100_000, separate_observables=True)
    for name, is_projected in (("pymatching", True), ("pymatching-correlated", False)):
        found = estimate(circuit, decoder=name, decodes=150_000)
        assert any("counted in the basis" in note for note in found.notes) == is_projected
        assert found.rate == pytest.approx((predict(circuit, shots, decoder=name).predictions != flips).mean(), rel=0.2)


def test_sinters_own_decoders_and_discards_are_taken():
    dem = chain([0.01] * 5)
    theirs = estimate(dem, decoder=sinter.BUILT_IN_DECODERS["pymatching"], decodes=5000, precision=0)
    assert theirs.rate == pytest.approx(chain_rate([0.01] * 5))
    kept = estimate(dem, decoder="pymatching:gap=6", decodes=5000, precision=0)
    assert kept.rate == pytest.approx(5 * 0.01**4 * 0.99 + 0.01**5) and "discarded" in kept.notes[-1]


@pytest.mark.parametrize(
    ("dem", "budget", "reason"),
    [
        ("error(0.1) D0 D1", 100, "no observable"),
        ("error(0.1) D0\nlogical_observable L0", 100, "no error flips an observable"),
        ("detector D0\nlogical_observable L0", 100, "no error flips an observable"),
        ("error(0.1) D0 L0\nerror(0.1) D1", 1000, "no set of faults fails"),
        (repetition_circuit(9, 9, 1e-4).detector_error_model(decompose_errors=True), 10, "budget is too small"),
        (repetition_circuit(9, 9, 1e-4).detector_error_model(decompose_errors=True), 1500, "budget is too small"),
    ],
    ids=range(6),
)
def test_no_answer_is_a_plain_statement(dem, budget, reason):
    found = estimate(stim.DetectorErrorModel(str(dem)), decoder="pymatching", decodes=budget)
    assert (found.rate, found.low, found.high) == (None, None, None) and reason in found.reason in str(found)


@pytest.mark.parametrize(
    "options",
    [
        {"seconds": 0},
        {"seconds": math.nan},
        {"seconds": "1"},
        {"decodes": 1.5},
        {"precision": 2},
        {"seed": -1},
        {"decoder": 3},
    ],
    ids=str,
)
def test_bad_settings_are_refused(options):
    with pytest.raises(ValueError, match=f"--{next(iter(options))}: expected"):
        estimate(chain([0.1] * 3), **{"decoder": "pymatching"} | options)


def test_the_command(tmp_path, capsys):
    chain([0.001] * 5).to_file(path := tmp_path / "chain.dem")
    command = ["estimate", "--in", str(path), "--decoder", "pymatching", "--decodes", "1e4"]
    assert main([*command, "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (
        facts["low"] <= facts["rate"] == pytest.approx(chain_rate([0.001] * 5), rel=1e-3) and not facts["extrapolated"]
    )
    assert main([*command, "--curve"]) == 0
    text = capsys.readouterr().out
    assert text.startswith("9.99e-09 failures a shot") and "has 3 of the model's errors" in text and "x 2 " in text
