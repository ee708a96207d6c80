"""Writing observables as sums of other parities of the errors."""

import numpy as np

from ...core import gf2
from ...core.sparse import Mask, Sparse, binary, column_lists, from_entries, stack
from .error_model import ErrorModel
from .null_space import left_null_space


def solve_readout(parities: Sparse, observables: Sparse) -> tuple[Sparse, Mask]:
    """Finds the observables by parities matrix whose product with `parities` is `observables`.

    Both have a column for each mechanism. Also returns which observables are no such sum; their rows are empty.
    """
    count, width = observables.shape[0], parities.shape[0]
    relations = left_null_space(stack([parities, observables]))
    # Each relation's bit rides below its observables, so elimination says which relations add up to each one.
    total = relations.shape[0]
    flips = column_lists(binary(relations[:, width:].T))
    span = gf2.Span(gf2.from_support(rows) << total | 1 << index for index, rows in enumerate(flips) if rows)
    rests = [span.reduce(1 << total + index) for index in range(count)]
    missing = np.array([rest >> total != 0 for rest in rests], dtype=np.bool_)
    entries = [(index, row) for index, rest in enumerate(rests) if not missing[index] for row in gf2.support(rest)]
    chosen = from_entries([index for index, _ in entries], [row for _, row in entries], (count, total))
    return binary(chosen @ relations[:, :width]), missing


def solve_with_offsets(parities: Sparse, model: ErrorModel) -> tuple[Sparse, Sparse, Mask]:
    """`solve_readout` for a model's observables, which may also take detectors. Returns their matrix second."""
    count = parities.shape[0]
    readout, missing = solve_readout(parities, model.observable_matrix)
    if not missing.any():  # The full problem is far larger.
        return readout, binary((model.num_observables, model.num_detectors)), missing
    readout, missing = solve_readout(stack([parities, model.check_matrix]), model.observable_matrix)
    return readout[:, :count], readout[:, count:], missing
