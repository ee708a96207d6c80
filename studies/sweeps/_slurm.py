"""Job arrays through submitit, and what the queue says of them."""

import contextlib
import itertools
import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...core import InputError
from ...core.files.output import write_file
from .._workers import count_workers
from ..statistics import read_if_sound
from ._collector import Share, collect
from ._estimates import Order, deal
from ._estimator import make_estimates
from ._folder import SweepFolder
from ._parts import read_if_there
from ._spec import read_count

_OURS = ("array", "job_name", "output", "error", "open_mode", "cpus_per_task", "nodes", "ntasks", "wrap", "wait")
_REFUSED = {
    **dict.fromkeys(("quiet", "parsable"), "the sweep reads the job's id from sbatch's usual answer; remove the key"),
    **dict.fromkeys(("test_only", "help", "usage", "version"), "sbatch would submit nothing; remove the key"),
    "clusters": "the sweep follows its jobs in this cluster's queue; run it on a login node of the other cluster",
    "requeue": "a job that ran again would spend its share twice; remove the key, and run the sweep again to resume",
}
_VARIABLES = {"array": "ARRAY_INX", "time": "TIMELIMIT", "mem": "MEM_PER_NODE", "cpu_freq": "CPU_FREQ_REQ"}
"""sbatch's variables that are not named after their options."""
_MEMORY = ("mem", "mem_per_cpu", "mem_per_gpu")
_OTHER_CLUSTER = ("SBATCH_CLUSTERS", "SLURM_CLUSTERS")


@dataclass(frozen=True, kw_only=True)
class SlurmSettings:
    jobs: int
    cpus_per_job: int
    options: dict[str, str | bool]


class Slice(NamedTuple):
    """The work of one job."""

    shares: list[Share]
    orders: list[Order]


def read_slurm(table: object) -> SlurmSettings:
    """Checks the spec's table, and that this machine can submit to its partition."""
    items = table.items() if isinstance(table, dict) else ()
    options = {name.lower().replace("-", "_"): value for name, value in items}
    if "partition" not in options or "time" not in options:
        raise InputError('--slurm needs a [slurm] table with a partition and a time, as in time = "1:00:00"')
    jobs, cpus = (read_count(options.pop(name, 1), f"[slurm] {name}", 10_000) for name in ("jobs", "cpus_per_job"))
    if "memory" in options:
        options["mem"] = options.pop("memory")
    for name, value in options.items():
        # sbatch takes the start of an option's name for the whole.
        if value is not False and (whole := next((each for each in _REFUSED if each.startswith(name)), None)):
            raise InputError(f"[slurm] {name}: {_REFUSED[whole]}")
        if any(each.startswith(name) for each in _OURS) or not re.fullmatch(r"[a-z][a-z_]+", name):
            raise InputError(
                f"[slurm] {name}: expected jobs, cpus_per_job, or a long option of sbatch that a sweep does not set"
            )
        if not isinstance(value, str | int | float) or not str(value).isprintable():
            raise InputError(f"[slurm] {name}: expected one line of text, but got {value!r}")
    for command in ("sbatch", "squeue", "sinfo", "srun"):  # submitit insists on srun.
        if not shutil.which(command):
            raise InputError(f"--slurm needs '{command}', which is not on the PATH; run this on a cluster's login node")
    try:
        import submitit  # noqa: F401
    except ImportError:
        raise InputError(
            "--slurm needs submitit; install demforge with its extra 'slurm', or 'pip install submitit'"
        ) from None
    for variable in filter(os.environ.get, _OTHER_CLUSTER):
        warnings.warn(f"{variable} is ignored: a sweep's jobs go to the cluster of this login node", stacklevel=2)
    partitions = set(_ask("sinfo", "--noheader", "--all", "--format=%R").split())
    if missing := set(str(options["partition"]).split(",")) - partitions:
        raise InputError(
            f"[slurm] partition: there is no '{missing.pop()}'; sinfo lists {', '.join(sorted(partitions))}"
        )
    texts: dict[str, str | bool] = {
        name: value if value is True else str(value) for name, value in options.items() if value is not False
    }
    return SlurmSettings(jobs=jobs, cpus_per_job=cpus, options=texts)


def slices_of(shares: list[Share], orders: list[Order], jobs: int) -> list[Slice]:
    """The work of each job that has any."""
    sampling = [own for job in range(jobs) if (own := _slice(shares, job, jobs))]
    return [Slice(own or [], dealt or []) for own, dealt in itertools.zip_longest(sampling, deal(orders, jobs))]


def submit(
    folder: SweepFolder, slices: list[Slice], parts: list[Path], settings: SlurmSettings
) -> list[tuple[Path, Path]]:
    """Submits a job for each slice. Returns the log of each, and the file that marks it complete.

    That file is empty, or says which of the job's estimates failed.
    """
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
        wckey=None,  # The default, "submitit", is refused where keys are enforced.
        stderr_to_stdout=True,
        array_parallelism=settings.jobs,
        additional_parameters=options,
    )
    try:
        with _without(_overriding_variables(options)):
            shares, orders = zip(*slices, strict=True)
            jobs = executor.map_array(_job, shares, parts, [settings.cpus_per_job] * len(slices), orders)
    except (RuntimeError, OSError) as error:
        # The note stays, since sbatch can time out on jobs that the controller has taken.
        raise InputError(f"Slurm did not confirm the jobs: {' '.join(str(error).split())[:500]}") from None
    ids = sorted({job.job_id.partition("_")[0] for job in jobs})
    write_file(_note(folder), json.dumps({"job_name": name, "job_ids": ids}) + "\n")
    return [(job.paths.stdout, part.with_suffix(".done")) for job, part in zip(jobs, parts, strict=True)]


def queued_jobs(folder: SweepFolder) -> list[str]:
    """The id and state of each of the folder's jobs that has not ended."""
    if (data := read_if_there(_note(folder))) is None:
        return []
    if not shutil.which("squeue"):
        warnings.warn("there is no squeue here, so the folder's Slurm jobs are taken to have ended", stacklevel=2)
        return []
    try:
        note = json.loads(data.rstrip(b"\0"))
        names, ids = note["job_name"], ",".join(note.get("job_ids", []))
    except (ValueError, KeyError, TypeError):  # Each submission also left a folder of its name.
        names, ids = ",".join(path.name for path in _note(folder).parent.glob("demforge-*")) or "demforge", ""
    squeue = ("squeue", "--noheader", "--all", "--array", "--format=%i %T")
    if (jobs := _ask(*squeue, f"--name={names}").splitlines()) or not ids:
        return jobs
    try:  # A site's plugin, or scontrol, may have renamed them.
        return _ask(*squeue, f"--jobs={ids}").splitlines()
    except InputError as error:
        if re.search(r"slurm_load_jobs error: (?!Invalid job id)", str(error)):  # The controller did not answer.
            raise
        return []


def forget_jobs(folder: SweepFolder) -> None:
    """For when none is queued."""
    _note(folder).unlink(missing_ok=True)


def _note(folder: SweepFolder) -> Path:
    return folder.path / "slurm" / "submitted.json"


def _overriding_variables(options: Collection[str]) -> list[str]:
    """For sbatch the environment beats the script. A site's other defaults, such as SBATCH_ACCOUNT, still apply."""
    names = [*_OURS, *_REFUSED, "signal", *options, *(_MEMORY if set(options) & set(_MEMORY) else ())]
    # Under a sweep that is itself in an array, submitit would take a job for a member of that array.
    inherited = [key for key in os.environ if key.startswith("SLURM_ARRAY_")]
    return [*_OTHER_CLUSTER, *inherited, *(f"SBATCH_{_VARIABLES.get(name, name.upper())}" for name in names)]


@contextlib.contextmanager
def _without(variables: list[str]) -> Iterator[None]:
    """submitit gives sbatch our own environment, and takes no other."""
    removed = {key: os.environ.pop(key) for key in variables if key in os.environ}
    try:
        yield
    finally:
        os.environ.update(removed)


def _slice(shares: list[Share], job: int, jobs: int) -> list[Share]:
    """The jobs' shots add up to each task's exactly, and so do their errors."""
    own = []
    for index, share in enumerate(shares):
        takers, place = min(jobs, share.shots, share.errors or jobs), (job + index) % jobs
        if place < takers:
            errors = share.errors and (share.errors + place) // takers
            own.append(share._replace(shots=(share.shots + place) // takers, errors=errors))
    return own


def _job(shares: list[Share], part: Path, cpus: int, orders: Sequence[Order] = ()) -> None:
    # submitit ignores a cancellation, and gives up when it is warned of the time limit. Here results are never at risk.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGUSR2, signal.SIG_IGN)
    if part.exists():
        return
    workers, failure = min(cpus, count_workers(None)), ""
    if shares:
        collect(shares, part, workers)
    try:
        make_estimates([each for each in orders if not _is_stored(Path(each.out))], workers)
    except InputError as error:
        print(failure := str(error), flush=True)
    write_file(part.with_suffix(".done"), failure)


def _is_stored(path: Path) -> bool:
    return path.exists() and read_if_sound(path) is not None


def _ask(*command: str) -> str:
    # These variables would filter the answer, and hide a job that is running.
    hiding = ("SQUEUE_", "SINFO_", *_OTHER_CLUSTER)
    environment = {key: value for key, value in os.environ.items() if not key.startswith(hiding)}
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", env=environment)
    if result.returncode:
        raise InputError(f"{command[0]} failed: {' '.join(result.stderr.split())[:300]}")
    return result.stdout
