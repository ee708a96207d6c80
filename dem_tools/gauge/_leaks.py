"""Keeping the observables out of the pieces.

Data that a circuit prepares and reads out itself, as in a GHZ state, look just like a measured gauge operator and its
ancilla. Only the observables tell them apart: if a sum of pieces were one, a decoder could read it off and never fail.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

import stim

from ...core.circuit_text import Block, Loop, lookbacks, parse_line
from ..rewriting.operations import count_records

Line: TypeAlias = tuple[int, int]
"""The `id` of a run, and a place in it."""


def leaking_lines(whole: Block, split: Block, circuit: stim.Circuit) -> set[Line]:
    """The detectors that must stay whole for the split to give away no observable. Usually there are none."""
    # Observables that are independent of the detectors on the last records are so on all, and those mostly decide.
    window = max(circuit.num_qubits, 1)
    while (hidden := _count_hidden(split, window)) < circuit.num_observables:
        if window >= circuit.num_measurements:
            return _linked_to_observables(whole, window) if hidden < _count_hidden(whole, window) else set()
        window *= 4
    return set()


def _count_hidden(block: Block, window: int) -> int:
    """The rank of the observables modulo the detectors, on the last records."""
    detectors, observables = _parities(block, window)
    basis: dict[int, int] = {}

    def extends_basis(records: set[int]) -> bool:
        # Bit i is the record i before the pivot, so that a row's size is its span and not the window's.
        pivot = max(records, default=0)
        bits = sum(1 << pivot - record for record in records)
        while bits and pivot in basis:
            if bits := bits ^ basis[pivot]:
                step = (bits & -bits).bit_length() - 1
                pivot, bits = pivot - step, bits >> step
        if bits:
            basis[pivot] = bits
        return bool(bits)

    for _, records in reversed(detectors):
        extends_basis(records)
    return sum(map(extends_basis, observables))


def _linked_to_observables(block: Block, window: int) -> set[Line]:
    """The detectors that shared records connect to an observable. No others can help to add up to one."""
    detectors, observables = _parities(block, window)
    users = defaultdict(list)
    for line, records in detectors:
        for record in records:
            users[record].append((line, records))
    linked = set()
    queue = [record for records in observables for record in records]
    while queue:
        for line, records in users.pop(queue.pop(), ()):
            linked.add(line)
            queue += records
    return linked


def _parities(block: Block, window: int) -> tuple[list[tuple[Line, set[int]]], list[set[int]]]:
    """The last records of the detectors, latest first, and of the observables. The circuit's last record is -1."""
    detectors: list[tuple[Line, set[int]]] = []
    observables: defaultdict[str, set[int]] = defaultdict(set)
    now = 0
    for place, line in _backwards(block):
        if not line.startswith(("DETECTOR", "OBSERVABLE_INCLUDE")):
            if (now := now - count_records(line)) <= -window:
                break
            continue
        name, _, arguments, targets = parse_line(line)
        terms = targets.split()
        offsets = lookbacks(" ".join(term for term in terms if term.startswith("rec")))
        records = {now + back for back in offsets if now + back >= -window}
        if name == "DETECTOR":
            detectors.append((place, records))
            continue
        observables[arguments] ^= records
        if not all(term.startswith("rec") for term in terms):  # Pauli terms count as a record that no detector has.
            observables[arguments].add(int(float(arguments[1:-1])))
    return detectors, list(observables.values())


def _backwards(block: Block) -> Iterator[tuple[Line, str]]:
    for item in reversed(block):
        if isinstance(item, Loop):
            for _ in range(item.repetitions if _mentions_records(item.body) else 0):
                yield from _backwards(item.body)
        else:
            yield from (((id(item), index), item[index]) for index in reversed(range(len(item))))


def _mentions_records(block: Block) -> bool:
    return any(
        _mentions_records(item.body)
        if isinstance(item, Loop)
        else any("rec[" in line or count_records(line) for line in item)
        for item in block
    )
