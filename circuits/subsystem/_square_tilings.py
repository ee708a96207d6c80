"""The subsystem toric and planar codes of Bravyi, Duclos-Cianci, Poulin and Suchara.

Faces are squares of side 4, with y growing southwards, so that every qubit and ancilla has a place of its own.
"""

import itertools

from ...core.limits import require_within
from ...core.values import read_integer
from ._tiling import SubsystemCode, Tiling, Triangle, tiling_code

_CORNERS = ((-1, -1), (1, -1), (1, 1), (-1, 1))  # Labels 0 to 3 are NW, NE, SE and SW.


def subsystem_toric_code(size: int) -> SubsystemCode:
    """The [[3L², 2, L]] code on a torus of L by L faces, numbered row by row.

    >>> code = subsystem_toric_code(4)
    >>> code.n, code.k, code.distance, len(code.faces)
    (48, 2, 4, 16)
    """
    side = _read_size(size)
    return tiling_code(_squares(side, is_periodic=True), {"c": "subsystem-toric", "size": str(side)})


def subsystem_planar_code(size: int) -> SubsystemCode:
    """The [[3L² - 2L, 1, L]] code on L - 1 by L - 1 faces, numbered row by row. Its logical Z runs north to south.

    >>> code = subsystem_planar_code(5)
    >>> code.n, code.k, code.distance, len(code.faces)
    (65, 1, 5, 16)
    """
    side = _read_size(size)
    return tiling_code(_squares(side - 1, is_periodic=False), {"c": "subsystem-planar", "size": str(side)})


def _read_size(size: object) -> int:
    side = read_integer(size, flag="size", least=2)
    require_within("DENSE_QUBITS", 3 * side**2, f"--size: {side} gives about {{}} qubits")
    return side


def _squares(side: int, *, is_periodic: bool) -> Tiling:
    span = range(0, 4 * side + (not is_periodic), 2)
    places = [(x, y) for y in span for x in span if (x % 4, y % 4) != (2, 2)]
    numbers = {place: number for number, place in enumerate(places)}

    def qubit(x: int, y: int) -> int | None:
        return numbers.get((x % (4 * side), y % (4 * side)) if is_periodic else (x, y))

    triangles = []
    # A planar patch also keeps, of the faces around it, the Z triangles to the north and south and the X triangles to
    # the east and west. Cut down to two qubits, they follow the schedule of the face that they touch.
    reach = range(side) if is_periodic else range(-1, side + 1)
    for row, column, label in itertools.product(reach, reach, range(4)):
        (dx, dy), x, y = _CORNERS[label], 4 * column + 2, 4 * row + 2
        level, vertex, upright = qubit(x, y + 2 * dy), qubit(x + 2 * dx, y + 2 * dy), qubit(x + 2 * dx, y)
        a, b = (upright, level) if label % 2 else (level, upright)
        if a is not None:
            face = min(max(row, 0), side - 1) * side + min(max(column, 0), side - 1)
            triangles.append(Triangle(label, (a, vertex, b), face, (x + dx, y + dy)))
    return Tiling(
        qubits=places,
        faces=[(4 * column + 2, 4 * row + 2) for row in range(side) for column in range(side)],
        triangles=triangles,
        roots=[0] if is_periodic else [],
        rows=tuple(face // side for face in range(side * side)),
    )
