"""From a spec to `stats.csv` and estimates, on this machine or under Slurm."""

import os
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import sinter

from ...core import InputError
from .._workers import count_workers
from ..statistics import Key, TaskEstimate, best_estimates, binned_shots, key_of
from ._collector import Share, collect
from ._estimates import Order, meets_budget
from ._estimator import make_estimates
from ._folder import SweepFolder, shots_of
from ._parts import read_if_there
from ._slurm import Slice, forget_jobs, queued_jobs, read_slurm, slices_of, submit
from ._spec import Spec, SweepTask, read_spec

_MERGE_SECONDS = 30
_LONGEST_POLL = 30
_QUEUE_FAILURES = 10
_FRUITLESS_PASSES = 3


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
    estimates: dict[Key, TaskEstimate] = field(default_factory=dict)
    """The best so far under each task's `key`. It may be from a smaller budget than the task now has."""
    _estimated: frozenset[Key] = field(default=frozenset(), repr=False)

    def counts(self, task: SweepTask) -> tuple[int, int]:
        """Its shots and errors so far."""
        row = self.statistics.get(task.key)
        return (row.shots, row.errors) if row else (0, 0)

    def share_done(self, task: SweepTask) -> float:
        """Where a task asks for both, its shots and its estimate are half each."""
        shares = [self._share_sampled(task)] * bool(task.max_shots)
        shares += [float(task.key in self._estimated)] * task.wants_estimate
        return sum(shares) / len(shares) if shares else 1

    def _share_sampled(self, task: SweepTask) -> float:
        if not task.max_shots:
            return 1
        shots, errors = self.counts(task)
        return min(max(shots / task.max_shots, errors / task.max_errors if task.max_errors else 0), 1)

    @property
    def unestimated(self) -> list[SweepTask]:
        """The tasks that ask for an estimate, and have none at their budget."""
        return [task for task in self.tasks if task.wants_estimate and task.key not in self._estimated]

    @property
    def unfinished(self) -> list[SweepTask]:
        lacking = {task.key for task in self.unestimated}
        return [task for task in self.tasks if self._share_sampled(task) < 1 or task.key in lacking]

    def __str__(self) -> str:
        count, states = len(self.tasks), [job.split()[-1].lower() for job in self.jobs]
        share = sum(map(self.share_done, self.tasks)) / count if count else 1
        shots = sum(self.counts(task)[0] for task in self.tasks)
        jobs = ", ".join(f"{states.count(state)} {state}" for state in sorted(set(states)))
        done = count - len(self.unfinished)
        wanted = [task.key for task in self.tasks if task.wants_estimate]
        made = [self.estimates[key].estimate for key in wanted if key in self._estimated]
        unanswered = sum(each.rate is None for each in made)
        return (
            f"{done} of {count} tasks done, {int(100 * share)}% of the budget, {shots:,} shots"
            + f", {len(made)} of {len(wanted)} estimates" * bool(wanted)
            + f" ({unanswered} with no answer)" * bool(unanswered)
            + f"; Slurm jobs: {jobs}" * bool(jobs)
        )


def sweep_status(
    spec: str | os.PathLike[str], *, out_dir: str | os.PathLike[str] | None = None, merge: bool = False
) -> SweepStatus:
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
    tasks = read_spec(spec).tasks
    if out_dir is None:
        if merge:
            raise InputError("--merge needs --out_dir")
        return SweepStatus(tasks=tasks, statistics={}, jobs=[])
    folder = SweepFolder(out_dir)
    if merge and not (folder.path / "sweep.json").exists():
        raise InputError(f"'{out_dir}' holds no sweep to merge")
    jobs = queued_jobs(folder)
    return _status(tasks, folder, folder.merge() if merge else folder.totals(), jobs)


def sweep(
    spec: str | os.PathLike[str],
    *,
    out_dir: str | os.PathLike[str],
    processes: int | None = None,
    slurm: bool = False,
    wait: bool = True,
    on_progress: Callable[[SweepStatus], None] | None = None,
) -> SweepStatus:
    """Collects what the folder still lacks of a spec's budget, into `stats.csv` and `estimates`.

    Call it again to resume. It first waits for any other sweep or Slurm jobs on the folder.
    With `slurm` and no `wait` it returns at once.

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
    if not hasattr(os, "killpg"):
        raise InputError("a sweep needs Linux or macOS; on Windows, run it under WSL")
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
            if any(task.record_gaps for task in parsed.tasks):
                _warn_of_missing_gaps(run.status([]))
            if settings is None:
                for ((shares, orders),), (part,) in run.passes(jobs=1):
                    if shares:
                        collect(shares, part, workers, lock=lock, tick=run.tick)
                    make_estimates(orders, workers, lock=lock, tick=run.tick)
                return run.status([])
            for slices, parts in run.passes(jobs=settings.jobs):
                submitted = submit(folder, slices, parts, settings)
                if not wait:
                    return run.status(queued_jobs(folder))
                run.wait_for_jobs()
                if failure := next(filter(None, (read_if_there(mark) for _, mark in submitted)), None):
                    raise InputError(f"{failure.decode(errors='replace')}; {run.status([])}")
                logs = [log for log, mark in submitted if not mark.exists()]
                if logs and (status := run.status([])).unfinished:
                    raise InputError(
                        f"{len(logs)} of {len(submitted)} jobs ended early, by a cancellation, a time limit or a fault "
                        f"that '{logs[0]}' shows; {status}. Run the sweep again to resume"
                    )
            return run.status([])
        finally:
            folder.merge()


def _warn_of_missing_gaps(status: SweepStatus) -> None:
    rows = [status.statistics[task.key] for task in status.tasks if task.record_gaps and task.key in status.statistics]
    if lacking := sum(row.shots - binned_shots(row) for row in rows):
        warnings.warn(
            f"{lacking:,} shots were collected without record_gaps. They count towards the budget but are in no bin; "
            "for more gaps, raise the budget or use a new folder",
            stacklevel=3,
        )


def _status(
    tasks: list[SweepTask], folder: SweepFolder, totals: dict[Key, sinter.TaskStats], jobs: list[str]
) -> SweepStatus:
    """A task whose results are under its circuit's bare name goes on under that name."""

    def as_stored(task: SweepTask) -> SweepTask:
        may_be_named = not task.is_generated and task._readout is None
        is_named = may_be_named and key_of(task.decoder, {"file": task.file_name}) in totals
        return replace(task, is_known_by_name=True) if is_named and task.key not in totals else task

    tasks = [*map(as_stored, tasks)]
    runs = folder.estimates.runs(tasks)
    return SweepStatus(
        tasks=tasks,
        statistics=totals,
        jobs=jobs,
        estimates={key: best_estimates(own)[0] for key, own in runs.items()},
        _estimated=frozenset(
            task.key for task in tasks if any(meets_budget(run, task) for run in runs.get(task.key, ()))
        ),
    )


class _Run:
    def __init__(self, spec: Spec, folder: SweepFolder, on_progress: Callable[[SweepStatus], None] | None) -> None:
        self._tasks, self._folder, self._on_progress = spec.tasks, folder, on_progress
        self._next_merge = self._next_tick = time.monotonic()

    def status(self, jobs: list[str]) -> SweepStatus:
        return _status(self._tasks, self._folder, self._folder.totals(), jobs)

    def passes(self, *, jobs: int) -> Iterator[tuple[list[Slice], list[Path]]]:
        """Each job's work and part, until the budget is met. Nothing may be collecting when it is advanced.

        One pass may fall short: a job stops at its own share of the errors, and a part can go missing unread.
        """
        before, fruitless = None, 0
        while True:
            totals = self._folder.merge({task.key: task.max_shots for task in self.status([]).tasks})
            status = _status(self._tasks, self._folder, totals, [])
            if not (slices := slices_of(self._shares(status), self._orders(status), jobs)):
                return
            now = shots_of(totals), status._estimated
            fruitless, before = fruitless + 1 if now == before else 0, now
            if fruitless == _FRUITLESS_PASSES:
                raise InputError(f"what is collected does not show up in '{self._folder.path}'; check the disk")
            if parts := self._folder.start_parts(len(slices), totals):
                yield slices, parts

    def _shares(self, status: SweepStatus) -> list[Share]:
        shares = []
        for task in (task for task in status.tasks if status._share_sampled(task) < 1):
            (shots, errors), path = status.counts(task), str(self._folder.circuit(task.file_name))
            errors_left = task.max_errors and task.max_errors - errors
            budget = task.max_shots - shots, errors_left
            shares.append(
                Share(path, task.decoder, task.metadata, *budget, task.record_gaps, task._readout, task.observable_sets)
            )
        return shares

    def _orders(self, status: SweepStatus) -> list[Order]:
        return [self._folder.estimates.order(task, self._folder.circuit(task.file_name)) for task in status.unestimated]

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
