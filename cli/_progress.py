"""Progress on standard error."""

import contextlib
import sys
import threading
import time
from collections.abc import Iterator


class Progress:
    """One line that a terminal redraws twice a second, and a log gets every half minute. Quick work shows none."""

    def __init__(self, *, first_logged: float = 2) -> None:
        self._is_live = sys.stderr.isatty()
        self._due, self._width = time.monotonic() + (2 if self._is_live else first_logged), 0

    def show(self, text: str) -> None:
        if time.monotonic() >= self._due:
            line = f"\r{text:{self._width}}" if self._is_live else text + "\n"
            print(line, end="", file=sys.stderr, flush=True)
            self._due, self._width = time.monotonic() + (0.5 if self._is_live else 30), len(text)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_live and self._width:
            print(file=sys.stderr)


@contextlib.contextmanager
def stage(what: str) -> Iterator[None]:
    """Shows what is being done and for how long, where the work has no count of its own."""
    start, done = time.monotonic(), threading.Event()

    def tick() -> None:
        with Progress(first_logged=30) as progress:
            while not done.wait(0.25):
                progress.show(f"{what}: {time.monotonic() - start:.0f} s")

    (thread := threading.Thread(target=tick, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()
