"""Reading and printing sums of monomials in x and y."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from ..core import InputError

Monomial: TypeAlias = tuple[int, int]
"""The powers of x and of y."""

_POWER = r"[-\N{MINUS SIGN}]?\s*[0-9]{1,18}"
_FACTOR = re.compile(
    rf"""\s*(?:
        1(?=\s*(?:[+*]|\Z))
        | (?P<variable>[xy]) (?:
            \s*(?:\^|\*\*)\s* (?P<power> {_POWER} | \(\s*{_POWER}\s*\) | \{{\s*{_POWER}\s*\}} ) (?!\s*[0-9])
            | (?P<raised> ⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,18}} )
        )?
    )\s*""",
    re.VERBOSE,
)
_TO_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻\N{MINUS SIGN}", "0123456789--", "(){}")
_EXAMPLE = "as in 'x^3+y+y^2'"


def parse_polynomial(text: object, *, flag: str) -> tuple[Monomial, ...]:
    """The terms in the order written, which the circuit depends on. Repeated terms are kept."""
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"--{flag}: expected a polynomial, {_EXAMPLE}, but got {text!r}")
    terms: list[Monomial] = []
    powers = {"x": 0, "y": 0}
    position = 0
    while match := _FACTOR.match(text, position):
        if match["variable"]:
            power = (match["power"] or match["raised"] or "1").translate(_TO_PLAIN)
            powers[match["variable"]] += int("".join(power.split()))
        position = match.end()
        following = text[position : position + 1]
        if following in ("", "+"):
            terms.append((powers["x"], powers["y"]))
            powers = {"x": 0, "y": 0}
        if not following:
            return tuple(terms)
        if following in "+*·":
            position += 1
        elif following not in "xy":
            break
    raise InputError(f"--{flag}: cannot read {text!r} {_diagnose(text[position:].strip())}, {_EXAMPLE}")


def _diagnose(rest: str) -> str:
    if not rest:
        return "at its end; finish the last term"
    if rest[0].isalpha():
        return f"at {rest!r}; use only x and y"
    if rest[0] in "^*":
        return f"at {rest!r}; a power is a whole number after x or y"
    return f"at {rest!r}; join terms with '+', with no coefficients or brackets, and write powers with '^'"


def format_polynomial(terms: Iterable[Monomial]) -> str:
    """The one spelling of a list of terms. It parses back, and is safe in a file name."""
    return "+".join(_format_power("x", i) + _format_power("y", j) or "1" for i, j in terms)


def _format_power(variable: str, power: int) -> str:
    return {0: "", 1: variable}.get(power, f"{variable}^{power}")
