"""The XY code's circuits."""

import math
from collections import Counter

import pytest
import stim

from demforge.circuits import Noise, TailoredCode, memory_circuit
from support import symptom_table

SHAPES = [("planar", 3), ("planar", 4), ("planar", 5), ("toric", 4), ("toric", 6)]


def model(circuit, **options):
    return circuit.detector_error_model(approximate_disjoint_errors=True, **options)


@pytest.mark.parametrize(("boundary", "size"), SHAPES)
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize("name", ["code_capacity", "phenomenological", "biased", "uniform", "si1000"])
def test_the_circuit_distance_is_the_codes(boundary, size, basis, name):
    code = TailoredCode(size, boundary=boundary)
    circuit = memory_circuit(
        code, noise=Noise(name, p=0.001, eta=None if name in ("uniform", "si1000") else 100), basis=basis
    )
    assert circuit.num_observables == code.k * (1 + (basis == "both"))
    assert len(model(circuit, decompose_errors=True).shortest_graphlike_error(ignore_ungraphlike_errors=False)) == size


def test_errors_fire_a_face_or_a_diagonal_at_the_papers_rates():
    circuit = memory_circuit(
        TailoredCode(6, boundary="toric"), noise=Noise("code_capacity", p=0.01, eta=9), basis="both"
    )
    rates = Counter(
        (sum(t[0] == "D" for t in targets), round(p, 4)) for targets, p in symptom_table(model(circuit)).items()
    )
    assert rates == {(4, 0.009): 36, (2, 0.0005): 72}


def test_measurements_fail_at_their_own_rate():
    noise = Noise("phenomenological", p=0.01, q=0.2, eta=math.inf)
    circuit = memory_circuit(TailoredCode(4, boundary="toric"), noise=noise, rounds=3, basis="both")
    assert Counter(round(p, 6) for p in symptom_table(model(circuit)).values()) == {0.01: 48, 0.2: 48}


@pytest.mark.parametrize("rounds", [3, 4, 9])
def test_periodic_time_treats_all_rounds_alike_and_counts_windings_in_time(rounds):
    noise = Noise("phenomenological", p=0, q=0.01)
    circuit = memory_circuit(
        TailoredCode(4, boundary="toric"), noise=noise, rounds=rounds, basis="both", time="periodic"
    )
    assert (circuit.num_detectors, circuit.num_observables) == (16 * rounds, 6)
    table = symptom_table(model(circuit))
    assert set(Counter(target for targets in table for target in targets if target[0] == "D").values()) == {2}
    assert {target for targets in table for target in targets if target[0] == "L"} == {"L4", "L5"}
    assert len(model(circuit).shortest_graphlike_error()) == rounds


def test_the_ancillas_use_cx_and_cy_and_the_noise_keeps_the_bias():
    circuit = memory_circuit(TailoredCode(3), noise=Noise("biased", p=0.01, eta=99), basis="X").flattened()
    assert {line.name for line in circuit if stim.gate_data(line.name).is_unitary} == {"CX", "CY"}
    (pair,) = {tuple(line.gate_args_copy()) for line in circuit if line.name == "PAULI_CHANNEL_2"}
    assert [pair[index] for index in (2, 11, 14)] == pytest.approx([0.0033] * 3) and sum(pair) == pytest.approx(
        0.01, rel=1e-4
    )


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: TailoredCode(5, boundary="toric"), "odd size 5"),
        (lambda: TailoredCode(1), "--size"),
        (lambda: TailoredCode(4, boundary="open"), "planar"),
        (lambda: Noise("phenomenological", p=0.1, eta=-1), "--eta"),
        (lambda: Noise("biased", p=0.1), "--eta"),
        (lambda: memory_circuit(TailoredCode(3), noise=Noise("uniform", p=0.1), time="periodic"), "phenomenological"),
        (
            lambda: memory_circuit(TailoredCode(3), noise=Noise("phenomenological", p=0.1), time="periodic", rounds=1),
            "round",
        ),
    ],
)
def test_bad_input_names_its_cause(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()
