"""Schedules from labels in a cyclic group (Higgott and Breuckmann, App. H)."""

import pytest

from demforge.circuits import MemoryExperiment, Noise, hyperbolic_code
from demforge.circuits.subsystem._timetables import labellings, timetable
from demforge.core import InputError

TABLE_IV = {
    (3, 6): (6, 2, 1),
    (4, 4): (4, 1, 1),
    (4, 8): (4, 1, 1),
    (5, 10): (10, 2, 3),
    (6, 6): (6, 1, 2),
    (6, 9): (6, 1, 2),
    (8, 8): (8, 1, 3),
    (10, 10): (10, 1, 4),
}


def test_table_iv():
    found = {(r, s): labellings(r, s) for s in range(3, 11) for r in range(3, s + 1)}
    assert {tiling: each[0] for tiling, each in found.items() if each} == TABLE_IV


@pytest.mark.parametrize("tiling", TABLE_IV)
def test_each_has_a_timetable_of_n_steps(tiling):
    n, x, y = labelling = labellings(*tiling)[0]
    faces, vertices = timetable(labelling)
    assert max(*faces, *vertices) == n - 1
    for a in range(n):
        assert len({faces[a], vertices[a], faces[a - n // 2], vertices[a - n // 2]}) == 4
        assert (faces[a] < vertices[a]) == (faces[a - x] < vertices[(a + y) % n])


@pytest.mark.parametrize(
    ("settings", "parameters", "depth", "ancillas", "circuit_distance"),
    [
        ({"faces": 4, "relators": "(rS)^4"}, (32, 2, 4), 4, 32, 4),
        ({"order": 512}, (256, 66, 4), 5, 2 * 64 + 128, 4),
        ({"faces": 3, "degree": 6, "relators": "(rSS)^4"}, (48, 2, 4), 6, 48, 4),
        ({"faces": 12, "order": 48}, (24, 10, 2), 6, 3 * 4 + 12, 2),
    ],
)
@pytest.mark.parametrize(
    ("noise", "basis"), [("depolarizing", "X"), ("uniform", "Z"), ("si1000", "X"), ("si1000", "Z")]
)
def test_the_circuits_are_valid_and_keep_the_distance(
    settings, parameters, depth, ancillas, circuit_distance, noise, basis
):
    """The writer refuses a qubit that is used twice in a step, and Stim a detector that is random."""
    code = hyperbolic_code(**settings)
    experiment = MemoryExperiment(code, noise=Noise(noise, p=0.001), rounds=3, basis=basis)
    circuit = experiment.circuit()
    assert (code.n, code.k, code.distance) == parameters
    assert (experiment.depth, circuit.num_qubits - code.n) == (depth, ancillas)
    assert len(circuit.shortest_graphlike_error()) == circuit_distance


def test_a_searched_order_replaces_the_cat_states():
    own, searched = (
        MemoryExperiment(hyperbolic_code(order=32), noise=Noise("uniform", p=0.001), gate_order=each)
        for each in (None, "search")
    )
    assert own.order is None and len(searched.order.checks) == searched.circuit().num_qubits - 16 == 12
    assert len(searched.circuit().shortest_graphlike_error()) == 2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"faces": 4, "relators": "rS"}, "the same edge twice"),
        ({"faces": 6, "order": 96}, "no tiling of that kind has labels"),
        ({"faces": 3, "degree": 4, "relators": "rrr"}, "is a sphere"),
        ({"degree": 8, "order": 512}, "four faces at a vertex"),
    ],
)
def test_bad_tilings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        hyperbolic_code(**settings)
