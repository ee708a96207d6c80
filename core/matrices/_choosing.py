"""Settling what a source leaves open: which rows, which way round, and how wide. A guess comes with a warning."""

import itertools
import warnings
from dataclasses import replace

from .._errors import InputError
from ..gf2 import combine, rank, transpose
from ._binary import BinaryMatrix
from ._content import Content, Operators, Table
from ._reading import read_content


def read_matrix(source: object, *, flag: str) -> BinaryMatrix:
    """The one matrix that a flag gives as a path, an array, nested lists or a sparse matrix.

    The package's docstring lists the layouts. Of several named matrices, that named as the flag is taken.

    >>> read_matrix([[1, 1, 0], [0, 1, 1]], flag="hx")
    BinaryMatrix(rows=(3, 6), width=3)
    """
    content = read_content(source, flag=flag)
    if isinstance(content, Operators):
        if content.x and content.z:
            raise InputError(f"--{flag}: expected one matrix, but there are both X and Z operators; keep one type")
        return _numbered([content], [])[0].of_type("X" if content.x else "Z")
    chosen = max(options := _options(content), key=lambda matrix: matrix.width)
    if len(options) > 1 and content.matrix.width <= len(content.matrix.rows):
        taken = f"{_shape(chosen)}, with {_order(chosen, content)}"
        _warn(f"--{flag}: an alist may hold a matrix or its transpose; taking {taken}")
    return chosen


def read_css_matrices(hx: object, hz: object) -> tuple[BinaryMatrix, BinaryMatrix]:
    """The X and the Z checks of one code. Their widths may still differ.

    >>> both = ["XXXX", "ZZII", "IIZZ"]
    >>> read_css_matrices(both, both)
    (BinaryMatrix(rows=(15,), width=4), BinaryMatrix(rows=(3, 12), width=4))
    """
    if hx is hz and hasattr(hx, "__next__"):
        hx = hz = list(hx)  # type: ignore[call-overload]
    contents = [read_content(hx, flag="hx"), read_content(hz, flag="hz")]
    is_shared = contents[0] == contents[1]
    contents = [_symplectic(content, is_shared) for content in contents[: 2 - is_shared]] * (1 + is_shared)
    widths = [option.width for each in contents if isinstance(each, Table) for option in _options(each)]
    numbered = iter(_numbered([each for each in contents if isinstance(each, Operators)], widths))
    contents = [next(numbered) if isinstance(each, Operators) else each for each in contents]
    x, z = _oriented(*(_table(each, pauli, is_shared) for each, pauli in zip(contents, "XZ", strict=True)))
    for content, flag, pauli, other in ((contents[0], "hx", "Z", z), (contents[1], "hz", "X", x)):
        if isinstance(content, Operators) and (unused := set(content.of_type(pauli).rows) - set(other.rows)):
            _warn(f"--{flag}: leaving out its {len(unused)} {pauli} operators; to use them, give it to both flags")
    return x, z


def _table(content: Content, pauli: str, is_shared: bool) -> Table:
    if isinstance(content, Table):
        return content
    matrix = content.of_type(pauli)
    if not matrix.rows and (content.x or content.z) and not is_shared:
        raise InputError(
            f"--h{pauli.lower()} has no {pauli} operators, only the other type; are --hx and --hz swapped?"
        )
    return Table(matrix)


def _symplectic(content: Content, is_shared: bool) -> Content:
    """Splits rows of the form [X|Z]. Without the bar they also spell a code of twice the size with H_X = H_Z."""
    if isinstance(content, Operators) or content.may_be_transposed or content.matrix.width % 2:
        return content
    rows, half = content.matrix.rows, content.matrix.width // 2
    mixed = [number for number, row in enumerate(rows, 1) if row >> half and row % (1 << half)]
    if mixed and content.has_middle_bar and is_shared:
        raise InputError(
            f"--hx and --hz: row {mixed[0]} of [X|Z] is not all X or all Z, as each check of a CSS code must be; if "
            "the bar does not part X from Z, remove it"
        )
    if mixed or not (is_shared or content.has_middle_bar):
        return content
    halves = Operators(tuple(r for r in rows if 0 < r < 1 << half), tuple(r >> half for r in rows if r >> half), half)
    if content.has_middle_bar:
        return halves
    if not (halves.x and halves.z) or any(_clashes(halves.of_type("X"), halves.of_type("Z"))):
        return content
    if any(_clashes(content.matrix, content.matrix)):
        _warn(f"--hx and --hz: taking the rows as [X|Z] on {half} qubits, since only so do they commute")
        return halves
    _warn(
        f"--hx and --hz: taking the rows as checks of both types on {2 * half} qubits; if they are [X|Z] on {half}, "
        "put a | between the halves, or give each half to its own flag"
    )
    return content


def _numbered(lists: list[Operators], widths: list[int]) -> list[Operators]:
    """Gives sparse operators the width of the code. `widths` are those that the other matrix could have."""
    widths = widths + [each.width for each in lists if not each.may_be_wider]
    sparse = [each for each in lists if each.may_count_from_one]
    skips_zero = sparse and not any(row & 1 for each in sparse for row in each.x + each.z)
    if skips_zero and ((len(sparse) == len(lists) and not widths) or sparse[0].width - 1 in widths):
        _warn("no operator acts on qubit 0, so the qubits are taken as numbered from 1")
        lists = [_lowered(each) if each.may_count_from_one else each for each in lists]
    reach = max((each.width for each in lists), default=0)
    width = min((each for each in widths if each >= reach), default=reach)
    return [replace(each, width=width) if each.may_be_wider else each for each in lists]


def _lowered(operators: Operators) -> Operators:
    x, z = (tuple(row >> 1 for row in rows) for rows in (operators.x, operators.z))
    return replace(operators, x=x, z=z, width=operators.width - 1)


def _oriented(x: Table, z: Table) -> tuple[BinaryMatrix, BinaryMatrix]:
    """ldpc's `save_alist` writes the transpose of what MacKay's format means, and the file does not say which it is."""
    pairs = [pair for pair in itertools.product(_options(x), _options(z)) if pair[0].width == pair[1].width]
    if len(pairs) < 2:
        return pairs[0] if pairs else (x.matrix, z.matrix)
    merits = [_merit(*pair) for pair in pairs]
    best = [pair for pair, merit in zip(pairs, merits, strict=True) if merit == max(merits)]
    chosen = max(best, key=lambda pair: pair[0].width)
    if len(best) > 1 and max(merits)[0]:
        _warn(
            f"an alist may hold a matrix or its transpose, and both give a code; taking --hx as {_shape(chosen[0])} "
            f"with {_order(chosen[0], x)}, and --hz as {_shape(chosen[1])} with {_order(chosen[1], z)}; another "
            "layout would leave no doubt"
        )
    return chosen


def _merit(x: BinaryMatrix, z: BinaryMatrix) -> tuple[bool, bool]:
    """Whether there is a logical qubit, and whether the checks commute."""
    gauge_qubits = rank(_clashes(x, z))
    return x.width - rank(x.rows) - rank(z.rows) + gauge_qubits > 0, gauge_qubits == 0


def _clashes(x: BinaryMatrix, z: BinaryMatrix) -> list[int]:
    columns = transpose(z.rows, z.width)
    return [combine(columns, row) for row in x.rows]


def _options(table: Table) -> list[BinaryMatrix]:
    matrix = table.matrix
    if not table.may_be_transposed:
        return [matrix]
    return list(dict.fromkeys([matrix, BinaryMatrix(tuple(transpose(*matrix)), len(matrix.rows))]))


def _shape(matrix: BinaryMatrix) -> str:
    return f"{len(matrix.rows)} x {matrix.width}"


def _order(matrix: BinaryMatrix, table: Table) -> str:
    return "the columns listed first" if matrix == table.matrix and table.may_be_transposed else "the rows listed first"


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=3)
