"""Biregular Tanner graphs by progressive edge growth (Hu, Eleftheriou and Arnold, IEEE Trans. Inf. Theory 51, 386).

A seed stands for one graph in every release, so nothing that affects the choices here may change.
"""

import hashlib
import itertools
from collections.abc import Iterator

from ...core.gf2 import from_support, support, transpose

_ATTEMPTS = 20


def grow_checks(bits: int, bit_degree: int, check_degree: int, seed: int) -> list[int]:
    """The rows of a check matrix. The last edges have little choice, so a few graphs are grown to avoid 4-cycles."""
    draws = (int.from_bytes(hashlib.sha256(f"{seed},{turn}".encode()).digest(), "big") for turn in itertools.count())
    found = []
    for _ in range(_ATTEMPTS):
        rows = _grow(bits, bit_degree, check_degree, draws)
        shared = ((first & second).bit_count() for first, second in itertools.combinations(rows, 2))
        found.append((sum(count * (count - 1) for count in shared), rows))
        if not found[-1][0]:
            break
    return min(found, key=lambda each: each[0])[1]


def _grow(bits: int, bit_degree: int, check_degree: int, draws: Iterator[int]) -> list[int]:
    room = [check_degree] * (bits * bit_degree // check_degree)
    neighbours = [0] * len(room)  # The checks that share a bit with each check.
    columns = []
    for bit in range(bits):
        own = 0
        for _ in range(bit_degree):
            # A check with as much room as there are bits left needs every one of them.
            urgent = from_support(check for check, free in enumerate(room) if free == bits - bit) & ~own
            allowed = urgent or from_support(check for check, free in enumerate(room) if free) & ~own
            farthest = list(support(_farthest(own, allowed, neighbours)))
            most = max(room[check] for check in farthest)
            emptiest = [check for check in farthest if room[check] == most]
            chosen = emptiest[next(draws) % len(emptiest)]
            own |= 1 << chosen
            room[chosen] -= 1
        for check in support(own):
            neighbours[check] |= own
        columns.append(own)
    return transpose(columns, len(room))


def _farthest(start: int, allowed: int, neighbours: list[int]) -> int:
    """The allowed checks that a search from the starting ones reaches last, or never."""
    reached = frontier = start
    while frontier:
        further = 0
        for check in support(frontier):
            further |= neighbours[check]
        if not allowed & ~(reached | further):
            break
        frontier, reached = further & ~reached, reached | further
    return allowed & ~reached
