"""Subsystem codes from CSS codes, by cutting Z checks into gauge operators (Higgott and Breuckmann, App. G)."""

import contextlib
import json
import os
import re
import warnings
from collections.abc import Iterable, Mapping, Sequence

from ...core import InputError
from ...core.files.text import read_text
from ...core.gf2 import rank, support
from ...core.matrices import BinaryMatrix, read_css_matrices
from ...core.values import as_integer, as_list
from ..codes.stabilizers import anticommuting
from ._code import CssCode

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A).*")
"""A spreadsheet's #REF! is none."""


def cut_checks(*, hx: object, hz: object, cuts: object) -> CssCode:
    """The subsystem code, with the same n and k, in which some Z checks are replaced by their pieces.

    A cut is a row of `hz` and a set of rows of `hx`, all numbered from 0. The Z check falls into the pieces that the
    other X checks link, and those in the set become gauge operators. `cuts` maps Z rows to sets, lists such pairs, or
    is the path of a file. The distance may fall.

    >>> from demforge.circuits import RotatedSurfaceCode
    >>> patch = RotatedSurfaceCode(3)
    >>> code = cut_checks(hx=patch.hx, hz=patch.hz, cuts={1: [0]})
    >>> code.n, code.k, code.gauge_qubits
    (9, 1, 1)
    """
    x, z = read_css_matrices(hx, hz)
    with warnings.catch_warnings(action="ignore"):  # Rows of zeros keep their numbers, and gauge qubits are meant.
        if (whole := CssCode(hx=x, hz=z)).gauge_qubits:
            raise InputError("--cuts: some rows of --hx and --hz anticommute, and only a stabilizer code can be cut")
        rows, added = [[row] for row in z.rows], 0
        for check, chosen in _read_cuts(cuts, x_rows=len(x.rows), z_rows=len(z.rows)).items():
            rows[check] = _cut(z.rows[check], check, x.rows, chosen)
            added += len(rows[check]) - 1
        pieces = tuple(piece for row in rows for piece in row)
        gauge_qubits = rank(anticommuting(x.rows, pieces))
        if (k := whole.n - rank(x.rows) - rank(pieces) + gauge_qubits) != whole.k or gauge_qubits != added:
            raise InputError(
                f"--cuts: they are not independent, since they leave k = {k} of {whole.k} and add {gauge_qubits} gauge "
                f"qubits in place of {added}; drop some, or cut at other X checks"
            )
        return CssCode(hx=x, hz=BinaryMatrix(pieces, z.width))


def _cut(row: int, check: int, x_rows: Sequence[int], chosen: set[int]) -> list[int]:
    if apart := sorted(index for index in chosen if not x_rows[index] & row):
        raise InputError(f"--cuts: X check {apart[0]} shares no qubit with Z check {check}; rows are numbered from 0")
    before = _pieces(row, x_rows)
    after = _pieces(row, [each for index, each in enumerate(x_rows) if index not in chosen])
    if len(after) == len(before):
        raise InputError(
            f"--cuts: without the X checks {sorted(chosen)}, the others still link the qubits of Z check {check}; add "
            "X checks to its set"
        )
    # A part that no X check ever linked to the rest is no gauge operator, so it stays with the first piece.
    new = [piece for piece in after if piece not in before]
    return [new[0] | sum(piece for piece in after if piece in before), *new[1:]]


def _pieces(row: int, x_rows: Iterable[int]) -> list[int]:
    pieces = [1 << qubit for qubit in support(row)]
    for link in filter(None, (each & row for each in x_rows)):
        pieces = [*(piece for piece in pieces if not piece & link), sum(piece for piece in pieces if piece & link)]
    return sorted(pieces)


def _read_cuts(given: object, *, x_rows: int, z_rows: int) -> dict[int, set[int]]:
    entries = _entries_in(given) if isinstance(given, str | os.PathLike) else given
    entries = entries.items() if isinstance(entries, Mapping) else entries
    cuts: dict[int, set[int]] = {}
    for entry in entries if isinstance(entries, Iterable) else [entries]:
        numbers = [_row_number(each) for part in as_list(entry) for each in as_list(part)]
        check, *chosen = [number for number in numbers if number is not None] or [0]
        if None in numbers or not chosen:
            raise InputError(f"--cuts: expected a row of hz and then rows of hx, as in '4: 2 7', but got {entry!r:.80}")
        for name, rows, count in (("hz", [check], z_rows), ("hx", chosen, x_rows)):
            if outside := [row for row in rows if not 0 <= row < count]:
                raise InputError(f"--cuts: {name} has the rows 0 to {count - 1}, and so no row {outside[0]}")
        if check in cuts:
            raise InputError(f"--cuts: Z check {check} is cut twice; give it one set of X checks")
        cuts[check] = set(chosen)
    if not cuts:
        raise InputError("--cuts: there is no cut; write a line such as '4: 2 7' for each")
    return cuts


def _entries_in(path: str | os.PathLike[str]) -> object:
    text = read_text(path)
    if text.lstrip().startswith(("[", "{")):
        try:
            return json.loads(text, object_pairs_hook=list)
        except (ValueError, RecursionError) as error:
            raise InputError(f"--cuts: '{path}' is not valid JSON: {error}") from None
    lines = (_COMMENT.sub("", line).strip().rstrip(",; \t") for line in text.splitlines())
    # An empty cell stays, to be refused: without it another row would be taken for the Z check.
    return [re.split(r"\s*[,;:]\s*|\s+", re.sub(r'["\[\]]', "", line).strip()) for line in lines if line]


def _row_number(value: object) -> int | None:
    """NumPy and spreadsheets save whole numbers as 2.0 or 2e+00."""
    with contextlib.suppress(ValueError):
        if isinstance(value, str | float) and float(value).is_integer():
            return int(float(value))
    return as_integer(value)
