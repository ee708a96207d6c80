import collections
import math

import numpy as np
import pytest
import stim

from demforge.circuits import MemoryExperiment, Noise, RotatedSurfaceCode, bb_code, memory_circuit
from demforge.core import InputError

CODE = bb_code("bb72")
NOISES = [
    Noise("code_capacity", p=0.02),
    Noise("code_capacity", p=0.02, eta=0.5),
    Noise("phenomenological", p=0.02, q=0.01),
    Noise("phenomenological", p=0.02, eta=math.inf),
    Noise("uniform", p=0.002),
    Noise("si1000", p=0.002),
]


def columns(checks, logicals):
    pairs = zip(checks.T, logicals.T, strict=True)
    return [tuple(frozenset(np.flatnonzero(column).tolist()) for column in pair) for pair in pairs]


def census(mechanisms):
    return collections.Counter((len(fired), round(p, 9)) for (fired, _), p in mechanisms.items())


@pytest.mark.parametrize("basis", ["X", "Z"])
def test_code_capacity_is_one_mechanism_for_each_qubit(basis, oracle):
    circuit = memory_circuit(CODE, noise=Noise("code_capacity", p=0.1), basis=basis)
    matrices = (CODE.x_check_matrix, CODE.x_logicals) if basis == "X" else (CODE.z_check_matrix, CODE.z_logicals)
    assert circuit.detector_error_model().num_errors == CODE.n
    assert oracle.mechanisms(circuit) == pytest.approx(dict.fromkeys(columns(*matrices), 0.1))


def test_both_bases_at_code_capacity_are_the_two_side_by_side(oracle):
    circuit = memory_circuit(CODE, noise=Noise("code_capacity", p=0.1), basis="both")
    pair = np.diag(np.array([1, 0], dtype=np.uint8)), np.diag(np.array([0, 1], dtype=np.uint8))
    checks = np.kron(pair[0], CODE.x_check_matrix) + np.kron(pair[1], CODE.z_check_matrix)
    logicals = np.kron(pair[0], CODE.x_logicals) + np.kron(pair[1], CODE.z_logicals)
    assert oracle.mechanisms(circuit) == pytest.approx(dict.fromkeys(columns(checks, logicals), 0.1))


@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize(("eta", "z", "rare"), [(0.5, 0.03, 0.03), (8, 0.08, 0.005), (math.inf, 0.09, 0)])
def test_bias(eta, z, rare, basis, oracle):
    circuit = memory_circuit(CODE, noise=Noise("code_capacity", p=0.09, eta=eta), basis=basis)
    for kind, rate in ((0, z + rare), (3, 2 * rare)):
        seen = [p for (fired, _), p in oracle.mechanisms(circuit, types=[kind], observables=False).items()]
        assert seen == pytest.approx([rate] * CODE.n if rate else [])


@pytest.mark.parametrize("q", [None, 0.03, 0])
def test_phenomenological_has_r_noisy_rounds_and_a_perfect_one(q, oracle):
    circuit = memory_circuit(CODE, noise=Noise("phenomenological", p=0.01, q=q), rounds=5)
    flips = {} if q == 0 else {(2, q or 0.01): 5 * 36}
    assert census(oracle.mechanisms(circuit)) == {(3, 0.01): 5 * 72, **flips}
    assert circuit.num_detectors == 6 * 36


@pytest.mark.parametrize("noise", NOISES, ids=repr)
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_raw_measurements_convert_to_what_the_error_model_predicts(noise, basis, oracle):
    circuit = memory_circuit(bb_code("d36"), noise=noise, basis=basis)
    shots = 2000
    measurements = circuit.compile_sampler(seed=1).sample(shots)
    events = circuit.compile_m2d_converter().convert(measurements=measurements, append_observables=True)
    bias = np.ones(events.shape[1])
    for (fired, flipped), p in oracle.mechanisms(circuit).items():
        bias[[*fired, *(circuit.num_detectors + index for index in flipped)]] *= 1 - 2 * p
    rates = (1 - bias) / 2
    assert np.all(abs(events.mean(axis=0) - rates) <= 5 * np.sqrt(rates * (1 - rates) / shots))


@pytest.mark.parametrize("name", ["code_capacity", "phenomenological", "uniform", "si1000"])
def test_the_ends_of_the_range_of_p(name):
    code = bb_code("tc", size=3)
    assert memory_circuit(code, noise=Noise(name, p=0)).detector_error_model().num_errors == 0
    largest = {"uniform": 0.75, "si1000": 0.2}.get(name, 1)
    assert memory_circuit(code, noise=Noise(name, p=largest)).detector_error_model().num_errors > 0
    with pytest.raises(InputError, match=r"^--p: "):
        Noise(name, p=largest + 0.001)


def test_si1000_uses_the_hardwares_gates_only():
    circuit = memory_circuit(CODE, noise=Noise("si1000", p=0.001), rounds=1, basis="X")
    gates = {each.name for each in circuit if not stim.gate_data(each.name).is_noisy_gate or each.name[0] == "M"}
    assert gates - {"TICK", "DETECTOR", "OBSERVABLE_INCLUDE", "QUBIT_COORDS", "SHIFT_COORDS"} == {"R", "H", "CZ", "M"}


@pytest.mark.parametrize(("name", "eta"), [("si1000", None), ("phenomenological", 7 / 3)])
def test_the_circuit_its_file_and_its_name_agree(name, eta):
    experiment = MemoryExperiment(bb_code("d36"), noise=Noise(name, p=0.00987654321, eta=eta))
    assert ",p=0.00987654" in experiment.file_name
    assert experiment.noise.p == 0.00987654
    assert stim.Circuit(str(experiment.circuit())) == experiment.circuit()


@pytest.mark.parametrize("p", [-0.1, math.nan, math.inf, "one", None, True, [0.1]])
def test_a_bad_probability_is_refused(p):
    with pytest.raises(InputError, match=r"^--p: "):
        Noise("uniform", p=p)


@pytest.mark.parametrize(("name", "channel"), [("depolarizing", "DEPOLARIZE1"), ("independent", "Z_ERROR")])
def test_idle_noise_gives_the_rotated_code_five_steps_a_round(name, channel):
    """Higgott and Breuckmann, Sec. VI A. The middle qubit has four gates, and a corner two."""

    def idling(qubit, rounds, idle=True):
        noise = Noise(name, p=0.01, idle=idle, eta=None if name == "depolarizing" else "inf")
        lines = memory_circuit(RotatedSurfaceCode(3), noise=noise, rounds=rounds).flattened()
        return sum(
            each.gate_args_copy()[0]
            for each in lines
            if each.name == channel and qubit in {t.value for t in each.targets_copy()}
        )

    assert [idling(qubit, 4) - idling(qubit, 3) for qubit in (4, 0)] == pytest.approx([0.01, 0.03])
    assert idling(0, 4, idle="off") == 0 and Noise(name, p=0.01, idle="off") == Noise(name, p=0.01)
