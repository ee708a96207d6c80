"""Charges by vote: mechanisms are made neutral, the best supported first, unless a detector would lose its charge."""

import heapq
from collections import Counter, defaultdict
from typing import TypeAlias

from ...core.sparse import Floats, Mask, Sparse, column_lists, from_entries

_Charge: TypeAlias = frozenset[int]
"""A sum of the generators that are still free. Each detector begins as one."""


def vote_on_charges(checks: Sparse, votes: Floats, may_join: Mask, *, fewest: int = 1) -> Sparse:
    """Returns the matrix of generators by detectors whose columns are the charges.

    Mechanisms whose charges have become equal pool their votes, so a settled region outvotes a stray mechanism.
    One without `may_join` only gives a charge to a detector that has nothing else to go by. The vote ends early
    if only `fewest` generators are left.
    """
    ballot = _Ballot(checks.shape[0])
    columns = [frozenset(rows) for rows in column_lists(checks)]
    for is_first in (True, False):
        for column, vote, joins in zip(columns, votes.tolist(), may_join.tolist(), strict=True):
            if vote > 0 and joins == is_first:
                ballot.add(ballot.charge_of(column), vote)
        ballot.settle(strays_only=not is_first, fewest=fewest)
    numbers = {generator: index for index, generator in enumerate(sorted(ballot.holders))}
    entries = [(numbers[generator], row) for row, charge in enumerate(ballot.charges) for generator in charge]
    return from_entries([each for each, _ in entries], [row for _, row in entries], (len(numbers), checks.shape[0]))


class _Ballot:
    def __init__(self, count: int) -> None:
        self.charges: list[_Charge] = [frozenset([detector]) for detector in range(count)]
        self.holders = {detector: {detector} for detector in range(count)}
        """The detectors whose charges hold each generator."""
        self._held = Counter(self.charges)
        self._votes: dict[_Charge, float] = {}
        self._voters: defaultdict[int, set[_Charge]] = defaultdict(set)
        self._queue: list[tuple[float, list[int], _Charge]] = []

    def charge_of(self, detectors: frozenset[int]) -> _Charge:
        total: _Charge = frozenset()
        for detector in detectors:
            total ^= self.charges[detector]
        return total

    def add(self, charge: _Charge, vote: float) -> None:
        if not charge:
            return
        if charge not in self._votes:
            for generator in charge:
                self._voters[generator].add(charge)
        self._votes[charge] = total = self._votes.get(charge, 0) + vote
        heapq.heappush(self._queue, (-total, sorted(charge), charge))

    def settle(self, *, strays_only: bool, fewest: int) -> None:
        while self._queue and len(self.holders) > fewest:
            vote, generators, charge = heapq.heappop(self._queue)
            if self._votes.get(charge) != -vote or self._held[charge]:
                continue
            if strays_only:
                generators = [each for each in generators if len(self.holders[each]) == 1]
            if generators:
                self._eliminate(min(generators, key=lambda each: len(self._voters[each])), charge)

    def _eliminate(self, generator: int, neutral: _Charge) -> None:
        for detector in self.holders.pop(generator):
            self._held[self.charges[detector]] -= 1
            self.charges[detector] ^= neutral
            self._held[self.charges[detector]] += 1
            for other in neutral - {generator}:
                self.holders[other] ^= {detector}
        for charge in self._voters.pop(generator):
            for other in charge - {generator}:
                self._voters[other].discard(charge)
            self.add(charge ^ neutral, self._votes.pop(charge))
