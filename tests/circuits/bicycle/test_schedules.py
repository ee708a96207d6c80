import itertools

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from demforge.circuits import BivariateBicycleCode, Noise, bb_code, memory_circuit
from demforge.circuits.bicycle import _schedule as schedules
from demforge.core import InputError

UNIFORM = Noise("uniform", p=0.001)


@st.composite
def codes(draw):
    width, height = draw(st.integers(2, 4)), draw(st.integers(3, 4))
    sites = st.tuples(st.integers(-width, -1), st.integers(0, height - 1))
    a = draw(st.lists(sites, min_size=2, max_size=5, unique=True))
    # With B = A, k is often above 0 for odd numbers of terms too.
    b = draw(st.lists(sites, min_size=2, max_size=5, unique=True) | st.permutations(a))
    a, b = ("+".join(f"x^{i}y^{j}" for i, j in terms) for terms in (a, b))
    try:
        return BivariateBicycleCode(torus=(width, height, draw(st.integers(0, 3))), a=a, b=b)
    except InputError:
        assume(False)


def assert_valid(circuit, oracle):
    circuit.detector_error_model()  # Raises if a detector or an observable is random.
    for layer in oracle.layers(circuit):
        assert len({qubit for _, qubit in layer}) == len(layer)


@given(codes(), st.sampled_from(["uniform", "si1000"]), st.sampled_from(["X", "Z", "both"]), st.integers(1, 3))
def test_random_codes_get_valid_circuits(oracle, code, noise, basis, rounds):
    circuit = memory_circuit(code, noise=Noise(noise, p=0.001), rounds=rounds, basis=basis)
    assert_valid(circuit, oracle)
    assert circuit.num_detectors == code.n * (rounds + 1 if basis == "both" else rounds)
    assert circuit.num_observables == code.k * (2 if basis == "both" else 1)


@pytest.mark.parametrize(("a_terms", "b_terms"), list(itertools.product(range(2, 6), repeat=2)))
def test_every_shape_is_as_shallow_as_its_weight_allows(a_terms, b_terms, oracle):
    a = "+".join(f"x^{power}" for power in range(a_terms))
    b = "+".join(f"y^{power}" for power in range(b_terms))
    code = BivariateBicycleCode(torus=(a_terms, b_terms), a=a, b=b)
    circuit = memory_circuit(code, noise=UNIFORM, rounds=2)
    assert_valid(circuit, oracle)
    depth = sum(any(name == "CX" for name, _ in layer) for layer in oracle.layers(circuit)) / 2
    assert depth == a_terms + b_terms + a_terms * b_terms % 2


@pytest.mark.parametrize("size", [3, 4, 5])
@pytest.mark.parametrize("basis", ["X", "Z"])
@pytest.mark.parametrize("noise", ["uniform", "si1000"])
def test_the_toric_code_keeps_its_distance(size, basis, noise):
    circuit = memory_circuit(bb_code("tc", size=size), noise=Noise(noise, p=0.001), basis=basis)
    assert len(circuit.shortest_graphlike_error()) == size


@pytest.mark.parametrize(("basis", "kind"), [("X", 0), ("Z", 3)])
def test_the_search_avoids_hooks_that_cut_the_distance(basis, kind, oracle, monkeypatch):
    def circuit_distances():
        """Of D36, whose distance is 4, with the terms of B in each order."""
        for terms in itertools.permutations(["1", "x", "x^2"]):
            code = BivariateBicycleCode(torus=(9, 2), a="1+x^3y^-1", b="+".join(terms))
            circuit = memory_circuit(code, noise=UNIFORM, rounds=2, basis=basis)
            yield oracle.distance(list(oracle.mechanisms(circuit, types=[kind])), at_most=4)

    assert set(circuit_distances()) == {4}
    monkeypatch.setattr(schedules, "mildest_order", lambda layout, orders: orders[0])
    assert min(circuit_distances()) < 4


def test_a_timetable_that_entangles_ancillas_is_caught(monkeypatch):
    monkeypatch.setattr(schedules, "_DEPTH_7_X", (1, 5, 6, 3, 2, 4))
    with pytest.raises(AssertionError, match="do not measure the checks"):
        memory_circuit(bb_code("bb72"), noise=UNIFORM)
