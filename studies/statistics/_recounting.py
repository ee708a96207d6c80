"""Statistics whose errors are another count of failures, so that fits and plots can use them unchanged."""

import collections
import math
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import sinter

from ...core import InputError
from ...core.values import find_choice
from . import _failure_counts as keys
from ._rounds import whole_number
from ._rows import add_up_circuits

COUNTED = "counted"
"""The key of the metadata that says which count a row has."""
_MASK = "obs_mistake_mask="
"""From `sinter collect --count_observable_error_combos`."""


def recount(statistics: Iterable[sinter.TaskStats], count: str | Iterable[int] = "any") -> list[sinter.TaskStats]:
    """Rows in which a failure is something else, from the custom counts that a sweep records.

    - "any": some observable is wrong. The rows stay as they are.
    - "mean": one observable is wrong, on average over all of them. Those of a shot fail together, so a row's shots
      become the number of independent trials that would give the same error bar.
    - "halts": some observable is wrong, or the decoder halted with events left.
    - observables, as in "0-5,7" or [3]: one of those is wrong.

    >>> import numpy as np
    >>> from demforge.studies import count_failures
    >>> counts = count_failures(np.array([[0b11], [0b10], [0], [0]], np.uint8), num_observables=2)
    >>> row = sinter.TaskStats(strong_id="a", decoder="mine", json_metadata={}, shots=4, errors=2, custom_counts=counts)
    >>> recount([row], [0])[0].errors
    1
    """
    name = find_choice(count, ("any", "mean", "halts"))
    if name == "any":
        return list(statistics)
    members = () if name else keys.read_observables(count, "--count", others="any, mean, halts, or ")
    label, rows, lacking = name or keys.set_label(members), [], 0
    for row in add_up_circuits(statistics):
        shots, errors, worth = _counts(row, name, members)
        if not 0 <= errors <= worth or shots > row.shots - row.discards:
            raise InputError(f"--count: the custom counts of the row {row.json_metadata!r} do not fit its shots")
        lacking += row.shots - row.discards - shots
        if shots:
            discards = round(row.discards * worth / (row.shots - row.discards))
            rows.append(_with_counts(row, worth + discards, errors, discards, {COUNTED: label}))
    if lacking:
        fix = (
            f'put observable_sets = ["{label}"] in the sweep\'s spec'
            if members
            else "a sweep records it for each shot that it collects from now on"
        )
        if not rows:
            raise InputError(f"--count {label}: no row has that count; {fix}")
        warnings.warn(f"{lacking:,} shots lack the count {label} and are left out; {fix}", stacklevel=2)
    return rows


def at_equal_qubits(statistics: Iterable[sinter.TaskStats]) -> list[sinter.TaskStats]:
    """Rows with the failure rate of one of k logical qubits that fail independently, and with that rate's error."""
    rows, saturated = [], 0
    for row in add_up_circuits(statistics):
        kept, k = row.shots - row.discards, whole_number(row.json_metadata, "k", unit="qubit")
        if row.errors == kept:
            saturated += 1
            continue
        rate = row.errors / kept
        own = -math.expm1(math.log1p(-rate) / k)
        variance = rate / (1 - rate) / kept * ((1 - own) / k) ** 2
        rows.append(_with_counts(row, *_equivalent(own, variance, kept * k), 0, {"per": "qubit"}))
    if saturated:
        warnings.warn(f"every shot failed at {saturated} of the points, so they are left out", stacklevel=3)
    return rows


def observables_counted(metadata: dict[str, Any]) -> int | None:
    """How many observables can make a row fail, or None for all of them."""
    label = str(metadata.get(COUNTED))
    return len(keys.read_observables(label, COUNTED)) if label.startswith("L") else 1 if label == "mean" else None


def _counts(row: sinter.TaskStats, name: str | None, members: tuple[int, ...]) -> tuple[int, int, int]:
    """The shots that have the count, their failures, and the trials that those are among."""
    counts = _with_masks_read(row, members)
    shots, label = counts[keys.SCORED], keys.set_label(members)
    if name == "halts":
        shots = row.custom_counts[keys.SCORED]
        return shots, row.custom_counts[keys.HALTED_OR_WRONG], shots
    size = counts[keys.TRIALS] // shots if shots else None
    if name == "mean":
        if not size:
            return 0, 0, 0
        mean = counts[keys.WRONG] / shots / size
        worth, errors = _equivalent(mean, (counts[keys.SQUARES] / shots / size**2 - mean**2) / shots, shots)
        return shots, errors, worth
    if size is not None:
        keys.require_observables([members], size, f"--count: the circuit {row.json_metadata!r}")
    if len(members) == size:
        return (kept := row.shots - row.discards), row.errors, kept
    if len(members) == 1 and size and size <= keys.MOST_OWN:
        return shots, counts[f"{keys.OWN_ERRORS}{members[0]}"], shots
    return (shots := counts[keys.SET_SHOTS + label]), counts[keys.SET_ERRORS + label], shots


def _with_masks_read(row: sinter.TaskStats, members: tuple[int, ...]) -> collections.Counter[str]:
    """sinter's own counts of each pattern of mistakes serve too, if they cover all the row's errors."""
    masks = {key.removeprefix(_MASK): count for key, count in row.custom_counts.items() if key.startswith(_MASK)}
    if not masks or sum(masks.values()) != row.errors:
        return collections.Counter(row.custom_counts)
    kept, label = row.shots - row.discards, keys.set_label(members)
    counts = collections.Counter({keys.SCORED: kept, keys.TRIALS: kept * max(map(len, masks))})
    counts[keys.SET_SHOTS + label] = kept
    for mask, count in masks.items():
        wrong = {index for index, mark in enumerate(mask) if mark == "E"}
        counts.update({f"{keys.OWN_ERRORS}{index}": count for index in wrong})
        counts.update({keys.WRONG: count * len(wrong), keys.SQUARES: count * len(wrong) ** 2})
        counts[keys.SET_ERRORS + label] += count * (not wrong.isdisjoint(members))
    return counts


def _equivalent(rate: float, variance: float, fallback: int) -> tuple[int, int]:
    """The trials and failures of a binomial count with this rate and variance."""
    if not 0 < rate < 1 or variance < 1e-9 * rate**2 / fallback:
        return fallback, round(rate * fallback)
    errors = max(round(rate**2 * (1 - rate) / variance), 1)
    return round(errors / rate), errors


def _with_counts(
    row: sinter.TaskStats, shots: int, errors: int, discards: int, labels: dict[str, str]
) -> sinter.TaskStats:
    metadata = row.json_metadata | labels if isinstance(row.json_metadata, dict) else row.json_metadata
    return replace(
        row, shots=shots, errors=errors, discards=discards, json_metadata=metadata, custom_counts=collections.Counter()
    )
