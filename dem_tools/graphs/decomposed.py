"""A matching model written out as errors with `^` between their edges."""

from dataclasses import replace

import numpy as np
import scipy.sparse

from ...core.sparse import Floats, Sparse, column_weights, from_columns, joined_columns, stack
from ..model.error_model import ErrorModel, dem_text, merge_columns, target_texts
from .graph import finite_weight


def decomposed(model: ErrorModel, edges: ErrorModel, parts: Sparse, boosts: Floats) -> tuple[ErrorModel, str]:
    """The errors of `model.dem`, whole and as text. The last three arguments are those of a `MatchingModel`.

    An error keeps its edges in all graphs together. So unless something was approximated, the file is the exact
    distribution of the new detectors, and a correlated matcher can use it.
    """
    boosted = np.flatnonzero(boosts)
    # Edges stand in for detectors here, so that merging finds the errors with equal edges.
    undetectable = column_weights(model.check_matrix) == 0
    if undetectable.any():
        parts = stack([parts, model.observable_matrix @ scipy.sparse.diags(undetectable, dtype=np.uint8)])
    height = edges.num_mechanisms + model.num_observables
    weights = np.append(column_weights(parts), np.ones_like(boosted))
    columns = from_columns(np.append(parts.indices, boosted), weights, height)
    kept, priors, _ = merge_columns(columns, np.append(model.priors, boosts[boosted]))
    errors = columns[:, kept]
    own_edges, own_flips = errors[: edges.num_mechanisms], errors[edges.num_mechanisms :]
    whole = replace(
        edges,
        check_matrix=edges.check_matrix @ own_edges,
        observable_matrix=edges.observable_matrix @ own_edges + own_flips,
        priors=finite_weight(priors),
    )
    # An error has edges or is undetectable, never both.
    detectable = joined_columns(own_edges, target_texts(edges), " ^ ")
    flips = joined_columns(own_flips, [f"L{index}" for index in range(model.num_observables)], " ")
    targets = [own or other for own, other in zip(detectable, flips, strict=True)]
    return whole, dem_text(whole, targets, whole.priors)
