"""The logarithm of a row's failure rate, with its error."""

import math

import sinter

from ..statistics import finest_unit, rate_per


def log_rate(row: sinter.TaskStats) -> tuple[float, float]:
    """A round at a time where there are rounds. If no shot fails, or all do, it is that of half a shot more or less."""
    kept, unit = row.shots - row.discards, finest_unit(row.json_metadata)
    rate = min(max(row.errors, 0.5), kept - 0.5) / kept
    spread = 1 / math.sqrt(kept * rate * (1 - rate))  # Of the log-odds, so that both ends stay between 0 and 1.
    low, best, high = (
        math.log(rate_per(unit, row, 1 / (1 + (1 - rate) / rate * math.exp(-step * spread)))) for step in (-1, 0, 1)
    )
    return best, max((high - low) / 2, 1e-9)
