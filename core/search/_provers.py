"""Two exact ways to rule out every solution up to some weight, each with an estimate of what it will cost."""

import abc
import math
from collections.abc import Sequence

import numpy as np

from ..sparse import Indices
from ._automorphisms import find_automorphisms
from ._clusters import MOST_SOLUTIONS, Clusters
from ._effort import ENDLESS, Effort, Outcome
from ._problem import Problem
from ._rounds import Collapse


class Prover(abc.ABC):
    def __init__(self, problem: Problem, searched: Problem, groups: Indices) -> None:
        self.symmetries: list[Indices] = []
        """Permutations of the problem's columns. The solutions that are listed stand for all their images."""
        self._problem, self._groups, self._clusters = problem, groups, Clusters(searched)
        self._growth = max(0.6 * searched.checks.nnz / max(searched.height, 1), 2)
        self._weight, self._cost = 2, float(searched.checks.nnz + 1)
        self._symmetry_work, self._is_swamped = 0, False

    def cost(self, weight: int) -> float:
        """Extrapolated from the last search."""
        return math.inf if self._is_swamped else float(self._cost * self._growth ** min(weight - self._weight, 40))

    def solutions(self, weight: int, effort: Effort, *, count: int, most: int = ENDLESS) -> Outcome:
        """As `Clusters.solutions`."""
        cost = self.cost(weight)
        if (work := int(min(cost, effort.left) / 2)) > max(
            100 * self._problem.checks.nnz, 50_000, 50 * self._symmetry_work
        ):
            self._look_for_symmetries(min(work, 2 * 10**9), effort)
        self._clusters.prepare(cost, effort)
        before = effort.done
        outcome = self._search(weight, effort, count, most)
        self._weight, self._cost = weight, (effort.done - before + 1) * (1 if outcome.is_complete else 8)
        return outcome

    def offer_symmetries(self, permutations: Sequence[Indices]) -> None:
        """Takes those that prove to be symmetries, and looks for no others."""
        self._use([each for each in permutations if self._problem.keeps_checks(each) and self._accepts(each)])
        self._symmetry_work = ENDLESS

    def _look_for_symmetries(self, work: int, effort: Effort) -> None:
        before = effort.done
        self._use(find_automorphisms(self._problem.checks, self._groups, self._accepts, effort, most=work))
        self._symmetry_work = work // 10 if effort.done - before >= work else ENDLESS

    def _accepts(self, permutation: Indices) -> bool:
        image = self._image(permutation)
        return image is not None and self._clusters.problem.keeps_labels(image)

    def _use(self, symmetries: list[Indices]) -> None:
        self.symmetries = symmetries
        self._clusters.use_symmetries([image for image in map(self._image, symmetries) if image is not None])

    @abc.abstractmethod
    def _image(self, permutation: Indices) -> Indices | None:
        """What a symmetry does to the columns of the problem that is searched first, if it is one there."""

    @abc.abstractmethod
    def _search(self, weight: int, effort: Effort, count: int, most: int) -> Outcome: ...


class Direct(Prover):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, problem, np.arange(problem.height))

    def _image(self, permutation: Indices) -> Indices:
        return permutation

    def _search(self, weight: int, effort: Effort, count: int, most: int) -> Outcome:
        return self._clusters.solutions(weight, effort, count=count, most=most)


class Lifting(Prover):
    """Lists the solutions of the problem with its rounds added up, and then tries to place each in time.

    The image of a solution is no heavier, and holds a minimal solution of the collapsed problem, so none is missed.
    """

    def __init__(self, problem: Problem, collapse: Collapse) -> None:
        super().__init__(problem, collapse.problem, collapse.groups)
        self._classes, self._fine = collapse.classes, Clusters(problem)

    def _image(self, permutation: Indices) -> Indices | None:
        coarse = self._clusters.problem
        image = np.full(coarse.width + 1, -1)
        image[self._classes] = self._classes[permutation]
        if image[-1] >= 0 or not np.array_equal(image[self._classes], self._classes[permutation]):
            return None
        return image[:-1] if coarse.keeps_checks(image[:-1]) else None

    def _search(self, weight: int, effort: Effort, count: int, most: int) -> Outcome:
        before = effort.done
        images, is_complete = self._clusters.solutions(weight, effort, count=MOST_SOLUTIONS, most=most)
        self._is_swamped = len(images) >= MOST_SOLUTIONS
        images = images[np.argsort((images < 0).sum(axis=1), kind="stable")]  # Those with the least slack are quickest.
        most = max(most - (effort.done - before), 1)
        lifts = self._fine.lifts(self._clusters.space, self._classes, images, weight, effort, count=count, most=most)
        return Outcome(lifts.solutions, is_complete and lifts.is_complete)
