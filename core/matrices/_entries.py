"""Single entries, read by their value and not by their spelling."""

import re
from decimal import Decimal

from .._errors import InputError

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][+-]?[0-9]{1,4})?")
# GAP prints a dot for a zero, and Julia a raised one. Julia also prints bytes in hexadecimal.
_WORDS = dict.fromkeys(("false", ".", "\N{DOT OPERATOR}", "\N{MIDDLE DOT}", "0x00"), "0") | {"true": "1", "0x01": "1"}
_ELISION = re.compile("\\.\\.\\.|[…⋮⋯⋱]")


def read_whole(cell: str) -> int | None:
    """The whole number from 0 up that a cell such as 3, 3.0, .3E+01 or Fortran's 3.0D+00 is exactly, or None."""
    if len(cell) < 19 and cell.isascii() and cell.isdigit():
        return int(cell)
    if not _NUMBER.fullmatch(cell := cell.lower()):
        return None
    number = Decimal(cell.replace("d", "e"))
    return int(number) if 0 <= number < 10**18 and number == int(number) else None


def read_bit(cell: str) -> str | None:
    """The digit of an entry. None for any other text, and for 01, which could be two entries."""
    if len(cell) > 1 and cell.isdigit():
        return None
    return _WORDS.get(cell.lower()) or {0: "0", 1: "1", None: None}.get(read_whole(cell))


def refuse_elision(text: str, *, place: str) -> None:
    if found := _ELISION.search(text):
        raise InputError(
            f"{place}: {found[0]!r} stands for entries that were left out when the matrix was printed; save it in "
            "full, as with numpy.savetxt or numpy.save"
        )
