"""Writing a merged model's errors with loops, wherever they are seen to repeat."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...core.sparse import (
    Floats,
    Indices,
    Sparse,
    Words,
    column_entries,
    column_weights,
    entry_columns,
    from_columns,
    joined_columns,
    row_keys,
    scrambled,
)
from ..model.error_model import error_lines


@dataclass(frozen=True, eq=False)
class SplitErrors:
    """Errors with their `^` components. Both are sorted by their first row, as `group_columns` leaves them."""

    symptoms: Sparse
    """Detectors above observables, by components. No error has an empty one."""
    num_detectors: int
    parts: Sparse
    """Components by errors."""
    priors: Floats


def looped_lines(errors: SplitErrors, periods: set[int]) -> list[str]:
    """The instructions of the errors, with a loop wherever they repeat after one of these numbers of detectors.

    An error belongs to its first detector. A period is only a guess: a loop covers just those detectors whose errors
    are the same as one period earlier, in their probabilities and in their targets as seen from that detector.
    """
    count = errors.num_detectors
    anchors = np.minimum(_first_rows(errors.symptoms)[_first_rows(errors.parts)], count)
    bounds = np.searchsorted(anchors, np.arange(count + 2))
    periods = {period for period in periods if 0 < 2 * period <= count}
    keys = _sums(_error_keys(errors, anchors), bounds) if periods else np.zeros((0, 2), dtype=np.uint64)
    lines: list[str] = []

    def write(start: int, stop: int, shift: int, untried: list[int]) -> int:
        """Writes the errors of a range of detectors. Takes the sum of the shifts so far, and returns it."""
        if not untried:
            lines.extend(_lines(errors, np.arange(bounds[start], bounds[stop]), shift))
            return shift
        period, *shorter = untried
        for first, repetitions in _repeats(keys, start, min(stop, count), period):
            if bounds[first] < bounds[first + period]:
                shift = write(start, first, shift, shorter)
                lines.append(f"repeat {repetitions} {{")
                inner = write(first, first + period, shift, shorter) - shift
                lines.extend([f"shift_detectors {period - inner}", "}"])
                start, shift = first + period * repetitions, shift + period * repetitions
        return write(start, stop, shift, shorter)

    write(0, count + 1, 0, sorted(periods, reverse=True))
    return lines


def _repeats(keys: Words, start: int, stop: int, period: int) -> Iterator[tuple[int, int]]:
    """The start and the number of periods of disjoint stretches that hold two periods or more."""
    if stop - start < 2 * period:
        return
    same = (keys[start : stop - period] == keys[start + period : stop]).all(axis=1)
    runs = start + np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2)
    for first, last in runs[runs[:, 1] - runs[:, 0] >= period].tolist():
        first = max(first, start)
        if (repetitions := (last - first) // period + 1) > 1:
            yield first, repetitions
            start = first + period * repetitions


def _error_keys(errors: SplitErrors, anchors: Indices) -> Words:
    """128 bits for each error, which agree if two are the same but for a shift of their detectors."""
    symptoms, parts, count = errors.symptoms, errors.parts, errors.num_detectors
    keys, firsts = row_keys(symptoms.shape[0] + 1), np.minimum(_first_rows(symptoms), count)
    rows = symptoms.indices - np.where(symptoms.indices < count, firsts[entry_columns(symptoms)], 0)
    shapes = scrambled(_sums(keys.take(rows, axis=0), symptoms.indptr))
    places = np.where(firsts[parts.indices] < count, firsts[parts.indices] - anchors[entry_columns(parts)], -1)
    placed = scrambled(shapes.take(parts.indices, axis=0) + keys.take(places, axis=0))
    return scrambled(scrambled(_sums(placed, parts.indptr)) + errors.priors.view(np.uint64)[:, None])


def _sums(keys: Words, bounds: Indices) -> Words:
    running = np.zeros((len(keys) + 1, 2), dtype=np.uint64)
    np.cumsum(keys, axis=0, out=running[1:])
    return np.diff(running.take(bounds, axis=0), axis=0)


def _first_rows(matrix: Sparse) -> Indices:
    """0 for an empty column."""
    return np.where(column_weights(matrix) > 0, np.append(matrix.indices, 0)[matrix.indptr[:-1]], 0)


def _lines(errors: SplitErrors, chosen: Indices, shift: int) -> list[str]:
    parts, counts = column_entries(errors.parts, chosen)
    components, parts = np.unique(parts, return_inverse=True)
    rows, weights = column_entries(errors.symptoms, components)
    used, rows = np.unique(rows, return_inverse=True)
    count = errors.num_detectors
    names = [f"D{row - shift}" if row < count else f"L{row - count}" for row in used.tolist()]
    texts = joined_columns(from_columns(rows, weights, len(used)), names, " ")
    targets = joined_columns(from_columns(parts, counts, len(components)), texts, " ^ ")
    return error_lines(targets, errors.priors[chosen])
