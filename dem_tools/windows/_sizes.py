"""How many rounds a window holds, and how many of them it commits."""

import numpy as np
import scipy.sparse

from ...core import InputError
from ...core.sparse import column_weights
from ..model.error_model import ErrorModel
from ..model.null_space import has_logical_errors
from ..model.projection import restrict
from ._rounds import Rounds

_LEAST_UNCOMMITTED = 5


def window_sizes(model: ErrorModel, rounds: Rounds, window: int | None, step: int | None) -> tuple[int, int]:
    """The window and the step, with those that are not given chosen from the model.

    The rounds past the step must hide no shorter way out than the code itself has. So by default they are as many as
    the errors that it takes to cross a round.
    """
    if window is None or step is None:
        ahead = max(rounds.span, rounds.stride * max(_LEAST_UNCOMMITTED, _crossing(model, rounds)))
        if window is None:
            step = step or ahead
            window = step + ahead
        else:
            step = max(window - ahead, min(window // 2, window - rounds.span), 1)
    if window < rounds.count and window - step < rounds.span:
        raise InputError(
            f"one of the model's errors fires detectors {rounds.span} round{'s' * (rounds.span > 1)} apart, so a step "
            f"of {step} needs a window of at least {step + rounds.span}, not {window}"
        )
    return window, step


def cuts_logical_errors(model: ErrorModel, rounds: Rounds, window: int) -> bool:
    """Whether no logical error fits in a window, as in a stability experiment or where the order is one in space.

    The window and not the code would then set the distance.
    """
    seen = np.flatnonzero(column_weights(model.check_matrix))
    checks = model.check_matrix[:, seen]
    firsts, lasts = (end.reduceat(rounds.times[checks.indices], checks.indptr[:-1]) for end in (np.minimum, np.maximum))

    def has_logical_within(start: int, stop: int) -> bool:
        inside = seen[(firsts >= start) & (lasts < stop)]
        slab = restrict(model.with_mechanisms(inside, model.priors[inside]), rounds.detectors(start, stop))
        return has_logical_errors(slab)

    starts = range(0, rounds.count, max(window // 2, 1))
    return not any(has_logical_within(start, start + window) for start in starts) and has_logical_within(
        0, rounds.count
    )


def _crossing(model: ErrorModel, rounds: Rounds) -> int:
    """The mechanisms on a shortest path between two far detectors of the largest round and its successor."""
    from scipy.sparse.csgraph import dijkstra

    start = int(np.diff(rounds.bounds).argmax())
    slab = model.check_matrix[rounds.detectors(start, start + rounds.stride + 1)].astype(np.int64)
    if not slab.nnz:
        return 0
    graph = scipy.sparse.csr_matrix(slab @ slab.T)
    far = int(np.diff(graph.indptr).argmax())
    for _ in range(2):
        steps = np.nan_to_num(dijkstra(graph, indices=far, unweighted=True), posinf=0)
        far = int(steps.argmax())
    return int(steps[far])
