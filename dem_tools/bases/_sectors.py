"""Finding a model's bases, with no coordinates.

In a CSS circuit every mechanism that fires both X and Z detectors is the sum of an X mechanism and a Z mechanism. So
the detectors are joined only by mechanisms that are no such sum, and the connected parts are the sectors.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse

from ._error_model import ErrorModel
from ._projection import restrict
from ._sparse import (
    Indices,
    Sparse,
    binary,
    column_lists,
    column_weights,
    entry_columns,
    fingerprints,
    group_columns,
    row_keys,
    selection,
)


@dataclass(frozen=True, eq=False)
class Sector:
    """Detectors that decode some observables on their own, with no loss of distance."""

    detectors: Indices
    observables: Indices
    model: ErrorModel
    """The merged model on those detectors and observables, both renumbered from 0."""
    destinations: Sparse
    """The sector's mechanisms by those of the whole model: which one each restricts to."""


def find_sectors(model: ErrorModel) -> list[Sector]:
    """The sectors of a merged model that hold observables. They share no detector and no observable.

    An observable that no detectable mechanism flips is in none of them.
    """
    sectors = list(_labelled_sectors(model, with_observables=True))
    if all(_keeps_distance(model, sector) for sector in sectors):
        return sectors
    return [_sector(model, np.unique(model.check_matrix.indices).astype(np.int64), np.arange(model.num_observables))]


def all_sectors(model: ErrorModel) -> list[Sector]:
    """Every basis of a merged model, whether or not it holds observables or can be decoded alone."""
    return list(_labelled_sectors(model, with_observables=False))


def _labelled_sectors(model: ErrorModel, *, with_observables: bool) -> Iterator[Sector]:
    labels = sector_labels(model)
    detector_labels, observable_labels = labels[: model.num_detectors], labels[model.num_detectors :]
    wanted = observable_labels[np.isin(observable_labels, detector_labels)]
    if not with_observables:
        wanted = np.append(wanted, detector_labels[np.unique(model.check_matrix.indices)])
    for label in dict.fromkeys(wanted.tolist()):
        yield _sector(model, np.flatnonzero(detector_labels == label), np.flatnonzero(observable_labels == label))


def whole_sector(model: ErrorModel) -> Sector:
    """The whole of a model, posing as one of its own sectors."""
    identity = selection(np.arange(model.num_mechanisms), model.num_mechanisms)
    return Sector(np.arange(model.num_detectors), np.arange(model.num_observables), model, identity)


def sector_labels(model: ErrorModel) -> Indices:
    """A label for each detector and then each observable of a merged model, equal within a sector."""
    from ._sectors_kernel import label_sectors

    checks, flips = model.check_matrix, model.observable_matrix
    weights = column_weights(checks)
    detector_keys = fingerprints(checks)[:, 0]
    by_key = np.argsort(detector_keys)
    labels = label_sectors(
        model.symptoms.indptr.astype(np.int64),
        model.symptoms.indices.astype(np.int64),
        weights,
        np.argsort(weights, kind="stable"),
        model.num_detectors,
        model.num_observables,
        by_key,
        detector_keys[by_key],
        row_keys(model.num_detectors)[:, 0].copy(),
        fingerprints(flips)[:, 0].copy(),
        model.priors.copy(),
    )
    return _rejoined(model, labels)


def _rejoined(model: ErrorModel, labels: Indices) -> Indices:
    """Joins parts that edges link and no hyperedge straddles, the likeliest link first.

    At a corner, an edge of one basis can be the sum of two boundary edges, just as a Y error is. Two bases differ from
    that in having Y errors of three detectors or more as well.
    """
    checks = model.check_matrix
    entries = np.ones(checks.nnz, dtype=np.bool_), (labels[checks.indices], entry_columns(checks))
    parts = binary(scipy.sparse.csc_matrix(entries, shape=(len(labels), model.num_mechanisms)))
    straddling, is_edge = column_weights(parts) > 1, column_weights(checks) == 2
    links, hyperedges = parts[:, straddling & is_edge], parts[:, straddling & ~is_edge]
    firsts, groups = group_columns(links)
    if not len(firsts):
        return labels
    from scipy.cluster.hierarchy import DisjointSet

    straddlers: defaultdict[int, list[list[int]]] = defaultdict(list)
    for touched in column_lists(hyperedges[:, group_columns(hyperedges)[0]]):
        for part in touched:
            straddlers[part].append(touched)
    joined = DisjointSet(np.unique(labels).tolist())
    strengths = np.bincount(groups, model.priors[straddling & is_edge])
    for link in column_lists(links[:, firsts[np.argsort(-strengths, kind="stable")]]):
        fewer, more = sorted((joined[part] for part in link), key=lambda part: len(straddlers[part]))
        if fewer != more and all({joined[part] for part in each} != {fewer, more} for each in straddlers[fewer]):
            joined.merge(fewer, more)
            straddlers[more] += straddlers.pop(fewer)
            straddlers[joined[more]] = straddlers.pop(more)
    names, places = np.unique(labels, return_inverse=True)
    return np.array([joined[name] for name in names.tolist()], dtype=np.int64)[places]


def _sector(model: ErrorModel, detectors: Indices, observables: Indices) -> Sector:
    # An undetectable flip says nothing about any syndrome, and would only pose as a constraint on the cuts.
    priors = np.where(column_weights(model.check_matrix) > 0, model.priors, 0)
    part = replace(restrict(model, detectors), observable_matrix=model.observable_matrix[observables], priors=priors)
    return Sector(detectors, observables, *part.merged())


def _keeps_distance(model: ErrorModel, sector: Sector) -> bool:
    """Whether each of the sector's mechanisms happens on its own in the whole model."""
    sources, targets = entry_columns(sector.destinations), sector.destinations.indices
    whole = column_weights(model.symptoms)[sources] == column_weights(sector.model.symptoms)[targets]
    return len(np.unique(targets[whole])) == sector.model.num_mechanisms
