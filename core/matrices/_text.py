"""Binary matrices written out in full, a row to a line, as editors and spreadsheets save them."""

import re

from .._errors import InputError
from ._binary import BinaryMatrix, check_shape
from ._entries import read_bit, refuse_elision
from ._titles import could_be_row, is_count, is_title, names_columns, without_comment

_BITS = re.compile(r"[01]+")


def text_matrix(text: str, *, name: str) -> BinaryMatrix:
    """The rows that follow any titles. A line that might be a mistyped row is an error, and never a title."""
    lines = [(number, cells) for number, line in enumerate(text.split("\n"), 1) if (cells := _cells(line))]
    start = next((index for index, (_, cells) in enumerate(lines) if not is_title(cells)), len(lines))
    if start == len(lines):
        raise InputError(f"{name} has no rows of 0 and 1" + (f"; line {lines[0][0]} reads as a title" if lines else ""))
    titles, lines = lines[:start], lines[start + _is_shape(lines[start][1], lines[start + 1 :]) :]
    header = titles[-1][1] if titles else []
    margin = min(next(place for place, cell in enumerate(cells) if cell) for _, cells in lines)
    has_corner = len(header) == len(lines[0][1]) and not header[margin]
    lacks_corner = len(header) + 1 == len(lines[0][1]) > 3 and len(lines) > 1 and names_columns(header)
    if (has_corner or lacks_corner) and is_count([cells[margin] for _, cells in lines]):
        margin += 1  # Row numbers under an empty corner or none, as pandas and R write them.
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
    for number, cells in titles:
        if could_be_row(cells, width):
            raise InputError(
                f"{name}, line {number}: {' '.join(cells).strip()[:40]!r} could be a row, but those below are in 0 and "
                "1; write all rows alike, or start a title with #"
            )
    check_shape((len(rows), width), name=name)
    return BinaryMatrix(tuple(rows), width)


def _cells(line: str) -> list[str]:
    """A line has one kind of separator. Any other stays inside a cell and is refused, as a decimal comma must be."""
    line = without_comment(line)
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


def _is_shape(cells: list[str], lines: list[tuple[int, list[str]]]) -> bool:
    """Whether a line gives the numbers of rows and columns that follow, and is too short to be one of them."""
    row = lines[0][1] if lines else []
    width = len(row[0]) if len(row) == 1 else len(row)
    return width > 2 and cells == [str(len(lines)), str(width)]


def _digits(cells: list[str], *, place: str) -> str:
    if len(cells) == 1 and _BITS.fullmatch(cells[0]):
        return cells[0]
    bits = {cell: read_bit(cell) or "" for cell in set(cells)}
    if cells and all(bits.values()):
        return "".join([bits[cell] for cell in cells])
    column, cell = next(((column, cell) for column, cell in enumerate(cells, 1) if not bits[cell]), (1, ""))
    refuse_elision(" ".join(cells), place=place)
    if not cell:
        raise InputError(f"{place}: entry {column} is empty; write every 0")
    if re.fullmatch(r"[0-9.]+([\s,;]+[0-9.]+)+", cell):
        fix = "use one kind of separator, a line for each row, and no decimal commas"
    else:
        fix = "write the matrix in full, with no row labels, and start a title or a note with #"
    raise InputError(f"{place}: entry {column} is {cell[:40]!r}, but must be 0 or 1; {fix}")
