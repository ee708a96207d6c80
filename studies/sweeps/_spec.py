"""Sweep specs: TOML files that list circuits, decoders and budgets."""

import glob
import itertools
import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import stim

from ...circuits import MeasurementExperiment, MemoryExperiment, plan_experiments
from ...circuits.catalog import ADDING_FLAGS, plan_noisy_copies
from ...circuits.experiments import ORDER_METHODS
from ...circuits.gauging import is_product
from ...core import InputError
from ...core.files.stim_files import parse_stim_text
from ...core.files.text import read_text
from ...core.values import as_list, find_choice, read_number, read_switch, suggestion
from ...decoders import sinter_decoders
from ...decoders.discarding import joined_name, split_name
from ...decoders.peers import STOCK_NAMES
from ...decoders.registry import decoder_named
from ..soft import require_priors
from ..statistics import Key, key_of, metadata_in, read_observable_sets, require_observables
from ._readouts import READOUT_KEYS, TaskReadout, plan_readouts, take_readout_keys

FORMAT_VERSION = 1
_NO_SHOTS = {"max_shots": 0, "max_errors": None, "record_gaps": False, "observable_sets": ()}
_BUDGET_KEYS = ("decoders", *_NO_SHOTS, "estimate_seconds", "estimate_decodes")
_MOST_SECONDS = 10**8
_COUNT = re.compile(r"([0-9]{1,19}(?:\.[0-9]{1,19})?(?:[eE]\+?[0-9]{1,2})?) ?([kKM]?)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([,_ ][0-9]{3})+")


@dataclass(frozen=True, kw_only=True)
class SweepTask:
    """One circuit under one decoder, to be sampled until either budget is met, or estimated, or both.

    >>> SweepTask(file_name="d=3,p=0.1.stim", decoder="symatch", max_shots=10, max_errors=None, text=str).metadata
    {'d': 3, 'p': 0.1}
    """

    file_name: str
    decoder: str
    max_shots: int
    """0 if it is only estimated."""
    max_errors: int | None
    text: Callable[[], str] = field(repr=False, compare=False)
    """Builds or reads the circuit."""
    is_generated: bool = True
    is_known_by_name: bool = False
    """Whether the folder's results have only the name as their metadata."""
    record_gaps: bool = False
    """Whether the shots that are collected from now on are also counted by their gap."""
    estimate_seconds: float | None = None
    """With the next, the budget of its estimate, which ends at either. With neither, it asks for none."""
    estimate_decodes: int | None = None
    observable_sets: tuple[tuple[int, ...], ...] = ()
    """For each, the shots from now on in which one of its observables is wrong are counted too."""
    _experiment: MemoryExperiment | None = field(default=None, repr=False, compare=False)
    _readout: TaskReadout | None = field(default=None, repr=False)

    @property
    def metadata(self) -> dict[str, Any]:
        """What `sinter collect --metadata_func auto` reads from the name, or else the name under "file".

        A task with analogue readings has the settings of those too.
        """
        named = {"file": self.file_name} if self.is_known_by_name else metadata_in(self.file_name)
        return named | dict(self._readout.terms if self._readout else ())

    @property
    def wants_estimate(self) -> bool:
        return bool(self.estimate_seconds or self.estimate_decodes)

    @cached_property
    def key(self) -> Key:
        return key_of(self.decoder, self.metadata)


@dataclass(frozen=True, kw_only=True)
class Spec:
    text: str
    tasks: list[SweepTask]
    slurm: Any
    """The table as it is written, which only `--slurm` reads."""


def read_spec(path: str | os.PathLike[str]) -> Spec:
    """Checks everything but the table `slurm`. It builds only the circuits that have `observable_sets`."""
    text = read_text(path)
    try:
        written = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise InputError(f"'{path}' is not valid TOML: {error}") from None
    try:
        spec = _plain_keys(written)
        return Spec(text=text, tasks=_tasks(spec, Path(path).parent), slurm=spec.get("slurm"))
    except InputError as error:
        raise InputError(f"'{path}': {error}") from None


def require_known(names: Collection[str], known: Collection[str], kind: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"unknown {kind} '{name}'{suggestion(name, known)}; choose from {', '.join(known)}")


def read_count(value: object, name: str, most: int = 10**18) -> int:
    """TOML reads 1e6 as a float, and people write budgets so, or in quotes as "100", "10,000" or "1M"."""
    number: Any = value
    # "1.000" is a thousand in much of the world.
    if isinstance(value, str) and not re.fullmatch(r"[0-9]+\.[0-9]{3}", text := value.strip()):
        match = _COUNT.fullmatch(re.sub("[,_ ]", "", text) if _THOUSANDS.fullmatch(text) else text)
        number = match and Decimal(match[1]) * {"": 1, "k": 10**3, "m": 10**6}[match[2].lower()]
    if (
        isinstance(number, bool)
        or not isinstance(number, int | float | Decimal)
        or not 1 <= number <= most
        or number % 1
    ):
        raise InputError(f"{name}: expected a whole number from 1 to {most:,}, but got {value!r}")
    return int(number)


def same_circuit(first: str, second: str) -> bool:
    """To the last digit, but whatever their comments and spacing."""
    try:
        return first == second or bool(stim.Circuit(first + "\n") == stim.Circuit(second + "\n"))
    except ValueError:
        return False


def _plain_keys(table: dict[str, Any]) -> dict[str, Any]:
    """Keys may be in any case, and have dashes for underscores."""
    plain: dict[str, Any] = {}
    for key, value in table.items():
        name = key.lower().replace("-", "_")
        if (name := "decoders" if name == "decoder" else name) in plain:
            raise InputError(f"the key '{name}' is given twice")
        plain[name] = value
    return plain


def _tasks(spec: dict[str, Any], folder: Path) -> list[SweepTask]:
    if read_count(spec.get("format_version", 1), "format_version") > FORMAT_VERSION:
        raise InputError(f"it has format version {spec['format_version']}; upgrade demforge to read it")
    require_known(spec, (*_BUDGET_KEYS, *READOUT_KEYS, "circuits", "slurm", "format_version"), "key")
    entries = spec.get("circuits")
    if not isinstance(entries, list) or not entries or not all(isinstance(entry, dict) for entry in entries):
        raise InputError("it needs one [[circuits]] table or more")
    tasks: dict[Key, SweepTask] = {}
    by_name: dict[str, SweepTask] = {}
    for number, entry in enumerate(map(_plain_keys, entries), start=1):
        decoders, budget = _budget({key: entry.pop(key, spec.get(key)) for key in _BUDGET_KEYS})
        readout_keys = take_readout_keys(entry, spec)
        try:
            entry = _with_paths_in(folder, entry)
            circuits: list[tuple[str, Callable[[], str], MemoryExperiment | None]] = (
                [(name, text, None) for name, text in _files(entry, folder)]
                if "files" in entry
                else [(each.file_name, each.text, each) for each in _generated(entry)]
            )
            readouts = {name: _readouts(readout_keys, name, entry, decoders) for name, _, _ in circuits}
            if readout_keys and (budget["estimate_seconds"] or budget["estimate_decodes"]):
                raise InputError(
                    "a task with analogue readout cannot be estimated, since its decoder's priors change with each "
                    "shot; move estimate_seconds and estimate_decodes to the other entries, or set them to 0 here"
                )
        except InputError as error:
            message = re.sub(r"(?<![\w-])--(?=[a-z])", "", str(error))  # Keys are the flags without their dashes.
            raise InputError(f"[[circuits]] number {number}: {message}") from None
        for name, text, experiment in circuits:
            if budget["observable_sets"]:
                count = stim.Circuit(text()).num_observables
                require_observables(budget["observable_sets"], count, f"observable_sets: '{name}'")
            for readout, decoder in itertools.product(readouts[name], decoders):
                task = SweepTask(
                    file_name=name,
                    decoder=decoder,
                    text=text,
                    is_generated="files" not in entry,
                    _experiment=experiment,
                    _readout=readout,
                    **budget,
                )
                tasks[task.key] = _joined(tasks.get(task.key, task), task)
            # The folder keeps one circuit under each name, whichever decoders share it.
            first = by_name.setdefault(name, task)
            may_differ = first is not task and not (first.is_generated and task.is_generated)
            if may_differ and not same_circuit(first.text(), text()):
                raise InputError(f"'{name}' comes up twice, as two different circuits; rename one")
    return list(tasks.values())


def _joined(first: SweepTask, second: SweepTask) -> SweepTask:
    """One entry may ask for a task's shots, and another for its estimate."""

    def completed(task: SweepTask, other: SweepTask) -> SweepTask:
        missing = [*_NO_SHOTS] * (not task.max_shots)
        missing += ["estimate_seconds", "estimate_decodes"] * (not task.wants_estimate)
        return replace(task, **{key: getattr(other, key) for key in missing})

    if first is second:
        return first
    first, second = completed(first, second), completed(second, first)
    twice = f"'{second.file_name}' comes up twice under '{second.decoder}'"
    if first.record_gaps != second.record_gaps:
        raise InputError(f"{twice}, with and without record_gaps")
    if first.observable_sets != second.observable_sets:
        raise InputError(f"{twice}, with other observable_sets")
    if first != second:
        raise InputError(f"{twice}, with another budget or circuit")
    return first


def _readouts(keys: dict[str, Any], name: str, entry: dict[str, Any], decoders: list[str]) -> list[TaskReadout | None]:
    found = plan_readouts(keys, metadata_in(name), is_generated="files" not in entry)
    for decoder in decoders if any(each and each.mode == "soft" for each in found) else ():
        fix = 'or give it an entry with readout = "hard"'
        require_priors(decoder_named(split_name(decoder)[0]), f"'{decoder}'", fix=fix)
    return found


def _budget(values: dict[str, Any]) -> tuple[list[str], dict[str, Any]]:
    typed = _strings(values["decoders"], "decoders", '["symatch", "pymatching"]')
    # sinter merges statistics by name, so every spelling must become the one name.
    known = [*sinter_decoders(), *STOCK_NAMES]
    names = (name.strip() for each in typed for name in each.split(","))
    try:
        record_gaps = values["record_gaps"] is not None and read_switch(values["record_gaps"], flag="record_gaps")
    except InputError:
        raise InputError(f"record_gaps: expected true or false, but got {values['record_gaps']!r}") from None
    estimate = _estimate_budget(values["estimate_seconds"], values["estimate_decodes"])
    has_shots = not (any(estimate.values()) and _is_off(values["max_shots"]))
    decoders = list(dict.fromkeys(_decoder(name, known, record_gaps=record_gaps and has_shots) for name in names))
    if values["max_shots"] is None and (has_shots or values["max_errors"] is not None):
        hint = "; for estimates alone, set it to 0" * (not has_shots)
        raise InputError(f"max_shots is required, even with max_errors{hint}")
    if not has_shots:
        return decoders, _NO_SHOTS | estimate
    errors = None if values["max_errors"] is None else read_count(values["max_errors"], "max_errors")
    shots = read_count(values["max_shots"], "max_shots")
    recording = {"record_gaps": record_gaps, "observable_sets": read_observable_sets(values["observable_sets"])}
    return decoders, {"max_shots": shots, "max_errors": errors, **recording, **estimate}


def _estimate_budget(seconds: object, decodes: object) -> dict[str, Any]:
    try:
        time = None if _is_off(seconds) else read_number(seconds, flag="", most=_MOST_SECONDS, expected="")
    except InputError:
        raise InputError(f"estimate_seconds: expected a number of seconds, such as 60, but got {seconds!r}") from None
    count = None if _is_off(decodes) else read_count(decodes, "estimate_decodes")
    return {"estimate_seconds": time or None, "estimate_decodes": count}


def _is_off(value: object) -> bool:
    """With 0, an entry does without a budget that the spec has."""
    return value is None or value in (0, "0")


def _decoder(spelling: str, known: list[str], *, record_gaps: bool) -> str:
    bare = spelling.partition(":")[0].strip()
    require_known([find_choice(bare, known) or bare], known, "decoder")
    name, min_gap = split_name(spelling)
    try:
        decoder_named(name, gaps=record_gaps or min_gap is not None)
    except InputError as error:
        raise InputError(f"{'record_gaps' if min_gap is None else 'decoders'}: {error}") from None
    return joined_name(name, min_gap)


def _with_paths_in(folder: Path, entry: dict[str, Any]) -> dict[str, Any]:
    """Paths start from the spec's folder. A matrix in the working folder comes first, as older specs expect."""
    for key in [key for key in entry if find_choice(key, ["hx", "hz", "h1", "h2", "cuts"])]:
        names = as_list(entry[key])
        if all(isinstance(name, str) and name and "\0" not in name for name in names):
            entry[key] = [name if os.path.exists(name) else folder / name for name in names]
    for key in [key for key in entry if find_choice(key, ["measure"])]:
        names = _strings(entry[key], key, '["X0", "operator.txt"]')
        entry[key] = [name if is_product(name) or not (folder / name).exists() else folder / name for name in names]
    for key in [key for key in entry if find_choice(key, ["noise_file"])]:
        entry[key] = [folder / name for name in _strings(entry[key], key, '["machine.toml"]')]
    for key in [key for key in entry if find_choice(key, ["gate_order"])]:
        names = _strings(entry[key], key, '["search", "mine.txt"]')
        entry[key] = [find_choice(name, ORDER_METHODS) or folder / name for name in names]
    return entry


def _generated(entry: dict[str, Any]) -> list[MemoryExperiment]:
    flags = dict(entry)
    family = flags.pop("family", None)
    if not isinstance(family, str):
        raise InputError('it needs either a family, as in family = "bb", or files')
    together = _strings(flags.pop("together"), "together", '["size", "rounds"]') if "together" in flags else []
    together = list(_plain_keys(dict.fromkeys(together)))
    columns = [flags.get(name) for name in together]
    if not all(isinstance(column, list) and 0 < len(column) == len(flags[together[0]]) for column in columns):
        raise InputError(f"together: {' and '.join(together)} must be lists of one length")
    planned = [
        experiment
        for values in (zip(*columns, strict=True) if together else [()])
        for experiment in plan_experiments(family, **flags | dict(zip(together, values, strict=True)))
    ]
    if not (
        scored := [each for each in planned if not isinstance(each, MeasurementExperiment) or each._has_observables]
    ):
        raise InputError("its circuits have no observable, so no shot could fail; use the basis of the measured Pauli")
    return scored


def _files(entry: dict[str, Any], folder: Path) -> Iterator[tuple[str, Callable[[], str]]]:
    require_known(
        entry, ("files", *_BUDGET_KEYS, *READOUT_KEYS, *(flag.name for flag in ADDING_FLAGS)), "key beside files:"
    )
    noise_flags = {key: value for key, value in entry.items() if key != "files"}
    for pattern in _strings(entry["files"], "files", '["circuits/*.stim"]'):
        names = [pattern] if os.path.isfile(folder / pattern) else sorted(glob.glob(pattern, root_dir=folder))
        if not names:
            raise InputError(f"files: nothing matches '{pattern}', from the spec's folder")
        for path in (folder / name for name in names):
            name, text = path.name.removesuffix(".stim") + ".stim", partial(_circuit_text, path)
            yield from plan_noisy_copies(name, text, noise_flags) if noise_flags else [(name, text)]


def _circuit_text(path: Path) -> str:
    """The user's own text, since Stim prints only six digits. sinter's workers read it by its path."""
    circuit = parse_stim_text(text := read_text(path), str(path))
    if not isinstance(circuit, stim.Circuit):
        raise InputError(f"'{path}' is an error model, and sinter needs a circuit")
    if not circuit.num_observables:
        raise InputError(f"'{path}' has no observable, so no shot could fail; add an OBSERVABLE_INCLUDE")
    try:
        circuit.without_noise().detector_error_model()
    except ValueError as error:
        raise InputError(f"Stim cannot make an error model of '{path}': {str(error).splitlines()[0]}") from None
    return text.removesuffix("\n") + "\n"


def _strings(value: object, name: str, example: str) -> list[str]:
    values = [value] if isinstance(value, str) else value
    if (
        not isinstance(values, list)
        or not values
        or not all(isinstance(each, str) and "\0" not in each for each in values)
    ):
        raise InputError(f"{name}: expected a list of names, as in {name} = {example}, but got {value!r}")
    return list(dict.fromkeys(values))
