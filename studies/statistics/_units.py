"""Failure rates per shot, round or logical qubit, and those of qubits with no code."""

import json
import math
import warnings
from typing import Any

import sinter

from ...core import InputError
from ._estimate_files import TaskEstimate
from ._recounting import observables_counted
from ._rounds import count_rounds, has_rounds, whole_number

UNITS = {"shot": "per shot", "round": "per round", "qubit": "per logical qubit and shot"}
_TINY = 1e-8
"""Below it the rate is simply divided, since 1 - rate would lose its digits."""


def rate_per(unit: str, row: sinter.TaskStats | TaskEstimate, rate: float) -> float:
    """A rate per shot in another unit. Rounds, and logical qubits, are taken to fail independently."""
    if unit == "shot":
        return rate
    metadata = row.json_metadata
    if unit == "qubit":
        qubits = observables_counted(metadata) or whole_number(metadata, "k", unit=unit)
        return rate / qubits if rate < _TINY else float(1 - (1 - rate) ** (1 / qubits))
    return _in_pieces(metadata, rate, count_rounds(metadata))


def fit_per(unit: str, row: sinter.TaskStats, counts: sinter.TaskStats | sinter.AnonTaskStats) -> sinter.Fit:
    """The rate among the kept shots of `counts`, for the circuit of `row`. With no failure there are only bounds."""
    kept = counts.shots - counts.discards
    fit = sinter.fit_binomial(num_shots=kept, num_hits=counts.errors, max_likelihood_factor=1000)
    low, best, high = (rate_per(unit, row, rate) for rate in (fit.low, fit.best, fit.high))
    return sinter.Fit(low=low, best=best if counts.errors else None, high=high)


def finest_unit(metadata: dict[str, Any]) -> str:
    """A round, where there are rounds."""
    return "round" if has_rounds(metadata) else "shot"


def logical_qubits(metadata: dict[str, Any]) -> int:
    """Those that can make a shot fail."""
    if "k" not in metadata:
        warnings.warn("the metadata have no 'k', so the code is taken to have one logical qubit", stacklevel=1)
    k = whole_number(metadata, "k", unit="qubit", default=1)
    return min(observables_counted(metadata) or k, k)


def break_even(unit: str, row: sinter.TaskStats | TaskEstimate, p: float) -> float:
    """How often the row's logical qubits would fail with no code, if each failed at p in each round.

    Every unit is converted as the row's own rate is, so the two cross at the same p in all of them.
    """
    metadata = row.json_metadata
    if not 0 <= p < 1:
        raise InputError(f"a break-even needs an error rate below 1, but got {p!r}; name another --rate_key")
    if not has_rounds(metadata) and metadata.get("noise") != "code_capacity":
        warnings.warn("the metadata have no 'r', so the break-even takes a shot to be one round", stacklevel=1)
    rate = -math.expm1(logical_qubits(metadata) * math.log1p(-p))
    if unit == "round":
        return rate
    return rate_per(unit, row, _in_pieces(metadata, rate, 1 / count_rounds(metadata)) if has_rounds(metadata) else rate)


def value_order(value: object) -> tuple[float, str]:
    """Sorts the values of metadata, whatever their types."""
    return (value, "") if isinstance(value, int | float) else (0, json.dumps(value, sort_keys=True))


def _in_pieces(metadata: dict[str, Any], rate: float, pieces: float) -> float:
    if rate < _TINY:
        return rate / pieces
    observables = whole_number(metadata, "k", unit="round", default=1) * (2 if metadata.get("basis") == "both" else 1)
    values = observables_counted(metadata) or observables
    return float(sinter.shot_error_rate_to_piece_error_rate(rate, pieces=pieces, values=values))
