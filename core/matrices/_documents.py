"""The checks in nested lists and dicts, from JSON, a literal or Python: entries, supports or Pauli strings."""

import re
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

from .._errors import InputError
from ..gf2 import from_support
from ._binary import BinaryMatrix, check_shape
from ._content import Content, Table
from ._entries import read_bit, read_whole
from ._paulis import is_pauli, pauli_operators
from ._titles import role_of

_WIDTH_KEYS = ("n", "num_qubits", "n_qubits")
_LOGICAL = re.compile(r"logical|observable|\bl_?[xz]\b", re.IGNORECASE)
_DEEPEST = 4


def document_content(value: Any, *, name: str, key: str) -> Content:
    """Of several named matrices, that which `key` names. Pauli strings go by their letters, whatever their keys."""
    if not isinstance(value, Mapping):
        return _listed(value, name=name, width=None)
    fields = dict(_fields(value, "", _DEEPEST))
    widths = (each for path, each in fields.items() if path.removeprefix("code.").lower() in _WIDTH_KEYS)
    width = read_whole(_cell(next(widths, "")))
    lists = {path: each for path, each in fields.items() if isinstance(each, list | tuple)}
    checks = {path: each for path, each in lists.items() if role_of(path) in ("", "x", "z")}
    strings = [(f"{name}, {path}[{index}]", row) for path, rows in checks.items() for index, row in enumerate(rows)]
    if strings and all(isinstance(row, str) and is_pauli(row) for _, row in strings):
        for path, rows in lists.items():
            is_other = path not in checks and not _LOGICAL.search(path)
            if is_other and rows and all(isinstance(row, str) and len(row) > 1 and is_pauli(row) for row in rows):
                warnings.warn(
                    f"{name}: leaving out {path!r}, whose name does not say that it holds checks", stacklevel=2
                )
        return pauli_operators(strings, name=name, width=width)
    chosen = [path for path in lists if role_of(path) == key[1:]]
    if not chosen and len(only := list(checks or lists)) == 1 and not _LOGICAL.search(only[0]):
        chosen = only
        if {role_of(only[0]), key[1:]} == {"x", "z"}:
            warnings.warn(f"{name}: taking its only matrix, {only[0]!r}, for --{key}", stacklevel=2)
    if len(chosen) != 1:
        raise InputError(f"{name} holds the lists {list(lists)[:12]}; keep just one, or name one '{key}'")
    return _listed(lists[chosen[0]], name=f"{name}, {chosen[0]}", width=width)


def _fields(document: Mapping[Any, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for key, value in document.items():
        if isinstance(value, Mapping) and depth:
            yield from _fields(value, f"{prefix}{key}.", depth - 1)
        else:
            yield f"{prefix}{key}", value.tolist() if hasattr(value, "tolist") else value


def _listed(rows: Any, *, name: str, width: int | None) -> Content:
    if not isinstance(rows, list | tuple) or not (rows or width):
        raise InputError(f"{name} has no rows")
    places = [f"{name}, row {number}" for number in range(1, len(rows) + 1)]
    if not any(isinstance(row, list | tuple) for row in rows):
        texts = list(map(_cell, rows))
        if any(map(is_pauli, texts)):
            return pauli_operators(zip(places, texts, strict=True), name=name, width=width)
        if texts and all(map(read_bit, texts)):
            rows, places = [texts], places[:1]
        elif all(isinstance(row, str) and not text.strip("01 ") for row, text in zip(rows, texts, strict=True)):
            rows = [list(text.replace(" ", "")) for text in texts]
    for place, row in zip(places, rows, strict=True):
        if not isinstance(row, list | tuple):
            raise InputError(f"{place}: expected a list of entries or a Pauli string, but got {_cell(row)[:40]!r}")
    table = [list(map(_cell, row)) for row in rows]
    if table and all(row and all(cell in ("I", "X", "Y", "Z", "_") for cell in row) for row in table):
        return pauli_operators(zip(places, map("".join, table), strict=True), name=name, width=width)
    bits = {cell: read_bit(cell) for cell in set().union(*table)}
    if width is not None and not (table and all(bits.values()) and all(len(row) == width > 2 for row in table)):
        check_shape((len(table), width), name=name)
        return Table(BinaryMatrix(tuple(_support(*each, width) for each in zip(places, table, strict=True)), width))
    for place, row in zip(places, table, strict=True):
        if wrong := next(((column, cell) for column, cell in enumerate(row, 1) if not bits[cell]), None):
            raise InputError(
                f"{place}: entry {wrong[0]} is {wrong[1][:40]!r}, but must be 0 or 1; lists of qubits need their "
                'number beside them, as in {"n": 4, "hx": [[0, 1, 2, 3]]}'
            )
        if len(row) != len(table[0]) or not row:
            raise InputError(f"{place}: the row has length {len(row)}, but row 1 has {len(table[0]) or 'no entries'}")
    check_shape((len(table), len(table[0])), name=name)
    digits = ("".join([bits[cell] or "" for cell in reversed(row)]) for row in table)
    return Table(BinaryMatrix(tuple(int(each, 2) for each in digits), len(table[0])))


def _support(place: str, cells: list[str], width: int) -> int:
    qubits = []
    for cell in cells:
        if (qubit := read_whole(cell)) is None or qubit >= width:
            raise InputError(f"{place}: {cell[:40]!r} is no qubit; with n = {width} they run from 0 to {width - 1}")
        qubits.append(qubit)
    if len(set(qubits)) < len(qubits):
        raise InputError(f"{place} is neither n = {width} entries of 0 and 1, nor a list of different qubits")
    return from_support(qubits)


def _cell(value: Any) -> str:
    return "[…]" if isinstance(value, list | tuple | Mapping) else str(value).strip("\"'").strip()
