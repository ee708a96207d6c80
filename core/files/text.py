"""The one reader of users' text files."""

import codecs
import os
from pathlib import Path

from .._errors import InputError

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """The content of a file, or an `InputError` that says why it cannot be read."""
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from None


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file, as `decode_text` gives it."""
    return decode_text(read_bytes(path), str(path))


def decode_text(data: bytes, name: str) -> str:
    """The text of a file with Unix line ends, decoded as its byte-order mark says, or else as UTF-8.

    Bytes that do not decode become U+FFFD. That is harmless in a comment, and a parser rejects it anywhere else.
    """
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), "utf-8-sig")
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError(f"'{name}' is binary, or UTF-16 with no byte-order mark; save it as UTF-8 text")
    return text.replace("\r\n", "\n").replace("\r", "\n")
