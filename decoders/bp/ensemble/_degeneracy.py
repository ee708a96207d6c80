"""What a solution's near neighbours add to its probability: a step from the lightest error to the likeliest class."""

import numpy as np
from numpy.typing import NDArray

from ....core.kernels.jit import subroutine
from .._lookup_kernel import NONE, Lookup, _probe

NAT = 2**24
"""In the units of `exact_weights`."""


@subroutine
def local_entropy(lookup: Lookup, ours: NDArray[np.int32], theirs: NDArray[np.int32], marks: NDArray[np.int8]) -> float:
    """The log of that factor, from the ways to replace one or two mechanisms by one or two others.

    Each solution is a length and mechanisms. Ways that theirs has too are left out, and the rest count as independent.
    """
    for mechanism in theirs[1 : theirs[0] + 1]:
        marks[mechanism] = 1
    total = 0.0
    for first in range(1, ours[0] + 1):
        for second in range(first, ours[0] + 1):
            if not (marks[ours[first]] and marks[ours[second]]):
                total += np.log1p(_other_ways(lookup, ours[first], NONE if first == second else ours[second]))
    for mechanism in theirs[1 : theirs[0] + 1]:
        marks[mechanism] = 0
    return total


@subroutine
def _other_ways(lookup: Lookup, first: int, second: int) -> float:
    """Their total probability over that of these mechanisms, for those with the same observables."""
    low, high, weight, pivot = lookup.keys[first, 0], lookup.keys[first, 1], lookup.weights[first], NONE
    others = lookup.rows[lookup.starts[max(second, 0)] : lookup.starts[second + 1]]
    if second != NONE:
        low, high, weight = low ^ lookup.keys[second, 0], high ^ lookup.keys[second, 1], weight + lookup.weights[second]
    for row in lookup.rows[lookup.starts[first] : lookup.starts[first + 1]]:
        is_shared = False
        for other in others:
            is_shared |= other == row
        pivot = pivot if is_shared else int(np.int64(row))
    total = 0.0
    for entry in range(lookup.row_starts[max(pivot, 0)], lookup.row_starts[pivot + 1]):
        member = np.int64(lookup.members[entry])
        rest_low, rest_high = low ^ lookup.keys[member, 0], high ^ lookup.keys[member, 1]
        partner = _probe(lookup, rest_low, rest_high)
        if (member == first) | (member == second) or (partner == NONE and rest_low | rest_high):
            continue
        flipped = np.uint64(0)
        for word in range(lookup.observables.shape[1]):
            own = np.uint64(0)
            for each in (np.int64(first), np.int64(second), member, np.int64(partner)):
                own ^= lookup.observables[each, word] if each != NONE else np.uint64(0)
            flipped |= own
        if not flipped and (partner == NONE or (partner != first and partner != second)):
            theirs = lookup.weights[member] + (lookup.weights[partner] if partner != NONE else 0)
            total += np.exp(min((weight - theirs) / NAT, 100.0))
    return total
