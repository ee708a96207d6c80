"""Locks that the operating system drops when their holder dies, so that a kill leaves none behind."""

import contextlib
import errno
import warnings
from collections.abc import Iterator
from pathlib import Path

from ._errors import InputError


@contextlib.contextmanager
def locked(path: Path, *, busy: str) -> Iterator[None]:
    """Holds a file's lock, or raises `InputError` with the message `busy` if another process has it."""
    import fcntl

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("ab")
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
    with file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EACCES, errno.EAGAIN):
                raise InputError(busy) from None
            warnings.warn(f"the file system cannot lock '{path}', so take care to run one command on it", stacklevel=3)
        yield
