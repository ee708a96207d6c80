"""sinter in a process group of its own, which can be watched and ended as a whole.

sinter itself hangs if a worker dies, and leaves its workers running if it is killed.
"""

import contextlib
import json
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import sinter

from ..core import InputError
from ..core._journal import append_line
from ..decoders import sinter_decoders
from ._statistics import key_of

_FLUSH_SECONDS = 10
"""A kill loses at most this much of each worker's time."""
_TASKS_AT_ONCE = 500
"""sinter's work for each result grows with the number of its tasks."""
_OVERSHOOT = 0.02
_START = "from demforge.studies._collector import main; main()"


class Share(NamedTuple):
    """What one collector is to add to one task."""

    path: str
    decoder: str
    metadata: dict[str, Any]
    shots: int
    errors: int | None


def collect(
    shares: list[Share], part: Path, workers: int, *, lock: int | None = None, tick: Callable[[], object] = bool
) -> None:
    """Appends the results to `part`, and calls `tick` each second. The collector holds `lock` until it is gone."""
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        pass_fds=() if lock is None else (lock,),
        # Each worker has one CPU, and numerical libraries would start a thread for every CPU of the node.
        env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ},
    )
    assert process.stdin and process.stdout
    with process:
        try:
            process.stdin.write(json.dumps([shares, str(part), workers]).encode() + b"\n")
            process.stdin.flush()
            while not select.select([process.stdout], [], [], 1)[0] and process.poll() is None:
                tick()
            process.wait()
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        message = process.stdout.read().decode()
    if process.returncode:
        raise InputError(
            message or f"the collector ended with status {process.returncode}; run the sweep again to resume"
        )


def main() -> None:
    """The collector's side. What it writes to standard output is the reason why it stopped."""
    rows, part, workers = json.loads(sys.stdin.buffer.readline())
    report = os.dup(1)
    os.dup2(2, 1)

    def stop(message: str) -> NoReturn:
        with contextlib.suppress(OSError):
            os.write(report, message[:4000].encode())
        os.killpg(0, signal.SIGKILL)
        raise SystemExit(1)

    try:
        append_line(Path(part), sinter.CSV_HEADER)
        for start in range(0, len(rows), _TASKS_AT_ONCE):
            is_done = threading.Event()
            threading.Thread(target=_watch, args=(stop, is_done), daemon=True).start()
            _run([Share(*row) for row in rows[start : start + _TASKS_AT_ONCE]], Path(part), workers)
            is_done.set()
    except (RuntimeError, ValueError) as error:
        cause = error.__cause__ or error
        stop(str(cause) if isinstance(cause, InputError) else f"sinter failed: {str(cause).strip().splitlines()[0]}")


def _run(shares: list[Share], part: Path, workers: int) -> None:
    from ._sampler import CarefulSampler

    decoders = sinter.BUILT_IN_DECODERS | sinter_decoders()
    tasks = [
        sinter.Task(
            circuit_path=share.path,
            decoder=share.decoder,
            json_metadata=share.metadata,
            collection_options=sinter.CollectionOptions(max_shots=share.shots, max_errors=share.errors),
        )
        for share in shares
    ]
    most = {key_of(each.decoder, each.metadata): max(_OVERSHOOT * each.errors, 1) for each in shares if each.errors}
    for progress in sinter.iter_collect(
        num_workers=workers,
        tasks=tasks,
        custom_decoders={name: CarefulSampler(decoders[name], most) for name in {share.decoder for share in shares}},
        max_batch_seconds=_FLUSH_SECONDS,
        allowed_cpu_affinity_ids=[],  # sinter would pin its workers to the node's first CPUs, whoever owns them.
    ):
        for row in progress.new_stats:
            append_line(part, row.to_csv_line())


def _watch(stop: Callable[[str], None], is_done: threading.Event) -> None:
    """Ends everything when the sweep closes our input, or when a worker dies. sinter kills them itself when done."""
    seen: set[Any] = set()
    while not is_done.is_set():
        if select.select([sys.stdin], [], [], 0.2)[0]:
            stop("")
        seen.update(multiprocessing.active_children())
        if (dead := [each.exitcode for each in seen if each.exitcode is not None]) and not is_done.wait(3):
            stop(f"a worker died with status {dead[0]}, perhaps for lack of memory; run the sweep again to resume")
