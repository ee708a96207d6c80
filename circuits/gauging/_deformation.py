"""The operators of a deformed code, from its blocks and its graph."""

from dataclasses import dataclass
from functools import cached_property

from ...core.gf2 import support
from ..codes.code import Check, Layout, Operator
from ..codes.copies import Copies
from ..codes.paulis import Pauli, commuting_with, conjugate_pairs
from ._graph import Graph


@dataclass(frozen=True)
class Deformation:
    """The edges follow the blocks' qubits. The vertex checks follow their checks, and the cycle checks come last."""

    blocks: Copies
    graph: Graph

    @property
    def edge_basis(self) -> str:
        """In which the edges are reset and read. It is the one that keeps the code CSS, if either does."""
        return "X" if self.graph.operator.pauli == "Z" else "Z"

    @property
    def edge_qubits(self) -> range:
        return range(self.blocks.n, self.blocks.n + len(self.graph.edges))

    @property
    def vertex_checks(self) -> range:
        return range(first := len(self.graph.pairings), first + len(self.graph.operator.qubits))

    @property
    def cycle_checks(self) -> range:
        return range(first := self.vertex_checks.stop, first + len(self.graph.cycles))

    @cached_property
    def pauli(self) -> Pauli:
        return Pauli.of(self.graph.operator)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        plain, graph = self.blocks.layout.checks, self.graph
        stars: list[list[int]] = [[] for _ in graph.operator.qubits]
        for qubit, edge in zip(self.edge_qubits, graph.edges, strict=True):
            for vertex in edge:
                stars[vertex].append(qubit)
        other = "X" if self.edge_basis == "Z" else "Z"
        vertices = (
            Operator(letter, (qubit,)).times(Operator(other, tuple(star)))
            for (letter, qubit), star in zip(graph.operator.factors, stars, strict=True)
        )
        return (
            *(
                Check(check.operator.times(self._on_edges(pairing)), check.coordinates)
                for check, pairing in zip(plain, graph.pairings, strict=True)
            ),
            *(Check(operator, self._place(index, 2)) for index, operator in enumerate(vertices)),
            *(Check(self._on_edges(cycle), self._place(index, 3)) for index, cycle in enumerate(graph.cycles)),
        )

    @cached_property
    def layout(self) -> Layout:
        return Layout(
            coordinates=(
                *self.blocks.layout.coordinates,
                *(self._place(edge, 1) for edge in range(len(self.graph.edges))),
            ),
            checks=self.checks,
            logicals={
                basis: tuple(self.dressed(pair[half].operator) for pair in self.survivors)
                for half, basis in enumerate("XZ")
            },
        )

    @cached_property
    def survivors(self) -> list[tuple[Pauli, Pauli]]:
        """The k - 1 logical qubits that the measurement leaves alone, on the blocks' own qubits."""
        return conjugate_pairs(self.commuting("XZ"))

    def commuting(self, bases: str) -> list[Pauli]:
        """Generators of the logical operators of these bases that commute with the measured one."""
        logicals = self.blocks.layout.logicals
        return commuting_with([Pauli.of(each) for basis in bases for each in logicals[basis]], self.pauli)

    def byproduct(self, operator: Operator) -> tuple[int, ...]:
        """The edges whose results flip an operator that commutes with the measured one."""
        edges = 0
        for qubit in support(self.pauli.clashes(Pauli.of(operator))):
            edges ^= self._routes[qubit]
        return tuple(support(edges))

    def dressed(self, operator: Operator) -> Operator:
        """Such an operator, extended onto the edges so that it commutes with the vertex checks."""
        return operator.times(self._on_edges(self.byproduct(operator)))

    @cached_property
    def _routes(self) -> dict[int, int]:
        return {self.graph.operator.qubits[vertex]: route for vertex, route in self.graph.routes().items()}

    @cached_property
    def _top(self) -> float:
        layout = self.blocks.layout
        return max(place[1] for place in (*layout.coordinates, *(check.coordinates for check in layout.checks)))

    def _place(self, index: int, row: int) -> tuple[float, ...]:
        """Edges, vertex checks and cycle checks each have a row above the blocks."""
        return (index, self._top + row, *[0] * (len(self.blocks.layout.coordinates[0]) - 2))

    def _on_edges(self, edges: tuple[int, ...]) -> Operator:
        return Operator(self.edge_basis, tuple(self.blocks.n + edge for edge in edges))
