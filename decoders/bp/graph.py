"""An error model laid out for the BP kernel, with its priors in fixed point.

# Number formats

- prior: Log-odds from 1 to 512. The top stands for the largest log-odds, or for max(32, 4 x the median) if that is
  less. It is at least 16 where shots have priors of their own. Rarer mechanisms are clipped.
- message: int16, at most 8,191, and less at checks of a mechanism with 3 or more detectors, so that no sum can
  overflow.
- γ, scaling: Multiples of 2⁻¹⁴.
- weight of a solution: Unclipped log-odds in multiples of 2⁻²⁴, as int64.

The kernel uses 32 lanes with AVX-512 and 16 otherwise. Its state takes 2 x lanes x (edges + 2 x mechanisms) bytes,
whatever the batch.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...core.sparse import (
    Floats,
    Indices,
    Mask,
    Words,
    binary,
    column_weights,
    pack_columns,
    row_keys,
    selection,
)
from ...dem_tools import ErrorModel

# A posterior is a bias plus one message from each check. These limits keep every such sum inside int16, so that the
# arithmetic is exact and a message can always be taken back out of the posterior that it went into.
LARGEST_PRIOR = 512
LARGEST_MEMORY = 8191
"""The furthest that a posterior counts as being from its prior, when the two are mixed into a bias."""
MESSAGE_BUDGET = 2**15 - 1 - 2 * LARGEST_PRIOR - LARGEST_MEMORY
LARGEST_MESSAGE = 8191
_LEAST_RANGE = 16.0
"""In nats, where a shot's priors may be rarer than any of the model's."""


class Graph(NamedTuple):
    """A Tanner graph. Its variables are the mechanisms that fire a detector, sorted by their first check."""

    detectors: NDArray[np.uint32]
    """The detector of each check."""
    places: NDArray[np.uint32]
    """The check of each detector."""
    check_starts: NDArray[np.uint32]
    """Where each check's entries of `variables` start."""
    variables: NDArray[np.uint32]
    variable_starts: NDArray[np.uint32]
    """Where each variable's entries of `checks` start."""
    checks: NDArray[np.uint32]
    opening_starts: NDArray[np.uint32]
    """For each check, the lowest variable that no earlier check touches."""
    tested: NDArray[np.uint32]
    """The checks that a solution must satisfy. `checks` and `closing` cover only these and their variables."""
    closing_starts: NDArray[np.uint32]
    """Where each check's entries of `closing` start."""
    closing: NDArray[np.uint32]
    """The variables, sorted by their last check."""
    message_limits: NDArray[np.int16]
    """The largest message that each check may send."""
    priors: NDArray[np.int16]
    """One for each variable, or a row with one for each lane."""
    keys: NDArray[np.int16]
    """Pseudo-random bits for each variable, from which its memory strengths are drawn."""
    remembers: NDArray[np.int16]
    """-1 for a variable that has memory, and 0 for one that has none."""
    weights: Indices
    """Log-odds that are not clipped, for comparing solutions."""
    observables: Words


class Focus(NamedTuple):
    """For a model of which only a part is to be solved, and the rest only informs."""

    tested: Mask
    """For each detector."""
    remembers: Mask
    """For each mechanism, as is the next."""
    priors: Floats
    """Those by which solutions are compared."""


def prior_log_odds(priors: Floats) -> Floats:
    """log((1 - p) / p), for priors above 0."""
    return np.asarray(np.log1p(-priors) - np.log(priors))


def exact_weights(priors: Floats) -> Indices:
    """Log-odds as integers, whose sums do not depend on their order."""
    return np.asarray(np.rint(np.maximum(prior_log_odds(priors), 1e-6) * 2**24), dtype=np.int64)


def fixed_point(log_odds: Floats, unit: float) -> NDArray[np.int16]:
    return np.asarray(np.clip(np.rint(log_odds / unit), 1, LARGEST_PRIOR), dtype=np.int16)


def lay_out(model: ErrorModel, focus: Focus | None = None, *, shiftable: bool = False) -> tuple[Graph, Indices, float]:
    """The graph, the mechanism of each variable, and the log-odds that one fixed-point unit stands for."""
    focus = focus or Focus(
        np.ones(model.num_detectors, np.bool_), np.ones(model.num_mechanisms, np.bool_), model.priors
    )
    detectors = _check_order(model.num_detectors)
    matrix = binary(model.check_matrix[detectors])
    mechanisms = np.flatnonzero(column_weights(matrix))
    mechanisms = mechanisms[np.argsort(matrix.indices[matrix.indptr[mechanisms]], kind="stable")]
    columns = matrix[:, mechanisms]
    rows = columns.tocsr()
    first_checks, last_checks = columns.indices[columns.indptr[:-1]], columns.indices[columns.indptr[1:] - 1]
    tested = binary(
        selection(np.where(focus.tested[detectors], np.arange(len(detectors)), -1), len(detectors)) @ columns
    )
    closing = np.argsort(last_checks, kind="stable")
    closing = closing[column_weights(tested)[closing] > 0]
    bounds = np.arange(model.num_detectors + 1)

    degrees = column_weights(columns)
    limits = np.full(model.num_detectors, LARGEST_MESSAGE)
    np.minimum.at(limits, columns.indices, np.repeat(MESSAGE_BUDGET // degrees, degrees))

    # With p = 0.5 the log-odds vanish. The floor makes BP prefer few such mechanisms to many.
    log_odds = np.maximum(prior_log_odds(model.priors)[mechanisms], 1e-6)
    unit = max(_unit(log_odds), shiftable * _LEAST_RANGE / LARGEST_PRIOR)
    graph = Graph(
        detectors=detectors.astype(np.uint32),
        places=np.argsort(detectors).astype(np.uint32),
        check_starts=rows.indptr.astype(np.uint32),
        variables=rows.indices.astype(np.uint32),
        tested=np.flatnonzero(focus.tested[detectors]).astype(np.uint32),
        variable_starts=tested.indptr.astype(np.uint32),
        checks=tested.indices.astype(np.uint32),
        opening_starts=np.searchsorted(first_checks, bounds).astype(np.uint32),
        closing_starts=np.searchsorted(last_checks[closing], bounds).astype(np.uint32),
        closing=closing.astype(np.uint32),
        message_limits=limits.astype(np.int16),
        priors=fixed_point(log_odds, unit),
        keys=row_keys(len(mechanisms))[:, 0].astype(np.int16),
        remembers=-focus.remembers[mechanisms].astype(np.int16),
        weights=exact_weights(focus.priors[mechanisms]),
        observables=pack_columns(model.observable_matrix[:, mechanisms]),
    )
    return graph, mechanisms, unit


def _check_order(count: int) -> Indices:
    """Scatters the detectors by the golden ratio, since BP needs fewer iterations than in a circuit's own order.

    They stay within blocks, so that a large model is still swept from one end of memory to the other.
    """
    indices = np.arange(count, dtype=np.uint64)
    return np.asarray(np.lexsort((indices * np.uint64(0x9E3779B97F4A7C15), indices // 1024)), dtype=np.int64)


def _unit(log_odds: Floats) -> float:
    """Min-sum is scale-free, so the rarest mechanism sets the scale, unless that leaves the rest too few digits."""
    if not len(log_odds):
        return 1.0
    return min(float(log_odds.max()), max(32.0, 4 * float(np.median(log_odds)))) / LARGEST_PRIOR
