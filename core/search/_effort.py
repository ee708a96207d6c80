"""How long a search may go on, and on how many cores."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

ENDLESS = 2**62
_BRIEF = 1_000_000
"""Work that takes about as long as it takes to notice Ctrl-C."""


class Spent(Exception):
    """The time or the work has run out."""


class Share(NamedTuple):
    """One thread's part of a kernel's task."""

    thread: int
    threads: int
    work: int
    """The most that it may do."""
    stop: NDArray[np.uint8]
    """It returns soon after the one entry is set."""


class Outcome(NamedTuple):
    solutions: NDArray[np.int32]
    """One to a line, padded with -1."""
    is_complete: bool
    """Whether everything was searched."""


Task = Callable[[Share], tuple[NDArray[np.int32], bool, int]]
"""Returns its solutions, whether it finished its share, and the work that it did."""


class Effort:
    """A unit of work is about one column tried. With one thread and no `seconds`, every machine does just the same."""

    def __init__(self, *, seconds: float | None = None, work: int = ENDLESS, threads: int = 1) -> None:
        self._deadline = None if seconds is None else time.monotonic() + seconds
        self._most, self._threads = work, threads
        self.done = 0

    @property
    def left(self) -> int:
        return self._most - self.done

    def spend(self, work: int = 0) -> None:
        """Counts work that was done, and raises `Spent` if no more may follow."""
        self.done += work
        if self.left <= 0 or (self._deadline is not None and time.monotonic() >= self._deadline):
            raise Spent

    def run(self, task: Task, *, most: int = ENDLESS) -> Outcome:
        """Runs a task within `most` work. A long one goes to threads, so that this one heeds the clock and Ctrl-C."""
        self.spend()
        most, stop = min(most, self.left), np.zeros(1, np.uint8)
        results = [task(Share(0, 1, min(most, _BRIEF), stop))]
        if not results[0][1] and not stop[0] and _BRIEF <= results[0][2] < most:
            self.done += results[0][2]
            with ThreadPoolExecutor(self._threads) as pool:
                try:
                    shares = [
                        Share(thread, self._threads, most // self._threads, stop) for thread in range(self._threads)
                    ]
                    futures = [pool.submit(task, share) for share in shares]
                    while wait(futures, timeout=0.05).not_done:
                        self.spend()
                finally:
                    stop[0] = 1
            results = [future.result() for future in futures]
        self.done += sum(result[2] for result in results)
        return Outcome(np.vstack([result[0] for result in results]), all(result[1] for result in results))
