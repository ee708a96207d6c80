"""A quick sample of a problem's lightest solutions, for searches that try many problems in turn."""

from typing import NamedTuple

import numpy as np

from ..sparse import Indices
from ._clusters import Clusters
from ._clusters_kernel import Solutions
from ._cycles import shortest_cycle
from ._effort import Effort
from ._information_sets import Walk
from ._problem import Problem

_MOST = 400
_LARGEST_WALK = 2 * 10**7


class Sample(NamedTuple):
    weight: int
    """That of the solutions, or if there are none one more than the heaviest that was looked for."""
    solutions: Solutions
    is_proved: bool
    """Whether nothing is lighter."""


def can_sample(problem: Problem) -> bool:
    """Whether it is a graph, or is small enough for a walk."""
    return _is_graph(problem) or problem.height * problem.width <= _LARGEST_WALK


def sample_lightest(
    problem: Problem, orbits: Indices, effort: Effort, *, least: int, most: int, work: int, exactly: bool
) -> Sample:
    """The lightest solutions of up to `most` columns that about this much work finds. Lighter ones may exist.

    It gives up early on finding one below `least`. `orbits` names each column's orbit under the problem's symmetries.
    With `exactly`, half of the work goes to the exact search.
    """
    found: Solutions = np.zeros((0, most + 1), np.int32)
    is_proved = False
    if _is_graph(problem):
        (cycle,), is_proved = shortest_cycle(problem, effort)
        found = cycle[cycle >= 0][None] if 0 < (cycle >= 0).sum() <= most else found
    if problem.height * problem.width <= _LARGEST_WALK // (2000 if is_proved else 1):
        found = _walked(problem, found, effort, least=least, most=most, work=work)
    if exactly and not is_proved and found.shape[1] >= least:
        found, is_proved = _listed(problem, orbits, found, effort, least=least, most=most, work=work // 2)
    return Sample(found.shape[1], np.unique(np.sort(found, axis=1), axis=0), is_proved)


def _is_graph(problem: Problem) -> bool:
    return bool(problem.sizes.max() == 2 and problem.sizes.min() > 0)


def _walked(problem: Problem, found: Solutions, effort: Effort, *, least: int, most: int, work: int) -> Solutions:
    walk = Walk(problem, seed=effort.done)
    effort.spend(walk.work)
    if 0 < len(walk.best) < found.shape[1]:
        found = walk.best[None].astype(np.int32)
    for part in (64, 16, 4, 2):
        more, done = walk.collect(work // part, min(found.shape[1], most), count=_MOST)
        if len(more):
            found = more if more.shape[1] < found.shape[1] else np.vstack([found, more])[:_MOST]
        effort.spend(done)
        if found.shape[1] < least:
            break
    return found


def _listed(
    problem: Problem, orbits: Indices, found: Solutions, effort: Effort, *, least: int, most: int, work: int
) -> tuple[Solutions, bool]:
    clusters, end, cost = Clusters(problem), effort.done + work, 0
    clusters.use_orbits(orbits)
    for weight in range(max(min(least, most) - 1, 1), min(found.shape[1], most) + 1):
        clusters.prepare(min(8 * cost, work / 4), effort)
        before = effort.done
        listed, is_complete = clusters.solutions(weight, effort, count=_MOST, most=max(end - before, 1))
        sizes = (listed >= 0).sum(axis=1)
        if len(listed) and (is_complete or sizes.min() < found.shape[1] or len(listed) > len(found)):
            found = listed[sizes == sizes.min(), : sizes.min()]
        if len(listed) or not is_complete:
            return found, is_complete or (cost > 0 and weight == found.shape[1])
        cost = effort.done - before + 1
    return found, True
