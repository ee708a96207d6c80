"""A light operator of the target's class, and few edges beyond its skeleton with which no distance is lost."""

import itertools
import random
from collections.abc import Sequence

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import shortest_path

from ...core.sparse import Indices, Mask
from ..codes.code import Layout, Operator
from ..codes.paulis import Pauli, commuting_with, product
from ..codes.problems import pauli_problem, single_errors
from ._deformation import Deformation
from ._errors import light_errors, lightest
from ._graph import Edge, Graph, Skeleton
from ._target import Target, require_light, side_distances

_FRESH_STARTS = 25
"""After so many searches, edges are only added, which is sure to end."""
_TRIES = 60
_COVER_WORK = 30_000_000
_REPRESENTATIVES = 8


def expanded_graph(target: Target) -> Graph:
    """Light errors show cuts that too few edges cross. The edges are chosen anew for all the cuts seen so far."""
    skeleton, blocks = _skeleton(target), target.blocks
    aim = min(weight for letter, weight in side_distances(blocks.code).items() if letter in target.letters)
    rests: dict[tuple[bool, ...], int] = {}
    """For each cut, the least weight that an error across it has on the blocks."""
    added: list[Edge] = []
    for number in itertools.count():
        graph = skeleton.completed(added)
        if not (errors := light_errors(Deformation(blocks, graph), target.letters, below=aim, seed=number)):
            break
        for error in errors:
            if error.side.any():
                rests[tuple(error.side.tolist())] = error.weight - int(_crossings(error.side[None], graph.edges)[0])
            else:  # The blocks themselves have it, so their distance was overestimated.
                aim = error.weight
        if rests:
            kept, sides = added if number >= _FRESH_STARTS else [], np.array(list(rests))
            edges = [*skeleton.edges, *kept]
            needs = aim - np.array(list(rests.values())) - _crossings(sides, edges)
            added = kept + edges_across(sides, needs, edges, seed=number)
    return graph


def edges_across(sides: Mask, needs: Indices, edges: Sequence[Edge], *, seed: int) -> list[Edge]:
    """Few new edges of which each cut gets as many as it needs. They prefer idle vertices, and close short cycles."""
    sides, needs, size = sides[needs > 0], needs[needs > 0], sides.shape[1]
    if not len(needs):
        return []
    ends = np.array(edges).T
    lengths = shortest_path(
        scipy.sparse.csr_matrix((np.ones(len(edges)), tuple(ends)), shape=(size, size)), directed=False, unweighted=True
    ).astype(np.int64)
    degrees, generator = np.bincount(ends.ravel(), minlength=size), random.Random(seed)
    tries = min(max(_COVER_WORK // (sides.size * size * int(needs.max())), 2), _TRIES)
    found = (_greedy(sides, needs, lengths, degrees, generator, is_bold=number > 0) for number in range(tries))
    return min(found, key=lambda each: (len(each[0]), each[1]))[0]


def _greedy(
    sides: Mask, needs: Indices, lengths: Indices, degrees: Indices, generator: random.Random, *, is_bold: bool
) -> tuple[list[Edge], int]:
    """Each edge crosses the most of what is still needed, or if `is_bold` nearly. Returns their cost too."""
    chosen, total, left, degrees = [], 0, needs.copy(), degrees.copy()
    while left.max() > 0:
        # These floats are small integers, so their products are exact on every machine.
        open_, weights = sides[left > 0].astype(np.float64), (left[left > 0] ** 2).astype(np.float64)
        inside = weights @ open_
        gains = inside[:, None] + inside - 2 * (open_.T * weights) @ open_
        costs = degrees[:, None] ** 2 + degrees**2 + 4 * np.maximum(lengths - 3, 0) + 20 * (lengths == 1)
        firsts, seconds = np.nonzero(np.triu(gains >= gains.max() * (1 - is_bold * generator.random() / 3)))
        options = np.flatnonzero(
            costs[firsts, seconds] <= costs[firsts, seconds].min() + 8 * is_bold * generator.random()
        )
        pick = options[int(generator.random() * len(options))]
        chosen.append(edge := (int(firsts[pick]), int(seconds[pick])))
        total += int(costs[edge])
        left -= _crossings(sides, [edge])
        degrees[list(edge)] += 1
        through = lengths[:, edge[0], None] + 1 + lengths[edge[1]]
        lengths = np.minimum(lengths, np.minimum(through, through.T))
    for edge in list(chosen):
        if (without := left + _crossings(sides, [edge])).max() <= 0:
            chosen.remove(edge)
            left = without
    return chosen, total


def _crossings(sides: Mask, edges: Sequence[Edge]) -> Indices:
    firsts, seconds = np.array(edges, dtype=np.int64).reshape(-1, 2).T
    return np.asarray((sides[:, firsts] != sides[:, seconds]).sum(axis=1), dtype=np.int64)


def _skeleton(target: Target) -> Skeleton:
    blocks, pauli = target.blocks, target.pauli
    if not target.is_explicit:
        n, parts = blocks.code.n, []
        for start in range(0, blocks.n, n):
            if any(own := Pauli(*(half >> start & (1 << n) - 1 for half in pauli))):
                parts.append(Pauli(*(half << start for half in _lightened(blocks.code.layout, own))))
        pauli = product(parts)
        require_light(pauli.operator)
    return Skeleton(blocks.layout, pauli.operator)


def _lightened(layout: Layout, pauli: Pauli) -> Pauli:
    """Of the lightest operators found in its class, the one with the fewest edges."""
    letters, n = "XYZ" if all(pauli) else "X" if pauli.x else "Z", len(layout.coordinates)
    logicals = [Pauli.of(each) for group in layout.logicals.values() for each in group]
    # What commutes with all that commutes with the operator is in its class, or is trivial.
    checks = [
        *(check.operator for check in layout.checks),
        *(each.operator for each in commuting_with(logicals, pauli)),
    ]
    rival, errors = next(each for each in logicals if each.anticommutes(pauli)), single_errors(letters, range(n))
    problem, found = pauli_problem(checks, [rival.operator], errors, n), [pauli]
    below = len(pauli.operator.qubits) + 1
    while solutions := lightest(problem, below=below, seed=below):
        found = [product(Pauli.of(errors[column]) for column in columns) for columns in solutions[:_REPRESENTATIVES]]
        below = len(solutions[0])
    return min(found, key=lambda each: _size(layout, each.operator))


def _size(layout: Layout, operator: Operator) -> int:
    require_light(operator)
    return len(Skeleton(layout, operator).edges)
