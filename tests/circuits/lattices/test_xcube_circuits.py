"""The X-cube code's circuits."""

from collections import Counter

import numpy as np
import pytest

from demforge.circuits import Noise, XCubeCode, memory_circuit
from demforge.core import gf2
from support import symptom_table


def rows(operators):
    return [gf2.from_support(operator.qubits) for operator in operators]


def overlaps(first, second):
    return np.array([[(a & b).bit_count() % 2 for b in second] for a in first])


@pytest.mark.parametrize("size", range(3, 9))
def test_the_ranks_give_the_parameters_and_the_strings_are_all_the_logicals(size):
    code = XCubeCode(size)
    x, z = (rows(check.operator for check in code.layout.checks if check.operator.pauli == pauli) for pauli in "XZ")
    x_strings, z_strings = (rows(code.layout.logicals[pauli]) for pauli in "XZ")
    assert code.n == len(code.layout.coordinates) == 3 * size**3
    assert code.k == code.n - gf2.rank(x) - gf2.rank(z) == len(x_strings) == len(z_strings) == 6 * size - 3
    assert not overlaps(x + x_strings, z).any() and not overlaps(x, z_strings).any()
    assert (
        gf2.rank([gf2.from_support(np.flatnonzero(row).tolist()) for row in overlaps(x_strings, z_strings)]) == code.k
    )
    for operator in code.layout.logicals["X"] + code.layout.logicals["Z"]:
        places = np.array([code.layout.coordinates[qubit] for qubit in operator.qubits])
        assert sorted(len(set(axis)) for axis in places.T) == [1, 1, size]


@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize("name", ["code_capacity", "phenomenological", "uniform", "si1000", "depolarizing"])
def test_every_circuit_is_deterministic_with_one_gate_a_qubit_and_step(name, basis):
    circuit = memory_circuit(XCubeCode(3), noise=Noise(name, p=0.001), basis=basis)
    assert circuit.detector_error_model().num_observables == 15 * (1 + (basis == "both"))
    for step in str(circuit.flattened()).split("TICK"):
        qubits = [word for line in step.splitlines() if line[:2] in ("CX", "CZ") for word in line.split()[1:]]
        assert len(qubits) == len(set(qubits))


@pytest.mark.parametrize(("basis", "expected"), [("X", {4: 192}), ("Z", {2: 128, 4: 64})])
def test_an_error_makes_four_fractons_or_two_lineons(basis, expected):
    dem = memory_circuit(XCubeCode(4), noise=Noise("code_capacity", p=0.01), basis=basis).detector_error_model()
    assert Counter(sum(name[0] == "D" for name in targets) for targets in symptom_table(dem)) == expected


@pytest.mark.parametrize("size", [2, 200, "four"])
def test_a_bad_size_is_refused(size):
    with pytest.raises(ValueError, match="--size"):
        XCubeCode(size)
