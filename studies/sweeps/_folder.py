"""The folder of a sweep. Each collector appends to a file of its own in `parts`, and `stats.csv` is their sum."""

import contextlib
import importlib.metadata
import json
import os
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import sinter

from ..core import InputError
from ..core._lock import locked
from ..core._output import write_file, write_folder
from ..core._text_files import read_text
from ._spec import Spec
from ._statistics import Key, add_up, key_of, parse_statistics, statistics_text

FORMAT_VERSION = 1
_PACKAGES = ("demforge", "stim", "sinter", "pymatching", "ldpc", "beliefmatching", "numba", "numpy", "scipy")


class SweepFolder:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()
        try:
            if self.path.exists() and not self.path.is_dir():
                raise InputError(f"--out_dir: '{path}' is a file, not a folder")
            self._record()
        except OSError as error:
            raise InputError(f"--out_dir: cannot use '{path}': {error.strerror}") from None
        self._parsed: dict[Path, tuple[int, list[sinter.TaskStats]]] = {}

    @contextlib.contextmanager
    def reserved(self) -> Iterator[int]:
        """The right to spend the budget. It waits for another sweep, and yields the lock's file descriptor."""
        with locked(self.path / ".lock", busy=f"waiting for another sweep in '{self.path}'", wait=True) as descriptor:
            yield descriptor

    def adopt(self, spec: Spec) -> None:
        """Writes the circuits that are not here yet, one at a time, and records the spec."""
        record, versions = self._record(), {name: importlib.metadata.version(name) for name in _PACKAGES}
        if not record and (self.path / "spec.toml").exists() and read_text(self.path / "spec.toml") != spec.text:
            raise InputError(f"'{self.path}' has another spec.toml, which a sweep would replace; use another folder")
        if not record and (path := self.path / "stats.csv").exists():
            rows = parse_statistics(read_text(path), str(path))[0]
            if len({(row.strong_id, key_of(row.decoder, row.json_metadata)) for row in rows}) > len(add_up(rows)):
                raise InputError(
                    f"'{path}' has different circuits under the same metadata, which a sweep would add together; "
                    "use another folder"
                )
        for name, task in {task.file_name: task for task in spec.tasks}.items():
            if not (path := self.circuit(name)).exists():
                write_file(path, task.text())
            elif not task.is_generated and read_text(path) != task.text():
                raise InputError(f"'{name}' differs from the circuit of that name in '{path.parent}'; rename it")
        used = [each for each in record.get("versions", []) if each != versions] + [versions]
        text = json.dumps({"format_version": FORMAT_VERSION, "versions": used}, indent=2) + "\n"
        write_folder(self.path, {"sweep.json": text, "spec.toml": spec.text})

    def circuit(self, name: str) -> Path:
        return self.path / "circuits" / name

    def new_part(self) -> Path:
        return self.path / "parts" / f"{secrets.token_hex(8)}.csv"

    def totals(self) -> dict[Key, sinter.TaskStats]:
        """All that was collected. It only reads."""
        return self._read()[0]

    def merge(self) -> dict[Key, sinter.TaskStats]:
        """Rewrites `stats.csv`."""
        with locked(self.path / ".merge.lock", busy="", wait=True):
            totals, extra = self._read()
            if extra:
                write_file(self.new_part(), statistics_text(extra))
            write_file(self.path / "stats.csv", statistics_text(totals[key] for key in sorted(totals)))
        return totals

    def _read(self) -> tuple[dict[Key, sinter.TaskStats], list[sinter.TaskStats]]:
        """The totals, and the share of them that only `stats.csv` has, as when it was copied without the parts."""
        # The parts only grow, so they are read second.
        merged = add_up(self._rows(self.path / "stats.csv"))
        totals = add_up(row for path in sorted(self.path.glob("parts/*.csv")) for row in self._rows(path))
        extra = []
        for key, row in merged.items():
            known = totals[key].to_anon_stats() if key in totals else sinter.AnonTaskStats()
            shots, errors, discards = row.shots - known.shots, row.errors - known.errors, row.discards - known.discards
            if shots > 0 and min(errors, discards) >= 0 and errors + discards <= shots:
                seconds = max(row.seconds - known.seconds, 0)
                extra.append(row.with_edits(shots=shots, errors=errors, discards=discards, seconds=seconds))
            elif shots > 0:
                raise InputError(f"'{self.path / 'stats.csv'}' disagrees with the files in 'parts'; move one away")
        return add_up([*totals.values(), *extra]), extra

    def _rows(self, path: Path) -> list[sinter.TaskStats]:
        if not path.exists():
            return []
        text = read_text(path)
        if path not in self._parsed or self._parsed[path][0] != hash(text):
            self._parsed[path] = hash(text), list(add_up(parse_statistics(text, str(path))[0]).values())
        return self._parsed[path][1]

    def _record(self) -> dict[str, Any]:
        if not (path := self.path / "sweep.json").exists():
            return {}
        try:
            record = dict(json.loads(read_text(path)))
            is_newer = record["format_version"] > FORMAT_VERSION
        except (ValueError, KeyError, TypeError):
            raise InputError(f"'{path}' is not the record of a sweep; use another folder") from None
        if is_newer:
            raise InputError(f"'{self.path}' has format version {record['format_version']}; upgrade demforge to use it")
        return record
