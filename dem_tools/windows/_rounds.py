"""The round of each detector, from a coordinate that the errors bear out, or else from the detectors' numbering."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.sparse import Floats, Indices, Sparse, column_weights, entry_columns
from ..model.error_model import ErrorModel

_LONGEST_SPAN = 12
"""A coordinate of which one error crosses more values counts something finer than rounds, such as measurements."""
_SLACK = 2
"""A coordinate may group the detectors this many times more coarsely than the best order does."""
_MOST_AT_ONCE = 0.9
"""A numbering is no order in time if two neighbouring rounds hold more than this share of the detectors."""
_TINY = 64
_USUAL_COLUMN = 2
"""Of (x, y, t) and (x, y, t, c)."""


@dataclass(frozen=True, eq=False)
class Rounds:
    """An order in time."""

    times: Indices
    """The round of each detector. They count from 0, and none is empty."""
    span: int
    """The most rounds by which two detectors of one mechanism differ."""
    stride: int
    """The same for a typical mechanism that links rounds. It is above 1 where a coordinate counts parts of rounds."""

    @cached_property
    def bounds(self) -> Indices:
        """How many detectors come before each round, and then their total."""
        return np.append(0, np.cumsum(np.bincount(self.times, minlength=1)))

    @cached_property
    def _order(self) -> Indices:
        return np.argsort(self.times, kind="stable")

    @property
    def count(self) -> int:
        return len(self.bounds) - 1

    @property
    def thickness(self) -> int:
        """The most detectors in `span` rounds in a row, by which orders of different fineness can be compared."""
        span = max(self.span, 1)
        return int((self.bounds[span:] - self.bounds[:-span]).max())

    def detectors(self, start: int, stop: int) -> Indices:
        """Those of a range of rounds, which may reach past either end, in increasing order."""
        low, high = self.bounds[np.clip([start, stop], 0, self.count)]
        return np.sort(self._order[low:high])


def find_rounds(model: ErrorModel) -> Rounds | None:
    """None if neither a coordinate nor the numbering keeps every mechanism's detectors close in time.

    A tiny model needs no order: with none, it is one round.
    """
    rounds = _best_order(model) if model.num_detectors else None
    if rounds is None and model.num_detectors <= _TINY:
        return one_round(model)
    return rounds


def _best_order(model: ErrorModel) -> Rounds | None:
    checks = model.check_matrix[:, column_weights(model.check_matrix) > 0]
    numbered = _from_numbering(checks)
    found = {
        column: rounds
        for column in range(max(map(len, model.coordinates)))
        if (rounds := _from_coordinate(model, checks, column))
    }
    # Space can look just like time, and be longer, but circuits declare their detectors as time passes.
    for orders in ({column: each for column, each in found.items() if _never_falls(each.times)}, found):
        thinnest = min((each.thickness for each in (numbered, *orders.values()) if each), default=0)
        ranked = [
            (each.thickness, column != _USUAL_COLUMN, -column)
            for column, each in orders.items()
            if each.thickness <= _SLACK * thinnest
        ]
        if ranked:
            return found[-min(ranked)[-1]]
    return numbered


def one_round(model: ErrorModel) -> Rounds:
    """All detectors at once."""
    return Rounds(np.zeros(model.num_detectors, dtype=np.int64), 0, 1)


def _never_falls(times: Indices) -> bool:
    return bool((np.diff(times) >= 0).all())


def _from_coordinate(model: ErrorModel, checks: Sparse, column: int) -> Rounds | None:
    values = np.array([position[column] if column < len(position) else np.nan for position in model.coordinates])
    # Rounding undoes the drift of shifts such as 0.1.
    rounds = _measured(np.unique(_filled(values, checks).round(6), return_inverse=True)[1], checks)
    # A coordinate that one error crosses from end to end orders nothing, unless it is the time of a single round.
    is_usual = column == min(_USUAL_COLUMN, max(map(len, model.coordinates)) - 1)
    is_one_round = rounds.count == 2 and is_usual and _never_falls(rounds.times)
    return rounds if rounds.span <= _LONGEST_SPAN and (rounds.span + 1 < rounds.count or is_one_round) else None


def _filled(values: Floats, checks: Sparse) -> Floats:
    """A detector with no value, such as a herald, takes the earliest that its errors show, or its predecessor's."""
    if not (is_missing := np.isnan(values)).any():
        return values
    earliest, values = np.fmin.reduceat(values[checks.indices], checks.indptr[:-1]), values.copy()
    entries = np.flatnonzero(is_missing[checks.indices])
    np.fmin.at(values, checks.indices[entries], earliest[entry_columns(checks)[entries]])
    known = np.flatnonzero(~np.isnan(values))
    before = np.maximum(np.searchsorted(known, np.arange(len(values)), side="right") - 1, 0)
    return np.asarray(values[known[before]])


def _from_numbering(checks: Sparse) -> Rounds | None:
    """Each round ends with the last detector that shares a mechanism with an earlier round."""
    count = checks.shape[0]
    reaches: Indices = np.arange(1, count + 1)
    np.maximum.at(reaches, checks.indices[checks.indptr[:-1]], checks.indices[checks.indptr[1:] - 1] + 1)
    reaches = np.maximum.accumulate(reaches)
    ends = [int(reaches[0])]
    while ends[-1] < count:
        end = int(reaches[ends[-1] - 1])
        ends.append(end if end > ends[-1] else int(reaches[end]))
    rounds = _measured(np.searchsorted(ends, np.arange(count), side="right"), checks)
    return rounds if len(ends) > 2 and (rounds.bounds[2:] - rounds.bounds[:-2]).max() <= _MOST_AT_ONCE * count else None


def _measured(times: Indices, checks: Sparse) -> Rounds:
    own, starts = times[checks.indices], checks.indptr[:-1]
    spans = np.maximum.reduceat(own, starts) - np.minimum.reduceat(own, starts)
    spans = spans[spans > 0]
    return Rounds(times.astype(np.int64), int(spans.max(initial=0)), int(np.median(spans)) if len(spans) else 1)
