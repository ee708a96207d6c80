"""Heralds: detectors that announce an error of their own, such as an erasure, found with no tags."""

import numpy as np

from ...core import gf2
from ...core.sparse import Mask, column_weights, group_columns, take_rows
from ..model.error_model import ErrorModel
from ._sectors import sector_labels

_MOST_OUTCOMES = 16
"""The Paulis on two qubits."""
_USUAL_SHARE = 0.4
"""Of the detectors. With a herald for each qubit in each round they are half."""
_MORE_THAN_CORNERS = 5


def find_heralds(model: ErrorModel) -> Mask:
    """The detectors of a merged model that have a lone error, and whose other errors are the Paulis of a qubit or two.

    After an erasure those are all the elements of a group, and equally likely. A check at the corner of a code can
    look just so. Hence they count only if they are a large share of the detectors, or no part of a basis. With false
    alarms or with some Paulis only, that large share must announce errors that also happen unannounced.
    """
    by_detector, symptoms = model.check_matrix.tocsr(), model.symptoms
    counts, sizes = np.diff(by_detector.indptr), column_weights(model.check_matrix)
    alone = symptoms.indices[symptoms.indptr[:-1][(sizes == 1) & (column_weights(symptoms) == 1)]]
    heralds, even, like_ends = np.zeros((3, model.num_detectors), dtype=np.bool_)
    for detector in alone[(counts[alone] > 1) & (counts[alone] <= _MOST_OUTCOMES)].tolist():
        own = by_detector.indices[by_detector.indptr[detector] : by_detector.indptr[detector + 1]]
        rests = [set(symptoms.indices[symptoms.indptr[each] : symptoms.indptr[each + 1]]) - {detector} for each in own]
        numbers = {row: index for index, row in enumerate(set().union(*rests))}
        outcomes = 2 ** gf2.rank(gf2.from_support(numbers[row] for row in rest) for rest in rests)
        heralds[detector] = outcomes in (4, len(own))
        even[detector] = outcomes == len(own) and np.ptp(model.priors[own]) <= 1e-3 * model.priors[own[0]]
        like_ends[detector] = sizes[own].max() <= 2 and len(own) == 2  # Those of a repetition code.
    if not (heralds := _apart(model, heralds)).any():
        return heralds
    even, usual = even & heralds, _USUAL_SHARE * np.count_nonzero(counts)
    is_erasure = even.sum() >= usual and (even & ~like_ends).any()
    if is_erasure and np.array_equal(even, heralds):
        return heralds
    labels = sector_labels(model)
    is_sure = (np.bincount(labels)[labels[: model.num_detectors]] == 1) & ~like_ends
    is_known, are_many = _announce_known_errors(model, heralds), heralds.sum() >= max(usual, _MORE_THAN_CORNERS)
    is_sure |= even if is_erasure else is_known & (are_many | even & ~like_ends)
    heralds &= is_sure
    return heralds if heralds.sum() >= _MORE_THAN_CORNERS else heralds & even


def _apart(model: ErrorModel, candidates: Mask) -> Mask:
    """Two heralds never share an error."""
    if not candidates.any():
        return candidates
    shared = model.check_matrix.T @ candidates.astype(np.int64) > 1
    return np.asarray(candidates & (model.check_matrix @ shared.astype(np.int64) == 0))


def _announce_known_errors(model: ErrorModel, candidates: Mask) -> Mask:
    rests = take_rows(model.symptoms, np.flatnonzero(np.append(~candidates, np.ones(model.num_observables, np.bool_))))
    groups, is_announced = group_columns(rests)[1], model.check_matrix.T @ candidates.astype(np.int64) > 0
    is_new = ~np.isin(groups, groups[~is_announced]) & (column_weights(rests) > 0)
    return np.asarray(model.check_matrix @ is_new.astype(np.int64) == 0)
