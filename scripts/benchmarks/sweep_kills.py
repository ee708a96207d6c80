"""Sweeps that are killed at random moments, while their parts go missing, return, are copied and end in zero bytes."""

import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from harness import Bench

from demforge.studies import read_statistics

_TRIALS, _KILLS, _TASKS, _BUDGET = 50, 2, 6, 200_000


def exact_budgets(bench: Bench) -> None:
    exact = midway = 0
    for seed in range(_TRIALS):
        with tempfile.TemporaryDirectory() as name:
            shots, kills = _trial(Path(name), random.Random(seed))
        exact, midway = exact + (shots == [_BUDGET] * _TASKS), midway + kills
        if shots != [_BUDGET] * _TASKS:
            print(f"seed {seed} ended with {shots}", flush=True)
    print(f"{_TRIALS} trials, with {midway} kills of a sweep that had begun to write rows")
    bench.verdict("trials that end with exactly their budget", exact, at_least=_TRIALS)


def _trial(folder: Path, rng: random.Random) -> tuple[list[int], int]:
    """The final shots of each task, and how many kills came in the middle of collecting."""
    for task in range(_TASKS):
        (folder / f"t={task}.stim").write_text("X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n")
    spec, out, midway = folder / "spec.toml", folder / "out", 0
    spec.write_text(f'decoders = "vacuous"\nmax_shots = {_BUDGET}\ncircuits = [{{files = "*.stim"}}]\n')
    command = ["demforge", "sweep", spec, "--out_dir", out]
    away: dict[Path, bytes] = {}
    for _ in range(_KILLS):
        before = _lines(out)
        with subprocess.Popen([*command, "--processes", "1"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as sweep:
            # Most of a short sweep is its start, so most kills wait for some rows first.
            wanted, delay = (rng.randint(2, 7), rng.uniform(0, 0.02)) if rng.random() < 0.8 else (0, rng.uniform(0, 1))
            while sweep.poll() is None and _lines(out) < before + wanted:
                time.sleep(0.005)
            time.sleep(delay)
            midway += sweep.poll() is None and _lines(out) > before + 1
            sweep.kill()
            sweep.communicate()
        if rng.random() < 0.3 and (out / "sweep.json").exists():
            subprocess.run([*command, "--merge"], check=True, capture_output=True)
        _disturb(out, away, rng)
    subprocess.run([*command, "--processes", "1"], check=True, capture_output=True)
    for path, content in away.items():
        path.write_bytes(content)
    subprocess.run([*command, "--merge"], check=True, capture_output=True)
    return [row.shots for row in read_statistics(out / "stats.csv")], midway


def _disturb(out: Path, away: dict[Path, bytes], rng: random.Random) -> None:
    for path in [path for path in away if rng.random() < 0.5]:
        path.write_bytes(away.pop(path))
    for path in sorted(out.glob("parts/*.csv"), key=lambda path: path.stat().st_mtime_ns):
        content, fate = path.read_bytes(), rng.choice(["missing", "missing", "half", "zeros", "copy"])
        cut = rng.randint(0, len(content))
        if fate == "copy":
            shutil.copy(path, path.with_name(f"copy {rng.random()}.csv"))
        elif fate == "zeros":
            path.write_bytes(content[:cut] + bytes(len(content) - cut + 64))
        else:
            away.setdefault(path, content)
            path.unlink() if fate == "missing" else path.write_bytes(content[:cut])


def _lines(out: Path) -> int:
    return sum(path.read_bytes().count(b"\n") for path in out.glob("parts/*.csv"))
