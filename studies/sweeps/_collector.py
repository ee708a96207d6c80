"""sinter in a process group of its own, which can be watched and ended as a whole.

sinter itself hangs if a worker dies, and leaves its workers running if it is killed.
"""

import contextlib
import json
import multiprocessing
import multiprocessing.resource_tracker
import os
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import sinter

from ...core import InputError
from ..statistics import key_of
from ._parts import PartWriter
from ._readouts import TaskReadout

_FLUSH_SECONDS = 10
"""A kill loses at most this much of each worker's time."""
_TASKS_AT_ONCE = 500
"""sinter's work for each result grows with the number of its tasks."""
_OVERSHOOT = 0.02
_SECONDS_TO_END = 5
_START = "from demforge.studies.sweeps._collector import main; main()"


class Share(NamedTuple):
    """What one collector is to add to one task."""

    path: str
    decoder: str
    metadata: dict[str, Any]
    shots: int
    errors: int | None
    record_gaps: bool = False
    readout: Sequence[Any] | None = None
    """The fields of a `TaskReadout`."""
    observable_sets: Sequence[Sequence[int]] = ()


def collect(
    shares: list[Share], part: Path, workers: int, *, lock: int | None = None, tick: Callable[[], object] = bool
) -> None:
    """Appends the results to `part`, and calls `tick` each second. The collector holds `lock` until it is gone."""
    process = start_python(_START, lock=lock)
    assert process.stdin and process.stdout
    with process:
        try:
            process.stdin.write(json.dumps([shares, str(part), workers]).encode() + b"\n")
            process.stdin.flush()
            while not select.select([process.stdout], [], [], 1)[0] and process.poll() is None:
                tick()
            process.wait()
        finally:
            message = _end(process.pid, process.stdout.fileno())
    if process.returncode:
        raise InputError(
            message or f"the collector ended with status {process.returncode}; run the sweep again to resume"
        )


def start_python(code: str, *, lock: int | None) -> "subprocess.Popen[bytes]":
    """In a process group of its own, with pipes for its input and output. It holds `lock` until it is gone."""
    return subprocess.Popen(
        [sys.executable, "-P", "-W", "ignore:resource_tracker", "-c", code],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        pass_fds=() if lock is None else (lock,),
        # Each worker has one CPU, and numerical libraries would start a thread for every CPU of the node.
        env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ},
    )


def _end(group: int, output: int) -> str:
    """Ends a collector's group, and returns what it wrote.

    multiprocessing's resource tracker ignores SIGTERM, removes the others' semaphores, and closes the output last.
    """
    message, deadline = b"", time.monotonic() + _SECONDS_TO_END
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGTERM)
    while select.select([output], [], [], max(deadline - time.monotonic(), 0))[0] and (more := os.read(output, 4096)):
        message += more
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(group, signal.SIGKILL)
    return message.decode(errors="replace")


def main() -> None:
    """The collector's side. What it writes to standard output is the reason why it stopped."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
    if not (request := sys.stdin.buffer.readline()).endswith(b"\n"):  # The sweep was killed as it started us.
        return
    rows, part, workers = json.loads(request)
    multiprocessing.resource_tracker.ensure_running()  # Now, so that it inherits the output that `_end` waits on.
    report = os.dup(1)
    os.dup2(2, 1)

    def stop(message: str) -> NoReturn:
        with contextlib.suppress(OSError):
            os.write(report, message[:4000].encode(errors="replace"))
        os.killpg(0, signal.SIGTERM)
        raise SystemExit(1)

    try:
        writer = PartWriter(Path(part))
        for start in range(0, len(rows), _TASKS_AT_ONCE):
            is_done = threading.Event()
            threading.Thread(target=_watch, args=(stop, is_done), daemon=True).start()
            _run([Share(*row) for row in rows[start : start + _TASKS_AT_ONCE]], writer, workers)
            is_done.set()
    except (RuntimeError, ValueError) as error:
        cause = error.__cause__ or error
        stop(str(cause) if isinstance(cause, InputError) else f"sinter failed: {str(cause).strip().splitlines()[0]}")


def _run(shares: list[Share], writer: PartWriter, workers: int) -> None:
    from ._sampler import CarefulSampler

    tasks = [
        sinter.Task(
            circuit_path=share.path,
            decoder=share.decoder,
            json_metadata=share.metadata,
            collection_options=sinter.CollectionOptions(max_shots=share.shots, max_errors=share.errors),
        )
        for share in shares
    ]
    keyed = {key_of(each.decoder, each.metadata): each for each in shares}.items()
    most = {key: max(_OVERSHOOT * each.errors, 1) for key, each in keyed if each.errors}
    recorded = {key for key, each in keyed if each.record_gaps}
    readouts = {key: TaskReadout(*each.readout) for key, each in keyed if each.readout}
    sets = {key: each.observable_sets for key, each in keyed}
    sampler = CarefulSampler(most, recorded, readouts, sets)
    for progress in sinter.iter_collect(
        num_workers=workers,
        tasks=tasks,
        custom_decoders=dict.fromkeys((share.decoder for share in shares), sampler),
        max_batch_seconds=_FLUSH_SECONDS,
        allowed_cpu_affinity_ids=[],  # sinter would pin its workers to the node's first CPUs, whoever owns them.
    ):
        for row in progress.new_stats:
            writer.append(row)


def _watch(stop: Callable[[str], None], is_done: threading.Event) -> None:
    """Ends everything when the sweep closes our input, or when a worker dies. sinter kills them itself when done."""
    seen: set[Any] = set()
    while not is_done.is_set():
        if select.select([sys.stdin], [], [], 0.2)[0]:
            stop("")
        seen.update(multiprocessing.active_children())
        if (dead := [each.exitcode for each in seen if each.exitcode is not None]) and not is_done.wait(3):
            stop(f"a worker died with status {dead[0]}, perhaps for lack of memory; run the sweep again to resume")
