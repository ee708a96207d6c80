"""What is known of a failure rate, and how it came to be known."""

from dataclasses import asdict, dataclass, fields
from typing import Any

FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Rate:
    """Failures a shot with a 95% interval, when the odds of every error are `scale` times the model's.

    >>> print(Rate(rate=2e-9, low=1e-9, high=3e-9, method="splitting"))
    2e-09, from 1e-09 to 3e-09
    """

    rate: float
    low: float
    high: float
    method: str
    """`enumeration`, `spectrum`, `splitting`, `tilting`, `extrapolation`, or `direct` for plain sampling."""
    scale: float = 1.0

    def __str__(self) -> str:
        return f"{self.rate:.3g}, from {self.low:.3g} to {self.high:.3g}"


@dataclass(frozen=True, kw_only=True)
class Stratum:
    """The sets of `weight` faults that were decoded.

    >>> Stratum(weight=3, shots=1000, failures=4, fraction=0.004, chance=0.1).is_enumerated
    False
    """

    weight: int
    shots: int
    failures: int
    fraction: float
    """The chance of failure with so many faults. If all sets were enumerated, it weighs each by its probability."""
    chance: float
    """Of a shot having so many faults."""
    is_enumerated: bool = False
    fitted: float | None = None
    """The fraction by the extrapolating fit, if one was made."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A comparison that an estimate was put to. The interval allows for one that fails.

    >>> Check(name="direct", passed=True, text="agrees with 120 failures in 40,000 shots").passed
    True
    """

    name: str
    passed: bool
    text: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "passed", bool(self.passed))  # JSON does not take NumPy's booleans.


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A decoder's failures a shot, with a 95% interval. With no answer the three are None, and `reason` says why.

    >>> print(Estimate(reason="there is no observable"))
    no estimate: there is no observable
    """

    rate: float | None = None
    low: float | None = None
    high: float | None = None
    method: str | None = None
    """As in `Rate`. Under `extrapolation`, the interval is the spread of several fits and not a confidence interval."""
    reason: str | None = None
    at_least: float | None = None
    """With the next, the 95% bounds from decoded sets alone, which assume nothing about the rest."""
    at_most: float | None = None
    onset: int | None = None
    """The interval takes it that no set of fewer faults fails. `at_most` does not."""
    distance: tuple[int, int | None] | None = None
    """Proved bounds for the basis that holds the observables."""
    lightest_logicals: int | None = None
    """The logical errors of that weight which were listed."""
    is_count_exact: bool = False
    lightest_failure: tuple[str, ...] = ()
    """The fewest errors found that the decoder gets wrong, each as its targets."""
    methods: tuple[Rate, ...] = ()
    """What each method gave by itself."""
    checks: tuple[Check, ...] = ()
    notes: tuple[str, ...] = ()
    spectrum: tuple[Stratum, ...] = ()
    curve: tuple[Rate, ...] = ()
    """The rate at other scales of the noise, for the decoder as it was compiled at scale 1."""
    decodes: int = 0
    seconds: float = 0.0
    seed: int = 0

    @property
    def is_extrapolated(self) -> bool:
        """Whether the rate rests on a fit beyond the weights that were sampled."""
        return self.method == "extrapolation"

    def to_dict(self) -> dict[str, Any]:
        """What `demforge estimate --json` prints."""
        return asdict(self) | {"extrapolated": self.is_extrapolated, "format_version": FORMAT_VERSION}

    @classmethod
    def from_dict(cls, facts: dict[str, Any]) -> "Estimate":
        """The inverse of `to_dict`, also after a trip through JSON."""
        kinds: dict[str, Any] = {"methods": Rate, "curve": Rate, "checks": Check, "spectrum": Stratum}
        values = {field.name: facts[field.name] for field in fields(cls)}
        for name, value in values.items():
            if isinstance(value, list | tuple):
                values[name] = tuple(kinds[name](**each) if name in kinds else each for each in value)
        return cls(**values)

    def __str__(self) -> str:
        if self.rate is None:
            return f"no estimate: {self.reason}"
        how = "extrapolated" if self.is_extrapolated else f"95%, by {self.method}"
        return f"{self.rate:.3g} failures a shot, from {self.low:.3g} to {self.high:.3g} ({how})"
