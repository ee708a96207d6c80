"""All that a code family tells the circuit writer: which qubits each check touches, and when."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Protocol


class Operator(NamedTuple):
    """One Pauli, "X", "Y" or "Z", on each of some qubits."""

    pauli: str
    qubits: tuple[int, ...]


class Check(NamedTuple):
    """An operator to measure. Its detectors take its coordinates, then the round and the type, and its tag."""

    operator: Operator
    coordinates: tuple[float, ...]
    tag: str = ""


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A code in space. The data qubits are numbered from 0, in the order of their coordinates."""

    coordinates: tuple[tuple[float, ...], ...]
    checks: tuple[Check, ...]
    logicals: Mapping[str, tuple[Operator, ...]]
    """The k operators that each of the bases "X" and "Z" keeps, paired in order. Those of one basis share a Pauli."""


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


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """A code in time. Round r starts at step r * period, and makes the probes of cycle[r % len(cycle)]."""

    period: int
    cycle: tuple[tuple[Probe, ...], ...]


class Code(Protocol):
    """A member of any family."""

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

    @property
    def schedule(self) -> Schedule:
        """Asked for under circuit-level noise only, so it may be costly."""
