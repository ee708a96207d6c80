"""The factors of polynomials modulo x^l - 1, which decide the k of a generalised bicycle code.

galois takes seconds to start, so no code needs this module to be built.
"""

from collections.abc import Iterable
from functools import reduce
from typing import Any

from .polynomials import format_sum

_LARGEST_FACTORED = 255
_MOST_SHOWN = 8


def common_factor(size: int, *polynomials: Iterable[int], variable: str) -> str:
    """The greatest common divisor of x^size - 1 and some polynomials, each given by its exponents."""
    return _spell(_gcd(size, *polynomials), variable)


def explain_no_common_factor(size: int, a: Iterable[int], b: Iterable[int], *, variable: str) -> str:
    """The rest of a message for k = 0: what each polynomial shares with x^size - 1, and what both could."""
    modulus = f"{variable}^{size}-1"
    rule = f"k is twice the degree of gcd(a, b, {modulus})"
    if size > _LARGEST_FACTORED:
        return f"{rule}, so give a and b a common factor of {modulus}"
    factors = sorted(_gcd(size).factors()[0], key=int)
    shown = [_spell(factor, variable) for factor in factors[:_MOST_SHOWN] if len(factor.nonzero_degrees) < 14]
    more = f" and {len(factors) - len(shown)} more" * (len(shown) < len(factors))
    of_a, of_b = (common_factor(size, each, variable=variable) for each in (a, b))
    return (
        f"{rule}, but gcd(a, {modulus}) = {of_a} and gcd(b, {modulus}) = {of_b}; make both multiples of one of the "
        f"factors of {modulus}: {', '.join(shown)}{more}"
    )


def _gcd(size: int, *polynomials: Iterable[int]) -> Any:
    import galois

    operands: list[Any] = [galois.Poly.Int(sum(1 << i for i in each)) for each in ((0, size), *polynomials)]
    return reduce(galois.gcd, operands)


def _spell(polynomial: Any, variable: str) -> str:
    return format_sum([(degree,) for degree in sorted(polynomial.nonzero_degrees.tolist())], [variable])
