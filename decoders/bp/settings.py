"""The settings of relay BP."""

from dataclasses import dataclass
from numbers import Integral, Real

from ...core import InputError


@dataclass(frozen=True, kw_only=True)
class RelaySettings:
    """How hard relay BP (Müller et al., arXiv:2506.01779) looks for a solution.

    A shot is decoded by up to `chains` independent chains. A chain is a relay of up to `legs` legs, each of up to
    `iterations` iterations, and ends at its first solution. The lightest solution is the answer.

    >>> RelaySettings(solutions=1).solutions
    1
    >>> RelaySettings(legs=0)
    Traceback (most recent call last):
        ...
    demforge.core._errors.InputError: legs must be a whole number from 1 to 1000, not 0
    """

    chains: int = 100
    """The most chains for one shot."""
    legs: int = 4
    """The most legs in one chain."""
    iterations: int = 25
    """The most iterations in one leg."""
    solutions: int = 5
    """Stop once this many solutions, the lightest among them, flip the same observables. 1 stops at the first."""
    easy_iterations: int = 12
    """Stop at once if the first chain finds a solution within this many iterations. Use 0 to always go on."""
    patience: int = 200
    """The most chains for a shot that could have a solution below half the distance, until one is found.

    Such a solution is certainly right. Only models of up to 1,000 mechanisms are searched for their distance.
    """
    scaling: float = 1.0
    """The factor on min-sum messages."""
    first_memory: float = 0.2
    """The memory strength of every variable in the first leg of the first chain."""
    memory_range: tuple[float, float] = (-0.27, 0.6)
    """The range from which all other legs draw a memory strength for each variable."""

    def __post_init__(self) -> None:
        for name, lowest, highest in _COUNTS:
            require_count(name, getattr(self, name), lowest, highest)
        if not _within(self.scaling, 0.1, 1):
            raise InputError(f"scaling must be a number from 0.1 to 1, not {self.scaling!r}")
        if not _within(self.first_memory, -0.99, 0.99):
            raise InputError(f"first_memory must be a number from -0.99 to 0.99, not {self.first_memory!r}")
        ends = tuple(self.memory_range) if isinstance(self.memory_range, tuple | list) else ()
        if len(ends) != 2 or not all(_within(end, -0.99, 0.99) for end in ends) or ends[0] > ends[1]:
            raise InputError(
                f"memory_range must be (low, high) with -0.99 <= low <= high <= 0.99, not {self.memory_range!r}"
            )
        object.__setattr__(self, "memory_range", ends)


_COUNTS = (
    ("chains", 1, 1000),
    ("legs", 1, 1000),
    ("iterations", 1, 10_000),
    ("solutions", 1, 1000),
    ("easy_iterations", 0, 10_000),
    ("patience", 0, 10_000),
)


def require_optional_bp(bp: object) -> None:
    if not isinstance(bp, RelaySettings | None):
        raise InputError(f"bp must be a RelaySettings or None, not {bp!r}")


def require_count(name: str, value: object, lowest: int, highest: int) -> None:
    """Raises `InputError` unless a decoder's setting is a whole number in this range."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not lowest <= int(value) <= highest:
        raise InputError(f"{name} must be a whole number from {lowest} to {highest}, not {value!r}")


def _within(value: object, lowest: float, highest: float) -> bool:
    return isinstance(value, Real) and lowest <= float(value) <= highest


PLAIN_BP = RelaySettings(chains=1, legs=1, iterations=30, solutions=1, patience=0)
"""One leg and no relay, for decoders that only want BP's posteriors on the shots that it does not solve."""
