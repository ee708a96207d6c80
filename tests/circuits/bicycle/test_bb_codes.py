import dataclasses
import pickle

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from demforge.circuits import BivariateBicycleCode, bb_code
from demforge.core import InputError

# Bravyi et al., and Table I of Sahay, Williamson and Brown with k = 8 for GT240.
PUBLISHED = {
    ("bb72", None): (72, 12, 6),
    ("bb90", None): (90, 8, 10),
    ("bb108", None): (108, 8, 10),
    ("bb144", None): (144, 12, 12),
    ("bb288", None): (288, 12, 18),
    ("gt98", None): (98, 6, 12),
    ("gt240", None): (240, 8, 18),
    ("d36", None): (36, 4, 4),
    ("d180", None): (180, 4, 8),
    ("lc162", None): (162, 8, 6),
    ("lc224", None): (224, 6, 8),
    **{("tc", size): (2 * size**2, 2, size) for size in (2, 3, 7)},
    **{("cc", size): (2 * size**2, 4, 4 * size // 3) for size in (3, 6, 9)},
}


def rank(matrix):
    return np.linalg.matrix_rank(galois.GF2(matrix))


def assert_logicals_are_sound(code):
    hx, hz, lx, lz = code.x_check_matrix, code.z_check_matrix, code.x_logicals, code.z_logicals
    assert code.k == code.n - rank(hx) - rank(hz)
    assert not any((left @ right.T % 2).any() for left, right in ((hx, hz), (hx, lz), (hz, lx)))
    assert np.array_equal(lx @ lz.T % 2, np.eye(code.k))


@pytest.mark.parametrize(("name", "size"), PUBLISHED)
def test_named_codes_have_their_parameters(name, size):
    code = bb_code(name, size=size)
    assert (code.n, code.k, code.distance) == PUBLISHED[name, size]
    assert_logicals_are_sound(code)


@pytest.mark.parametrize(("name", "size"), [key for key, (_, _, d) in PUBLISHED.items() if d <= 10])
def test_distances_by_exhaustive_search(name, size, oracle):
    code = bb_code(name, size=size)
    columns = zip(code.z_check_matrix.T, code.z_logicals.T, strict=True)
    faults = [(np.flatnonzero(checks), np.flatnonzero(logicals)) for checks, logicals in columns]
    assert oracle.distance(faults, at_most=code.distance, starts=(0, code.n // 2)) == code.distance


@pytest.mark.parametrize(("name", "size"), [key for key, (_, _, d) in PUBLISHED.items() if d > 10])
def test_large_distances_by_information_sets(name, size):
    code = bb_code(name, size=size)
    generator = np.random.default_rng(1)
    lightest = code.n
    for trial in range(1000):
        if trial >= 40 and lightest <= code.distance:
            break
        order = generator.permutation(code.n)
        rows = np.vstack([code.x_check_matrix, code.x_logicals])[:, order]
        unused = np.ones(len(rows), dtype=bool)
        for column in range(code.n):
            if len(pivots := np.flatnonzero(rows[:, column] & unused)):
                pivot = rows[pivots[0]].copy()
                rows[rows[:, column] == 1] ^= pivot
                rows[pivots[0]], unused[pivots[0]] = pivot, False
        lightest = min(lightest, rows[(rows @ code.z_logicals[:, order].T % 2).any(axis=1)].sum(axis=1).min())
    assert lightest == code.distance


@given(st.integers(2, 6), st.integers(2, 6), st.integers(-6, 6), st.data())
def test_check_matrices_are_the_polynomials_of_shift_matrices(width, height, twist, data):
    shift = np.roll(np.eye(width, dtype=int), 1, axis=1)
    x = np.kron(shift, np.eye(height, dtype=int))
    y = np.kron(np.eye(width, dtype=int), np.eye(height, k=1, dtype=int))
    y += np.kron(np.linalg.matrix_power(shift, -twist % width), np.eye(height, k=1 - height, dtype=int))
    power = np.linalg.matrix_power
    assert np.array_equal(power(x, twist % width) @ power(y, height), np.eye(width * height))

    sites = st.tuples(st.integers(0, width - 1), st.integers(-height, -1))
    terms = [data.draw(st.lists(sites, min_size=2, max_size=4, unique=True)) for _ in "ab"]
    a, b = (sum(power(x, i) @ power(y.T, -j) for i, j in each) for each in terms)
    texts = ["+".join(f"x^{i}y^{j}" for i, j in each) for each in terms]
    hx, hz = np.hstack([a, b]), np.hstack([b.T, a.T])
    if rank(hx) + rank(hz) == 2 * width * height:
        with pytest.raises(InputError, match="k = 0"):
            BivariateBicycleCode(torus=(width, height, twist), a=texts[0], b=texts[1])
        return
    code = BivariateBicycleCode(torus=(width, height, twist), a=texts[0], b=texts[1])
    assert np.array_equal(code.x_check_matrix, hx) and np.array_equal(code.z_check_matrix, hz)
    assert_logicals_are_sound(code)


def test_swapping_x_and_z_only_renumbers_qubits():
    code = bb_code("lc224")
    inverse = [-i % 14 * 8 + -j % 8 for i in range(14) for j in range(8)]
    renumbered = code.x_check_matrix[inverse][:, [112 + site for site in inverse] + inverse]
    assert np.array_equal(renumbered, code.z_check_matrix)


def test_aliases_and_case():
    assert bb_code("Gross") == bb_code("BB144") != bb_code("two-gross") == bb_code("bb288")
    assert bb_code("toric", size=3) == bb_code("TC", size=3)
    assert bb_code("color", size=3) == bb_code("colour", size=3) == bb_code("cc", size=3)


def test_coinciding_terms_cancel_with_a_warning():
    with pytest.warns(UserWarning, match=r"--a: .* cancel, leaving '1\+x'"):
        code = BivariateBicycleCode(torus=(4, 4), a="y+1+x+y^5", b="1+y")
    assert np.array_equal(code.x_check_matrix, bb_code("tc", size=4).x_check_matrix)
    with pytest.raises(InputError, match=r"--b: .* leaving nothing"):
        BivariateBicycleCode(torus=(4, 4, 1), a="1+x", b="1+xy^4")


def test_a_changed_code_loses_its_name_and_distance():
    changed = dataclasses.replace(bb_code("gross"), torus=(6, 6))
    assert (changed.n, changed.name, changed.distance) == (72, None, None)


def test_codes_are_frozen_values():
    code = bb_code("d36")
    assert {pickle.loads(pickle.dumps(code))} == {code}
    with pytest.raises(dataclasses.FrozenInstanceError):
        code.distance = 5
