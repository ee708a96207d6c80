"""The layout of a CSS code that has no geometry."""

from collections.abc import Sequence

from ...core.gf2 import support
from .code import Check, Layout, Operator, Stabilizer
from .logicals import css_logicals
from .stabilizers import commuting_products


def css_layout(x_rows: Sequence[int], z_rows: Sequence[int], n: int) -> Layout:
    """Qubit i is at (i, 0), and row i at (i, 1) for X or (i, 2) for Z. A product of several rows is 2 further up."""
    checks: list[Check] = []
    stabilizers: list[Stabilizer] = []
    centre = []
    for y, pauli, rows, others in ((1, "X", x_rows, z_rows), (2, "Z", z_rows, x_rows)):
        first = len(checks)
        checks += [Check(Operator(pauli, tuple(support(row))), (x, y)) for x, row in enumerate(rows)]
        products = commuting_products(rows, others)
        for x, product in enumerate(products):
            factors = tuple(first + index for index in support(product.factors))
            stabilizers.append(Stabilizer(factors, (x, y + 2) if factors[1:] else checks[factors[0]].coordinates))
        centre.append([product.qubits for product in products])
    logicals = css_logicals(x_rows, z_rows, n, stabilizers=(centre[0], centre[1]))
    return Layout(
        coordinates=tuple((qubit, 0) for qubit in range(n)),
        checks=tuple(checks),
        logicals={
            pauli: tuple(Operator(pauli, tuple(support(row))) for row in rows)
            for pauli, rows in zip("XZ", logicals, strict=True)
        },
        stabilizers=tuple(stabilizers),
    )
