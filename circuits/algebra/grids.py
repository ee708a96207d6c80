"""Rectangles of entries that are not bits, from a Python value, a line of text or a file."""

import os
import re
from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple

from ...core import InputError
from ...core.files.text import read_text

_LOOKS_LIKE_PATH = re.compile(r".*/.*|.*\.[A-Za-z]\w*|[A-Za-z_][\w-]*", re.ASCII)
_COMMENT = re.compile(r"(?:#(?![A-Z/0]+[!?]|N/A)|%|```).*")  # A spreadsheet's #REF! is a faulty entry.
_WORD = re.compile(r"(?!nan|inf)\b[^\W\d_]{3}", re.IGNORECASE)
_ENTRY = re.compile(r"[-+*^.0-9xX\s]+")
_WHOLE = re.compile(r"[+-]?[0-9]{1,18}(?:\.0*)?|[+-]?[0-9](?:\.[0-9]+)?e\+?[0-9]{1,2}", re.IGNORECASE)


class Row(NamedTuple):
    place: str
    """How a message names it."""
    cells: list[str]


def read_grid(value: object, *, flag: str) -> list[Row]:
    """Rows of one length, with no empty entry. Text is the path of a file if there is one, or else the rows."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _is_path(value)):
        try:
            text = read_text(value)
        except InputError as error:
            raise InputError(f"--{flag}: {error}") from None
        rows = _text_rows(text, f"--{flag}: '{value}',", is_file=True)
    elif isinstance(value, str):
        rows = _text_rows(value, f"--{flag}:", is_file=False)
    else:
        rows = _value_rows(value, flag)
    if not rows or not rows[0].cells:
        raise InputError(f"--{flag}: {str(value)[:80]!r} has no rows")
    for place, cells in rows:
        if len(cells) != len(rows[0].cells):
            raise InputError(f"{place}: the row has {len(cells)} entries, but the first has {len(rows[0].cells)}")
        if "" in cells:
            raise InputError(f"{place}: entry {cells.index('') + 1} is empty")
    return rows


def whole_number(cell: str) -> int | None:
    """The integer that an entry such as 3, -1, 3.0 or 3.000e+00 is."""
    if not _WHOLE.fullmatch(cell):
        return None
    if "e" not in cell.lower():
        return int(cell.partition(".")[0])
    return int(number) if (number := float(cell)).is_integer() else None


def _is_path(text: str) -> bool:
    return os.path.exists(text) or (bool(_LOOKS_LIKE_PATH.fullmatch(text)) and bool(text.lower().strip("x")))


def _value_rows(value: object, flag: str) -> list[Row]:
    def listed(each: object) -> list[object]:
        if isinstance(each, str | bytes | Mapping | Set) or not isinstance(each, Iterable):
            raise InputError(f"--{flag}: expected a list of rows, text such as '0 1; 1 0' or a path, but got {each!r}")
        return list(each)

    return [
        Row(f"--{flag}: row {number}", ["-" if cell is None else str(cell).strip() for cell in listed(row)])
        for number, row in enumerate(listed(value), 1)
    ]


def _text_rows(text: str, name: str, *, is_file: bool) -> list[Row]:
    lines = [(number, _COMMENT.sub("", line)) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, line) for number, line in lines if line.strip().strip(",;\t \"'")]
    while lines and _is_title(lines[0][1]):
        del lines[0]
    body = re.sub(r"\A\s*\w+\s*:?=\s*", "", "\n".join(line for _, line in lines))
    body = re.sub(r"(?s)\A\s*(?:(?:np\.|numpy\.)?array)?\(([^()]*)\)\s*\Z", r"\1", body)
    if body.count("[") > 1:  # Nested lists, as JSON, Python and GAP print them, may break lines anywhere.
        parts = [" ".join(part.split()) for part in re.split(r"\]\s*[,;]?\s*\[", body)]
    elif "\n" not in body:
        parts = body.strip().rstrip(";").split(";")
        if is_file and len(parts) > 1 and all(len(_cells(part)) == 1 for part in parts):
            raise InputError(f"{name} line {lines[0][0]}: the semicolons could part rows or entries; use commas")
    else:
        numbers = (number for number, _ in lines[len(lines) - body.count("\n") - 1 :])
        rows = [Row(f"{name} line {at}", _cells(line)) for at, line in zip(numbers, body.split("\n"), strict=True)]
        return _without_margins([row for row in rows if row.cells])
    return [Row(f"{name} row {number}", _cells(part)) for number, part in enumerate(parts, 1)]


def _is_title(line: str) -> bool:
    """A line of which half could be entries is a mistyped row, and must not be dropped."""
    cells = _cells(line)
    entries = sum(bool(whole_number(cell) is not None or _ENTRY.fullmatch(cell)) for cell in cells)
    return "[" not in line and bool(_WORD.search(line)) and 2 * entries < len(cells)


def _cells(line: str) -> list[str]:
    line = re.sub(r"\A[\s\[]*\[|[\s\],;]+\Z", "", line.replace("\N{MINUS SIGN}", "-"))
    if separator := next((mark for mark in ";,\t" if mark in line), None):
        return [cell.strip().strip("\"'").strip() for cell in line.split(separator)]
    return [cell.strip("\"'") for cell in re.sub(r"\s*([+*^])\s*", r"\1", line).split()]


def _without_margins(rows: list[Row]) -> list[Row]:
    """Leaves out empty columns on the left, and the numbers of rows and columns beside an empty corner."""
    while rows and all(len(cells) > 1 and not cells[0] for _, cells in rows):
        rows = [Row(place, cells[1:]) for place, cells in rows]
    if len(rows) > 1 and not rows[0].cells[0]:
        margins = rows[0].cells[1:], [cells[0] for _, cells in rows[1:]]
        if any(all(each == [str(first + i) for i in range(len(each))] for each in margins) for first in (0, 1)):
            return [Row(place, cells[1:]) for place, cells in rows[1:]]
    return rows
