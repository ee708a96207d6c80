"""From the values of `demforge noise`'s flags to noisy copies of a circuit, and their names."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import stim

from ...core import InputError
from ...core.files.stim_files import parse_stim_text
from ...core.values import read_choice, shorten
from ..noise.adding import CIRCUIT_MODELS, EXISTING, IDEAL_ENDS, noisy_text, require_circuit_level
from ..noise.settings import SETTINGS, Noise, take_noise
from ._flags import NOISE_FLAGS, Flag
from ._plan import _combinations

_MODEL_FLAGS = (
    Flag("noise", "NAME", f"one of {', '.join(CIRCUIT_MODELS)}"),
    Flag("eta", "ETA", "the bias towards Z, up to inf, of independent, biased and custom noise", is_real=True),
    *(flag for flag in NOISE_FLAGS if flag.name not in ("noise", "q", "eta", "gate_set")),
)
_PLACING_FLAGS = (
    Flag("existing", "|".join(EXISTING), "what to do with noise that the circuit has (default: refuse)"),
    Flag("noiseless_qubits", "Q", "qubits to keep noiseless, with all operations on them, as in 0 1 20-29"),
    Flag(
        "ideal_ends",
        "|".join(IDEAL_ENDS),
        "keep noiseless any MPP before or after all else (mpp), those only if both ends have one (auto, the default), "
        "or the whole first and last step (steps)",
    ),
)
ADDING_FLAGS = (*_MODEL_FLAGS, *_PLACING_FLAGS)

_TERM = re.compile(r"([^=,]+)=((?:\[[^=]*\]|\([^=]*\)|[^=,])*)")


def _plan_noise(flags: Mapping[str, object]) -> list[Noise]:
    """The circuit-level noise for each combination of the flags' values."""
    noises = [take_noise(settings) for settings in _combinations(_MODEL_FLAGS, flags)]
    for noise in noises:
        require_circuit_level(noise)
    return noises


def plan_noisy_copies(
    name: str, read: Callable[[], str], flags: Mapping[str, object]
) -> list[tuple[str, Callable[[], str]]]:
    """The file name of each copy of the circuit called `name`, and a function that gives its text."""
    placing: dict[str, Any] = {flag.name: flags[flag.name] for flag in _PLACING_FLAGS if flag.name in flags}
    for flag, choices in (("existing", EXISTING), ("ideal_ends", IDEAL_ENDS)):
        placing[flag] = read_choice(placing.get(flag, choices[0]), flag=flag, choices=choices)
    copies: dict[str, Callable[[], str]] = {}
    for noise in _plan_noise(flags):
        if (own := _file_name(name, noise, placing)) in copies:
            raise InputError(f"two values both give '{own}'; remove one (numbers are kept to six digits)")
        copies[own] = partial(_text, name, read, noise, placing)
    return list(copies.items())


def _text(name: str, read: Callable[[], str], noise: Noise, placing: Mapping[str, Any]) -> str:
    circuit = parse_stim_text(read(), name)
    if not isinstance(circuit, stim.Circuit):
        raise InputError(f"'{name}' is an error model, and noise goes on a circuit")
    try:
        return noisy_text(circuit, noise=noise, **placing)
    except InputError as error:
        raise InputError(f"'{name}': {error}") from None


def _file_name(name: str, noise: Noise, placing: Mapping[str, Any]) -> str:
    """The terms of the circuit's own name, or else c=NAME, and then those of the noise."""
    stem = re.split(r"[/\\]", name)[-1].removesuffix(".stim")
    pairs = _TERM.findall(stem)
    is_terms = pairs and ",".join(map("=".join, pairs)) == stem
    terms = dict(pairs) if is_terms else {"c": re.sub("[=,]", "_", stem)}
    old = {key: terms.pop(key) for key in ("noise", *SETTINGS[:-1]) if key in terms}
    if placing["existing"] == "add":  # The old noise is still there, so its terms still tell circuits apart.
        terms |= {f"base_{key}": value for key, value in old.items()} | {"existing": "add"}
    terms |= {key: value for key, value in noise._labels.items() if key != "gate_set"}
    if placing["ideal_ends"] != "auto":
        terms["ideal_ends"] = placing["ideal_ends"]
    if qubits := re.findall("[0-9-]+", str(placing.get("noiseless_qubits", ""))):
        terms["noiseless_qubits"] = shorten("+".join(qubits), most=24)
    return ",".join(map("=".join, terms.items())) + ".stim"
