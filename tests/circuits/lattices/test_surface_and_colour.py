import math

import pytest

from demforge import ColourCode, Noise, RotatedSurfaceCode, memory_circuit


@pytest.mark.parametrize("basis", "XZ")
@pytest.mark.parametrize(
    ("size", "noise"), [(2, "uniform"), (3, "si1000"), (4, "uniform"), (5, "si1000"), (7, "uniform")]
)
def test_four_layers_keep_the_distance_of_the_surface_code(size, noise, basis):
    code = RotatedSurfaceCode(size)
    assert {time for probe in code.schedule.cycle[0] for time in probe.gates} == {1, 2, 3, 4}
    circuit = memory_circuit(code, noise=Noise(noise, p=0.001), basis=basis, rounds=3)
    assert len(circuit.shortest_graphlike_error()) == size


def test_the_halves_of_the_surface_code_are_a_chequerboard():
    assert RotatedSurfaceCode(4).layout.halves == (0, 1, 0, 1, 1, 0, 1, 0) * 2


@pytest.mark.parametrize(("code", "reach"), [(RotatedSurfaceCode(5), 1.5), (ColourCode(7), 5)])
def test_checks_lie_beside_their_qubits(code, reach):
    layout = code.layout
    assert len({*layout.coordinates, *(check.coordinates for check in layout.checks)}) == 2 * code.n - 1
    for check in layout.checks:
        assert all(math.dist(check.coordinates, layout.coordinates[qubit]) <= reach for qubit in check.operator.qubits)
