"""The work that an estimate may do, by the clock or by a count of decodes."""

import time
from collections.abc import Callable

_LARGEST_BATCH = 16_384
_BATCHES = 300
"""No batch should take more than one part in so many."""


class Budget:
    """All amounts are shares of the whole. By decodes alone, a seed gives the same estimate on any machine."""

    def __init__(self, *, seconds: float | None, decodes: int | None, on_step: Callable[[float], None]) -> None:
        self.seconds, self._most, self._on_step = seconds, decodes, on_step
        self._start, self._part = time.monotonic(), 1.0
        self.decodes = 0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def spent(self) -> float:
        by_clock = 0.0 if self.seconds is None else self.elapsed / self.seconds
        return max(by_clock, 0.0 if self._most is None else self.decodes / self._most) / self._part

    def count(self, decodes: int) -> None:
        self.decodes += decodes
        self._on_step(min(self.spent, 1.0))

    def mark(self, share: float) -> float:
        """What `spent` will be once this share of the rest is gone."""
        spent = self.spent
        return spent + share * max(1 - spent, 0)

    def leave(self, share: float) -> None:
        """Gives up all of the rest beyond this share of what was spent."""
        self._part *= min(1.0, max(self.spent, 1e-9) * (1 + share))

    def batch(self, cost: float, most: float = _LARGEST_BATCH) -> int:
        """The size of a batch whose decodes each cost so much."""
        return int(max(8, min(most, _LARGEST_BATCH, 1 / (_BATCHES * max(cost, 1e-18)))))
