"""Annealing the times of some gates, under bounds on the differences between pairs of them."""

from typing import NamedTuple

import numpy as np

from ...core.kernels.jit import kernel, subroutine
from ...core.kernels.random import draw
from ...core.sparse import Indices, Words
from ..search.tables import Lists

_WAIT, _BREACH = 2, 32
"""The energy of a step in an ancilla's life, and of each step by which a bound is broken."""
_HOTTEST = 14


class Rules(NamedTuple):
    movable: Indices
    owners: Indices
    """The check of each gate."""
    starts: Indices
    """The first gate of each check."""
    pairs: Lists
    """For each movable gate, places in the next three: its time less the other's is in the bounds, and is not 0."""
    others: Indices
    least: Indices
    most: Indices
    hooks: Lists
    """For each check, places in the next two: it costs so much if these of its gates all come first or all last."""
    masks: Indices
    costs: Indices
    earliest: int
    latest: int


@kernel
def anneal(rules: Rules, times: Indices, moves: int, thresholds: Indices, random: Words) -> bool:
    """Says whether it ended with no bound broken. Only then does it change the times."""
    now, saved = times.copy(), times.copy()
    for move in range(moves):
        gate = rules.movable[draw(random, len(rules.movable))]
        check, kind = rules.owners[gate], draw(random, 8)
        first, stop = rules.starts[check], rules.starts[check + 1]
        before = _energy(rules, now, check)
        for each in range(first, stop):
            saved[each] = now[each]
        if kind == 0:
            shift = draw(random, 9) - 4
            for each in range(first, stop):
                now[each] += shift if _is_movable(rules, each) else 0
        else:
            reach = stop - first if kind > 1 else rules.latest - rules.earliest
            time = now[first + draw(random, stop - first)] + draw(random, 2 * reach + 1) - reach
            for each in range(first, stop):
                if now[each] == time and _is_movable(rules, each):
                    now[each] = saved[gate]
            now[gate] = time
        allowed = thresholds[draw(random, len(thresholds))] * _HOTTEST * (moves - move) // moves
        if 1024 * (_energy(rules, now, check) - before) > allowed:
            for each in range(first, stop):
                now[each] = saved[each]
    for gate in rules.movable:
        if _breaches(rules, now, gate):
            return False
    for gate in rules.movable:
        times[gate] = now[gate]
    return True


@subroutine
def _is_movable(rules: Rules, gate: int) -> bool:
    return bool(rules.pairs.starts[gate] < rules.pairs.starts[gate + 1])


@subroutine
def _breaches(rules: Rules, times: Indices, gate: int) -> int:
    total = max(rules.earliest - times[gate], times[gate] - rules.latest, 0)
    for place in range(rules.pairs.starts[gate], rules.pairs.starts[gate + 1]):
        pair = rules.pairs.entries[place]
        gap = times[gate] - times[rules.others[pair]]
        total += max(rules.least[pair] - gap, gap - rules.most[pair], 1 if gap == 0 else 0)
    return int(total)


@subroutine
def _energy(rules: Rules, times: Indices, check: int) -> int:
    """All that depends on one check's times."""
    first, stop = rules.starts[check], rules.starts[check + 1]
    total, low, high = 0, times[first], times[first]
    for gate in range(first, stop):
        low, high = min(low, times[gate]), max(high, times[gate])
        total += _BREACH * _breaches(rules, times, gate) if _is_movable(rules, gate) else 0
    for place in range(rules.hooks.starts[check], rules.hooks.starts[check + 1]):
        hook = rules.hooks.entries[place]
        low_in, high_in, low_out, high_out = high, low, high, low
        for gate in range(first, stop):
            if np.int64(rules.masks[hook]) >> min(gate - first, 63) & 1:
                low_in, high_in = min(low_in, times[gate]), max(high_in, times[gate])
            else:
                low_out, high_out = min(low_out, times[gate]), max(high_out, times[gate])
        total += rules.costs[hook] if high_in < low_out or high_out < low_in else 0
    return int(total + _WAIT * (high - low))
