"""What each of Stim's instructions is, and the noise that a model gives it."""

import functools
import re
from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

import stim

from ...core import InputError
from ...core.circuit_text import Instruction
from .models import Channel, Channels

Kind: TypeAlias = Literal["annotation", "noise", "wait", "gate", "reset", "measure", "measure_reset"]

_ANNOTATIONS = ("DETECTOR", "MPAD", "OBSERVABLE_INCLUDE", "QUBIT_COORDS", "SHIFT_COORDS", "TICK")
_NUMBER = re.compile("[0-9]+")


class Operation(NamedTuple):
    """One target of an instruction, or one pair, or one product."""

    text: str
    qubits: tuple[int, ...]
    """Empty for a Pauli that a record or a sweep bit controls: a machine tracks that in software."""


class Errors(NamedTuple):
    flip: float = 0
    """Of the result."""
    after: Channel = ()


@functools.cache
def kind_of(name: str) -> Kind:
    data = stim.gate_data(name)
    if name in _ANNOTATIONS:
        return "annotation"
    if name in ("I", "II"):
        return "wait"
    if data.is_unitary:
        return "gate"
    if data.is_reset:
        return "measure_reset" if data.produces_measurements else "reset"
    if re.fullmatch("M([XY]?|XX|YY|ZZ|PP)", name):
        return "measure"
    if data.is_noisy_gate:
        return "noise"
    raise InputError(f"no noise is defined for the instruction {name}")


def operations(instruction: Instruction) -> Iterator[Operation]:
    """Those of an instruction that is neither an annotation nor noise."""
    words = instruction.targets.split()
    if stim.gate_data(instruction.name).is_two_qubit_gate:
        words = [f"{first} {second}" for first, second in zip(words[::2], words[1::2], strict=True)]
    for word in words:
        yield Operation(word, () if "[" in word else tuple(dict.fromkeys(map(int, _NUMBER.findall(word)))))


def errors_of(name: str, operation: Operation, channels: Channels) -> Errors:
    kind, weight = kind_of(name), len(operation.qubits)
    if kind == "wait":
        return Errors(after=channels.idle + channels.skipped)
    if kind == "gate":
        if weight > 2 and (channels.one_qubit or channels.two_qubit):
            raise InputError(
                f"{name} {operation.text}: the models have no noise for a gate on {weight} qubits; write it in one- "
                f"and two-qubit gates, or as {name}[noiseless]"
            )
        return Errors(after=channels.two_qubit if weight == 2 else channels.one_qubit)
    paulis = [pauli for pauli in "XYZ" if pauli in (operation.text if name == "MPP" else name)] or ["Z"]
    flip = 0 if kind == "reset" else max(map(channels.result_flip, paulis))
    if kind != "measure":
        return Errors(flip, channels.after_reset(paulis[0]))
    if weight == 1:
        return Errors(flip, channels.after_measure)
    return Errors(flip, channels.two_qubit if weight == 2 else channels.after_measure or channels.one_qubit)
