"""Worker processes: how many, and making sure that they end with their parent."""

import multiprocessing
import multiprocessing.connection
import os
import signal
import threading

from ..core import InputError


def count_workers(wanted: int | None) -> int:
    """By default, the CPUs that this process may use, which under Slurm are those of its allocation."""
    if wanted is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(wanted, bool) or not isinstance(wanted, int) or not 1 <= wanted <= 4096:
        raise InputError(f"--processes: expected a whole number from 1 to 4096, but got {wanted!r}")
    return wanted


def follow_parent() -> None:
    """In a worker: leaves Ctrl-C to the parent, and exits as soon as the parent is gone, even by SIGKILL."""
    if (parent := multiprocessing.parent_process()) is None:
        return

    def watch() -> None:
        multiprocessing.connection.wait([parent.sentinel])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
