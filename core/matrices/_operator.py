"""One Pauli operator, which may mix X, Y and Z."""

import re
import warnings

from .._errors import InputError
from ._paulis import is_pauli, pauli_factors
from ._titles import is_title, without_comment

_NAME = re.compile(r"\A(?:(?![XYZxyz]\s*[:=][\s\[({]*[0-9])[A-Za-z]\w*\s*[:=]|MPP\s)\s*")
_WRAPPED = re.compile(r"(?:stim\.)?PauliString\((.*)\)|\[(.*)\]")
_LISTED = re.compile(r"([XYZ])(?:\s*[:=]\s*|[\s,;]+)[\[({]?\s*([0-9][0-9\s,;]*)[\])}]?", re.IGNORECASE)


def sparse_factors(text: str, *, name: str) -> list[tuple[str, int]] | None:
    """The letters and numbers of a product such as X0*Y2. None if the text is no such product."""
    if not re.search("[0-9]", text) or not is_pauli(text := text.upper()):
        return None
    return _signless(*pauli_factors(text, name)[:2], name=name)


def parse_operator(text: str, *, name: str, width: int) -> list[tuple[str, int]]:
    """The letters and qubits of a file's one line: XX_Y, X0*X1*Y3, or a Pauli and its qubits, as in X: 0 1 3."""
    every = (_bare(line) for line in text.split("\n"))
    lines = [(f"{name}, line {number}", line) for number, line in enumerate(every, 1) if line]
    while lines[1:] and _is_title(lines[0][1]):
        del lines[0]
    if len(lines) != 1:
        raise InputError(f"{name} has {len(lines)} lines; it needs one operator on one line, as in X0*X3*Y5 or X__X_Y")
    place, line = lines[0]
    if re.fullmatch(r"[0-9\s,;]+", line):
        raise InputError(f"{place}: numbers alone name no Pauli; put X:, Y: or Z: before them")
    if listed := _LISTED.fullmatch(line):
        numbers = re.findall("[0-9]+", listed[2])
        row = numbers[0] if len(numbers) == 1 else numbers
        if len(row) == width > 2 and {*row} <= {"0", "1"}:
            return [(listed[1].upper(), qubit) for qubit, entry in enumerate(row) if entry == "1"]
        line = "*".join(f"{listed[1]}{number}" for number in numbers)
    sign, factors, pieces = pauli_factors(line.upper() if re.search("[0-9]", line) else line, place)
    if pieces and (length := sum(map(len, pieces))) != width:
        raise InputError(f"{place}: the string has {length} letters, but there are {width} qubits")
    if (last := max((qubit for _, qubit in factors), default=0)) >= width:
        raise InputError(f"{place}: it names qubit {last}, but the {width} qubits are numbered from 0")
    return _signless(sign, factors, name=name)


def _bare(line: str) -> str:
    text = _NAME.sub("", without_comment(line).replace('"', "").replace("'", "").strip().strip(",;").strip())
    return (inner[1] or inner[2] or "").strip() if (inner := _WRAPPED.fullmatch(text)) else text


def _is_title(line: str) -> bool:
    is_mistyped = 2 * len(re.findall("[IXYZ_0-9*]", line.upper())) > len(line)
    return not is_mistyped and not _LISTED.fullmatch(line) and is_title(re.findall(r"[^\s,;]+", line))


def _signless(sign: str, factors: list[tuple[str, int]], *, name: str) -> list[tuple[str, int]]:
    if sign == "-":
        warnings.warn(f"{name}: ignoring the minus sign, which changes no detector and no error rate", stacklevel=2)
    return [(letter, qubit) for letter, qubit in factors if letter != "I"]
