"""A figure of a paper beside ours, and the band that ours must lie in."""

import math
import tomllib
from pathlib import Path
from typing import NamedTuple

RECORDED = tomllib.loads(Path(__file__).with_name("recorded.toml").read_text(encoding="utf-8"))
AGREEMENT = 2
"""The standard errors by which a figure may miss the paper's and still agree."""
BAND = 4
"""Those by which it may miss before the run fails. A run has some hundreds of figures."""


class Claim(NamedTuple):
    """What the paper says, as the range of values that would bear it out."""

    text: str
    low: float
    high: float
    error: float = 0


def about(value: float, error: float = 0, *, within: float = 0, unit: str = "", text: str = "") -> Claim:
    """`within` is a share of the value, for one that the paper rounds or that smaller codes shift."""
    text = text or f"{value:,.10g}{f' ± {error:g}' * bool(error)}{unit}"
    return Claim(text, value * (1 - within), value * (1 + within), error)


def at_least(value: float, text: str) -> Claim:
    return Claim(text, value, math.inf)


def at_most(value: float, text: str) -> Claim:
    return Claim(text, -math.inf, value)


class Measured(NamedTuple):
    value: float
    """NaN if there is none, as when curves do not cross."""
    error: float
    settings: str
    unit: str = ""

    def __str__(self) -> str:
        if not self.error:
            return f"{self.value:,.10g}{self.unit}" if math.isfinite(self.value) else "none"
        digits = max(1 - math.floor(math.log10(self.error / 3.5) + 1), 0)
        return f"{self.value:,.{digits}f} ± {self.error:,.{digits}f}{self.unit}"


class Figure(NamedTuple):
    name: str
    claim: Claim | None
    measured: Measured

    @property
    def agrees(self) -> bool | None:
        if self.claim is None:
            return None
        margin = AGREEMENT * math.hypot(self.measured.error, self.claim.error)
        return bool(self.claim.low - margin <= self.measured.value <= self.claim.high + margin)

    def band(self) -> tuple[float, float]:
        """Around our recorded value if there is one, and otherwise around the paper's. Both ends are finite.

        A run's own error counts up to a limit, so that a spoiled decoder cannot widen the band with its noise.
        """
        if own := RECORDED.get(self.name):
            error = math.hypot(own["error"], min(self.measured.error, 2 * own["error"]))
            return own["value"] - BAND * error, own["value"] + BAND * error
        if self.claim is None or not math.isfinite(self.claim.high - self.claim.low):
            return math.nan, math.nan
        error = math.hypot(
            self.claim.error, min(self.measured.error, max(0.04 * self.claim.high, 4 * self.claim.error))
        )
        return self.claim.low - BAND * error, self.claim.high + BAND * error

    def passes(self, *, is_full_size: bool) -> bool:
        """The recorded values are of small codes, so at the paper's sizes its own value passes too."""
        low, high = self.band()
        return bool(low <= self.measured.value <= high or (is_full_size and self.agrees))

    def cells(self) -> list[str]:
        verdict = {None: "", True: "yes", False: "no"}[self.agrees]
        if why := RECORDED.get(self.name, {}).get("why"):
            verdict = f"{verdict}: {why}" if verdict else why
        return [self.name, self.claim.text if self.claim else "", str(self.measured), self.measured.settings, verdict]
