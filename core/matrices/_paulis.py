"""Checks written as Pauli strings: dense, as in +XX_I, or sparse, as in X0*X3."""

import re
import warnings
from collections.abc import Iterable

from .._errors import InputError
from ..gf2 import from_support
from ._binary import check_shape
from ._content import Operators
from ._entries import refuse_elision
from ._titles import could_be_row, heading_role, is_title, without_comment

_LABEL = re.compile(r"\A[gsm]_?[xz]?_?\{?[0-9]+\}?\s*[:=]\s*", re.IGNORECASE)
_SIGN = re.compile(r"([+-]?)\s*(i(?=\s*\*?\s*[IXYZ_]))?[\s*]*")
_JOINTS = re.compile(r"[\s*,;&⊗·]+")
_DENSE = re.compile(r"\.*[IXYZ_][IXYZ_.]*")
_FACTOR = re.compile(r"([IXYZ])_?\{?([0-9]{1,18})\}?")
_SPARSE = re.compile(rf"(?:{_FACTOR.pattern})+")
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉\N{MINUS SIGN}", "0123456789-", "\"'")


def is_pauli(text: str) -> bool:
    letters = "".join(_parts(text)[1])
    return bool(_DENSE.fullmatch(letters) or _SPARSE.fullmatch(letters))


def pauli_text(text: str, *, name: str) -> Operators | None:
    """The operators on the lines of a file. None if it has none, or has a row of digits."""
    every = (without_comment(line).strip().strip(",;").strip() for line in text.split("\n"))
    lines = [(f"{name}, line {number}", line) for number, line in enumerate(every, 1) if line]
    if any(re.fullmatch(r"[0-9\s,;.eE+\"'-]+", line) and re.search("[0-9]", line) for _, line in lines):
        return None
    rows = [(place, line) for place, line in lines if (len(line) > 1 and is_pauli(line)) or not _is_heading(line)]
    start = next((index for index, (_, line) in enumerate(rows) if is_pauli(line)), None)
    if start is None:
        return None
    width = len("".join(_parts(rows[start][1])[1]))
    for place, line in rows[:start]:
        cells = re.findall(r"[^\s,;]+", line)
        is_mistyped = 2 * len(re.findall("[IXYZ_]", line.upper())) > len("".join(cells))
        if is_mistyped or not is_title(cells) or could_be_row(cells, width) or re.search(r"[XYZ][0-9]+\W*[XYZ]", line):
            raise _unreadable(line, place)
    return pauli_operators(((place, each) for place, line in rows[start:] for each in _listed(line)), name=name)


def pauli_operators(
    strings: Iterable[tuple[str, str]], *, name: str, width: int | None = None, may_be_ragged: bool = False
) -> Operators:
    """Sorts operators by their letters. Each comes after the words that say where it stands."""
    rows: dict[str, list[int]] = {"X": [], "Z": []}
    lengths: dict[int, str] = {}
    groups: list[list[str]] = []
    reach = negatives = 0
    for place, text in strings:
        sign, factors, pieces = pauli_factors(text, place)
        if pieces:
            lengths.setdefault(sum(map(len, pieces)), place)
            groups.append(pieces)
        else:
            reach = max(reach, *(qubit + 1 for _, qubit in factors))
            check_shape((1, reach), name=place)
        kinds = {letter for letter, _ in factors} - {"I"}
        if len(kinds) > 1 or "Y" in kinds:
            raise InputError(f"{place}: {text[:40]!r} is not all X or all Z, as each check of a CSS code must be")
        if kinds:
            rows[kinds.pop()].append(from_support(qubit for letter, qubit in factors if letter != "I"))
        else:
            warnings.warn(f"{place}: leaving out the identity", stacklevel=2)
        negatives += sign == "-"
    _check_groups(groups, name=name)
    if len(lengths) > 1 and not may_be_ragged:
        (first, _), (second, place), *_ = lengths.items()
        raise InputError(f"{place}: the string has length {second}, but those before it have {first}")
    stated = max(lengths, default=None) if width is None else width
    if stated is not None and (reach > stated or any(width not in (None, length) for length in lengths)):
        raise InputError(f"{name}: the operators do not all fit n = {stated} qubits, numbered from 0")
    check_shape((len(rows["X"]) + len(rows["Z"]), stated or reach), name=name)
    if negatives:
        warnings.warn(f"{name}: ignoring the minus signs, which change no detector and no error rate", stacklevel=2)
    is_open = stated is None
    return Operators(tuple(rows["X"]), tuple(rows["Z"]), stated or reach, is_open or may_be_ragged, is_open)


def pauli_factors(text: str, place: str) -> tuple[str, list[tuple[str, int]], list[str]]:
    """One operator's sign, its letters with their qubits, and if it is dense its runs of letters."""
    sign, pieces = _parts(text)
    if "i" in sign:
        raise InputError(f"{place}: {text[:40]!r} has an imaginary sign, so it cannot be measured")
    if _DENSE.fullmatch(letters := "".join(pieces)):
        return sign, [(match[0], match.start()) for match in re.finditer("[XYZ]", letters)], pieces
    if not _SPARSE.fullmatch(letters) or not all(piece[0].isalpha() for piece in pieces):
        raise _unreadable(text, place)
    factors = [(letter, int(qubit)) for letter, qubit in _FACTOR.findall(letters)]
    if len({qubit for _, qubit in factors}) < len(factors):
        raise InputError(f"{place}: {text[:40]!r} names a qubit twice")
    return sign, factors, []


def _is_heading(line: str) -> bool:
    return heading_role(line) in ("", "x", "z")


def _parts(text: str) -> tuple[str, list[str]]:
    """The sign, and the runs of letters between separators."""
    text = _LABEL.sub("", text.translate(_PLAIN).strip())
    text = text.upper() if text.islower() and not re.search("[0-9]", text) else text
    sign = _SIGN.match(text)
    assert sign is not None
    return sign[1] + (sign[2] or ""), [piece for piece in _JOINTS.split(text[sign.end() :]) if piece]


def _listed(line: str) -> list[str]:
    """Commas part whole operators, unless each part is one letter or one factor."""
    parts = [part.strip() for part in re.split("[,;]", line)]
    factors = (re.findall("[IXYZ]|_(?![0-9{])", _LABEL.sub("", part).upper()) for part in parts)
    is_list = any(len(each) > 1 for each in factors)
    return parts if is_list or not all(parts) else [line]


def _check_groups(groups: list[list[str]], *, name: str) -> None:
    """XXX XXX III is one operator in blocks, as its block of identities shows. XXII IIXX might be two."""
    spaced = ["".join(pieces) for pieces in groups if len(pieces) > 1]
    if len(set(spaced)) < len(spaced) and not re.search("[I_.]", "".join(spaced)):
        raise InputError(f"{name}: rows repeat and none has an identity; if blanks stand for it, write I in each")
    doubtful = [pieces for pieces in groups if len(pieces) > 1 and {*map(len, pieces)} == {len(pieces[0])} != {1}]
    if doubtful and all(piece.strip("I_.") for pieces in doubtful for piece in pieces):
        raise InputError(
            f"{name}: {' '.join(doubtful[0])[:40]!r} could be one operator or several; put each on its own line, "
            "without spaces"
        )


def _unreadable(text: str, place: str) -> InputError:
    refuse_elision(text, place=place)
    return InputError(
        f"{place}: cannot read {text[:40]!r} as a Pauli string such as XXI_ or X0*X3; start a title or a note with #"
    )
