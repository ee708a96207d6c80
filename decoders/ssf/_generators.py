"""The generators of a hypergraph product code, laid out for the small-set-flip kernel."""

import itertools

import numpy as np

from ...core.sparse import Indices
from ...dem_tools import ErrorModel, NotMatchableError
from ...dem_tools.lattices.product import Lines
from ._kernel import Generators, best_flips

LARGEST_VIEW = 64
_LARGEST_TABLE = 16
_MOST_QUBITS = 62


def lay_out_generators(model: ErrorModel, rows: Lines, columns: Lines) -> Generators:
    longest = [max(map(len, lines.patterns)) for lines in (rows, columns)]
    if longest[0] * longest[1] > LARGEST_VIEW or sum(longest) > _MOST_QUBITS:
        raise NotMatchableError(
            f"small-set-flip cannot enumerate the subsets of this code's generators: one has {sum(longest)} qubits "
            f"and meets {longest[0]} x {longest[1]} checks, and the limits are {_MOST_QUBITS} and {LARGEST_VIEW} in "
            "all. Use 'relay-osd', which decodes any model"
        )
    pairs = list(itertools.product(enumerate(rows.patterns), enumerate(columns.patterns)))
    shapes, qubits = np.zeros((len(pairs), 2), np.int64), np.zeros((len(pairs), sum(longest)), np.int64)
    views = []
    for index, ((row_pattern, across), (column_pattern, down)) in enumerate(pairs):
        view = rows.detectors[list(down)][:, list(across)]
        sides = [rows.mechanisms[list(down), row_pattern], columns.mechanisms[list(across), column_pattern]]
        if len(down) > len(across):
            view, sides = view.T, sides[::-1]
        shapes[index], qubits[index, : sum(view.shape)] = view.shape, np.concatenate(sides)
        views.append(view.T.ravel())
    checks, sizes = np.concatenate(views), shapes.prod(axis=1)
    owners = np.repeat(np.arange(len(pairs)), sizes)
    places, order = np.arange(len(checks)) - (np.cumsum(sizes) - sizes)[owners], np.argsort(checks, kind="stable")
    scores = np.arange(sizes.max() + 1)[:, None] / np.maximum(np.arange(sum(longest) + 1), 1)
    ranks = np.unique(scores, return_inverse=True)[1].reshape(scores.shape)
    table: Indices = np.zeros((0, 2), np.int64)
    if (shapes == shapes[0]).all() and sizes[0] <= _LARGEST_TABLE:
        gains, counts, flips = best_flips(np.arange(2 ** sizes[0], dtype=np.uint64), *shapes[0]).T
        table = np.column_stack([ranks[gains, counts], flips])
    return Generators(
        shapes=shapes,
        qubits=qubits.astype(np.int32),
        view_starts=np.searchsorted(checks[order], np.arange(model.num_detectors + 1)),
        viewers=owners[order].astype(np.int32),
        view_bits=places[order].astype(np.uint8),
        check_starts=model.check_matrix.indptr.astype(np.int64),
        checks=model.check_matrix.indices.astype(np.int32),
        ranks=ranks,
        table=table.astype(np.int32),
    )
