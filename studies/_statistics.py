"""Reading and adding up statistics in sinter's CSV format."""

import csv
import dataclasses
import io
import json
import os
import warnings
from collections.abc import Iterable
from typing import TypeAlias

import sinter

from ..core import InputError
from ..core._text_files import read_text

Key: TypeAlias = tuple[str, str]
"""A decoder, and metadata as JSON. sinter's strong_id will not do, as it changes with Stim's version and rounding."""

_NEEDED = {"shots", "errors", "discards", "seconds", "decoder", "strong_id", "json_metadata"}


def key_of(decoder: str, metadata: object) -> Key:
    return decoder, json.dumps(metadata, sort_keys=True)


def read_statistics(path: str | os.PathLike[str]) -> list[sinter.TaskStats]:
    """The rows of a file that sinter wrote, or that `cat` or a spreadsheet made of such files.

    A last row that a kill cut short is left out, with a warning.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "stats.csv")
    ...     _ = path.write_text(sinter.CSV_HEADER + '\\n100,7,0,0.5,symatch,abc,"{""p"":0.1}",\\n')
    ...     read_statistics(path)[0].errors
    7
    """
    rows, is_torn = parse_statistics(read_text(path), str(path))
    if is_torn:
        warnings.warn(f"the last line of '{path}' is cut short, and is left out", stacklevel=2)
    return rows


def parse_statistics(text: str, name: str) -> tuple[list[sinter.TaskStats], bool]:
    """The rows, and whether the last line was torn."""
    lines, rows = text.split("\n"), []
    header: list[str] = []
    delimiter = ","
    for number, line in enumerate(lines, start=1):
        try:
            if line.lstrip(' "').startswith("shots") and "strong_id" in line and "json_metadata" in line:
                delimiter = max(",;\t", key=line.count)
                header = [cell.strip(' "') for cell in line.split(delimiter)]
            elif line.strip(" ,;\t"):
                cells = next(csv.reader([line], delimiter=delimiter, strict=True, skipinitialspace=True))
                rows.append(_row(dict(zip(header, cells, strict=True))))
        except (ValueError, TypeError, AssertionError, csv.Error):
            if number == len(lines) and (header or sinter.CSV_HEADER.startswith(line)):
                return rows, True
            if header or number > 1 or len(lines) == 1:  # The first line may be a title.
                expected = "a row of statistics" if header else f"the header '{sinter.CSV_HEADER.replace(' ', '')}'"
                raise InputError(f"line {number} of '{name}' is not {expected}: {line[:80]!r}") from None
    if text.strip() and not header:
        raise InputError(f"'{name}' has no header of sinter's, which names shots, errors, strong_id and more")
    return rows, False


def add_up(rows: Iterable[sinter.TaskStats]) -> dict[Key, sinter.TaskStats]:
    """One row for each decoder and metadata, under the first strong_id that it had."""
    totals: dict[Key, sinter.TaskStats] = {}
    for row in rows:
        key = key_of(row.decoder, row.json_metadata)
        totals[key] = (
            totals[key]
            + dataclasses.replace(row, strong_id=totals[key].strong_id, json_metadata=totals[key].json_metadata)
            if key in totals
            else row
        )
    return totals


def statistics_text(rows: Iterable[sinter.TaskStats]) -> str:
    return "".join(line + "\n" for line in (sinter.CSV_HEADER, *(row.to_csv_line() for row in rows)))


def _row(cells: dict[str, str]) -> sinter.TaskStats:
    if not cells.keys() >= _NEEDED:
        raise ValueError
    cells["seconds"] = cells["seconds"].replace(",", ".")
    text = io.StringIO()
    csv.writer(text).writerows([cells.keys(), cells.values()])
    text.seek(0)
    (row,) = sinter.read_stats_from_csv_files(text)
    return row
