"""Progress on standard error."""

import sys
import time


class Progress:
    """One line that a terminal redraws twice a second, and a log gets every half minute. Quick work shows none."""

    def __init__(self) -> None:
        self._is_live = sys.stderr.isatty()
        self._due, self._width = time.monotonic() + 2, 0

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
