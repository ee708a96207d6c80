"""The stabilizers of a CSS gauge group, as light products of its generators. Rows are integers, as in `core`."""

import random
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...core.gf2 import Span, combine, support

_MOST_ORDERS = 12
_PAIR_BUDGET = 2_000_000


class Product(NamedTuple):
    factors: int
    """Bit i says whether generator i is a factor."""
    qubits: int

    @property
    def cost(self) -> int:
        """The number of data errors and wrong results that flip it."""
        return self.factors.bit_count() + self.qubits.bit_count()


def anticommuting(generators: Sequence[int], others: Sequence[int]) -> list[int]:
    """For each generator, the set of the others with which it shares an odd number of qubits."""
    columns: defaultdict[int, int] = defaultdict(int)
    for index, other in enumerate(others):
        for qubit in support(other):
            columns[qubit] |= 1 << index
    clashes = [0] * len(generators)
    for index, generator in enumerate(generators):
        for qubit in support(generator):
            clashes[index] ^= columns[qubit]
    return clashes


def commuting_products(generators: Sequence[int], others: Sequence[int]) -> list[Product]:
    """Products that generate all those that commute with the others, in the order of their first factors.

    If the commuting sets of generators have a disjoint basis, it is found, with any redundant products, so a wrong
    result flips one stabilizer. Otherwise the lightest basis is NP-hard to find, and a short search stands in.
    """
    clashes = anticommuting(generators, others)
    order = list(range(len(generators)))
    found = _dependencies(generators, clashes, order)
    once = twice = 0
    for product in found:
        twice |= once & product.factors
        once |= product.factors
    chosen = [product for product in found if product.qubits and not product.factors & twice]
    if tangled := [product for product in found if product.factors & twice]:
        order = sorted({index for product in tangled for index in support(product.factors)})
        candidates = set(_lightened(tangled))
        shuffler = random.Random(0)
        for _ in range(min(_MOST_ORDERS, _PAIR_BUDGET // len(tangled) ** 2)):
            order.sort(key=lambda _: shuffler.random())  # The one method whose stream is the same in every Python.
            candidates.update(_lightened(_dependencies(generators, clashes, order)))
        chosen += _lightest_basis(candidates)
    return sorted(chosen, key=lambda product: list(support(product.factors)))


def _dependencies(generators: Sequence[int], clashes: Sequence[int], order: Sequence[int]) -> list[Product]:
    """A basis of the commuting products in which each has a factor of its own. A disjoint basis is the only such."""
    size, span, found = len(generators), Span(), []
    for index in order:
        rest = span.reduce(clashes[index] << size | 1 << index)
        if rest >> size:
            span.add(rest)
        else:
            found.append(Product(rest, combine(generators, rest)))
    return found


def _lightened(basis: Sequence[Product]) -> list[Product]:
    """Multiplies one member by another for as long as that lowers the cost."""
    shift = max(product.factors.bit_length() for product in basis)
    rows = [product.qubits << shift | product.factors for product in basis]
    improved = True
    while improved:
        improved = False
        for index, row in enumerate(rows):
            cost = row.bit_count()
            for place, other in enumerate(rows):
                if (row ^ other).bit_count() < cost and place != index:
                    rows[index] = row = row ^ other
                    cost, improved = row.bit_count(), True
    return [Product(row & (1 << shift) - 1, row >> shift) for row in rows]


def _lightest_basis(candidates: set[Product]) -> list[Product]:
    """Greedy, as for any matroid. A redundant product is kept if it reads only results that no other one reads."""
    span, chosen, used = Span(), [], 0
    ranked = sorted((product for product in candidates if product.qubits), key=lambda product: (product.cost, product))
    for product in ranked:
        if span.add(product.qubits):
            chosen.append(product)
            used |= product.factors
    for product in ranked:
        if not product.factors & used:
            chosen.append(product)
            used |= product.factors
    return chosen
