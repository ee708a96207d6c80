"""The factor by which failures fall when the distance grows by two."""

import itertools
import math
import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import sinter

from ...core import InputError
from ..statistics import (
    UNITS,
    Curves,
    Statistics,
    as_rows,
    finest_unit,
    fit_per,
    observables_counted,
    recount,
    sort_into_curves,
    whole_number,
)
from ._logs import log_rate


@dataclass(frozen=True, kw_only=True)
class Suppression:
    """Λ between two neighbouring distances of one family, at one physical error rate.

    >>> curves = Curves(decoder="mine", labels={}, size_key="d", rate_key="p", rows=[])
    >>> print(Suppression(curves=curves, rate=0.001, distances=(3, 5), factor=4.2, stderr=None, per="round"))
    mine, p=0.001: suppression factor at least 4.2 from d = 3 to 5, per round
    """

    curves: Curves
    rate: float
    distances: tuple[float, float]
    factor: float
    stderr: float | None
    """None if the larger code had no failure, so that `factor` is a lower bound."""
    per: str

    def to_dict(self) -> dict[str, Any]:
        """An entry of `demforge threshold --suppression --json`."""
        return {
            "factor": self.factor,
            "stderr": self.stderr,
            "is_lower_bound": self.stderr is None,
            "distances": list(self.distances),
            "rate": self.rate,
            "per": self.per,
            "decoder": self.curves.decoder,
            "metadata": self.curves.labels,
            "name": self.curves.name,
        }

    def __str__(self) -> str:
        curves, (low, high) = self.curves, self.distances
        value = f"at least {self.factor:.3g}" if self.stderr is None else f"{self.factor:.3g} +/- {self.stderr:.2g}"
        return (
            f"{curves.name}, {curves.rate_key}={self.rate}: suppression factor {value} from {curves.size_key} = {low} "
            f"to {high}, {UNITS[self.per]}"
        )


def find_suppression(
    statistics: Statistics,
    *,
    size_key: str | None = None,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
    count: str | Iterable[int] = "any",
) -> list[Suppression]:
    """Λ = (rate at d / rate at d')^(2 / (d' - d)), of the failures of one logical qubit in one round.

    >>> rows = [
    ...     sinter.TaskStats(strong_id=str(d), decoder="mine", json_metadata={"d": d, "p": 0.01}, shots=10**6, errors=e)
    ...     for d, e in ((3, 9000), (7, 1000))
    ... ]
    >>> round(find_suppression(rows)[0].factor, 1)
    3.0
    """
    rows = recount(as_rows(statistics), count)
    families = sort_into_curves(rows, size_key=size_key or "d", rate_key=rate_key, ignore_keys=ignore_keys)
    if not (found := [each for curves in families for each in _factors(curves)]):
        raise InputError(
            "a suppression factor needs two distances of one family at one rate, with failures at the smaller; if a "
            "key such as c parts the codes, name it in --ignore_keys"
        )
    used = {(each.curves.name, each.rate, size) for each in found for size in each.distances}
    if unused := sum(len(curves.rows) for curves in families) - len(used):
        warnings.warn(
            f"{unused} of the points give no suppression factor: they have no other distance in their family at that "
            "rate, or too few failures",
            stacklevel=2,
        )
    return found


def _factors(curves: Curves) -> Iterator[Suppression]:
    for rate, own in itertools.groupby(sorted(curves.rows, key=curves.rate), curves.rate):
        for small, large in itertools.pairwise(own):
            if not small.errors or any(row.errors == row.shots - row.discards for row in (small, large)):
                continue
            (upper, first), (lower, second) = log_rate(small), log_rate(large)
            unit, power = finest_unit(large.json_metadata), 2 / (curves.size(large) - curves.size(small))
            if not large.errors:
                upper, lower = math.log(fit_per(unit, small, small).low), math.log(fit_per(unit, large, large).high)
            factor = (math.exp(upper - lower) * _qubits(large) / _qubits(small)) ** power
            if not large.errors and factor <= 1:  # Such a bound says nothing.
                continue
            yield Suppression(
                curves=curves,
                rate=rate,
                distances=(curves.size(small), curves.size(large)),
                factor=factor,
                stderr=factor * power * math.hypot(first, second) if large.errors else None,
                per=unit,
            )


def _qubits(row: sinter.TaskStats) -> int:
    return observables_counted(row.json_metadata) or whole_number(row.json_metadata, "k", unit="qubit", default=1)
