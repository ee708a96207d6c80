"""Binary matrices written out in full, a row to a line, as editors and spreadsheets save them."""

import re

from ._errors import InputError
from ._matrix import BinaryMatrix, check_shape

# A spreadsheet's error values start like comments, but stand for entries.
_COMMENT = re.compile(r"(#(?!N/A|[A-Z/0]+[!?])|//|^\s*%).*")
_ENTRY = re.compile(r"(?:[+-]?(0)|\+?(1))(?:\.0*)?(?:[eE][+-]?0+)?")
_BITS = re.compile(r"[01]+")
_VALUE_WORDS = {"nan", "na", "n/a", "inf", "none", "null", "true", "false"}


def read_bit(cell: str) -> str | None:
    """The digit of an entry such as 1, 1.0 or 0.000e+00. None for any other text."""
    match = _ENTRY.fullmatch(cell)
    return (match[1] or match[2]) if match else None


def text_matrix(text: str, *, name: str) -> BinaryMatrix:
    """The rows that follow any titles. A line that might be a mistyped row is an error, and never a title."""
    lines = [(number, cells) for number, line in enumerate(text.split("\n"), 1) if (cells := _cells(line))]
    start = next((index for index, (_, cells) in enumerate(lines) if not _is_title(cells)), len(lines))
    if start == len(lines):
        raise InputError(f"{name} has no rows of 0 and 1" + (f"; line {lines[0][0]} reads as a title" if lines else ""))
    header, lines = lines[start - 1][1] if start else [], lines[start:]
    margin = min(next(place for place, cell in enumerate(cells) if cell) for _, cells in lines)
    has_corner = len(header) == len(lines[0][1]) and not header[margin]
    if has_corner and _is_count([cells[margin] for _, cells in lines]):
        margin += 1  # Row numbers under an empty corner, as pandas and R write them.
    rows: list[int] = []
    width = 0
    for number, cells in lines:
        digits = _digits(cells[margin:], place=f"{name}, line {number}")
        if rows and len(digits) != width:
            raise InputError(
                f"{name}, line {number}: the row has length {len(digits)}, but that on line {lines[0][0]} has {width}"
            )
        width = len(digits)
        rows.append(int(digits[::-1], 2))
    check_shape((len(rows), width), name=name)
    return BinaryMatrix(tuple(rows), width)


def _cells(line: str) -> list[str]:
    """A line has one kind of separator. Any other stays inside a cell and is refused, as a decimal comma must be."""
    if any(mark in line for mark in "#/%"):
        line = _COMMENT.sub("", line)
    content = line.strip().rstrip(",;")
    separator = next((mark for mark in ";,\t" if mark in content), None)
    if separator is None and " " not in content:
        separator = "\t"
    cells = line.rstrip().rstrip(",;").split(separator)
    if line.strip("01" + (separator or " ")):  # Long plain rows have nothing to trim.
        cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_title(cells: list[str]) -> bool:
    words = " ".join(cells).lower().split()
    if len(words) == 1:
        return _is_word(words[0]) and (len(words[0]) < 3 or 2 * len(re.findall("[01]", words[0])) < len(words[0]))
    if _is_count(words):
        return words != ["0", "1"] or not cells[0]
    entries = sum(bool(read_bit(word) or _BITS.fullmatch(word)) or word in _VALUE_WORDS for word in words)
    return sum(map(_is_word, words)) > 2 * entries


def _is_word(word: str) -> bool:
    return word.lstrip("([=-*_")[:1].isalpha() and word not in _VALUE_WORDS


def _is_count(cells: list[str]) -> bool:
    return cells[0] in ("0", "1") and all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def _digits(cells: list[str], *, place: str) -> str:
    if len(cells) == 1 and _BITS.fullmatch(cells[0]):
        return cells[0]
    bits = {cell: read_bit(cell) or "" for cell in set(cells)}
    if cells and all(bits.values()):
        return "".join([bits[cell] for cell in cells])
    column, cell = next(((column, cell) for column, cell in enumerate(cells, 1) if not bits[cell]), (1, ""))
    if not cell:
        raise InputError(f"{place}: entry {column} is empty; write every 0")
    if re.fullmatch(r"[0-9.]+([\s,;]+[0-9.]+)+", cell):
        fix = "use one kind of separator, a line for each row, and no decimal commas"
    else:
        fix = "write the matrix in full, with no row labels, and start a title or a note with #"
    raise InputError(f"{place}: entry {column} is {cell[:40]!r}, but must be 0 or 1; {fix}")
