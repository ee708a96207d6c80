"""Codes on tilings: subsystem toric, planar, hyperbolic and semihyperbolic codes, and ordinary hyperbolic ones.

# Subsystem codes

These follow Higgott and Breuckmann (PRX 11, 031039). Each vertex and edge of a tiling holds a data qubit. Each corner
of a face holds a triangle, a gauge operator of weight three, and the triangles are Z and X in turn. A stabilizer is the
product of a face's triangles of one type.

- `subsystem-toric`: `--size L`, from 2. [[3L², 2, L]]. Python: `subsystem_toric_code(L)`.
- `subsystem-planar`: `--size L`, from 2. [[3L² - 2L, 1, L]]. Python: `subsystem_planar_code(L)`.
- `subsystem-hyperbolic`: `--order N` or `--relators WORD...`; `--faces 8`, `--refine 1`. n = 3Nl²/4,
  k = N/4 - N/faces + 2. Python: `subsystem_hyperbolic_code(order=, relators=, faces=, refine=)`.

- The planar code has L - 1 by L - 1 faces. Its stabilizers of weight two are Z to the north and south, and X to the
  east and west.
- `demforge groups` lists the catalogue of {faces,4} tilings, and `--order` takes the first of that order. `--relators`
  gives the group <r,s | r^faces, s^4, (rs)^2, relators>, where `R` and `S` are the inverses of `r` and `s`.
- `--refine l` replaces each vertex by a patch of l by l, which gives a semihyperbolic code with the same k.
- A tiling whose triangles cannot alternate is refused. One that is colourable but not schedulable (Sec. IV B), as every
  {6,4} tiling is, gets a warning and rounds of three steps in place of two.
- Observables are bare: they commute with every gauge operator. The distance is computed exactly, as the shortest cycle
  of either matching graph that flips one.

# Ordinary hyperbolic codes

`gen hyperbolic` puts qubits on the edges of a closed {`--faces`, `--degree`} tiling, Z checks on its faces and X checks
on its vertices. The group is given as for the subsystem codes, with s^degree in place of s^4.

The gates follow App. H. Each corner gets a label modulo n, which rises by x around a face and by y around a vertex, and
a gate's step depends on its label alone. The paper gives the labels, and a search finds the table of steps. For each
tiling of its Table IV that table has n steps, with X and Z checks interleaved. A group whose labels clash is refused.

Where labels repeat around a check, each run of them has an ancilla, and those start in a cat state. On {8,4} that is a
Bell pair in each face. The cat states are not verified, so hook errors can cost distance: the [[240,82,4]] code on
{12,4}, of order 480, has a circuit of distance 3.

`--gate_order search` looks for an order with one ancilla for each check. A schedule with cat states is no such order,
so `--gate_order_out` cannot save it.
"""

from ._hyperbolic import subsystem_hyperbolic_code
from ._hyperbolic_groups import hyperbolic_groups
from ._ordinary import HyperbolicCode, hyperbolic_code
from ._square_tilings import subsystem_planar_code, subsystem_toric_code

__all__ = [
    "HyperbolicCode",
    "hyperbolic_code",
    "hyperbolic_groups",
    "subsystem_hyperbolic_code",
    "subsystem_planar_code",
    "subsystem_toric_code",
]
