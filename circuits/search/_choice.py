"""The choice among a few good orders: by distance, then by the lightest logical errors, and then by depth."""

import contextlib
import itertools
import math
from collections.abc import Sequence

import numpy as np

from ...core.search import Effort, Spent
from ...core.sparse import Indices
from ..orders.order import GateOrder, gate_times
from ._gates import Gates, window_bounds

_ROUNDS = 3
_MARGIN = 1.1
"""Chances are rough, so within this factor the shallower order wins."""
_MOST_QUBITS = 1000
"""A larger code is judged within one round."""


class _Finalist:
    def __init__(self, gates: Gates, order: GateOrder, caps: Sequence[int], symmetries: Sequence[Indices]) -> None:
        self.order, self._caps, self.work = order, caps, 0
        times = np.concatenate(gate_times(order, gates.layout))
        rounds, self._parts = _ROUNDS if gates.commute and gates.n < _MOST_QUBITS else 1, []
        for side in (0, 1):
            faults = gates.faults(times, side)
            bounds, sources = window_bounds(faults, rounds, symmetries)
            bounds.start()
            self._parts.append((bounds, gates.chances(faults, times, order.period)[sources]))

    @property
    def distances(self) -> tuple[float, float]:
        """Upper bounds on the lesser distance of the two sides, and on their sum."""
        uppers = [min(bounds.upper, cap) for (bounds, _), cap in zip(self._parts, self._caps, strict=True)]
        return min(uppers), sum(uppers)

    @property
    def proved(self) -> float:
        return min(bounds.lower for bounds, _ in self._parts)

    def narrow(self, work: int, rival: tuple[float, float]) -> None:
        """Searches until it is settled or falls behind a rival."""
        effort = Effort(work=work)
        with contextlib.suppress(Spent):
            while self.distances >= rival:
                sides = zip(self._parts, self._caps, strict=True)
                if not (
                    open_ := [(bounds, cap) for (bounds, _), cap in sides if bounds.lower < min(bounds.upper, cap)]
                ):
                    break
                bounds, cap = min(open_, key=lambda each: each[0].lower)
                bounds.step(effort, below=cap)
        self.work += effort.done

    def chance(self, work: int) -> float | None:
        """The total probability of the lightest logical errors over p to their weight, if they can all be listed."""
        total, weight, effort = 0.0, int(self.distances[0]), Effort(work=work)
        with contextlib.suppress(Spent):
            for bounds, chances in self._parts:
                if bounds.lower < weight or not (listed := bounds.all_solutions(weight, effort)).is_complete:
                    return None
                total += math.fsum(map(math.prod, chances[listed.solutions].tolist()))
            return total
        return None


def best_order(
    gates: Gates,
    rival: GateOrder,
    orders: Sequence[GateOrder],
    caps: Sequence[int],
    symmetries: Sequence[Indices],
    *,
    work: int,
    needs_proof: bool,
) -> GateOrder:
    """Whichever looks best is searched next, since an upper bound can only fall. Ties go to the later order.

    With `needs_proof` the rival stays, unless the best is proved to have no less distance.
    """
    finalists = [_Finalist(gates, order, caps, symmetries) for order in dict.fromkeys([*reversed(orders), rival])]
    finalists.sort(key=lambda each: (each.order.period, each.order.depth))
    for each in finalists:
        each.narrow(work // 8 // len(finalists), (0, 0))
    searched: list[_Finalist] = []
    while (left := work - sum(each.work for each in finalists)) > work // 20:
        best = max(each.distances for each in finalists)
        if not (waiting := [each for each in finalists if each.distances == best and each not in searched]):
            break
        second = max((each.distances for each in finalists if each is not waiting[0]), default=(0, 0))
        waiting[0].narrow(left // 2, second)
        searched += [waiting[0]] * (waiting[0].distances >= second)
    # An order that only looks better counts once it has had its search, or is proved as far as any other.
    floor = max(each.proved for each in finalists)
    if needs_proof:
        floor = max(floor, next(each.distances[0] for each in finalists if each.order == rival))
    if not (sound := [each for each in finalists if each.proved >= floor or (each in searched and not needs_proof)]):
        return rival
    best = max(each.distances for each in sound)
    tied = [each for each in sound if each.distances == best]
    tied = [each for each in tied if each.proved == max(each.proved for each in tied)]
    chances = list(itertools.takewhile(bool, (each.chance(work // 2 // len(tied)) for each in tied if len(tied) > 1)))
    if len(chances) < len(tied):
        return tied[0].order
    least = min(filter(None, chances))
    return next(each.order for each, chance in zip(tied, chances, strict=True) if chance and chance <= _MARGIN * least)
