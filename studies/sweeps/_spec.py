"""Sweep specs: TOML files that list circuits, decoders and budgets. docs/sweeps.md describes them."""

import difflib
import glob
import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import sinter
import stim

from ..circuits import plan_experiments
from ..core import InputError
from ..core._stim_files import parse_stim_text
from ..core._text_files import read_text
from ..decoders import sinter_decoders
from ._statistics import Key, key_of

FORMAT_VERSION = 1
_BUDGET_KEYS = ("decoders", "max_shots", "max_errors")


@dataclass(frozen=True, kw_only=True)
class SweepTask:
    """One circuit under one decoder, to be sampled until either budget is met.

    >>> SweepTask(file_name="d=3,p=0.1.stim", decoder="symatch", max_shots=10, max_errors=None, text=str).metadata
    {'d': 3, 'p': 0.1}
    """

    file_name: str
    decoder: str
    max_shots: int
    max_errors: int | None
    text: Callable[[], str] = field(repr=False, compare=False)
    """Builds or reads the circuit."""
    is_generated: bool = True

    @property
    def metadata(self) -> dict[str, Any]:
        """What `sinter collect --metadata_func auto` reads from the name, or else the name under "file"."""
        try:
            return dict(sinter.comma_separated_key_values(self.file_name))
        except ValueError:
            return {"file": self.file_name}

    @property
    def key(self) -> Key:
        return key_of(self.decoder, self.metadata)


@dataclass(frozen=True, kw_only=True)
class Spec:
    text: str
    tasks: list[SweepTask]
    slurm: Any
    """The table as it is written, which only `--slurm` reads."""


def read_spec(path: str | os.PathLike[str]) -> Spec:
    """Checks everything but the table `slurm`, and builds no circuit."""
    text = read_text(path)
    try:
        spec = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise InputError(f"'{path}' is not valid TOML: {error}") from None
    try:
        return Spec(text=text, tasks=_tasks(spec, Path(path).parent), slurm=spec.get("slurm"))
    except InputError as error:
        raise InputError(f"'{path}': {error}") from None


def require_known(names: Collection[str], known: Collection[str], kind: str) -> None:
    for name in names:
        if name not in known:
            guess = "".join(f" (did you mean '{close}'?)" for close in difflib.get_close_matches(name, known, n=1))
            raise InputError(f"unknown {kind} '{name}'{guess}; choose from {', '.join(known)}")


def read_count(value: object, name: str, most: int = 10**18) -> int:
    """TOML reads 1e6 as a float, and people write budgets so."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not 1 <= value <= most or value % 1:
        raise InputError(f"{name}: expected a whole number from 1 to {most:,}, but got {value!r}")
    return int(value)


def _tasks(spec: dict[str, Any], folder: Path) -> list[SweepTask]:
    if read_count(spec.get("format_version", 1), "format_version") > FORMAT_VERSION:
        raise InputError(f"it has format version {spec['format_version']}; upgrade demforge to read it")
    require_known(spec, (*_BUDGET_KEYS, "circuits", "slurm", "format_version"), "key")
    entries = spec.get("circuits")
    if not isinstance(entries, list) or not entries or not all(isinstance(entry, dict) for entry in entries):
        raise InputError("it needs one [[circuits]] table or more")
    tasks: dict[Key, SweepTask] = {}
    by_name: dict[str, SweepTask] = {}
    for number, entry in enumerate(entries, start=1):
        decoders, budget = _budget({key: entry.pop(key, spec.get(key)) for key in _BUDGET_KEYS})
        try:
            circuits = list(_files(entry, folder) if "files" in entry else _generated(entry))
        except InputError as error:
            message = re.sub(r"(?<![\w-])--(?=[a-z])", "", str(error))  # Keys are the flags without their dashes.
            raise InputError(f"[[circuits]] number {number}: {message}") from None
        for name, text in circuits:
            for decoder in decoders:
                task = SweepTask(
                    file_name=name, decoder=decoder, text=text, is_generated="files" not in entry, **budget
                )
                if tasks.setdefault(task.key, task) != task:
                    raise InputError(f"'{name}' comes up twice under '{decoder}', with another budget or circuit")
            # The folder keeps one circuit under each name, whichever decoders share it.
            first = by_name.setdefault(name, task)
            if first is not task and not (first.is_generated and task.is_generated) and first.text() != text():
                raise InputError(f"'{name}' comes up twice, as two different circuits; rename one")
    return list(tasks.values())


def _budget(values: dict[str, Any]) -> tuple[list[str], dict[str, Any]]:
    decoders = _strings(values["decoders"], "decoders", '["symatch", "pymatching"]')
    built_in = [
        name
        for name in sinter.BUILT_IN_DECODERS
        if name in ("pymatching", "pymatching-correlated", "vacuous", "fusion_blossom")
    ]
    require_known(decoders, [*sinter_decoders(), *built_in], "decoder")
    if values["max_shots"] is None:
        raise InputError("max_shots is required, even with max_errors")
    errors = None if values["max_errors"] is None else read_count(values["max_errors"], "max_errors")
    return decoders, {"max_shots": read_count(values["max_shots"], "max_shots"), "max_errors": errors}


def _generated(entry: dict[str, Any]) -> Iterator[tuple[str, Callable[[], str]]]:
    flags = dict(entry)
    family = flags.pop("family", None)
    if not isinstance(family, str):
        raise InputError('it needs either a family, as in family = "bb", or files')
    together = _strings(flags.pop("together"), "together", '["size", "rounds"]') if "together" in flags else []
    columns = [flags.get(name) for name in together]
    if not all(isinstance(column, list) and 0 < len(column) == len(flags[together[0]]) for column in columns):
        raise InputError(f"together: {' and '.join(together)} must be lists of one length")
    for values in zip(*columns, strict=True) if together else [()]:
        for experiment in plan_experiments(family, **flags | dict(zip(together, values, strict=True))):
            yield experiment.file_name, experiment.text


def _files(entry: dict[str, Any], folder: Path) -> Iterator[tuple[str, Callable[[], str]]]:
    require_known(entry, ("files", *_BUDGET_KEYS), "key beside files:")
    for pattern in _strings(entry["files"], "files", '["circuits/*.stim"]'):
        names = [pattern] if os.path.isfile(folder / pattern) else sorted(glob.glob(pattern, root_dir=folder))
        if not names:
            raise InputError(f"files: nothing matches '{pattern}', from the spec's folder")
        for path in (folder / name for name in names):
            yield path.name if path.suffix == ".stim" else path.name + ".stim", partial(_circuit_text, path)


def _circuit_text(path: Path) -> str:
    circuit = parse_stim_text(read_text(path), str(path))
    if not isinstance(circuit, stim.Circuit):
        raise InputError(f"'{path}' is an error model, and sinter needs a circuit")
    if not circuit.num_observables:
        raise InputError(f"'{path}' has no observable, so no shot could fail; add an OBSERVABLE_INCLUDE")
    try:
        circuit.without_noise().detector_error_model()
    except ValueError as error:
        raise InputError(f"Stim cannot make an error model of '{path}': {str(error).splitlines()[0]}") from None
    return f"{circuit}\n"


def _strings(value: object, name: str, example: str) -> list[str]:
    values = [value] if isinstance(value, str) else value
    if (
        not isinstance(values, list)
        or not values
        or not all(isinstance(each, str) and "\0" not in each for each in values)
    ):
        raise InputError(f"{name}: expected a list of names, as in {name} = {example}, but got {value!r}")
    return list(dict.fromkeys(values))
