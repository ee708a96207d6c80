"""Interleaved syndrome circuits for bivariate bicycle codes of any weight w.

Every check of a type follows one timetable, which gives a step to each term of A and then of B. A round takes w + 2
steps, the fewest in which one ancilla can be reset, meet w qubits and be measured.

The timetables are sandwiches: the X checks take half of one polynomial, all of the other, then the second half, and
the Z checks do the same backwards. The two types are then always on different halves of the data, and a term of the
outer polynomial is wholly before or wholly after the inner one, which is what `_is_valid` asks. So a sandwich always
exists, and the search only picks the one with the mildest hook errors.
"""

import itertools
import math
import random
from collections.abc import Sequence
from typing import TypeAlias

from ..codes.code import Layout, Probe, Schedule
from ..orders.hooks import mildest_order

Timetable: TypeAlias = tuple[int, ...]

# Bravyi et al.'s depth-7 circuit, as the steps of A1, A2, A3, B1, B2, B3.
_DEPTH_7_X = (5, 1, 6, 3, 2, 4)
_DEPTH_7_Z = (0, 5, 1, 2, 3, 4)
_MAX_CANDIDATES = 12


def bb_schedule(layout: Layout, *, a_terms: int) -> Schedule:
    weight = len(layout.checks[0].operator.qubits)
    a, b = range(a_terms), range(a_terms, weight)
    x_times: Timetable = _DEPTH_7_X
    z_times: Timetable = _DEPTH_7_Z
    if (len(a), len(b)) != (3, 3):
        # Swapping the halves and inverting the torus swaps X and Z, and a reversed order has the same hooks. So the
        # order that is best for the X checks is best for the Z checks too.
        order = mildest_order(layout, _sandwiches(a, b))
        lag = len(a) * len(b) % 2  # Unequal halves put the X checks one step behind.
        x_times = tuple(lag + order.index(term) for term in range(weight))
        z_times = tuple(weight - 1 + lag - time for time in x_times)
    if not _is_valid(x_times, z_times, a, b):
        raise AssertionError(f"the timetables {x_times} and {z_times} do not measure the checks")
    n = len(layout.coordinates)
    steps = {pauli: (min(times) - 1, times, max(times) + 1) for pauli, times in (("X", x_times), ("Z", z_times))}
    probes = (Probe(index, n + index, *steps[check.operator.pauli]) for index, check in enumerate(layout.checks))
    return Schedule(period=weight + 2, cycle=(tuple(probes),))


def _is_valid(x_times: Timetable, z_times: Timetable, a: range, b: range) -> bool:
    """An X and a Z check share qubits in pairs, one pair for a term of A with a term of B.

    Their ancillas stay unentangled if the same check comes first on both qubits of every pair.
    """
    return all((x_times[i] - z_times[j]) * (x_times[j] - z_times[i]) > 0 for i in a for j in b)


def _sandwiches(a: range, b: range) -> list[tuple[int, ...]]:
    """Orders of the terms for the X checks. An outer polynomial of even length saves a layer of gates."""
    shapes = [(outer, inner) for outer, inner in ((a, b), (b, a)) if len(outer) % 2 == 0] or [(a, b), (b, a)]
    orders: dict[tuple[int, ...], None] = {}
    for outer, inner in shapes:
        half = len(outer) // 2
        for bread, filling in itertools.product(_permutations(outer), _permutations(inner)):
            order = (*bread[:half], *filling, *bread[half:])
            if order[::-1] not in orders:
                orders[order] = None
    first, *others = orders
    return [first, *(others[index] for index in _shuffled(range(len(others)), seed=0)[: _MAX_CANDIDATES - 1])]


def _permutations(terms: range) -> list[tuple[int, ...]]:
    if math.factorial(len(terms)) <= 24:
        return list(itertools.permutations(terms))
    return [tuple(terms), *(_shuffled(terms, seed=seed) for seed in range(23))]


def _shuffled(items: Sequence[int], *, seed: int) -> tuple[int, ...]:
    """Uses `random()` alone, the one method whose stream Python keeps the same between versions."""
    generator = random.Random(seed)
    return tuple(sorted(items, key=lambda _: generator.random()))
