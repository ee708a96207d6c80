"""Finding a model's bases, with no coordinates.

In a CSS circuit every mechanism that fires both X and Z detectors is the sum of an X mechanism and a Z mechanism. So
the detectors are joined only by mechanisms that are no such sum, and the connected parts are the sectors.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
import scipy.sparse

from ...core.sparse import (
    Indices,
    Mask,
    Sparse,
    binary,
    column_lists,
    column_weights,
    entry_columns,
    from_entries,
    group_columns,
    group_equal,
    light_columns,
    row_keys,
    selection,
    stable_order,
    take_rows,
    xor_over_columns,
)
from ..model.error_model import ErrorModel, from_symptoms, merge_columns

_LABELS: WeakKeyDictionary[ErrorModel, Indices] = WeakKeyDictionary()
"""Several steps of one compilation ask for the same model's labels."""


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
    if all(keeps_distance(model, sector) for sector in sectors):
        return sectors
    return [_sector(model, np.unique(model.check_matrix.indices).astype(np.int64), np.arange(model.num_observables))]


def sectors_beside(model: ErrorModel, heralds: Mask) -> list[Sector]:
    """The sectors that a merged model would have without its heralds, and last the heralds, with no observable."""
    rest = _sector(model, np.flatnonzero(~heralds), np.arange(model.num_observables))
    sectors = [
        Sector(
            rest.detectors[each.detectors], each.observables, each.model, binary(each.destinations @ rest.destinations)
        )
        for each in find_sectors(rest.model)
    ]
    return [*sectors, _sector(model, np.flatnonzero(heralds), np.zeros(0, dtype=np.int64))]


def known_sectors(model: ErrorModel, bases: Indices) -> list[Sector]:
    """`find_sectors` for a model whose tags say which basis each detector is in. A detector in none has -1.

    An observable goes to the one basis that sees all its detectable flips. If there is not just one, it is in none.
    """
    members = from_entries(bases[bases >= 0], np.flatnonzero(bases >= 0), (bases.max(initial=-1) + 1, len(bases)))
    reached = (members.astype(np.int64) @ model.check_matrix).sign()
    flips = model.observable_matrix @ (column_weights(model.check_matrix) > 0).astype(np.int64)
    owns = ((reached @ model.observable_matrix.T).toarray() == flips) & (flips > 0)
    owns &= owns.sum(axis=0) == 1
    return [
        _sector(model, np.flatnonzero(bases == basis), np.flatnonzero(owns[basis]))
        for basis in np.flatnonzero(owns.any(axis=1))
    ]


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
    if model not in _LABELS:
        _LABELS[model] = _with_strays(model, _rejoined(model, _first_labels(model)))
        _LABELS[model].flags.writeable = False
    return _LABELS[model]


def _first_labels(model: ErrorModel) -> Indices:
    from ._sectors_kernel import label_sectors

    checks, flips = model.check_matrix, model.observable_matrix
    weights = column_weights(checks)
    detector_keys = row_keys(model.num_detectors)[:, :1].copy()
    keys = xor_over_columns(checks, detector_keys)[:, 0]
    return label_sectors(
        model.symptoms.indptr.astype(np.int64),
        model.symptoms.indices.astype(np.int64),
        weights,
        stable_order(weights),
        model.num_detectors,
        model.num_observables,
        keys,
        detector_keys[:, 0],
        xor_over_columns(flips, row_keys(model.num_observables)[:, :1])[:, 0],
        model.priors.copy(),
    )


def _rejoined(model: ErrorModel, labels: Indices) -> Indices:
    """Joins parts that edges link and no hyperedge straddles, the likeliest link first.

    At a corner, an edge of one basis can be the sum of two boundary edges, just as a Y error is. Two bases differ from
    that in having Y errors of three detectors or more as well.
    """
    checks = model.check_matrix
    is_edge, (light, ends) = column_weights(checks) == 2, light_columns(checks)
    if not (is_edge[light] & (labels[ends[:, 0]] != np.append(labels, 0)[ends[:, 1]])).any():
        return labels
    entries = np.ones(checks.nnz, dtype=np.bool_), labels[checks.indices], checks.indptr.copy()
    parts = scipy.sparse.csc_matrix(entries, shape=(len(labels), model.num_mechanisms))
    parts.sum_duplicates()
    straddling = column_weights(parts) > 1
    links, hyperedges = parts[:, straddling & is_edge], parts[:, straddling & ~is_edge]
    firsts, groups = group_columns(links)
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


def _with_strays(model: ErrorModel, labels: Indices) -> Indices:
    """Where a model has just one part of several detectors, gives it the lone detectors with two edges into it.

    Such a detector is a corner of that basis, cut off because each of its errors is a sum of two others. A herald is
    alone too, but the errors of its qubit have one symptom in a basis, so it has one such edge at most. A part that is
    a graph needs nothing more, and a lone detector beside it is the other basis of a very small code.
    """
    count = model.num_detectors
    sizes = np.bincount(labels[:count], minlength=len(labels))
    if len(large := np.flatnonzero(sizes > 1)) != 1:
        return labels
    if column_weights(model.check_matrix[labels[:count] == large[0]]).max() <= 2:
        return labels
    ends = light_columns(model.check_matrix)[1]
    ends = ends[ends[:, 1] < count]
    ends = ends[group_equal(*ends.T)[0]]
    inside = labels[ends] == large[0]
    strays = np.bincount(ends[~inside & inside[:, ::-1]], minlength=count) > 1
    return np.where(np.isin(labels, labels[:count][strays]), large[0], labels)


def _sector(model: ErrorModel, detectors: Indices, observables: Indices) -> Sector:
    # An undetectable flip says nothing about any syndrome, and would only pose as a constraint on the cuts.
    priors = np.where(column_weights(model.check_matrix) > 0, model.priors, 0)
    symptoms = take_rows(model.symptoms, np.append(detectors, model.num_detectors + observables))
    kept, priors, destinations = merge_columns(symptoms, priors)
    coordinates, tags = [model.coordinates[row] for row in detectors], [model.tags[row] for row in detectors]
    return Sector(detectors, observables, from_symptoms(symptoms[:, kept], priors, coordinates, tags), destinations)


def own_mechanisms(model: ErrorModel, sector: Sector) -> Mask:
    """The mechanisms of a model that lie wholly within one of its sectors."""
    sources, targets = entry_columns(sector.destinations), sector.destinations.indices
    is_own = np.zeros(model.num_mechanisms, dtype=np.bool_)
    is_own[sources] = column_weights(model.symptoms)[sources] == column_weights(sector.model.symptoms)[targets]
    return is_own


def own_sources(model: ErrorModel, sector: Sector) -> Indices:
    """For each of the sector's mechanisms, the first of the model's that has just its symptom, or 0 if none has."""
    return np.asarray(sector.destinations.multiply(own_mechanisms(model, sector)).tocsr().argmax(axis=1))[:, 0]


def keeps_distance(model: ErrorModel, sector: Sector) -> bool:
    """Whether each of the sector's mechanisms happens on its own in the whole model."""
    return bool((sector.destinations @ own_mechanisms(model, sector).astype(np.int64)).all())
