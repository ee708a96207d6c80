"""Two-block codes of circulants: H_X = [A|B] and H_Z = [Bᵀ|Aᵀ]."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property

from ...core import InputError
from ...core.limits import require_within
from ...core.values import as_integers, read_integer, shorten
from ..algebra.factors import common_factor, explain_no_common_factor
from ..algebra.polynomials import Alphabet, Powers, format_sum
from ..algebra.variables import BIVARIATE, UNIVARIATE
from ._block_code import BlockCode
from ._circulants import Circulants, Polynomial, read_orders, transposed


class _Bicycle(BlockCode):
    def _join(
        self, ring: Circulants, a: Polynomial, b: Polynomial, labels: Mapping[str, str], remedy: Callable[[], str]
    ) -> None:
        flag = "size" if "size" in labels else "torus"
        self._define(
            ring.expand([[(0, a), (1, b)]]),
            ring.expand([[(0, transposed(b)), (1, transposed(a))]]),
            n=2 * ring.size,
            labels={key: shorten(value) for key, value in labels.items()},
            shifts=ring.unit_shifts(),
            left_qubits=ring.size,
            subject=f"--a {labels['a']!r} and --b {labels['b']!r} with --{flag} {ring.spell(',')}",
            remedy=remedy,
        )


class _CyclicBicycle(_Bicycle):
    """A bicycle whose torus is one cycle, so that its polynomials are in one variable."""

    _variable: str
    _exponents: tuple[list[int], list[int]]

    def _join_cycle(
        self, ring: Circulants, a: Polynomial, b: Polynomial, labels: Mapping[str, str], variable: str
    ) -> None:
        size = ring.size
        # By the Chinese remainder theorem, each axis has a power of the variable that is one step along it alone.
        steps = [size // order * pow(size // order, -1, order) for order in ring.orders]
        of_a, of_b = (sorted(sum(map(int.__mul__, term, steps)) % size for term in each) for each in (a, b))
        spelled = {flag: format_sum(zip(each), [variable]) for flag, each in (("a", of_a), ("b", of_b))}
        vars(self).update(_variable=variable, _exponents=(of_a, of_b))
        self._join(
            ring, a, b, {**labels, **spelled}, lambda: explain_no_common_factor(size, of_a, of_b, variable=variable)
        )

    @cached_property
    def common_factor(self) -> str:
        """gcd(a, b, x^l - 1), whose degree is k / 2. The first use takes seconds, to start galois."""
        return common_factor(self.n // 2, *self._exponents, variable=self._variable)


class GeneralisedBicycleCode(_CyclicBicycle):
    """The code of two polynomials modulo x^size - 1. Either may be given as a list of two exponents or more.

    >>> code = GeneralisedBicycleCode(size=24, a="1 + x^2 + x^8 + x^15", b=[0, 2, 12, 17])
    >>> code.n, code.k, code.labels["b"]
    (48, 6, '1+x^2+x^12+x^17')
    """

    def __init__(self, *, size: object, a: object, b: object) -> None:
        ring = Circulants((read_integer(size, flag="size", least=1),))
        require_within("DENSE_QUBITS", 2 * ring.size, f"--size: {ring.size} gives {{}} qubits")
        first, second = _read(a, ring, UNIVARIATE, "a"), _read(b, ring, UNIVARIATE, "b")
        self._join_cycle(ring, first, second, {"c": "gb", "size": str(ring.size)}, "x")


class CoprimeBicycleCode(_CyclicBicycle):
    """The code of two polynomials in pi = xy, or lists of its exponents, on a torus of coprime sides.

    See arXiv:2408.10001.

    >>> code = CoprimeBicycleCode(torus=(7, 9), a="1 + pi + pi^58", b="pi^3 + pi^16 + pi^44")
    >>> code.n, code.k
    (126, 12)
    """

    def __init__(self, *, torus: object, a: object, b: object) -> None:
        ring = read_orders(torus, example="7,9", blocks=2)
        if (shared := math.gcd(*ring.orders)) > 1:
            raise InputError(
                f"--torus: the sides {ring.spell(' and ')} share the factor {shared}, so pi = xy does not reach every "
                "site; choose coprime sides, or use the family trivariate or bb"
            )
        first, second = _read(a, ring, BIVARIATE, "a"), _read(b, ring, BIVARIATE, "b")
        self._join_cycle(ring, first, second, {"c": "coprime", "torus": ring.spell("x")}, "pi")


class TrivariateBicycleCode(_Bicycle):
    """The code of two polynomials in x, y and z = xy, on a torus (M, N). See arXiv:2406.19151.

    >>> code = TrivariateBicycleCode(torus=(3, 5), a="x + z^4", b="x + y^2 + z^2")
    >>> code.n, code.k
    (30, 4)
    """

    def __init__(self, *, torus: object, a: object, b: object) -> None:
        ring = read_orders(torus, example="3,5", blocks=2)
        first, second = ring.read(a, BIVARIATE, flag="a"), ring.read(b, BIVARIATE, flag="b")
        labels = {"c": "trivariate", "torus": ring.spell("x")}
        labels |= {"a": format_sum(first, "xy"), "b": format_sum(second, "xy")}
        self._join(ring, first, second, labels, lambda: "change a polynomial or the torus")


def _read(value: object, ring: Circulants, alphabet: Alphabet[Powers], flag: str) -> Polynomial:
    """A lone number is no list of exponents, because 1 could be the polynomial or stand for x."""
    entries = [] if isinstance(value, str) and "x" in value.lower() else as_integers(value)
    exponents = [entry for entry in entries if entry is not None]
    if len(exponents) == len(entries) > 1:
        return ring.reduce([(each,) * len(ring.orders) for each in exponents], place=f"--{flag}", given=value)
    return ring.read(value, alphabet, flag=flag)
