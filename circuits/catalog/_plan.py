"""From the values of `demforge gen`'s flags to experiments and their files."""

import itertools
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...core import InputError
from ...core.files.output import write_files
from ...core.values import find_choice, suggestion
from ..experiments import MemoryExperiment
from ..noise.settings import take_noise
from ._families import FAMILIES
from ._flags import Flag
from ._lists import flag_values


def plan_experiments(family: str, /, **flags: object) -> list[MemoryExperiment]:
    """One checked experiment for each combination of the flags of `demforge gen`. No circuit is built yet.

    A flag takes a value or a list of values, as text or as numbers. None stands for a flag that is not given.

    >>> for experiment in plan_experiments("bb", code="toric", size=[4, 6], noise="code_capacity", p=0.1):
    ...     print(experiment.file_name)
    c=tc,n=32,k=2,d=4,r=1,basis=Z,noise=code_capacity,p=0.1.stim
    c=tc,n=72,k=2,d=6,r=1,basis=Z,noise=code_capacity,p=0.1.stim
    """
    if (spelled := find_choice(family, FAMILIES)) is None:
        raise InputError(f"unknown family {family!r}{suggestion(family, FAMILIES)}; choose from {', '.join(FAMILIES)}")
    chosen = FAMILIES[spelled]
    known = [flag.name for flag in (*chosen.flags, *chosen.experiment_flags)]
    if len(renamed := {find_choice(name, known) or name: value for name, value in flags.items()}) < len(flags):
        raise InputError(f"a flag is given twice, in two spellings, among {', '.join(flags)}")
    flags = renamed
    if unknown := [name for name in flags if name not in known]:
        hint = suggestion("size" if unknown[0] in ("distance", "d") else unknown[0], known)
        raise InputError(f"--{unknown[0]}: {family} has no such flag{hint}; its flags are {', '.join(known)}")
    memories = _combinations(chosen.experiment_flags, flags)
    for memory in memories:
        memory["noise"] = take_noise(memory)
    codes = [chosen.build(**settings) for settings in _combinations(chosen.flags, flags)]
    experiments = [chosen.experiment_for(code, memory) for code in codes for memory in memories]

    if clash := _first_clash(experiments):
        every = _combinations((*chosen.flags, *chosen.experiment_flags), flags)
        first, second = (every[index] for index in clash)
        name = next((name for name in first if repr(first[name]) != repr(second[name])), None)
        if name is None:
            raise InputError(f"a flag has the same value twice, so '{experiments[clash[0]].file_name}' would repeat")
        raise InputError(
            f"--{name}: {first[name]!r} and {second[name]!r} both give '{experiments[clash[0]].file_name}'; "
            "remove one (numbers are kept to six digits)"
        )
    return experiments


def write_circuits(experiments: Iterable[MemoryExperiment], *, out_dir: str | os.PathLike[str]) -> list[Path]:
    """Writes each circuit into a folder under its `file_name`, all or none, and returns the paths.

    >>> import tempfile
    >>> experiments = plan_experiments("bb", code="bb72", noise="uniform", p=[0.001, 0.002], basis=["X", "Z"])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     len(write_circuits(experiments, out_dir=folder))
    4
    """
    experiments = list(experiments)
    if clash := _first_clash(experiments):
        raise InputError(f"two experiments would both be written to '{experiments[clash[0]].file_name}'; remove one")
    if os.path.exists(out_dir) and not os.path.isdir(out_dir):
        raise InputError(f"--out_dir: '{out_dir}' is a file, not a folder")
    paths = [Path(out_dir, experiment.file_name) for experiment in experiments]
    write_files((path, experiment.text()) for path, experiment in zip(paths, experiments, strict=True))
    return paths


def _combinations(flags: Sequence[Flag], given: Mapping[str, object]) -> list[dict[str, Any]]:
    choices = {}
    for flag in flags:
        if given.get(flag.name) is not None:
            choices[flag.name] = flag_values(flag, given[flag.name])
        elif flag.required:
            raise InputError(f"--{flag.name} is required: {flag.help}")
    return [dict(zip(choices, values, strict=True)) for values in itertools.product(*choices.values())]


def _first_clash(experiments: Sequence[MemoryExperiment]) -> tuple[int, int] | None:
    """The positions of two experiments with one file name."""
    seen: dict[str, int] = {}
    for index, experiment in enumerate(experiments):
        if (earlier := seen.setdefault(experiment.file_name, index)) != index:
            return earlier, index
    return None
