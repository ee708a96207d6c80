"""Reading and printing sums of products of named variables, which need not commute."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar

from ...core import InputError

Term = TypeVar("Term")
Powers: TypeAlias = tuple[int, ...]
"""A product of commuting variables, as the power of each."""

_POWER = r"[-\N{MINUS SIGN}]?\s*[0-9]{1,18}"
_EXPONENT = re.compile(
    rf"""\s*(?:\^|\*\*)\s* ( {_POWER} | \(\s*{_POWER}\s*\) | \{{\s*{_POWER}\s*\}} ) (?!\s*[0-9])
    | ( ⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,18}} )""",
    re.VERBOSE,
)
_TIMES = re.compile(r"\s*(?:[*·⋅]|\\cdot)")
_TO_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻\N{MINUS SIGN}", "0123456789--", "(){}")


@dataclass(frozen=True, kw_only=True)
class Alphabet(Generic[Term]):
    """The variables of a polynomial, and how they multiply."""

    variables: Mapping[str, Term]
    one: Term
    times_power: Callable[[Term, Term, int], Term]
    """The first term times a power of the second. It may raise `OverflowError`."""
    ignores_case: bool
    advice: str
    """Which variables there are, as in "x and y"."""
    example: str

    @cached_property
    def base(self) -> re.Pattern[str]:
        """Matches 1, a variable (group 1) or an opening bracket (group 2)."""
        names = "|".join(map(re.escape, sorted(self.variables, key=len, reverse=True)))
        flags = re.IGNORECASE if self.ignores_case else re.NOFLAG
        return re.compile(rf"\s*(?:1(?=\s*(?:[+*)]|\Z))|({names})|(\())", flags)


class _StuckError(Exception):
    """Holds the position at which reading stopped."""


def commuting(variables: Mapping[str, Powers], *, advice: str, example: str) -> Alphabet[Powers]:
    """The alphabet of variables that commute, and may be typed in either case."""
    one = (0,) * len(next(iter(variables.values())))
    return Alphabet(
        variables=variables, one=one, times_power=_add_powers, ignores_case=True, advice=advice, example=example
    )


def _add_powers(left: Powers, right: Powers, power: int) -> Powers:
    powers = tuple(own + power * other for own, other in zip(left, right, strict=True))
    if max(map(abs, powers)) >= 10**18:
        raise OverflowError
    return powers


def parse_sum(text: object, alphabet: Alphabet[Term], *, flag: str, place: str = "") -> tuple[Term, ...]:
    """The terms in the order written. Repeated terms are kept. A message starts with `place`, or else the flag."""
    place, example = place or f"--{flag}", f"as in {alphabet.example!r}"
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"{place}: expected a polynomial, {example}, but got {text!r}")
    body = re.sub(rf"(?i)\A{flag}\s*(?:\([^()]*\)\s*)?=", "", text.strip().strip("$").strip())
    terms: list[Term] = []
    position = 0
    try:
        while True:
            term, position = _product(body, position, alphabet, is_inner=False)
            terms.append(term)
            if position == len(body):
                break
            if body[position] != "+":
                raise _StuckError(position)
            position += 1
    except _StuckError as stuck:
        rest = body[stuck.args[0] :].strip()
        raise InputError(f"{place}: cannot read {text!r} {_diagnose(rest, alphabet.advice)}, {example}") from None
    return tuple(terms)


def _product(text: str, position: int, alphabet: Alphabet[Term], *, is_inner: bool) -> tuple[Term, int]:
    """One term, and the position of the first mark after it."""
    term = alphabet.one
    while True:
        base = alphabet.base.match(text, position)
        if base is None or (base[2] and is_inner):
            raise _StuckError(position)
        factor, position = alphabet.one, base.end()
        if base[1]:
            if (name := base[1].lower() if alphabet.ignores_case else base[1]) not in alphabet.variables:
                raise _StuckError(base.start())  # A dotless i matches i when case is ignored.
            factor = alphabet.variables[name]
        elif base[2]:
            factor, position = _product(text, position, alphabet, is_inner=True)
            if text[position : position + 1] != ")":
                raise _StuckError(base.start())
            position += 1
        power = 1
        if (base[1] or base[2]) and (exponent := _EXPONENT.match(text, position)):
            power, position = int("".join((exponent[1] or exponent[2]).translate(_TO_PLAIN).split())), exponent.end()
        elif base[1] and base[1][-1].isdigit() and text[position : position + 1].isdigit():
            raise _StuckError(base.start())  # g13 is an unknown name, and not g1 and a stray digit.
        try:
            term = alphabet.times_power(term, factor, power)
        except OverflowError:
            raise _StuckError(base.start()) from None
        if times := _TIMES.match(text, position):
            position = times.end()
        elif not ((following := alphabet.base.match(text, position)) and (following[1] or following[2])):
            return term, len(text) - len(text[position:].lstrip())


def _diagnose(rest: str, advice: str) -> str:
    if not rest:
        return "at its end; finish the last term"
    if rest[0].isalpha():
        return f"at {rest!r}; use only {advice}"
    if rest[0] in "^*":
        return f"at {rest!r}; a power is a whole number after a variable"
    return f"at {rest!r}; join terms with '+', with no coefficients and no sums in brackets, and write powers with '^'"


def format_sum(terms: Iterable[Powers], variables: Sequence[str]) -> str:
    """The one spelling of a list of terms. It parses back, and is safe in a file name."""
    return "+".join("".join(map(_format_power, variables, term)) or "1" for term in terms)


def _format_power(variable: str, power: int) -> str:
    return {0: "", 1: variable}.get(power, f"{variable}^{power}")
