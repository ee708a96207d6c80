"""What a sweep tells Slurm, and asks of it. The stand-ins here run no job."""

import json
import os

import pytest

from demforge.cli import main
from demforge.studies import sweep, sweep_status

SPEC = """decoders = "vacuous"
max_shots = 100
circuits = [{family = "bb", code = "toric", size = 4, noise = "code_capacity", p = 0.1}]
[slurm]
jobs = 2
partition = "main"
time = "0:20:00"
"""


@pytest.fixture
def spec(tmp_path, queue):
    stand_in(queue, "sbatch", 'env >"$QUEUE/env"; cp "$1" "$QUEUE/script"; echo x >>"$QUEUE/calls"; echo job 77')
    stand_in(queue, "squeue", "echo 77_0 PENDING")
    stand_in(queue, "sinfo", "echo main")
    (tmp_path / "spec.toml").write_text(SPEC)
    return tmp_path / "spec.toml"


def stand_in(queue, name, script):
    (queue / name).write_text(f"#!/bin/sh\n{script}\n")


def submit(spec):
    return sweep(spec, out_dir=spec.parent / "out", slurm=True, wait=False)


def test_the_environment_cannot_override_the_script(spec, queue, monkeypatch):
    ours = ["JOB_NAME", "ARRAY_INX", "OUTPUT", "ERROR", "REQUEUE", "WAIT", "CLUSTERS", "PARTITION", "TIMELIMIT"]
    variables = [*(f"SBATCH_{name}" for name in ours), "SLURM_CLUSTERS", "SLURM_ARRAY_JOB_ID", "SBATCH_ACCOUNT"]
    for variable in variables:
        monkeypatch.setenv(variable, "1")
    with pytest.warns(UserWarning, match="CLUSTERS is ignored"):
        submit(spec)
    passed = {line.partition("=")[0] for line in (queue / "env").read_text().splitlines()}
    assert passed & {*variables} == {"SBATCH_ACCOUNT"} and {*variables} <= os.environ.keys()
    assert "wckey" not in (queue / "script").read_text()


def test_renamed_jobs_are_found_by_their_id(spec, queue):
    stand_in(queue, "squeue", 'case "$*" in *--jobs=77) echo 77_0 PENDING;; esac')
    assert submit(spec).jobs == submit(spec).jobs == ["77_0 PENDING"] and (queue / "calls").read_text() == "x\n"
    failing = 'case "$*" in *--jobs=*) echo "slurm_load_jobs error: {}" >&2; exit 1;; esac'
    stand_in(queue, "squeue", failing.format("Socket timed out"))
    with pytest.raises(ValueError, match="squeue failed"):
        submit(spec)
    stand_in(queue, "squeue", failing.format("Invalid job id specified"))
    assert sweep_status(spec, out_dir=spec.parent / "out").jobs == []


@pytest.mark.parametrize("answer", ["echo 77", "echo Socket timed out >&2; exit 1"])
def test_jobs_that_sbatch_did_not_confirm_are_still_followed(spec, queue, answer):
    stand_in(queue, "sbatch", answer)
    with pytest.raises(ValueError, match="did not confirm"):
        submit(spec)
    assert submit(spec).jobs == ["77_0 PENDING"]


def test_a_damaged_note_does_not_hide_the_jobs(spec, queue):
    submit(spec)
    name = json.loads((note := spec.parent / "out" / "slurm" / "submitted.json").read_text())["job_name"]
    note.write_bytes(bytes(40))
    stand_in(queue, "squeue", f'case "$*" in *--name={name}) echo 77_0 PENDING;; esac')
    assert submit(spec).jobs and (queue / "calls").read_text() == "x\n"


@pytest.mark.parametrize(
    "line",
    [
        'clusters = "b"',
        'cluster = "b"',
        "quiet = true",
        "parsable = true",
        "pars = true",
        "requeue = true",
        'job = "a"',
        "test-only = true",
    ],
)
def test_options_that_would_lose_the_jobs_are_refused(spec, queue, capsys, line):
    spec.write_text(SPEC + line)
    assert main(["sweep", str(spec), "--out_dir", str(spec.parent / "out"), "--slurm", "--no_wait"]) == 2
    assert f"[slurm] {line.split()[0]}:".replace("-", "_") in capsys.readouterr().err and not (queue / "calls").exists()


def test_a_missing_srun_is_reported(spec, queue, monkeypatch):
    (queue / "srun").unlink()
    monkeypatch.setenv("PATH", str(queue))
    with pytest.raises(ValueError, match="needs 'srun'"):
        submit(spec)
