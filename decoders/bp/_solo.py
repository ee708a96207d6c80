"""Lays a graph out for BP on one shot, which would otherwise pay for a whole vector of lanes.

A sweep costs the same however many lanes are busy, and at low noise only about two shots in a batch reach the rewired
graph. So on models of more than 30,000 mechanisms, up to 6 such shots run their first leg one at a time, with 8 checks
that share no variable in the lanes of a vector. Checks that do share one keep their order, so every number is the same
as in the usual kernel. A shot that this leg does not finish starts again in the usual kernel.
"""

import numpy as np
from numpy.typing import NDArray

from ...core.sparse import Indices
from ._solo_kernel import Solo
from ._vectors import Rows, zero_rows
from .graph import Graph

SOLO_LANES = 8
"""Reading and writing the lanes one by one takes most of the time, so wider groups would only add padding."""


def new_solo(graph: Graph, *, strength: int, damping: int) -> Solo:
    """For one memory strength. Both numbers are in units of `1 / ONE`."""
    starts = graph.check_starts.astype(np.int64)
    degrees, levels = np.diff(starts), _levels(graph)
    order = np.lexsort((-degrees, levels))
    lanes = (np.arange(len(order)) - np.searchsorted(levels[order], levels[order])) % SOLO_LANES
    seats = np.zeros(len(order), np.int64)
    seats[order] = (np.cumsum(lanes == 0) - 1) * SOLO_LANES + lanes
    group_starts = np.append(0, np.cumsum(degrees[order[lanes == 0]]))
    groups, rows = len(group_starts) - 1, len(graph.priors) // SOLO_LANES + 1

    variables = np.full((group_starts[-1], SOLO_LANES), rows * SOLO_LANES - 1, np.uint32)
    edge_rows = np.arange(starts[-1]) + np.repeat(group_starts[seats // SOLO_LANES] - starts[:-1], degrees)
    variables[edge_rows, np.repeat(seats % SOLO_LANES, degrees)] = graph.variables
    limits = zero_rows(groups, SOLO_LANES)
    limits.reshape(-1)[seats] = graph.message_limits
    return Solo(
        group_starts=group_starts.astype(np.uint32),
        variables=variables,
        seats=seats.astype(np.uint32),
        limits=limits,
        signs=zero_rows(groups, SOLO_LANES),
        priors=_in_rows(graph.priors, rows),
        strengths=_in_rows(graph.remembers & np.int16(strength), rows),
        posteriors=zero_rows(rows, SOLO_LANES),
        biases=zero_rows(rows, SOLO_LANES),
        messages=zero_rows(len(variables), SOLO_LANES),
        incoming=zero_rows(int(degrees.max(initial=0)), SOLO_LANES),
        residuals=np.zeros(len(order), np.uint64),
        damping=damping,
    )


def _levels(graph: Graph) -> Indices:
    """Puts each check above all earlier ones that share a variable with it, so level by level gives the same sums."""
    reached, levels = np.zeros(len(graph.priors), np.int64), np.zeros(len(graph.detectors), np.int64)
    variables, starts = graph.variables.astype(np.int64), graph.check_starts.tolist()
    for check in range(len(levels)):
        own = variables[starts[check] : starts[check + 1]]
        reached[own] = levels[check] = reached[own].max(initial=0) + 1
    return levels


def _in_rows(values: NDArray[np.int16], count: int) -> Rows:
    rows = zero_rows(count, SOLO_LANES)
    rows.reshape(-1)[: len(values)] = values
    return rows
