"""Schedule words: reading them as people type them, and spelling them in file names."""

import itertools
import re

from ...core import InputError

MOST_LETTERS = 10_000
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_TOKEN = re.compile(r"\s*(?:(\()|([ZXIzxi)])(?:\s*(?:\^|\*\*)?\s*(?:([0-9]+)|\{([0-9]+)\}))?)")


def parse_word(text: object) -> str:
    """The letters of a word, with its powers and brackets written out.

    >>> parse_word("zx^3"), parse_word("(ZX)²Z"), parse_word("Z2 X2")
    ('ZXXX', 'ZXZXZ', 'ZZXX')
    """
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"--schedule: expected a word in Z, X and I, as in 'ZZXX', but got {text!r}")
    plain = text.translate(_SUPERSCRIPTS).rstrip()
    letters: list[str] = []
    opened: list[int] = []
    position = 0
    while position < len(plain):
        token = _TOKEN.match(plain, position)
        if token is None or (token[2] == ")" and (not opened or opened[-1] == len(letters))):
            raise InputError(
                f"--schedule: cannot read {text!r} at {text[position:].strip()!r}; use only Z, X and I, with powers "
                "and brackets, as in '(ZX)^3Z'"
            )
        position = token.end()
        if token[1]:
            opened.append(len(letters))
            continue
        start = opened.pop() if token[2] == ")" else len(letters)
        if token[2] != ")":
            letters.append(token[2].upper())
        digits = (token[3] or token[4] or "1").lstrip("0")
        if not digits:
            raise InputError(f"--schedule: {text!r} has a power of 0; powers are from 1 up")
        if len(digits) > 9 or start + (len(letters) - start) * int(digits) > MOST_LETTERS:
            raise InputError(f"--schedule: {text!r} has more than {MOST_LETTERS:,} letters; use --repeats to repeat it")
        letters += letters[start:] * (int(digits) - 1)
    if opened:
        raise InputError(f"--schedule: {text!r} leaves a bracket open; close it, as in '(ZX)^3Z'")
    return "".join(letters)


def format_word(word: str) -> str:
    """The spelling of a word with its runs as powers, which `parse_word` reads back.

    >>> format_word("ZXXX")
    'ZX3'
    """
    runs = ((letter, len(list(run))) for letter, run in itertools.groupby(word))
    return "".join(letter if count == 1 else f"{letter}{count}" for letter, count in runs)


def serial_word(word: str) -> str:
    """The word as ZXZX... with letters omitted: a skipped round parts equal neighbours, also across a repeat.

    >>> serial_word("X"), serial_word("ZXXX")
    ('IX', 'ZXIXIX')
    """
    return "".join(f"I{letter}" if letter == word[index - 1] != "I" else letter for index, letter in enumerate(word))
