"""Reading sinter's CSV format, as programs and people save it and as crashes leave it."""

import codecs
import collections
import csv
import json
import os
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import sinter

from ...core import InputError
from ...core.files.text import decode_text, read_bytes

ROW_ID = "row_id"
"""A last column in the parts of a sweep: the part's name, a dash, and the row's number in eight digits."""

_COLUMNS = sinter.CSV_HEADER.replace(" ", "").split(",")
_NEEDED = set(_COLUMNS) - {"custom_counts"}
_WHOLE_ID = re.compile(r".+-[0-9]{8}")
_WHOLE_START = re.compile(r" |[0-9]{10}")
"""sinter pads the shots to ten places, which shows that zero bytes in front of a row took none of its digits."""


class Table(NamedTuple):
    rows: list[sinter.TaskStats]
    ids: list[str]
    """Each row's `ROW_ID`, or "" if it has none."""
    is_torn: bool
    """Whether a line was cut short, or zero bytes stand where lines were."""


def read_statistics(path: str | os.PathLike[str]) -> list[sinter.TaskStats]:
    """The rows of a file that sinter wrote, or that `cat`, pandas or a spreadsheet made of such files.

    A sweep's folder stands for its `stats.csv`. What a kill cut short, or a crash replaced by zero bytes, is left out
    with a warning.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stats.csv")
    ...     _ = path.write_text(sinter.CSV_HEADER + '\\n100,7,0,0.5,symatch,abc,"{""p"":0.1}",\\n')
    ...     read_statistics(path)[0].errors
    7
    """
    path = os.path.join(path, "stats.csv") if os.path.isdir(path) else path
    text = decode_statistics(read_bytes(path), str(path))
    table = parse_statistics(text, str(path))
    if "\0" in text:
        warnings.warn(f"'{path}' has zero bytes, as a crash leaves; only its whole rows are read", stacklevel=2)
    elif table.is_torn:
        warnings.warn(f"the last line of '{path}' is cut short, and is left out", stacklevel=2)
    if any("\ufffd" in line for line in text.split("\n") if "{" in line):
        warnings.warn(f"'{path}' is not UTF-8, so names in it may be garbled or mixed; save it as UTF-8", stacklevel=2)
    return table.rows


def decode_statistics(data: bytes, name: str) -> str:
    """As `decode_text`, but each run of zero bytes that a crash left becomes one NUL."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) and not data.startswith(codecs.BOM_UTF32_LE):
        data = data.decode("utf-16", errors="replace").encode()
    elif re.search(rb"(?:[^\0]\0{1,3}){4}", data[:1000]):  # Wide characters, or not text at all.
        return decode_text(data, name)
    return "\0".join(decode_text(piece, name) for piece in re.split(rb"\0+", data))


def parse_statistics(text: str, name: str, *, needs_header: bool = True) -> Table:
    """Columns may come in any order and case, among others. With no header they are sinter's."""
    rows, ids, is_torn = [], [], "\0" in text
    header = [] if needs_header and "\0" not in text.partition("\n")[0] else [*_COLUMNS, ROW_ID]
    delimiter, has_title = ",", False
    for number, line, is_after_gap, is_open in _pieces(text):
        if found := _header(line):
            missing = sorted(_NEEDED - {*found[0]})
            if (is_open and header) or (missing and (is_open or is_after_gap)):  # A scrap of a header.
                is_torn |= bool(missing)
                continue
            header, delimiter = found
            if missing:
                raise InputError(f"the header on line {number} of '{name}' lacks the column {' and '.join(missing)}")
            if twice := [column for column in _COLUMNS if header.count(column) > 1]:
                raise InputError(f"the header on line {number} of '{name}' has the column {twice[0]} twice")
            continue
        if not line.strip(" ,;\t\x1a") or (is_after_gap and not _WHOLE_START.match(line)):
            continue
        try:
            cells = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True))
            # A row of plain sinter's may follow those of a sweep. In an open line, the id may have been cut off.
            is_plain = header[-1:] == [ROW_ID] and len(cells) == len(header) - 1 and not is_open
            named = dict(zip(header[:-1] if is_plain else header, cells, strict=True))
            if ROW_ID in named and is_open and not _WHOLE_ID.fullmatch(named[ROW_ID]):
                raise ValueError
            rows.append(_row(named))
            ids.append(named[ROW_ID] if _WHOLE_ID.fullmatch(named.get(ROW_ID, "")) else "")
        except (ValueError, ArithmeticError, KeyError, TypeError, AssertionError, RecursionError, csv.Error):
            if is_after_gap or (is_open and (header or sinter.CSV_HEADER.startswith(line))):
                is_torn = True
            elif header or has_title or is_open or "{" in line:  # A title may come first, but a row is no title.
                expected = "a row of statistics" if header else f"the header '{','.join(_COLUMNS)}'"
                raise InputError(f"line {number} of '{name}' is not {expected}: {line[:80]!r}") from None
            else:
                has_title = not line.startswith("#")
    if text.strip() and not header and not is_torn:
        raise InputError(f"'{name}' has no header of sinter's, which names shots, errors, strong_id and more")
    return Table(rows, ids, is_torn)


def _pieces(text: str) -> Iterator[tuple[int, str, bool, bool]]:
    """What stands between line ends and NULs: its line's number, itself, and whether its start and end are in doubt."""
    lines = text.split("\n")
    for number, line in enumerate(lines, start=1):
        pieces = line.split("\0")
        for place, piece in enumerate(pieces, start=1):
            yield number, piece, place > 1, place < len(pieces) or number == len(lines)


def _header(line: str) -> tuple[list[str], str] | None:
    """The names of the columns and their delimiter, if the line is a header."""
    if "{" in line:
        return None
    delimiter = max(",;\t", key=line.count)
    names = [re.sub(r"[\s-]+", "_", cell.strip().strip('"\ufeff ').lower()) for cell in line.split(delimiter)]
    return (names, delimiter) if {"shots", "errors", "decoder"} <= {*names} else None


def _row(cells: dict[str, str]) -> sinter.TaskStats:
    return sinter.TaskStats(
        **{name: _count(cells[name]) for name in ("shots", "errors", "discards")},
        seconds=float(cells["seconds"].replace(",", ".")),
        decoder=cells["decoder"].strip(),
        strong_id=cells["strong_id"].strip(),
        json_metadata=json.loads(cells["json_metadata"]),
        custom_counts=collections.Counter(dict(json.loads(cells.get("custom_counts", "").strip() or "{}"))),
    )


def _count(cell: str) -> int:
    """pandas writes 100.0, and R 1e+05. A spreadsheet's 1.000 may be a thousand, and its 1.23E+08 is rounded."""
    if not re.fullmatch(r"[0-9]+(\.00?|[eE]\+?[0-9]{1,2})?", cell := cell.strip()):
        raise ValueError
    return int(Decimal(cell))
