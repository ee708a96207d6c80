"""Products and commutation of Pauli operators, up to their signs."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...core.gf2 import from_support, support
from .code import Operator


class Pauli(NamedTuple):
    """The qubits that have an X or a Y, and those that have a Z or a Y, as the bits of integers."""

    x: int = 0
    z: int = 0

    @staticmethod
    def of(operator: Operator) -> "Pauli":
        return Pauli(*(from_support(qubit for letter, qubit in operator.factors if letter != other) for other in "ZX"))

    @property
    def operator(self) -> Operator:
        qubits = list(support(self.x | self.z))
        return Operator.of("".join("_XZY"[(self.x >> each & 1) + 2 * (self.z >> each & 1)] for each in qubits), qubits)

    def times(self, other: "Pauli") -> "Pauli":
        return Pauli(self.x ^ other.x, self.z ^ other.z)

    def clashes(self, other: "Pauli") -> int:
        """The qubits on which the two anticommute."""
        return (self.x & other.z) ^ (self.z & other.x)

    def anticommutes(self, other: "Pauli") -> bool:
        return self.clashes(other).bit_count() % 2 == 1


def product(factors: Iterable[Pauli]) -> Pauli:
    total = Pauli()
    for each in factors:
        total = total.times(each)
    return total


def commuting_with(generators: Sequence[Pauli], other: Pauli) -> list[Pauli]:
    """Generators of the products that commute with another operator. The first that does not goes into the rest."""
    rival = next((each for each in generators if each.anticommutes(other)), None)
    if rival is None:
        return list(generators)
    return [each.times(rival) if each.anticommutes(other) else each for each in generators if each is not rival]


def conjugate_pairs(generators: Sequence[Pauli]) -> list[tuple[Pauli, Pauli]]:
    """Anticommuting pairs that commute with each other. With the centre, which is left out, they generate the same."""
    pairs, rest = [], list(generators)
    while rest:
        first = rest.pop(0)
        if second := next((each for each in rest if each.anticommutes(first)), None):
            pairs.append((first, second))
            rest = [each.times(first) if each.anticommutes(second) else each for each in commuting_with(rest, first)]
    return pairs
