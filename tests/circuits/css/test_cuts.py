"""Gauge operators for any CSS code (Higgott and Breuckmann, App. G)."""

import json

import numpy as np
import pytest

from demforge.circuits import (
    Noise,
    RotatedSurfaceCode,
    bb_code,
    cut_checks,
    fix_gauge,
    memory_circuit,
    plan_experiments,
    subsystem_toric_code,
)
from demforge.core import InputError
from demforge.studies import distance

PATCH = RotatedSurfaceCode(3)


def supports(matrix):
    return {tuple(np.flatnonzero(row)) for row in matrix}


def hexagonal(size):
    """The hexagonal toric code, the cuts of each hexagon at two opposite vertices, and the Z triangles that result."""
    toric = subsystem_toric_code(size)
    code = fix_gauge(toric, choice="X")
    triangles = {tuple(sorted(each.operator.qubits)) for each in toric.layout.checks if each.operator.pauli == "Z"}
    cuts = {}
    for index, row in enumerate(code.hz):
        half = next(each for each in triangles if row[list(each)].all())
        cuts[index] = np.flatnonzero(code.hx[:, half].sum(axis=1) % 2)
    return code, cuts, triangles


@pytest.mark.parametrize("size", [4, 6])
def test_cut_hexagons_give_the_subsystem_toric_code(size):
    whole, cuts, triangles = hexagonal(size)
    code = cut_checks(hx=whole.hx, hz=whole.hz, cuts=cuts)
    assert {len(each) for each in cuts.values()} == {2} and supports(code.hz) == triangles
    assert (code.n, code.k, code.gauge_qubits, distance(code).upper) == (3 * size**2, 2, size**2, size)


@pytest.mark.parametrize("basis", ["X", "Z"])
def test_the_cut_code_takes_words_and_keeps_its_distance_under_gates(basis):
    whole, cuts, _ = hexagonal(4)
    code = cut_checks(hx=whole.hx, hz=whole.hz, cuts=cuts)
    circuit = memory_circuit(code, noise=Noise("depolarizing", p=0.001), basis=basis, schedule="Z2X2", repeats=2)
    assert len(circuit.shortest_graphlike_error()) == 4


def test_a_cut_adds_one_gauge_qubit_fewer_than_its_x_checks():
    whole = hexagonal(4)[0]
    around = np.flatnonzero(whole.hx @ whole.hz[0])
    for count in range(2, 7):
        code = cut_checks(hx=whole.hx, hz=whole.hz, cuts=[(0, around[:count])])
        assert (code.n, code.k, code.gauge_qubits) == (48, 2, count - 1)


def test_cutting_every_square_diagonally_is_dependent():
    torus = bb_code("tc", size=4)
    hx, hz = torus.x_check_matrix, torus.z_check_matrix
    pairs = [np.flatnonzero(hx @ hz[0])[[0, each]] for each in (1, 2, 3)]
    first = next(pair for pair in pairs if not (hx[pair[0]] & hx[pair[1]]).any())
    cuts = {4 * i + j: [(x // 4 + i) % 4 * 4 + (x + j) % 4 for x in first] for i in range(4) for j in range(4)}
    with pytest.raises(InputError, match="not independent, since they leave k = 1 of 2"):
        cut_checks(hx=hx, hz=hz, cuts=cuts)


@pytest.mark.parametrize(
    "text", ["1: 0 2\n", "1.0e+00 0.0 2.0", "# mine\r\n1,0,2,\r\n\r\n", json.dumps({1: [0, 2]}), "[[1, [0, 2]]]"]
)
def test_a_file_of_cuts_is_a_flag(tmp_path, text):
    paths = {name: tmp_path / f"{name}.txt" for name in ("hx", "hz", "cuts")}
    for name in ("hx", "hz"):
        np.savetxt(paths[name], getattr(PATCH, name), fmt="%d")
    paths["cuts"].write_text(text)
    (experiment,) = plan_experiments("css", **paths, repeats=2, noise="uniform", p=0.001)
    assert experiment.code == cut_checks(hx=PATCH.hx, hz=PATCH.hz, cuts={1: [0, 2]})


@pytest.mark.parametrize(
    ("cuts", "message"),
    [
        ({0: [3]}, "X check 3 shares no qubit with Z check 0"),
        ({9: [0]}, "hz has the rows 0 to 3"),
        ({1: [-1]}, "no row -1"),
        ({1: []}, "expected a row of hz"),
        ([(1, [0.5])], "expected a row of hz"),
        ([(1, [0, 2]), (1, [1])], "cut twice"),
        ({}, "there is no cut"),
    ],
)
def test_bad_cuts_are_refused(cuts, message):
    with pytest.raises(InputError, match=message):
        cut_checks(hx=PATCH.hx, hz=PATCH.hz, cuts=cuts)


def test_a_set_that_does_not_disconnect_is_refused():
    whole, cuts, _ = hexagonal(4)
    with pytest.raises(InputError, match="still link the qubits of Z check 0"):
        cut_checks(hx=whole.hx, hz=whole.hz, cuts={0: cuts[0][:1]})


@pytest.mark.parametrize("line", [",1,0,2", "#REF!,0,2"])
def test_a_line_that_lost_its_z_check_is_refused(tmp_path, line):
    (path := tmp_path / "cuts.csv").write_text(f"2,3\n{line}\n")
    with pytest.raises(InputError, match="expected a row of hz"):
        cut_checks(hx=PATCH.hx, hz=PATCH.hz, cuts=path)
