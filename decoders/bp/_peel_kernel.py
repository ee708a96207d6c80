"""Peeling: isolated faults are read off a shot, and a short search covers the events that they leave.

A mechanism is whole if all its rows fired, and isolated if every whole mechanism that meets it lies inside it. A piece
is a whole mechanism, or a pair that hides one row and fires all its others. Sets of a shot's events, and sets of
pieces, are words.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.kernels.bits import count_ones, lowest_bit
from ...core.kernels.jit import kernel, subroutine
from ...core.sparse import Indices, Mask, Words
from ._lookup_kernel import NONE, Lookup, add_mechanism

WORD = 64
"""The most events of a shot. It may have one piece less."""
_MOST_PAIRS = 1
"""With more, half of a logical error can pass for easy, and such shots need the other basis."""
_MOST_STEPS = 500
_ONE = np.uint64(1)
_LEFT, _FITTING, _UNTRIED, _CHOSEN = range(4)


class Workspace(NamedTuple):
    row_marks: Words
    """One pseudo-random bit for each row."""
    member_marks: Words
    """For each entry of `Lookup.members`, the union of its rows' marks."""
    fired: Words
    """For each row, its event's bit, or 0 as between shots."""
    rows: NDArray[np.uint32]
    """For each event, as are the next two."""
    reaches: Words
    """The events of the whole mechanisms that hold it."""
    holders: Words
    """The pieces that hold it."""
    listed: NDArray[np.uint32]
    """Mechanisms: first the whole ones, and later the halves of pairs. The next three are about each."""
    listed_events: Words
    hidden: NDArray[np.uint32]
    """A half's one row that did not fire."""
    earlier: Indices
    """The half before it that hides the same row, or `NONE`."""
    latest: Indices
    """For each row, the last half that hides it, or `NONE` as between shots."""
    piece_events: Words
    piece_flips: Words
    levels: Words
    """For each depth of the search: the events left, and the pieces that fit them, are untried, and were chosen."""
    answer: Words


@kernel
def peel_shots(lookup: Lookup, work: Workspace, shots: Words, settled: Mask, flips: Words) -> None:
    """Marks the shots that it explains. Their lines of `flips`, zero at first, get what the explanation flips."""
    for shot in range(len(shots)):
        count = 0
        for word in range(shots.shape[1]):
            count += count_ones(shots[shot, word])
        if count <= WORD:
            events = _list_events(work, shots[shot])
            whole = _list_whole(lookup, work, count)
            left = events & ~_take_isolated(lookup, work, whole, flips[shot])
            settled[shot] = not left or _explain(lookup, work, whole, left, flips[shot])
            for row in work.rows[:count]:
                work.fired[row] = 0


@subroutine
def _list_events(work: Workspace, shot: Words) -> np.uint64:
    event = events = np.uint64(0)
    for word in range(len(shot)):
        bits = shot[word]
        while bits:
            row = np.uint64(WORD * word + lowest_bit(bits))
            work.rows[event], work.fired[row] = row, _ONE << event
            work.reaches[event] = work.holders[event] = 0
            event, events, bits = event + _ONE, events | _ONE << event, bits & (bits - _ONE)
    return events


@subroutine
def _list_whole(lookup: Lookup, work: Workspace, count: int) -> int:
    """Lists the whole mechanisms, fills `work.reaches`, and returns their number."""
    fired, followers, likely, whole = work.fired, lookup.followers, np.uint64(0), 0
    for row in work.rows[:count]:
        for index in range(lookup.leader_starts[row], lookup.leader_starts[row + _ONE]):
            least = min(fired[followers[index, 0]], fired[followers[index, 1]], fired[followers[index, 2]])
            work.listed[likely] = index
            likely += np.uint64(least != 0)
    for index in work.listed[:likely]:
        mechanism, events, is_whole = lookup.led[index], np.uint64(0), True
        for entry in range(lookup.starts[mechanism], lookup.starts[mechanism + _ONE]):
            events, is_whole = events | fired[lookup.rows[entry]], is_whole & (fired[lookup.rows[entry]] != 0)
        if is_whole:
            work.listed[whole], work.listed_events[whole], whole = mechanism, events, whole + 1
            _add_to_each(work.reaches, events, events)
    return whole


@subroutine
def _add_to_each(sets: Words, events: np.uint64, added: np.uint64) -> None:
    while events:
        sets[np.uint64(lowest_bit(events))] |= added
        events &= events - _ONE


@subroutine
def _union(sets: Words, events: np.uint64) -> np.uint64:
    union = np.uint64(0)
    while events:
        union |= sets[np.uint64(lowest_bit(events))]
        events &= events - _ONE
    return union


@subroutine
def _take_isolated(lookup: Lookup, work: Workspace, whole: int, flips: Words) -> np.uint64:
    """Adds what the isolated mechanisms flip, and returns their events."""
    taken = np.uint64(0)
    for place in range(whole):
        events = work.listed_events[place]
        if _union(work.reaches, events) == events:
            taken |= events
            add_mechanism(lookup, int(work.listed[place]), flips)
    return taken


@subroutine
def _explain(lookup: Lookup, work: Workspace, whole: int, left: np.uint64, flips: Words) -> bool:
    """Covers these events with as few pairs as it can. If all such covers flip the same, adds that and returns True."""
    singles = 0
    for place in range(whole):
        if work.listed_events[place] & left:
            singles = _add_piece(lookup, work, singles, place, place)
    pieces, covers = singles, 0
    for pairs in range(_MOST_PAIRS + 1):
        if pairs == 1:
            pieces = _add_pairs(lookup, work, singles, left)
        covers = _count_covers(work, left, singles, pieces, pairs) if pieces < WORD else -1
        if covers:
            break
    for word in range(len(flips)):
        flips[word] ^= work.answer[word]
    return covers > 0


@subroutine
def _add_piece(lookup: Lookup, work: Workspace, pieces: int, first: int, second: int) -> int:
    """Makes a piece of one listed mechanism or two, and returns the new number of pieces, which stops at `WORD`."""
    if pieces == WORD:
        return WORD
    events = work.piece_events[pieces] = work.listed_events[first] | work.listed_events[second]
    for word in range(len(work.answer)):
        other = lookup.observables[work.listed[second], word] if first != second else np.uint64(0)
        work.piece_flips[pieces, word] = lookup.observables[work.listed[first], word] ^ other
    # Many pairs only repeat another piece, and each would multiply the covers.
    rivals = work.holders[lowest_bit(events)] if first != second else np.uint64(0)
    while rivals:
        rival, rivals = lowest_bit(rivals), rivals & (rivals - _ONE)
        is_same = work.piece_events[rival] == events
        for word in range(len(work.answer) if is_same else 0):
            is_same &= work.piece_flips[rival, word] == work.piece_flips[pieces, word]
        if is_same:
            return pieces
    _add_to_each(work.holders, events, _ONE << np.uint64(pieces))
    return pieces + 1


@subroutine
def _add_pairs(lookup: Lookup, work: Workspace, pieces: int, left: np.uint64) -> int:
    """Adds the pairs that lie within these events, and returns the new number of pieces."""
    # Each mechanism is met at its last event. The marks rule out most of those that lack two rows.
    likely = marks = np.uint64(0)
    rest = left
    while rest:
        row, rest = work.rows[lowest_bit(rest)], rest & (rest - _ONE)
        marks |= work.row_marks[row]
        for entry in range(lookup.row_starts[row], lookup.row_starts[row + _ONE]):
            work.listed[likely] = lookup.members[entry]
            likely += np.uint64(count_ones(work.member_marks[entry] & ~marks) <= 1)
    halves = 0
    for mechanism in work.listed[:likely]:
        events, unfired, hidden = np.uint64(0), 0, np.uint32(0)
        for entry in range(lookup.starts[mechanism], lookup.starts[mechanism + _ONE]):
            row = lookup.rows[entry]
            events, unfired = events | work.fired[row], unfired + (work.fired[row] == 0)
            hidden = hidden if work.fired[row] else row
        work.listed[halves], work.listed_events[halves], work.hidden[halves] = mechanism, events, hidden
        halves += (unfired == 1) & (events & ~left == 0)
    for half in range(halves):
        other = work.earlier[half] = work.latest[work.hidden[half]]
        work.latest[work.hidden[half]] = half
        while other != NONE:
            if not work.listed_events[half] & work.listed_events[other]:
                pieces = _add_piece(lookup, work, pieces, half, other)
            other = work.earlier[other]
    for row in work.hidden[:halves]:
        work.latest[row] = NONE
    return pieces


@subroutine
def _count_covers(work: Workspace, left: np.uint64, singles: int, pieces: int, pairs: int) -> int:
    """The number of exact covers with at most this many pairs, or -1 if they disagree or take too long to list.

    What they flip is left in `work.answer`.
    """
    levels, depth, covers = work.levels, 0, 0
    wholes = (_ONE << np.uint64(singles)) - _ONE
    levels[0, _LEFT], levels[0, _FITTING], levels[0, _CHOSEN] = left, (_ONE << np.uint64(pieces)) - _ONE, 0
    levels[0, _UNTRIED] = work.holders[lowest_bit(left)]
    for _ in range(_MOST_STEPS):
        while not levels[depth, _UNTRIED]:
            if depth == 0:
                return covers
            depth -= 1
        piece = np.uint64(lowest_bit(levels[depth, _UNTRIED]))
        levels[depth, _UNTRIED] ^= _ONE << piece
        rest, chosen = levels[depth, _LEFT] ^ work.piece_events[piece], levels[depth, _CHOSEN] | _ONE << piece
        if rest:
            fitting = levels[depth, _FITTING] & ~_union(work.holders, work.piece_events[piece])
            fitting = fitting if count_ones(chosen & ~wholes) < pairs else fitting & wholes
            depth += 1
            levels[depth, _LEFT], levels[depth, _FITTING], levels[depth, _CHOSEN] = rest, fitting, chosen
            levels[depth, _UNTRIED] = work.holders[lowest_bit(rest)] & fitting
        elif _record(work, chosen) or not covers:
            covers += 1
        else:
            break
    return -1


@subroutine
def _record(work: Workspace, chosen: np.uint64) -> bool:
    """Writes what these pieces flip to `work.answer`, and says whether that was there already."""
    is_same = True
    for word in range(len(work.answer)):
        total, rest = np.uint64(0), chosen
        while rest:
            total, rest = total ^ work.piece_flips[lowest_bit(rest), word], rest & (rest - _ONE)
        is_same &= total == work.answer[word]
        work.answer[word] = total
    return is_same
