"""Sets of gate orders in which to search, each with a first member. Gates of one orbit share their time."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components

from ...core.search import orbits
from ...core.sparse import Indices, Words, row_keys
from ..orders.edge_colouring import colour_edges
from ._annealing_kernel import Board
from ._gates import Gates
from ._structure import overlaps
from .tables import as_lists


class Quotient:
    """The Tanner graph modulo a group that acts freely on it."""

    def __init__(self, gates: Gates, symmetries: Sequence[Indices]) -> None:
        self.symmetries, names = symmetries, orbits(symmetries, len(gates.qubits))
        _, self.firsts, self.orbits = np.unique(names, return_index=True, return_inverse=True)
        self.gates, self.sides = gates, gates.sides[self.firsts]
        checks, self.qubits = (
            self._vertices(owners, count)
            for owners, count in ((gates.checks, len(gates.sizes)), (gates.qubits, gates.n))
        )
        self.ends = np.column_stack([checks[gates.checks], checks.max() + 1 + self.qubits[gates.qubits]])[self.firsts]
        # Keys must be those of one check and one qubit of each orbit, and not of whichever gate came first.
        self._at_check, self._at_qubit = (
            self._at_first(owners, each) for owners, each in ((gates.checks, checks), (gates.qubits, self.qubits))
        )

    def _vertices(self, owners: Indices, count: int) -> Indices:
        least = np.full(count, len(self.firsts))
        np.minimum.at(least, owners, self.orbits)
        return np.asarray(np.unique(least, return_inverse=True)[1])

    def _at_first(self, owners: Indices, vertices: Indices) -> Indices:
        chosen = np.flatnonzero(np.isin(owners, np.unique(vertices, return_index=True)[1]))
        return chosen[np.argsort(self.orbits[chosen])]

    def coloured(self, chosen: Indices) -> Indices:
        """The fewest layers for some of the gates."""
        return np.array(colour_edges([(check, qubit) for check, qubit in self.ends[chosen].tolist()]), dtype=np.int64)

    def board(self, ranges: Indices, movable: Indices, *, interleaves: bool, is_free: bool) -> Board:
        gates, count = self.gates, len(self.firsts)
        own, other = gates.meetings
        kept = np.isin(own, self._at_check) & (gates.sides[own] != gates.sides[other])
        own, other, keys = self.orbits[own[kept]], other[kept], row_keys(len(gates.sizes) + gates.n)[:, 0]
        vertices = as_lists(self.ends.T.ravel(), np.tile(np.arange(count), 2), int(self.ends.max()) + 1)
        pairs = self.pairs if is_free else []
        users, affected = [np.arange(count)], [self.ends[:, 0]]
        if interleaves:
            users, affected = (
                [*users, np.arange(count), self.orbits[other]],
                [*affected, self.ends[:, 1], self.ends[own, 0]],
            )
        links = np.unique(np.column_stack([np.concatenate(users), np.concatenate(affected)]), axis=0)
        members = np.array([gate for pair in pairs for gate in pair], dtype=np.int64)
        owners = np.repeat(np.arange(len(pairs)), [len(pair) for pair in pairs])
        return Board(
            ends=np.ascontiguousarray(self.ends),
            ranges=np.ascontiguousarray(ranges),
            movable=movable,
            sides=self.sides,
            gates=vertices,
            touches=as_lists(own, np.arange(len(own)), count),
            touched=self.orbits[other],
            touch_keys=keys[gates.checks[other]],
            label_keys=self._label_keys(),
            check_keys=keys[gates.checks[self._at_qubit]],
            affected=as_lists(links[:, 0], links[:, 1], count),
            pairs=as_lists(owners, members, len(pairs)),
            pairs_of=as_lists(members, owners, count),
        )

    def _label_keys(self) -> Words:
        """Linear in the label, so that a hook and its complement in the check agree."""
        labels = np.array(self.gates.labels)[self.sides, self.gates.qubits[self._at_check]]
        bits = np.unpackbits(labels.view(np.uint8), axis=1)
        return np.asarray(np.bitwise_xor.reduce(bits * row_keys(bits.shape[1])[:, 1], axis=1))

    @cached_property
    def pairs(self) -> list[tuple[int, ...]]:
        names = self.orbits.tolist()
        found = (sorted((names[x], names[z]) for x, z in shared) for shared in overlaps(self.gates))
        return list(dict.fromkeys(tuple(gate for pair in shared for gate in pair) for shared in found))


class Space:
    """If it has no stages it is free: `times` may then entangle checks, and the annealing has to mend that."""

    def __init__(self, quotient: Quotient, times: Indices, ranges: Indices, *, interleaves: bool = False) -> None:
        self.quotient, self.times, self.ranges, self.interleaves = quotient, times, ranges, interleaves
        self.is_free = interleaves and not ranges[:, 0].any()

    def board(self, sides: Sequence[int]) -> Board:
        movable = np.flatnonzero(np.isin(self.quotient.sides, sides))
        return self.quotient.board(self.ranges, movable, interleaves=self.interleaves, is_free=self.is_free)

    def without_symmetry(self, quotient: Quotient) -> "Space":
        """The same times, in the quotient by no group."""
        return Space(
            quotient, self.times[self.quotient.orbits], self.ranges[self.quotient.orbits], interleaves=self.interleaves
        )


def in_turn(quotient: Quotient) -> Space:
    """All Z checks, and then all X checks."""
    return _in_stages(quotient, 1 - quotient.sides)


def left_right(quotient: Quotient, halves: Indices) -> Space:
    """X checks meet the left half and then the right, and Z checks follow one stage behind (arXiv:2603.05481).

    The first stage of a round runs beside the third of the round before.
    """
    return _in_stages(quotient, quotient.sides + halves[quotient.gates.qubits[quotient.firsts]])


def sandwich(quotient: Quotient, halves: Indices) -> Space | None:
    """X checks meet some of the left half, the right half, and the rest of the left, as Z checks do the reverse.

    It needs each X and Z check that meet to share one qubit of each half. Of their two outer gates, one must then
    be early and the other late, which ties the gates into classes. Each is turned to keep checks and qubits balanced.
    """
    is_outer = quotient.sides == halves[quotient.gates.qubits[quotient.firsts]]
    pairs = np.array(
        [
            [gate for gate in pair if is_outer[gate]]
            for pair in quotient.pairs
            if len(pair) == 4 and is_outer[pair[0]] != is_outer[pair[2]]
        ]
    )
    if not len(pairs) or len(pairs) < len(quotient.pairs):
        return None
    count = len(is_outer)
    ties = scipy.sparse.coo_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
    classes, signs = connected_components(ties, directed=False)[1], 1 - 2 * quotient.sides
    loads: defaultdict[int, Counter[int]] = defaultdict(Counter)
    users: defaultdict[int, list[int]] = defaultdict(list)
    for gate in np.flatnonzero(is_outer).tolist():
        for vertex in quotient.ends[gate].tolist():
            loads[int(classes[gate])][vertex] += int(signs[gate])
            users[vertex].append(int(classes[gate]))
    turns, balance = dict[int, int](), Counter[int]()
    for root in loads:
        queue = [] if root in turns else [root]
        for name in queue:
            if name not in turns:
                turns[name] = -1 if sum(load * balance[vertex] for vertex, load in loads[name].items()) > 0 else 1
                balance.update({vertex: turns[name] * load for vertex, load in loads[name].items()})
                queue += sorted({other for vertex in loads[name] for other in users[vertex]} - turns.keys())
    space = _in_stages(quotient, 1 + is_outer * signs * np.array([turns.get(name, 0) for name in classes.tolist()]))
    return Space(quotient, space.times, space.ranges, interleaves=True)


def interleaved(quotient: Quotient, spare: int) -> Space:
    """Any gate in any of the fewest layers that there could be, and some more."""
    times = quotient.coloured(np.arange(len(quotient.sides)))
    return Space(quotient, times, np.tile([0, times.max() + 1 + spare], (len(times), 1)), interleaves=True)


def _in_stages(quotient: Quotient, stages: Indices) -> Space:
    times, ranges, start = np.zeros(len(stages), np.int64), np.zeros((len(stages), 2), np.int64), 0
    colours = [quotient.coloured(np.flatnonzero(stages == stage)) for stage in range(3)]
    lengths = [int(each.max(initial=-1)) + 1 for each in colours]
    for stage, length in enumerate(lengths):
        times[stages == stage], ranges[stages == stage] = start + colours[stage], (start, start + length)
        start += length
    return Space(quotient, times, ranges)
