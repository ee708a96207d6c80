"""Circuit text, with its noise and its count of measurement records.

Stim parses text about a hundred times as fast as it appends instructions.
"""

from collections.abc import Iterable, Sequence

from ...core.values import format_number
from ..codes.code import Operator
from ..noise.models import Channel, Channels
from .rounds import DATA_NOISE, IDLE, MEASUREMENTS, RESETS, Operation

_RESET_BASES = {gate: pauli for pauli, gate in RESETS.items()}
_MEASUREMENT_GATES = {gate: pauli for pauli, gate in MEASUREMENTS.items()}
_KINDS = dict.fromkeys(_RESET_BASES, "reset") | dict.fromkeys(_MEASUREMENT_GATES, "measure")
_TWO_QUBIT_GATES = frozenset(("CX", "CY", "CZ"))


class Tape:
    def __init__(self, channels: Channels) -> None:
        self.live: set[int] = set()
        """The qubits that hold a state, from their reset to their measurement. Only those suffer from idling."""
        self._channels = channels
        self._lines: list[str] = []
        self.records = 0

    def cut(self) -> list[str]:
        """Hands over the lines written since the last cut."""
        lines, self._lines = self._lines, []
        return lines

    def write(self, instruction: str, targets: Iterable[object] = (), *, then: Channel = ()) -> None:
        """Writes an instruction, and a channel on the same targets."""
        text = " ".join(map(str, targets))
        self._lines += [f"{name} {text}".rstrip() for name in (instruction, *then)]

    def annotate(self, instruction: str, records: Iterable[int]) -> None:
        """Writes a detector or an observable. Records are numbered from the start of the tape."""
        count = self.records
        self._lines.append(instruction + "".join([f" rec[{record - count}]" for record in records]))

    def measure_products(self, operators: Sequence[Operator], *, flip_rate: float = 0) -> range:
        products = [
            each.pauli + f"*{each.pauli}".join(map(str, each.qubits))
            if len(each.pauli) == 1
            else "*".join(f"{letter}{qubit}" for letter, qubit in each.factors)
            for each in operators
        ]
        return self._measure("MPP", products, flip_rate)

    def pad(self, count: int) -> range:
        """Records that measure nothing, and flip as the results of checks do."""
        return self._measure("MPAD", [0] * count, self._channels.check_flip)

    def step(self, operations: Sequence[Operation]) -> list[range]:
        """Writes simultaneous operations with their noise, and returns the records of each."""
        measured = [qubit for each in operations if each.gate in _MEASUREMENT_GATES for qubit in each.targets]
        reset = [qubit for each in operations if each.gate in _RESET_BASES for qubit in each.targets]
        busy = [qubit for each in operations for qubit in each.targets]
        if len(set(busy)) + len(set(measured).intersection(reset)) != len(busy):
            raise AssertionError("the schedule uses a qubit twice in one step")
        records = [range(0)] * len(operations)
        # Resets go last, because an ancilla may be measured and reset in one step.
        for index in sorted(range(len(operations)), key=lambda index: operations[index].gate in _RESET_BASES):
            records[index] = self._operate(operations[index])
        kinds = {_KINDS.get(each.gate, "gate") for each in operations}
        self._apply(self._channels.waiting(kinds), sorted(self.live.difference(busy)))
        self.live.difference_update(measured)
        self.live.update(reset)
        self.write("TICK")
        return records

    def _operate(self, operation: Operation) -> range:
        gate, targets, channels = operation.gate, operation.targets, self._channels
        if gate == "MPP":
            return self.measure_products(operation.products, flip_rate=channels.check_flip)
        if gate in _MEASUREMENT_GATES:
            return self._measure(gate, targets, channels.result_flip(_MEASUREMENT_GATES[gate]))
        if gate == DATA_NOISE:
            self._apply(channels.data, targets)
        elif gate == IDLE:
            self._apply(channels.idle + channels.skipped, targets)
        elif basis := _RESET_BASES.get(gate):
            self.write(gate, targets, then=channels.after_reset(basis))
        else:
            self.write(gate, targets, then=channels.two_qubit if gate in _TWO_QUBIT_GATES else channels.one_qubit)
        return range(0)

    def _apply(self, channel: Channel, qubits: Sequence[int]) -> None:
        if channel and qubits:
            self.write(channel[0], qubits, then=channel[1:])

    def _measure(self, gate: str, targets: Sequence[object], flip_rate: float) -> range:
        self.write(f"{gate}({format_number(flip_rate)})" if flip_rate else gate, targets)
        self.records += len(targets)
        return range(self.records - len(targets), self.records)
