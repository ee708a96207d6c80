"""Follows all subsets of a detector's records back through a circuit.

A subset stands alone if it is deterministic and if, on the data, it is sensitive only where and as the whole detector
is. The second condition confines the walk to the detector's own region.
"""

import heapq
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel
from ...core.sparse import Indices, Mask, Words
from ..rewriting.operations import DETAIL, FEEDBACK, KIND, LEAD, MEASURE, QUBIT, RECORD, RESET, UNITARY
from ._masks_kernel import SCRATCH, anticommutation, confine, conjugate, is_zero, multiply, parity, require, reset


class Timeline(NamedTuple):
    table: NDArray[np.int32]
    previous: NDArray[np.int32]
    """For each row, the first row of the last earlier operation on its qubit, or -1."""
    record_rows: Indices
    records_before: Indices
    is_ancilla: Mask


@kernel
def link(table: NDArray[np.int32], previous: NDArray[np.int32], qubits: int) -> None:
    """Fills in `previous`."""
    latest = np.full(qubits, -1, np.int32)
    for row in range(len(table)):
        if table[row, KIND] != RECORD:
            qubit = table[row, QUBIT]
            previous[row], latest[qubit] = latest[qubit], row - table[row, LEAD]


@kernel
def find_ancillas(table: NDArray[np.int32], previous: NDArray[np.int32], is_ancilla: Mask) -> None:
    """Marks the qubits that interact again after they are measured alone, unless they ever act as data.

    A life ends when the qubit is measured alone or reset. Data outlive a check: within one life they interact again
    after a joint measurement, or after a partner from that life is measured.
    """
    measured = np.zeros(len(is_ancilla), np.bool_)
    checked = np.zeros(len(is_ancilla), np.bool_)
    is_data = np.zeros(len(is_ancilla), np.bool_)
    births = np.full(len(is_ancilla), -1, np.int64)
    for row in range(len(table)):
        kind, qubit = table[row, KIND], table[row, QUBIT]
        if table[row, LEAD] or (row + 1 < len(table) and table[row + 1, LEAD]):
            is_ancilla[qubit] |= measured[qubit]
            is_data[qubit] |= checked[qubit]
            checked[qubit] |= kind == MEASURE
        elif kind in (MEASURE, RESET):
            start = previous[row] if kind == MEASURE else -1
            while start > births[qubit]:
                at, earlier = start, -1
                while at == start or table[at, LEAD]:
                    checked[table[at, QUBIT]] |= start > births[table[at, QUBIT]]
                    if table[at, QUBIT] == qubit and earlier < 0:
                        earlier = previous[at] if previous[at] < start else -1
                    at += 1
                start = earlier
            measured[qubit] |= kind == MEASURE
            checked[qubit], births[qubit] = False, row
    is_ancilla &= ~is_data


@kernel
def find_conditions(timeline: Timeline, starts: Indices, records: Indices, conditions: Words, splits: Mask) -> int:
    """For each detector's slice of `records`, in rising order, fills the same slice of `conditions` with a basis.

    Sets `splits` where some proper subset may stand alone, and returns the earliest row that any answer rests on.
    """
    words = conditions.shape[1]
    masks = np.zeros((SCRATCH + 2 * len(timeline.is_ancilla), words), np.uint64)
    pending: dict[np.int64, Words] = {np.int64(0): np.zeros(words, np.uint64)}
    reach = len(timeline.table)
    for detector in range(len(splits)):
        own = records[starts[detector] : starts[detector + 1]]
        if len(own) > 1:
            pending.clear()
            for place, record in enumerate(own):
                pending[record] = np.zeros(words, np.uint64)
                pending[record][place >> 6] = np.uint64(1) << np.uint64(place & 63)
            basis = conditions[starts[detector] : starts[detector + 1]]
            splits[detector], earliest = _walk(timeline, own, pending, masks, basis)
            reach = min(reach, earliest)
    return reach


@kernel
def _walk(
    timeline: Timeline, own: Indices, pending: dict[np.int64, Words], masks: Words, basis: Words
) -> tuple[bool, int]:
    table, previous, record_rows, records_before, is_ancilla = timeline
    heap = [-record_rows[record] for record in own[::-1]]
    reach = first_record = record_rows[own[0]]
    touched = [0][:0]
    rank, resets, done, readout_only, measures = 0, 0, -1, True, True
    while heap and rank < len(own) - 1 and measures:
        start = -heapq.heappop(heap)
        if start == done:
            continue
        done, stop = start, start + 1
        while stop < len(table) and table[stop, LEAD]:
            stop += 1
        kind, record = table[start, KIND], records_before[start]
        measures = kind != RECORD
        readout_only &= stop - start == 1 or start < first_record
        if kind == UNITARY:
            conjugate(table, start, stop, masks)
        elif kind == RESET:
            resets += parity(masks, SCRATCH + 2 * table[start, QUBIT] + (table[start, DETAIL] == 2))
            rank += reset(masks, SCRATCH + 2 * table[start, QUBIT], basis)
        elif measures:
            anticommutation(table, start, stop, masks)
            if kind == MEASURE:
                rank += require(masks, basis)
                if record in pending:
                    masks[0] = pending[record]
                    multiply(table, start, stop, masks)
            elif kind == FEEDBACK:
                record -= table[start, DETAIL] >> 2
                pending[record] = pending[record] ^ masks[0] if record in pending else masks[0].copy()
                heapq.heappush(heap, -record_rows[record])
                reach = min(reach, record_rows[record])
            else:
                multiply(table, start, stop, masks)
        for row in range(start, stop if measures else start):
            x = SCRATCH + 2 * int(table[row, QUBIT])
            touched.append(x)
            rank += confine(masks, x, is_ancilla[table[row, QUBIT]], basis)
            if not (is_zero(masks, x) and is_zero(masks, x + 1)):
                reach = min(reach, previous[row])
                if previous[row] >= 0:
                    heapq.heappush(heap, -np.int64(previous[row]))
                else:  # Qubits start as if reset to Z.
                    resets += parity(masks, x + 1)
                    rank += reset(masks, x, basis)
    for x in touched:
        for word in range(masks.shape[1]):
            masks[x, word] = masks[x + 1, word] = 0
    # Qubits that were only prepared and read out hold no measured gauge. Their pieces could reveal the observables.
    return measures and rank < len(own) - 1 and not (readout_only and resets == len(own)), reach
