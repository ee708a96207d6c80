"""The search in one space: pool an order's lightest logical errors, and anneal to an order that has fewer."""

import contextlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.search import Effort, Sample, Spent, sample_lightest
from ...core.sparse import Indices, Words, group_equal
from ._annealing_kernel import UNIT, Pool, anneal, fault_keys
from ._gates import Faults, window, window_bounds
from ._spaces import Space
from .tables import THRESHOLDS, as_lists

_OVERHEAD = 300_000
"""The work that stands for setting up one try."""
_MOST_POOLED = 30_000
_LIGHTER = 8
"""How many logical errors of the best distance so far are as bad as one that is lighter."""

_Fault = tuple[int, int]


class _Findings(NamedTuple):
    weight: int
    avoidable: int
    is_proved: bool


class Descent:
    """Improves the gates of some sides of `space.times`. `caps` bounds each side's distance from above.

    An order that seems to reach them would end the search, so it is given `proof_work` to be found out.
    """

    def __init__(self, space: Space, sides: Sequence[int], caps: Sequence[int], *, seed: int, proof_work: int) -> None:
        self._proof_work = proof_work
        self._space, self._sides, self._caps, self._board = space, sides, caps, space.board(sides)
        self._random = np.array([seed], dtype=np.uint64)
        self._pool: dict[tuple[_Fault, ...], int] = {}
        """The faults that an order could avoid of each logical error, and its weight."""
        self.score: tuple[int, int, int] = 0, 0, 0
        """Estimates for the best order: its distance, the sum over the sides, and minus its avoidable errors."""
        self.leaders: list[Indices] = []
        """The best orders so far, the best last."""

    def run(self, work: int, *, patience: int) -> int:
        """Stops after `patience` tries with no gain, or when there is nothing to gain. Returns the work done."""
        effort, times, seen, stale = Effort(work=work), self._space.times.copy(), set(), 0.0
        moves = 2000 * len(self._board.movable) * (10 if self._space.is_free else 1)
        with contextlib.suppress(Spent):
            while stale < patience and (self.score[2] or self.score[1] < sum(self._caps[side] for side in self._sides)):
                stale += 1
                if self._pool or self._space.is_free:
                    pool, length = self._packed_pool(), min(moves, work // 16)
                    energy = anneal(self._board, pool, times, length, THRESHOLDS, self._random)
                    effort.spend((length if energy else length // 8) + 30 * len(pool.faults_of.entries))
                    stale -= 0.875 * (energy == 0)  # While every pooled error can be avoided, there is hope.
                    if energy < 0:
                        stale += 0 if self.leaders else patience // 8
                        continue
                if times.tobytes() in seen:
                    times, stale = self._shaken(times), stale + 1
                    continue
                seen.add(times.tobytes())
                if (score := self._try(times, effort, work)) > self.score:
                    self.score, self._space.times, stale = score, times.copy(), 0
                    self.leaders.append(times[self._space.quotient.orbits])
        return effort.done

    def _try(self, times: Indices, effort: Effort, work: int) -> tuple[int, int, int]:
        """The order's score, or a lower one as soon as it is sure to lose. The better it looks, the closer the look."""
        quotient, keys = self._space.quotient, fault_keys(self._board, times)
        faults: dict[int, Faults] = {}
        found = {side: _Findings(self._caps[side] + 1, 0, False) for side in self._sides}
        looks = [(1, 2000), (2, 400), (1, 60), (3, 0)] if self._space.interleaves else [(1, 200), (1, 20), (1, 0)]
        for number, (rounds, share) in enumerate(looks):
            for side in self._sides:
                if side not in faults:
                    faults[side] = quotient.gates.faults(times[quotient.orbits], side)
                if not found[side].is_proved:
                    most = min(found[side].weight, self._caps[side])
                    look = self._sampled if share else self._searched
                    is_full = all(found[each].weight >= self._caps[each] for each in self._sides)
                    budget = work // share if share else max(min(work // 8, effort.left), is_full * self._proof_work)
                    sample, sources = look(faults[side], rounds, most, effort, budget)
                    count = self._add_to_pool(sample, faults[side], sources, keys, effort)
                    count = max(count, found[side].avoidable * (found[side].weight <= sample.weight))
                    is_proved = sample.is_proved and (rounds == 3 or not self._space.interleaves)
                    found[side] = _Findings(min(sample.weight, found[side].weight), count, is_proved)
                weights = [min(found[each].weight, self._caps[each]) for each in self._sides]
                count = sum(found[each].avoidable for each in self._sides if found[each].weight == min(weights))
                score = min(weights), sum(weights), -count
                if score <= self.score and (number or score[:2] < self.score[:2]):
                    return score
        return score

    def _sampled(self, faults: Faults, rounds: int, most: int, effort: Effort, work: int) -> tuple[Sample, Indices]:
        problem, sources = window(faults, rounds)
        effort.spend(_OVERHEAD + 50 * problem.checks.nnz)
        starts = np.cumsum(np.diff(sources, prepend=0) < 0)
        orbits = group_equal(self._space.quotient.orbits[faults.gates[sources]], faults.kinds[sources], starts)[1]
        work = min(work, problem.width**2 * 2 ** min(most, 30) + 10_000)
        exactly = not self._space.interleaves or problem.width < 400
        return sample_lightest(
            problem, orbits, effort, least=self.score[0], most=most, work=work, exactly=exactly
        ), sources

    def _searched(self, faults: Faults, rounds: int, most: int, effort: Effort, work: int) -> tuple[Sample, Indices]:
        """Only looks for one logical error that is lighter than was thought."""
        bounds, sources = window_bounds(faults, rounds, self._space.quotient.symmetries)
        own = Effort(work=work)
        with contextlib.suppress(Spent):
            bounds.start()
            while bounds.lower < min(most, bounds.upper) and bounds.upper >= self.score[0]:
                bounds.step(own, below=most)
        effort.done += own.done + 10 * _OVERHEAD
        if bounds.witness is None or bounds.upper >= most:
            return Sample(most + 1, np.zeros((0, most + 1), np.int32), bounds.lower >= most), sources
        return Sample(len(bounds.witness), bounds.witness[None].astype(np.int32), bounds.lower >= bounds.upper), sources

    def _add_to_pool(self, sample: Sample, faults: Faults, sources: Indices, keys: Words, effort: Effort) -> int:
        """Returns how many of the sample an order could avoid."""
        quotient = self._space.quotient
        orbits, kinds = quotient.orbits[faults.gates[sources]], faults.kinds[sources]
        ends, is_avoidable = (kinds == 1).astype(np.int64), (kinds == 1) | (kinds == 2)
        names = list(zip(quotient.ends[orbits, ends].tolist(), keys[orbits, ends].tolist(), strict=True))
        errors = [
            tuple(sorted({names[column] for column in line[is_avoidable[line]].tolist()})) for line in sample.solutions
        ]
        for error in filter(None, errors):
            self._pool[error] = min(self._pool.get(error, sample.weight), sample.weight)
        effort.done += 1000 * len(errors)
        return sum(map(bool, errors))

    def _packed_pool(self) -> Pool:
        limit = self.score[0]
        errors = [(error, weight) for error, weight in self._pool.items() if weight <= limit][-_MOST_POOLED:]
        faults = sorted({fault for error, _ in errors for fault in error})
        numbers = {fault: index for index, fault in enumerate(faults)}
        entries = np.array([numbers[fault] for error, _ in errors for fault in error], dtype=np.int64)
        owners = np.repeat(np.arange(len(errors)), [len(error) for error, _ in errors])
        vertices = np.array([vertex for vertex, _ in faults], dtype=np.int64)
        return Pool(
            starts=np.searchsorted(vertices, np.arange(len(self._board.gates.starts))),
            keys=np.array([key for _, key in faults], dtype=np.uint64),
            errors_of=as_lists(entries, owners, len(faults)),
            faults_of=as_lists(owners, entries, len(errors)),
            vertices=vertices,
            costs=np.array([UNIT * (1 if weight == limit else _LIGHTER) for _, weight in errors], dtype=np.int64),
        )

    def _shaken(self, times: Indices) -> Indices:
        """Two layers of one stage exchanged throughout, which keeps the gates apart."""
        ranges, movable = self._board.ranges, self._board.movable
        self._random += np.uint64(0x9E3779B97F4A7C15)
        number = int(self._random[0]) >> 8
        low, high = ranges[gate := movable[number % len(movable)]].tolist()
        first, second = int(times[gate]), low + (number >> 32) % (high - low)
        return np.where(
            np.isin(times, (first, second)) & np.isin(self._board.sides, self._sides), first + second - times, times
        )
