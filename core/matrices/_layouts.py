"""Which layout a text is in."""

import re

from .._errors import InputError
from ._alist import alist_matrix
from ._content import Content, Table
from ._documents import document_content
from ._literals import parse_literal, starts_literal
from ._market import BANNER, market_matrix
from ._paulis import pauli_text
from ._text import text_matrix
from ._titles import heading_role, without_comment

_BARE_ROW = re.compile(r"^[ \t\"]*[01][01 \t,;.eE+\"-]*$", re.MULTILINE)
_ANY_ROW = re.compile(r"^[ \t\[(]*[01](?:[ \t,;.]*[01])", re.MULTILINE)
_BARRED_ROW = re.compile(r"^[01 \t,;.\[\]()]*\|[01 \t,;.\[\]()|]*$", re.MULTILINE)
_MARKDOWN_RULE = re.compile(r"^[ \t:|-]*-[ \t:]*\|[ \t:|-]*$", re.MULTILINE)
_FENCE = re.compile(r"^```[a-z]*[ \t]*$", re.MULTILINE)
_LATEX = re.compile(r"(?:\\left.)?\\begin\{\w*(?:matrix|array)\}(?:\{[clr| ]*\})?([^{}]*)\\end\{\w+\}(?:\\right.)?")
_R_MARGINS = re.compile(r"^ *\[[0-9]+,\]|\[,([0-9]+)\]", re.MULTILINE)


def text_content(text: str, *, name: str, key: str) -> Content:
    """What a text holds. Of an X and a Z matrix under their headings or names, `key` picks one."""
    if banner := BANNER.search(text):
        return Table(market_matrix(text, banner, name=name))
    text = _section(_FENCE.sub("", text), key, name)
    if "\\begin" in text:
        text = _LATEX.sub(lambda match: "\n" + " ".join(match[1].split()).replace("\\\\", "\n").replace("&", ","), text)
        text = text.replace("$", "")
    if "[,1]" in text:
        text = _R_MARGINS.sub(lambda match: f"V{match[1]}" if match[1] else "", text)
    text, has_middle_bar = _without_bars(text)
    content = _content(text, name=name, key=key)
    return Table(content.matrix, has_middle_bar=True) if has_middle_bar and isinstance(content, Table) else content


def _content(text: str, *, name: str, key: str) -> Content:
    if matrix := alist_matrix(text, name=name):
        return Table(matrix, may_be_transposed=True)
    if operators := None if _has_brackets(text) else pauli_text(text, name=name):
        return operators
    try:
        return Table(text_matrix(text, name=name))
    except InputError:
        # A title may have brackets too, as in [[7,1,3]].
        if not starts_literal(text) or (_BARE_ROW.search(text) and not _has_brackets(text)):
            raise
    return document_content(parse_literal(text, name=name), name=name, key=key)


def _has_brackets(text: str) -> bool:
    """Whether the last line closes one, as that of a literal does."""
    lines = (without_comment(line).strip() for line in reversed(text.split("\n")))
    last = next(filter(None, lines), "")
    return bool(re.search(r"[\])]|(?<![0-9])\}", last)) or (last.endswith("}") and "_{" not in last)


def _section(text: str, key: str, name: str) -> str:
    """The lines under the heading for `key`, in their places, if one heading is for X and one for Z."""
    lines = text.split("\n")
    roles = ((index, heading_role(line)) for index, line in enumerate(lines) if len(line) < 60 and "[" not in line)
    headings = [(index, role) for index, role in roles if role in ("x", "z")]
    if sorted(role for _, role in headings) != ["x", "z"] or "{" in text:
        return text
    (first, role), (second, _) = headings
    before, upper, lower = ("\n".join(part) for part in (lines[:first], lines[first + 1 : second], lines[second + 1 :]))
    if _ANY_ROW.search(before) or not (_ANY_ROW.search(upper) and _ANY_ROW.search(lower)):
        return text
    if key not in ("hx", "hz"):
        raise InputError(f"{name} holds an X and a Z matrix; keep just one")
    return "\n" * (first + 1) + upper if key[1] == role else "\n" * (second + 1) + lower


def _without_bars(text: str) -> tuple[str, bool]:
    """Also says whether each barred row has one bar, with as many entries on either side."""
    if "|" not in text:
        return text, False
    text = _MARKDOWN_RULE.sub("", text)
    rows = (row.strip("| \t").split("|") for row in _BARRED_ROW.findall(text))
    sides = [[len(re.findall(r"[01]\.0*|[01.]", side)) for side in row] for row in rows]

    def joined(row: re.Match[str]) -> str:
        if re.search("[01]{2}", row[0]) and "." not in row[0]:
            return re.sub(r"[ \t]*\|[ \t]*", "", row[0])
        return re.sub(r"[ \t,]*\|[ \t,]*", "," if "," in row[0] else "\t" if "\t" in row[0] else " ", row[0])

    return _BARRED_ROW.sub(joined, text), bool(sides) and all(len(row) == 2 and row[0] == row[1] for row in sides)
