"""A file that grows by whole lines, and so survives a kill."""

import itertools
import os
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError


def whole_lines(path: Path) -> Iterator[bytes]:
    """The lines of a file, if there is one. They stop at one that has no end, or zero bytes from a crash.

    The lines after a gap are left out too, since each may build on those before it.
    """
    try:
        with path.open("rb") as file:
            yield from itertools.takewhile(lambda line: line.endswith(b"\n") and b"\0" not in line, file)
    except FileNotFoundError:
        return
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from None


def drop_torn_line(path: Path) -> None:
    """Cuts a file back to its whole lines, so that the next one starts afresh."""
    size = sum(map(len, whole_lines(path)))
    if path.exists() and path.stat().st_size > size:
        os.truncate(path, size)


def append_line(path: Path, line: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:
            file.write(line.encode() + b"\n")
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
