"""`demforge sweep`."""

import argparse
import os
from typing import TYPE_CHECKING

from ...core import InputError
from .._parsing import Commands, add_command, add_processes, path_text
from .._progress import Progress
from .._streams import print_path

if TYPE_CHECKING:
    from ...studies import SweepStatus, SweepTask


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "sweep",
        summary="Collects a spec's shots into DIR/stats.csv, and its estimates beside it. Run it again to resume.",
        example="demforge sweep toric.toml --out_dir toric --slurm",
    )
    parser.add_argument("spec", type=path_text, metavar="SPEC.toml", help="the circuits, the decoders and the budgets")
    parser.add_argument(
        "--out_dir", type=path_text, metavar="DIR", help="the sweep's folder; only --dry_run needs none"
    )
    add_processes(parser, default="auto")
    parser.add_argument("--slurm", action="store_true", help="submit a job array, as the spec's [slurm] table says")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--no_wait", action="store_true", help="with --slurm: submit and leave")
    instead.add_argument("--dry_run", action="store_true", help="only list the tasks, and what each has so far")
    instead.add_argument("--status", action="store_true", help="only say how far the sweep and its jobs have come")
    instead.add_argument("--merge", action="store_true", help="only bring stats.csv up to date")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ...studies import sweep, sweep_status

    if flags.out_dir is None and not flags.dry_run:
        raise InputError("--out_dir is required, except with --dry_run")
    if flags.dry_run or flags.status or flags.merge:
        status = sweep_status(flags.spec, out_dir=flags.out_dir, merge=flags.merge)
    else:
        with Progress() as progress:
            status = sweep(
                flags.spec,
                out_dir=flags.out_dir,
                processes=flags.processes,
                slurm=flags.slurm,
                wait=not flags.no_wait,
                on_progress=lambda now: progress.show(str(now)),
            )
    lacking = {task.key for task in status.unestimated}
    for task in status.tasks:
        if flags.dry_run or (flags.status and task.wants_estimate):
            print(_line(task, status, is_due=task.key in lacking))
    print(status)
    if not (flags.dry_run or flags.status):
        if status.estimates:
            print_path(os.path.join(flags.out_dir, "estimates"))
        if status.statistics or any(task.max_shots for task in status.tasks):
            print_path(os.path.join(flags.out_dir, "stats.csv"))


def _line(task: "SweepTask", status: "SweepStatus", *, is_due: bool) -> str:
    terms = task._readout.terms if task._readout else ()
    columns = [" ".join([task.file_name, *(f"{key}={value}" for key, value in terms)]), task.decoder]
    if task.max_shots:
        (shots, errors), limit = status.counts(task), f" of {task.max_errors:,}" if task.max_errors else ""
        columns.append(f"{shots:,} of {task.max_shots:,} shots, {errors:,}{limit} errors")
    if stored := status.estimates.get(task.key):
        columns.append("estimate: " * (stored.estimate.rate is not None) + str(stored.estimate))
    if is_due:
        seconds, decodes = task.estimate_seconds, task.estimate_decodes
        limits = [seconds and f"{seconds:g} s", decodes and f"{decodes:,} decodes"]
        columns.append(f"to be estimated{' again' * bool(stored)} in {' or '.join(map(str, filter(None, limits)))}")
    return "  ".join(columns)
