"""The light logical errors of a measurement.

A vertex check has no earlier value in the first deformed round, so there an error need not commute with it. An error on
the edges in their own basis then does nothing. What is left is a logical error of the blocks times the vertex checks of
some set of vertices, which has one error on each edge that leaves that set.
"""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.gf2 import from_support
from ...core.search import Effort, Problem, can_sample, sample_lightest
from ...core.sparse import Mask
from ..codes.code import Check, Operator
from ..codes.problems import pauli_problem, single_errors
from ._deformation import Deformation

_GLANCE, _LOOK = 1_500_000, 60_000_000


class Hook(NamedTuple):
    """A fault on a check's ancilla, with the places in the check of the qubits that it has met, as bits."""

    check: int
    met: int


class LightError(NamedTuple):
    weight: int
    side: Mask
    """For each vertex, whether it is in the set."""
    hooks: list[Hook]
    """Those of vertex checks."""


def light_errors(
    deformation: Deformation, letters: str, times: Sequence[Sequence[int]] = (), *, below: int, seed: int
) -> list[LightError]:
    """Some of the lightest errors in these letters. With the times of the gates, a hook error counts as one."""
    n, vertices = deformation.edge_qubits.stop, deformation.vertex_checks
    edge_letter = "X" if deformation.edge_basis == "Z" else "Z"
    errors = single_errors(letters, range(deformation.blocks.n)) + single_errors(edge_letter, deformation.edge_qubits)
    hooks = dict(enumerate(hook_errors(deformation.checks, times, letters), start=len(errors)))
    errors += [error for _, error in hooks.values()]
    checks = [check.operator for index, check in enumerate(deformation.checks) if index not in vertices]
    logicals = [deformation.dressed(each.operator) for each in deformation.commuting("XZ")]
    routes, found = deformation.graph.routes(), []
    for columns in lightest(pauli_problem(checks, logicals, errors, n), below=below, seed=seed):
        factors = (factor for column in columns for factor in errors[column].factors)
        edges = (
            from_support(qubit for letter, qubit in factors if letter != deformation.edge_basis) >> deformation.blocks.n
        )
        side = np.array([(routes[vertex] & edges).bit_count() % 2 == 1 for vertex in range(len(vertices))])
        used = [hooks[column][0] for column in columns if column in hooks]
        found.append(LightError(len(columns), side, [hook for hook in used if hook.check in vertices]))
    return found


def hook_errors(checks: Sequence[Check], times: Sequence[Sequence[int]], letters: str) -> list[tuple[Hook, Operator]]:
    """What one faulty gate can leave on several qubits. Up to its check, that is on those that the check has met."""
    found = []
    for index, ((operator, *_), own) in enumerate(zip(checks, times, strict=bool(times))):
        places = sorted(range(len(own)), key=own.__getitem__)
        qubits, spread = (
            [operator.qubits[place] for place in places],
            "".join(operator.letters[place] for place in places),
        )
        for count in range(1, len(own) - 1) if set(spread) <= set(letters) else ():
            hook = Hook(index, from_support(places[: count + 1]))
            # The gate's own qubit may have any error.
            for letter in letters if count < len(own) - 2 else letters.replace(spread[count], ""):
                found.append((hook, Operator.of(spread[:count] + letter, qubits[: count + 1])))
    return found


def lightest(problem: Problem, *, below: int, seed: int) -> list[list[int]]:
    """Some of the lightest solutions under a weight. Only if a glance finds none does it take a long look."""
    if below <= 1 or not problem.labels.any():
        return []
    if len(free := np.flatnonzero((problem.sizes == 0) & problem.labels.any(axis=1))):
        return [[column] for column in free.tolist()]
    if not problem.height:
        return []
    if not can_sample(problem):
        warnings.warn(
            "--measure: the code is too large to search for all light errors, so distance may be lost", stacklevel=1
        )
        return []
    for work in (_GLANCE, _LOOK):
        effort = Effort()
        effort.spend(seed)
        orbits, is_long = np.arange(problem.width), work == _LOOK
        sample = sample_lightest(problem, orbits, effort, least=1, most=below - 1, work=work, exactly=is_long)
        if len(sample.solutions) or sample.is_proved:
            break
    return list(sample.solutions.tolist())
