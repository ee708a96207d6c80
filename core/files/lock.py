"""Locks that the operating system drops when their holder dies, so that a kill leaves none behind."""

import contextlib
import errno
import warnings
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError


@contextlib.contextmanager
def locked(path: Path, *, busy: str, wait: bool = False) -> Iterator[int]:
    """Holds a file's lock, and yields its descriptor. If it is taken, `busy` is the error or the warning."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("ab")
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from None
    with file:
        try:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except ImportError:
            warnings.warn(f"this system cannot lock '{path}', so run one command at a time", stacklevel=3)
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EAGAIN):
                warnings.warn(f"the file system cannot lock '{path}', so run one command at a time", stacklevel=3)
            elif not wait:
                raise InputError(busy) from None
            else:
                if busy:
                    warnings.warn(busy, stacklevel=3)
                fcntl.flock(file, fcntl.LOCK_EX)
        yield file.fileno()
