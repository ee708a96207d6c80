"""How a family describes its flags, and the flags that families share."""

from collections.abc import Callable
from typing import NamedTuple

from ._code import Code
from ._noise_models import MODELS

BASES = ("X", "Z", "both")


class Flag(NamedTuple):
    name: str
    metavar: str
    help: str
    required: bool = False
    is_vector: bool = False
    """Whether a sequence of integers is one value, and not several."""
    is_phrase: bool = False
    """Whether a sequence of strings is one value, and not several."""
    is_switch: bool = False
    """Whether the flag with no value means "on"."""


class Family(NamedTuple):
    summary: str
    example: str
    flags: tuple[Flag, ...]
    """Those of the code alone."""
    build: Callable[..., Code]
    """Takes one value for each flag that was given, as text or as a Python value, and checks them."""
    takes_words: bool = False
    """Whether it builds a `WordCode`, and so has the `SCHEDULE_FLAGS` too."""
    more_flags: tuple[Flag, ...] = ()
    """Settings of `MemoryExperiment` that only this family takes."""

    @property
    def experiment_flags(self) -> tuple[Flag, ...]:
        if not self.takes_words:
            return (*EXPERIMENT_FLAGS, *self.more_flags)
        rounds = Flag("rounds", "R", "the number of noisy rounds, for a stabilizer code with no schedule word")
        return (*(rounds if flag.name == "rounds" else flag for flag in EXPERIMENT_FLAGS), *SCHEDULE_FLAGS)


EXPERIMENT_FLAGS = (
    Flag("noise", "NAME", f"one of {', '.join(MODELS)}", required=True),
    Flag("p", "P", "the error rate, kept to six digits", required=True),
    Flag("q", "Q", "the rate at which results flip under phenomenological noise (default: p)"),
    Flag(
        "eta",
        "ETA",
        "the bias towards Z, up to inf; no bias is 0.5 for code_capacity and phenomenological noise, and 1 (its "
        "default) for independent noise; biased noise needs it",
    ),
    Flag("rounds", "R", "the number of noisy rounds (default: the distance, where it is known)"),
    Flag("basis", "|".join(BASES), "the logical operators to keep (default: Z)"),
)

SCHEDULE_FLAGS = (
    Flag(
        "schedule",
        "WORD",
        "the order of the rounds, in Z, X and I, as in ZZXX, Z4X4 or '(ZX)^3Z' (default: ZX); rows of faces take "
        "turns with words that commas separate",
    ),
    Flag("repeats", "R", "how often the word runs (default: until each type in it has as many rounds as the distance)"),
    Flag("gauge_fixing", "on|off", "whether a gauge operator may have a detector of its own (default: on)"),
    Flag("serial", "on|off", "use one ancilla for a check, and idle between equal letters", is_switch=True),
)
