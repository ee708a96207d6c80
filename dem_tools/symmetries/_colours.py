"""Charges in F2^2, which are the three colours of a colour code."""

import itertools

import numpy as np
import scipy.sparse

from ...core import gf2
from ...core.sparse import (
    Indices,
    Sparse,
    binary,
    column_weights,
    entry_columns,
    group_columns,
    group_equal,
    pack_columns,
    row_keys,
)
from ..model.error_model import ErrorModel
from ..model.null_space import left_null_space
from ._charges import mechanism_votes

_MOST_CHOICES = 10_000
_SPARE_MAPS = 2
_ALL_PLANES = 6
"""The largest m for which every way to read the charges as colours is tried."""
_MOST_STARTS = 24
_WORK = 2e7
_HEAT = np.linspace(0.12, 0.01, 24)
_NEARLY_BEST = 0.985
_MOST_RIVALS = 6


def annotated_colours(model: ErrorModel) -> Indices | None:
    """The colours, 1 to 3, that Chromobius reads in the fourth coordinate, if they make most triples neutral."""
    if not all(len(position) > 3 and position[3] in range(6) for position in model.coordinates):
        return None
    colours = np.array([int(position[3]) % 3 + 1 for position in model.coordinates], dtype=np.int64)
    is_neutral = total_charges(model, colours)[column_weights(model.check_matrix) == 3] == 0
    return colours if len(is_neutral) and is_neutral.mean() > 0.75 else None


def whole_colourings(model: ErrorModel, found: list[Sparse]) -> list[Indices]:
    """The colourings of all detectors that win most votes, the best first. Some start from the charges found.

    Hooks can join two boundaries near a corner, and then votes alone do not tell which colouring keeps the distance.
    """
    from ._colours_kernel import anneal_colours, grow_colours

    checks, votes = model.check_matrix, mechanism_votes(model)
    starts, members = (each.astype(np.int64) for each in (checks.tocsr().indptr, checks.tocsr().indices))
    bounds, rows = checks.indptr.astype(np.int64), checks.indices.astype(np.int64)
    triples = np.flatnonzero(column_weights(checks) == 3)
    triples = triples[model.priors[triples] >= np.median(model.priors[triples])] if len(triples) else triples
    tries = int(np.clip(_WORK / (model.num_detectors**2 + 30 * checks.nnz), 2, _MOST_STARTS)) * bool(len(triples))
    beginnings = [colours for colours in map(_as_colours, found) if colours is not None]
    for index, seed in enumerate(triples[row_keys(tries)[:, 0] % np.uint64(max(len(triples), 1))].tolist()):
        beginnings.append(grow_colours(starts, members, bounds, rows, votes * model.priors ** (index % 3 / 2), seed))
    scored: dict[bytes, tuple[float, Indices]] = {}
    for index, (colours, heat) in enumerate(itertools.product(beginnings, (_HEAT[:0], _HEAT))):
        totals = total_charges(model, colours)
        anneal_colours(starts, members, votes, colours, totals, heat, row_keys(1, start=index)[0])
        scored.setdefault((totals == 0).tobytes(), (round(votes[totals == 0].sum(), 6), colours.copy()))
    ranked = sorted(scored.values(), key=lambda pair: -pair[0])
    most = int(np.clip(_WORK / 500 / checks.nnz, 1, _MOST_RIVALS))
    return [colours for score, colours in ranked[:most] if score >= _NEARLY_BEST * ranked[0][0]]


def total_charges(model: ErrorModel, colours: Indices) -> Indices:
    """The charge of each mechanism."""
    totals = np.zeros(model.num_mechanisms, dtype=np.int64)
    np.bitwise_xor.at(totals, entry_columns(model.check_matrix), colours[model.check_matrix.indices])
    return totals


def _as_colours(charges: Sparse) -> Indices | None:
    """A linear map to F2^2 under which no charge is zero. A corner that hangs on one face leaves such a choice."""
    if not 2 <= charges.shape[0] < 64:
        return None
    distinct, places = np.unique(pack_columns(charges)[:, 0], return_inverse=True)
    listed = distinct.tolist()
    open_choices: list[list[int]] = [[1]]
    for _ in range(_MOST_CHOICES):
        if not open_choices:
            break
        images = open_choices.pop()
        if any(charge.bit_length() == len(images) and not gf2.combine(images, charge) for charge in listed):
            continue
        if len(images) < charges.shape[0]:
            open_choices += [[*images, image] for image in (1, 3, 2)]
        elif len(set(images)) > 1:
            return np.array([gf2.combine(images, charge) for charge in listed], dtype=np.int64)[places]
    return None


def partial_colourings(model: ErrorModel, charges: Sparse) -> list[Indices]:
    """Linear maps of a few charges onto F2^2 that may send some to 0, as follows one colour code through a gate.

    They are the ones that charge the least probability, of those whose charged mechanisms can decide an observable.
    """
    if not 2 < charges.shape[0] <= _ALL_PLANES:
        return []
    own = pack_columns(charges)[:, 0].astype(np.int64)
    totals, size, count = total_charges(model, own), 2 ** charges.shape[0], model.num_observables
    masses = np.bincount(totals, model.priors, size)
    # A cut is zero on every neutral mechanism. The few parities that can be one are found once for all the maps.
    parities = left_null_space(model.symptoms[:, totals == 0])
    values = binary(parities @ model.symptoms)
    kinds = group_equal(totals, group_columns(values)[1])[0]
    rows = gf2.from_array(scipy.sparse.hstack([parities[:, model.num_detectors :], values[:, kinds]]).toarray())
    functions = np.array([[(bits & charge).bit_count() & 1 for charge in range(size)] for bits in range(size)])
    maps = [
        functions[first] + 2 * functions[second]
        for first, second in itertools.combinations(range(1, size), 2)
        if second < first ^ second
    ]
    found: list[Indices] = []
    carried = gf2.Span()
    for colours in sorted(maps, key=lambda colours: round(masses[colours > 0].sum() / masses.sum(), 9)):
        (mask,) = gf2.from_array(np.append(np.ones(count, dtype=np.bool_), colours[totals[kinds]] == 0)[None])
        classes = [bits for pivot, bits in gf2.Span(row & mask for row in rows).rows.items() if pivot < count]
        if sum(map(carried.add, classes)) or (classes and len(found) < count + _SPARE_MAPS):
            found.append(colours[own])
    return found
