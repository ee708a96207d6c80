"""The folder of a sweep. Each collector appends to a file of its own in `parts`, and `stats.csv` is their sum."""

import contextlib
import importlib.metadata
import json
import os
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, cast

import sinter
import stim

from ...circuits import GateOrder, MeasurementExperiment, MemoryExperiment
from ...circuits.gauging import read_plan
from ...circuits.orders.files import read_gate_order
from ...core import InputError
from ...core.files.lock import locked
from ...core.files.output import write_file, write_folder
from ...core.files.text import read_text
from ..statistics import ESTIMATES_FOLDER, Key, add_up, decode_statistics, key_of, parse_statistics, statistics_text
from ._estimates import StoredEstimates
from ._ledger import Entry, Ledger
from ._parts import Parts, read_if_there
from ._spec import Spec, SweepTask, same_circuit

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
        self._parts = Parts(self.path / "parts")
        self.estimates = StoredEstimates(self.path / ESTIMATES_FOLDER)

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
            rows = self._merged() or []
            if len({(row.strong_id, key_of(row.decoder, row.json_metadata)) for row in rows}) > len(add_up(rows)):
                raise InputError(
                    f"'{path}' has different circuits under the same metadata, which a sweep would add together; "
                    "use another folder"
                )
        exact = set(record.get("exact_circuits", []))
        # A folder from before the search has no default in its record. One with no record yet may be either.
        is_new = not record and (not (self.path / "circuits").exists() or (self.path / "orders").exists())
        searches = is_new or record.get("default_gate_order") == "search"
        for name, task in {task.file_name: task for task in spec.tasks}.items():
            if not self.circuit(name).exists():
                write_file(self.circuit(name), self._new_text(task, searches=searches))
                exact.add(name)
            elif not task.is_generated and self._check_copy(task, may_be_rounded=name not in exact):
                exact.add(name)
        used = [each for each in record.get("versions", []) if each != versions] + [versions]
        record = {"format_version": FORMAT_VERSION, "versions": used, "exact_circuits": sorted(exact)}
        record["default_gate_order"] = "search" if searches else "colouring"
        write_folder(self.path, {"sweep.json": json.dumps(record, indent=2) + "\n", "spec.toml": spec.text})

    def circuit(self, name: str) -> Path:
        return self.path / "circuits" / name

    def totals(self) -> dict[Key, sinter.TaskStats]:
        """All that was collected. It only reads."""
        return self._read({})[0].totals()

    def merge(self, budgets: Mapping[Key, int] | None = None) -> dict[Key, sinter.TaskStats]:
        """Rewrites `stats.csv`. Give the budgets of shots only while nothing collects: spare rows then fill them."""
        with locked(self.path / ".merge.lock", busy="", wait=True):
            ledger, spare = self._read(budgets or {})
            if spare:
                warnings.warn(
                    f"{sum(entry.row.shots for entry in spare):,} shots in 'parts' turned up after their share was "
                    "handed out again; they are kept aside until a sweep's budget has room for them",
                    stacklevel=1,
                )
            return self._write(ledger)

    def start_parts(self, count: int, totals: Mapping[Key, sinter.TaskStats]) -> list[Path] | None:
        """The files for collectors that share what `totals` lack. None if more has turned up since."""
        with locked(self.path / ".merge.lock", busy="", wait=True):
            ledger, paths = self._read({})[0], [self._parts.new_path() for _ in range(count)]
            if shots_of(ledger.totals()) != shots_of(totals):
                return None
            ledger.start(path.stem for path in paths)
            self._write(ledger)
        return paths

    def _read(self, budgets: Mapping[Key, int]) -> tuple[Ledger, list[Entry]]:
        """The ledger with all that is new, and the rows that it keeps aside."""
        # In the reverse order of their writing, so that none is ahead of the next.
        merged, path, ledger = self._merged(), self.path / "ledger.json", None
        # The ledger is the record of stats.csv, and to delete that is to ask for a count of the parts alone.
        data = None if merged is None else read_if_there(path)
        if data is not None and (ledger := Ledger.parse(data, str(path))) is None:
            warnings.warn(f"'{path}' is damaged, so the totals are taken from stats.csv and the parts", stacklevel=1)
        ledger = ledger or Ledger()
        entries = list(self._parts.entries(ledger.counted))
        ledger.count(entries, budgets={})
        ledger.inherit(add_up(merged or []), str(self.path / "stats.csv"))
        return ledger, ledger.count(entries, budgets=budgets)

    def _write(self, ledger: Ledger) -> dict[Key, sinter.TaskStats]:
        totals = ledger.totals()
        write_file(self.path / "ledger.json", ledger.text())
        write_file(self.path / "stats.csv", statistics_text(totals[key] for key in sorted(totals)))
        return totals

    def _merged(self) -> list[sinter.TaskStats] | None:
        data = read_if_there(path := self.path / "stats.csv")
        return None if data is None else parse_statistics(decode_statistics(data, str(path)), str(path)).rows

    def _new_text(self, task: SweepTask, *, searches: bool) -> str:
        """A code keeps the gate order that it first had here, whatever a later release would find. So does a graph."""
        if (experiment := task._experiment) is None:
            return task.text()
        order = self._order(experiment, searches=searches)
        if not isinstance(experiment, MeasurementExperiment):
            return experiment._text_under(order)
        if not (path := self.path / "orders" / f"{experiment._plan_key(order)}.json").exists():
            write_file(path, experiment._plan_under(order).text())
        return experiment._text_under(order, read_plan(path))

    def _order(self, experiment: MemoryExperiment, *, searches: bool) -> GateOrder | None:
        """None stands for the code's own."""
        if (ordering := experiment._ordering) is None or (key := ordering.search_key) is None:
            return ordering.chosen() if ordering else None
        if experiment.gate_order is None and not searches and type(experiment) is MemoryExperiment:
            return None
        if not (path := self.path / "orders" / f"{key}.txt").exists():
            write_file(path, cast(GateOrder, experiment.order).text())
        return read_gate_order(path, experiment.code.layout)

    def _check_copy(self, task: SweepTask, *, may_be_rounded: bool) -> bool:
        """Refuses a user's circuit that has changed. Returns whether the folder's copy has all its digits."""
        path, text = self.circuit(task.file_name), task.text()
        if same_circuit(stored := read_text(path), text):
            return True
        if not may_be_rounded or stored != f"{stim.Circuit(text)}\n":
            raise InputError(f"'{task.file_name}' differs from the circuit of that name in '{path.parent}'; rename it")
        try:
            stim.Circuit(stored)
        except ValueError:  # Rounding took a sum of probabilities over 1, so no shot came from this copy.
            write_file(path, text)
            return True
        warnings.warn(
            f"the folder holds '{task.file_name}' rounded to six digits, and goes on with that copy; for the exact "
            "circuit, use a new folder",
            stacklevel=1,
        )
        return False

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


def shots_of(totals: Mapping[Key, sinter.TaskStats]) -> dict[Key, int]:
    return {key: row.shots for key, row in totals.items()}
