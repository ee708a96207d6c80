"""The compiled loops of estimates. A set of faults is a row of mechanisms, padded with -1."""

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Floats, Indices

Sets = NDArray[np.int32]
_LOCAL, _GLOBAL = 0.47, 0.5
"""The moves below the first of these go to a neighbour, those below the second anywhere, and the rest redraw."""


@kernel
def fire(starts: Indices, rows: Indices, sets: Sets, packed: NDArray[np.uint8]) -> None:
    """Flips the bits that each set's columns hold."""
    for index in range(len(sets)):
        for member in sets[index]:
            if member >= 0:
                for row in rows[starts[member] : starts[member + 1]]:
                    packed[index, row >> 3] ^= np.uint8(1 << (row & 7))


@kernel
def symmetric_ratios(odds: Floats, most: int) -> Floats:
    """e(w + 1) / e(w) for w below `most`, where e(w) sums the products of all w of the odds. Ratios cannot overflow."""
    ratios, new = np.zeros(most), np.zeros(most)
    for count in range(len(odds)):
        new[0] = ratios[0] + odds[count]
        for weight in range(1, min(count + 1, most)):
            new[weight] = (ratios[weight] + odds[count]) * ratios[weight - 1] / (ratios[weight - 1] + odds[count])
        ratios, new = new, ratios
    return ratios


@kernel
def propose(
    random: np.random.Generator,
    neighbours: tuple[Indices, Indices, Indices, Indices, Floats],
    totals: Floats,
    redraw: tuple[float, Floats, Floats],
    sets: Sets,
    sizes: Indices,
    changed: NDArray[np.bool_],
) -> None:
    """Moves each set by a step that keeps the law of the noise and is its own reverse. Rows need room to grow.

    `totals` are the running sums of the odds. `redraw` has the share of a region, the priors, and the running sums of
    the rates at which mechanisms are added.
    """
    share, priors, rates = redraw
    for chain in range(len(sets)):
        own, size, kind = sets[chain], sizes[chain], random.random()
        if size and kind < _GLOBAL:
            place = int(random.random() * size)
            member = int(np.int64(own[place]))
            if kind < _LOCAL:
                for _ in range(1 if kind < 0.6 * _LOCAL else 2):
                    member = _neighbour(neighbours, member, random.random(), random.random(), random.random())
            else:
                member = _pick(totals, 0, len(totals), random.random())
            changed[chain] = not _holds(own, size, member)
            if changed[chain]:
                own[place] = member
        elif kind >= _GLOBAL:
            end = size
            for _ in range(random.poisson(rates[-1])):
                member = _pick(rates, 0, len(rates), random.random())
                if end < len(own) and not _holds(own, end, member):
                    own[end], end = member, end + 1
            kept = 0
            for place in range(end):
                member, own[place] = own[place], -1
                if place >= size or random.random() >= share * (1 - priors[member]):
                    own[kept], kept = member, kept + 1
            sizes[chain], changed[chain] = kept, end > size or kept < size


@subroutine
def _neighbour(
    neighbours: tuple[Indices, Indices, Indices, Indices, Floats],
    member: int,
    first: float,
    second: float,
    third: float,
) -> int:
    """A Metropolis step through one of a mechanism's detectors, whose stationary law is the odds."""
    starts, rows, row_starts, members, totals = neighbours
    degree = starts[member + 1] - starts[member]
    if not degree:
        return member
    row = rows[starts[member] + int(first * degree)]
    other = members[_pick(totals, row_starts[row], row_starts[row + 1], second)]
    return int(other) if third * (starts[other + 1] - starts[other]) < degree else member


@subroutine
def _pick(totals: Floats, low: int, stop: int, uniform: float) -> int:
    """A place in a range, by running sums that begin there."""
    wanted, high = uniform * totals[stop - 1], stop - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if totals[middle] <= wanted else (low, middle)
    return low


@subroutine
def _holds(own: Sets, size: int, member: int) -> bool:
    found = False
    for place in range(size):
        found |= own[place] == member
    return found
