"""Annealing a gate order against a pool of known logical errors.

A move exchanges two layers along a Kempe chain, which never puts a qubit in two gates at once. A fault has a key that
stands for its detectors and observables. A pooled logical error is live while the order has all of its faults' keys.
The energy is the cost of the live ones, and a penalty for each X and Z check that the order would entangle.
"""

from typing import NamedTuple

import numpy as np

from ...core.kernels.jit import inlined, kernel, subroutine
from ...core.kernels.random import draw
from ...core.sparse import Indices, Words
from .tables import Lists

UNIT = 16
"""The least cost of a logical error."""
_TIMES = np.uint64(0x9E3779B97F4A7C15)


class Board(NamedTuple):
    """Everything is counted in orbits. A gate joins a check's vertex to a qubit's, which come after the checks'."""

    ends: Indices
    ranges: Indices
    """For each gate, its first allowed layer and one past its last."""
    movable: Indices
    sides: Indices
    gates: Lists
    """Of each vertex."""
    touches: Lists
    """For each gate, the gates of the other side on its qubit, as places in the next two."""
    touched: Indices
    touch_keys: Words
    label_keys: Words
    """For each gate, of an error of its own side on its qubit."""
    check_keys: Words
    affected: Lists
    """For each gate, the vertices whose faults depend on its time."""
    pairs: Lists
    """For each X and Z check that meet, their two gates on each shared qubit in turn."""
    pairs_of: Lists


class Pool(NamedTuple):
    starts: Indices
    """Where each vertex's entries of `keys` start. Those are the pooled faults."""
    keys: Words
    errors_of: Lists
    faults_of: Lists
    vertices: Indices
    costs: Indices


class _State(NamedTuple):
    slots: Indices
    """For each vertex and layer, its gate or -1."""
    chain: Indices
    is_present: Indices
    missing: Indices
    live: Indices
    places: Indices
    is_odd: Indices
    totals: Indices
    scratch: Words


_ENERGY, _LIVE, _ODD, _WORK = range(4)


@kernel
def fault_keys(board: Board, times: Indices) -> Words:
    """For each gate, the keys of the faults just before it on its ancilla and on its qubit."""
    keys = np.zeros((len(times), 2), np.uint64)
    for gate in range(len(times)):
        keys[gate, 0], keys[gate, 1] = _hook_key(board, times, gate), _data_key(board, times, gate)
    return keys


@kernel
def anneal(board: Board, pool: Pool, times: Indices, work: int, thresholds: Indices, random: Words) -> int:
    """Leaves in `times` the valid order of least energy that it met, and returns that energy, or -1 if it met none."""
    vertices, count = len(board.gates.starts) - 1, len(pool.costs)
    state = _State(
        np.full((vertices, board.ranges[:, 1].max()), -1),
        np.zeros(len(times), np.int64),
        np.zeros(len(pool.keys), np.int64),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        np.zeros(len(board.pairs.starts) - 1, np.int64),
        np.zeros(4, np.int64),
        np.zeros(board.ranges[:, 1].max(), np.uint64),
    )
    for error in range(count):
        state.missing[error] = pool.faults_of.starts[error + 1] - pool.faults_of.starts[error]
    for gate in range(len(times)):
        state.slots[board.ends[gate, 0], times[gate]] = state.slots[board.ends[gate, 1], times[gate]] = gate
        state.chain[gate] = gate
    _update(board, pool, state, times, len(times))
    best, least, penalty, totals = times.copy(), -1, 2 * UNIT, state.totals
    totals[_WORK] = 0
    while totals[_WORK] < work:
        if not totals[_ODD] and (least < 0 or totals[_ENERGY] < least):
            least = totals[_ENERGY]
            totals[_WORK] += len(times) // 8
            for gate in range(len(times)):
                best[gate] = times[gate]
            if least == 0:
                break
        if draw(random, 8 * len(board.movable)) == 0:  # The penalty keeps the walk at the edge of the valid orders.
            penalty = min(penalty + penalty // 8, UNIT << 20) if totals[_ODD] else max(penalty - penalty // 4, UNIT)
        gate = _pick(board, pool, state, random)
        first = times[gate]
        second = board.ranges[gate, 0] + draw(random, board.ranges[gate, 1] - board.ranges[gate, 0] - 1)
        second += second >= first
        totals[_WORK] += 10
        if second < board.ranges[gate, 1]:
            before, heat = (
                totals[_ENERGY] + penalty * totals[_ODD],
                UNIT // 2 + min(totals[_ENERGY], max(least, 0)) // 32,
            )
            length = _chain(board, state, gate, first, second)
            _exchange(board, pool, state, times, length, first + second)
            rise = totals[_ENERGY] + penalty * totals[_ODD] - before
            if 1024 * rise > heat * thresholds[draw(random, len(thresholds))]:
                _exchange(board, pool, state, times, length, first + second)
    for gate in range(len(times) if least >= 0 else 0):
        times[gate] = best[gate]
    return least


@subroutine
def _pick(board: Board, pool: Pool, state: _State, random: Words) -> int:
    """Mostly a gate at a fault of a live error."""
    if state.totals[_LIVE] and draw(random, 4) > (1 if len(state.is_odd) else 0):
        error = state.live[draw(random, state.totals[_LIVE])]
        return _any(board.gates, pool.vertices[_any(pool.faults_of, error, random)], random)
    return int(board.movable[draw(random, len(board.movable))])


@subroutine
def _any(lists: Lists, index: int, random: Words) -> int:
    return int(lists.entries[lists.starts[index] + draw(random, lists.starts[index + 1] - lists.starts[index])])


@subroutine
def _chain(board: Board, state: _State, gate: int, first: int, second: int) -> int:
    """Lists the path or cycle through a gate that alternates between its layer and another, and returns its length."""
    state.chain[0], length = gate, 1
    for direction in range(2):
        end, layer, last = direction, second, gate
        while True:
            last = state.slots[board.ends[last, end], layer]
            if last == gate:
                return length
            if last < 0:
                break
            state.chain[length], length, end, layer = last, length + 1, 1 - end, first + second - layer
    return length


@kernel
def _exchange(board: Board, pool: Pool, state: _State, times: Indices, length: int, total: int) -> None:
    for gate in state.chain[:length]:
        state.slots[board.ends[gate, 0], times[gate]] = state.slots[board.ends[gate, 1], times[gate]] = -1
    for gate in state.chain[:length]:
        times[gate] = total - times[gate]
        state.slots[board.ends[gate, 0], times[gate]] = state.slots[board.ends[gate, 1], times[gate]] = gate
    _update(board, pool, state, times, length)


@kernel
def _update(board: Board, pool: Pool, state: _State, times: Indices, length: int) -> None:
    """Brings the energy up to date with the times of the gates in the chain."""
    pairs, totals = board.pairs, state.totals
    totals[_WORK] += 40
    for gate in state.chain[:length]:
        for pair in _of(board.pairs_of, gate):
            is_odd = 0
            for entry in range(pairs.starts[pair], pairs.starts[pair + 1], 2):
                is_odd ^= times[pairs.entries[entry]] < times[pairs.entries[entry + 1]]
            totals[_ODD] += is_odd - state.is_odd[pair]
            state.is_odd[pair] = is_odd
            totals[_WORK] += 1
        for vertex in _of(board.affected, gate):
            if pool.starts[vertex] < pool.starts[vertex + 1]:
                _update_vertex(board, pool, state, times, vertex)


@subroutine
def _update_vertex(board: Board, pool: Pool, state: _State, times: Indices, vertex: int) -> None:
    gates, totals = _of(board.gates, vertex), state.totals
    for place, gate in enumerate(gates):
        is_check = board.ends[gate, 0] == vertex
        state.scratch[place] = _hook_key(board, times, gate) if is_check else _data_key(board, times, gate)
    totals[_WORK] += len(gates) * (len(gates) + (pool.starts[vertex + 1] - pool.starts[vertex]) // 8)
    for fault in range(pool.starts[vertex], pool.starts[vertex + 1]):
        is_present = 0
        for place in range(len(gates)):
            is_present |= state.scratch[place] == pool.keys[fault]
        change, state.is_present[fault] = is_present - state.is_present[fault], is_present
        if not change:
            continue
        totals[_WORK] += len(_of(pool.errors_of, fault)) // 4
        for error in _of(pool.errors_of, fault):
            state.missing[error] -= change
            if state.missing[error] == 0:
                state.live[totals[_LIVE]], state.places[error] = error, totals[_LIVE]
            elif state.missing[error] == 1 and change < 0:
                last = state.live[totals[_LIVE] - 1]
                state.live[state.places[error]], state.places[last] = last, state.places[error]
            else:
                continue
            totals[_LIVE] += change
            totals[_ENERGY] += change * pool.costs[error]


@inlined
def _of(lists: Lists, index: int) -> Indices:
    return lists.entries[lists.starts[index] : lists.starts[index + 1]]


@subroutine
def _hook_key(board: Board, times: Indices, gate: int) -> np.uint64:
    now = later = label = np.uint64(0)
    for spread in _of(board.gates, board.ends[gate, 0]):
        if times[spread] >= times[gate]:
            label ^= board.label_keys[spread]
            for touch in _of(board.touches, spread):
                is_late = times[board.touched[touch]] < times[spread]
                now ^= np.uint64(0) if is_late else board.touch_keys[touch]
                later ^= board.touch_keys[touch] if is_late else np.uint64(0)
    return _key(now, later, label)


@subroutine
def _data_key(board: Board, times: Indices, gate: int) -> np.uint64:
    now = later = np.uint64(0)
    for other in _of(board.gates, board.ends[gate, 1]):
        if board.sides[other] == board.sides[gate]:
            now ^= board.check_keys[other] if times[other] >= times[gate] else np.uint64(0)
            later ^= board.check_keys[other] if times[other] < times[gate] else np.uint64(0)
    return _key(now, later, np.uint64(0))


@subroutine
def _key(now: np.uint64, later: np.uint64, label: np.uint64) -> np.uint64:
    """The same for a fault in any round."""
    return (now ^ later * _TIMES if now else later) ^ label
