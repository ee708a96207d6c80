"""Pseudo-thresholds: where one code fails as often as its logical qubits would with no code."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.sparse import Floats
from ..statistics import (
    UNITS,
    Curves,
    Statistics,
    as_rows,
    break_even,
    finest_unit,
    logical_qubits,
    recount,
    single_curves,
)
from ._logs import log_rate
from ._scaling import SIGNIFICANCE, NoCrossingError


@dataclass(frozen=True, kw_only=True)
class PseudoThreshold:
    """One curve's crossing with the line of k unprotected qubits, or the reason why it has none.

    >>> import sinter
    >>> import sinter
    >>> metadata = {"k": 1, "r": 1, "p": 0.1}
    >>> row = sinter.TaskStats(strong_id="a", decoder="mine", json_metadata=metadata, shots=1000, errors=9)
    >>> find_pseudo_thresholds([row])[0].reason
    'it is not clearly above the line of 1 unprotected qubit up to p = 0.1; add higher rates or shots'
    """

    curve: Curves
    threshold: float | None = None
    stderr: float | None = None
    """From the counts, and from how much the curve bends between the points."""
    reason: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """An entry of `demforge threshold --pseudo --json`."""
        curve = self.curve
        return {
            "threshold": self.threshold,
            "stderr": self.stderr,
            "reason": self.reason,
            "per": finest_unit(curve.labels),
            "qubits": logical_qubits(curve.labels),
            "decoder": curve.decoder,
            "metadata": curve.labels,
            "rates": [*map(curve.rate, curve.rows)],
            "name": curve.name,
            "shots": sum(row.shots for row in curve.rows),
        }

    def __str__(self) -> str:
        curve = self.curve
        if self.threshold is None:
            return f"{curve.name}: no crossing: {self.reason}"
        text = f"{curve.name}: pseudo-threshold {self.threshold:.4g} +/- {self.stderr:.2g}"
        caveat = "; it counts the failures of one basis only" * (curve.labels.get("basis") in ("X", "Z"))
        return f"{text}, against {_line(curve)}, {UNITS[finest_unit(curve.labels)]}{caveat}"


def find_pseudo_thresholds(
    statistics: Statistics,
    *,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
    count: str | Iterable[int] = "any",
) -> list[PseudoThreshold]:
    """For each code and decoder, the p at which it fails at 1 - (1 - p)^k a round, or a shot if it has no rounds.

    >>> import sinter
    >>> rows = [
    ...     sinter.TaskStats(
    ...         strong_id=str(p), decoder="mine", json_metadata={"k": 1, "r": 1, "p": p},
    ...         shots=10**6, errors=round(5e7 * p * p)
    ...     )
    ...     for p in (0.01, 0.015, 0.025, 0.04)
    ... ]
    >>> round(find_pseudo_thresholds(rows)[0].threshold, 4)
    0.02
    """
    found = []
    for curve in single_curves(recount(as_rows(statistics), count), rate_key=rate_key, ignore_keys=ignore_keys):
        try:
            threshold, stderr = _crossing(curve)
            found.append(PseudoThreshold(curve=curve, threshold=threshold, stderr=stderr))
        except NoCrossingError as reason:
            found.append(PseudoThreshold(curve=curve, reason=str(reason)))
    return found


def _crossing(curve: Curves) -> tuple[float, float]:
    """A parabola in the logarithms, through the points around the first rise from below the line to above it."""
    key, rows = curve.rate_key, [row for row in curve.rows if curve.rate(row) > 0]
    if not rows:
        raise NoCrossingError(f"it has no {key} above 0")
    rates = np.array([*map(curve.rate, rows)], dtype=np.float64)
    gaps, errors = np.array([log_rate(row) for row in rows]).T
    gaps -= np.log([break_even(finest_unit(row.json_metadata), row, curve.rate(row)) for row in rows])
    is_measured = np.array([0 < row.errors < row.shots - row.discards for row in rows])
    below = np.flatnonzero(gaps + SIGNIFICANCE * errors < 0)
    if not len(below):
        raise NoCrossingError(
            f"it is not clearly below {_line(curve)} down to {key} = {rates[0]:g}; add lower rates or shots"
        )
    if not len(above := np.flatnonzero((gaps - SIGNIFICANCE * errors > 0) & (rates > rates[below[0]]))):
        raise NoCrossingError(
            f"it is not clearly above {_line(curve)} up to {key} = {rates[-1]:g}; add higher rates or shots"
        )
    first, last = int(below[below < above[0]][-1]), int(above[0])
    places, span = np.flatnonzero(is_measured), np.log(rates[[first, last]])
    inner = places[(places >= first) & (places <= last)]
    outer = np.concatenate([places[places < first][-1:], inner, places[places > last][:1]])
    fits = [
        _root(np.log(rates[own]), gaps[own], errors[own], degree, span)
        for degree, own in ((2, outer), (1, inner if len(inner) > 1 else outer))
        if len(own) > degree and (gaps[own] - errors[own]).min() < 0 < (gaps[own] + errors[own]).max()
    ]
    if not (roots := [each for each in fits if each is not None]):
        raise NoCrossingError(
            f"it crosses between {key} = {rates[first]:g} and {rates[last]:g}, but no shot or every shot failed there; "
            "add rates between them"
        )
    (root, spread), bend = roots[0], roots[0][0] - roots[-1][0]
    return math.exp(root), math.exp(root) * math.hypot(spread, bend)


def _root(
    x: Floats, y: Floats, errors: Floats, degree: int, span: Sequence[float] | Floats
) -> tuple[float, float] | None:
    """Where a weighted fit rises through 0 within the span, and the standard error of that."""
    centre = float(np.mean(span))
    solve = np.linalg.pinv(np.vander(x - centre, degree + 1) / errors[:, None])
    fit = np.poly1d(solve @ (y / errors))
    for root in fit.roots[np.isreal(fit.roots)].real:
        if span[0] <= root + centre <= span[1] and (slope := fit.deriv()(root)) > 0:
            return float(root + centre), float(np.linalg.norm(np.vander([root], degree + 1) @ solve) / slope)
    return None


def _line(curve: Curves) -> str:
    qubits = logical_qubits(curve.labels)
    return f"the line of {qubits} unprotected qubit{'s' * (qubits > 1)}"
