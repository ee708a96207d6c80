"""Small-set-flip (Algorithm 1 of Stambler, Krishna and Beverland), in time that grows with the events alone.

A generator's local view is a rectangle of checks. Each of its qubits flips one row of the view or one column. A view is
kept as a word whose bit column * height + row is a check, and has no more rows than columns.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.bits import count_ones
from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Words
from ...dem_tools.model.shots import Packed

Narrow: TypeAlias = NDArray[np.int32]
"""The walk over generators is random, so its speed depends on how much of them fits the cache."""


class Generators(NamedTuple):
    shapes: Indices
    """The height and the width of each view."""
    qubits: Narrow
    """For each generator, the mechanisms of its rows and then of its columns."""
    view_starts: Indices
    """Where each check's entries of `viewers` and `view_bits` start."""
    viewers: Narrow
    view_bits: Packed
    check_starts: Indices
    """Where each mechanism's entries of `checks` start."""
    checks: Narrow
    ranks: Indices
    """By gain and size, the place of a score among all scores. It is 0 for no gain."""
    table: Narrow
    """The rank and the flip for every view, if all views have one small shape. Otherwise it is empty."""


class _State(NamedTuple):
    views: Words
    ranks: Narrow
    flips: Indices
    before: Narrow
    after: Narrow
    """With `before`, a ring of the generators of each rank. Its head is numbered after the generators."""
    stale: Indices
    """The number of generators whose views changed, and then those."""
    is_stale: Packed


@subroutine
def best_flip(view: np.uint64, height: int, width: int) -> tuple[int, int, int]:
    """The gain, the size and the set of qubits with the best score (Eq. 5), or zeros if none gains.

    Once the rows are chosen the columns are independent, so only the subsets of the rows are tried.
    """
    best_gain, best_size, best_set, mask = 0, 1, 0, (1 << height) - 1
    events = count_ones(np.int64(view))
    for rows in range(1 << height):
        gain, size, chosen, by_count = 0, count_ones(rows), rows, 0
        if width * min(size, height - size) >= 2 * events:  # Too many checks would change for most to be events.
            continue
        for column in range(width):
            checks = np.int64(view >> np.uint64(column * height) & np.uint64(mask))
            left = count_ones(checks ^ rows)
            gain += count_ones(checks) - left
            by_count |= 1 << left
        # Flipping a column with `left` events gains 2 * left - height, so the fullest go first.
        for left in range(height, height // 2, -1):
            if by_count >> left & 1 and (size == 0 or (2 * left - height) * size > gain):
                for column in range(width):
                    if count_ones(np.int64(view >> np.uint64(column * height) & np.uint64(mask)) ^ rows) == left:
                        gain, size, chosen = gain + 2 * left - height, size + 1, chosen | 1 << height + column
        if gain * best_size > best_gain * size:
            best_gain, best_size, best_set = gain, size, chosen
    return best_gain, best_size if best_gain else 0, best_set


@kernel
def best_flips(views: Words, height: int, width: int) -> Indices:
    """`best_flip` for each view."""
    found = np.empty((len(views), 3), np.int64)
    for index in range(len(views)):
        found[index, 0], found[index, 1], found[index, 2] = best_flip(views[index], height, width)
    return found


@kernel
def flip_small_sets(generators: Generators, syndromes: Packed, corrections: Packed) -> None:
    """Takes each packed syndrome to where it stops, and adds the flips to the packed corrections."""
    count, num_ranks = len(generators.shapes), generators.ranks.max() + 1
    state = _State(
        np.zeros(count, np.uint64),
        np.zeros(count, np.int32),
        np.zeros(count, np.int64),
        np.arange(count + num_ranks).astype(np.int32),
        np.arange(count + num_ranks).astype(np.int32),
        np.zeros(count + 2, np.int64),
        np.zeros(count, np.uint8),
    )
    for shot in range(len(syndromes)):
        _decode(generators, state, syndromes[shot], corrections[shot])


@subroutine
def _decode(generators: Generators, state: _State, syndrome: Packed, correction: Packed) -> None:
    """Leaves the state as it found it, so that no shot depends on another."""
    count, top = len(state.views), 0
    _toggle_all(generators, state, syndrome)
    while True:
        top = max(top, _rescore(generators, state))
        while top and state.after[count + top] == count + top:
            top -= 1
        if not top:
            break
        generator = state.after[count + top]
        for place in range(generators.qubits.shape[1]):
            if state.flips[generator] >> place & 1:
                qubit = generators.qubits[generator, place]
                correction[qubit >> 3] ^= 1 << (qubit & 7)
                for entry in range(generators.check_starts[qubit], generators.check_starts[qubit + 1]):
                    check = generators.checks[entry]
                    syndrome[check >> 3] ^= 1 << (check & 7)
                    _toggle(generators, state, check)
    _toggle_all(generators, state, syndrome)
    _rescore(generators, state)


@subroutine
def _toggle_all(generators: Generators, state: _State, syndrome: Packed) -> None:
    for byte in range(len(syndrome)):
        if syndrome[byte]:
            for bit in range(8):
                if syndrome[byte] >> bit & 1:
                    _toggle(generators, state, 8 * byte + bit)


@subroutine
def _toggle(generators: Generators, state: _State, check: int) -> None:
    count = state.stale[0]
    for entry in range(generators.view_starts[check], generators.view_starts[check + 1]):
        generator = generators.viewers[entry]
        state.views[generator] ^= np.uint64(1) << np.uint64(generators.view_bits[entry])
        state.stale[count + 1] = generator
        count += 1 - np.int64(state.is_stale[generator])
        state.is_stale[generator] = 1
    state.stale[0] = count


@subroutine
def _rescore(generators: Generators, state: _State) -> int:
    """Moves the stale generators to the rings of their new ranks, and returns the highest of those."""
    before, after, top = state.before, state.after, 0
    for place in range(1, state.stale[0] + 1):
        generator = state.stale[place]
        state.is_stale[generator], view, rank, flip = 0, state.views[generator], 0, 0
        if len(generators.table):
            rank, flip = generators.table[view, 0], generators.table[view, 1]
        elif 2 * count_ones(np.int64(view)) > generators.shapes[generator, 0]:  # Every flip changes a column's worth.
            gain, size, flip = best_flip(view, generators.shapes[generator, 0], generators.shapes[generator, 1])
            rank = generators.ranks[gain, size]
        state.flips[generator] = flip
        if rank != state.ranks[generator]:
            if state.ranks[generator]:
                after[before[generator]], before[after[generator]] = after[generator], before[generator]
            if rank:
                head = len(state.views) + rank
                before[generator], after[generator] = head, after[head]
                before[after[head]] = generator
                after[head] = generator
            state.ranks[generator], top = rank, max(top, rank)
    state.stale[0] = 0
    return top
