"""What `--measure` names: a product of logical qubits' Paulis, or an operator on the physical qubits."""

import contextlib
import os
from dataclasses import dataclass

import stim

from ...core import InputError
from ...core.files.text import read_text
from ...core.matrices import parse_operator, sparse_factors
from ...core.values import as_integer, digest, shorten
from ..codes.code import Code, Operator
from ..codes.copies import Copies, require_css_stabilizers
from ..codes.paulis import Pauli, product

MOST_QUBITS = 5000
"""In all blocks. Beyond that the search would not find the errors that a graph lets through."""
MOST_WEIGHT = 500
_DISTANCE_WORK = 30_000_000
_DISTANCES: dict[str, dict[str, int]] = {}


@dataclass(frozen=True)
class Target:
    blocks: Copies
    pauli: Pauli
    is_explicit: bool
    """Whether this very operator is gauged. If not, the lightest that is found of its class is."""
    labels: dict[str, object]
    """Its terms in a file name."""

    @property
    def key(self) -> str:
        """A name that equal targets share."""
        return digest(repr((_key_of(self.blocks.code), self.labels)))

    @property
    def letters(self) -> str:
        """The errors that gauging it can make lighter. Only a Y or a mixed operator involves all three."""
        return "XYZ" if self.pauli.x and self.pauli.z else "X" if self.pauli.x else "Z"

    @property
    def distance_of_result(self) -> int:
        """The weight of the lightest logical operator of a type that can flip it."""
        return min(weight for letter, weight in side_distances(self.blocks.code).items() if letter != self.letters)


def read_target(code: Code, measure: object, blocks: object) -> Target:
    if (count := 1 if blocks is None else as_integer(blocks)) not in (1, 2) or count is None:
        raise InputError(f"--blocks: expected 1 or 2, but got {blocks!r}")
    if (n := count * getattr(code, "n", 0)) > MOST_QUBITS:
        raise InputError(f"--measure: the blocks have {n:,} qubits, and the limit is {MOST_QUBITS:,}")
    require_css_stabilizers(code, flag="measure")
    copies, terms = Copies(code, count), {"blocks": count if count > 1 else None}
    if isinstance(measure, str) and (factors := sparse_factors(measure, name="--measure")) is not None:
        factors.sort(key=lambda factor: factor[1])
        name = shorten("".join(f"{letter}{index}" for letter, index in factors))
        return Target(copies, _logical_product(copies, factors), False, terms | {"measure": name})
    pauli = Pauli.of(operator := _explicit(measure, copies.n))
    _require_logical(copies, pauli)
    require_light(operator)
    return Target(copies, pauli, True, terms | {"measure": "file", "operator_hash": digest(f"{pauli.x:x} {pauli.z:x}")})


def is_product(text: str) -> bool:
    """Whether a value of `--measure` is no path."""
    with contextlib.suppress(InputError):
        return sparse_factors(text.lstrip("-"), name="") is not None
    return True


def require_light(operator: Operator) -> None:
    if (weight := len(operator.qubits)) > MOST_WEIGHT:
        raise InputError(f"--measure: the operator acts on {weight:,} qubits, and the limit is {MOST_WEIGHT}")


def side_distances(code: Code) -> dict[str, int]:
    """For X and for Z, the weight of the lightest logical operator that is found. A known distance caps the lesser."""
    if (key := _key_of(code)) not in _DISTANCES:
        from ...core.search import Effort, Spent, narrow
        from ..codes.problems import code_bounds

        found = {}
        for letter, bounds in code_bounds(code.layout).items():
            with contextlib.suppress(Spent):
                narrow([bounds], Effort(work=_DISTANCE_WORK))
            found[letter] = int(bounds.upper)
        least = min(found.values())
        capped = min(least, code.distance or least)
        _DISTANCES[key] = {letter: capped if weight == least else weight for letter, weight in found.items()}
    return _DISTANCES[key]


def _key_of(code: Code) -> str:
    return repr((sorted(code.labels.items()), code.n, code.k, code.distance))


def _logical_product(blocks: Copies, factors: list[tuple[str, int]]) -> Pauli:
    if not factors:
        raise InputError("--measure: the identity is no logical operator; give a product such as X0 or Z1*Z3")
    if (last := factors[-1][1]) >= blocks.k:
        owner = "the code has" if blocks.count == 1 else "the two blocks have"
        hint = "; with --blocks 2, those of a second block follow" * (blocks.count == 1 and last < 2 * blocks.k)
        raise InputError(f"--measure: there is no logical qubit {last}; {owner} k = {blocks.k}, numbered from 0{hint}")
    logicals = blocks.layout.logicals
    return product(Pauli.of(logicals[basis][index]) for letter, index in factors for basis in letter.replace("Y", "XZ"))


def _explicit(measure: object, n: int) -> Operator:
    if isinstance(measure, stim.PauliString):
        factors = parse_operator(str(measure) + "_" * (n - len(measure)), name="--measure", width=n)
    elif isinstance(measure, os.PathLike) or (isinstance(measure, str) and os.path.exists(measure)):
        try:
            factors = parse_operator(read_text(measure), name=f"'{measure}'", width=n)
        except InputError as error:
            raise InputError(f"--measure: {error}") from None
    else:
        raise InputError(
            f"--measure: {str(measure)[:80]!r} is neither a file nor a product of logical Paulis, such as X0 or 'Z1*Y3'"
        )
    return Operator.of("".join(letter for letter, _ in factors), (qubit for _, qubit in factors))


def _require_logical(blocks: Copies, pauli: Pauli) -> None:
    for check in blocks.layout.checks:
        if pauli.anticommutes(Pauli.of(check.operator)):
            raise InputError(
                f"--measure: the operator is not logical, since it anticommutes with the {check.operator.pauli} check "
                f"on the qubits {' '.join(map(str, sorted(check.operator.qubits)))[:80]}, counting from 0"
            )
    if not any(pauli.anticommutes(Pauli.of(each)) for group in blocks.layout.logicals.values() for each in group):
        raise InputError("--measure: the operator is not logical, since it is a product of checks")
