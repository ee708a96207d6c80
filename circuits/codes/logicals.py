"""Logical operators of CSS codes. Matrices are lists of integer rows, as in `core`."""

from collections.abc import Sequence

from ...core.gf2 import Span, combine, from_support, inverse, null_space
from .stabilizers import anticommuting


def css_logicals(
    x_checks: Sequence[int],
    z_checks: Sequence[int],
    n: int,
    *,
    stabilizers: tuple[Sequence[int], Sequence[int]] | None = None,
) -> tuple[list[int], list[int]]:
    """The X and the Z logical operators, where X number i anticommutes with Z number i alone.

    If the checks are gauge generators, give the X and the Z `stabilizers` too. The operators are then bare.
    """
    x_span, z_span = Span(x_checks), Span(z_checks)
    x_centre, z_centre = (x_span, z_span) if stabilizers is None else map(Span, stabilizers)
    xs, zs = _kernel_modulo(z_span, x_centre, n), _kernel_modulo(x_span, z_centre, n)
    zs = [combine(zs, row) for row in inverse(anticommuting(zs, xs))]
    k = n - len(x_span) - len(z_centre)
    if any(anticommuting(z_checks, xs)) or any(anticommuting(x_checks, zs)):
        raise AssertionError("a logical operator anticommutes with a check")
    if len(zs) != k or anticommuting(xs, zs) != [1 << index for index in range(k)]:
        raise AssertionError("the logical operators do not form k anticommuting pairs")
    return xs, zs


def _kernel_modulo(checks: Span, stabilizers: Span, n: int) -> list[int]:
    """Each coset of the stabilizers has one member that avoids their pivots, so only k vectors are ever solved for."""
    allowed = ~from_support(stabilizers.rows)
    rows = [1 << pivot for pivot in stabilizers.rows] + [row & allowed for row in checks.rows.values()]
    return null_space(rows, n)
