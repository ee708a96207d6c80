"""Symmetries and anyons, against ranks."""

import itertools
import json
import warnings

import numpy as np
import pytest

from demforge.circuits import BivariateBicycleCode, analyze_bb, bb_code
from demforge.circuits.bicycle._polynomial import parse_polynomial
from demforge.circuits.bicycle._torus import Torus
from demforge.cli import main
from demforge.core import gf2


def k_by_rank(code, torus):
    rows = [0] * torus.size
    for offset, text in ((0, code.a), (torus.size, code.b)):
        for term in parse_polynomial(text, flag="a"):
            rows = [row ^ 1 << qubit for row, qubit in zip(rows, torus.translate(term, offset=offset), strict=True)]
    return 2 * (torus.size - gf2.rank(rows))


@pytest.mark.parametrize(
    ("name", "size", "copies", "cell"),
    [("toric", 4, 1, (1, 1)), ("colour", 6, 2, (3, 3)), ("gross", None, 8, (12, 12))],
)
def test_known_codes_have_their_copies_and_cells(name, size, copies, cell):
    found = analyze_bb(bb_code(name, size=size))
    assert (found.toric_copies, found.unit_cell, found.predict_k(cell)) == (copies, cell, 2 * copies)
    assert np.array_equal(found.x_action @ found.y_action % 2, found.y_action @ found.x_action % 2)


@pytest.mark.parametrize("name", ["bb90", "gross", "two-gross", "gt98", "gt240", "d36", "d180", "lc162", "lc224"])
def test_the_anyons_predict_k_on_every_torus(name):
    found = analyze_bb(code := bb_code(name))
    assert found.predict_k(code.torus) == code.k == 2 * len(found.symmetries)
    for torus in map(Torus._make, itertools.product((3, 6, 7, 9, 12, 14), (2, 3, 6, 7, 12), (0, 1, 2))):
        assert found.predict_k(torus) == k_by_rank(code, torus)


@pytest.mark.parametrize("seed", range(25))
def test_random_polynomials_predict_k_too(seed):
    rng = np.random.default_rng(seed)
    a, b = (
        "+".join(f"x^{i - 2}y^{j - 2}" for i, j in zip(*np.divmod(rng.choice(25, 4, replace=False), 5), strict=True))
        for _ in "ab"
    )
    with warnings.catch_warnings(action="ignore"):
        found = analyze_bb(code := BivariateBicycleCode(torus=(8, 8), a=a, b=b))
    for torus in (Torus(8, 8, 0), Torus(7, 7, 0), Torus(15, 6, 4)) if found.toric_copies else ():
        assert found.predict_k(torus) == k_by_rank(code, torus)


def test_the_marked_checks_multiply_to_the_identity():
    found = analyze_bb(code := bb_code("gross"))
    left, right = np.split(code.z_check_matrix, 2, axis=1)
    for basis, side in (
        (found.symmetries, code.z_check_matrix),
        (found.left_subsymmetries, left),
        (found.right_subsymmetries, right),
    ):
        assert len(basis) and not (basis.reshape(len(basis), -1) @ side % 2).any()
    assert found.symmetry_sizes == {32: 9, 36: 48, 48: 6}  # App. B names these three sizes.


def test_a_common_factor_gives_no_copies():
    found = analyze_bb(BivariateBicycleCode(torus=(6, 6), a="1+x^2", b="1+x+y+xy"))
    assert found.toric_copies is found.unit_cell is None
    with pytest.raises(ValueError, match="share a factor"):
        found.predict_k((6, 6))


def test_the_command_prints_pictures_and_json(capsys):
    assert main(["analyze", "--code", "colour", "--size", "3", "--predict", "6,4"]) == 0
    text = capsys.readouterr().out
    assert "copies of the toric code: 2" in text and "k on the torus 6,4: 0" in text and "# " in text
    assert main(["analyze", "--torus", "4,4", "--a", "1+x", "--b", "1+y", "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["symmetries"][0]) == 16
    assert main(["analyze"]) == 2
