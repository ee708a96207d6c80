"""A matching model written out as errors with `^` between their edges."""

from dataclasses import replace

import numpy as np
import scipy.sparse

from ._error_model import ErrorModel, dem_text, target_texts
from ._graph import finite_weight
from ._sparse import Floats, Sparse, binary, column_lists, column_weights, selection


def decomposed(model: ErrorModel, edges: ErrorModel, parts: Sparse, boosts: Floats) -> tuple[ErrorModel, str]:
    """The errors of `model.dem`, whole and as text. The last three arguments are those of a `MatchingModel`.

    An error keeps its edges in all graphs together. So unless something was approximated, the file is the exact
    distribution of the new detectors, and a correlated matcher can use it.
    """
    boosted = np.flatnonzero(boosts)
    # In this model the edges stand in for detectors, so that merging finds the errors with equal edges.
    undetectable = scipy.sparse.diags(column_weights(model.check_matrix) == 0, dtype=np.uint8)
    errors, _ = ErrorModel(
        check_matrix=scipy.sparse.hstack([parts, selection(boosted, edges.num_mechanisms).T]),
        observable_matrix=scipy.sparse.hstack(
            [model.observable_matrix @ undetectable, binary((model.num_observables, len(boosted)))]
        ),
        priors=np.concatenate([model.priors, boosts[boosted]]),
    ).merged()
    whole = replace(
        edges,
        check_matrix=edges.check_matrix @ errors.check_matrix,
        observable_matrix=edges.observable_matrix @ errors.check_matrix + errors.observable_matrix,
        priors=finite_weight(errors.priors),
    )
    names = target_texts(edges) + [f"L{index}" for index in range(model.num_observables)]
    targets = [
        (" ^ " if rows[0] < edges.num_mechanisms else " ").join([names[row] for row in rows])
        for rows in column_lists(errors.symptoms)
    ]
    return whole, dem_text(whole, targets, whole.priors)
