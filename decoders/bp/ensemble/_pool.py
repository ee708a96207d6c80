"""From the solutions of a shot to its likeliest observables and their gap.

Two solutions differ by cycles, and each connected one can be taken or left by itself. So the best parts of all are
put together, once for each class of observables that comes close.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.kernels.jit import kernel, subroutine
from ....core.kernels.union_find import find_root
from ....core.sparse import Floats, Indices, Words
from .._lookup_kernel import NONE, Lookup
from ..changes import Changes, swap_weights
from ._degeneracy import NAT, local_entropy

CLASSES = 4
_CLOSE = 5.0
"""Nats within which the number of solutions near each can decide."""
_WITHIN_REACH = 14.0


class Pool(NamedTuple):
    solutions: NDArray[np.int32]
    """The lightest known of each class, as a length and mechanisms. The last row is spare."""
    weights: Indices
    flips: Words
    difference: NDArray[np.int32]
    parents: Indices
    """Over places in the difference. A root's line of the next two describes its cycle."""
    changes: Indices
    cycle_flips: Words
    marks: NDArray[np.int8]
    """For each mechanism, and 0 between calls, as is the next for each detector."""
    owners: NDArray[np.int32]


class Verdicts(NamedTuple):
    """One line for each shot."""

    flips: Words
    gaps: Floats
    support: Indices
    """The voters whose own solution has those flips."""
    excess: Floats
    """In nats, how much heavier the voters' solutions are on average than the lightest that was put together."""
    chosen: Indices
    """Not by shot: the pairs of a shot and a mechanism of its answer, as two rows."""


def new_pool(lookup: Lookup) -> Pool:
    count, words = lookup.observables.shape
    return Pool(
        solutions=np.zeros((CLASSES + 1, count + 1), np.int32),
        weights=np.zeros(CLASSES + 1, np.int64),
        flips=np.zeros((CLASSES + 1, words), np.uint64),
        difference=np.zeros(count + 1, np.int32),
        parents=np.zeros(count + 1, np.int64),
        changes=np.zeros(count + 1, np.int64),
        cycle_flips=np.zeros((count + 1, words), np.uint64),
        marks=np.zeros(count, np.int8),
        owners=np.zeros(len(lookup.shares), np.int32),
    )


@kernel
def judge(
    lookup: Lookup,
    pool: Pool,
    changes: Changes,
    shots: Indices,
    log: NDArray[np.int32],
    places: Indices,
    voters: Indices,
    verdicts: Verdicts,
) -> int:
    """`places` is shots by solutions, with `NONE` for a missing one. Support is counted in the `voters` columns.

    Returns the number of pairs that `verdicts.chosen` needs room for.
    """
    listed = 0
    for shot in range(len(places)):
        swap_weights(changes, shots[shot], lookup.weights)
        own, lightest, least, total = places[shot], 0, 2**62, 0
        for index in voters:
            _load(lookup, pool, CLASSES, log, own[index])
            total += pool.weights[CLASSES]
            if pool.weights[CLASSES] < least:
                lightest, least = own[index], pool.weights[CLASSES]
        _load(lookup, pool, 0, log, lightest)
        for place in own:
            _absorb(lookup, pool, 0, log, place, True)
        classes = 1
        for place in own:
            classes = _note_rivals(lookup, pool, log, place, classes)
        for rival in range(1, classes):
            for index in range(len(own) if pool.weights[rival] - pool.weights[0] < _WITHIN_REACH * NAT else 0):
                _absorb(lookup, pool, rival, log, own[index], False)
        best, verdicts.gaps[shot] = _likeliest(lookup, pool, classes)
        verdicts.excess[shot] = (total / len(voters) - pool.weights[best]) / NAT
        verdicts.support[shot] = 0
        for index in voters:
            _load(lookup, pool, CLASSES, log, own[index])
            verdicts.support[shot] += _are_equal(pool.flips[CLASSES], pool.flips[best])
        for word in range(pool.flips.shape[1]):
            verdicts.flips[shot, word] = pool.flips[best, word]
        for mechanism in pool.solutions[best, 1 : pool.solutions[best, 0] + 1]:
            if listed < verdicts.chosen.shape[1]:
                verdicts.chosen[0, listed], verdicts.chosen[1, listed] = shot, mechanism
            listed += 1
        swap_weights(changes, shots[shot], lookup.weights)
    return listed


@subroutine
def _likeliest(lookup: Lookup, pool: Pool, classes: int) -> tuple[int, float]:
    """The class and its gap. Where two are close, each is credited with the solutions around its lightest."""
    lightest = 0
    for index in range(classes):
        lightest = index if pool.weights[index] < pool.weights[lightest] else lightest
    best, least, second = lightest, 0.0, np.inf
    for index in range(classes):
        if index != lightest:
            weight = (pool.weights[index] - pool.weights[lightest]) / NAT
            if weight < _CLOSE:
                ours, theirs = pool.solutions[index], pool.solutions[lightest]
                weight -= local_entropy(lookup, ours, theirs, pool.marks)
                weight += local_entropy(lookup, theirs, ours, pool.marks)
            weight = np.rint(weight * 2**20) / 2**20  # So that no rounding of a logarithm breaks a tie.
            second = min(second, max(weight, least))
            if weight < least:
                best, least = index, weight
    return best, second - least


@subroutine
def _load(lookup: Lookup, pool: Pool, row: int, log: NDArray[np.int32], place: int) -> None:
    pool.weights[row] = 0
    for word in range(pool.flips.shape[1]):
        pool.flips[row, word] = 0
    pool.solutions[row, 0] = log[place]
    for index in range(1, log[place] + 1):
        mechanism = pool.solutions[row, index] = log[place + index]
        pool.weights[row] += lookup.weights[mechanism]
        for word in range(pool.flips.shape[1]):
            pool.flips[row, word] ^= lookup.observables[mechanism, word]


@subroutine
def _are_equal(left: Words, right: Words) -> bool:
    differences = np.uint64(0)
    for word in range(len(left)):
        differences |= left[word] ^ right[word]
    return bool(differences == 0)


@subroutine
def _is_logical(pool: Pool, root: int) -> bool:
    flipped = np.uint64(0)
    for word in pool.cycle_flips[root]:
        flipped |= word
    return bool(flipped != 0)


@subroutine
def _compare(lookup: Lookup, pool: Pool, row: int, log: NDArray[np.int32], place: int) -> int:
    """Finds the cycles by which a logged solution differs from a row's, and returns their total length."""
    if place == NONE:
        return 0
    ours, theirs, size = pool.solutions[row, 1 : pool.solutions[row, 0] + 1], log[place + 1 : place + 1 + log[place]], 0
    for mechanism in ours:
        pool.marks[mechanism] -= 1
    for mechanism in theirs:
        pool.marks[mechanism] += 1
    for index in range(len(ours) + len(theirs)):
        mechanism = ours[index] if index < len(ours) else theirs[index - len(ours)]
        if pool.marks[mechanism]:
            pool.difference[size], pool.parents[size] = mechanism, size
            pool.changes[size], pool.marks[mechanism] = pool.marks[mechanism] * lookup.weights[mechanism], 0
            for word in range(pool.flips.shape[1]):
                pool.cycle_flips[size, word] = lookup.observables[mechanism, word]
            for detector in lookup.rows[lookup.starts[mechanism] : lookup.starts[mechanism + 1]]:
                if pool.owners[detector]:
                    pool.parents[find_root(pool.parents, size)] = find_root(pool.parents, pool.owners[detector] - 1)
                pool.owners[detector] = size + 1
            size += 1
    for index in range(size):
        mechanism, root = pool.difference[index], find_root(pool.parents, index)
        pool.parents[index] = root
        for detector in lookup.rows[lookup.starts[mechanism] : lookup.starts[mechanism + 1]]:
            pool.owners[detector] = 0
        if root != index:
            pool.changes[root] += pool.changes[index]
            for word in range(pool.flips.shape[1]):
                pool.cycle_flips[root, word] ^= pool.cycle_flips[index, word]
    return size


@subroutine
def _add_cycle(pool: Pool, source: int, target: int, size: int, root: int) -> None:
    """Writes one row plus a cycle of the last comparison to another row, or to the same."""
    for index in range(size):
        pool.marks[pool.difference[index]] = pool.parents[index] == root
    count = 0
    for index in range(1, pool.solutions[source, 0] + 1):
        mechanism = pool.solutions[source, index]
        if not pool.marks[mechanism]:
            count += 1
            pool.solutions[target, count] = mechanism
        pool.marks[mechanism] = 0
    for mechanism in pool.difference[:size]:
        if pool.marks[mechanism]:
            count += 1
            pool.solutions[target, count], pool.marks[mechanism] = mechanism, 0
    pool.solutions[target, 0], pool.weights[target] = count, pool.weights[source] + pool.changes[root]
    for word in range(pool.flips.shape[1]):
        pool.flips[target, word] = pool.flips[source, word] ^ pool.cycle_flips[root, word]


@subroutine
def _absorb(lookup: Lookup, pool: Pool, row: int, log: NDArray[np.int32], place: int, may_flip: bool) -> None:
    """Takes over the parts in which a logged solution is lighter."""
    size = _compare(lookup, pool, row, log, place)
    for root in range(size):
        if pool.parents[root] == root and pool.changes[root] < 0 and (may_flip or not _is_logical(pool, root)):
            _add_cycle(pool, row, row, size, root)


@subroutine
def _note_rivals(lookup: Lookup, pool: Pool, log: NDArray[np.int32], place: int, classes: int) -> int:
    """Keeps the lightest few other classes that a cycle of a logged solution leads to, and returns their new number."""
    size = _compare(lookup, pool, 0, log, place)
    for root in range(size):
        if pool.parents[root] != root or not _is_logical(pool, root):
            continue
        _add_cycle(pool, 0, CLASSES, size, root)
        row = classes if classes < CLASSES else 1
        for other in range(1, classes):
            row = other if row < classes and pool.weights[other] > pool.weights[row] else row
        for other in range(1, classes):
            row = other if _are_equal(pool.flips[other], pool.flips[CLASSES]) else row
        if row == classes or pool.weights[CLASSES] < pool.weights[row]:
            _add_cycle(pool, 0, row, size, root)
            classes += row == classes
    return classes
