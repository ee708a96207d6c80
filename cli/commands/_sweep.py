"""`demforge sweep`."""

import argparse
import os

from ._parsing import Commands, add_command, path_text
from ._progress import Progress


def register(commands: Commands) -> None:
    parser = add_command(
        commands,
        "sweep",
        summary="Collects statistics for a spec's circuits and decoders into DIR/stats.csv. Run it again to resume.",
        example="demforge sweep toric.toml --out_dir toric --slurm",
    )
    parser.add_argument("spec", type=path_text, metavar="SPEC.toml")
    parser.add_argument("--out_dir", required=True, type=path_text, metavar="DIR")
    parser.add_argument("--processes", type=int, metavar="N", help="default: all the CPUs available")
    parser.add_argument("--slurm", action="store_true", help="submit a job array, as the spec's [slurm] table says")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--no_wait", action="store_true", help="with --slurm: submit and leave")
    instead.add_argument("--dry_run", action="store_true", help="only list the tasks, and what each has so far")
    instead.add_argument("--status", action="store_true", help="only say how far the sweep and its jobs have come")
    instead.add_argument("--merge", action="store_true", help="only bring stats.csv up to date")
    parser.set_defaults(run=_run)


def _run(flags: argparse.Namespace) -> None:
    from ..studies import sweep, sweep_status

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
    for task in status.tasks if flags.dry_run else ():
        shots, errors = status.counts(task)
        limit = f" of {task.max_errors:,}" if task.max_errors else ""
        print(f"{task.file_name}  {task.decoder}  {shots:,} of {task.max_shots:,} shots, {errors:,}{limit} errors")
    print(status)
    if not (flags.dry_run or flags.status):
        print(os.path.join(flags.out_dir, "stats.csv"))
