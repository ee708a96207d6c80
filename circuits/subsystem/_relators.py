"""Reading the relators of a group, as people type them, into words in r, s and their inverses R and S."""

import re
from typing import NoReturn

from ...core import InputError
from ...core.values import as_list

MOST_LETTERS = 10_000

_POWER = r"(?:\^|\*\*)\s*(?:[+-]?\s*[0-9]+|\(\s*[+-]?\s*[0-9]+\s*\)|\{\s*[+-]?\s*[0-9]+\s*\})|[0-9]+|⁻?[⁰¹²³⁴-⁹]+"
_TOKEN = re.compile(rf"(?P<power>{_POWER})|(?P<skip>[\s*·])|.", re.DOTALL)
_DIGITS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SPELLINGS = {"rho": "r", "sigma": "s", "\N{GREEK SMALL LETTER RHO}": "r", "\N{GREEK SMALL LETTER SIGMA}": "s"}
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def read_relators(value: object) -> tuple[str, ...]:
    """The reduced words of a list of relators, or of one text that separates them by commas or semicolons.

    >>> read_relators("(s r^-1)^2, s²R3 = 1")
    ('sRsR', 'ssRRR')
    """
    texts = as_list(value)
    if not all(isinstance(text, str) for text in texts):
        raise InputError(f"--relators: expected words in r, s, R and S, as in '(sR)^2', but got {value!r}")
    words = [word.strip() for text in texts for word in re.split(r"[,;\n]", str(text)) if word.strip()]
    if not words:
        raise InputError("--relators: no word is given; write words in r, s, R and S, as in '(sR)^2'")
    return tuple(_relator(word) for word in (_split_at_spaces(words[0]) if len(words) == 1 else words))


def _split_at_spaces(text: str) -> list[str]:
    """With no other separator, 's R s R' is a product, and 'sRsR ssRR' is two words as it would be in a shell."""
    pieces, depth = [""], 0
    for character in re.sub(r"\s*([*·=^+-])\s*", r"\1", _plain(text)):
        depth += (character in _CLOSING) - (character in _CLOSING.values())
        if character.isspace() and depth == 0:
            pieces.append("")
        else:
            pieces[-1] += character
    pieces = [piece for piece in pieces if piece]
    have_both = [{"r", "s"} <= set(piece.lower()) for piece in pieces]
    if len(pieces) == 1 or not any(have_both):
        return [text]
    if not all(have_both):
        raise InputError(
            f"--relators: the spaces in {text!r} could multiply or separate; write * in a product, and commas "
            "between relators"
        )
    return pieces


def _plain(text: str) -> str:
    for spelling, letter in _SPELLINGS.items():
        text = text.replace(spelling, letter)
    return text.replace("\N{MINUS SIGN}", "-")


def _relator(text: str) -> str:
    left, equals, right = _plain(text).partition("=")
    word = _product(left)
    if equals and right.strip() not in ("1", "e"):
        word += _inverse(_product(right))
    reduced: list[str] = []
    for letter in word:
        if reduced and reduced[-1] == letter.swapcase():
            reduced.pop()
        else:
            reduced.append(letter)
    return "".join(reduced)


def _product(text: str) -> str:
    def refuse(cause: str) -> NoReturn:
        raise InputError(f"--relators: cannot read {text.strip()!r}{cause}")

    too_long = f": it expands to more than {MOST_LETTERS:,} letters"
    closers: list[str] = []
    levels: list[list[str]] = [[]]
    letters, takes_power = 0, False
    for token in _TOKEN.finditer(text):
        symbol, factors = token[0], levels[-1]
        if token["skip"]:
            takes_power &= symbol.isspace()
            continue
        if token["power"] and takes_power:
            digits = re.sub(r"[^0-9-]", "", symbol.translate(_DIGITS))
            if len(digits) > 9 or (letters := letters + len(factors[-1]) * (abs(int(digits)) - 1)) > MOST_LETTERS:
                refuse(too_long)
            factors[-1] = (_inverse(factors[-1]) if int(digits) < 0 else factors[-1]) * abs(int(digits))
        elif symbol in ("r", "R", "s", "S"):
            factors.append(symbol)
            letters += 1
        elif symbol in _CLOSING:
            closers.append(_CLOSING[symbol])
            levels.append([])
        elif closers and factors and symbol == closers.pop():
            levels.pop()
            levels[-1].append("".join(factors))
        else:
            refuse(f" at {symbol!r}; use r and s, R and S for their inverses, brackets and powers, as in '(sR^3)^2'")
        takes_power = not token["power"] and symbol not in _CLOSING
    if closers or not levels[0]:
        refuse(f": a {closers[-1]!r} is missing (write commutators out)" if closers else ": a word is missing")
    if letters > MOST_LETTERS:
        refuse(too_long)
    return "".join(levels[0])


def _inverse(word: str) -> str:
    return word[::-1].swapcase()
