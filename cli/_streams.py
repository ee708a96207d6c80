"""Standard output in any encoding. Prose gives way to the stream, and data never does."""

import codecs
import contextlib
import io
import os
import sys
from collections.abc import Iterator

_PLAIN = {"±": "+/-", "µ": "u", "\N{MULTIPLICATION SIGN}": "x", "≤": "<=", "≥": ">=", "…": "..."}


@contextlib.contextmanager
def lenient_streams() -> Iterator[None]:
    """Within this, a character that a stream lacks is spelled in ASCII."""
    codecs.register_error("demforge", _spelled)
    streams = [(each, each.errors) for each in (sys.stdout, sys.stderr) if isinstance(each, io.TextIOWrapper)]
    for stream, _ in streams:
        stream.reconfigure(errors="demforge")
    try:
        yield
    finally:
        for stream, errors in streams:
            with contextlib.suppress(OSError, ValueError):  # Its reader may have left.
                stream.reconfigure(errors=errors)


def print_content(text: str) -> None:
    """Writes the bytes that a file of this text would hold."""
    _write(text, text.encode())


def print_path(path: str | os.PathLike[str]) -> None:
    """Writes a line that another program can open as a path."""
    _write(f"{os.fspath(path)}\n", os.fsencode(path) + b"\n")


def _write(text: str, data: bytes) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and not text.isascii():
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    else:
        sys.stdout.write(text)


def _spelled(error: UnicodeError) -> tuple[str | bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    if "\udc80" <= character <= "\udcff" and not error.encoding.startswith(("utf-16", "utf-32")):
        return bytes([ord(character) - 0xDC00]), error.start + 1  # A byte of a path that the locale did not decode.
    return _PLAIN.get(character) or character.encode("ascii", "backslashreplace").decode(), error.start + 1
