"""A code's distance as problems for the search. Importing this loads numba."""

import numpy as np

from ...core import gf2
from ...core.search import Bounds, Problem, lightened
from .code import Layout


def code_bounds(layout: Layout) -> dict[str, Bounds]:
    """For each of the code's two Paulis, the search for its lightest dressed logical operator.

    Those commute with the stabilizers of the other Pauli, and not with all of its bare logical operators.
    """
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
