"""Schedules from labels of a tiling's corners in a cyclic group (Higgott and Breuckmann, PRX 11, 031039, App. H).

A dart has two gates on its edge: one with its face and one with its vertex. Their steps depend on its label alone.
"""

import functools
import itertools
import math
from typing import NamedTuple

MOST_LABELS = 24
_MOST_WORK = 200_000
"""The partial tables that are tried for each number of steps."""


class Labelling(NamedTuple):
    """A label rises by x around a face and by y around a vertex, modulo n."""

    n: int
    x: int
    y: int

    @property
    def runs(self) -> tuple[int, int]:
        """After how many darts the labels repeat, around a face and around a vertex. So many share an ancilla."""
        return self.n // math.gcd(self.n, self.x), self.n // math.gcd(self.n, self.y)


class Timetable(NamedTuple):
    faces: tuple[int, ...]
    vertices: tuple[int, ...]


def labellings(faces: int, degree: int) -> list[Labelling]:
    """The solutions of Eq. H2 with x and y nonzero. Those that meet Eq. H3 come first, and then the least.

    >>> labellings(3, 6)[0], labellings(8, 8)[0], labellings(5, 5)
    (Labelling(n=6, x=2, y=1), Labelling(n=8, x=1, y=3), [])
    """
    found = [
        Labelling(n, x, y)
        for n in range(2, MOST_LABELS + 1, 2)
        for x in range(1, n)
        if (y := (n // 2 - x) % n) and not faces * x % n and not degree * y % n and math.gcd(n, x, y) == 1
    ]
    return sorted(found, key=lambda each: (each.runs != (faces, degree), each))


@functools.cache
def timetable(labelling: Labelling) -> Timetable | None:
    """The first table with the fewest steps that a bounded search finds."""
    least = max(4, *labelling.runs)
    return next(filter(None, (_search(labelling, steps) for steps in range(least, 2 * labelling.n + 1))), None)


def _search(labelling: Labelling, steps: int) -> Timetable | None:
    """Variable a is the step of label a's face gate, and n + a that of its vertex gate."""
    n, x, y = labelling
    # The gates on one qubit.
    groups: list[tuple[int, ...]] = [(a, (a + n // 2) % n, n + a, n + (a + n // 2) % n) for a in range(n)]
    groups += [tuple((a + turn * x) % n for turn in range(labelling.runs[0])) for a in range(n)]  # On one ancilla.
    groups += [tuple(n + (a + turn * y) % n for turn in range(labelling.runs[1])) for a in range(n)]
    # A face and a vertex share two edges, and commute if the same one of them comes first on both.
    corners = [(a, n + a, (a - x) % n, n + (a + y) % n) for a in range(n)]
    rivals = [{other for group in groups if each in group for other in group} - {each} for each in range(2 * n)]
    work = itertools.count()

    def options(times: dict[int, int], variable: int) -> list[int]:
        taken, known = {times.get(other) for other in rivals[variable]}, {*times, variable}
        closed = [corner for corner in corners if variable in corner and known.issuperset(corner)]
        trials = (times | {variable: step} for step in range(steps) if step not in taken)
        return [t[variable] for t in trials if all((t[a] < t[b]) == (t[c] < t[d]) for a, b, c, d in closed)]

    def complete(times: dict[int, int]) -> dict[int, int] | None:
        if len(times) == 2 * n:
            return times
        free = {variable: options(times, variable) for variable in range(2 * n) if variable not in times}
        variable = min(free, key=lambda each: len(free[each]))
        for step in free[variable]:
            if next(work) * n < _MOST_WORK and (found := complete(times | {variable: step})):
                return found
        return None

    if (times := complete({})) is None:
        return None
    return Timetable(tuple(times[a] for a in range(n)), tuple(times[n + a] for a in range(n)))
