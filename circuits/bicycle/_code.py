"""Bivariate bicycle codes (Bravyi et al., Nature 627, 778), on tori that may be twisted."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from ...core import InputError
from ...core.gf2 import from_support, support, to_array
from ...core.limits import require_within
from ...core.values import shorten
from ..codes.code import Layout, Operator, Schedule
from ..codes.logicals import css_logicals
from ..codes.translations import block_translations
from ._layout import bb_checks, bb_coordinates
from ._polynomial import Monomial, format_polynomial, parse_polynomial
from ._schedule import bb_schedule
from ._torus import Torus, check_variables, read_torus

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class BivariateBicycleCode:
    """The code with H_X = [A|B] and H_Z = [Bᵀ|Aᵀ], where x^M = x^twist y^N = 1 on the torus (M, N) or (M, N, twist).

    A torus M is (M, 1). In the polynomials, pi and z stand for xy.
    The order of the terms sets the order of the gates. Terms that coincide on the torus cancel, with a warning.
    A code with no logical qubits raises `InputError`. Only the codes of `bb_code` have a name and a distance.

    >>> code = BivariateBicycleCode(torus=(12, 6), a="x**3 + y + y²", b="y^3+x+x^2")
    >>> code.n, code.k, code.distance, code.a
    (144, 12, None, 'x^3+y+y^2')
    >>> code.z_check_matrix.shape, code.x_logicals.shape
    ((72, 144), (12, 144))
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

    torus: tuple[int, ...]
    a: str
    b: str
    # Not arguments, so that `dataclasses.replace` cannot carry them over to another code.
    name: str | None = field(default=None, init=False)
    distance: int | None = field(default=None, init=False)
    layout: Layout = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        torus = read_torus(self.torus)
        n = 2 * torus.size
        require_within("DENSE_QUBITS", n, f"--torus: {_spell(torus, ',')} has {{}} qubits")
        check_variables(self.torus, self.a, flag="a")
        check_variables(self.torus, self.b, flag="b")
        a, b = _read_terms(self.a, torus, flag="a"), _read_terms(self.b, torus, flag="b")
        checks = bb_checks(torus, a, b)
        rows = [from_support(check.operator.qubits) for check in checks]
        xs, zs = css_logicals(rows[: torus.size], rows[torus.size :], n)
        if not xs:
            raise InputError(
                f"--a {self.a!r} and --b {self.b!r} on --torus {_spell(torus, ',')} give k = 0, a code with no "
                "logical qubits; change a polynomial or the torus"
            )
        logicals = {
            pauli: tuple(Operator(pauli, tuple(support(row))) for row in found)
            for pauli, found in (("X", xs), ("Z", zs))
        }
        object.__setattr__(self, "torus", torus.entries)
        object.__setattr__(self, "a", format_polynomial(a))
        object.__setattr__(self, "b", format_polynomial(b))
        layout = Layout(
            coordinates=bb_coordinates(torus),
            checks=checks,
            logicals=logicals,
            translations=block_translations(map(torus.translate, ((1, 0), (0, 1))), checks, n),
            halves=(0,) * torus.size + (1,) * torus.size,
        )
        object.__setattr__(self, "layout", layout)

    @property
    def n(self) -> int:
        """The number of data qubits."""
        return len(self.layout.coordinates)

    @property
    def k(self) -> int:
        """The number of logical qubits."""
        return len(self.layout.logicals["X"])

    @property
    def x_check_matrix(self) -> NDArray[np.uint8]:
        """H_X. Site x^i y^j is row i * N + j, and its qubits are that column of the left and of the right half."""
        return self._matrix(check.operator for check in self.layout.checks if check.operator.pauli == "X")

    @property
    def z_check_matrix(self) -> NDArray[np.uint8]:
        """H_Z, numbered as H_X is."""
        return self._matrix(check.operator for check in self.layout.checks if check.operator.pauli == "Z")

    @property
    def hx(self) -> NDArray[np.uint8]:
        """`x_check_matrix`, by the name that other codes give it."""
        return self.x_check_matrix

    @property
    def hz(self) -> NDArray[np.uint8]:
        """`z_check_matrix`, likewise."""
        return self.z_check_matrix

    @property
    def x_logicals(self) -> NDArray[np.uint8]:
        """The k logical X operators. Row i anticommutes with row i of `z_logicals` and with no other."""
        return self._matrix(self.layout.logicals["X"])

    @property
    def z_logicals(self) -> NDArray[np.uint8]:
        """The k logical Z operators."""
        return self._matrix(self.layout.logicals["Z"])

    @property
    def labels(self) -> dict[str, str]:
        """What identifies the code in a file name."""
        if self.name is not None:
            return {"c": self.name}
        return {"c": "bb", "torus": _spell(read_torus(self.torus), "x"), "a": shorten(self.a), "b": shorten(self.b)}

    @cached_property
    def schedule(self) -> Schedule:
        """When each check meets each of its qubits."""
        return bb_schedule(self.layout, a_terms=len(parse_polynomial(self.a, flag="a")))

    def _matrix(self, operators: Iterable[Operator]) -> NDArray[np.uint8]:
        return to_array([from_support(operator.qubits) for operator in operators], self.n)


def _read_terms(text: str, torus: Torus, *, flag: str) -> tuple[Monomial, ...]:
    written = parse_polynomial(text, flag=flag)
    terms = torus.cancel(written)
    if len(terms) < len(written):
        cause = f"--{flag}: terms of {text!r} coincide on the torus {_spell(torus, ',')} and cancel"
        if not terms:
            raise InputError(f"{cause}, leaving nothing; change the polynomial or the torus")
        warnings.warn(f"{cause}, leaving {format_polynomial(terms)!r}", stacklevel=4)
    return terms


def _spell(torus: Torus, separator: str) -> str:
    return separator.join(map(str, torus.entries))
