"""Settles, with no BP, the shots whose faults hardly touch each other.

At low noise most faults touch no other, and can be read off the syndrome. Peeling does that for a shot with at most 64
events in the basis, in time that grows with the events and not with the model. A settled shot reports 0 iterations.

1. List the *whole* mechanisms, whose detectors all fired.
2. Take each one that contains every whole mechanism that it meets.
3. List all ways to cover the other events exactly with whole mechanisms. If there is none, allow one pair of mechanisms
   that share one detector, which did not fire.
4. Settle the shot if all those covers flip the same observables. It goes to BP if they disagree, if there is none, or
   if the search passes 63 mechanisms and pairs, or 500 steps.

Peeling does not prove that its answer is the lightest, and reads no priors. So a basis is peeled only if it meets all
of these conditions, as the circuits of bicycle codes do:

- Every mechanism fires 2 or more detectors, and the median is 3 or more. At a boundary or in a graph, the ends of a
  chain of errors look like isolated faults.
- The largest log-odds is below twice the smallest. No two mechanisms are then likelier than one.
- No two mechanisms have the same syndrome. Only their priors could tell them apart.
"""

import numpy as np

from ...core.sparse import column_weights, fingerprints, group_equal
from ...dem_tools import ErrorModel
from ...dem_tools.model.shots import Packed
from ..contract import Decoding, Predictor, plain_decoding
from ._lookup_kernel import NONE, Lookup
from ._peel_kernel import WORD, Workspace, peel_shots
from .graph import exact_weights
from .lighter import Improver


def suits_peeling(model: ErrorModel) -> bool:
    """Whether mechanisms that give a syndrome with hardly an overlap are a likely error.

    At a boundary or in a graph, the ends of a chain of errors look like isolated faults. And peeling reads no priors,
    so no mechanism may have another's syndrome, or be rarer than two others together.
    """
    sizes, weights = column_weights(model.check_matrix), exact_weights(model.priors)
    return bool(
        len(sizes)
        and sizes.min() >= 2
        and np.median(sizes) >= 3
        and weights.max() < 2 * weights.min()
        and len(group_equal(*fingerprints(model.check_matrix).T)[0]) == len(sizes)
    )


def behind_peeling(model: ErrorModel, rest: Predictor) -> Predictor:
    """Leaves to `rest` the shots that peeling does not settle, which are all if the model does not suit it."""
    if not suits_peeling(model):
        return rest
    lookup = Improver.of_model(model).lookup
    work = _new_workspace(lookup)
    width, words = (model.num_observables + 7) // 8, (model.num_detectors + 63) // 64

    def predict(shots: Packed) -> Decoding:
        padded = np.zeros((len(shots), words), np.uint64)
        padded.view(np.uint8)[:, : shots.shape[1]] = shots
        settled, flips = np.zeros(len(shots), np.bool_), np.zeros((len(shots), len(work.answer)), np.uint64)
        peel_shots(lookup, work, padded, settled, flips)
        left = np.flatnonzero(~settled)
        result, later = plain_decoding(flips.view(np.uint8)[:, :width].copy()), rest(shots[left])
        result.predictions[left], result.left_by_bp[left] = later.predictions, later.left_by_bp
        result.iterations[left] = later.iterations
        return result

    return predict


def _new_workspace(lookup: Lookup) -> Workspace:
    row_marks = np.uint64(1) << (lookup.row_keys[:, 0] >> np.uint64(58))
    marks = np.bitwise_or.reduceat(row_marks[lookup.rows], lookup.starts[:-1].astype(np.int64))
    room, words = WORD * int(np.diff(lookup.row_starts).max()) + 1, lookup.observables.shape[1]
    return Workspace(
        row_marks=row_marks,
        member_marks=marks[lookup.members],
        fired=np.zeros(len(row_marks), np.uint64),
        rows=np.zeros(WORD, np.uint32),
        reaches=np.zeros(WORD, np.uint64),
        holders=np.zeros(WORD, np.uint64),
        listed=np.zeros(room, np.uint32),
        listed_events=np.zeros(room, np.uint64),
        hidden=np.zeros(room, np.uint32),
        earlier=np.zeros(room, np.int64),
        latest=np.full(len(row_marks), NONE),
        piece_events=np.zeros(WORD, np.uint64),
        piece_flips=np.zeros((WORD, words), np.uint64),
        levels=np.zeros((WORD, 4), np.uint64),
        answer=np.zeros(words, np.uint64),
    )
