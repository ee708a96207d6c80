"""Reading one value of a flag, given as text or as a Python value."""

import contextlib
import hashlib
import math
import numbers
import re
from collections.abc import Collection, Iterable

from ..core import InputError

_INTEGER = re.compile(r"\s*[+-]?[0-9]{1,18}\s*")


def as_integer(value: object) -> int | None:
    """The integer that a value is or spells. None for anything else, floats and booleans included."""
    if isinstance(value, str):
        return int(value) if _INTEGER.fullmatch(value) else None
    return int(value) if isinstance(value, numbers.Integral) and not isinstance(value, bool) else None


def as_integers(value: object) -> list[int | None]:
    """`as_integer` for each entry of (12, 6), "12,6", or "12x6" as file names spell it."""
    parts = re.split("[,x]", value) if isinstance(value, str) else value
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
        with contextlib.suppress(ValueError, OverflowError):
            number = float(value)
    if not 0 <= number <= most:
        raise InputError(f"--{flag}: expected {expected}, but got {value!r}")
    return abs(float(format_number(number)))  # abs turns -0.0 into 0.0.


def read_choice(value: object, *, flag: str, choices: Collection[str]) -> str:
    """The choice that a value spells, in any case."""
    for choice in choices:
        if isinstance(value, str) and value.strip().lower() == choice.lower():
            return choice
    raise InputError(f"--{flag}: unknown value {value!r}; choose from {', '.join(choices)}")


def read_switch(value: object, *, flag: str) -> bool:
    return value if isinstance(value, bool) else read_choice(value, flag=flag, choices=("on", "off")) == "on"


def digest(text: str) -> str:
    """The letters in front stop sinter from reading a digest in a file name as a number."""
    return "sha" + hashlib.sha256(text.encode()).hexdigest()[:16]


def shorten(text: str, *, most: int = 48) -> str:
    """Keeps a file name under 255 bytes."""
    return text if len(text) <= most else digest(text)


def format_number(number: float) -> str:
    """Six significant digits: all that survives when Stim prints or pickles a circuit, as it does under sinter."""
    return f"{number:.6g}"
