from collections import Counter

import numpy as np
import pytest

from demforge.circuits import (
    CssCode,
    Noise,
    bb_code,
    fix_gauge,
    memory_circuit,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
    subsystem_toric_code,
)
from demforge.core import InputError

pytestmark = pytest.mark.filterwarnings("ignore:.*not schedulable", "ignore:row .* anticommutes")


def weights(matrix):
    return Counter(matrix.sum(axis=1).tolist())


def test_uniform_choices_give_the_hexagonal_and_the_12_3_codes():
    """The weights of Sec. VII C."""
    x, z = (fix_gauge(subsystem_toric_code(4), choice=pauli) for pauli in "Xz")
    assert weights(x.hx) == weights(z.hz) == {3: 32}
    assert weights(x.hz) == weights(z.hx) == {6: 16}
    hyperbolic = fix_gauge(subsystem_hyperbolic_code(order=64), choice="X")
    assert (weights(hyperbolic.hx), weights(hyperbolic.hz)) == ({3: 32}, {12: 8})


def test_each_face_follows_its_own_choice():
    toric = subsystem_toric_code(3)
    code = fix_gauge(toric, choice=["X" if face == 5 else "Z" for face in range(9)])
    checks = zip(toric.layout.checks, toric.layout.faces, strict=True)
    expected = {frozenset(check.operator.qubits) for check, face in checks if (check.operator.pauli, face) == ("X", 5)}
    assert {frozenset(np.flatnonzero(row).tolist()) for row in code.hx if row.sum() == 3} == expected
    assert weights(code.hz) == {3: 16, 6: 1}


def test_surface_density_codes_follow_q_f_and_the_seed():
    toric = subsystem_toric_code(16)
    assert fix_gauge(toric, q_f=1) == fix_gauge(toric, choice="X")
    assert fix_gauge(toric, q_f=0) == fix_gauge(toric, choice="Z")
    code = fix_gauge(toric, q_f=0.25, seed=1)
    assert code == fix_gauge(toric, q_f=0.25, seed=1) != fix_gauge(toric, q_f=0.25, seed=2)
    assert abs(weights(code.hz)[6] - 64) < 21  # Three standard deviations for 256 faces.


def test_the_mixed_choice_has_the_weights_of_figure_23():
    hexagons = subsystem_hyperbolic_code(order=192, faces=6)
    code = fix_gauge(hexagons, choice="mixed", seed=3)
    assert weights(code.hx) == weights(code.hz) == {3: 32, 6: 32}
    assert code != fix_gauge(hexagons, choice="mixed", seed=4)


@pytest.mark.parametrize("options", [{"choice": "X"}, {"choice": "Z"}, {"choice": "mixed"}, {"q_f": 0.5}])
@pytest.mark.parametrize(
    ("make", "flags"),
    [
        (subsystem_toric_code, {"size": 3}),
        (subsystem_planar_code, {"size": 4}),
        (subsystem_hyperbolic_code, {"order": 32, "refine": 2}),
        (subsystem_hyperbolic_code, {"order": 48, "faces": 12}),
    ],
)
def test_any_choice_is_a_matchable_stabilizer_code_that_loses_no_distance(make, flags, options):
    parent = make(**flags)
    code = fix_gauge(parent, **options)
    assert (code.n, code.k) == (parent.n, parent.k)
    assert not (code.hx @ code.hz.T % 2).any()
    for basis in "XZ":
        model = memory_circuit(code, noise=Noise("code_capacity", p=0.1), basis=basis).detector_error_model()
        assert len(model.shortest_graphlike_error(ignore_ungraphlike_errors=False)) >= parent.distance


def test_bacon_shor_becomes_shors_code():
    pairs, identity = [[1, 1, 0], [0, 1, 1]], np.eye(3)
    shor = fix_gauge(CssCode(hx=np.kron(pairs, identity), hz=np.kron(identity, pairs)), choice=["Z"])
    assert (shor.hx == np.kron(pairs, [1, 1, 1])).all()
    assert (shor.hz == np.kron(identity, pairs)).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give either"),
        ({"choice": "X", "q_f": 0.5}, "give either"),
        ({"choice": "Y"}, "choose from X, Z, mixed"),
        ({"choice": ["X"] * 8}, "each of the 9 faces, but got 8"),
        ({"q_f": 1.5}, "from 0 to 1"),
        ({"q_f": 0.5, "seed": None}, "whole number"),
    ],
)
def test_bad_choices(options, cause):
    with pytest.raises(InputError, match=cause):
        fix_gauge(subsystem_toric_code(3), **options)


def test_a_stabilizer_code_has_no_gauge():
    with pytest.raises(InputError, match="no gauge to fix"):
        fix_gauge(bb_code("bb72"), choice="X")
