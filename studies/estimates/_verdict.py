"""Chooses among the methods, holds them against each other, and widens the interval where they disagree."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ._ansatz import Ansatz
from ._ladder import Ladder
from ._result import Check, Rate
from ._spectrum import Spectrum
from ._tilting import Tilted

_NARROW, _USABLE = 2.0, 10.0
"""Ratios of the two ends of an interval."""
_UNMIXED = 30.0
"""Chains that passed the usual checks have been found too low by this factor."""
_SLACK = 1.15
_UNSEEN = 3.0
"""Room above a lower bound that beat the other methods. They missed one way to fail, and may have missed more."""
_UNEQUAL = 1000.0
"""With odds so far apart within a logical error, the spectrum is steeper than any of the fits' forms."""


def width(rate: Rate) -> float:
    return rate.high / rate.low if rate.low > 0 else math.inf


def _miss(first: Rate, second: Rate) -> bool:
    return first.low > _SLACK * second.high or second.low > _SLACK * first.high


def _covering(rate: Rate, other: Rate) -> Rate:
    return replace(rate, low=min(rate.low, other.low), high=max(rate.high, other.high))


def reconciled(found: Rate, part: Rate, *, is_unequal: bool) -> Rate:
    """`found`, in the light of a part of the rate that tilting measured."""
    if part.low > _SLACK * found.high:
        return replace(part, rate=min(1.0, part.rate + found.rate), high=min(1.0, _UNSEEN * (part.high + found.high)))
    is_fitted = found.method == "extrapolation"
    if part.low > found.rate or (is_fitted and is_unequal):
        high = min(1.0, _UNSEEN * part.high) if is_fitted else part.high
        return replace(found, rate=part.rate, low=part.low, high=max(found.high, high))
    return replace(found, low=max(found.low, part.low)) if is_fitted else found


class Verdict:
    def __init__(self, spectrum: Spectrum, ladder: Ladder | None, tilted: Tilted | None, observables: int) -> None:
        self._spectrum, self._ladder, self._tilted, self._observables = spectrum, ladder, tilted, observables
        self.checks = [] if ladder is None else [*ladder.checks(), *self._against_spectrum(ladder)]
        self._is_mixed, self._factors = all(check.passed for check in self.checks), (1.0, 1.0)
        self._is_steady = all(check.passed for check in self.checks if check.name not in ("spread", "turnover"))
        self.checks += self._against_others()

    @cached_property
    def ansatz(self) -> Ansatz:
        return Ansatz(self._spectrum, self._observables)

    def methods(self) -> tuple[Rate, ...]:
        sampled = self._spectrum.rate(1.0)
        found = [
            sampled,
            self._ladder and self._ladder.rate(1.0),
            self.ansatz.rate(1.0) if width(sampled) > _NARROW else None,
        ]
        return tuple(each for each in found if each)

    def rate(self, scale: float) -> Rate | None:
        """None if no method has an answer."""
        if (found := self._chosen(scale)) is None:
            return None
        return replace(found, low=found.low * self._factors[0], high=min(1.0, found.high * self._factors[1]))

    def hold_against(self, direct: Rate, text: str) -> None:
        """A miss at one scale widens the interval at all, by the factor that would cover the direct run there."""
        if (ours := self._chosen(direct.scale)) is not None:
            self.checks.append(
                Check(name="direct", passed=not _miss(ours, direct), text=f"{text}: {direct}, against {ours}")
            )
            if _miss(ours, direct):
                self._factors = min(1.0, direct.low / max(ours.low, 1e-300)), max(1.0, direct.high / ours.high)

    def _chosen(self, scale: float) -> Rate | None:
        found = self._by_odds(scale)
        if found is None or self._tilted is None or found.method == "enumeration":
            return found
        return reconciled(found, self._tilted.rate(scale), is_unequal=self._tilted.spread > _UNEQUAL)

    def _by_odds(self, scale: float) -> Rate | None:
        """The answer of the methods that draw faults by their odds."""
        sampled, split = self._spectrum.rate(scale), self._ladder and self._ladder.rate(scale)
        if width(sampled) <= _NARROW or (split and self._is_mixed and width(sampled) <= width(split)):
            # Chains that are stuck give too low a rate, so only mixed ones or a higher rate can dispute the spectrum.
            is_disputed = split and _miss(sampled, split) and (self._is_mixed or split.rate > sampled.rate)
            return _covering(sampled, split) if split and is_disputed and sampled.method == "spectrum" else sampled
        if split and self._is_mixed:
            fitted = self.ansatz.rate(scale)
            return _within(_covering(split, fitted) if fitted and _miss(split, fitted) else split, sampled)
        if width(sampled) <= _USABLE:
            return sampled
        fitted = self.ansatz.rate(scale)
        if split and fitted:
            # Chains that have not mixed are, if anything, too low. They stand only where the fit bears them out.
            best = split if self._is_steady and fitted.low <= split.rate <= fitted.high else fitted
            return _within(_covering(_covering(best, fitted), replace(split, high=min(1.0, 3 * split.high))), sampled)
        if split:
            return _within(replace(split, low=split.low / 2, high=min(1.0, split.high * _UNMIXED)), sampled)
        return fitted and _within(fitted, sampled)

    def _against_others(self) -> list[Check]:
        checks, found, split = list[Check](), self._by_odds(1.0), self._ladder and self._ladder.rate(1.0)
        if found is None or found.method == "enumeration":
            return checks
        if split and found.method == "splitting" and (fitted := self.ansatz.rate(1.0)):
            text = f"splitting gives {split}, and the fit {fitted}"
            checks.append(Check(name="fit", passed=not _miss(split, fitted), text=text))
        if self._tilted:
            least = self._tilted.rate(1.0).low
            text = f"the lightest logical errors alone give at least {least:.3g}, against {found}"
            checks.append(Check(name="logicals", passed=least <= _SLACK * found.high, text=text))
        return checks

    def _against_spectrum(self, ladder: Ladder) -> list[Check]:
        """At the lowest level where the spectrum was sampled well, both the rate and its slope must agree."""
        spectrum, checks = self._spectrum, []
        rates = [spectrum.rate(level.scale) for level in ladder.levels]
        missed = [each for each in rates if (split := ladder.rate(each.scale)) and _miss(each, split)]
        narrow = [index for index, each in enumerate(rates) if width(each) <= _NARROW]
        if shown := missed or [rates[index] for index in narrow]:
            text = f"at {shown[-1].scale:.3g} times the noise, {ladder.rate(shown[-1].scale)} against {shown[-1]}"
            checks.append(Check(name="overlap", passed=not missed, text=text))
        if narrow:
            index, weights = narrow[-1], np.arange(spectrum.most + 1)
            chances, fractions = spectrum.faults.chances(rates[index].scale, spectrum.most)[0], spectrum.fractions
            total = float(chances @ fractions)
            mean = float((chances * fractions) @ weights) / max(total, 1e-300)
            variances = np.where(np.isnan(spectrum.exact), (spectrum.failures + 1) / (spectrum.shots + 1.0) ** 2, 0)
            terms = (chances / max(total, 1e-300) * (weights - mean)) ** 2 * variances * (weights >= spectrum.onset)
            theirs, error = ladder.mean_weight(index)
            passed = abs(theirs - mean) <= 3 * math.sqrt(float(terms.sum()) + error**2) + 0.05
            text = f"failing sets have {theirs:.2f} faults in the chains and {mean:.2f} in the spectrum"
            checks.append(Check(name="slope", passed=passed, text=text))
        return checks


def _within(rate: Rate, bounds: Rate) -> Rate:
    """Cut to what sampling allows. If the two miss each other, it covers both."""
    if rate.low > bounds.high or rate.high < bounds.low:
        nearest = float(np.clip(rate.rate, bounds.low, bounds.high))
        return replace(
            rate, rate=nearest, low=min(rate.low, bounds.low), high=min(1.0, max(rate.high, nearest * width(rate)))
        )
    low, high = max(rate.low, bounds.low), min(rate.high, max(bounds.high, rate.rate))
    return replace(rate, rate=max(rate.rate, low), low=low, high=high)
