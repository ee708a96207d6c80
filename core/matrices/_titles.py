"""Telling titles, headings and comments from data. A line that could be data is never a title."""

import re

from ._entries import read_bit

# A spreadsheet's error values start like comments, but stand for entries.
_COMMENT = re.compile(r"(#(?!N/A|[A-Z/0]+[!?])|//|^\s*%).*")
_VALUE_WORDS = {"nan", "na", "n/a", "inf", "none", "null", "true", "false"}
_FILLER = re.compile(
    r"stabili[sz]ers?|stabs?|generators?|operators?|checks?|parity|matri(?:x|ces)|supports?|gauges?|paulis?|strings?"
    r"|code|type|pcm|[^a-z0-9]"
)
_PAULI_LETTERS = re.compile(r"[+-]?i?[IXYZ_.]+", re.IGNORECASE)
_PAULI_FACTORS = re.compile(r"[+-]?(?:[XYZ]_?[0-9]+[*\s]*)+")


def without_comment(line: str) -> str:
    return _COMMENT.sub("", line) if any(mark in line for mark in "#/%") else line


def role_of(label: str) -> str | None:
    """Which checks a key or a heading names: "x" for H_X or x_stabilizers, "z", "1", "2", or "" for any.

    None for all else, such as logical operators.
    """
    match = re.fullmatch("[hsg]?([xz12]?)s?", _FILLER.sub("", label.lower()))
    return match[1] if match and any(map(str.isalpha, label)) else None


def heading_role(line: str) -> str | None:
    """`role_of` for a line of a file, where X__ is an operator."""
    return None if re.search(r"[_.]", line) and _PAULI_LETTERS.fullmatch("".join(line.split())) else role_of(line)


def is_title(cells: list[str]) -> bool:
    """Whether a line is mostly words, or numbers the columns. `could_be_row` has the last say."""
    words = " ".join(cells).lower().split()
    if len(words) == 1:
        return _is_word(words[0]) and (len(words[0]) < 3 or 2 * len(re.findall("[01]", words[0])) < len(words[0]))
    if is_count(words):
        return words != ["0", "1"] or not cells[0]
    entries = sum(bool(read_bit(word) or not word.strip("01")) or word in _VALUE_WORDS for word in words)
    return sum(map(_is_word, words)) > 2 * entries


def could_be_row(cells: list[str], width: int) -> bool:
    """Whether a seeming title could be a row of this width in another notation, or hold one after a label."""
    words = " ".join(cells).split()
    if len(words) == width and names_columns(words):
        return False
    joined = "".join(words)
    if _PAULI_LETTERS.fullmatch(joined) and len(joined.lstrip("+-")) >= min(width, 3) and joined.strip("_."):
        return True
    if _PAULI_FACTORS.fullmatch(joined) and len(re.findall("[XYZ]", joined)) > 1:
        return True
    if width < 3:
        return False
    if any(len(symbols) == width and len(set(symbols)) <= min(3, width - 1) for symbols in (words, joined)):
        return True  # Such as T F T, or a row typed with the letters O and l.
    row = rf"[01]{{{width}}}|[IXYZ_]{{{width}}}|[01IXYZ](?: [01IXYZ]){{{width - 1}}}|[XYZ][0-9]+(?:\*[XYZ][0-9]+)+"
    return re.search(rf"(?<![^\W_])(?:{row})(?![^\W_])", " ".join(words)) is not None


def names_columns(words: list[str]) -> bool:
    """As 0 1 2 or V1 V2 V3 do."""
    stem = words[0].rstrip("0123456789")
    return len(words) > 1 and is_count([word.removeprefix(stem) for word in words])


def is_count(cells: list[str]) -> bool:
    return cells[0] in ("0", "1") and all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def _is_word(word: str) -> bool:
    return word.lstrip("([=-*_")[:1].isalpha() and word not in _VALUE_WORDS
