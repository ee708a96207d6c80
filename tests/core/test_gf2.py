import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from demforge.core import gf2

WIDTH = 9
matrices = st.lists(st.integers(0, 2**WIDTH - 1), max_size=12)


@given(matrices)
def test_null_space_is_what_brute_force_finds(rows):
    basis = gf2.null_space(rows, WIDTH)
    solutions = [vector for vector in range(2**WIDTH) if not any(gf2.dot(row, vector) for row in rows)]
    assert sorted(gf2.combine(basis, selection) for selection in range(2 ** len(basis))) == solutions


def test_rank_and_inverse_agree_with_galois():
    rng = np.random.default_rng(0)
    field = galois.GF(2)
    inverted = 0
    for size in rng.integers(1, 80, 30).tolist():
        matrix = rng.integers(0, 2, (size, size), dtype=np.uint8)
        rows = gf2.from_array(matrix)
        assert gf2.rank(rows) == np.linalg.matrix_rank(field(matrix))
        if gf2.rank(rows) < size:
            with pytest.raises(ValueError, match="singular"):
                gf2.inverse(rows)
        else:
            assert np.array_equal(gf2.to_array(gf2.inverse(rows), size), np.linalg.inv(field(matrix)))
            inverted += 1
    assert inverted > 3


@given(matrices)
def test_conversions_round_trip(rows):
    assert gf2.from_array(gf2.to_array(rows, WIDTH)) == rows
    assert gf2.transpose(gf2.transpose(rows, WIDTH), len(rows)) == rows
    assert [gf2.from_support(gf2.support(row)) for row in rows] == rows
