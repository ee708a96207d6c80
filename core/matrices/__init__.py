"""Binary matrices from arrays and from files, in the layouts that people save.

# Matrix files

`--hx` and `--hz` of `gen css`, and `--h1` and `--h2` of `gen hgp`, read the layouts below. The content tells the
layout, whatever the file's name. A file that holds both types of check goes to both flags.

- Text, CSV: A row to a line, with entries between spaces, tabs, commas, semicolons or bars, or unseparated as in
  `0110`. Tables as pandas, R, Julia and GAP print them, and LaTeX matrices. Two matrices under headings such as `Hx`
  and `Hz`.
- Brackets: NumPy's `print(H)` and `repr(H)`, and literals of Python, Julia, MATLAB, GAP, Sage and Mathematica, bare or
  as `hx = ...` and `hz = ...`. Nothing is evaluated, so a transpose or any other operation is refused. So is a printout
  with `...` in place of entries.
- JSON: Nested lists, bare or under keys such as `hx`, `H_Z`, `x_stabilizers` or `checks.X`. Beside a key `n`, rows may
  be lists of qubits from 0.
- Pauli strings: `XXI_`, `+X X I I` or `X0*X3`, one to a line or in a list. Each is all X or all Z, and goes by its
  letters, whatever its key. Keys for logical operators are skipped. A minus sign is ignored, with a warning.
- Symplectic: Rows such as `1100|0000`, each with ones on one side only.
- alist: Padded with zeros or not, and either way round.
- Matrix Market: `coordinate` or `array`; `pattern`, `integer` or `real`; `general` or `symmetric`.
- npy: A two-dimensional array of integers, floats or booleans. Pickled objects are never loaded.
- npz: A matrix from `scipy.sparse.save_npz`, or one array. Of several arrays, that named for the flag is taken.

In Python the same arguments take arrays, sparse matrices, a dict shaped as the JSON, and lists of Pauli strings or of
`stim.PauliString`.

An entry goes by its value, so `1`, `1.0`, `.1E+01`, `1.0D+00` and `True` are the same, and a lone dot is 0. Nothing is
rounded or reduced mod 2. Any other entry, an empty cell, a ragged row, a decimal comma or a repeated sparse entry is an
error that gives its place.

Blank lines, comments (`#`, `//`, or `%` at the start of a line), titles, a line with the matrix's shape, column
numbers, row numbers beside numbered columns, and empty columns at the edge are skipped. **A line that could be a row is
never skipped**: `IIIXXXX` above rows of digits is an error, and so is a title that looks like a row, until it starts
with `#`. In a table of two columns, a first line of `0,1` is a row.

# Where a matrix file leaves doubt

- An alist lists its columns first, but ldpc's `save_alist` writes the transpose. The pair with equal widths and a
  logical qubit is taken, and of those one that commutes. If several remain, the widest is taken with a warning. `--h1`
  and `--h2` take the wider way round, and warn unless that has the columns first and is not square.
- Sparse Pauli strings do not say how many qubits there are. The key `n`, a dense string or the other matrix says.
  Otherwise the last qubit named is the last. If none acts on qubit 0, they count from 1, with a warning.
- Rows given to both flags could be [X|Z] with no bar. They are split if only the halves commute, and are otherwise
  taken whole. There is a warning whenever the halves commute.
- Lists of qubits are refused without a key `n`.
"""

from ._binary import BinaryMatrix, sparse_matrix
from ._choosing import read_css_matrices, read_matrix
from ._operator import parse_operator, sparse_factors

__all__ = ["BinaryMatrix", "parse_operator", "read_css_matrices", "read_matrix", "sparse_factors", "sparse_matrix"]
