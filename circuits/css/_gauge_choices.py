"""Stabilizer codes from subsystem codes, by fixing the gauge for good (Higgott and Breuckmann, Sec. VII C)."""

import random
from collections.abc import Iterable, Sequence

from ...core import InputError
from ...core.gf2 import from_support
from ...core.matrices import BinaryMatrix
from ...core.values import read_choice, read_integer, read_number
from ..codes.code import Code, require_code
from ..codes.stabilizers import anticommuting, commuting_products
from ._code import CssCode

_CHOICES = ("X", "Z", "mixed")


def fix_gauge(
    code: Code, *, choice: str | Iterable[str] | None = None, q_f: float | None = None, seed: int = 0
) -> CssCode:
    """The stabilizer code, with the same n and k, in which some gauge operators of each face are stabilizers.

    `choice` is "X", "Z" or "mixed" for all faces, or a list with one of them for each face. "mixed" fixes a random
    half of the face's X generators, rounded down, and the Z operators that commute with them. With `q_f`
    in its place, a face is "X" with that probability and otherwise "Z". In a code with no faces of its own, a face is a
    set of generators that anticommutation connects.

    >>> from demforge.circuits import subsystem_toric_code
    >>> hexagonal = fix_gauge(subsystem_toric_code(3), choice="X")
    >>> hexagonal.n, hexagonal.k, set(hexagonal.hx.sum(axis=1).tolist()), set(hexagonal.hz.sum(axis=1).tolist())
    (27, 2, {3}, {6})
    """
    require_code(code, example="subsystem_toric_code(4)")
    layout = code.layout
    x_places, z_places = (
        [index for index, check in enumerate(layout.checks) if check.operator.pauli == pauli] for pauli in "XZ"
    )
    xs, zs = ([from_support(layout.checks[i].operator.qubits) for i in places] for places in (x_places, z_places))
    clashes = anticommuting(xs, zs)
    if not any(clashes):
        raise InputError("the code has no X and Z checks that anticommute, so it has no gauge to fix")
    if layout.faces is None:
        faces = _connected(clashes)
    else:
        faces = [[] for _ in range(max(layout.faces) + 1)]
        for index, place in enumerate(x_places):
            if clashes[index]:
                faces[layout.faces[place]].append(index)

    # Only `random()` is used, the one method whose stream Python keeps the same between versions.
    generator = random.Random(read_integer(seed, flag="seed", least=0))
    fixed: list[int] = []
    for face, chosen in zip(faces, _choices(choice, q_f, len(faces), generator), strict=True):
        if chosen == "mixed":
            fixed += sorted(face, key=lambda _: generator.random())[: len(face) // 2]
        elif chosen == "X":
            fixed += face
    # Each type takes all that commutes with the other, which leaves no gauge qubit.
    hz = tuple(product.qubits for product in commuting_products(zs, [xs[index] for index in fixed]))
    hx = tuple(product.qubits for product in commuting_products(xs, hz))
    return CssCode(hx=BinaryMatrix(hx, code.n), hz=BinaryMatrix(hz, code.n))


def _choices(choice: object, q_f: object, faces: int, generator: random.Random) -> list[str]:
    if (choice is None) == (q_f is None):
        raise InputError("give either choice, as 'X', 'Z', 'mixed' or a list with one for each face, or q_f")
    if choice is None:
        chance = read_number(q_f, flag="q_f", most=1, expected="a probability from 0 to 1")
        return ["X" if generator.random() < chance else "Z" for _ in range(faces)]
    given = list(choice) if isinstance(choice, Iterable) and not isinstance(choice, str) else [choice] * faces
    if len(given) != faces:
        raise InputError(f"choice: expected a value for each of the {faces} faces, but got {len(given)}")
    return [read_choice(value, flag="choice", choices=_CHOICES) for value in given]


def _connected(clashes: Sequence[int]) -> list[list[int]]:
    """The X generators of each connected part of the graph of anticommutation, in the order of their first ones."""
    parts: list[tuple[int, list[int]]] = []
    for index, others in enumerate(clashes):
        if others:
            joined = [part for part in parts if part[0] & others]
            parts = [part for part in parts if not part[0] & others]
            members = [index]
            for reach, earlier in joined:
                others |= reach
                members += earlier
            parts.append((others, members))
    return sorted(sorted(members) for _, members in parts)
