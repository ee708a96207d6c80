"""Bare logical operators and the exact distance of a subsystem code on a surface.

Each qubit lies in at most two checks of a Pauli, so both are questions about cycles in graphs.
"""

from collections.abc import Iterable, Sequence

from ...core.gf2 import combine, from_support
from ..codes.code import Check, Layout, Operator, Stabilizer, anticommuting_checks
from ._forest import BOUNDARY, Forest, incidence_graph, neighbours


def bare_logicals(
    checks: Sequence[Check], stabilizers: Sequence[Stabilizer], n: int
) -> dict[str, tuple[Operator, ...]]:
    """Paired X and Z operators that commute with every check, by a tree-cotree split.

    Each qubit outside both forests closes a cycle in each, and those two cycles meet at that qubit alone.
    """
    x_checks, z_checks = (incidence_graph(_supports(checks, pauli), n) for pauli in "XZ")
    tree = Forest(z_checks)
    cotree = Forest(_matching_graph(checks, stabilizers, "X", n), without=tree.edges)
    spare = [qubit for qubit in range(n) if qubit not in tree.edges and qubit not in cotree.edges]
    # A cycle of the cotree commutes with the X stabilizers only. Z checks within each face it crosses make it bare.
    rivals = anticommuting_checks(checks)
    links = [rivals[index] if check.operator.pauli == "X" else () for index, check in enumerate(checks)]
    gauge = Forest(incidence_graph(links, len(checks)))
    xs, zs = [tree.cycle(qubit) for qubit in spare], [cotree.cycle(qubit) for qubit in spare]
    for qubits in zs:
        for check in gauge.join(_odd_nodes(x_checks, qubits)):
            qubits.symmetric_difference_update(checks[check].operator.qubits)
    if any(_odd_nodes(z_checks, qubits) for qubits in xs) or any(_odd_nodes(x_checks, qubits) for qubits in zs):
        raise AssertionError("a logical operator anticommutes with a check")
    flips = _flips(xs, n)
    if any(combine(flips, from_support(qubits)) != 1 << index for index, qubits in enumerate(zs)):
        raise AssertionError("the logical operators do not form anticommuting pairs")
    found = {"X": xs, "Z": zs}
    return {pauli: tuple(Operator(pauli, tuple(sorted(qubits))) for qubits in found[pauli]) for pauli in found}


def surface_distance(layout: Layout, roots: Iterable[int]) -> int:
    """The shortest cycle of either matching graph that flips an observable.

    Up to symmetry, every such cycle must pass through the boundary or a stabilizer of one of the faces `roots`.
    """
    assert layout.stabilizers is not None and layout.faces is not None
    n = best = len(layout.coordinates)
    faces = set(roots)
    starts = [index for index, each in enumerate(layout.stabilizers) if layout.faces[each.checks[0]] in faces]
    for pauli, logicals in layout.logicals.items():
        around = neighbours(_matching_graph(layout.checks, layout.stabilizers, pauli, n))
        flips = _flips([operator.qubits for operator in logicals], n)
        for root in around.keys() & {BOUNDARY, *starts}:
            best = _shortest_cycle(around, flips, root, best)
    return best


def _shortest_cycle(around: dict[int, list[tuple[int, int]]], flips: Sequence[int], root: int, best: int) -> int:
    """Two shortest paths from the root that meet with different observables close such a cycle."""
    seen = {root: (0, 0)}
    queue = [root]
    for node in queue:
        depth, flipped = seen[node]
        if 2 * depth + 1 >= best:
            break
        for other, qubit in around[node]:
            if other not in seen:
                seen[other] = (depth + 1, flipped ^ flips[qubit])
                queue.append(other)
            elif seen[other][1] != flipped ^ flips[qubit]:
                best = min(best, depth + 1 + seen[other][0])
    return best


def _supports(checks: Sequence[Check], pauli: str) -> list[tuple[int, ...]]:
    return [check.operator.qubits if check.operator.pauli == pauli else () for check in checks]


def _matching_graph(
    checks: Sequence[Check], stabilizers: Sequence[Stabilizer], pauli: str, n: int
) -> list[tuple[int, int]]:
    supports = _supports(checks, pauli)
    return incidence_graph([[qubit for check in each.checks for qubit in supports[check]] for each in stabilizers], n)


def _odd_nodes(ends: Sequence[tuple[int, int]], edges: Iterable[int]) -> set[int]:
    odd: set[int] = set()
    for edge in edges:
        for node in ends[edge]:
            odd ^= {node}
    return odd - {BOUNDARY}


def _flips(logicals: Sequence[Iterable[int]], n: int) -> list[int]:
    """The logical operators that hold each qubit, as bits."""
    flips = [0] * n
    for index, qubits in enumerate(logicals):
        for qubit in qubits:
            flips[qubit] |= 1 << index
    return flips
