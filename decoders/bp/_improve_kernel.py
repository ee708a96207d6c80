"""Local improvement of a solution: any group of its mechanisms gives way to one or two that are lighter.

The groups come at three scales: mechanisms that share rows; those groups, joined wherever some other mechanism has
all its rows fired; and the whole solution. The work grows with the solution, and not with the model.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.jit import kernel, subroutine
from ...core.kernels.union_find import find_root
from ...core.sparse import Indices, Mask, Words
from ._lookup_kernel import NONE, Lookup, add_mechanism, lightest_pair
from .changes import Changes, swap_weights

_SIZE, _WEIGHT, _EVENTS, _PIVOT, _TRIED = range(5)
"""The columns of `Workspace.groups`. The last is the size at which the group was last tried."""
_MOST_PASSES = 8


class Workspace(NamedTuple):
    solution: Indices
    spare: Indices
    parents: Indices
    """Over places in the solution. A root's line of the next two describes its group."""
    groups: Indices
    group_keys: Words
    touched: NDArray[np.uint32]
    owners: NDArray[np.int32]
    """For each row, 0 if the solution does not touch it, as between calls.

    Otherwise it is one more than the place of a mechanism that does, negated if the row is cancelled.
    """
    is_settled: Mask
    """For each mechanism, whether it is known that none or two are lighter."""


@kernel
def improve_logged(
    lookup: Lookup,
    work: Workspace,
    share: float,
    changes: Changes,
    log: NDArray[np.int32],
    places: Indices,
    weights: Indices,
    flips: Words,
    chosen: Indices,
) -> int:
    """Also lists pairs of a shot and a mechanism in `chosen`, as far as it has room, and returns their number."""
    listed = 0
    for shot, place in enumerate(places):
        count = np.int64(log[place])
        for index in range(count):
            work.solution[index] = log[place + 1 + index]
        weights[shot], flips[shot] = 0, 0
        swap_weights(changes, shot, lookup.weights)
        for index in range(_improve(lookup, work, int(count), share) if share else count):
            weights[shot] += add_mechanism(lookup, work.solution[index], flips[shot])
            if listed < chosen.shape[1]:
                chosen[0, listed], chosen[1, listed] = shot, work.solution[index]
            listed += 1
        swap_weights(changes, shot, lookup.weights)
    return listed


@subroutine
def _improve(lookup: Lookup, work: Workspace, count: int, share: float) -> int:
    """Improves the first `count` mechanisms of `work.solution` in place, and returns their new number.

    A group gives way only to what weighs less than this share of it.
    """
    for _ in range(_MOST_PASSES):
        touched = _join_neighbours(lookup, work, count)
        changed = NONE
        for scale in range(3):
            if scale == 0 or (
                _bridge(lookup, work, touched) if scale == 1 else _join_all(lookup, work, count, touched)
            ):
                changed = _replace(lookup, work, count, touched, share)
            if changed != NONE or count < 2:
                break
        for row in work.touched[:touched]:
            work.owners[row] = 0
        if changed == NONE:
            break
        count = changed
    return count


@subroutine
def _join_neighbours(lookup: Lookup, work: Workspace, count: int) -> int:
    """Groups the mechanisms that share rows, and returns the number of rows that they touch."""
    touched = 0
    for place in range(count):
        mechanism = work.solution[place]
        work.parents[place], work.groups[place, _TRIED] = place, 0
        for entry in range(lookup.starts[mechanism], lookup.starts[mechanism + 1]):
            row = lookup.rows[entry]
            owner = work.owners[row]
            if owner:
                work.owners[row] = -owner
                work.parents[find_root(work.parents, place)] = find_root(work.parents, abs(owner) - 1)
            else:
                work.owners[row], work.touched[touched] = place + 1, row
                touched += 1
    return touched


@subroutine
def _join_all(lookup: Lookup, work: Workspace, count: int, touched: int) -> bool:
    """Makes one group, and says whether two mechanisms could fire all its events."""
    events = 0
    for row in work.touched[:touched]:
        events += work.owners[row] > 0
    for place in range(count):
        work.parents[place] = 0
    return events <= 2 * lookup.widest


@subroutine
def _bridge(lookup: Lookup, work: Workspace, touched: int) -> bool:
    """A logical error with one fault taken out can fall into pieces, which that fault joins. Says if any were."""
    owners, followers, has_joined = work.owners, lookup.followers, False
    for row in work.touched[:touched]:
        own = owners[row]
        for index in range(lookup.leader_starts[row], lookup.leader_starts[row + 1] if own > 0 else 0):
            first, second, third = owners[followers[index, 0]], owners[followers[index, 1]], owners[followers[index, 2]]
            # One rarely taken branch: all are fired, and either differ in their owners or may have more to come.
            if (min(first, second, third) > 0) & (
                (first != own) | (second != own) | (third != own) | (followers[index, 1] != followers[index, 2])
            ):
                rows = lookup.rows[lookup.starts[lookup.led[index]] : lookup.starts[lookup.led[index] + 1]]
                least = own
                for other in rows:
                    least = min(least, owners[other])
                for other in rows[: len(rows) if least > 0 else 0]:
                    ours, theirs = find_root(work.parents, own - 1), find_root(work.parents, owners[other] - 1)
                    work.parents[theirs], has_joined = ours, has_joined or ours != theirs
    return has_joined


@subroutine
def _replace(lookup: Lookup, work: Workspace, count: int, touched: int, share: float) -> int:
    """Tries each group that has grown. Returns the new length of the solution, or `NONE` if nothing was lighter."""
    _describe_groups(lookup, work, count, touched)
    groups, added, has_changed = work.groups, 0, False
    for root in range(count):
        size, pivot = groups[root, _SIZE], groups[root, _PIVOT]
        is_new, groups[root, _TRIED] = size > groups[root, _TRIED], size
        if (
            not is_new
            or groups[root, _EVENTS] > 2 * lookup.widest
            or (size == 1 and lookup.least >= 0 and work.is_settled[work.solution[root]])
        ):
            continue
        first = second = NONE
        if pivot != NONE:
            low, high = work.group_keys[root, 0], work.group_keys[root, 1]
            first, second = lightest_pair(lookup, low, high, pivot, int(share * groups[root, _WEIGHT]))
            if first == NONE or count + added + 2 > len(work.spare):
                work.is_settled[work.solution[root]] |= size == 1 and first == NONE and lookup.least >= 0
                continue
        groups[root, _SIZE], has_changed = 0, True
        for mechanism in (first, second):
            if mechanism != NONE:
                work.spare[added], added = mechanism, added + 1
    if not has_changed:
        return NONE
    for place in range(count):
        if groups[work.parents[place], _SIZE]:
            work.spare[added], added = work.solution[place], added + 1
    for place in range(added):
        work.solution[place] = work.spare[place]
    return added


@subroutine
def _describe_groups(lookup: Lookup, work: Workspace, count: int, touched: int) -> None:
    """Also points every place straight at its root."""
    groups, keys = work.groups, work.group_keys
    for place in range(count):
        groups[place, _SIZE] = groups[place, _WEIGHT] = groups[place, _EVENTS] = 0
        groups[place, _PIVOT], keys[place, 0], keys[place, 1] = NONE, 0, 0
    for place in range(count):
        root, mechanism = find_root(work.parents, place), work.solution[place]
        work.parents[place] = root
        groups[root, _SIZE] += 1
        groups[root, _WEIGHT] += lookup.weights[mechanism]
        keys[root, 0] ^= lookup.keys[mechanism, 0]
        keys[root, 1] ^= lookup.keys[mechanism, 1]
    for row in work.touched[:touched]:
        if work.owners[row] > 0:
            groups[work.parents[work.owners[row] - 1], _EVENTS] += 1
            groups[work.parents[work.owners[row] - 1], _PIVOT] = row
