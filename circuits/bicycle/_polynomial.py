"""Reading and printing sums of monomials in x and y."""

from collections.abc import Iterable
from typing import TypeAlias

from ..algebra.polynomials import format_sum, parse_sum
from ..algebra.variables import BIVARIATE

Monomial: TypeAlias = tuple[int, int]
"""The powers of x and of y."""


def parse_polynomial(text: object, *, flag: str) -> tuple[Monomial, ...]:
    """The terms in the order written, which the circuit depends on. Repeated terms are kept."""
    return tuple((i, j) for i, j in parse_sum(text, BIVARIATE, flag=flag))


def format_polynomial(terms: Iterable[Monomial]) -> str:
    """The one spelling of a list of terms. It parses back, and is safe in a file name."""
    return format_sum(terms, "xy")
