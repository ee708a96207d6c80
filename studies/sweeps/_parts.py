"""The files that collectors append to. Each row carries an id, which goes with it into any copy."""

import hashlib
import re
import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import sinter

from ...core import InputError
from ...core.files.journal import append_line
from ..statistics import ROW_ID, Table, decode_statistics, parse_statistics
from ._ledger import Entry

_NAME = re.compile(r"(?<![0-9a-f])[0-9a-f]{16}(?![0-9a-f])")


class PartWriter:
    def __init__(self, path: Path) -> None:
        self._path, self._rows = path, 0
        append_line(path, f"{sinter.CSV_HEADER},{ROW_ID}")

    def append(self, row: sinter.TaskStats) -> None:
        self._rows += 1
        append_line(self._path, f"{row.to_csv_line()},{self._path.stem}-{self._rows:08}")


class Parts:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._parsed: dict[Path, tuple[int, list[Entry]]] = {}

    def new_path(self) -> Path:
        return self._folder / f"{secrets.token_hex(8)}.csv"

    def entries(self, counted: Mapping[str, set[str]]) -> Iterator[Entry]:
        """The whole rows of every file. Those of a copy come under the name of the part that was copied."""
        known = {part: set(marks) for part, marks in counted.items()}
        paths = (path for path in self._folder.glob("*.csv") if not path.name.startswith("."))
        for path in sorted(paths, key=lambda path: (not _NAME.search(path.stem), len(path.name), path.name)):
            entries = self._read(path)
            # Rows with no id, in a file that no collector named, are a copy if one part has them all.
            if path.stem not in known and (marks := {entry.mark for entry in entries if entry.part == path.stem}):
                originals = () if _NAME.search(path.stem) else (part for part in known if marks <= known[part])
                if original := next(iter(originals), None):
                    entries = [each._replace(part=original) if each.part == path.stem else each for each in entries]
            for entry in entries:
                known.setdefault(entry.part, set()).add(entry.mark)
            yield from entries

    def _read(self, path: Path) -> list[Entry]:
        data = read_if_there(path) or b""
        if path not in self._parsed or self._parsed[path][0] != hash(data):
            # A part that is moved away while its collector runs starts again with no header.
            table = parse_statistics(decode_statistics(data, str(path)), str(path), needs_header=False)
            name = _NAME.search(path.stem)
            self._parsed[path] = hash(data), list(_entries(table, name[0] if name else path.stem))
        return self._parsed[path][1]


def read_if_there(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from None


def _entries(table: Table, part: str) -> Iterable[Entry]:
    """A row with no id is known by its content, and by how often that came before."""
    before: Counter[str] = Counter()
    for row, row_id in zip(table.rows, table.ids, strict=True):
        if row_id:
            origin, _, number = row_id.rpartition("-")
            yield Entry(origin, str(int(number)), row)
        else:
            before[line := row.to_csv_line()] += 1
            yield Entry(part, hashlib.sha256(f"{before[line]} {line}".encode()).hexdigest()[:16], row)
