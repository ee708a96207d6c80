"""Deformed codes, and the operators that name them."""

import itertools

import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from logical_operations import HAMMING, gross_operator, string

from demforge import InputError, distance
from demforge.circuits import (
    CssCode,
    HypergraphProductCode,
    MeasurementExperiment,
    Noise,
    RotatedSurfaceCode,
    bb_code,
    deform_code,
    memory_circuit,
)
from demforge.circuits.codes.paulis import Pauli, conjugate_pairs
from demforge.circuits.gauging import side_distances
from demforge.core.gf2 import rank

STEANE = CssCode(hx=HAMMING, hz=HAMMING)
TORIC = bb_code("toric", size=3)


def test_gross_needs_no_more_than_the_published_41_qubits():
    experiment = MeasurementExperiment(bb_code("gross"), measure=gross_operator(), noise=Noise("uniform", p=0.001))
    code = experiment.deformed_code
    assert code.operator == gross_operator()
    assert experiment.circuit().num_qubits - 288 == code.added_qubits <= 41
    found = distance(CssCode(hx=code.hx, hz=code.hz))
    assert (code.k, found.lower, found.upper) == (11, 12, 12)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.text("IXYZ", min_size=4, max_size=4).filter(lambda letters: letters != "IIII"))
def test_any_product_leaves_a_stabilizer_code_of_full_distance(letters):
    code = deform_code(TORIC, "*".join(f"{letter}{index}" for index, letter in enumerate(letters)), blocks=2)
    checks = code.stabilizers
    assert all(first.commutes(second) for first, second in itertools.combinations(checks, 2))
    rows = [int("".join(map(str, np.concatenate(each.to_numpy()).astype(int))), 2) for each in checks]
    assert code.n - rank(rows) == code.k == 3
    found = distance(code)
    assert found.lower >= 3
    witness = stim.PauliString(code.n)
    for qubit, letter in zip(found.witness, itertools.cycle(found.type)):
        witness[qubit] = letter
    assert all(map(witness.commutes, checks))
    assert rank([*rows, int("".join(map(str, np.concatenate(witness.to_numpy()).astype(int))), 2)]) > rank(rows)


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.lists(st.builds(Pauli, st.integers(0, 31), st.integers(0, 31)), max_size=8))
def test_conjugate_pairs_are_a_symplectic_basis(generators):
    flat = [each for pair in conjugate_pairs(generators) for each in pair]
    strings = [stim.PauliString([(each.x >> bit & 1) ^ 3 * (each.z >> bit & 1) for bit in range(5)]) for each in flat]
    for (first, a), (second, b) in itertools.combinations(enumerate(strings), 2):
        assert a.commutes(b) == (first // 2 != second // 2)
    assert len(flat) == rank(sum(a.anticommutes(b) << bit for bit, b in enumerate(generators)) for a in generators)


def test_a_light_operator_stands_for_its_class():
    code = bb_code("bb72")
    heavy = max(range(code.k), key=lambda index: len(code.layout.logicals["Z"][index].qubits))
    assert deform_code(code, f"Z{heavy}").operator.weight < len(code.layout.logicals["Z"][heavy].qubits)


def test_a_bridge_has_as_many_edges_as_the_distance():
    code = deform_code(RotatedSurfaceCode(5), "Z0*Z1", blocks=2)
    assert sum((first < 25) != (second < 25) for first, second in code.edges) == 5
    assert max(each.weight for each in code.stabilizers) == 5


def test_a_css_one_has_a_memory_and_the_others_say_why_not():
    noise = Noise("phenomenological", p=0.01)
    assert distance(memory_circuit(deform_code(TORIC, "Z0"), noise=noise, rounds=2)).upper == 3
    with pytest.raises(InputError, match="mixed operator"):
        memory_circuit(deform_code(TORIC, "Y0"), noise=noise, rounds=2)
    with pytest.raises(InputError, match="mixed operator"):
        _ = deform_code(TORIC, "Y0").hx
    with pytest.raises(InputError, match="leaves this code none"):
        memory_circuit(deform_code(STEANE, "X0"), noise=noise, rounds=2)
    with pytest.raises(InputError, match="no logical qubit"):
        distance(deform_code(STEANE, "X0"))


@pytest.mark.filterwarnings("ignore:.*minus sign")
@pytest.mark.parametrize(
    "text",
    [
        "XXX____",
        "+XXXIIII\r\n",
        "\ufeff# my operator\n\n-X0*X1*X2  # light\n",
        "x0 x1 x2",
        "X_0 X_1 X_2",
        "X: 0 1 2",
        "X = [0,1,2]",
        "X: 1110000",
        "X = XXXIIII",
        "X 0, 1, 2",
        "X: [1, 1, 1, 0, 0, 0, 0]",
        'L = stim.PauliString("+XXX____")',
        "Logical operator\nX,X,X,I,I,I,I",
        '["X0*X1*X2"]',
        "MPP X0*X1*X2",
    ],
)
def test_an_operator_is_read_as_people_save_it(tmp_path, text):
    (path := tmp_path / "operator.txt").write_text(text, encoding="utf-8", newline="")
    assert deform_code(STEANE, path).operator == stim.PauliString("XXX____")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has 0 lines"),
        ("XXX____\nZZZ____", "has 2 lines"),
        ("XXX", "3 letters, but there are 7 qubits"),
        ("X0*X1*X7", "names qubit 7"),
        ("0 1 2", "numbers alone"),
        ("X0*X1", "anticommutes with the Z check on the qubits"),
        ("___XXXX", "product of checks"),
        ("_______", "product of checks"),
        ("iXXX____", "imaginary"),
        ("XXQ____", "cannot read"),
    ],
)
def test_a_bad_operator_is_refused(tmp_path, text, message):
    (path := tmp_path / "operator.txt").write_text(text)
    with pytest.raises(InputError, match=f"--measure: .*{message}"):
        deform_code(STEANE, str(path))


def test_a_short_pauli_string_ends_in_identities():
    assert deform_code(STEANE, string("Y", [0, 1, 2])).operator == stim.PauliString("YYY____")


def test_a_known_distance_caps_only_the_lesser_side(monkeypatch):
    monkeypatch.setattr("demforge.circuits.gauging._target._DISTANCE_WORK", 1)
    chain = [[int(bit in (row, row + 1)) for bit in range(9)] for row in range(8)]
    sides = side_distances(HypergraphProductCode(h1=HAMMING, h2=chain))
    assert min(sides.values()) == 3 and max(sides.values()) >= 9
