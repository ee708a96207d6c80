"""Narrowing the interval that holds the weight of a lightest solution."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..sparse import Indices
from ._clusters import MOST_SOLUTIONS
from ._clusters_kernel import Solutions
from ._cycles import shortest_cycle
from ._effort import ENDLESS, Effort, Outcome
from ._information_sets import Walk
from ._problem import Problem
from ._provers import Direct, Lifting, Prover
from ._rounds import Collapse, collapses, windows

_LARGEST_WALK = 4 * 10**7
"""Checks times columns. The first step of a walk costs the checks times more."""
_FIRST_WALK = 20_000
_SLICE = 3_000_000


class Bounds:
    """No solution is lighter than `lower`, and `witness` is the lightest that is known.

    Both are infinite if there is none. `hints` are guesses at which checks are one check's rounds, and may be wrong.
    So may `symmetries`, which are permutations of the columns. If they are given, no others are looked for.
    """

    def __init__(
        self, problem: Problem, hints: Sequence[Indices] = (), symmetries: Sequence[Indices] | None = None
    ) -> None:
        self.problem, self._hints, self._symmetries = problem, hints, symmetries
        self.lower: float = 1
        self.witness: Indices | None = None
        self._walks: list[tuple[Walk, Indices]] = []
        self._walked, self._has_started = 0, False

    @property
    def upper(self) -> float:
        return math.inf if self.witness is None else len(self.witness)

    def offer(self, columns: Indices | Solutions) -> None:
        """Takes a solution from anywhere, after checking it. Entries of -1 are padding."""
        if 0 < len(columns := np.sort(columns[columns >= 0]).astype(np.int64)) < self.upper:
            if len(columns) < self.lower or not self.problem.is_solution(columns):
                raise AssertionError("the search contradicts itself")
            self.witness = columns

    def start(self) -> None:
        """Finds some solution, or proves that there is none. It takes no effort, so that there is always an answer."""
        problem = self.problem
        if self._has_started or self.lower >= self.upper:
            return
        self._has_started = True
        if len(free := np.flatnonzero((problem.sizes == 0) & problem.labels.any(axis=1))):
            return self.offer(free[:1])
        self.lower = max(self.lower, 2) if problem.labels.any() else math.inf
        if self.lower < math.inf and problem.sizes.max() <= 2:
            self._search_graph(Effort(work=problem.checks.nnz))
        elif self.lower < math.inf:
            for columns in (*(windows(problem, self._collapse) if self._collapse else ()), np.arange(problem.width)):
                self._add_walk(columns)
        if self.witness is None and self.lower < math.inf:
            if (columns := problem.spanning_columns()) is None:
                self.lower = math.inf
            else:
                self.offer(columns[Walk(problem.restricted(columns)).best])

    def step(self, effort: Effort, *, below: float = math.inf) -> None:
        """Moves one end of the interval, or tries to. Solutions of weight `below` and up are of no interest."""
        self.start()
        if self.lower >= min(below, self.upper):
            return
        if self.problem.sizes.max() <= 2:
            return self._search_graph(effort)
        if self._only_even and self.lower % 2:
            self.lower += 1
            return
        weight = int(self.lower)
        prover, *others = sorted(self._provers, key=lambda prover: prover.cost(weight))
        # A lighter witness spares a whole search, so walks get a share of what the next one would cost.
        if self._walks and self._walked < min(prover.cost(weight), effort.left) / 4:
            return self.walk(min(self._walked + _FIRST_WALK, _SLICE), effort)
        most = int(min([8 * other.cost(weight) + 10**6 for other in others] + [ENDLESS]))
        found, is_complete = prover.solutions(weight, effort, count=1, most=most)
        for solution in found:
            self.offer(solution)
        if is_complete and not len(found):
            self.lower += 1

    def walk(self, work: int, effort: Effort) -> None:
        """Looks for a lighter witness. The walks that have done best get most of the work."""
        self._walks.sort(key=lambda each: len(each[0].best))
        done = 0
        for rank, (walk, columns) in enumerate(self._walks, start=1):
            done += walk.go_on(work >> rank)
            self.offer(columns[walk.best])
        self._walked += done
        effort.spend(done)

    def all_solutions(self, weight: int, effort: Effort, *, most: int = MOST_SOLUTIONS) -> Outcome:
        """Every solution of a weight below which there is none, each once and in rising order."""
        if weight > self.lower:
            raise AssertionError("lighter solutions are not ruled out")
        if weight < self.lower:
            return Outcome(np.zeros((0, weight), np.int32), True)
        prover = min(self._provers, key=lambda prover: prover.cost(weight))
        found, is_complete = prover.solutions(weight, effort, count=most)
        known = fresh = _as_items(found)
        while len(fresh) and prover.symmetries and (is_complete := is_complete and len(known) < most):
            lines = fresh.view(np.int32).reshape(-1, weight)
            fresh = np.setdiff1d(_as_items(np.vstack([each[lines] for each in prover.symmetries])), known, True)
            known = np.append(known, fresh)
            effort.spend(len(known))
        return Outcome(known.view(np.int32).reshape(-1, weight), is_complete)

    def _search_graph(self, effort: Effort) -> None:
        cycles, is_complete = shortest_cycle(self.problem, effort)
        for cycle in cycles:
            self.offer(cycle)
        self.lower = self.upper if is_complete else self.lower

    def _add_walk(self, columns: Indices) -> None:
        part = self.problem.restricted(columns)
        largest = _LARGEST_WALK // 100 if self._walks else _LARGEST_WALK * 4
        if 0 < part.height * part.width <= largest and len((walk := Walk(part)).best):
            self._walks.append((walk, columns))
            self.offer(columns[walk.best])

    @cached_property
    def _collapse(self) -> Collapse | None:
        """Of the ways to add up rounds, that whose lightest solution seems heaviest, since it bounds ours best."""

        def promise(collapse: Collapse) -> tuple[int, int]:
            if collapse.problem.height * collapse.problem.width > _LARGEST_WALK or not collapse.problem.height:
                return 0, -collapse.problem.width
            walk = Walk(collapse.problem)
            walk.go_on(walk.work + 10 * _FIRST_WALK)
            return len(walk.best), -collapse.problem.width

        found = list(collapses(self.problem, self._hints))
        return max(found, key=promise) if len(found) > 1 else next(iter(found), None)

    @cached_property
    def _provers(self) -> list[Prover]:
        provers = [Direct(self.problem), *([Lifting(self.problem, self._collapse)] if self._collapse else [])]
        if self._symmetries is not None:
            for prover in provers:
                prover.offer_symmetries(self._symmetries)
        return provers

    @cached_property
    def _only_even(self) -> bool:
        return (
            self._collapse is None
            and self.problem.height * self.problem.width <= _LARGEST_WALK
            and self.problem.only_even()
        )


def narrow(parts: Sequence[Bounds], effort: Effort, on_step: Callable[[], object] = bool) -> None:
    """Works until the lightest solution of any part is proved. Raises `Spent` if the effort runs out first."""
    for part in parts:
        part.start()
    on_step()
    while parts and (weakest := min(parts, key=lambda part: part.lower)).lower < (
        upper := min(part.upper for part in parts)
    ):
        effort.spend()
        weakest.step(effort, below=upper)
        on_step()


def _as_items(solutions: Solutions) -> NDArray[np.void]:
    """The distinct solutions, each as one opaque value."""
    lines = np.ascontiguousarray(np.sort(solutions, axis=1), dtype=np.int32)
    return np.unique(lines.view(np.dtype((np.void, 4 * lines.shape[1]))).ravel())
