"""How a family describes its flags, and the flags that families share."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from ...core import InputError
from ..codes.code import Code
from ..experiments import BASES, GateExperiment, MeasurementExperiment, MemoryExperiment
from ..noise.models import MODELS, RATES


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
    is_real: bool = False
    """Whether a value may have decimals, so that a comma could be a decimal one."""
    has_own_commas: bool = False
    """Whether one value may hold commas, as a path may, so that they never part several."""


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
    experiment: type[MemoryExperiment] = MemoryExperiment
    """Another kind than a memory takes only the noise and the `more_flags`."""

    @property
    def operation_flags(self) -> tuple[Flag, ...]:
        """Those that make a logical operation of a memory."""
        if self.experiment is not MemoryExperiment:
            return ()
        return OPERATION_FLAGS if self.takes_words else (*OPERATION_FLAGS, _GATE_REPEATS)

    @property
    def experiment_flags(self) -> tuple[Flag, ...]:
        """All but those of the code."""
        return (*self._plain_flags, *self.operation_flags)

    def experiment_for(self, code: Code, settings: Mapping[str, Any]) -> MemoryExperiment:
        """The kind of experiment that one value of each of the `experiment_flags` asks for."""
        if "measure" in settings and "gate" in settings:
            raise InputError("--gate: a circuit has either --measure or --gate, not both")
        kind = MeasurementExperiment if "measure" in settings else GateExperiment if "gate" in settings else None
        if kind is not MeasurementExperiment and self.operation_flags:
            for name in ("blocks", "merged_rounds"):
                if name in settings:
                    raise InputError(f"--{name} is a setting of --measure; add that, or leave it out")
        return (kind or self.experiment)(code, **settings)

    @property
    def _plain_flags(self) -> tuple[Flag, ...]:
        if self.experiment is not MemoryExperiment:
            return (*NOISE_FLAGS, *self.more_flags)
        if not self.takes_words:
            return (*EXPERIMENT_FLAGS, *self.more_flags)
        rounds = Flag("rounds", "R", "the number of noisy rounds, for a stabilizer code with no schedule word")
        return (*(rounds if flag.name == "rounds" else flag for flag in EXPERIMENT_FLAGS), *SCHEDULE_FLAGS)


NOISE_FLAGS = (
    Flag("noise", "NAME", f"one of {', '.join(MODELS)}"),
    Flag(
        "p", "P", "the error rate, kept to six digits; under custom noise, that of all that is not given", is_real=True
    ),
    Flag("q", "Q", "the rate at which results flip under phenomenological noise (default: p)", is_real=True),
    Flag(
        "eta",
        "ETA",
        "the bias towards Z, up to inf; no bias is 0.5 for code_capacity and phenomenological noise, and 1 (its "
        "default) for independent noise; biased noise needs it",
        is_real=True,
    ),
    Flag(
        "idle",
        "on|off",
        "depolarizing and independent noise: also strike every idle qubit (default: only where a word omits a gate)",
        is_switch=True,
    ),
    *(
        Flag(name, "P", f"custom noise: the rate at which {event}, or a multiple of p such as 5p", is_real=True)
        for name, event in RATES.items()
    ),
    Flag("erasure", "SHARE", "the share of each gate's failures that become heralded erasures, up to 1", is_real=True),
    Flag(
        "p_erase",
        "P",
        "also erase, with a herald, each qubit of each two-qubit gate (or of each layer of data errors) at this rate, "
        "or at a multiple of p such as 5p",
        is_real=True,
    ),
    Flag("gate_set", "cx|cz", "custom noise: write CX gates (default), or CZ and one-qubit gates"),
    Flag("noise_file", "FILE", "a TOML file with any of these settings; flags override it", has_own_commas=True),
)

EXPERIMENT_FLAGS = (
    *NOISE_FLAGS,
    Flag("rounds", "R", "the number of noisy rounds (default: the distance, where it is known)"),
    Flag("basis", "|".join(BASES), "the logical operators to keep (default: Z)"),
    Flag(
        "gate_order",
        "search|colouring|FILE",
        "the order of the gates (default: the code's own schedule, or a search if it has none)",
        has_own_commas=True,
    ),
    Flag("effort", "N", "with --gate_order search, do N times the work (default: 1)"),
)

SCHEDULE_FLAGS = (
    Flag(
        "schedule",
        "WORD",
        "the order of the rounds, in Z, X and I, as in ZZXX, Z4X4 or '(ZX)^3Z' (default: ZX); rows of faces take "
        "turns with words that commas separate",
        has_own_commas=True,
    ),
    Flag(
        "repeats",
        "R",
        "how often the word runs (default: until each type in it has as many rounds as the distance); with "
        "--gate, how often that is applied (default: 1)",
    ),
    Flag("gauge_fixing", "on|off", "whether a gauge operator may have a detector of its own (default: on)"),
    Flag("serial", "on|off", "use one ancilla for a check, and idle between equal letters", is_switch=True),
)

OPERATION_FLAGS = (
    Flag(
        "measure",
        "PAULI|FILE",
        "measure a product of logical Paulis, as in X0 or 'Z1*Y3', or a file's operator on the physical qubits; "
        "--rounds are then those before and again after (default: 1)",
        has_own_commas=True,
    ),
    Flag("blocks", "1|2", "with --measure: the blocks, whose qubits are numbered one after the other (default: 1)"),
    Flag("merged_rounds", "M", "with --measure: the rounds of the deformed code (default: the distance)"),
    Flag("gate", "cx", "apply a transversal CNOT between two blocks, with --rounds before and after it"),
)
_GATE_REPEATS = Flag("repeats", "R", "with --gate: how often it is applied (default: 1)")
