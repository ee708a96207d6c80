"""All that a code family tells the circuit writer: which qubits each check touches, and when.

Every code has a `Layout`, and one of two kinds of timing.

A `ScheduledCode` has checks that all commute, and one `Schedule` of its own that measures them all in every round.

A `WordCode` is a CSS code, subsystem or not, whose rounds follow a word in Z, X and I. Its layout gives
- the gauge generators, as `checks` of the Paulis "X" and "Z";
- the `stabilizers`, each as a set of checks of one Pauli;
- bare logical operators, which commute with every check;
- the face of each check and the row of each face, if it has them, so that each may have a word of its own.
Its `Timing` says when a check meets its qubits within one letter. That is all: the writer finds which checks
anticommute, and derives the ancillas, the idle steps and the detectors for any word.

A word code whose checks all commute is a `ScheduledCode` too, and follows that schedule when it is given no word.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol


class Operator(NamedTuple):
    """One Pauli, "X", "Y" or "Z", on each of some qubits. A mixed operator has a letter for each qubit instead."""

    pauli: str
    qubits: tuple[int, ...]

    @property
    def letters(self) -> str:
        return self.pauli * len(self.qubits) if len(self.pauli) == 1 else self.pauli

    @property
    def factors(self) -> Iterator[tuple[str, int]]:
        return zip(self.letters, self.qubits, strict=True)

    def times(self, other: "Operator") -> "Operator":
        """The product with an operator on other qubits, which come last."""
        if not other.qubits:
            return self
        return Operator.of(self.letters + other.letters, self.qubits + other.qubits)

    @staticmethod
    def of(letters: str, qubits: Iterable[int]) -> "Operator":
        return Operator(letters[0] if len(set(letters)) == 1 else letters, tuple(qubits))


class Check(NamedTuple):
    """An operator to measure. Its detectors take its coordinates, then the round and the type, and its tag."""

    operator: Operator
    coordinates: tuple[float, ...]
    tag: str = ""


class Stabilizer(NamedTuple):
    """A product of checks of one Pauli that commutes with every check. Its detectors take its coordinates.

    A check may be a factor of several stabilizers or of none. One that commutes with all others is listed alone.
    """

    checks: tuple[int, ...]
    coordinates: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A code in space. The data qubits are numbered from 0, in the order of their coordinates."""

    coordinates: tuple[tuple[float, ...], ...]
    checks: tuple[Check, ...]
    logicals: Mapping[str, tuple[Operator, ...]]
    """The k operators that each of the bases "X" and "Z" keeps. Those of one basis share a Pauli."""
    stabilizers: tuple[Stabilizer, ...] | None = None
    """In the order of their detectors. None for a `ScheduledCode`, where each check is one."""
    faces: tuple[int, ...] | None = None
    """The face of each check, numbered from 0."""
    rows: tuple[int, ...] | None = None
    """The row of each face, numbered from 0."""
    relations: Mapping[str, tuple[tuple[int, ...], ...]] | None = None
    """For each basis, a basis of the sets of checks whose product is the identity. Periodic time needs them."""
    translations: tuple[tuple[int, ...], ...] = ()
    """Permutations of the data qubits that take X checks to X checks and Z checks to Z checks, each as the image of
    every qubit. They generate a group that acts freely on the qubits and on the checks."""
    halves: tuple[int, ...] | None = None
    """0 or 1 for each data qubit: the two blocks of a two-block or product code, or a surface code's chequerboard."""

    @property
    def checks_commute(self) -> bool:
        if self.stabilizers is None:
            return True
        return len({each.checks for each in self.stabilizers if len(each.checks) == 1}) == len(self.checks)

    @property
    def is_mixed(self) -> bool:
        """Whether some check or logical operator has several Paulis, as in a code that measures a Y."""
        operators = [*(check.operator for check in self.checks), *self.logicals["X"], *self.logicals["Z"]]
        return any(len(each.pauli) > 1 for each in operators)


class Probe(NamedTuple):
    """One measurement of a check through an ancilla. Times count steps from the start of the round.

    They may fall before the round's start or after its end, and rounds then overlap. An ancilla's measurement may
    share a step with its next reset.
    """

    check: int
    ancilla: int
    """A qubit number from n up."""
    reset: int
    gates: tuple[int, ...]
    """The time for each qubit of the check, in the check's order."""
    measure: int
    shares: tuple[int, ...] = ()
    """If the ancillas of a cat state share the check: for each gate, its ancilla's number less `ancilla`.

    The steps after the reset then make that state, and the check's value is the parity of their results.
    """

    @property
    def ancillas(self) -> range:
        return range(self.ancilla, self.ancilla + max(self.shares, default=0) + 1)

    @property
    def gate_ancillas(self) -> list[int]:
        return [self.ancilla + share for share in self.shares or [0] * len(self.gates)]

    @property
    def cat_gates(self) -> list[tuple[int, int, int]]:
        """The time of each gate that makes the cat state, an ancilla that is in it, and the one that joins."""
        return [
            (
                self.reset + share.bit_length(),
                self.ancilla + share - 2 ** (share.bit_length() - 1),
                self.ancilla + share,
            )
            for share in range(1, len(self.ancillas))
        ]


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A code in time. Round r starts at step r * period, and makes the probes of cycle[r % len(cycle)]."""

    period: int
    cycle: tuple[tuple[Probe, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Timing:
    """One letter in time. Letter m starts at step m * period, and measures checks of its own Pauli only.

    An ancilla is reset one step before its first gate and measured one step after its last. Any word is then valid if
    - no qubit, and no check, has two gates of one Pauli's checks at one time;
    - the times of a qubit's gates, over both Paulis, lie within `period` consecutive steps;
    - the times of a check's gates lie within 2 * period - 1 consecutive steps, so that two ancillas are enough.
    An edge colouring of each Pauli's checks, with the times 1 to `period`, meets all three.
    """

    period: int
    gates: tuple[tuple[int, ...], ...]
    """For each check, the time of each of its qubits, in the check's order. Times are from 1 up."""


class Code(Protocol):
    """A member of any family."""

    @property
    def takes_words(self) -> bool:
        """Whether it is a `WordCode`. If not, it is a `ScheduledCode`."""

    @property
    def has_own_order(self) -> bool:
        """Whether its `schedule` or `timing` was designed for it. If not, a search replaces that by default."""

    @property
    def n(self) -> int: ...

    @property
    def k(self) -> int: ...

    @property
    def distance(self) -> int | None: ...

    @property
    def labels(self) -> Mapping[str, str]:
        """The first terms of a file name. With n, k and the distance they tell this code from every other."""

    @property
    def layout(self) -> Layout: ...


class ScheduledCode(Code, Protocol):
    @property
    def schedule(self) -> Schedule:
        """Asked for under circuit-level noise only, so it may be costly."""


class WordCode(Code, Protocol):
    @property
    def timing(self) -> Timing:
        """Asked for under circuit-level noise only, so it may be costly."""


def anticommuting_checks(checks: Sequence[Check]) -> dict[int, set[int]]:
    """For each X or Z check, the checks that anticommute with it."""
    touching: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
    for index, check in enumerate(checks):
        for qubit in check.operator.qubits:
            touching[check.operator.pauli, qubit].add(index)
    rivals: dict[int, set[int]] = {}
    for index, check in enumerate(checks):
        rivals[index] = set()
        for qubit in check.operator.qubits:
            rivals[index] ^= touching["Z" if check.operator.pauli == "X" else "X", qubit]
    return rivals


def require_code(code: object, *, example: str) -> None:
    """Raises `TypeError` for what is no `Code`. It does not ask for the layout, which is costly in a large code."""
    if isinstance(code, type) or not hasattr(code, "takes_words"):
        raise TypeError(f"expected a code, such as {example}, but got {code!r}")
