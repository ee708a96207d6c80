"""What is known of a distance."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Distance:
    """The distance is proved to lie from `lower` to `upper`. Both are None if no logical error can go unseen.

    >>> print(Distance(lower=8, upper=10))
    distance from 8 to 10
    """

    lower: int | None
    upper: int | None
    """None beside a `lower` only if there is no witness yet."""
    witness: tuple[str, ...] | tuple[int, ...] = ()
    """`upper` errors of the whole model, each as its targets, or for a code the qubits of a logical operator."""
    type: str | None = None
    """For a code, the Pauli of the witness, or if it is mixed the letter on each of its qubits."""
    faults: tuple[str, ...] = ()
    """For a circuit, a place where each error of the witness can happen, in words."""
    count: int | None = None
    """If asked for, the number of logical errors of the least weight."""
    probability: float | None = None
    """For a circuit or a model, the sum over those of the product of their errors' probabilities."""
    is_count_exact: bool = False
    """If not, the last two are lower bounds."""
    reason: str | None = None
    """Why there is no distance."""

    @property
    def is_exact(self) -> bool:
        """Whether the search is settled."""
        return self.lower == self.upper

    def to_dict(self) -> dict[str, Any]:
        """What `demforge distance --json` prints."""
        facts = {"lower": self.lower, "upper": self.upper, "exact": self.is_exact, "witness": list(self.witness)}
        extras: dict[str, Any] = {"type": self.type, "faults": list(self.faults) or None, "reason": self.reason}
        if self.count is not None:
            extras |= {"count": self.count, "probability": self.probability, "is_count_exact": self.is_count_exact}
        return facts | {name: value for name, value in extras.items() if value is not None}

    def __str__(self) -> str:
        if self.lower is None:
            return f"no distance: {self.reason}"
        if self.upper is None:
            return f"distance at least {self.lower}"
        return f"distance {self.lower}" if self.is_exact else f"distance from {self.lower} to {self.upper}"
