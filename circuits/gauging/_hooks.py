"""Times for a graph's gates under which hook errors cost little distance, with more edges if there are none."""

from collections import Counter
from functools import cache

import numpy as np

from ..codes.code import Layout
from ..codes.problems import pauli_problem, single_errors
from ..orders.order import GateOrder, gate_times
from ..search import order_interval
from ._deformation import Deformation
from ._errors import Hook, hook_errors, light_errors, lightest
from ._expansion import edges_across
from ._graph import Graph, Skeleton
from ._target import Target, side_distances
from ._timetable import Times, Timetable

_TRIES = 6
"""The timetables for each graph."""
_MOST_GRAPHS = 12
_HOOK_COST = 12
_MEMORY_WORK = 40_000_000


def timed_graph(target: Target, graph: Graph, order: GateOrder) -> tuple[Graph, Times, int]:
    """It aims at the distance of the memory, and adds edges only rather than lose more than one.

    Faults of all rounds are counted as if in one, which bounds the distance from below for any number of rounds.
    """
    blocks, letters, layout = target.blocks, target.letters, target.blocks.code.layout
    skeleton, plain = Skeleton(blocks.layout, graph.operator), gate_times(order, layout)
    distances = side_distances(blocks.code)
    aim = min(_of_memory(layout, plain, letter, distances[letter]) for letter in "XZ" if letter in letters)

    @cache
    def at_most() -> float:
        """The memory's true distance may be above that bound."""
        return order_interval(layout, order, {"X": "Z", "Z": "X"}.get(letters, "both"), work=_MEMORY_WORK)[1]

    found: list[tuple[int, Graph, Times, int]] = []
    for number in range(_MOST_GRAPHS):
        deformation, costs = Deformation(blocks, graph), Counter[Hook]()
        timetable, tried = Timetable(deformation, plain * blocks.count, order), []
        for attempt in range(_TRIES):
            times = timetable.annealed(costs)
            errors = light_errors(deformation, letters, times, below=aim, seed=number * _TRIES + attempt)
            if not errors or not all(error.side.any() for error in errors):  # Then the memory has that error too.
                return graph, times, timetable.period
            tried.append(((errors[0].weight, -len(errors)), times, errors))
            if not all(error.hooks for error in errors):
                break
            shares = Counter(hook for error in errors for hook in error.hooks)
            costs.update({hook: -(-_HOOK_COST * count // max(shares.values())) for hook, count in shares.items()})
        (weight, _), times, errors = max(tried, key=lambda each: each[0])
        found.append((weight, graph, times, timetable.period))
        if weight == aim - 1 and at_most() <= aim:
            break
        sides = np.array([error.side for error in errors])
        more = edges_across(sides, np.ones(len(sides), np.int64), graph.edges, seed=number)
        graph = skeleton.completed([*graph.edges[len(skeleton.edges) :], *more])
    return max(found, key=lambda each: each[0])[1:]


def _of_memory(layout: Layout, times: list[tuple[int, ...]], letter: str, distance: int) -> int:
    n = len(layout.coordinates)
    errors = single_errors(letter, range(n)) + [error for _, error in hook_errors(layout.checks, times, letter)]
    logicals = layout.logicals["X" if letter == "Z" else "Z"]
    problem = pauli_problem([check.operator for check in layout.checks], logicals, errors, n)
    while solutions := lightest(problem, below=distance, seed=distance):
        distance = len(solutions[0])
    return distance
