"""The keys of a spec that give measurements analogue readings."""

import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple

import stim

from ...circuits.noise.adding import IDEAL_ENDS
from ...circuits.noise.settings import read_multiple
from ...core import InputError
from ...core.values import format_number, read_choice
from ..soft import AnalogueCircuit, GaussianReadout

READOUT_KEYS = ("readout", "readout_sigma", "readout_error")
_PLACING_KEYS = ("ideal_ends", "noiseless_qubits")
_ARGUMENTS = {"readout_sigma": "sigma", "readout_error": "error_rate"}


class TaskReadout(NamedTuple):
    """How a task reads and decodes its measurements. It reaches the collector as JSON."""

    mode: str
    """Either "soft" or "hard"."""
    argument: str
    """That of `GaussianReadout` which has the value."""
    value: float
    ideal_ends: str
    noiseless_qubits: str
    terms: tuple[tuple[str, float | str], ...]
    """What it adds to the metadata."""

    def analogue(self, circuit: stim.Circuit) -> AnalogueCircuit:
        readout = GaussianReadout(**{self.argument: self.value})
        return AnalogueCircuit(
            circuit, readout=readout, ideal_ends=self.ideal_ends, noiseless_qubits=self.noiseless_qubits
        )


def take_readout_keys(entry: dict[str, Any], spec: Mapping[str, Any]) -> dict[str, Any]:
    """Removes those that only a readout needs. An entry's width, in either spelling, takes the place of the spec's."""
    has_width = any(key in entry for key in _ARGUMENTS)
    keys = {key: spec[key] for key in READOUT_KEYS if key in spec and not (has_width and key in _ARGUMENTS)}
    keys |= {key: entry.pop(key) for key in READOUT_KEYS if key in entry}
    if keys and "files" in entry:
        adds_noise = entry.keys() - {"files", *_PLACING_KEYS}
        keys |= {key: entry[key] if adds_noise else entry.pop(key) for key in _PLACING_KEYS if key in entry}
    return keys


def plan_readouts(
    keys: Mapping[str, Any], metadata: Mapping[str, Any], *, is_generated: bool
) -> list[TaskReadout | None]:
    """Each readout of the circuit that has this metadata, or just None if the spec names none."""
    if not keys:
        return [None]
    if len(widths := [key for key in _ARGUMENTS if key in keys]) != 1:
        raise InputError("a readout needs either readout_sigma or readout_error, and not both")
    if taken := [key for key in READOUT_KEYS if key in metadata]:
        raise InputError(f"the circuit's name has the term '{taken[0]}', which the readout needs; rename the file")
    modes = [read_choice(each, flag="readout", choices=("soft", "hard")) for each in _listed(keys, "readout")]
    values = [_read_width(widths[0], each, metadata.get("p")) for each in _listed(keys, widths[0])]
    # In our own memories, any MPP at either end is ideal.
    ends = read_choice(keys.get("ideal_ends", "mpp" if is_generated else "auto"), flag="ideal_ends", choices=IDEAL_ENDS)
    qubits = " ".join(map(str, _listed(keys, "noiseless_qubits"))) if "noiseless_qubits" in keys else ""
    placing = {"ideal_ends": ends if ends != "auto" else "", "noiseless_qubits": "+".join(qubits.split())}
    terms = [(key, text) for key, text in placing.items() if text and key in keys]
    return [
        TaskReadout(mode, _ARGUMENTS[widths[0]], value, ends, qubits, (*terms, (widths[0], label), ("readout", mode)))
        for (label, value), mode in itertools.product(values, modes)
    ]


def _listed(keys: Mapping[str, Any], key: str) -> list[object]:
    if (given := keys.get(key, "soft")) == []:
        raise InputError(f"{key}: the list of values is empty")
    return given if isinstance(given, list) else [given]


def _read_width(key: str, given: Any, p: object) -> tuple[float | str, float]:
    """The label and the value."""
    factor = read_multiple(given) if key == "readout_error" else None
    if factor is not None:
        if not isinstance(p, int | float):
            raise InputError(f"{key}: {given!r} is a multiple of p, and the circuit's name has no p")
        given = factor * p
    try:
        value = getattr(GaussianReadout(**{_ARGUMENTS[key]: given}), _ARGUMENTS[key])
    except InputError as error:
        raise InputError(f"{key}:{str(error).partition(':')[2]}") from None
    return value if factor is None else f"{format_number(factor)}p", value
