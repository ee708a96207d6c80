"""A search for a small model's lightest undetected logical error, by random information sets."""

import random

from ...core import gf2
from ...core.sparse import Indices, column_lists
from .error_model import ErrorModel

LARGEST_SEARCH = 1000
"""The most mechanisms. Beyond that the search is slow, and seldom finds the lightest."""


def lightest_logical(model: ErrorModel, weights: Indices) -> int | None:
    """The least total weight that a seeded search finds, or None if it finds none. The true one may be lower."""
    count, low = model.num_mechanisms, model.num_mechanisms + model.num_observables
    fired, flipped = column_lists(model.check_matrix), column_lists(model.observable_matrix)
    columns = [
        gf2.from_support(fired[index]) << low | gf2.from_support(flipped[index]) << count | 1 << index
        for index in range(count)
    ]
    generator, listed, best = random.Random(0), weights.tolist(), None
    least = min(listed, default=0)
    for _ in range(min(200, 40_000 // max(count, 1))):
        span = gf2.Span()
        for index in sorted(range(count), key=lambda index: listed[index] * generator.random()):
            rest = span.reduce(columns[index])
            if rest >> low:
                span.add(rest)
            elif rest >> count and (best is None or (rest % (1 << count)).bit_count() * least < best):
                weight = sum(listed[member] for member in gf2.support(rest % (1 << count)))
                best = weight if best is None else min(best, weight)
    return best
