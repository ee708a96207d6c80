"""Estimates in sweeps. Most tests make them in this process, since a worker takes seconds to start."""

import json
import math
import os
import pickle
from dataclasses import replace

import pytest
import sinter

from demforge.cli import main
from demforge.core import InputError
from demforge.studies import Estimate, read_estimates, read_statistics, sweep, sweep_status
from demforge.studies.sweeps import _estimator, _slurm, _sweep
from demforge.studies.sweeps._parts import PartWriter

FILES = '[[circuits]]\nfiles = "d=*.stim"\n'
SLURM = '[slurm]\njobs = 3\npartition = "main"\ntime = "0:20:00"\n'


def exact(d, p):
    return sum(math.comb(d, w) * p**w * (1 - p) ** (d - w) for w in range(d // 2 + 1, d + 1))


@pytest.fixture
def write(tmp_path):
    for d in (3, 5):
        qubits, checks = " ".join(map(str, range(d))), [f"DETECTOR rec[-{i}] rec[-{i + 1}]" for i in range(1, d)]
        lines = [f"X_ERROR(0.001) {qubits}", f"M {qubits}", *checks, "OBSERVABLE_INCLUDE(0) rec[-1]"]
        (tmp_path / f"d={d},p=0.001.stim").write_text("\n".join(lines))

    def write(top="estimate_decodes = 2000", rest=FILES):
        (tmp_path / "spec.toml").write_text(f'decoders = "pymatching"\n{top}\n{rest}')
        return tmp_path / "spec.toml"

    return write


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def made(monkeypatch):
    """The orders that were carried out."""
    orders = []

    def make(own, *_, **__):
        for order in own:
            _estimator.make_estimate(order)
            orders.append(order)

    for module in (_sweep, _slurm):
        monkeypatch.setattr(module, "make_estimates", make)
    return orders


def test_a_worker_gives_the_exact_sums_and_names_a_task_that_fails(write, out, capsys):
    unsuited = '[[circuits]]\nfiles = "d=3*.stim"\ndecoders = "xcube"\n'
    assert main(["sweep", str(write(rest=unsuited + FILES)), "--out_dir", str(out), "--processes", "1"]) == 2
    assert "cannot estimate 'd=3,p=0.001.stim' under 'xcube'" in capsys.readouterr().err
    rates = [each.estimate.rate for each in read_estimates(out)]
    assert rates == pytest.approx([exact(3, 0.001), exact(5, 0.001)]) and read_statistics(out / "stats.csv") == []
    assert main(["sweep", str(out.with_name("spec.toml")), "--out_dir", str(out), "--status"]) == 0
    first, second, _, last = capsys.readouterr().out.splitlines()
    assert first.endswith("xcube  to be estimated in 2,000 decodes") and "estimate: 3e-06 failures a shot" in second
    assert last == "2 of 3 tasks done, 66% of the budget, 0 shots, 2 of 3 estimates"


def test_a_dead_worker_is_named_and_replaced(write, out, monkeypatch):
    monkeypatch.setattr(_estimator, "_START", "import os; input(); os.kill(os.getpid(), 9)")
    with pytest.raises(InputError, match=r"'d=3,p=0.001.stim' under 'pymatching': its worker died .* 1 more"):
        sweep(write(), out_dir=out, processes=1)
    assert len(sweep_status(write(), out_dir=out).unestimated) == 2


def test_an_interrupt_ends_the_workers(write, out, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    started, start = [], _estimator.start_python
    monkeypatch.setattr(_estimator, "_START", "import time; time.sleep(60)")
    monkeypatch.setattr(_estimator, "start_python", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    with pytest.raises(KeyboardInterrupt):
        sweep(write(), out_dir=out, processes=4, on_progress=interrupt)
    assert [process.returncode for process in started] == [-9, -9]


def test_only_what_is_missing_or_damaged_is_made_again(write, out, made):
    first = sweep(write(), out_dir=out)
    sweep(write(), out_dir=out)
    sweep(write("estimate_decodes = 1000\nestimate_seconds = 5"), out_dir=out)
    assert len(made) == len({order.seed for order in made}) == 2
    os.remove(made[0].out)
    with open(made[1].out, "r+b") as file:
        file.truncate(100)
    with pytest.warns(UserWarning, match="is left out"):
        again = sweep(write(), out_dir=out)
    assert made[2:] == made[:2] and not again.unfinished
    assert [each.estimate.curve for each in again.estimates.values()] == [
        each.estimate.curve for each in first.estimates.values()
    ]


@pytest.mark.parametrize(("later", "kept"), [({"high": 9e-9}, 2000), ({"rate": None, "reason": "none"}, 1000)])
def test_a_raised_budget_keeps_the_answer_of_more_decodes(write, out, made, monkeypatch, later, kept):
    def estimate(_, *, decodes, **__):
        found = Estimate(rate=2e-9, low=1e-9, high=3e-9, method="spectrum", decodes=decodes)
        return replace(found, **later) if decodes == 2000 else found

    monkeypatch.setattr(_estimator, "estimate", estimate)
    sweep(write("estimate_decodes = 1000"), out_dir=out)
    waiting = sweep_status(write(), out_dir=out)
    assert len(waiting.unfinished) == len(waiting.estimates) == 2
    for _ in range(2):
        assert not sweep(write(), out_dir=out).unfinished
    assert len(made) == 4 and [each.estimate.decodes for each in read_estimates(out)] == [kept] * 2


def test_shots_and_estimates_are_kept_apart(write, out, made, monkeypatch):
    def collect(shares, part, *_, **__):
        writer = PartWriter(part)
        for share in shares:
            facts = {"decoder": share.decoder, "json_metadata": share.metadata, "shots": share.shots}
            writer.append(sinter.TaskStats(strong_id=share.path, **facts))

    monkeypatch.setattr(_sweep, "collect", collect)
    sampled = '[[circuits]]\nfiles = "d=3*.stim"\n'
    sweep(write("max_shots = 100", sampled), out_dir=out)
    before = (out / "stats.csv").read_text()
    assert not (out / "estimates").exists()
    spec = write("max_shots = 100", f"{sampled}{FILES}max_shots = 0\nestimate_decodes = '2k'")
    status = sweep_status(spec, out_dir=out)
    assert [(task.max_shots, task.estimate_decodes, status.share_done(task)) for task in status.tasks] == [
        (100, 2000, 0.5),
        (0, 2000, 0),
    ]
    assert str(sweep(spec, out_dir=out)) == "2 of 2 tasks done, 100% of the budget, 100 shots, 2 of 2 estimates"
    assert (out / "stats.csv").read_text() == before


def test_jobs_share_the_estimates_and_are_submitted_once(write, out, made, queue, monkeypatch):
    for name, script in {"sbatch": 'echo x >>"$QUEUE/calls"; echo job 77', "squeue": "echo 77_0 PENDING"}.items():
        (queue / name).write_text(f"#!/bin/sh\n{script}\n")
    for _ in range(2):
        assert sweep(write(rest=FILES + SLURM), out_dir=out, slurm=True, wait=False).jobs
    assert (queue / "calls").read_text() == "x\n"
    monkeypatch.setattr("signal.signal", lambda *_: None)
    jobs = [pickle.loads(path.read_bytes()) for path in out.glob("slurm/*/77_*_submitted.pkl")]
    for job in jobs * 2:  # As if Slurm ran them again.
        job.function(*job.args)
    assert len(jobs) == len(made) == len(read_estimates(out)) == 2


def test_a_failure_in_a_job_reaches_the_sweep(write, out, queue, monkeypatch):
    def submit(_, slices, parts, __):
        for (shares, orders), part in zip(slices, parts, strict=True):
            _slurm._job(shares, part, 1, orders)
        return [(part, part.with_suffix(".done")) for part in parts]

    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(_sweep, "submit", submit)
    monkeypatch.setattr(_estimator, "_START", "input(); print('[\"no luck\", []]')")
    with pytest.raises(InputError, match=r"'d=3,p=0.001.stim' under 'pymatching': no luck; .* 0 of 2 estimates"):
        sweep(write(rest=FILES + SLURM), out_dir=out, slurm=True)


def test_a_newer_estimate_is_refused_and_not_replaced(write, out, made):
    sweep(write(), out_dir=out)
    path = next(out.glob("estimates/*.json"))
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 2}))
    with pytest.raises(InputError, match="format version 2; upgrade"):
        sweep(write(), out_dir=out)


@pytest.mark.parametrize(
    ("top", "entry", "message"),
    [
        ("estimate_seconds = -1", "", "estimate_seconds: expected a number of seconds"),
        ("estimate_seconds = inf", "", "estimate_seconds: expected"),
        ("estimate_seconds = true", "", "estimate_seconds: expected"),
        ("estimate_decodes = 0.5", "", "estimate_decodes: expected a whole number"),
        ("estimate_second = 5", "", "did you mean 'estimate_seconds'"),
        ("estimate_seconds = 5", "estimate_seconds = 0", "max_shots is required"),
        ("estimate_seconds = 5\nmax_errors = 5", "", "for estimates alone, set it to 0"),
        ("max_shots = 0", "", "max_shots: expected a whole number"),
        ("estimate_seconds = 5", "readout_sigma = 1\nreadout = 'hard'", "analogue readout cannot be estimated"),
        ("estimate_seconds = 5", f"{FILES}estimate_seconds = 6", "comes up twice"),
    ],
)
def test_bad_budgets_are_refused(write, top, entry, message):
    with pytest.raises(InputError, match=message):
        sweep_status(write(top, FILES + entry))
