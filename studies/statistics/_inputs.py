"""Telling counted shots from estimates, among the paths that a user names."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

import sinter

from ...core import InputError
from ...core.files.text import read_bytes
from ._csv import read_statistics
from ._estimate_files import ESTIMATES_FOLDER, estimate_files

Statistics: TypeAlias = Iterable[sinter.TaskStats] | str | os.PathLike[str]
"""Rows, or the path of a CSV or of a sweep's folder."""


def as_rows(statistics: Statistics) -> list[sinter.TaskStats]:
    if isinstance(statistics, str | os.PathLike):
        return read_statistics(statistics)
    rows = list(statistics) if isinstance(statistics, Iterable) else [statistics]
    if strangers := [row for row in rows if not isinstance(row, sinter.TaskStats)]:
        raise TypeError(
            f"expected sinter's TaskStats, or the path of a CSV or a sweep's folder, but got {strangers[0]!r:.60}"
        )
    return rows


def sort_inputs(paths: Iterable[str], *, with_estimates: bool) -> tuple[list[str], list[str]]:
    """The paths for `read_statistics`, and those for `read_estimates`. A file that is named twice counts once."""
    tables, stores = [], []
    for path in paths:
        if not os.path.isdir(path):
            table, store = ("", path) if _is_json(path) else (path, "")
        elif os.path.isfile(table := os.path.join(path, "stats.csv")):
            store = inner if os.path.isdir(inner := os.path.join(path, ESTIMATES_FOLDER)) else ""
        elif estimate_files(Path(path)) or estimate_files(Path(path, ESTIMATES_FOLDER)):
            table, store = "", path
        else:
            raise InputError(f"--in: the folder '{path}' has neither a stats.csv nor estimates")
        if not (table or with_estimates):
            raise InputError(f"--in: '{path}' is not a CSV of counted shots, and no threshold is fitted to estimates")
        tables += [table] * bool(table)
        stores += [store] * (bool(store) and with_estimates)
    return _once(tables), _once(stores)


def _is_json(path: str) -> bool:
    """A pipe can be read only once, so it is known by its name alone."""
    if path.lower().endswith((".json", ".csv")) or not os.path.isfile(path):
        return path.lower().endswith(".json")
    return read_bytes(path).lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"{")


def _once(paths: list[str]) -> list[str]:
    return list({os.path.realpath(path): path for path in paths}.values())
