"""MacKay's alist format: the shape, the largest weights, all weights, each column's rows, each row's columns."""

import itertools
import re

from .._errors import InputError
from ._binary import BinaryMatrix, check_shape, from_ones
from ._titles import is_title, without_comment


def alist_matrix(text: str, *, name: str) -> BinaryMatrix | None:
    """The matrix, if the first number counts its columns. None if the text does not start as an alist does."""
    every = (re.findall(r"[^\s,;\"]+", without_comment(line)) for line in text.split("\n"))
    lines = itertools.dropwhile(_is_heading, filter(None, every))
    head = list(itertools.islice(lines, 2))
    if [len(line) for line in head] != [2, 2] or not all(map(_is_number, head[0] + head[1])):
        return None
    words = list(itertools.chain(*head, *lines))
    if len(words) < 8 or set(words[2:]) <= {"0", "1"} or set(words[:2]) <= {"0", "1"}:
        return None  # A table of two columns.
    place = f"{name} starts as an alist, but"
    if wrong := next((word for word in words if not _is_number(word)), None):
        raise InputError(f"{place} holds {wrong[:40]!r}, which is no whole number")
    width, height, _, _, *rest = map(int, words)
    check_shape((height, width), name=name)
    weights, indices = rest[: width + height], [index - 1 for index in rest[width + height :] if index]  # 0 pads.
    if len(weights) < width + height or len(indices) != sum(weights):
        raise InputError(
            f"{place} its {width} + {height} weights call for {sum(weights)} indices, and {len(indices)} follow; is it "
            "cut short, or do its indices start at 0 and not at 1?"
        )
    stream = iter(indices)
    lists = [list(itertools.islice(stream, weight)) for weight in weights]
    by_column = {(row, column) for column, rows in enumerate(lists[:width]) for row in rows}
    by_row = {(row, column) for row, columns in enumerate(lists[width:]) for column in columns}
    if by_column != by_row:
        row, column = min(by_column ^ by_row)
        raise InputError(f"{place} its two lists disagree on row {row + 1}, column {column + 1}")
    if 2 * len(by_row) != len(indices):
        raise InputError(f"{place} one of its lists has an index twice")
    return from_ones(by_row, (height, width))


def _is_heading(words: list[str]) -> bool:
    return not _is_number(words[0]) and is_title(words)


def _is_number(word: str) -> bool:
    return len(word) < 19 and word.isascii() and word.isdigit()
