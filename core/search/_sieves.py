"""Bloom filters of the syndromes of a few columns, by which a search meets in the middle.

A syndrome's key is the XOR of a random word for each of its checks. A filter can pass a syndrome wrongly, which costs
time, but can never stop one wrongly, so no bound rests on the keys.
"""

import math
from typing import NamedTuple

import numpy as np

from ..kernels.jit import kernel, subroutine
from ..sparse import Words

_MOST_SETS = 50_000_000
_MOST_COLUMNS = 4
_ONE, _SIX_BITS = np.uint64(1), np.uint64(63)


class Sieves(NamedTuple):
    """Number r passes the sums of at most r columns."""

    bits: Words
    starts: Words
    shifts: Words


def sieve_depth(width: int, work: float) -> int:
    """The most columns whose sums take less than this work to list."""
    fitting = (depth for depth in range(2, _MOST_COLUMNS + 1) if math.comb(width, depth) <= min(work, _MOST_SETS))
    return max(fitting, default=1) if width > 2 * _MOST_COLUMNS else 1


def new_sieves(keys: Words, depth: int) -> Sieves:
    powers = [max((math.comb(len(keys), count) // 6).bit_length(), 4) for count in range(depth + 1)]
    starts = np.cumsum([0, *(1 << power for power in powers)]).astype(np.uint64)
    sieves = Sieves(np.zeros(int(starts[-1]), np.uint64), starts, 64 - np.array(powers, dtype=np.uint64))
    _fill(sieves, keys)
    return sieves


@subroutine
def passes(sieves: Sieves, count: int, key: np.uint64) -> bool:
    """False only if no `count` columns or fewer have this key."""
    if count >= len(sieves.shifts):
        return True
    return bool(sieves.bits[sieves.starts[count] + (key >> sieves.shifts[count])] & _pattern(key) == _pattern(key))


@subroutine
def _pattern(key: np.uint64) -> np.uint64:
    return (
        _ONE << (key & _SIX_BITS)
        | _ONE << (key >> np.uint64(6) & _SIX_BITS)
        | _ONE << (key >> np.uint64(12) & _SIX_BITS)
    )


@kernel
def _fill(sieves: Sieves, keys: Words) -> None:
    members, sums = np.zeros(_MOST_COLUMNS + 1, np.int64), np.zeros(_MOST_COLUMNS + 1, np.uint64)
    for count in range(len(sieves.shifts)):
        bits, shift = sieves.bits[np.int64(sieves.starts[count]) :], sieves.shifts[count]
        bits[0] |= _pattern(np.uint64(0))
        # Each set of under `count` columns is visited, and the sets that one later column makes of it are entered.
        depth, members[0], is_new = 0, 0, True
        while count and depth >= 0:
            for column in range(members[depth], len(keys) if is_new else 0):
                key = sums[depth] ^ keys[column]
                bits[key >> shift] |= _pattern(key)
            is_new = depth + 1 < count and members[depth] < len(keys)
            if is_new:
                sums[depth + 1] = sums[depth] ^ keys[members[depth]]
                members[depth] = members[depth + 1] = members[depth] + 1
            depth += 1 if is_new else -1
