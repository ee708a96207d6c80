"""The exact search, which grows connected clusters (Dumer, Kovalev and Pryadko, IEEE Trans. Inf. Theory 63, 4675).

No proper part of a lightest solution has zero syndrome. So any part of it fires a check that another of its columns
must hold, and the search branches over the columns of one fired check. A column that was tried is banned for its later
siblings, so that each set is reached once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels.bits import count_ones, lowest_bit
from ..kernels.jit import kernel, subroutine
from ..sparse import Indices, Words
from ._effort import Share
from ._sieves import Sieves, passes

Narrow = NDArray[np.uint32]
Solutions = NDArray[np.int32]
_SPLIT_DEPTH = 3
"""Threads take turns with the clusters of this many columns."""
_COLUMN, _CURSOR, _END, _UNBANNED, _MARK, _EVENTS, _SLACK, _WAS_OWED = range(8)
_WORK, _FOUND, _BANS, _TURN = range(4)


class Space(NamedTuple):
    words: Narrow
    """With `masks`, each column as the words of a syndrome that it touches, padded with empty masks."""
    masks: Words
    sizes: NDArray[np.int32]
    keys: Words
    labels: Words
    starts: Narrow
    """Where each column's entries of `rows` start."""
    rows: Narrow
    row_starts: Narrow
    members: Narrow
    sieves: Sieves


class Classes(NamedTuple):
    """The image of each column in a coarser problem. A search may be told of classes that it owes one column each."""

    of_column: Narrow
    """The last class holds the columns whose image is zero, and is never owed."""
    keys: Words
    starts: Narrow
    members: Narrow
    sieves: Sieves


class _State(NamedTuple):
    syndrome: Words
    is_banned: NDArray[np.bool_]
    bans: Narrow
    allowed: NDArray[np.int32]
    """For each check, its columns that are not banned."""
    is_owed: NDArray[np.bool_]
    levels: Indices
    keys: Words
    """For each level, of the syndrome and of the images of the columns that were not owed."""
    counts: Indices


@kernel
def search(
    space: Space, classes: Classes, images: Solutions, weight: int, found: Solutions, share: Share
) -> tuple[Solutions, bool, int]:
    """Lists solutions of up to `weight` columns, until `found` is full. Up to symmetry, no minimal one is missed.

    With no `images`, the classes are orbits, the widest first. Otherwise a solution must have a column from each class
    of some line, and the images of its other columns must add up to zero.
    """
    height, count, is_lifting = len(space.row_starts) - 1, len(classes.starts) - 1, len(images) > 0
    state = _State(
        np.zeros(height // 64 + 1, np.uint64),
        np.zeros(len(space.keys), np.bool_),
        np.zeros(len(space.keys), np.uint32),
        np.zeros(height, np.int32),
        np.zeros(count, np.bool_),
        np.zeros((weight + 1, 8), np.int64),
        np.zeros((weight + 1, 2), np.uint64),
        np.zeros(4, np.int64),
    )
    for row in range(height):
        state.allowed[row] = space.row_starts[row + 1] - space.row_starts[row]
    widest = 0
    for size in space.sizes:
        widest = max(widest, size)
    for task in range(share.thread if is_lifting else 0, len(images) or count, share.threads if is_lifting else 1):
        first, slack = task, -1
        if is_lifting:
            first, slack = _owe(classes, state, images[task], True), weight
            for image in images[task]:
                slack -= image >= 0
            state.is_owed[first] = False
        anchors = classes.members[classes.starts[first] : classes.starts[first + 1]]
        for place, anchor in enumerate(anchors):
            _ban(space, state, anchor)
            if is_lifting or place == 0:
                reach = widest if is_lifting else int(np.int64(space.sizes[anchor]))
                if not _grow(space, classes, state, np.int64(anchor), weight, slack, reach, found, share):
                    if state.counts[_FOUND] == len(found):
                        share.stop[0] = 1
                    return found[: state.counts[_FOUND]], False, state.counts[_WORK]
        if is_lifting:
            _unban(space, state, 0)
            _owe(classes, state, images[task], False)
    return found[: state.counts[_FOUND]], True, state.counts[_WORK]


@subroutine
def _grow(
    space: Space,
    classes: Classes,
    state: _State,
    column: np.int64,
    weight: int,
    slack: int,
    widest: int,
    found: Solutions,
    share: Share,
) -> bool:
    """Searches the clusters that hold one column, and says whether it finished.

    `slack` is the number of columns that may be taken without being owed, or is negative if there is no such limit.
    """
    levels, keys, counts, depth, is_lifting = state.levels, state.keys, state.counts, 0, slack >= 0
    levels[0, _EVENTS], levels[0, _SLACK], levels[0, _WAS_OWED] = space.sizes[column], slack, False
    keys[0, 0], keys[0, 1] = space.keys[column], 0
    while True:
        if column >= 0:  # It has just been chosen for this level.
            levels[depth, _COLUMN], levels[depth, _MARK] = column, counts[_BANS]
            _toggle(space, state, column)
            start = stop = 0
            if levels[depth, _EVENTS] == 0:
                if (is_lifting or depth >= _SPLIT_DEPTH or share.thread == 0) and _record(space, state, depth, found):
                    return False
            elif depth + 1 < weight:
                counts[_TURN] += depth + 1 == _SPLIT_DEPTH
                if is_lifting or depth + 1 != _SPLIT_DEPTH or counts[_TURN] % share.threads == share.thread:
                    row = _pivot(space, state, depth)
                    start, stop = space.row_starts[row], space.row_starts[row + 1]
            levels[depth, _CURSOR], levels[depth, _UNBANNED], levels[depth, _END] = start, start, stop
            counts[_WORK] += 8 + stop - start
            if counts[_WORK] >= share.work or share.stop[0]:
                return False
        column = np.int64(_next_child(space, classes, state, depth, weight - depth - 2, widest))
        if column >= 0:
            depth += 1
            continue
        _toggle(space, state, levels[depth, _COLUMN])
        _unban(space, state, levels[depth, _MARK])
        if levels[depth, _WAS_OWED]:
            state.is_owed[classes.of_column[levels[depth, _COLUMN]]] = True
        if depth == 0:
            return True
        depth -= 1


@subroutine
def _next_child(space: Space, classes: Classes, state: _State, depth: int, left: int, widest: int) -> int:
    """The next column after which `left` more could clear the syndrome, or -1. It fills in the level below."""
    levels, key, slack, events = (
        state.levels,
        state.keys[depth, 0],
        state.levels[depth, _SLACK],
        state.levels[depth, _EVENTS],
    )
    for entry in range(np.uint64(levels[depth, _CURSOR]), np.uint64(levels[depth, _END])):
        column, image_key, is_owed = space.members[entry], state.keys[depth, 1], False
        if slack >= 0:
            is_owed = state.is_owed[classes.of_column[column]]
            if not is_owed:
                image_key ^= classes.keys[classes.of_column[column]]
                if slack == 0 or not passes(classes.sieves, slack - 1, image_key):
                    continue
        after = events + space.sizes[column]
        for part in range(space.words.shape[1]):
            after -= 2 * count_ones(state.syndrome[space.words[column, part]] & space.masks[column, part])
        if after > left * widest or not passes(space.sieves, left, key ^ space.keys[column]) or state.is_banned[column]:
            continue
        # Siblings are banned only now, since most levels have no child that needs it.
        for sibling in space.members[levels[depth, _UNBANNED] : np.int64(entry) + 1]:
            if not state.is_banned[sibling] and (
                slack < 0 or slack > 1 or state.is_owed[classes.of_column[sibling]] or sibling == column
            ):
                _ban(space, state, sibling)
        levels[depth, _CURSOR] = levels[depth, _UNBANNED] = np.int64(entry) + 1
        levels[depth + 1, _EVENTS], levels[depth + 1, _WAS_OWED] = after, is_owed
        levels[depth + 1, _SLACK] = slack if is_owed else slack - 1
        state.keys[depth + 1, 0], state.keys[depth + 1, 1] = key ^ space.keys[column], image_key
        state.is_owed[classes.of_column[column]] = False
        return int(np.int64(column))
    return -1


@subroutine
def _pivot(space: Space, state: _State, depth: int) -> int:
    """The fired check with the fewest allowed columns."""
    best = 2**62
    for level in range(depth + 1):
        column = state.levels[level, _COLUMN]
        for part in range(space.words.shape[1]):
            word = space.words[column, part]
            fired = state.syndrome[word] & space.masks[column, part]
            while fired:
                row = 64 * np.int64(word) + lowest_bit(fired)
                best = min(best, int(np.int64(state.allowed[np.uint64(row)]) << 32 | row))
                fired &= fired - np.uint64(1)
    return best & (2**32 - 1)


@subroutine
def _toggle(space: Space, state: _State, column: np.int64) -> None:
    for part in range(space.words.shape[1]):
        state.syndrome[space.words[column, part]] ^= space.masks[column, part]


@subroutine
def _ban(space: Space, state: _State, column: np.uint32) -> None:
    state.is_banned[column], state.bans[state.counts[_BANS]] = True, column
    state.counts[_BANS] += 1
    for entry in range(space.starts[column], space.starts[column + 1]):
        state.allowed[space.rows[entry]] -= 1


@subroutine
def _unban(space: Space, state: _State, mark: int) -> None:
    for column in state.bans[mark : state.counts[_BANS]]:
        state.is_banned[column] = False
        for entry in range(space.starts[column], space.starts[column + 1]):
            state.allowed[space.rows[entry]] += 1
    state.counts[_BANS] = mark


@subroutine
def _owe(classes: Classes, state: _State, images: Solutions, is_owed: bool) -> int:
    """Marks some classes, and returns the smallest."""
    starts, smallest = classes.starts, images[0]
    for image in images:
        if image >= 0:
            state.is_owed[image] = is_owed
            if starts[image + 1] - starts[image] < starts[smallest + 1] - starts[smallest]:
                smallest = image
    return int(np.int64(smallest))


@subroutine
def _record(space: Space, state: _State, depth: int, found: Solutions) -> bool:
    """Notes a cluster with no syndrome if it has a label, and says whether `found` is now full."""
    for word in range(space.labels.shape[1]):
        label = np.uint64(0)
        for level in range(depth + 1):
            label ^= space.labels[state.levels[level, _COLUMN], word]
        if label:
            for level in range(found.shape[1]):
                found[state.counts[_FOUND], level] = state.levels[level, _COLUMN] if level <= depth else -1
            state.counts[_FOUND] += 1
            break
    return bool(state.counts[_FOUND] == len(found))
