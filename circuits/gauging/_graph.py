"""The graph on an operator's qubits: the edges that the checks need, and short cycles."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ...core.gf2 import Span, from_support, support
from ..codes.code import Layout, Operator
from ..codes.paulis import Pauli

Edge: TypeAlias = tuple[int, int]
"""Two vertices, each a place among the operator's qubits."""


class Graph(NamedTuple):
    operator: Operator
    edges: tuple[Edge, ...]
    pairings: tuple[tuple[int, ...], ...]
    """For each check, edges that pair up the qubits on which it anticommutes with the operator."""
    cycles: tuple[tuple[int, ...], ...]
    """With those that redundant checks imply, a basis of all."""

    def routes(self, root: int = 0) -> dict[int, int]:
        """For each vertex, the edges of a shortest path from the root, as bits."""
        return _routes(_neighbours(len(self.operator.qubits), self.edges), root)


class Skeleton:
    """The edges that every graph for this operator starts with. They pair up the checks' qubits, and connect all."""

    def __init__(self, layout: Layout, operator: Operator) -> None:
        self.operator, self.size, pauli = operator, len(operator.qubits), Pauli.of(operator)
        places = {qubit: place for place, qubit in enumerate(operator.qubits)}
        checks = [Pauli.of(check.operator) for check in layout.checks]
        clashes = [[places[qubit] for qubit in support(pauli.clashes(check))] for check in checks]
        self.edges: list[Edge] = []
        self._degrees, self._parts = [0] * self.size, list(range(self.size))
        self._pairings: list[tuple[int, ...]] = [()] * len(checks)
        for index in sorted(range(len(checks)), key=lambda index: len(clashes[index])):
            self._pairings[index] = self._pair(clashes[index])
        while len(set(self._parts)) > 1:
            by_degree = sorted(range(self.size), key=self._degrees.__getitem__)
            self._add(by_degree[0], next(each for each in by_degree if self._parts[each] != self._parts[by_degree[0]]))
        self._implied = _implied_cycles(checks, self._pairings, len(self.edges), len(layout.coordinates))
        weights = (
            len(check.operator.qubits) + len(own) for check, own in zip(layout.checks, self._pairings, strict=True)
        )
        self.longest_cycle = max(5, *weights)
        """A longer one would be the heaviest check, and would slow every round."""

    def completed(self, more: Iterable[Edge]) -> Graph:
        """The graph with more edges, and with chords across any long cycles."""
        edges = [*self.edges, *more]
        while True:
            cycles = _short_cycles(self.size, edges, self._implied)
            if not (long := [cycle for cycle in cycles if len(cycle) > self.longest_cycle]):
                return Graph(self.operator, tuple(edges), tuple(self._pairings), tuple(cycles))
            for cycle in long:
                edges.append(_chord(cycle, edges))

    def _pair(self, vertices: Sequence[int]) -> tuple[int, ...]:
        """An edge that is there comes first, then one that joins two parts, and then one between idle vertices."""
        known, rest, chosen = {edge: index for index, edge in enumerate(self.edges)}, sorted(vertices), []

        def cost(pair: Edge) -> tuple[bool, bool, int]:
            first, second = pair
            is_inner = self._parts[first] == self._parts[second]
            return pair not in known, is_inner, self._degrees[first] + self._degrees[second]

        while rest:
            pair = min(((first, second) for first in rest for second in rest if first < second), key=cost)
            chosen.append(known[pair] if pair in known else self._add(*pair))
            rest = [vertex for vertex in rest if vertex not in pair]
        return tuple(chosen)

    def _add(self, first: int, second: int) -> int:
        self.edges.append((min(first, second), max(first, second)))
        self._degrees[first] += 1
        self._degrees[second] += 1
        old, new = self._parts[first], self._parts[second]
        self._parts = [new if part == old else part for part in self._parts]
        return len(self.edges) - 1


def _implied_cycles(checks: Sequence[Pauli], pairings: Sequence[Sequence[int]], edges: int, n: int) -> Span:
    """Where checks multiply to the identity, their deformed versions multiply to a check on a cycle."""
    span, implied = Span(), Span()
    for check, pairing in zip(checks, pairings, strict=True):
        rest = span.reduce((check.x << n | check.z) << edges | from_support(pairing))
        (span if rest >> edges else implied).add(rest)
    return implied


def _short_cycles(size: int, edges: Sequence[Edge], implied: Span) -> list[tuple[int, ...]]:
    """Horton's candidates, shortest first. Among equals, the one on the least used edges comes first."""
    neighbours, by_length = _neighbours(size, edges), dict[int, set[int]]()
    for root in range(size):
        routes = _routes(neighbours, root)
        for index, (first, second) in enumerate(edges):
            if cycle := routes[first] ^ routes[second] ^ 1 << index:
                by_length.setdefault(cycle.bit_count(), set()).add(cycle)
    span, loads, chosen = implied.copy(), Counter[int](), []
    for _, cycles in sorted(by_length.items()):
        while len(span) <= len(edges) - size and (cycles := {cycle for cycle in cycles if cycle not in span}):
            best = min(cycles, key=lambda cycle: (sum(loads[edge] ** 2 for edge in support(cycle)), cycle))
            span.add(best)
            chosen.append(tuple(support(best)))
            loads.update(chosen[-1])
    return chosen


def _chord(cycle: Sequence[int], edges: Sequence[Edge]) -> Edge:
    """Across the middle, between the two vertices with the fewest edges."""
    ring, rest = list(edges[cycle[0]]), [edges[index] for index in cycle[1:]]
    while len(rest) > 1:
        rest.remove(step := next(edge for edge in rest if ring[-1] in edge))
        ring.append(sum(step) - ring[-1])
    degrees = Counter(vertex for edge in edges for vertex in edge)
    first, second = min(
        zip(ring, ring[len(ring) // 2 :], strict=False), key=lambda ends: sum(map(degrees.__getitem__, ends))
    )
    return min(first, second), max(first, second)


def _neighbours(size: int, edges: Sequence[Edge]) -> list[list[tuple[int, int]]]:
    found: list[list[tuple[int, int]]] = [[] for _ in range(size)]
    for index, (first, second) in enumerate(edges):
        found[first].append((second, index))
        found[second].append((first, index))
    return found


def _routes(neighbours: Sequence[Sequence[tuple[int, int]]], root: int) -> dict[int, int]:
    routes, queue = {root: 0}, [root]
    for vertex in queue:
        for other, edge in neighbours[vertex]:
            if other not in routes:
                routes[other] = routes[vertex] | 1 << edge
                queue.append(other)
    return routes
