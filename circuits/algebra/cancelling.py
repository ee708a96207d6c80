"""Sums over GF(2), in which equal terms cancel."""

import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from ...core import InputError
from .polynomials import Powers

_Term = TypeVar("_Term", int, Powers)


def cancel(terms: Sequence[_Term], *, place: str, given: object, where: str) -> tuple[_Term, ...]:
    """The terms that occur an odd number of times, sorted. Warns if any cancel, and refuses a sum of zero."""
    kept = tuple(sorted(term for term, count in Counter(terms).items() if count % 2))
    if len(kept) < len(terms):
        cause = f"{place}: terms of {given!r} coincide {where} and cancel"
        if not kept:
            raise InputError(f"{cause}, leaving nothing; change the polynomial")
        warnings.warn(f"{cause}, leaving {len(kept)} of {len(terms)}", stacklevel=4)
    return kept
