"""Job arrays through submitit, and what the queue says of them."""

import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import warnings
from dataclasses import dataclass
from pathlib import Path

from ..core import InputError
from ..core._output import write_file
from ..core._text_files import read_text
from ._collector import Share, collect
from ._spec import read_count
from ._sweep_folder import SweepFolder
from ._workers import count_workers

_OURS = ("array", "job_name", "output", "error", "open_mode", "cpus_per_task", "nodes", "ntasks", "wrap", "wait")


@dataclass(frozen=True, kw_only=True)
class SlurmSettings:
    jobs: int
    cpus_per_job: int
    options: dict[str, str | bool]


def read_slurm(table: object) -> SlurmSettings:
    """Checks the spec's table, and that this machine can submit to its partition."""
    if not isinstance(table, dict) or "partition" not in table or "time" not in table:
        raise InputError('--slurm needs a [slurm] table with a partition and a time, as in time = "1:00:00"')
    options = {name.replace("-", "_"): value for name, value in table.items()}
    jobs, cpus = (read_count(options.pop(name, 1), f"[slurm] {name}", 10_000) for name in ("jobs", "cpus_per_job"))
    if "memory" in options:
        options["mem"] = options.pop("memory")
    for name, value in options.items():
        if name in _OURS or not re.fullmatch(r"[a-z][a-z_]+", name):
            raise InputError(
                f"[slurm] {name}: expected jobs, cpus_per_job, or a long option of sbatch that a sweep does not set"
            )
        if not isinstance(value, str | int | float) or not str(value).isprintable():
            raise InputError(f"[slurm] {name}: expected one line of text, but got {value!r}")
    for command in ("sbatch", "squeue", "sinfo"):
        if not shutil.which(command):
            raise InputError(f"--slurm needs '{command}', which is not on the PATH; run this on a cluster's login node")
    try:
        import submitit  # noqa: F401
    except ImportError:
        raise InputError(
            "--slurm needs submitit; install demforge with its extra 'slurm', or 'pip install submitit'"
        ) from None
    partitions = set(_ask("sinfo", "--noheader", "--all", "--format=%R").split())
    if missing := set(str(options["partition"]).split(",")) - partitions:
        raise InputError(
            f"[slurm] partition: there is no '{missing.pop()}'; sinfo lists {', '.join(sorted(partitions))}"
        )
    texts: dict[str, str | bool] = {
        name: value if value is True else str(value) for name, value in options.items() if value is not False
    }
    return SlurmSettings(jobs=jobs, cpus_per_job=cpus, options=texts)


def submit(folder: SweepFolder, shares: list[Share], settings: SlurmSettings) -> list[tuple[Path, Path]]:
    """Submits a job for each slice of the shares. Returns the log of each, and the file that marks it complete."""
    import submitit

    if "%" in str(folder.path) or not str(folder.path).isprintable():
        raise InputError("--out_dir: Slurm cannot write logs under a path with '%' or a line break; rename the folder")
    # The name is recorded first, so that no kill can leave jobs that the folder does not know.
    name = f"demforge-{secrets.token_hex(6)}"
    write_file(_note(folder), json.dumps({"job_name": name}) + "\n")
    executor = submitit.SlurmExecutor(folder.path / "slurm" / name)
    # A job that Slurm ran again would spend its share twice.
    options = {"no_requeue": True, **settings.options}
    executor.update_parameters(
        job_name=name,
        cpus_per_task=settings.cpus_per_job,
        use_srun=False,
        stderr_to_stdout=True,
        array_parallelism=settings.jobs,
        additional_parameters=options,
    )
    slices = [own for job in range(settings.jobs) if (own := _slice(shares, job, settings.jobs))]
    parts = [folder.new_part() for _ in slices]
    try:
        jobs = executor.map_array(_job, slices, parts, [settings.cpus_per_job] * len(slices))
    except submitit.core.utils.FailedJobError as error:
        _note(folder).unlink()
        raise InputError(f"Slurm refused the jobs: {' '.join(str(error).split())[:500]}") from None
    return [(job.paths.stdout, part.with_suffix(".done")) for job, part in zip(jobs, parts, strict=True)]


def queued_jobs(folder: SweepFolder) -> list[str]:
    """The id and state of each of the folder's jobs that has not ended."""
    if not _note(folder).exists():
        return []
    if not shutil.which("squeue"):
        warnings.warn("there is no squeue here, so the folder's Slurm jobs are taken to have ended", stacklevel=2)
        return []
    name = json.loads(read_text(_note(folder)))["job_name"]
    return _ask("squeue", "--noheader", "--all", "--array", f"--name={name}", "--format=%i %T").splitlines()


def forget_jobs(folder: SweepFolder) -> None:
    """For when none is queued."""
    _note(folder).unlink(missing_ok=True)


def _note(folder: SweepFolder) -> Path:
    return folder.path / "slurm" / "submitted.json"


def _slice(shares: list[Share], job: int, jobs: int) -> list[Share]:
    """The jobs' shots add up to each task's exactly, and so do their errors."""
    own = []
    for index, share in enumerate(shares):
        takers, place = min(jobs, share.shots, share.errors or jobs), (job + index) % jobs
        if place < takers:
            errors = share.errors and (share.errors + place) // takers
            own.append(share._replace(shots=(share.shots + place) // takers, errors=errors))
    return own


def _job(shares: list[Share], part: Path, cpus: int) -> None:
    # submitit ignores a cancellation, and gives up when it is warned of the time limit. Here results are never at risk.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGUSR2, signal.SIG_IGN)
    if not part.exists():
        collect(shares, part, min(cpus, count_workers(None)))
        part.with_suffix(".done").touch()


def _ask(*command: str) -> str:
    # These variables would filter the answer, and hide a job that is running.
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("SQUEUE_", "SINFO_"))}
    result = subprocess.run(command, capture_output=True, text=True, env=environment)
    if result.returncode:
        raise InputError(f"{command[0]} failed: {' '.join(result.stderr.split())[:300]}")
    return result.stdout
