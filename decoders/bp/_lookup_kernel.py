"""Finding the lightest few mechanisms with a given syndrome, through a table of their fingerprints.

A fingerprint is two words, and is linear in the syndrome. So a pair costs one probe for each mechanism of one row.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Words
from ...dem_tools.model.shots import Packed

NONE = -1
UNKNOWN, PROVED, GIVEN_UP = range(3)
_HEAVIEST = 2**62
_DEEPEST = 12
_MOST_STEPS = 50_000


class Lookup(NamedTuple):
    starts: NDArray[np.uint32]
    """Where each mechanism's entries of `rows` start."""
    rows: NDArray[np.uint32]
    weights: Indices
    keys: Words
    observables: Words
    row_keys: Words
    row_starts: NDArray[np.uint32]
    """Where each row's entries of `members` start."""
    members: NDArray[np.uint32]
    """The mechanisms of each row, lightest first."""
    shares: Indices
    """The least that any mechanism pays for each row."""
    leader_starts: NDArray[np.uint32]
    """Where each row's entries of `led` and `followers` start."""
    led: NDArray[np.uint32]
    """The mechanisms of two rows or more, by their first row."""
    followers: NDArray[np.uint32]
    """The next three rows of each, with the last repeated if it has fewer."""
    slots: NDArray[np.int32]
    """A hash table of the lightest mechanism with each syndrome."""
    sieve: NDArray[np.uint8]
    """A bit for each fingerprint in the table, so that most misses touch little memory."""
    widest: int
    least: int
    """The weight of the lightest mechanism. Far below 0 while shots have their own weights."""


@kernel
def fill_slots(lookup: Lookup, mechanisms: Indices) -> None:
    mask = np.uint64(len(lookup.slots) - 1)
    for mechanism in mechanisms:
        slot = lookup.keys[mechanism, 0] & mask
        lookup.sieve[slot] |= np.uint64(1) << (lookup.keys[mechanism, 0] >> np.uint64(61))
        while lookup.slots[slot] != NONE:
            slot = (slot + np.uint64(1)) & mask
        lookup.slots[slot] = mechanism


@subroutine
def _probe(lookup: Lookup, low: np.uint64, high: np.uint64) -> int:
    mask = np.uint64(len(lookup.slots) - 1)
    slot = low & mask
    if lookup.sieve[slot] >> (low >> np.uint64(61)) & np.uint64(1):
        while lookup.slots[slot] != NONE:
            found = lookup.slots[slot]
            if lookup.keys[found, 0] == low and lookup.keys[found, 1] == high:
                return int(found)
            slot = (slot + np.uint64(1)) & mask
    return NONE


@subroutine
def _narrower(lookup: Lookup, row: int, other: int) -> int:
    """The row with fewer mechanisms. `other` may be `NONE`."""
    starts = lookup.row_starts
    return row if other == NONE or starts[row + 1] - starts[row] < starts[other + 1] - starts[other] else other


@subroutine
def lightest_pair(lookup: Lookup, low: np.uint64, high: np.uint64, pivot: int, budget: int) -> tuple[int, int]:
    """The lightest one or two mechanisms under the budget with a syndrome that holds the pivot, padded with `NONE`."""
    first, second = _probe(lookup, low, high), NONE
    if first != NONE and lookup.weights[first] < budget:
        budget = lookup.weights[first]
    else:
        first = NONE
    for entry in range(lookup.row_starts[pivot], lookup.row_starts[pivot + 1]):
        member = lookup.members[entry]
        if lookup.weights[member] + lookup.least >= budget:
            break
        other = _probe(lookup, low ^ lookup.keys[member, 0], high ^ lookup.keys[member, 1])
        if other != NONE and lookup.weights[member] + lookup.weights[other] < budget:
            first, second, budget = int(member), other, lookup.weights[member] + lookup.weights[other]
    return first, second


@subroutine
def _fingerprint(lookup: Lookup, shot: Packed, most: int) -> tuple[np.uint64, np.uint64, int]:
    """With a fired row, which is `NONE` if there are none or more than `most`."""
    low, high, pivot = np.uint64(0), np.uint64(0), NONE
    for byte in range(len(shot)):
        if shot[byte]:
            for bit in range(8):
                if shot[byte] >> bit & 1:
                    row, most = 8 * byte + bit, most - 1
                    low, high = low ^ lookup.row_keys[row, 0], high ^ lookup.row_keys[row, 1]
                    pivot = _narrower(lookup, row, pivot)
            if most < 0:
                return low, high, NONE
    return low, high, pivot


@subroutine
def add_mechanism(lookup: Lookup, mechanism: int, flips: Words) -> int:
    """Adds what it flips, and returns its weight. `NONE` adds nothing."""
    if mechanism == NONE:
        return 0
    for word in range(len(flips)):
        flips[word] ^= lookup.observables[mechanism, word]
    return int(lookup.weights[mechanism])


@kernel
def explain_by_pairs(lookup: Lookup, shots: Packed) -> tuple[Indices, Words]:
    """For each shot, the weight of its lightest explanation by one or two mechanisms, or 0, and what that flips."""
    weights, flips = np.zeros(len(shots), np.int64), np.zeros((len(shots), lookup.observables.shape[1]), np.uint64)
    for shot in range(len(shots)):
        low, high, pivot = _fingerprint(lookup, shots[shot], 2 * lookup.widest)
        if pivot != NONE:
            for mechanism in lightest_pair(lookup, low, high, pivot, _HEAVIEST):
                weights[shot] += add_mechanism(lookup, mechanism, flips[shot])
    return weights, flips


@kernel
def explain_single_faults(lookup: Lookup, shots: Packed, verdicts: NDArray[np.int8], flips: Words) -> Indices:
    """For each shot, a mechanism with its syndrome whose line of `flips` is that of the lightest error, or `NONE`.

    The last two arguments keep each mechanism's answer from the first time that it is asked for.
    """
    found = np.full(len(shots), NONE)
    levels, fired = np.zeros((_DEEPEST, 4), np.int64), np.zeros((_DEEPEST, (_DEEPEST + 1) * lookup.widest), np.int64)
    for shot in range(len(shots)):
        low, high, pivot = _fingerprint(lookup, shots[shot], lookup.widest)
        single = NONE if pivot == NONE else _probe(lookup, low, high)
        if single != NONE:
            if verdicts[single] == UNKNOWN:
                verdicts[single] = _search(lookup, single, levels, fired, flips[single])
            found[shot] = single if verdicts[single] == PROVED else NONE
    return found


_CURSOR, _END, _SPENT, _COUNT = range(4)


@subroutine
def _search(lookup: Lookup, single: int, levels: Indices, fired: Indices, flips: Words) -> int:
    """Branch and bound for errors that are lighter than a mechanism. Each level clears one row of those in `fired`."""
    best, depth = lookup.weights[single], 0
    add_mechanism(lookup, single, flips)
    levels[0, _SPENT], levels[0, _COUNT] = 0, _toggled(lookup, single, fired[1], 0, fired[0])
    is_new = True
    for _ in range(_MOST_STEPS):
        spent = levels[depth, _SPENT]
        if is_new:
            low, high, pivot, bound = np.uint64(0), np.uint64(0), NONE, spent
            for row in fired[depth, : levels[depth, _COUNT]]:
                low, high = low ^ lookup.row_keys[row, 0], high ^ lookup.row_keys[row, 1]
                pivot, bound = _narrower(lookup, row, pivot), bound + lookup.shares[row]
            levels[depth, _CURSOR] = levels[depth, _END] = 0
            if pivot != NONE and bound < best:
                first, second = lightest_pair(lookup, low, high, pivot, best - spent)
                if first != NONE:
                    best = spent + lookup.weights[first] + (lookup.weights[second] if second != NONE else 0)
                    for word in range(len(flips)):
                        flips[word] = lookup.observables[first, word]
                    add_mechanism(lookup, second, flips)
                    for level in range(depth):
                        add_mechanism(lookup, int(lookup.members[levels[level, _CURSOR] - 1]), flips)
                levels[depth, _CURSOR], levels[depth, _END] = lookup.row_starts[pivot], lookup.row_starts[pivot + 1]
        # Up to two more mechanisms have been tried, so going deeper needs room for three.
        cursor = levels[depth, _CURSOR]
        is_new = (
            cursor < levels[depth, _END] and spent + lookup.weights[lookup.members[cursor]] + 2 * lookup.least < best
        )
        if is_new:
            if depth + 1 == _DEEPEST:
                break
            member = int(lookup.members[cursor])
            levels[depth, _CURSOR], levels[depth + 1, _SPENT] = cursor + 1, spent + lookup.weights[member]
            levels[depth + 1, _COUNT] = _toggled(lookup, member, fired[depth], levels[depth, _COUNT], fired[depth + 1])
        elif depth == 0:
            return PROVED
        depth += 1 if is_new else -1
    return GIVEN_UP


@subroutine
def _toggled(lookup: Lookup, mechanism: int, before: Indices, count: int, after: Indices) -> int:
    """Writes the sum of a mechanism and the first `count` rows of a rising list, and returns its length."""
    entry, stop, place, size = np.int64(lookup.starts[mechanism]), np.int64(lookup.starts[mechanism + 1]), 0, 0
    while entry < stop or place < count:
        own = np.int64(lookup.rows[entry]) if entry < stop else _HEAVIEST
        other = before[place] if place < count else _HEAVIEST
        if own != other:
            after[size], size = min(own, other), size + 1
        entry, place = entry + (1 if own <= other else 0), place + (1 if other <= own else 0)
    return size
