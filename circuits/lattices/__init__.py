"""Stabilizer codes on lattices: the rotated surface, colour, XY and X-cube codes.

# The XY code

Tuckett, Bartlett, Flammia and Brown (PRL 124, 130501) replace the surface code's Z checks by Y checks. A Z error then
fires all four checks around its qubit, so each row and each column of checks is a symmetry of pure Z noise. Matching on
those symmetries gains from the bias, where matching each check type alone does not.

- `--size D`: D by D qubits, and distance D. From 2 up, and even on a torus.
- `--boundary planar|toric`: One logical qubit (the default) or two.
- `--basis X|Z|both`: `X` keeps the strings of X, and `Z` the strings of Y that pair with them. The paper scores `both`.
- `--time periodic`: The paper's setting, for `phenomenological` noise: the first round is compared with the last, and
  none is perfect. On a torus, each basis gains a last observable, which a cycle of wrong results around the time axis
  flips.

All the noise models work. Under `code_capacity` and `phenomenological` both check types are measured, the ends are
noiseless, and with no `--eta` the errors are Z alone. `biased` is the circuit-level model for this code. Its gates are
CX and CY from an ancilla in the X basis, in four layers, and it assumes that they preserve the bias. Their order lays
hook errors across the logical operators, so the circuit's graphlike distance is D for both orientations, the X strings
and the Y strings. The tests check D = 3 to 5, and 4 and 6 on the torus.

Check (x, y) has the coordinates (2x, 2y, t, c), where c is 0 for X and 3 for Y. Qubits lie on the faces between them.

# The X-cube code

This is the fracton code of Brown and Williamson (PRResearch 2, 013303). `--size L`, from 3 up, gives [[3L³, 6L - 3, L]]
on a torus, under any noise model. Qubits lie on faces.

The basis Z has two rings of four faces in each cell as its checks, whose defects are lineons. For each orientation of
the faces, its observables are the L rows and L - 1 of the columns of one sheet. The basis X has the twelve faces at
each vertex, whose defects are fractons. Its observables are the 2L - 1 stacks that start on the first row and column of
that sheet.

Every observable is a straight string, so the two bases do not pair off one to one. A round of gates takes 13 steps, in
an order that puts no two faces of a straight string in one hook error.

Vertex (x, y, z) has the coordinates (2x, 2y, 2z, t, 0), and the cell above it (2x + 1, 2y + 1, 2z + 1, t, 3). A cell
check has the tag `plane=x` or `plane=y`, which names the planes that conserve it. The decoders also accept models of
your own with `plane=z`, and with two or three checks in a cell.
"""

from ._colour import ColourCode
from ._patches import TouchingPatches
from ._surface import RotatedSurfaceCode
from ._tailored import TailoredCode
from ._xcube import XCubeCode

__all__ = ["ColourCode", "RotatedSurfaceCode", "TailoredCode", "TouchingPatches", "XCubeCode"]
