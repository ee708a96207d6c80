"""What all figures share: rates in the chosen unit, and plain labels."""

import json

import sinter

from ..statistics import TaskEstimate, count_rounds, observables_counted, whole_number

UNITS = {"shot": "per shot", "round": "per round of Z and X checks", "qubit": "per logical qubit and shot"}
_TINY = 1e-8
"""Below it the rate is simply divided, since 1 - rate would lose its digits."""


def rate_per(unit: str, row: sinter.TaskStats | TaskEstimate, rate: float) -> float:
    """A rate per shot in another unit. Rounds, and logical qubits, are taken to fail independently."""
    if unit == "shot":
        return rate
    metadata, counted = row.json_metadata, observables_counted(row.json_metadata)
    if unit == "qubit":
        qubits = counted or whole_number(metadata, "k", unit=unit)
        return rate / qubits if rate < _TINY else float(1 - (1 - rate) ** (1 / qubits))
    if rate < _TINY:
        return rate / count_rounds(metadata)
    observables = whole_number(metadata, "k", unit=unit, default=1) * (2 if metadata.get("basis") == "both" else 1)
    pieces = count_rounds(metadata)
    return float(sinter.shot_error_rate_to_piece_error_rate(rate, pieces=pieces, values=counted or observables))


def fit_per(unit: str, row: sinter.TaskStats, counts: sinter.TaskStats | sinter.AnonTaskStats) -> sinter.Fit:
    """The rate among the kept shots of `counts`, for the circuit of `row`. With no failure there are only bounds."""
    kept = counts.shots - counts.discards
    fit = sinter.fit_binomial(num_shots=kept, num_hits=counts.errors, max_likelihood_factor=1000)
    low, best, high = (rate_per(unit, row, rate) for rate in (fit.low, fit.best, fit.high))
    return sinter.Fit(low=low, best=best if counts.errors else None, high=high)


def plain(text: str) -> str:
    """Matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")


def value_order(value: object) -> tuple[float, str]:
    """Sorts the values of metadata, whatever their types."""
    return (value, "") if isinstance(value, int | float) else (0, json.dumps(value, sort_keys=True))
