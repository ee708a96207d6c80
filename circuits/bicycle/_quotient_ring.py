"""The ring of Laurent polynomials in x and y over GF(2), modulo two of them.

Its elements are the syndromes modulo those that local errors make, which are the anyons of one type. This gives what
App. D of Sahay, Williamson and Brown finds from strips, exactly and with no strip width to choose.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ...core.gf2 import Span, combine, from_support
from ._polynomial import Monomial

Matrix: TypeAlias = list[int]
"""Row i is the image of basis vector i."""
_Polynomial: TypeAlias = frozenset[Monomial]


def translations(a: Sequence[Monomial], b: Sequence[Monomial]) -> tuple[Matrix, Matrix] | None:
    """Multiplication by x and by y, or None if the ring is infinite because the polynomials share a factor."""
    basis = _groebner_basis([_cleared(a), _cleared(b)])
    leads = [_lead(each) for each in basis]
    width = min((i for i, j in leads if not j), default=None)
    height = min((j for i, j in leads if not i), default=None)
    if width is None or height is None:
        return None
    box = itertools.product(range(width), range(height))
    places = {term: place for place, term in enumerate(t for t in box if not any(_divides(m, t) for m in leads))}
    x, y = (
        [from_support(places[term] for term in _remainder(frozenset({(i + di, j + dj)}), basis)) for i, j in places]
        for di, dj in ((1, 0), (0, 1))
    )
    # Laurent polynomials keep only the part on which x and y can be inverted.
    kept = list(Span(power(product(x, y), len(places))).rows.values())
    tracked = Span(vector << len(kept) | 1 << index for index, vector in enumerate(kept))
    x, y = ([tracked.reduce(combine(each, vector) << len(kept)) for vector in kept] for each in (x, y))
    return x, y


def product(first: Matrix, second: Matrix) -> Matrix:
    return [combine(second, row) for row in first]


def power(matrix: Matrix, exponent: int) -> Matrix:
    result = [1 << index for index in range(len(matrix))]
    for bit in bin(exponent)[2:]:
        result = product(result, result)
        result = product(result, matrix) if bit == "1" else result
    return result


def _cleared(terms: Sequence[Monomial]) -> _Polynomial:
    """The polynomial times the monomial that leaves it no negative power and no monomial factor."""
    left, low = (min(powers) for powers in zip(*terms, strict=True))
    return _shifted(terms, -left, -low)


def _shifted(terms: Iterable[Monomial], di: int, dj: int) -> _Polynomial:
    return frozenset((i + di, j + dj) for i, j in terms)


def _lead(polynomial: _Polynomial) -> Monomial:
    return max(polynomial, key=lambda term: (sum(term), term))


def _divides(small: Monomial, large: Monomial) -> bool:
    return small[0] <= large[0] and small[1] <= large[1]


def _raised(polynomial: _Polynomial, term: Monomial) -> _Polynomial:
    """The multiple that leads with this term."""
    i, j = _lead(polynomial)
    return _shifted(polynomial, term[0] - i, term[1] - j)


def _remainder(polynomial: _Polynomial, basis: list[_Polynomial]) -> _Polynomial:
    rest, leads = set(), [(_lead(each), each) for each in basis]
    while polynomial:
        term = _lead(polynomial)
        divisor = next((each for lead, each in leads if _divides(lead, term)), None)
        if divisor is None:
            rest.add(term)
        polynomial ^= {term} if divisor is None else _raised(divisor, term)
    return frozenset(rest)


def _groebner_basis(basis: list[_Polynomial]) -> list[_Polynomial]:
    """Buchberger's algorithm, taking the pair of least degree first."""

    def meeting(pair: tuple[_Polynomial, _Polynomial]) -> Monomial:
        (i, j), (k, m) = map(_lead, pair)
        return max(i, k), max(j, m)

    pairs = [(meeting((basis[0], basis[1])), basis[0], basis[1])]
    while pairs:
        pairs.sort(key=lambda each: -sum(each[0]))
        term, first, second = pairs.pop()
        if new := _remainder(_raised(first, term) ^ _raised(second, term), basis):
            pairs += [(meeting((old, new)), old, new) for old in basis]
            basis = [*basis, new]
    return basis
