"""A problem laid out for the exact search."""

from collections.abc import Sequence

import numpy as np

from ..sparse import Indices, Words, binary, entry_columns, fingerprints, group_equal
from ._automorphisms import orbits
from ._clusters_kernel import Classes, Solutions, Space, search
from ._effort import ENDLESS, Effort, Outcome, Share
from ._problem import Problem
from ._sieves import Sieves, new_sieves, sieve_depth

MOST_SOLUTIONS = 5_000_000


class Clusters:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.space = problem, _lay_out(problem)
        self.use_symmetries([])

    def use_symmetries(self, permutations: Sequence[Indices]) -> None:
        """Permutations of the columns that are known to take solutions to solutions."""
        self.use_orbits(orbits(permutations, self.problem.width))

    def use_orbits(self, names: Indices) -> None:
        """A name for each column's orbit under such permutations."""
        # Once the widest columns are banned, a syndrome can shrink less with each column, and the search ends sooner.
        firsts, ranks = group_equal(-self.problem.sizes, names)
        self._orbits = _classes(ranks, np.zeros(len(firsts), np.uint64), self.space.sieves)

    def prepare(self, work: float, effort: Effort) -> None:
        """Builds the filters that pay for themselves in a search of this much work."""
        if (depth := sieve_depth(self.problem.width, min(work, effort.left) / 2)) >= len(self.space.sieves.shifts):
            self.space = self.space._replace(sieves=new_sieves(self.space.keys, depth))
            effort.spend(4 * len(self.space.sieves.bits))

    def solutions(self, weight: int, effort: Effort, *, count: int, most: int = ENDLESS) -> Outcome:
        """Up to `count` solutions of at most this weight. If it is complete, it has each minimal one up to symmetry."""
        return self._run(self._orbits, np.zeros((0, 1), np.int32), weight, effort, count, most)

    def lifts(
        self, coarse: Space, classes: Indices, images: Solutions, weight: int, effort: Effort, *, count: int, most: int
    ) -> Outcome:
        """The same, for the solutions whose image under `classes` holds one of these solutions of a coarser problem."""
        if not len(images):
            return Outcome(np.zeros((0, weight), np.int32), True)
        keys = np.append(coarse.keys, np.uint64(0))
        return self._run(_classes(classes % len(keys), keys, coarse.sieves), images, weight, effort, count, most)

    def _run(self, classes: Classes, images: Solutions, weight: int, effort: Effort, count: int, most: int) -> Outcome:
        def task(share: Share) -> tuple[Solutions, bool, int]:
            return search(self.space, classes, images, weight, np.empty((count, weight), np.int32), share)

        return effort.run(task, most=most)


def lift_solutions(problem: Problem, coarse: Problem, classes: Indices, images: Solutions, effort: Effort) -> Outcome:
    """The solutions with just one column from each class of a coarser problem's solution. No class is -1."""
    images, weight = np.ascontiguousarray(images), images.shape[1]
    return Clusters(problem).lifts(
        _lay_out(coarse), classes, images, weight, effort, count=MOST_SOLUTIONS, most=ENDLESS
    )


def _classes(of_column: Indices, keys: Words, sieves: Sieves) -> Classes:
    order = np.argsort(of_column, kind="stable")
    starts = np.searchsorted(of_column[order], np.arange(len(keys) + 1))
    return Classes(of_column.astype(np.uint32), keys, starts.astype(np.uint32), order.astype(np.uint32), sieves)


def _lay_out(problem: Problem) -> Space:
    checks, by_row = problem.checks, binary(problem.checks.T)
    rows, owners = checks.indices.astype(np.int64), entry_columns(checks)
    parts = np.cumsum(np.diff(owners * (problem.height + 1) + (rows >> 6), prepend=-1) != 0) - 1
    parts -= parts[checks.indptr[owners]]
    shape = problem.width, int(parts.max(initial=0)) + 1
    words, masks = np.zeros(shape, np.uint32), np.zeros(shape, np.uint64)
    words[owners, parts] = rows >> 6
    np.bitwise_or.at(masks, (owners, parts), np.uint64(1) << (rows & 63).astype(np.uint64))
    keys = fingerprints(checks)[:, 0].copy()
    return Space(
        words=words,
        masks=masks,
        sizes=problem.sizes.astype(np.int32),
        keys=keys,
        labels=np.ascontiguousarray(problem.labels),
        starts=checks.indptr.astype(np.uint32),
        rows=rows.astype(np.uint32),
        row_starts=by_row.indptr.astype(np.uint32),
        members=by_row.indices.astype(np.uint32),
        sieves=new_sieves(keys, 1),
    )
