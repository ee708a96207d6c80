"""Ways to change past commits that leave the settled detectors explained.

A commit can leave events that no later errors explain, as where a string of errors may end in the first rounds only.
Every shot that the model can produce is explained again after some revision, so a shot with none is impossible.
"""

import functools
import itertools

import numpy as np

from ...core import gf2
from ...core.sparse import Mask, Sparse, column_lists, group_columns
from ._plan import WindowPlan

_Basis = tuple[int, ...]
"""Each has a bit for each observable, and above those a bit for each detector, counted from a window's first."""


class Revisions:
    """Works only when it is asked, and then once for each window of a cycle."""

    def __init__(self, plan: WindowPlan) -> None:
        self._plan = plan
        self._after = functools.lru_cache(maxsize=64)(self._eliminate)

    def repair(self, index: int, symmetries: Sparse, events: Mask) -> tuple[Mask, Mask] | None:
        """A change to the events of the window at this place in the plan that leaves each symmetry even.

        Returns it with the change to the observables, or None if there is none.
        """
        basis: _Basis = ()
        count, placements = self._plan.num_observables, self._plan.placements()
        here = next(placements)
        for following in itertools.islice(placements, index):
            basis, here = self._after(here.window, following.first - here.first, basis), following
        detectors = self._plan.windows[here.window].detectors
        changes = gf2.to_array(sorted(basis, key=int.bit_count), count + int(detectors[-1]) + 1)
        changes = np.hstack([changes[:, count + detectors], changes[:, :count]])
        rows = gf2.from_array(np.hstack([changes, changes[:, : len(detectors)] @ symmetries.T % 2]))
        width, pivots = changes.shape[1], dict[int, int]()
        for row in rows:
            _reduce(row, pivots, width)
        rest = _reduce(gf2.from_support(np.flatnonzero(symmetries @ events % 2).tolist()) << width, pivots, width)
        if rest is None:
            return None
        change = gf2.to_array([rest], width)[0].view(np.bool_)
        return change[: len(detectors)], change[len(detectors) :]

    def _eliminate(self, number: int, shift: int, earlier: _Basis) -> _Basis:
        """The revisions after a window has committed, as seen from a window `shift` detectors later."""
        window, count = self._plan.windows[number], self._plan.num_observables
        model, places = window.model, window.detectors
        width = count + int(places[-1]) + 1
        # The settled detectors take the highest bits, so a sum that falls below those leaves them all as they are.
        bits = [
            1 << width + int(place) if settled else 0 for place, settled in zip(places, window.is_settled, strict=True)
        ]
        bits += [1 << bit for bit in (*range(count), *(count + places[window.carried]).tolist())]
        symptoms = model.symptoms[np.flatnonzero([bit > 0 for bit in bits])]
        bits = [bit for bit in bits if bit]
        distinct, groups = group_columns(symptoms)
        likeliest = distinct[np.argsort(-np.bincount(groups, model.priors), kind="stable")]
        rows = [sum(bits[row] for row in column) for column in column_lists(symptoms[:, likeliest])]
        settled = gf2.from_support((count + places[window.is_settled]).tolist())
        rows += [(row & settled) << width - count | row & ~settled for row in earlier]
        pivots: dict[int, int] = {}
        span: dict[int, int] = {}
        found = []
        for row in rows:
            rest = _reduce(row, pivots, width)
            if rest is not None and _reduce(rest, span, count) is None:
                flips, events = rest & (1 << count) - 1, rest >> count
                found.append((events >> shift if shift >= 0 else events << -shift) << count | flips)
        return tuple(found)


def _reduce(row: int, pivots: dict[int, int], width: int) -> int | None:
    """The row once pivots have cleared all its bits from `width` up. If they cannot, it becomes a pivot."""
    while (top := row.bit_length()) > width:
        if top not in pivots:
            pivots[top] = row
            return None
        row ^= pivots[top]
    return row
