"""What the experiments share whose rounds differ from stage to stage."""

from collections.abc import Collection
from dataclasses import fields, replace

from ...core import InputError
from ...core.values import read_choice, read_integer
from ..noise.settings import Noise
from ._memory import MemoryExperiment
from ._ordering import Ordering

MOST_ROUNDS = 1000
"""In each stage. They are written out, with no loop."""


def check_settings(experiment: MemoryExperiment, own: Collection[str], bases: Collection[str], *, name: str) -> None:
    """Refuses a memory's other settings and noise with no rounds, and reads the basis."""
    noise = experiment.noise
    if not isinstance(noise, Noise):
        raise TypeError(f"expected noise such as Noise('uniform', p=0.001), but got {noise!r}")
    for each in fields(experiment):
        if (
            each.name not in ("code", "noise", "rounds", "basis", *own)
            and getattr(experiment, each.name) != each.default
        ):
            raise InputError(f"--{each.name}: {name} has no such setting")
    if noise._model.checks == "none":
        raise InputError(f"--noise: {name} takes rounds, and {noise.name} has none; use phenomenological")
    noise._warn_of_unused_rate()
    vars(experiment)["basis"] = read_choice(experiment.basis, flag="basis", choices=bases)


def read_stage(value: object, *, flag: str) -> int:
    if (count := read_integer(value, flag=flag, least=1)) > MOST_ROUNDS:
        raise InputError(f"--{flag}: a stage has at most {MOST_ROUNDS:,} rounds, not {count:,}")
    return count


def one_ancilla_ordering(experiment: MemoryExperiment) -> Ordering | None:
    """That of the code's memory. A schedule with cat states gives way to a search."""
    ordering = experiment._read_ordering()
    if ordering is None or ordering.effort or not ordering.cat_depth():
        return ordering
    return replace(ordering, effort=1)
