"""Failures by observable, by sets of observables, and with halts."""

import collections
import json
import shutil

import numpy as np
import pytest
import sinter
import stim
from hypothesis import given
from hypothesis import strategies as st

from demforge.cli import main
from demforge.core import InputError
from demforge.studies import count_failures, exhaust, find_thresholds, plot_statistics, recount, sweep, sweep_status
from demforge.studies.statistics import rate_per, statistics_text
from demforge.studies.statistics._failure_counts import read_observables, set_label
from support import ROOT, packed

STORED = ROOT / "tests" / "compatibility" / "counts_v1"


def row_of(wrong, metadata=None, **options):
    counts = count_failures(packed(wrong), num_observables=wrong.shape[1], **options)
    errors = int(wrong.any(axis=1).sum())
    return sinter.TaskStats(
        strong_id=str(metadata),
        decoder="mine",
        json_metadata=metadata or {},
        shots=len(wrong),
        errors=errors,
        custom_counts=counts,
    )


@pytest.mark.parametrize("count", [1, 9, 40])
def test_counts_of_two_batches_are_those_of_the_shots(count):
    rng = np.random.default_rng(count)
    wrong, halted = (rng.random((600, count)) < 0.6) & (rng.random((600, 1)) < 0.3), rng.random(600) < 0.1
    members = list(range(0, count, 3))
    rows = [
        row_of(wrong[part], halted=halted[part], observable_sets=[members, [0]])
        for part in (slice(250), slice(250, None))
    ]
    for choice, failed in (("halts", wrong.any(1) | halted), (members, wrong[:, members].any(1)), ("L0", wrong[:, 0])):
        (found,) = recount(rows, choice)
        assert (found.shots, found.errors) == (600, failed.sum())
    (mean,) = recount(rows, "mean")
    rate = mean.errors / mean.shots
    assert rate == pytest.approx(wrong.mean(), rel=2e-3)
    assert (rate * (1 - rate) / mean.shots) ** 0.5 == pytest.approx(wrong.mean(1).std() / 600**0.5, rel=0.01)


@given(st.sets(st.integers(0, 40), min_size=1))
def test_a_label_reads_back(members):
    assert read_observables(set_label(sorted(members)), "") == tuple(sorted(members))


def test_sinters_own_patterns_serve():
    counts = {"obs_mistake_mask=E__": 5, "obs_mistake_mask=_EE": 2}
    row = sinter.TaskStats(strong_id="a", decoder="mine", json_metadata={}, shots=100, errors=7) + sinter.TaskStats(
        strong_id="a", decoder="mine", json_metadata={}, custom_counts=collections.Counter(counts)
    )
    assert [recount([row], each)[0].errors for each in ("0", "1,2", "0 2")] == [5, 2, 7]
    assert (mean := recount([row], "mean")[0]).errors / mean.shots == pytest.approx(0.03, rel=0.01)
    with pytest.raises(InputError, match="no row has that count"):
        recount([row], "halts")


@pytest.mark.parametrize(
    ("count", "message"),
    [
        ("0,1", "put observable_sets = "),
        ("7", "has 3 observables"),
        ("2-1", "expected any, mean"),
        ("most", "expected"),
    ],
)
def test_a_count_that_is_not_there_is_refused(count, message):
    with pytest.raises(InputError, match=message):
        recount([row_of(np.eye(3, dtype=bool))], count)


def test_shots_from_before_the_counts_are_left_out_with_a_warning():
    new = row_of(np.eye(4, dtype=bool))
    old = sinter.TaskStats(strong_id=new.strong_id, decoder="mine", json_metadata={}, shots=96, errors=50)
    with pytest.warns(UserWarning, match="96 shots lack the count L1"):
        assert [(row.shots, row.errors) for row in recount([old, new], [1])] == [(4, 1)]


def test_a_stored_sweep_has_its_counts_and_adds_to_them(tmp_path):
    """Its circuit flips L0 in every shot and L2 in none, and `vacuous` predicts no flip."""
    out = shutil.copytree(STORED, tmp_path / "out")
    spec = out / "spec.toml"
    for shots in (100, 150):
        spec.write_text(spec.read_text().replace("= 100", f"= {shots}"))
        rows = sweep(spec, out_dir=out, processes=1).statistics.values()
        assert [recount(rows, each)[0].errors for each in ("0", "1-2", "2", "halts")] == [shots, 0, 0, shots]
    spec.write_text(spec.read_text().replace("1-2", "1-3"))
    with pytest.raises(InputError, match="has 3 observables, numbered from 0, and so no L3"):
        sweep_status(spec)


def test_a_sweep_counts_halts(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "tests" / "seeded_sweeps"))
    entry = '{family = "hgp", bits = 24, seed = 1, noise = "code_capacity", p = 0.01}'
    (spec := tmp_path / "spec.toml").write_text(f'decoders = "ssf"\nmax_shots = 2000\ncircuits = [{entry}]')
    (row,) = sweep(spec, out_dir=tmp_path / "out", processes=1).statistics.values()
    halts = row.custom_counts["halts"]
    assert 0 < row.errors < recount([row], "halts")[0].errors and 0.95 * row.errors < halts


def test_thresholds_and_plots_choose(tmp_path, capsys):
    """L0 crosses at 0.1 and L1 at 0.11, or twice that at the other bias."""
    rows = []
    for eta, size, p in ((eta, size, p) for eta in (1, 2) for size in (4, 9, 16) for p in (0.09, 0.1, 0.11, 0.12)):
        wrong = np.arange(20_000)[:, None] < 20_000 * (0.3 + 2 * (p - np.array([0.1, 0.11])) * size**0.5)
        rows.append(row_of(wrong, {"d": size, "p": p * eta, "eta": eta, "noise": "code_capacity"}))
    (path := tmp_path / "stats.csv").write_text(statistics_text(rows))
    for count, crossing in (("0", 0.1), ("L1", 0.11), ("mean", 0.105)):
        assert main(["threshold", "--in", str(path), "--where", "eta=1", "--count", count, "--json"]) == 0
        assert json.loads(capsys.readouterr().out)[0]["threshold"] == pytest.approx(crossing, abs=2e-4)
    assert main(["plot", "--in", str(path), "--count", "1", "--against", "eta", "--out", str(tmp_path / "a.svg")]) == 0
    assert all(text in (tmp_path / "a.svg").read_text() for text in ("counted=L1", "hashing bound"))
    with pytest.raises(InputError, match="has no number 'bias'"):
        plot_statistics(rows, out=tmp_path / "b.svg", against="bias")


def test_a_recounted_rate_is_not_divided_among_all_logical_qubits():
    (row,) = recount([row_of(np.eye(4, dtype=bool), {"k": 4, "r": 1})], "mean")
    assert rate_per("qubit", row, 0.25) == 0.25


def test_a_fit_per_qubit_compares_codes_of_different_k():
    rows = [
        sinter.TaskStats(
            strong_id=f"{d},{p}",
            decoder="mine",
            json_metadata={"d": d, "k": d, "p": p},
            shots=10**6,
            errors=round(10**6 * (1 - (1 - 0.05 - 0.5 * (p - 0.102) * d**0.5) ** d)),
        )
        for d in (4, 9, 16)
        for p in (0.09, 0.1, 0.11)
    ]
    assert find_thresholds(rows, per="qubit")[0].fit.threshold == pytest.approx(0.102, abs=1e-4)


def test_exhaust_counts_by_sets_and_resumes(tmp_path):
    """Two chains of three and five errors. Two faults defeat the first in three ways, and never the second."""
    dem = stim.DetectorErrorModel.from_file(STORED / "chains.dem")
    path = shutil.copy(STORED / "count.jsonl", tmp_path)
    for resume_file in (None, path):
        found = exhaust(
            dem, decoder="symatch", weight=2, observable_sets=["0", [1]], resume_file=resume_file, processes=1
        )
        assert (found.errors, found.failures, found.failures_by_set, found.left_by_bp) == (28, 3, (3, 0), 0)
    with pytest.raises(InputError, match="differs in observable_sets"):
        exhaust(dem, decoder="symatch", weight=2, resume_file=path)
