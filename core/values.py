"""Reading one value of a flag, given as text or as a Python value."""

import contextlib
import difflib
import hashlib
import math
import numbers
import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from . import InputError

_INTEGER = re.compile(r"\s*[+-]?[0-9]{1,18}\s*")
_POWER_OF_TEN = re.compile(
    r"(?:([0-9.]+)\s*(?:[*x·\N{MULTIPLICATION SIGN}]|\\times)\s*)?10(?:\^|\*\*)[({]?([+-]?[0-9]+)[)}]?"
)
_SWITCHES = {"true": "on", "yes": "on", "false": "off", "no": "off"}


def as_list(value: object) -> list[Any]:
    """The items of a collection. Text, and anything else, is one item."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def as_integer(value: object) -> int | None:
    """The integer that a value is or spells. None for anything else, floats and booleans included."""
    if isinstance(value, str):
        return int(value) if _INTEGER.fullmatch(value) else None
    return int(value) if isinstance(value, numbers.Integral) and not isinstance(value, bool) else None


def as_integers(value: object) -> list[int | None]:
    """`as_integer` for each entry of (12, 6), "12,6", "(12, 6)", or "12x6" as file names spell it."""
    parts = value
    if isinstance(value, str):
        inner = re.fullmatch(r"\((.*)\)|\[(.*)\]", value.strip())
        text = (inner[1] or inner[2] or "") if inner else value
        parts = re.split(r"[,xX\N{MULTIPLICATION SIGN}]|(?<=[0-9])\s+(?=[0-9])", text)
    return [as_integer(part) for part in parts] if isinstance(parts, Iterable) else []


def read_integer(value: object, *, flag: str, least: int) -> int:
    number = as_integer(value)
    if number is None or not least <= number < 10**18:
        raise InputError(f"--{flag}: expected a whole number from {least} up, but got {value!r}")
    return number


def read_number(value: object, *, flag: str, most: float, expected: str) -> float:
    """A number from 0 to `most`, rounded to the digits that a circuit file keeps."""
    number = math.nan
    if isinstance(value, str | numbers.Real) and not isinstance(value, bool):
        with contextlib.suppress(ValueError, ArithmeticError):
            number = _spelled_number(value, may_be_percent=most <= 1) if isinstance(value, str) else float(value)
    if not 0 <= number <= most:
        hint = "; give one number, with a point for decimals" * (isinstance(value, str) and "," in value)
        raise InputError(f"--{flag}: expected {expected}, but got {value!r}{hint}")
    return abs(float(format_number(number)))  # abs turns -0.0 into 0.0.


def _spelled_number(text: str, *, may_be_percent: bool) -> float:
    """Reads 0.001, 1e-3, 0.1%, 1/1000, 10^-3 and 1x10^-3."""
    text = text.strip().replace("\N{MINUS SIGN}", "-").replace("\N{INFINITY}", "inf")
    if may_be_percent and text.endswith("%"):
        return float(Decimal(text[:-1]).scaleb(-2))  # Dividing a float could move the sixth digit.
    if power := _POWER_OF_TEN.fullmatch(text):
        return float(f"{power[1] or 1}e{power[2]}")
    numerator, slash, denominator = text.partition("/")
    return float(numerator) / float(denominator) if slash else float(text)


def find_choice(value: object, choices: Iterable[str]) -> str | None:
    """The choice that a value spells, in any case, with hyphens, underscores, spaces or nothing between its words."""
    if not isinstance(value, str):
        return None
    found = [choice for choice in choices if _folded(choice) == _folded(value)]
    return value if value in found else found[0] if len(found) == 1 else None


def suggestion(value: object, choices: Iterable[str]) -> str:
    """The words that offer the nearest choice in a message, if one is near."""
    by_fold = {_folded(choice): choice for choice in choices}
    nearest = difflib.get_close_matches(_folded(str(value)), by_fold, n=1)
    return "".join(f" (did you mean '{by_fold[close]}'?)" for close in nearest)


def _folded(text: str) -> str:
    joined = re.sub(r"(?<=[a-z0-9])[-_ +](?=[a-z0-9])", "", text.strip().lower())
    return joined.replace("ising", "izing").replace("colour", "color")


def read_choice(value: object, *, flag: str, choices: Collection[str]) -> str:
    """The choice that `find_choice` finds, or an error that lists them."""
    if (choice := find_choice(value, choices)) is None:
        raise InputError(f"--{flag}: unknown value {value!r}; choose from {', '.join(choices)}")
    return choice


def read_switch(value: object, *, flag: str) -> bool:
    if isinstance(value, bool):
        return value
    return read_choice(_SWITCHES.get(str(value).lower(), value), flag=flag, choices=("on", "off")) == "on"


def digest(text: str) -> str:
    """The letters in front stop sinter from reading a digest in a file name as a number."""
    return "sha" + hashlib.sha256(text.encode()).hexdigest()[:16]


def shorten(text: str, *, most: int = 48) -> str:
    """Keeps a file name under 255 bytes."""
    return text if len(text) <= most else digest(text)


def format_number(number: float) -> str:
    """Six significant digits: all that survives when Stim prints or pickles a circuit, as it does under sinter."""
    return f"{number:.6g}"
