"""The shortcuts of `core/sparse.py`, against plain NumPy."""

import numpy as np
import pytest

from demforge.core.sparse import (
    binary,
    column_entries,
    from_dense,
    from_entries,
    group_equal,
    joined_columns,
    pack_columns,
    stack,
    take_rows,
    unpack_columns,
    xor_over_columns,
)


@pytest.mark.parametrize("count", [0, 1, 500])
def test_grouping_is_a_stable_lexicographic_sort(count):
    rng = np.random.default_rng(count)
    small, real = rng.integers(-2, 2, count), rng.choice([0.1, 0.2], count)
    wide = rng.choice(np.array([0, 1, 2**63, 2**63 + 1, 2**64 - 1], dtype=np.uint64), count)
    for keys in ([small], [small, wide], [wide, small], [real, small], [small, real, wide]):
        rows = list(zip(*(key.tolist() for key in keys), strict=True))
        distinct = sorted(set(rows))
        firsts, groups = group_equal(*keys)
        assert firsts.tolist() == [rows.index(row) for row in distinct]
        assert groups.tolist() == [distinct.index(row) for row in rows]


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (1, 1), (5, 40), (70, 9)])
def test_matrices_agree_with_dense_ones(shape):
    dense = (np.random.default_rng(1).random(shape) < 0.3).astype(np.uint8)
    matrix, (columns, rows) = binary(dense), np.nonzero(dense.T)
    for same in (
        from_dense(dense),
        from_entries(np.repeat(rows, 3), np.repeat(columns, 3), shape),
        from_entries(rows[::-1], columns[::-1], shape),
        unpack_columns(pack_columns(matrix), shape[0]),
        stack([matrix[:2], matrix[2:]]),
        take_rows(binary(dense[::-1]), np.arange(shape[0])[::-1]),
    ):
        assert same.shape == shape
        assert (same.indices.tolist(), same.indptr.tolist()) == (rows.tolist(), matrix.indptr.tolist())
    lists = [np.flatnonzero(column).tolist() for column in dense.T]
    assert joined_columns(matrix, list(map(str, range(shape[0]))), ", ") == [str(each)[1:-1] for each in lists]
    assert column_entries(matrix, np.arange(shape[1])[::-2])[0].tolist() == [r for each in lists[::-2] for r in each]
    assert np.array_equal(xor_over_columns(matrix, pack_columns(binary(np.eye(shape[0])))), pack_columns(matrix))
