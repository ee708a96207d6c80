"""The format of detector tags, which carry structure from a circuit to a decoder.

A tag is fields separated by `;`. Ours read `key=value`, and all others are left as they are.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ._errors import InputError

_ESCAPES = {"C": "]", "B": "\\", "n": "\n", "r": "\r"}
_TO_ESCAPES = {ord(character): "\\" + code for code, character in _ESCAPES.items()}
_PIECE = re.compile(r"([0-9]{1,18}):([0-9]{1,18})/([0-9]{1,18})")

LOOKAHEAD = "window=lookahead"
"""The whole tag of a detector at the open end of a window. It informs relay BP, but a solution need not explain it."""


class Piece(NamedTuple):
    """Says that a detector is number `place`, from 0, of the `total` whose XOR is a stabilizer's detector."""

    stabilizer: int
    place: int
    total: int


def bracketed(tag: str) -> str:
    """A tag as it follows an instruction's name in Stim's text."""
    return f"[{tag.translate(_TO_ESCAPES)}]" if tag else ""


def unescaped(text: str) -> str:
    """The tag that stands between the brackets in Stim's text."""
    return re.sub(r"\\(.)", lambda match: _ESCAPES[match[1]], text) if "\\" in text else text


def with_field(tag: str, key: str, value: str) -> str:
    """The tag with one more field."""
    return f"{tag};{key}={value}" if tag else f"{key}={value}"


def take_field(tag: str, key: str) -> tuple[str | None, str]:
    """The value of a field, or None if there is none, and the tag without it."""
    fields = tag.split(";")
    for index, field in enumerate(fields):
        if field.startswith(key + "="):
            return field[len(key) + 1 :], ";".join(fields[:index] + fields[index + 1 :])
    return None, tag


def with_pieces(tag: str, pieces: Iterable[Piece]) -> str:
    """The tag of a gauge detector that is a piece of each of these stabilizers, which may be none.

    >>> with_pieces("", [Piece(7, 0, 2)]), with_pieces("mine", [])
    ('gauge=7:0/2', 'mine;gauge=none')
    """
    return with_field(tag, "gauge", ",".join(f"{name}:{place}/{total}" for name, place, total in pieces) or "none")


def take_pieces(tag: str) -> tuple[list[Piece] | None, str]:
    """The inverse of `with_pieces`. The pieces are None if the detector is no gauge detector."""
    value, rest = take_field(tag, "gauge")
    if value is None or value == "none":
        return None if value is None else [], rest
    matches = [_PIECE.fullmatch(term) for term in value.split(",")]
    pieces = [Piece(*map(int, match.groups())) for match in matches if match]
    if len(pieces) < len(matches) or any(piece.place >= piece.total for piece in pieces):
        raise InputError(f"cannot read the detector tag '{tag}'; a gauge detector's reads as in 'gauge=7:0/2'")
    return pieces, rest


def with_plane(tag: str, normal: int) -> str:
    """The tag of a cell check of the X-cube code that the planes normal to this axis conserve."""
    return with_field(tag, "plane", "xyz"[normal])


def take_plane(tag: str) -> int | None:
    """The axis that `with_plane` wrote, if any."""
    return {"x": 0, "y": 1, "z": 2}.get(take_field(tag, "plane")[0] or "")


def with_lines(tag: str, row: int, column: int) -> str:
    """The tag of a product code's check that lies on these two lines."""
    return with_field(tag, "lines", f"{row},{column}")


def take_lines(tag: str) -> tuple[int, int] | None:
    """The row and column that `with_lines` wrote, if any."""
    match = re.fullmatch(r"([0-9]{1,18}),([0-9]{1,18})", take_field(tag, "lines")[0] or "")
    return (int(match[1]), int(match[2])) if match else None
