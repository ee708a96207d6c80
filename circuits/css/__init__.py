"""Any CSS code, from its two matrices.

# CSS codes from matrices

`CssCode` takes arrays, SciPy sparse matrices, lists of Pauli strings or paths, and matrix files may have many layouts.
A stabilizer code takes `--rounds`, and each round measures all its checks. Any code may take the schedule words and
flags of the subsystem codes in its place, and a subsystem code must.

- Kind of code: If any rows anticommute, all are taken as gauge generators. A warning names the first such pair, because
  a mistyped matrix looks the same.
- Stabilizers: A row that commutes with all others is kept as it is, even if redundant. The rest are products of rows.
  If the commuting products, any that give the identity included, have a basis in which no row is used twice, that basis
  is taken: Bacon-Shor gets neighbouring columns, and the subsystem toric code all its faces. Otherwise a short search
  picks light products, which need not be the lightest, and the model may not be graphlike.
- Logical operators: Bare, and checked for commutation and pairing. They need not have the least weight.
- Gates: A search orders them to keep as much of the distance as it can, and `gen` reports the circuit's.
- Distance: `demforge distance` finds it. Unless you state it with `--distance`, file names have no `d`, and a memory's
  `--rounds` and `--repeats` have no default.
- File names: `c=css,h=sha…`, where `h` is a digest of both matrices. It depends on the order of the rows, and not on
  the format. `--name` adds a term of your own.
- Coordinates: Qubit i is at (i, 0), and row i at (i, 1) for X or (i, 2) for Z. A stabilizer of several rows has y = 3
  or 4.

Rows of zeros are left out with a warning, and one matrix may be all zeros, as for a repetition code. Different numbers
of columns, k = 0, and two matrices of zeros exit with status 2.

# Gauge choices

`fix_gauge` makes a stabilizer code with the same n and k from a subsystem code, by making some gauge operators of each
face into stabilizers for good (Sec. VII C of Higgott and Breuckmann, PRX 11, 031039). The result is a `CssCode`.

- `choice="X"` or `"Z"`: All triangles of that type, and the product of the others. The toric code becomes the hexagonal
  one, and an {8,4} code a {12,3} one.
- `choice="mixed"`: A random half of the X triangles, rounded down, and all that commutes with them. A hexagon gets one
  stabilizer of weight 3 and one of weight 6 of each type, as in Fig. 23.
- `choice=[...]`: One of those three for each face.
- `q_f=Q`: X with probability Q, and otherwise Z.

Random choices follow `seed`, which is 0 by default. A `CssCode` has no faces of its own, so each set of rows that
anticommutation connects counts as one, in the order of their first X rows.

# Cutting checks

`--cuts` goes the other way, from any stabilizer code to a subsystem code with the same n and k (App. G of that paper).
A cut is a Z check and a set of X checks. The Z check falls into the pieces that the remaining X checks link, and each
piece is a gauge operator. The X checks of the set become gauge operators too.

A line of the file has a row of `--hz` and then rows of `--hx`, **numbered from 0**. JSON such as `{"1": [0, 2]}` works
too, and in Python `cut_checks(hx=, hz=, cuts={1: [0]})`. A cut into m pieces adds m - 1 gauge qubits. On a closed
surface, m is the size of the set. A set that does not disconnect its check is refused, and so are cuts that together
would lower k.

**The distance may fall**, even to 1, and `gen` reports it. Cutting each hexagon of the hexagonal toric code at two
opposite vertices keeps it, and gives the subsystem toric code.
"""

from ._code import CssCode
from ._cuts import cut_checks
from ._gauge_choices import fix_gauge

__all__ = ["CssCode", "cut_checks", "fix_gauge"]
