"""The search for gate orders, against Stim's own models and searches."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from demforge import (
    ColourCode,
    CssCode,
    GeneralisedBicycleCode,
    Noise,
    RotatedSurfaceCode,
    bb_code,
    distance,
    memory_circuit,
)
from demforge.circuits import find_gate_order
from demforge.circuits.orders.files import check_gate_order
from demforge.circuits.orders.order import gate_times, order_of_times
from demforge.circuits.search import order_interval, search_order
from demforge.circuits.search._annealing_kernel import Pool, anneal
from demforge.circuits.search._descent import Descent
from demforge.circuits.search._gates import Gates, window
from demforge.circuits.search._spaces import Quotient, in_turn, interleaved, left_right, sandwich
from demforge.circuits.search._structure import halves, translations
from demforge.circuits.search.tables import THRESHOLDS
from demforge.core.search import orbits
from demforge.core.sparse import column_lists
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.model.projection import restrict

NOISE = Noise("uniform", p=0.001)


def shuffled(code, seed=0):
    rng, checks = np.random.default_rng(seed), [check.operator for check in code.layout.checks]
    places = rng.permutation(code.n)
    hx, hz = (
        [np.bincount(places[list(qubits)], minlength=code.n) for pauli, qubits in checks if pauli == each]
        for each in "XZ"
    )
    return CssCode(hx=rng.permutation(hx), hz=rng.permutation(hz))


def stims_distance(circuit):
    return len(
        circuit.search_for_undetectable_logical_errors(
            dont_explore_detection_event_sets_with_size_above=4,
            dont_explore_edges_with_degree_above=6,
            dont_explore_edges_increasing_symptom_degree=False,
            canonicalize_circuit_errors=True,
        )
    )


@pytest.mark.parametrize(("size", "coloured"), [(5, 4), (7, 6)])
def test_shuffled_surface_codes_keep_their_distance_in_four_layers(size, coloured):
    code = shuffled(RotatedSurfaceCode(size))
    found = {
        order: [
            len(memory_circuit(code, noise=NOISE, rounds=3, basis=basis, gate_order=order).shortest_graphlike_error())
            for basis in "XZ"
        ]
        for order in (None, "colouring")
    }
    assert found[None] == [size, size] and min(found["colouring"]) <= coloured
    assert find_gate_order(code).depth == 4


@pytest.mark.parametrize("noise", ["uniform", "si1000"])
def test_steanes_code_reaches_three(noise):
    circuit = memory_circuit(ColourCode(3), noise=Noise(noise, p=0.001), rounds=3, basis="both")
    assert stims_distance(circuit) == 3


def test_a_colour_code_gains_over_the_colouring():
    code = shuffled(ColourCode(7))
    circuits = (
        memory_circuit(code, noise=NOISE, rounds=3, basis="both", gate_order=order) for order in (None, "colouring")
    )
    ours, coloured = (distance(circuit).lower for circuit in circuits)
    assert ours == 6 > coloured


def test_hooks_are_avoided_under_a_schedule_word_too():
    circuit = memory_circuit(shuffled(RotatedSurfaceCode(5)), noise=NOISE, schedule="ZZXX", repeats=2, basis="both")
    assert distance(circuit).lower == 5


def test_a_search_gives_the_same_order_every_time():
    code = shuffled(RotatedSurfaceCode(3), seed=1)
    rival = find_gate_order(code, "colouring")
    assert search_order(code.layout, rival, effort=1, may_mix=True, needs_proof=False) == find_gate_order(code)


def test_the_stored_order_of_bb90_beats_ibms():
    circuit = memory_circuit(bb_code("bb90"), noise=NOISE, rounds=4, basis="both", gate_order="search")
    assert distance(circuit).lower == 9


@pytest.mark.parametrize("name", ["bb90", "bb108", "gross"])
def test_the_stored_orders_are_valid(name):
    check_gate_order(find_gate_order(code := bb_code(name)), code.layout)


def test_translations_and_halves_are_found_in_shuffled_matrices():
    gates = Gates(shuffled(bb_code("bb72")).layout)
    split = halves(gates, np.arange(72))
    assert set(np.bincount(gates.checks, split[gates.qubits])) == {3}
    assert set(np.bincount(orbits(translations(gates, split), 432))) == {36}


@settings(max_examples=20)
@given(strategies.integers(0, 2**32), strategies.integers(0, 3), strategies.booleans())
def test_the_faults_of_any_order_are_those_of_its_circuit(seed, kind, is_symmetric):
    """Every space gives valid orders, whose modelled faults are exactly Stim's in the middle of a memory."""
    code = GeneralisedBicycleCode(size=6, a="1+x+x^2+x^4", b="1+x^3") if kind != 2 else shuffled(RotatedSurfaceCode(3))
    gates = Gates(code.layout)
    split = halves(gates, np.arange(code.n))
    quotient = Quotient(gates, translations(gates, split) if is_symmetric or kind == 3 else [])
    space = [in_turn(quotient), left_right(quotient, split), sandwich(quotient, split), interleaved(quotient, 2)][kind]
    descent, times = Descent(space, [0, 1], [9, 9], seed=seed, proof_work=0), space.times.copy()
    for _ in range(9):
        times = descent._shaken(times) if kind != 2 else times
    pool: Pool = descent._packed_pool()
    assert anneal(descent._board, pool, times, 10**7, THRESHOLDS, descent._random) == 0
    order = order_of_times(code.layout.checks, gates.split(times[quotient.orbits]))
    for side, basis in enumerate("ZX"):
        circuit = memory_circuit(code, noise=NOISE, rounds=5, basis=basis, gate_order=order)
        model = ErrorModel.from_stim(circuit)
        kept = [index for index, (*_, time, kind) in enumerate(model.coordinates) if kind == 3 - 3 * side]
        checks, height = restrict(model, np.array(kept)).check_matrix, len(kept) // 6
        theirs = {
            tuple(row - 2 * height for row in rows)
            for rows in column_lists(checks)
            if rows and rows[0] >= 2 * height and rows[-1] < 4 * height
        }
        ours = window(gates.faults(np.concatenate(gate_times(order, code.layout)), side), 2)[0]
        assert set(map(tuple, column_lists(ours.checks))) - {()} == theirs
        lower, upper = order_interval(code.layout, order, basis, work=10**7)
        assert lower <= distance(circuit).lower <= upper
