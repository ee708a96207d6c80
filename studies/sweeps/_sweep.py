"""From a spec to `stats.csv`, on this machine or under Slurm."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass

import sinter

from ..core import InputError
from ._collector import Share, collect
from ._slurm import forget_jobs, queued_jobs, read_slurm, submit
from ._spec import Spec, SweepTask, read_spec
from ._statistics import Key
from ._sweep_folder import SweepFolder
from ._workers import count_workers

_MERGE_SECONDS = 30
_LONGEST_POLL = 30
_QUEUE_FAILURES = 10


@dataclass(frozen=True, kw_only=True)
class SweepStatus:
    """How far a sweep has come.

    >>> print(SweepStatus(tasks=[], statistics={}, jobs=["7_0 RUNNING"]))
    0 of 0 tasks done, 100% of the budget, 0 shots; Slurm jobs: 1 running
    """

    tasks: list[SweepTask]
    statistics: dict[Key, sinter.TaskStats]
    """The totals under each task's `key`, and those of earlier specs."""
    jobs: list[str]
    """The id and state of each Slurm job that has not ended."""

    def counts(self, task: SweepTask) -> tuple[int, int]:
        """Its shots and errors so far."""
        row = self.statistics.get(task.key)
        return (row.shots, row.errors) if row else (0, 0)

    def share_done(self, task: SweepTask) -> float:
        shots, errors = self.counts(task)
        return min(max(shots / task.max_shots, errors / task.max_errors if task.max_errors else 0), 1)

    @property
    def unfinished(self) -> list[SweepTask]:
        return [task for task in self.tasks if self.share_done(task) < 1]

    def __str__(self) -> str:
        count, states = len(self.tasks), [job.split()[-1].lower() for job in self.jobs]
        share = sum(map(self.share_done, self.tasks)) / count if count else 1
        shots = sum(self.counts(task)[0] for task in self.tasks)
        jobs = ", ".join(f"{states.count(state)} {state}" for state in sorted(set(states)))
        done = count - len(self.unfinished)
        return (
            f"{done} of {count} tasks done, {int(100 * share)}% of the budget, {shots:,} shots"
            + f"; Slurm jobs: {jobs}" * bool(jobs)
        )


def sweep_status(spec: str | os.PathLike[str], *, out_dir: str | os.PathLike[str], merge: bool = False) -> SweepStatus:
    """Lists a spec's tasks and what the folder has of them. It changes nothing, unless asked to rewrite `stats.csv`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     spec = pathlib.Path(folder, "spec.toml")
    ...     _ = spec.write_text('''decoders = ["xcube"]
    ...     max_shots = 100
    ...     circuits = [{family = "xcube", size = [4, 6], noise = "code_capacity", p = 0.01}]''')
    ...     print(sweep_status(spec, out_dir=folder))
    0 of 2 tasks done, 0% of the budget, 0 shots
    """
    tasks, folder = read_spec(spec).tasks, SweepFolder(out_dir)
    if merge and not (folder.path / "sweep.json").exists():
        raise InputError(f"'{out_dir}' holds no sweep to merge")
    jobs = queued_jobs(folder)
    return SweepStatus(tasks=tasks, statistics=folder.merge() if merge else folder.totals(), jobs=jobs)


def sweep(
    spec: str | os.PathLike[str],
    *,
    out_dir: str | os.PathLike[str],
    processes: int | None = None,
    slurm: bool = False,
    wait: bool = True,
    on_progress: Callable[[SweepStatus], None] | None = None,
) -> SweepStatus:
    """Collects what the folder still lacks of a spec's budget, and writes `stats.csv`. Call it again to resume.

    It first waits for any other sweep or Slurm jobs on the folder. With `slurm` and no `wait` it returns at once.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     spec = pathlib.Path(folder, "spec.toml")
    ...     _ = spec.write_text('''decoders = ["vacuous"]
    ...     max_shots = 100
    ...     circuits = [{family = "xcube", size = 3, noise = "code_capacity", p = 0.01}]''')
    ...     print(sweep(spec, out_dir=folder, processes=1))
    1 of 1 tasks done, 100% of the budget, 100 shots
    """
    parsed, folder, workers = read_spec(spec), SweepFolder(out_dir), count_workers(processes)
    if slurm and processes is not None:
        raise InputError("--processes is for this machine; under --slurm, set cpus_per_job in the spec")
    if not (slurm or wait):
        raise InputError("--no_wait needs --slurm")
    settings, run = read_slurm(parsed.slurm) if slurm else None, _Run(parsed, folder, on_progress)
    with folder.reserved() as lock:
        folder.adopt(parsed)
        try:
            if not wait and (jobs := queued_jobs(folder)):
                return run.status(jobs)
            run.wait_for_jobs()
            if settings is None:
                if shares := run.shares():
                    collect(shares, folder.new_part(), workers, lock=lock, tick=run.tick)
                return run.status([])
            # A job stops at its own share of the errors, so another can reach its share of the shots first.
            while shares := run.shares():
                submitted = submit(folder, shares, settings)
                if not wait:
                    return run.status(queued_jobs(folder))
                run.wait_for_jobs()
                logs = [log for log, mark in submitted if not mark.exists()]
                if logs and (status := run.status([])).unfinished:
                    raise InputError(
                        f"{len(logs)} of {len(submitted)} jobs ended early, by a cancellation, a time limit or a fault "
                        f"that '{logs[0]}' shows; {status}. Run the sweep again to resume"
                    )
            return run.status([])
        finally:
            folder.merge()


class _Run:
    def __init__(self, spec: Spec, folder: SweepFolder, on_progress: Callable[[SweepStatus], None] | None) -> None:
        self._tasks, self._folder, self._on_progress = spec.tasks, folder, on_progress
        self._next_merge = self._next_tick = time.monotonic()

    def status(self, jobs: list[str]) -> SweepStatus:
        return SweepStatus(tasks=self._tasks, statistics=self._folder.totals(), jobs=jobs)

    def shares(self) -> list[Share]:
        status, shares = self.status([]), []
        for task in status.unfinished:
            (shots, errors), path = status.counts(task), str(self._folder.circuit(task.file_name))
            errors_left = task.max_errors and task.max_errors - errors
            shares.append(Share(path, task.decoder, task.metadata, task.max_shots - shots, errors_left))
        return shares

    def tick(self, jobs: list[str] | None = None) -> None:
        """Reports and merges now and then, in at most a fiftieth of the time."""
        if (start := time.monotonic()) < self._next_tick:
            return
        if start >= self._next_merge:
            self._folder.merge()
            self._next_merge = start + _MERGE_SECONDS
        if self._on_progress:
            self._on_progress(self.status(jobs or []))
        self._next_tick = start + 50 * (time.monotonic() - start)

    def wait_for_jobs(self) -> None:
        pause, failures = 0.5, 0
        while True:
            try:
                jobs, failures = queued_jobs(self._folder), 0
            except InputError:  # A busy controller times out now and then.
                if (failures := failures + 1) == _QUEUE_FAILURES:
                    raise
            else:
                if not jobs:
                    return forget_jobs(self._folder)
                self.tick(jobs)
            time.sleep(pause := min(1.2 * pause, _LONGEST_POLL))
