"""A code's distance as problems for the search. Importing this loads numba."""

import contextlib
from collections.abc import Iterable, Sequence

import numpy as np

from ...core import gf2
from ...core.search import Bounds, Effort, Problem, Spent, lightened, narrow
from ...core.sparse import Sparse, binary, from_entries, pack_columns
from .code import Layout, Operator

MIXED = "XYZ"
"""The one type of logical operator of a code with mixed checks. Its problem has these three columns for each qubit."""


def code_bounds(layout: Layout) -> dict[str, Bounds]:
    """For each of the code's two Paulis, the search for its lightest dressed logical operator.

    Those commute with the stabilizers of the other Pauli, and not with all of its bare logical operators.
    """
    if layout.is_mixed:
        logicals, n = [*layout.logicals["X"], *layout.logicals["Z"]], len(layout.coordinates)
        checks = [check.operator for check in layout.checks]
        return {MIXED: Bounds(pauli_problem(checks, logicals, single_errors(MIXED, range(n)), n))}
    products = (
        [(index,) for index in range(len(layout.checks))]
        if layout.stabilizers is None
        else [each.checks for each in layout.stabilizers]
    )
    problems = {}
    for own, other in ("XZ", "ZX"):
        watchers = layout.logicals[other]
        rows = [
            list(
                gf2.support(
                    gf2.from_support(qubit for check in factors for qubit in layout.checks[check].operator.qubits)
                )
            )
            for factors in products
            if layout.checks[factors[0]].operator.pauli == watchers[0].pauli
        ]
        labels = [operator.qubits for operator in watchers]
        known = min(layout.logicals[own], key=lambda operator: len(operator.qubits))
        problems[known.pauli] = Bounds(Problem.of_rows(lightened(rows), labels, len(layout.coordinates)))
        problems[known.pauli].offer(np.array(known.qubits))
    return problems


def code_interval(layout: Layout, *, work: int) -> tuple[int, int]:
    """Proved bounds on the code's distance."""
    parts = list(code_bounds(layout).values())
    with contextlib.suppress(Spent):
        narrow(parts, Effort(work=work))
    return int(min(part.lower for part in parts)), int(min(part.upper for part in parts))


def single_errors(letters: str, qubits: Iterable[int]) -> list[Operator]:
    return [Operator(letter, (qubit,)) for qubit in qubits for letter in letters]


def pauli_problem(
    checks: Sequence[Operator], logicals: Sequence[Operator], errors: Sequence[Operator], n: int
) -> Problem:
    """The fewest errors whose product commutes with all of the checks, and not with all of the logicals."""
    columns = _symplectic(errors, n, "XZ")
    seen, flipped = (binary(_symplectic(rows, n, "ZX").T @ columns) for rows in (checks, logicals))
    return Problem(seen, pack_columns(flipped)).restricted(np.arange(len(errors)))


def _symplectic(operators: Sequence[Operator], n: int, halves: str) -> Sparse:
    """A column for each operator, with its part in one Pauli above its part in the other."""
    places = {halves[0]: (0,), halves[1]: (n,), "Y": (0, n)}
    entries = [
        (qubit + place, index)
        for index, operator in enumerate(operators)
        for letter, qubit in operator.factors
        for place in places[letter]
    ]
    return from_entries([row for row, _ in entries], [index for _, index in entries], (2 * n, len(operators)))
