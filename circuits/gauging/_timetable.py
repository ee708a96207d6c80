"""Fitting a graph's gates between those of the plain rounds, in as few steps a round as annealing finds.

Two checks must meet the qubits on which they anticommute in the same order. Only a vertex check anticommutes with
others in new places, so it is enough that the vertex checks always come first, or always last.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from ..orders.order import GateOrder, least_period
from ..search.tables import THRESHOLDS, as_lists
from ._deformation import Deformation
from ._errors import Hook
from ._timetable_kernel import Rules, anneal

Times: TypeAlias = tuple[tuple[int, ...], ...]

_MOVES = 3000
"""For each new gate."""
_LONGEST_HOOK = 62


class Timetable:
    """The plain gates keep their steps, and so the hook errors that their order was chosen for."""

    def __init__(self, deformation: Deformation, plain: Sequence[tuple[int, ...]], order: GateOrder) -> None:
        checks = [check.operator for check in deformation.checks]
        self._starts = np.cumsum([0, *(len(check.qubits) for check in checks)])
        self._owners = np.repeat(np.arange(len(checks)), np.diff(self._starts))
        self._times = np.ones(len(self._owners), np.int64)
        is_new = np.ones(len(self._owners), bool)
        for start, own in zip(self._starts, plain, strict=False):
            self._times[start : start + len(own)], is_new[start : start + len(own)] = own, False
        self._movable, self._last = np.flatnonzero(is_new), int(self._times.max())
        self._pause = int(order.period >= least_period(order.checks, pause=1))
        self._random = np.zeros(1, np.uint64)

        factors, on_qubit = [factor for check in checks for factor in check.factors], defaultdict(list)
        for gate, (_, qubit) in enumerate(factors):
            on_qubit[qubit].append(gate)
        is_vertex = np.isin(self._owners, deformation.vertex_checks).astype(np.int64).tolist()
        pairs = []
        for gate in self._movable.tolist():
            letter, qubit = factors[gate]
            pairs += [(gate, other, 1, 0) for other in range(*self._starts[self._owners[gate] :][:2])]
            pairs += [
                (gate, other, 0, (is_vertex[other] - is_vertex[gate]) * (factors[other][0] != letter))
                for other in on_qubit[qubit]
            ]
        self._pairs = np.array([pair for pair in pairs if pair[0] != pair[1]], dtype=np.int64).reshape(-1, 4)
        """Two gates, whether they share a check or else a qubit, and 1 or -1 if just one is a vertex check's."""

        heaviest, busiest = int(np.diff(self._starts).max()), max(map(len, on_qubit.values()))
        self.period, self._direction = max(order.period, heaviest + 1 + self._pause, busiest), 1
        while not self._anneal({}):
            self.period += (self._direction < 0) * (1 + self.period // 24)
            self._direction *= -1

    def annealed(self, costs: Mapping[Hook, int]) -> Times:
        """The times for each check, which avoid costly hooks and keep the ancillas from waiting."""
        if costs:
            self._anneal({hook: cost for hook, cost in costs.items() if hook.met.bit_length() <= _LONGEST_HOOK})
        return tuple(tuple(own.tolist()) for own in np.split(self._times, self._starts[1:-1]))

    def _anneal(self, costs: Mapping[Hook, int]) -> bool:
        gates, others, share_check, signs = self._pairs.T
        reach = self.period - 1 - share_check * (1 + self._pause)
        hooks = np.array([(*hook, cost) for hook, cost in costs.items()], dtype=np.int64).reshape(-1, 3)
        rules = Rules(
            movable=self._movable,
            owners=self._owners,
            starts=self._starts,
            pairs=as_lists(gates, np.arange(len(gates)), len(self._owners)),
            others=np.ascontiguousarray(others),
            least=np.where(signs * self._direction > 0, 1, -reach),
            most=np.where(signs * self._direction < 0, -1, reach),
            hooks=as_lists(hooks[:, 0], np.arange(len(hooks)), len(self._starts) - 1),
            masks=np.ascontiguousarray(hooks[:, 1]),
            costs=np.ascontiguousarray(hooks[:, 2]),
            # The first and the last plain round stay the first to start and the last to end.
            earliest=3 - self.period,
            latest=self._last + self.period - 2,
        )
        return anneal(rules, self._times, _MOVES * len(self._movable), THRESHOLDS, self._random)
