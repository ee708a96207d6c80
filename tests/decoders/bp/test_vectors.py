import numba
import numpy as np
import pytest

from demforge.decoders.bp import _vectors as vectors


@numba.njit
def apply_all(width, rows, results):
    a, b = vectors.load(width, rows, 0), vectors.load(width, rows, 1)
    seven = vectors.splat(width, -7)
    values = (
        (a + b) * b - (a ^ b & seven),
        vectors.minimum(a, b),
        vectors.maximum(a, b),
        vectors.magnitude(a),
        vectors.high_product(a, b),
        vectors.where_equal(a, b, seven, a),
        vectors.where_negative(a, seven, b),
        vectors.lane_mask(width, vectors.negative_lanes(b)),
    )
    for row in range(len(values)):
        vectors.store(values[row], results, row)
    return vectors.negative_lanes(a)


@pytest.mark.parametrize("lanes", vectors.LANE_COUNTS)
def test_operations_match_numpy(lanes):
    a, b = rows = np.random.default_rng(lanes).integers(-(2**15), 2**15, (2, lanes), dtype=np.int16)
    rows[:, :4] = [[-32768, 32767, 0, -1], [-32768, 32767, -1, 0]]
    results = vectors.zero_rows(8, lanes)
    negative = apply_all(vectors.Width(lanes), rows, results)
    expected = [
        (a + b) * b - (a ^ b & -7),
        np.minimum(a, b),
        np.maximum(a, b),
        np.abs(a),
        a.astype(int) * b >> 16,
        np.where(a == b, -7, a),
        np.where(a < 0, -7, b),
        np.where(b < 0, -1, 0),
    ]
    assert np.array_equal(results, expected)
    assert negative == sum(1 << lane for lane in range(lanes) if a[lane] < 0)


def test_rows_start_on_a_cache_line():
    assert all(vectors.zero_rows(count, 16).ctypes.data % 64 == 0 for count in range(1, 20))


@numba.njit
def move(width, source, target, places):
    vectors.scatter(vectors.gather(width, source, places, 0), target, places, 1)


def test_gather_and_scatter_match_numpy():
    source, target = np.arange(-20, 20, dtype=np.int16).reshape(5, 8), vectors.zero_rows(5, 8)
    places = np.random.default_rng(0).permutation(40)[:16].astype(np.uint32).reshape(2, 8)
    move(vectors.Width(8), source, target, places)
    expected = np.zeros(40)
    expected[places[1]] = source.flat[places[0]]
    assert np.array_equal(target.ravel(), expected)
