"""What a code's matrices show of its structure: its translations, and a split of its qubits into two halves."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...core.search import Effort, find_automorphisms, orbits
from ...core.sparse import Indices, from_entries
from ._gates import Gates

_SYMMETRY_WORK = 2 * 10**7
_TRIES = 24


def translations(gates: Gates, split: Indices) -> list[Indices]:
    """As permutations of the gates, generators of a large group that acts freely on the qubits and on the checks.

    It keeps the halves of `split` if they part the checks evenly, since only then can an order use both.
    """
    keys = [
        (side, frozenset(qubits)) for side, qubits in zip(gates.check_sides, gates.split(gates.qubits), strict=True)
    ]
    numbers = {key: index for index, key in enumerate(keys)}
    if len(numbers) < len(keys):
        return []

    def on_all(permutation: Indices) -> Indices | None:
        """What it does to the qubits and then the checks, if it keeps each check's side."""
        images = zip(gates.check_sides, gates.split(permutation[gates.qubits]), strict=True)
        checks = np.array([numbers.get((side, frozenset(qubits)), -1) for side, qubits in images])
        return np.append(permutation, gates.n + checks) if checks.min() >= 0 else None

    loads = np.bincount(gates.checks, 2 * split[gates.qubits] - 1)
    marks = split * (np.abs(loads).max() <= 1)
    permutations = [np.array(each) for each in gates.layout.translations]
    if not permutations:
        # One more row marks a half, and a group of its own keeps that row in place.
        marked = np.flatnonzero(marks)
        rows, columns = np.append(gates.checks, np.full(len(marked), len(keys))), np.append(gates.qubits, marked)
        matrix, groups = from_entries(rows, columns, (len(keys) + 1, gates.n)), np.append(gates.check_sides, 2)
        permutations = find_automorphisms(
            matrix, groups, lambda each: on_all(each) is not None, Effort(), most=_SYMMETRY_WORK
        )
    group = [whole for whole in map(on_all, permutations) if whole is not None]
    group = group if gates.layout.translations else _free_subgroup(group)
    codes = gates.checks * gates.n + gates.qubits
    order = np.argsort(codes)
    images = ((each[gates.n + gates.checks] - gates.n) * gates.n + each[gates.qubits] for each in group)
    return [order[np.searchsorted(codes[order], image)] for image in images]


def _free_subgroup(generators: Sequence[Indices]) -> list[Indices]:
    """Generators of an abelian group whose orbits are all as long as it is large, chosen greedily from products."""
    if not generators:
        return []
    count, elements, state = len(generators[0]), list(generators), 0
    for _ in range(4 * _TRIES):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        elements.append(elements[-1][elements[(state >> 33) % len(elements)]])
    powers = []
    for element in elements:
        lengths = set(np.bincount(orbits([element], count)).tolist())
        if len(lengths) == 1 and (length := lengths.pop()) > 1:
            powers += [
                (length // step, _power(element, step)) for step in range(1, min(length, 7)) if length % step == 0
            ]
    powers.sort(key=lambda each: -each[0])
    best: tuple[int, list[Indices]] = 1, []
    for start in range(min(len(powers), _TRIES // 4)):
        size, chosen, names = 1, list[Indices](), orbits([], count)
        for _, element in powers[start:] + powers[:start]:
            if names[element[0]] != names[0] and all(np.array_equal(element[each], each[element]) for each in chosen):
                steps, power = 1, element
                while names[power[0]] != names[0]:
                    steps, power = steps + 1, element[power]
                larger = orbits([*chosen, element], count)
                if set(np.bincount(larger).tolist()) == {size * steps} and _is_free([*chosen, element], size * steps):
                    size, chosen, names = size * steps, [*chosen, element], larger
        best = max(best, (size, chosen), key=lambda each: each[0])
    return best[1]


def _is_free(generators: Sequence[Indices], size: int) -> bool:
    """Whether the group has only as many elements as its orbits have points. Elements are told apart by a digest."""
    marks = np.arange(len(generators[0]), dtype=np.uint64) ** np.uint64(3) * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(
        20
    )
    found, queue = {0: int(marks @ np.arange(len(marks), dtype=np.uint64))}, [np.arange(len(marks))]
    while queue:
        element = queue.pop()
        for image in (each[element] for each in generators):
            digest = int(marks @ image.astype(np.uint64))
            if int(image[0]) not in found:
                queue.append(image)
            if found.setdefault(int(image[0]), digest) != digest:
                return False
    return len(found) == size


def _power(permutation: Indices, exponent: int) -> Indices:
    return permutation if exponent == 1 else permutation[_power(permutation, exponent - 1)]


def halves(gates: Gates, qubit_orbits: Indices) -> Indices:
    """0 or 1 for each qubit, alike within an orbit.

    In two-block, product and surface codes, an X check and a Z check that overlap share one qubit of each half. So the
    qubits are coloured to part as many such pairs as a greedy pass can.
    """
    if gates.layout.halves is not None:
        return np.array(gates.layout.halves)
    apart: defaultdict[int, list[int]] = defaultdict(list)
    for shared in overlaps(gates):
        if len(shared) == 2:
            first, second = (int(qubit_orbits[gates.qubits[gate]]) for gate, _ in shared)
            apart[first].append(second)
            apart[second].append(first)
    signs: dict[int, int] = {}
    for root in range(int(qubit_orbits.max()) + 1):
        queue = [] if root in signs else [root]
        for orbit in queue:
            if orbit not in signs:
                signs[orbit] = int(
                    math.copysign(1, -sum(signs.get(other, 0) for other in apart[orbit]) or root % 2 - 0.5)
                )
                queue += [other for other in apart[orbit] if other not in signs]
    return np.array([signs[orbit] > 0 for orbit in qubit_orbits.tolist()], dtype=np.int64)


def overlaps(gates: Gates) -> list[list[tuple[int, int]]]:
    """For each X check and Z check that meet, their two gates on each shared qubit."""
    first, second = gates.meetings
    crossing = (gates.sides[first] == 0) & (gates.sides[second] == 1)
    pairs = np.column_stack([first[crossing], second[crossing]])
    shared: defaultdict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    for (x, z), checks in zip(pairs.tolist(), gates.checks[pairs].tolist(), strict=True):
        shared[checks[0], checks[1]].append((x, z))
    return list(shared.values())
