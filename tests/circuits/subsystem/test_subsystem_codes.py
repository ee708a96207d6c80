"""The codes themselves, against dense linear algebra, Stim's search and the catalogue."""

import warnings

import numpy as np
import pytest

from demforge.circuits import (
    Noise,
    hyperbolic_groups,
    memory_circuit,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
    subsystem_toric_code,
)
from demforge.circuits.subsystem._homology import surface_distance
from demforge.core.gf2 import from_array, rank

SMALL = [(group, code) for group in hyperbolic_groups() for code in group.codes if code.n <= 1000]


def matrix(operators, n):
    return np.array([np.bincount(operator.qubits, minlength=n) for operator in operators])


def check_algebra(code):
    layout = code.layout
    checks = matrix([check.operator for check in layout.checks], code.n)
    is_x = np.array([check.operator.pauli == "X" for check in layout.checks])
    xs, zs = (matrix(layout.logicals[pauli], code.n) for pauli in "XZ")
    assert (xs @ zs.T % 2 == np.eye(code.k)).all()
    assert not (checks[~is_x] @ xs.T % 2).any() and not (checks[is_x] @ zs.T % 2).any()
    for stabilizer in layout.stabilizers:
        product = checks[list(stabilizer.checks)].sum(axis=0)
        assert not (checks[is_x != is_x[stabilizer.checks[0]]] @ product % 2).any()
    gauge_qubits = rank(from_array(checks[is_x] @ checks[~is_x].T % 2))
    assert code.k == code.n - rank(from_array(checks[is_x])) - rank(from_array(checks[~is_x])) + gauge_qubits


@pytest.mark.parametrize("size", [2, 3, 4, 5, 8])
def test_square_codes(size):
    toric, planar = subsystem_toric_code(size), subsystem_planar_code(size)
    assert (toric.n, toric.k, toric.distance) == (3 * size**2, 2, size)
    assert (planar.n, planar.k, planar.distance) == (3 * size**2 - 2 * size, 1, size)
    check_algebra(toric)
    check_algebra(planar)


@pytest.mark.parametrize(("group", "listed"), SMALL, ids=[f"{g.faces}-{g.order}-{c.refine}" for g, c in SMALL])
def test_small_catalogue_entries(group, listed):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        code = subsystem_hyperbolic_code(faces=group.faces, relators=group.relators, refine=listed.refine)
    assert (code.n, code.k, code.distance) == (listed.n, listed.k, listed.d)
    assert len(caught) == (not group.schedulable)
    if code.n < 300:
        check_algebra(code)


@pytest.mark.parametrize(("order", "refine"), [(32, 3), (32, 5), (288, 3)])
def test_symmetry_loses_no_short_cycle(order, refine):
    code = subsystem_hyperbolic_code(order=order, refine=refine)
    assert code.distance == surface_distance(code.layout, range(len(code.faces)))


def test_the_toric_code_is_a_refinement_of_one_square():
    code = subsystem_hyperbolic_code(faces=4, relators="rS", refine=4)
    assert (code.n, code.k, code.distance) == (48, 2, 4)


@pytest.mark.parametrize("basis", ["X", "Z"])
@pytest.mark.parametrize("word", ["ZX", "ZZXX"])
def test_circuits_keep_the_distance(basis, word):
    with pytest.warns(UserWarning, match="colourable but not schedulable"):
        deeper = subsystem_hyperbolic_code(faces=6, order=96)
    codes = [build(size) for build in (subsystem_toric_code, subsystem_planar_code) for size in (3, 4, 5)]
    for code in (*codes, deeper, subsystem_hyperbolic_code(order=32, refine=2)):
        for fixing in (True, False):
            noise = Noise("depolarizing", p=0.001)
            circuit = memory_circuit(code, noise=noise, basis=basis, schedule=word, repeats=3, gauge_fixing=fixing)
            assert len(circuit.detector_error_model(decompose_errors=True).shortest_graphlike_error()) == code.distance


def test_the_code_of_section_six():
    code = subsystem_hyperbolic_code(order=2688, refine=2)
    circuit = memory_circuit(code, noise=Noise("depolarizing", p=0.0015), repeats=20)
    assert (code.n, code.distance, circuit.num_qubits, circuit.num_observables) == (8064, 10, 18816, 338)
