"""Brackets as Python, NumPy, Julia, MATLAB, GAP, Sage and Mathematica write them. Nothing is ever evaluated."""

import itertools
import json
import re
from typing import Any

from .._errors import InputError
from ._entries import refuse_elision
from ._titles import is_title

_DEEPEST = 16
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_START = re.compile(
    r"""^[ \t]*(?:[\w.]+[ \t]*:?=\s*)?(?:[\w.]*(?:\(GF\(2\),\s*|\(2\))?[\[({]\s*)+
    (?:["'][^\n]*["']|[0-9.+-]|true|false|Z\(2\)|(?-i:[IXYZ_]{2})|\])""",
    re.MULTILINE | re.VERBOSE | re.IGNORECASE,
)
_NOTES = re.compile(
    r"""("[^"\n]*"|'[^'\n]*')|(?:\#|//|%(?!\s*[0-9]+\s*$)).*|^(?:import|from|using)\ .*""", re.MULTILINE
)
_MAKERS = (
    r"(?:as)?array|(?:bit|cs[rc]_|coo_)?matrix|cs[rc]_array|tensor|sparse|logical|GF2?|PauliString|bool|u?int[0-9]*"
    r"|float[0-9]*"
)
# Each only says what type the entries have. Any other call or operator could change them, and is refused.
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"0\s?\*\s?Z\(2\)(?:\^0)?", "0"),
        (r"\*\s?(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))", ""),
        (r"Z\(2\)(?:\^0)?", "1"),
        (r"\b(?:galois\.)?GF\(2\)(?:,|(?=\())", ""),
        (r"\b(?:dtype|order)=[\w.'\"]+|\bshape=\([0-9, ]*\)|\.astype\([\w.'\"]+\)", ""),
        (rf"(?<![\w.])(?:\w+\.){{0,2}}(?:{_MAKERS})(?=[\[(])", ""),
    )
]
_TOKEN = re.compile(r""""[^"\n]*"|'[^'\n]*'|:=|[\[\](){},;:=\n]|[^\s\[\](){},;:="']+|\S""")


def starts_literal(text: str) -> bool:
    return _START.search(text) is not None


def parse_literal(text: str, *, name: str) -> Any:
    """Nested lists of cells, or a dict of them if the text gives names, as JSON and assignments do."""
    try:
        if not re.match(r"\s*\[\s*[0-9]", text):  # A flat list is JSON too, but its lines may be MATLAB's rows.
            return json.loads(text, object_pairs_hook=lambda pairs: _named(pairs, name))
    except InputError:
        raise
    except (ValueError, RecursionError):
        pass
    text = _NOTES.sub(lambda match: match[1] or "", text)
    if not re.search(r"\[\s*\[", text):  # MATLAB continues a line with the dots that NumPy elides with.
        text = re.sub(r"(?<=[01,;\[]) ?\.\.\. *\n", " ", text)
    refuse_elision(text, place=name)
    text = _without_titles(text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return _statements(_nested(text, name), name)


def _without_titles(text: str) -> str:
    lines = text.split("\n")
    for index, line in enumerate(lines):
        cells = re.findall(r"[^\s,;\"]+", line)
        is_data = "=" in line or starts_literal(line) or re.search(r"[01IXYZ_](?:\W?[01IXYZ_]){2}", line)
        if cells and (is_data or not is_title(cells) or line.lstrip()[0] in "[({"):
            break
        lines[index] = ""
    return "\n".join(lines)


def _nested(text: str, name: str) -> list[Any]:
    """The tokens, with a list in place of each pair of brackets."""
    stack: list[tuple[str, list[Any]]] = [("", [])]
    line = 1
    for token in _TOKEN.findall(text):
        line += token == "\n"
        if token in _CLOSERS:
            stack.append((token, []))
            if len(stack) > _DEEPEST:
                raise InputError(f"{name}, line {line}: the brackets nest too deeply for a matrix")
        elif token in _CLOSERS.values():
            opener, items = stack.pop()
            if _CLOSERS.get(opener) != token:
                raise InputError(f"{name}, line {line}: {token!r} closes no bracket")
            stack[-1][1].append(_group(opener, items, name))
        else:
            stack[-1][1].append(token)
    if len(stack) > 1:
        raise InputError(f"{name} ends inside a bracket; is it cut short?")
    return stack[0][1]


class _Lines(list[Any]):
    """Cells in one pair of brackets that span lines: one wrapped row inside a matrix, or else MATLAB's rows."""

    rows: list[list[Any]]


def _group(opener: str, items: list[Any], name: str) -> Any:
    if ":" in items or "=" in items:
        return _statements(items, name)
    values = _values(items)
    if opener == "(" and len(values) == 1:
        return values[0]
    if not any(isinstance(value, str) and value[0] not in "\"'" for value in values):
        return values
    if ";" in items:
        return _rows(items)
    cells = _Lines(values)
    # After a comma Python goes on with the row, and MATLAB starts a new one.
    is_doubtful = any(item == "," and after == "\n" for item, after in itertools.pairwise(items))
    cells.rows = [] if is_doubtful else _rows(items)
    return cells


def _rows(items: list[Any]) -> list[list[Any]]:
    rows: list[list[Any]] = [[]]
    for item in items:
        if item in (";", "\n"):
            rows.append([])
        elif item != ",":
            rows[-1].append(item)
    return [row for row in rows if row]


def _values(items: list[Any]) -> list[Any]:
    return [item for item in items if item not in (",", ";", "\n")]


def _statements(items: list[Any], name: str) -> Any:
    values = _values(items)
    signs = [index for index, value in enumerate(values) if value in (":", "=", ":=")]
    if not signs:
        return _whole(values, name)
    if signs[0] != 1 or not all(isinstance(values[index - 1], str) for index in signs):
        raise InputError(f"{name}: expected one name before each '=' or ':', as in hx = [[1, 1, 0], [0, 1, 1]]")
    ends = [index - 1 for index in signs[1:]] + [len(values)]
    pairs = [(values[at - 1], _whole(values[at + 1 : end], name)) for at, end in zip(signs, ends, strict=True)]
    return _named([(key.strip("\"'"), value) for key, value in pairs], name)


def _whole(values: list[Any], name: str) -> Any:
    """One value, or several in a row as Sage prints the rows of a matrix."""
    if len(values) == 1:
        (value,) = values
        if isinstance(value, _Lines) and not value.rows and all(str(cell) in ("0", "1") for cell in value):
            raise InputError(f"{name}: the lines could be one row or several; put each row in brackets of its own")
        return (value.rows or value) if isinstance(value, _Lines) and str(value[0])[0] not in "IXYZ_+-" else value
    if any(isinstance(value, list) for value in values):
        for value in values:
            if (isinstance(value, str) and value[0] + value[-1] not in ('""', "''")) or value in ("'", '"'):
                raise InputError(f"{name}: cannot read {value[:40]!r} beside the brackets; write out the matrix alone")
    return values


def _named(pairs: list[tuple[str, Any]], name: str) -> dict[str, Any]:
    named: dict[str, Any] = {}
    for key, value in pairs:
        if key in named:
            raise InputError(f"{name} gives {key[:40]!r} twice")
        named[key] = value
    return named
