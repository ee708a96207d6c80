"""Upper bounds by a random walk over information sets (Canteaut and Chabaud, IEEE Trans. Inf. Theory 44, 367).

Every column is held as a sum of the columns of a basis, and so is a set with no syndrome. A step swaps one column into
the basis, which changes about half of those sets. The lightest solutions are mostly made of columns with few checks, so
in most stretches of the walk those are favoured.
"""

import numpy as np
from numpy.typing import NDArray

from ..kernels.bits import count_ones, lowest_bit
from ..kernels.jit import kernel, subroutine
from ..kernels.random import draw
from ..sparse import Indices, Words, pack_columns
from ._problem import Problem

_ONE = np.uint64(1)


class Walk:
    """Seeded. `best` is the lightest solution so far, and is empty only if there is none."""

    def __init__(self, problem: Problem, *, seed: int = 0) -> None:
        self._sums = np.ascontiguousarray(np.hstack([pack_columns(problem.checks), problem.labels]).T)
        self._words = len(self._sums) - problem.labels.shape[1]
        self._basis, self._random = np.full(problem.height, -1), np.array([seed, 0], dtype=np.uint64)
        usual = np.sort(problem.sizes)[problem.width // 4] if problem.width else 0
        self._excess = np.clip(problem.sizes - usual, 0, 5)
        self._step_work = 20 + self._sums.size // 16
        self.work = self._step_work * (problem.height + 1)
        """All that it has done."""
        self.best: Indices = _start(self._sums, self._words, self._basis, self._random)

    def go_on(self, work: int) -> int:
        """Walks for about this much work, and returns how much it was."""
        return self.collect(work, len(self.best) - 1, count=1)[1]

    def collect(self, work: int, weight: int, *, count: int) -> tuple[NDArray[np.int32], int]:
        """The same, but first returns up to `count` of the lightest solutions that it meets, if within this weight."""
        steps = work // self._step_work + 1
        found: NDArray[np.int32] = np.zeros((count, max(weight, 1)), np.int32)
        found = _walk(
            self._sums,
            self._words,
            self._basis,
            self._excess,
            self._random,
            steps if len(self._basis) else 0,
            weight,
            found,
        )
        if len(found) and found.shape[1] < len(self.best):
            self.best = found[0].astype(np.int64)
        self.work += steps * self._step_work
        return found, steps * self._step_work


@kernel
def _start(sums: Words, words: int, basis: Indices, random: Words) -> Indices:
    """`sums` has a line for each word: first those over the places of the basis, then those of the label."""
    order, free = np.arange(sums.shape[1]), np.full(words, ~np.uint64(0))
    masks, weights = np.zeros(len(order), np.uint64), np.zeros(len(order), np.uint64)
    for index in range(len(order)):
        other = index + draw(random, len(order) - index)
        order[index], order[other] = order[other], order[index]
        for word in range(words):
            bits = sums[word, order[index]] & free[word]
            if bits:
                free[word] ^= _ONE << np.uint64(lowest_bit(bits))
                _swap_in(sums, basis, order[index], 64 * word + lowest_bit(bits), masks)
                break
    column = _lightest(sums, words, len(basis) + 2, masks, weights)
    return _solution(sums, basis, column) if column >= 0 else order[:0]


@kernel
def _walk(
    sums: Words,
    words: int,
    basis: Indices,
    excess: Indices,
    random: Words,
    steps: int,
    weight: int,
    found: NDArray[np.int32],
) -> NDArray[np.int32]:
    masks, weights = np.zeros(sums.shape[1], np.uint64), np.zeros(sums.shape[1], np.uint64)
    count, last = 0, -1
    for _ in range(steps):
        random[1] += _ONE
        bias = (2, 1, 2, 0)[np.int64(random[1]) // (16 * len(basis)) % 4]
        # A place is drawn first, so that each is swapped as often as any other.
        place, column = draw(random, len(basis)), draw(random, sums.shape[1])
        for _ in range(sums.shape[1] if basis[place] >= 0 else 0):
            column = column + 1 if column + 1 < sums.shape[1] else 0
            if sums[place >> 6, column] >> np.uint64(place & 63) & _ONE and column != basis[place]:
                if draw(random, 1 << bias * excess[column]):
                    continue
                _swap_in(sums, basis, column, place, masks)
                lightest = _lightest(sums, words, weight + (1 if count < len(found) else 0), masks, weights)
                if lightest >= 0 and (lightest != last or np.int64(weights[lightest]) < weight):
                    members, last = _solution(sums, basis, lightest), lightest
                    count, weight = count if len(members) == weight else 0, len(members)
                    for index in range(weight):
                        found[count, index] = members[index]
                    count += 1
                break
    return found[:count, :weight]


@subroutine
def _swap_in(sums: Words, basis: Indices, column: int, place: int, masks: Words) -> None:
    """Afterwards the column is that place alone, and its label is zero."""
    home, shift = sums[place >> 6], np.uint64(place & 63)
    for other in range(len(masks)):
        masks[other] = np.uint64(0) - (home[other] >> shift & _ONE)
    for word in range(len(sums)):
        line = sums[word]
        change = line[column] ^ (_ONE << shift if word == place >> 6 else np.uint64(0))
        for other in range(len(masks) if change else 0):
            line[other] ^= masks[other] & change
    basis[place] = column


@subroutine
def _lightest(sums: Words, words: int, below: int, labelled: Words, weights: Words) -> int:
    """The column whose set is the lightest solution, if that is below this weight, or else -1."""
    for column in range(len(weights)):
        weights[column], labelled[column] = 1, 0
    for line in sums[:words]:
        for column in range(len(weights)):
            weights[column] += np.uint64(count_ones(line[column]))
    for line in sums[words:]:
        for column in range(len(weights)):
            labelled[column] |= line[column]
    found = -1
    for column in range(len(weights)):
        if (np.int64(weights[column]) < below) & (labelled[column] != 0):
            found, below = column, int(np.int64(weights[column]))
    return found


@kernel
def _solution(sums: Words, basis: Indices, column: int) -> Indices:
    members, count = np.full(len(basis) + 1, column), 1
    for place in range(len(basis)):
        if sums[place >> 6, column] >> np.uint64(place & 63) & _ONE:
            members[count], count = basis[place], count + 1
    return members[:count]
