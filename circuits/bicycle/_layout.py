"""Where the qubits and checks of a bivariate bicycle code lie.

Site (i, j) is the square of side 2 at (2i, 2j). The places within it make the toric code's checks touch their
four nearest neighbours.
"""

from collections.abc import Sequence

from ..codes.code import Check, Operator
from ._polynomial import Monomial
from ._torus import Torus


def bb_coordinates(torus: Torus) -> tuple[tuple[int, int], ...]:
    """The left data qubits, then the right ones."""
    return (*_places(torus, 0, 1), *_places(torus, 1, 0))


def bb_checks(torus: Torus, a: Sequence[Monomial], b: Sequence[Monomial]) -> tuple[Check, ...]:
    """The X checks, then the Z checks. Both list the qubits that they reach through A first, then those through B."""
    left, right = 0, torus.size
    checks: list[Check] = []
    for pauli, sign, halves, corner in (("X", 1, (left, right), 1), ("Z", -1, (right, left), 0)):
        columns = [
            torus.translate((sign * i, sign * j), offset=half)
            for terms, half in zip((a, b), halves, strict=True)
            for i, j in terms
        ]
        for qubits, place in zip(zip(*columns, strict=True), _places(torus, corner, corner), strict=True):
            checks.append(Check(Operator(pauli, qubits), place))
    return tuple(checks)


def _places(torus: Torus, x: int, y: int) -> list[tuple[int, int]]:
    return [(2 * i + x, 2 * j + y) for i, j in torus.sites()]
