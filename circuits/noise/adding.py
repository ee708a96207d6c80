"""Putting a circuit-level model on any Stim circuit."""

import re
import warnings
from collections.abc import Iterable

import stim

from ...core import InputError
from ...core.circuit_text import Block, Instruction, block_text, to_block
from ...core.files.stim_files import check_sizes
from ...core.limits import check_loops
from ...core.values import as_list, read_choice, read_integer
from ._ends import Parts, is_operation, split_ends
from ._existing import instructions, refuse_noise, without_noise
from ._gates import operations
from ._steps import StepWriter
from .erasure import with_heralds
from .models import MODELS
from .settings import Noise

EXISTING = ("refuse", "replace", "add")
IDEAL_ENDS = ("auto", "none", "mpp", "steps")
CIRCUIT_MODELS = tuple(name for name, model in MODELS.items() if model.checks in ("cx", "cz"))


def add_noise(
    circuit: stim.Circuit,
    *,
    noise: Noise,
    existing: str = "refuse",
    noiseless_qubits: Iterable[int] | str = (),
    ideal_ends: str = "auto",
) -> stim.Circuit:
    """A copy of a circuit under a circuit-level model. Its TICKs say which qubits idle.

    Loops, tags, annotations and records stay. `existing` noise is refused, unless that is "replace" or "add". There is
    no noise on `noiseless_qubits`, such as [0, 1] or "0-9,20", on an operation that touches one, or on an instruction
    with the tag `noiseless`. Heralded erasure adds records and detectors among the circuit's own.

    `ideal_ends` says which ends stand for perfect preparation and readout: "mpp" for any `MPP` before or after all
    else, "auto" for those if the circuit has both, "steps" for the whole first and last step, or "none".

    >>> import stim
    >>> print(add_noise(stim.Circuit("R 0 1\\nTICK\\nH 0\\nTICK\\nM 0 1"), noise=Noise("uniform", p=0.01)))
    R 0 1
    X_ERROR(0.01) 0 1
    TICK
    H 0
    DEPOLARIZE1(0.01) 0 1
    TICK
    M(0.01) 0 1
    """
    return stim.Circuit(
        noisy_text(circuit, noise=noise, existing=existing, noiseless_qubits=noiseless_qubits, ideal_ends=ideal_ends)
    )


def noisy_text(
    circuit: stim.Circuit,
    *,
    noise: Noise,
    existing: str = "refuse",
    noiseless_qubits: Iterable[int] | str = (),
    ideal_ends: str = "auto",
) -> str:
    """The text of `add_noise`'s circuit, with all its digits."""
    if not isinstance(circuit, stim.Circuit):
        raise TypeError(f"expected a stim.Circuit, but got a {type(circuit).__name__}")
    require_circuit_level(noise)
    existing = read_choice(existing, flag="existing", choices=EXISTING)
    ideal_ends = read_choice(ideal_ends, flag="ideal_ends", choices=IDEAL_ENDS)
    check_sizes(circuit, "the circuit")
    check_loops(str(circuit), "the circuit")
    exempt = _read_qubits(noiseless_qubits, circuit.num_qubits)

    block = to_block(circuit)
    if existing == "refuse":
        refuse_noise(block)
    parts = split_ends(without_noise(block) if existing == "replace" else block, ideal_ends)
    channels = noise._channels("XZ")
    writer = StepWriter(channels, noisy_qubits=_qubits_in_use(parts) - exempt)
    noisy: Block = [parts.start, *writer.write(parts.middle), parts.end]

    if parts.start and ideal_ends == "auto":
        _warn("the MPP at both ends are taken as ideal, and stay noiseless; set ideal_ends to mpp to agree, or to none")
    idles = bool(channels.idle or channels.long_idle)
    if idles and not circuit.num_ticks:
        _warn("the circuit has no TICK, so it is one step and no qubit idles; put a TICK after each layer of gates")
    elif idles and writer.crowded_qubit is not None:
        _warn(
            f"qubit {writer.crowded_qubit} has several two-qubit gates between two TICKs; each has its noise, but "
            "other qubits idle only once in that time"
        )
    return block_text(with_heralds(noisy, {}) if noise._erases else noisy)


def require_circuit_level(noise: Noise) -> None:
    if not isinstance(noise, Noise):
        raise TypeError(f"expected noise such as Noise('uniform', p=0.001), but got {noise!r}")
    if noise.name not in CIRCUIT_MODELS:
        raise InputError(
            f"--noise: {noise.name} noise needs to know the data qubits and the rounds, so it is for gen alone; choose "
            f"from {', '.join(CIRCUIT_MODELS)}"
        )


def _qubits_in_use(parts: Parts) -> set[int]:
    """One that only the ideal measurements touch is a reference, and no part of the machine."""
    used: list[Instruction] = [each for each in instructions([parts.start, parts.end]) if each.name != "MPP"]
    used += instructions(parts.middle)
    return {qubit for each in used if is_operation(each.name) for one in operations(each) for qubit in one.qubits}


def _read_qubits(given: object, count: int) -> set[int]:
    qubits: set[int] = set()
    for value in as_list(given):
        for word in value.replace(",", " ").split() if isinstance(value, str) else [value]:
            span = re.fullmatch("([0-9]+)-([0-9]+)", word) if isinstance(word, str) else None
            first, last = (
                read_integer(end, flag="noiseless_qubits", least=0) for end in (span.groups() if span else (word, word))
            )
            if last < first:
                raise InputError(f"--noiseless_qubits: the range {word} is empty; write {last}-{first}")
            if last >= count:
                raise InputError(f"--noiseless_qubits: the circuit has {count} qubits, from 0, and so no qubit {last}")
            qubits.update(range(first, last + 1))
    return qubits


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=4)
