"""The X-cube code, as Brown and Williamson lay it out (PRResearch 2, 013303, Sec. II).

Qubits lie on the faces of a periodic cubic lattice. Vertex v is at 2v, and the cell of which it is the lowest corner at
2v + (1, 1, 1). A face is named by its normal axis and its lowest corner.
"""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ...core.limits import require_within
from ...core.tags import with_plane
from ...core.values import read_integer
from ..codes.code import Check, Layout, Operator, Probe, Schedule

# For each cell check, the normal and the time of its two pairs of faces. On each face, the cell checks come before the
# vertex checks. No hook error then holds two faces of one straight logical string.
_CELL_GATES = {0: ((1, 1), (2, 5)), 1: ((0, 1), (2, 3))}
_VERTEX_TIMES = tuple(range(3, 15))


@dataclass(frozen=True)
class XCubeCode:
    """The X-cube code on a torus of `size` cells a side. The basis "Z" detects lineons, and "X" fractons.

    >>> code = XCubeCode(4)
    >>> code.n, code.k, code.distance
    (192, 21, 4)
    """

    takes_words: ClassVar[bool] = False
    has_own_order: ClassVar[bool] = True

    size: int

    def __post_init__(self) -> None:
        size = read_integer(self.size, flag="size", least=3)
        require_within("QUBITS", 6 * size**3, f"--size: {size} gives {{}} qubits with the ancillas")
        vars(self).update(size=size)

    @property
    def n(self) -> int:
        return 3 * self.size**3

    @property
    def k(self) -> int:
        return 6 * self.size - 3

    @property
    def distance(self) -> int:
        return self.size

    @property
    def labels(self) -> Mapping[str, str]:
        return {"c": "xcube"}

    @cached_property
    def layout(self) -> Layout:
        sites, checks = list(itertools.product(range(self.size), repeat=3)), []
        for x, y, z in sites:
            around = (self._face(normal, (x, y, z), 0, i, j) for normal in range(3) for i in (-1, 0) for j in (-1, 0))
            checks.append(Check(Operator("X", tuple(around)), (2 * x, 2 * y, 2 * z)))
        for (x, y, z), (plane, gates) in itertools.product(sites, _CELL_GATES.items()):
            ring = tuple(self._face(normal, (x, y, z), side, 0, 0) for normal, _ in gates for side in (0, 1))
            checks.append(Check(Operator("Z", ring), (2 * x + 1, 2 * y + 1, 2 * z + 1), with_plane("", plane)))
        return Layout(
            coordinates=tuple(
                tuple(2 * place + (axis != normal) for axis, place in enumerate(site))
                for site in sites
                for normal in range(3)
            ),
            checks=tuple(checks),
            logicals=self._strings(),
        )

    @cached_property
    def schedule(self) -> Schedule:
        cells = [tuple(time + side for _, time in gates for side in (0, 1)) for gates in _CELL_GATES.values()]
        times = enumerate([_VERTEX_TIMES] * self.size**3 + cells * self.size**3)
        probes = (Probe(index, self.n + index, gates[0] - 1, gates, gates[-1] + 1) for index, gates in times)
        return Schedule(period=13, cycle=(tuple(probes),))

    def _face(self, normal: int, site: tuple[int, int, int], *steps: int) -> int:
        """The qubit at some steps from a site: along its normal, and then along the next two axes in cyclic order."""
        (x, y, z), size = site, self.size
        x, y, z = x + steps[-normal], y + steps[1 - normal], z + steps[2 - normal]
        return 3 * ((x % size * size + y % size) * size + z % size) + normal

    def _strings(self) -> dict[str, tuple[Operator, ...]]:
        """For each normal, 2L - 1 stacks of X that start on two edges of a sheet of faces, and its rows and columns."""
        line, origin = range(self.size), (0, 0, 0)
        starts = [(normal, i, j) for normal in range(3) for j, i in itertools.product(line, line) if not (i and j)]
        stacks = [[self._face(normal, origin, step, i, j) for step in line] for normal, i, j in starts]
        rows = [
            [self._face(normal, origin, 0, step if j else i, j or step) for step in line] for normal, i, j in starts
        ]
        return {
            pauli: tuple(Operator(pauli, tuple(each)) for each in all_) for pauli, all_ in (("X", stacks), ("Z", rows))
        }
