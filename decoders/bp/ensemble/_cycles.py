"""OSD that stops early, and then descends along the cycles that it met.

A mechanism that depends on likelier ones closes a cycle with them: a set that fires no detector. Adding a cycle to a
solution gives another. The elimination is that of `_osd_elimination.py`, on the detectors that it has touched.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.kernels.bits import count_ones, lowest_bit
from ....core.kernels.jit import subroutine
from ....core.sparse import Indices, Mask, Words
from .._lookup_kernel import NONE, Lookup

_ONE = np.uint64(1)
_MOST_PASSES = 6
_LONGEST = 48
"""Longer cycles seldom make a solution lighter."""


class Tableau(NamedTuple):
    inverse: Words
    """Each touched detector in the current basis. Its places are numbered as the detectors were touched."""
    holders: Words
    """For each place that holds no mechanism yet, the lines of the inverse that have it."""
    lines: NDArray[np.int32]
    """The line of each detector, or `NONE`, as between calls."""
    detectors: NDArray[np.int32]
    """Of each line."""
    basis: NDArray[np.int32]
    vectors: Words
    """The places that hold no mechanism yet, the syndrome, and a column."""
    cycle_starts: Indices
    cycles: NDArray[np.int32]
    signed: Indices
    """Each mechanism's weight, negated while it is in the solution."""
    is_listed: Mask


def new_tableau(lookup: Lookup, most_cycles: int) -> Tableau:
    height = len(lookup.shares)
    words = (height + 63) // 64
    return Tableau(
        inverse=np.zeros((height, words), np.uint64),
        holders=np.zeros((height, words), np.uint64),
        lines=np.full(height, NONE, np.int32),
        detectors=np.zeros(height, np.int32),
        basis=np.zeros(height, np.int32),
        vectors=np.zeros((3, words), np.uint64),
        cycle_starts=np.zeros(most_cycles + 1, np.int64),
        cycles=np.zeros(_LONGEST * most_cycles, np.int32),
        signed=lookup.weights.copy(),
        is_listed=np.zeros(len(lookup.weights), np.bool_),
    )


@subroutine
def solve(
    lookup: Lookup, table: Tableau, order: NDArray[np.int32], syndrome: NDArray[np.uint8], log: NDArray[np.int32]
) -> bool:
    """Writes a light solution, and then the lightest that one cycle takes to other observables, if there is one.

    Each is a length and that many mechanisms, and the second has length `NONE` if it is missing.
    """
    count = 0
    for word in range(table.vectors.shape[1]):
        table.vectors[0, word] = table.vectors[1, word] = 0
    for byte in range(len(syndrome)):
        fired = np.int64(syndrome[byte])
        while fired:
            table.vectors[1, count >> 6] |= _ONE << np.uint64(count & 63)
            count = _touch(table, 8 * byte + lowest_bit(fired), count)
            fired &= fired - 1
    cycles, met, is_solved = 0, 0, False
    for mechanism in order:
        for entry in range(lookup.starts[mechanism], lookup.starts[mechanism + 1]):
            if table.lines[lookup.rows[entry]] == NONE:
                count = _touch(table, lookup.rows[entry], count)
        words = (count + 63) >> 6
        if _pivot(lookup, table, mechanism, count):
            is_solved = True
            for word in range(words):
                is_solved &= table.vectors[0, word] & table.vectors[1, word] == 0
        elif met + 1 < len(table.cycle_starts):
            length = 0
            for word in range(words):
                length += count_ones(table.vectors[2, word])
            if length < _LONGEST:
                table.cycles[table.cycle_starts[cycles]] = mechanism
                table.cycle_starts[cycles + 1] = _list(table, 2, words, table.cycles, table.cycle_starts[cycles] + 1)
                cycles += 1
            met += 1
        elif is_solved:
            break
    for line in range(count):
        table.lines[table.detectors[line]] = NONE
    if is_solved:
        _descend(lookup, table, cycles, log, _list(table, 1, (count + 63) >> 6, log, 1))
    return is_solved


@subroutine
def _touch(table: Tableau, detector: int, count: int) -> int:
    table.lines[detector], table.detectors[count] = count, detector
    for word in range(table.inverse.shape[1]):
        table.inverse[count, word] = table.holders[count, word] = 0
    table.inverse[count, count >> 6] = table.holders[count, count >> 6] = _ONE << np.uint64(count & 63)
    table.vectors[0, count >> 6] |= _ONE << np.uint64(count & 63)
    return count + 1


@subroutine
def _pivot(lookup: Lookup, table: Tableau, mechanism: int, count: int) -> bool:
    """Writes a mechanism in the basis, and takes it into the basis if it is independent."""
    inverse, vectors, words, place = table.inverse, table.vectors, np.uint64((count + 63) >> 6), NONE
    for word in range(words):
        vectors[2, word] = 0
    for entry in range(lookup.starts[mechanism], lookup.starts[mechanism + 1]):
        line = np.uint64(table.lines[lookup.rows[entry]])
        for word in range(words):
            vectors[2, word] ^= inverse[line, word]
    for word in range(words):
        if vectors[2, word] & vectors[0, word]:
            place = 64 * int(np.int64(word)) + lowest_bit(vectors[2, word] & vectors[0, word])
    if place == NONE:
        return False
    own, bit = np.uint64(place >> 6), _ONE << np.uint64(place & 63)
    table.basis[place] = mechanism
    vectors[0, own] ^= bit
    vectors[2, own] ^= bit
    holders = table.holders
    for block in range(words):
        rest = holders[place, block]
        while rest:
            line = np.uint64(64) * block + np.uint64(lowest_bit(rest))
            for word in range(words):
                inverse[line, word] ^= vectors[2, word]
            rest &= rest - _ONE
        rest = vectors[2, block] & vectors[0, block]
        while rest:
            other = np.uint64(64) * block + np.uint64(lowest_bit(rest))
            for word in range(words):
                holders[other, word] ^= holders[np.uint64(place), word]
            rest &= rest - _ONE
    for word in range(words if vectors[1, own] & bit else np.uint64(0)):
        vectors[1, word] ^= vectors[2, word]
    return True


@subroutine
def _list(table: Tableau, vector: int, words: int, out: NDArray[np.int32], stop: int) -> int:
    """Appends the mechanisms of a vector, and returns the new end."""
    for word in range(words):
        rest = table.vectors[vector, word]
        while rest:
            out[stop] = table.basis[64 * word + lowest_bit(rest)]
            stop += 1
            rest &= rest - _ONE
    return stop


@subroutine
def _descend(lookup: Lookup, table: Tableau, cycles: int, log: NDArray[np.int32], stop: int) -> None:
    """Adds cycles to the solution in `log[1:stop]` while they make it lighter."""
    signed, starts, members = table.signed, table.cycle_starts, table.cycles
    for mechanism in log[1:stop]:
        signed[mechanism], table.is_listed[mechanism] = -signed[mechanism], True
    rival = NONE
    for _ in range(_MOST_PASSES):
        has_changed, rival, least = False, NONE, 2**62
        for cycle in range(cycles):
            change = 0
            for mechanism in members[starts[cycle] : starts[cycle + 1]]:
                change += signed[np.uint32(mechanism)]
            if change < 0:
                stop, has_changed = _toggle(table, cycle, log, stop), True
            if abs(change) < least and flips_any(lookup, members[starts[cycle] : starts[cycle + 1]]):
                rival, least = cycle, abs(change)
        if not has_changed:
            break
    # The list holds every mechanism that was ever in the solution, so both are written after it and moved back.
    if rival != NONE:
        stop = _toggle(table, rival, log, _toggle(table, rival, log, stop))
    middle = _write(table, log, stop, stop)
    log[middle], end = NONE, middle + 1
    if rival != NONE:
        end = _write(table, log, _toggle(table, rival, log, stop), middle)
    for mechanism in log[1:stop]:
        signed[mechanism], table.is_listed[mechanism] = lookup.weights[mechanism], False
    for place in range(end - stop):
        log[place] = log[stop + place]


@subroutine
def _toggle(table: Tableau, cycle: int, log: NDArray[np.int32], stop: int) -> int:
    for mechanism in table.cycles[table.cycle_starts[cycle] : table.cycle_starts[cycle + 1]]:
        table.signed[mechanism] = -table.signed[mechanism]
        if not table.is_listed[mechanism]:
            table.is_listed[mechanism], log[stop] = True, mechanism
            stop += 1
    return stop


@subroutine
def _write(table: Tableau, log: NDArray[np.int32], stop: int, start: int) -> int:
    end = start + 1
    for mechanism in log[1:stop]:
        if table.signed[mechanism] < 0:
            log[end] = mechanism
            end += 1
    log[start] = end - start - 1
    return end


@subroutine
def flips_any(lookup: Lookup, mechanisms: NDArray[np.int32]) -> bool:
    """Whether these mechanisms together flip an observable."""
    for word in range(lookup.observables.shape[1]):
        total = np.uint64(0)
        for mechanism in mechanisms:
            total ^= lookup.observables[mechanism, word]
        if total:
            return True
    return False
