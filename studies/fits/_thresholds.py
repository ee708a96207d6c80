"""Thresholds from sinter's statistics."""

import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

from ...core import InputError
from ..statistics import Curves, Statistics, as_rows, at_equal_qubits, recount, sort_into_curves
from ._scaling import POOR_FIT, NoCrossingError, ThresholdFit, fit_threshold, rough_crossing

_FEWEST_RATES = 4
_LENGTHS = ("d", "l", "distance", "size")


@dataclass(frozen=True, kw_only=True)
class Threshold:
    """The fit of one family of curves under one decoder. `curves.rows` are the points that it used.

    >>> fit = ThresholdFit(threshold=0.1, stderr=0.001, nu=1.5, coefficients=(0.2, 1, 0), misfit=1)
    >>> curves = Curves(decoder="mine", labels={"basis": "X"}, size_key="d", rate_key="p", rows=[])
    >>> Threshold(fit=fit, curves=curves).to_dict()["name"]
    'mine, basis=X'
    """

    fit: ThresholdFit
    curves: Curves

    @property
    def nu_text(self) -> str:
        """The exponent, and the size that it is in. Published exponents are in a length, which `n` is not."""
        key = self.curves.size_key
        text = f"nu = {self.fit.nu:.2f} in {key}"
        if key.lower() in _LENGTHS:
            return text
        return f"{text} (if {key} grows as L^D, the exponent in the length L is {self.fit.nu:.2f}/D)"

    def to_dict(self) -> dict[str, Any]:
        """An entry of `demforge threshold --json`."""
        fit, curves = self.fit, self.curves
        return {
            "threshold": fit.threshold,
            "stderr": fit.stderr,
            "nu": fit.nu,
            "nu_in": curves.size_key,
            "nu_text": self.nu_text,
            "misfit": fit.misfit,
            "decoder": curves.decoder,
            "metadata": curves.labels,
            "size_key": curves.size_key,
            "sizes": sorted({*map(curves.size, curves.rows)}),
            "rates": sorted({*map(curves.rate, curves.rows)}),
            "name": curves.name,
            "shots": sum(row.shots for row in curves.rows),
        }

    def __str__(self) -> str:
        sentence = "{name}: threshold {threshold:.5g} +/- {stderr:.2g}, from {size_key} = {sizes} at {rates}; {nu_text}"
        return sentence.format(**self.to_dict())


def find_thresholds(
    statistics: Statistics,
    *,
    size_key: str | None = None,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
    count: str | Iterable[int] = "any",
    per: str = "shot",
) -> list[Threshold]:
    """Fits the failures per shot of each family of curves. The size is `d`, or `n` where that is unknown.

    A family with no crossing gets a warning, and `NoCrossingError` is raised if none has one. `count` says what a
    failure is, as for `recount`. With `per="qubit"` the fit is of the failures of one logical qubit, which compares
    codes whose k differs.

    >>> import sinter
    >>> rows = [
    ...     sinter.TaskStats(
    ...         strong_id=f"{d},{p}", decoder="mine", json_metadata={"d": d, "p": p},
    ...         shots=10_000, errors=round(3000 + 40_000 * (p - 0.102) * d**0.5),
    ...     )
    ...     for d in (4, 9, 16) for p in (0.09, 0.1, 0.11)
    ... ]
    >>> round(find_thresholds(rows)[0].fit.threshold, 4)
    0.102
    """
    if per not in ("shot", "qubit") or (per == "qubit" and count not in ("any", "halts")):
        raise InputError(f"--per: expected shot, or qubit with --count any or halts, but got {per!r}")
    statistics = recount(as_rows(statistics), count)
    if per == "qubit":
        statistics = at_equal_qubits(statistics)
    found, refusals = [], []
    for curves in sort_into_curves(statistics, size_key=size_key, rate_key=rate_key, ignore_keys=ignore_keys):
        try:
            found.append(_near_the_crossing(curves))
        except NoCrossingError as reason:
            refusals.append(f"no threshold for {curves.name}: {reason}")
    if not found:
        more = (
            f" The other {len(refusals) - 1} families have none either; if a key that parts them changes with the "
            "size, name it in --ignore_keys."
        )
        raise NoCrossingError(f"{refusals[0]}." + more * (len(refusals) > 1))
    for refusal in refusals:
        warnings.warn(refusal, stacklevel=2)
    return found


def _near_the_crossing(curves: Curves) -> Threshold:
    """The model is a parabola, so the rates farthest from the crossing are dropped for as long as it fits poorly."""
    centre = rough_crossing(**_columns(curves))
    rates = sorted({*map(curves.rate, curves.rows)}, key=lambda rate: abs(rate - centre))
    fits, refusals = [], []
    for count in range(len(rates), min(len(rates), _FEWEST_RATES) - 1, -1):
        near = replace(curves, rows=[row for row in curves.rows if curves.rate(row) in rates[:count]])
        try:
            fits.append((fit_threshold(**_columns(near)), near))
        except NoCrossingError as refusal:
            refusals.append(refusal)
        if fits and fits[-1][0].misfit <= POOR_FIT:
            break
    if not fits:
        raise refusals[0]
    fit, curves = fits[-1]
    if fit.misfit > POOR_FIT:
        warnings.warn(
            f"the scaling model fits {curves.name} poorly (chi^2 of {fit.misfit:.1f} a degree of freedom), so its "
            "error is widened by the root of that; use rates closer to the crossing, or larger codes",
            stacklevel=3,
        )
        fit = replace(fit, stderr=fit.stderr * fit.misfit**0.5)
    return Threshold(fit=fit, curves=curves)


def _columns(curves: Curves) -> dict[str, Any]:
    return {
        "sizes": [*map(curves.size, curves.rows)],
        "rates": [*map(curves.rate, curves.rows)],
        "shots": [row.shots - row.discards for row in curves.rows],
        "failures": [row.errors for row in curves.rows],
    }
