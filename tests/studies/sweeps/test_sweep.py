"""Sweeps: their specs, budgets and resuming."""

import json
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import time
import tracemalloc

import pytest
import sinter
from hypothesis import given, strategies

from demforge.cli import main
from demforge.studies import read_statistics, sweep, sweep_status
from demforge.studies.sweeps._collector import Share
from demforge.studies.sweeps._slurm import _slice
from support import surface_circuit

TORIC = '[[circuits]]\nfamily = "bb"\ncode = "toric"\nsize = 4\nnoise = "code_capacity"\np = [0.05, 0.1]\n'
SLURM = '[slurm]\njobs = 2\npartition = "main"\ntime = "0:20:00"\n'


@pytest.fixture
def write(tmp_path):
    def write(shots=2000, circuits=TORIC, top='decoders = ["pymatching"]\n'):
        (tmp_path / "spec.toml").write_text(f"max_shots = {shots}\n{top}{circuits}", encoding="utf-8")
        return tmp_path / "spec.toml"

    return write


@pytest.fixture
def out(tmp_path):
    return tmp_path / "résultats 1"


def shots_in(out):
    return [row.shots for row in sinter.read_stats_from_csv_files(out / "stats.csv")]


def start(spec, out):
    command = [sys.executable, "-m", "demforge.cli", "sweep", spec, "--out_dir", out, "--processes", "1"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def wait_for_rows(out):
    for _ in range(1200):
        if any(path.read_text().count("\n") > 2 for path in out.glob("parts/*.csv")):
            return
        time.sleep(0.05)
    raise TimeoutError


def descendants(pid):
    children = [
        int(each) for path in pathlib.Path(f"/proc/{pid}/task").glob("*/children") for each in path.read_text().split()
    ]
    return [each for child in children for each in (child, *descendants(child))]


def test_a_sweep_meets_its_budget_and_goes_on_after_a_move_and_a_raise(write, out):
    sweep(write(), out_dir=out, processes=2)
    assert shots_in(out) == [2000, 2000]
    record = json.loads((out / "sweep.json").read_text())
    assert record["format_version"] == 1 and record["versions"][0]["sinter"] == sinter.__version__
    moved = out.rename(out.with_name("elsewhere"))
    assert not sweep(write(5000), out_dir=moved, processes=1).unfinished and shots_in(moved) == [5000, 5000]
    shutil.rmtree(moved / "parts")
    sweep(write(5000), out_dir=moved)
    assert shots_in(moved) == [5000, 5000] and (moved / "spec.toml").read_text() == write(5000).read_text()


def test_a_budget_of_errors_is_overshot_by_little(write, out):
    sweep(write(10**9, top='decoders = "pymatching"\nmax_errors = 1e3\n'), out_dir=out, processes=1)
    assert all(1000 <= row.errors <= 1100 for row in read_statistics(out / "stats.csv"))


def test_a_file_cut_at_every_byte_of_its_last_line_keeps_its_whole_rows(write, out):
    spec = write()
    sweep(spec, out_dir=out, processes=1)
    (part,), merged = out.glob("parts/*.csv"), (out / "stats.csv").read_bytes()
    content, last = part.read_bytes(), read_statistics(part)[-1].shots
    for size in range(merged.rindex(b"\n", 0, -1), len(merged)):
        (out / "stats.csv").write_bytes(merged[:size])
        sweep_status(spec, out_dir=out, merge=True)
        assert shots_in(out) == [2000, 2000]
    for size in range(len(content), content.rindex(b"\n", 0, -1) - 1, -1):
        (out / "stats.csv").unlink()
        part.write_bytes(content[:size])
        sweep_status(spec, out_dir=out, merge=True)
        assert sum(shots_in(out)) == 4000 - last * (size < len(content) - 1)
    part.write_bytes(content[:-20])
    sweep(spec, out_dir=out, processes=1)
    assert shots_in(out) == [2000, 2000]


def test_two_sweeps_at_once_spend_one_budget(write, out):
    processes = [start(write(100_000), out) for _ in "12"]
    assert [process.wait(120) for process in processes] == [0, 0] and shots_in(out) == [100_000] * 2


@pytest.mark.skipif(not os.path.exists(f"/proc/self/task/{os.getpid()}/children"), reason="needs Linux's /proc")
@pytest.mark.parametrize("victim", ["sweep", "worker"])
def test_a_kill_leaves_nothing_running_and_the_sweep_resumes(write, out, victim):
    process = start(write(10**12), out)
    wait_for_rows(out)
    family = descendants(process.pid)
    os.kill(process.pid if victim == "sweep" else family[-1], signal.SIGKILL)
    _, message = process.communicate(timeout=60)  # This also waits for all that hold the pipes.
    assert victim == "sweep" or (process.returncode == 2 and "a worker died" in message and "Traceback" not in message)
    status = sweep_status(write(), out_dir=out)
    budget = max(status.counts(task)[0] for task in status.tasks) + 1000
    sweep(write(budget), out_dir=out, processes=1)
    assert shots_in(out) == [budget] * 2


def test_files_are_copied_and_a_changed_one_is_refused(write, out, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "d=3,p=0.005.stim").write_text(str(surface_circuit()), encoding="utf-16")
    surface_circuit(p=0.01).to_file(tmp_path / "mine" / 'odd "name", $(x).stim')
    spec = write(100, '[[circuits]]\nfiles = "mine/*.stim"\n')
    sweep(spec, out_dir=out, processes=1)
    found = [row.json_metadata for row in sinter.read_stats_from_csv_files(out / "stats.csv")]
    assert found == [{"d": 3, "p": 0.005}, {"file": 'odd "name", $(x).stim'}]
    surface_circuit(p=0.02).to_file(tmp_path / "mine" / "d=3,p=0.005.stim")
    with pytest.raises(ValueError, match="differs from the circuit of that name"):
        sweep(spec, out_dir=out)


def test_a_stock_matcher_may_not_drop_hyperedges(write, out):
    with pytest.raises(ValueError, match=r"'pymatching' cannot decode c=bb72.*symatch"):
        sweep(write(circuits=TORIC.replace('"toric"\nsize = 4', '"bb72"')), out_dir=out, processes=1)


def test_a_dry_run_lists_tied_values_and_writes_nothing(write, out, capsys):
    circuits = '[[circuits]]\nfamily = "tailored"\nsize = [3, 5]\nrounds = [6, 10]\ntogether = ["size", "rounds"]\n'
    assert (
        main(
            [
                "sweep",
                str(write(circuits=circuits + 'noise = "uniform"\np = [1e-3, "2E-3"]')),
                "--out_dir",
                str(out),
                "--dry_run",
            ]
        )
        == 0
    )
    lines = capsys.readouterr().out.splitlines()
    assert [("d=3,r=6," in line, "d=5,r=10," in line) for line in lines[:-1]] == [(True, False)] * 2 + [
        (False, True)
    ] * 2
    assert not out.exists()


def test_planning_many_tasks_builds_no_circuit(write, out):
    rates = [round(0.001 + index * 1e-6, 6) for index in range(2000)]
    spec = write(circuits=f'[[circuits]]\nfamily = "bb"\ncode = "gross"\nnoise = "uniform"\np = {rates}')
    tracemalloc.start()
    tasks = sweep_status(spec, out_dir=out).tasks
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(tasks) == 2000 and peak < 2000 * len(tasks[0].text()) / 20


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("max_shots", "max_shot", "did you mean 'max_shots'"),
        ("= 2000", "= 0.5", "max_shots: expected a whole number"),
        ("pymatching", "pymatchin", "unknown decoder"),
        ('"bb"', '"bicycle"', "unknown family"),
        ("size", "sizes", "sizes: bb has no such flag"),
        ("[0.05, 0.1]", "[0.05, 0.1", "not valid TOML"),
        ("[0.05, 0.1]", '0.1\ntogether = ["p", "size"]', "lists of one length"),
        ("[[circuits]]", "[circuits]", "[[circuits]]"),
        ("max_shots", "format_version = 2\nmax_shots", "upgrade demforge"),
        (TORIC, '[[circuits]]\nfiles = ["none.stim"]\n', "nothing matches"),
        ('"main"', '"gpu"', "there is no 'gpu'"),
        ('partition = "main"', "", "with a partition"),
        ("jobs = 2", 'account = "a\\nrm x"', "one line of text"),
        ("jobs = 2", 'array = "1-9"', "does not set"),
    ],
)
def test_faults_are_reported_before_any_work(write, out, queue, capsys, old, new, cause):
    spec = write(circuits=TORIC + SLURM)
    spec.write_text(spec.read_text().replace(old, new))
    assert main(["sweep", str(spec), "--out_dir", str(out), "--slurm"]) == 2
    assert cause in capsys.readouterr().err and not out.exists()


def test_a_missing_sbatch_is_reported(write, out, monkeypatch):
    monkeypatch.setenv("PATH", str(out))
    with pytest.raises(ValueError, match="needs 'sbatch'"):
        sweep(write(circuits=TORIC + SLURM), out_dir=out, slurm=True)


def test_jobs_share_the_budget_and_a_cancelled_ones_share_is_resumed(write, out, queue, monkeypatch):
    spec = write(2001, TORIC + SLURM + 'account = "a b; $(x)"\nmem = "2G"\n')
    monkeypatch.setenv("CANCEL", "1")
    with pytest.raises(ValueError, match="1 of 2 jobs ended early"):
        sweep(spec, out_dir=out, slurm=True)
    assert sorted(shots_in(out)) == [1000, 1001]
    assert {"#SBATCH --account='a b; $(x)'", "#SBATCH --mem=2G", "#SBATCH --time=0:20:00"} <= set(
        (queue / "script").read_text().splitlines()
    )
    monkeypatch.delenv("CANCEL")
    assert len(sweep(spec, out_dir=out, slurm=True, wait=False).jobs) == 2
    sweep(spec, out_dir=out)  # It must wait for those jobs, and then finds nothing to do.
    assert shots_in(out) == [2001, 2001] and len(list(out.glob("parts/*.csv"))) == 3


@given(strategies.integers(1, 50), strategies.none() | strategies.integers(1, 50), strategies.integers(1, 9))
def test_slices_add_up_exactly(shots, errors, jobs):
    slices = [share for job in range(jobs) for share in _slice([Share("", "", {}, shots, errors)] * 2, job, jobs)]
    assert sum(share.shots for share in slices) == 2 * shots and all(
        share.shots and share.errors != 0 for share in slices
    )
    assert errors is None or sum(share.errors for share in slices) == 2 * errors


FLIP = "X_ERROR({}) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n"


def test_two_files_of_one_name_are_refused_under_any_decoders(write, out, tmp_path):
    entries = ""
    for decoder, p in (("vacuous", 0.1), ("pymatching", 0.2)):
        (tmp_path / decoder).mkdir()
        (tmp_path / decoder / "a.stim").write_text(FLIP.format(p))
        entries += f'[[circuits]]\nfiles = "{decoder}/a.stim"\ndecoders = "{decoder}"\n'
    with pytest.raises(ValueError, match="two different circuits"):
        sweep_status(write(circuits=entries), out_dir=out)


@pytest.mark.parametrize(
    ("text", "words"), [("M 0\nDETECTOR rec[-1]", "no observable"), ("H 0\n" + FLIP.format(0.1), "non-deterministic")]
)
def test_a_circuit_with_no_failure_rate_is_named_and_not_kept(write, out, tmp_path, text, words):
    (tmp_path / "a.stim").write_text(text)
    with pytest.raises(ValueError, match=f"a.stim.*{words}"):
        sweep(write(circuits='[[circuits]]\nfiles = "a.stim"'), out_dir=out, processes=1)
    assert not (out / "circuits" / "a.stim").exists()


def test_a_small_budget_of_errors_holds_among_large_ones(write, out, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.stim").write_text(FLIP.format(0.5))
    entries = '[[circuits]]\nfiles = "a.stim"\nmax_errors = 20\n[[circuits]]\nfiles = "[bc].stim"\n'
    status = sweep(write(circuits=entries, top='decoders = "vacuous"\n'), out_dir=out, processes=1)
    assert 20 <= status.counts(status.tasks[0])[1] <= 22


def test_statistics_that_only_their_ids_tell_apart_are_left_alone(write, out):
    out.mkdir()
    (out / "stats.csv").write_text(text := f"{sinter.CSV_HEADER}\n9,1,0,1,mine,a,null,\n9,5,0,1,mine,b,null,\n")
    with pytest.raises(ValueError, match="would add together"):
        sweep(write(), out_dir=out, processes=1)
    assert (out / "stats.csv").read_text() == text


def test_a_folder_that_cannot_exist_is_bad_input(write, tmp_path):
    assert main(["sweep", str(write()), "--out_dir", str(tmp_path / ("x" * 300)), "--dry_run"]) == 2


@pytest.mark.skipif(not os.path.exists(f"/proc/self/task/{os.getpid()}/children"), reason="needs Linux's /proc")
def test_ctrl_c_leaves_no_semaphore(write, out):
    process = start(write(10**12, top='decoders = "vacuous"\n'), out)
    wait_for_rows(out)
    # A semaphore is mapped under the temporary name that it was made with, so it is known by its inode.
    maps = "".join(pathlib.Path(f"/proc/{pid}/maps").read_text() for pid in descendants(process.pid))
    inodes = {int(line.split()[4]) for line in maps.splitlines() if "/dev/shm/sem." in line}
    process.send_signal(signal.SIGINT)
    assert "leaked" not in process.communicate(timeout=60)[1] and process.returncode == 130
    assert inodes and not inodes & {entry.inode() for entry in os.scandir("/dev/shm")}
