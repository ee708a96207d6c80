"""Writing noise step by step, where a step is all that runs between two TICKs, across the edges of loops too."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from typing import TypeAlias

from ...core.circuit_text import Block, Instruction, Loop, instruction_head, parse_line
from ...core.values import format_number
from ._ends import is_operation
from ._existing import rates_of
from ._gates import Errors, Operation, errors_of, kind_of, operations
from .models import Channel, Channels

NOISELESS_TAG = "noiseless"

_Frozen: TypeAlias = tuple[frozenset[int], frozenset[int], frozenset[int], frozenset[str]]


@dataclass
class _Step:
    """What has run since the last TICK."""

    busy: set[int] = field(default_factory=set)
    waited: set[int] = field(default_factory=set)
    """The targets of identity gates, which have had their idle noise."""
    paired: set[int] = field(default_factory=set)
    kinds: set[str] = field(default_factory=set)

    def frozen(self) -> _Frozen:
        return frozenset(self.busy), frozenset(self.waited), frozenset(self.paired), frozenset(self.kinds)


class StepWriter:
    def __init__(self, channels: Channels, *, noisy_qubits: Set[int]) -> None:
        self._channels = channels
        self._noisy = noisy_qubits
        self._step = _Step()
        self._passes: dict[tuple[int, _Frozen], tuple[Block, _Frozen]] = {}
        self.crowded_qubit: int | None = None
        """One that has several two-qubit gates in a step, which suggests that TICKs are missing."""

    def write(self, block: Block) -> Block:
        """The block with its noise. What follows the last TICK is a step only if it does something."""
        written = self._write_block(block)
        return [*written, self._end_step()] if self._step.busy or self._step.waited else written

    def _write_block(self, block: Block) -> Block:
        written: Block = []
        for item in block:
            if isinstance(item, Loop):
                written += self._write_loop(item)
            else:
                written.append([noisy for line in item for noisy in self._write_line(line)])
        return written

    def _write_loop(self, loop: Loop) -> Block:
        """Only the first pass can differ from the rest, since it alone shares a step with what came before the loop."""
        first = self._write_pass(loop)
        later = first if loop.repetitions == 1 else self._write_pass(loop)
        if later == first:
            return [loop._replace(body=first)]
        return [*first, loop._replace(repetitions=loop.repetitions - 1, body=later)]

    def _write_pass(self, loop: Loop) -> Block:
        """Remembered, or each level of nesting would double the work."""
        key = id(loop), self._step.frozen()
        if key not in self._passes:
            self._passes[key] = self._write_block(loop.body), self._step.frozen()
        body, (busy, waited, paired, kinds) = self._passes[key]
        self._step = _Step(set(busy), set(waited), set(paired), set(kinds))
        return body

    def _write_line(self, line: str) -> list[str]:
        instruction = parse_line(line)
        if instruction.name == "TICK":
            return [*self._end_step(), line]
        if not is_operation(instruction.name) or not instruction.targets:
            return [line]
        lines = []
        for errors, batch in self._batches(instruction):
            lines.append(f"{_head(instruction, errors.flip)} {' '.join(each.text for each in batch)}")
            lines += _channel_lines(errors.after, [qubit for each in batch for qubit in each.qubits])
        return lines

    def _batches(self, instruction: Instruction) -> Iterator[tuple[Errors, list[Operation]]]:
        """Runs of operations with the same errors. A qubit's second use starts a new one, so noise comes between."""
        errors, batch, used = Errors(), list[Operation](), set[int]()
        for operation in operations(instruction):
            own = self._run(instruction, operation)
            if batch and (own != errors or not used.isdisjoint(operation.qubits)):
                yield errors, batch
                batch, used = [], set()
            errors = own
            batch.append(operation)
            used.update(operation.qubits)
        yield errors, batch

    def _run(self, instruction: Instruction, operation: Operation) -> Errors:
        """Notes an operation in the step, and returns its errors."""
        kind, qubits, step = kind_of(instruction.name), operation.qubits, self._step
        if not qubits or NOISELESS_TAG in instruction.tag.split(";"):
            step.busy.update(qubits)
            return Errors()
        if not all(qubit in self._noisy for qubit in qubits):
            step.busy.update(() if kind == "wait" else qubits)
            return Errors()
        (step.waited if kind == "wait" else step.busy).update(qubits)
        step.kinds.add(kind)
        if kind == "gate" and len(qubits) == 2:
            if self.crowded_qubit is None:
                self.crowded_qubit = min(step.paired.intersection(qubits), default=None)
            step.paired.update(qubits)
        return errors_of(instruction.name, operation, self._channels)

    def _end_step(self) -> list[str]:
        step, self._step = self._step, _Step()
        idle = sorted(self._noisy - step.busy - step.waited)
        lines = _channel_lines(self._channels.waiting(step.kinds), idle)
        return lines + _channel_lines(self._channels.long_waiting(step.kinds), sorted(step.waited - step.busy))


def _head(instruction: Instruction, flip: float) -> str:
    """A result that flips already does so independently of the new flip."""
    rates = rates_of(instruction)
    if flip := float(format_number(flip)):
        rates = [sum(rates) + flip - 2 * sum(rates) * flip]
    return instruction_head(instruction.name, tuple(rates), instruction.tag)


def _channel_lines(channel: Channel, qubits: list[int]) -> list[str]:
    return [f"{name} {' '.join(map(str, qubits))}" for name in channel] if qubits else []
