"""Matrices of polynomials on a torus of any dimension, and their binary matrices."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ...core import InputError
from ...core.gf2 import from_support
from ...core.limits import require_within
from ...core.values import as_integers
from ..algebra.cancelling import cancel
from ..algebra.polynomials import Alphabet, Powers, parse_sum
from ._block_code import require_few_gates

Polynomial: TypeAlias = tuple[Powers, ...]


class Circulants(NamedTuple):
    """The polynomials in variables of these orders. Sites are numbered with the last variable running fastest."""

    orders: tuple[int, ...]

    @property
    def size(self) -> int:
        return math.prod(self.orders)

    def spell(self, separator: str) -> str:
        return separator.join(map(str, self.orders))

    def reduce(self, terms: Sequence[Powers], *, place: str, given: object) -> Polynomial:
        reduced = [tuple(power % order for power, order in zip(term, self.orders, strict=True)) for term in terms]
        return cancel(reduced, place=place, given=given, where=f"with powers modulo {self.spell(',')}")

    def read(self, text: object, alphabet: Alphabet[Powers], *, flag: str) -> Polynomial:
        return self.reduce(parse_sum(text, alphabet, flag=flag), place=f"--{flag}", given=text)

    def shift(self, term: Powers) -> list[int]:
        """Where a monomial sends each site."""
        sites = [0]
        for power, order in zip(term, self.orders, strict=True):
            sites = [site * order + (step + power) % order for site in sites for step in range(order)]
        return sites

    def unit_shifts(self) -> list[list[int]]:
        axes = range(len(self.orders))
        return [self.shift(tuple(int(axis == other) for other in axes)) for axis in axes]

    def expand(self, blocks: Sequence[Sequence[tuple[int, Polynomial]]]) -> list[int]:
        """The binary rows. A row of blocks lists the column and the polynomial of each. x^i joins site j to j + i."""
        size = self.size
        require_few_gates(2 * size * sum(len(polynomial) for row in blocks for _, polynomial in row))
        rows: list[int] = []
        for row in blocks:
            columns = [[column * size + site for site in self.shift(term)] for column, each in row for term in each]
            rows += map(from_support, zip(*columns, strict=True)) if columns else itertools.repeat(0, size)
        return rows


def transposed(polynomial: Polynomial) -> Polynomial:
    return tuple(tuple(-power for power in term) for term in polynomial)


def read_orders(value: object, *, example: str, blocks: int) -> Circulants:
    """Reads --torus, with as many numbers as the example has, for a code of `blocks` qubits on each site."""
    entries, count = as_integers(value), example.count(",") + 1
    orders = tuple(entry for entry in entries if entry is not None and entry > 0)
    if not len(orders) == len(entries) == count:
        raise InputError(f"--torus: expected {count} whole numbers from 1 up, as in {example!r}, but got {value!r}")
    ring = Circulants(orders)
    require_within("DENSE_QUBITS", blocks * ring.size, f"--torus: {ring.spell(',')} has {{}} qubits")
    return ring
