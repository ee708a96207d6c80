"""Choosing the order in which X checks meet their qubits.

A fault on an ancilla spreads to the qubits that it has yet to meet. Such a hook error counts as one fault, so a logical
error may take fewer faults than the code's distance.
"""

import itertools
import operator
import random
from collections.abc import Sequence

from ...core.gf2 import Span
from ..codes.code import Layout

# Counts and not a clock bound the search, so that every machine writes the same circuit.
_MAX_TRIALS = 16
_MIN_TRIALS = 3
_WORK = 40_000_000


def mildest_order(layout: Layout, orders: Sequence[tuple[int, ...]]) -> tuple[int, ...]:
    """The order under which a search finds the fewest light logical errors. The first, if the code is too large.

    An order lists positions in a check's qubits. All X checks have one weight and follow the same order.
    """
    x_checks = [check.operator.qubits for check in layout.checks if check.operator.pauli == "X"]
    faults = len(layout.coordinates) + len(x_checks) * max(len(orders[0]) - 3, 0)
    trials = min(_MAX_TRIALS, _WORK // (len(orders) * faults**2))
    if trials < _MIN_TRIALS:
        return orders[0]
    # A symptom has a bit for each Z logical, and above those a bit for each Z check.
    logicals = layout.logicals["Z"]
    watchers = [*logicals, *(check.operator for check in layout.checks if check.operator.pauli == "Z")]
    symptoms = [0] * len(layout.coordinates)
    for bit, watcher in enumerate(watchers):
        for qubit in watcher.qubits:
            symptoms[qubit] |= 1 << bit

    def score(order: tuple[int, ...]) -> tuple[int, int]:
        hooks: list[int] = []
        for qubits in x_checks:
            # Up to the check itself, a hook on one qubit or on all but one is a plain data error.
            hooks += list(itertools.accumulate((symptoms[qubits[place]] for place in order), operator.xor))[1:-2]
        weights = _logical_error_weights(symptoms + hooks, logicals=len(logicals), trials=trials)
        return min(weights), -weights.count(min(weights))

    return max(orders, key=score)


def _logical_error_weights(symptoms: Sequence[int], *, logicals: int, trials: int) -> list[int]:
    """The sizes of the undetected logical errors that random information sets reveal."""
    count = len(symptoms)
    rows = [symptom << count | 1 << index for index, symptom in enumerate(symptoms)]
    generator = random.Random(0)
    weights = []
    for _ in range(trials):
        span = Span()
        for row in sorted(rows, key=lambda _: generator.random()):
            rest = span.reduce(row)
            if rest >> count + logicals:
                span.add(rest)
            elif rest >> count:
                weights.append((rest & (1 << count) - 1).bit_count())
    return weights
