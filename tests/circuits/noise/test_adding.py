"""Noise for any circuit."""

import random

import pytest
import stim

from demforge import InputError, Noise, add_noise
from demforge.circuits import plan_experiments
from demforge.circuits.noise.adding import CIRCUIT_MODELS
from support import published, symptom_table

OWN = Noise("custom", p1=0.01, p2=0.02, p_idle=0.03, p_reset=0.04, p_measure=0.05, p_wait=0.06)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def parsed(text):
    return stim.Circuit(text.replace("|", "\n"))


def noisy(text, noise=OWN, **options):
    return add_noise(parsed(text), noise=noise, **options)


def table(circuit):
    return symptom_table(circuit.detector_error_model(approximate_disjoint_errors=True))


@pytest.mark.parametrize(
    ("name", "p"),
    [
        ("surface,*d=5", 0.001),
        ("surface,*d=7", 0.002),
        ("surface_cx,*basis=Z", 0.001),
        ("surface_cx,*basis=both", 0.002),
        ("color,*d=5", 0.001),
        ("color,*d=7", 0.001),
        ("color,*d=9", 0.002),
        ("color_midout,*d=7", 0.001),
    ],
)
def test_googles_circuits_come_back(name, p):
    circuit = published(f"c={name},*")
    again = add_noise(circuit.without_noise(), noise=Noise("si1000", p=p))
    assert again.without_noise() == circuit.without_noise()
    assert table(again) == pytest.approx(table(circuit), rel=1e-9)


@pytest.mark.parametrize("model", CIRCUIT_MODELS)
@pytest.mark.parametrize(
    ("family", "flags"),
    [
        ("bb", {"code": "toric", "size": 3, "rounds": 5}),
        ("tailored", {"size": 3, "rounds": 4}),
        ("subsystem-planar", {"size": 3, "repeats": 3}),
    ],
)
def test_our_circuits_come_back(model, family, flags):
    settings = {"biased": {"eta": 10}, "custom": {"p2": 0.003, "p_wait": "2p", "eta": 3, "gate_set": ["cx", "cz"]}}
    for each in plan_experiments(family, noise=model, p=0.001, basis=["X", "both"], **flags, **settings.get(model, {})):
        ends = "steps" if each.basis == "both" else "auto"
        again = add_noise(each.circuit().without_noise(), noise=each.noise, ideal_ends=ends)
        assert table(again) == pytest.approx(table(each.circuit()), rel=1e-9)


@pytest.mark.parametrize("name", sorted(set(stim.gate_data()) - {"REPEAT", "TICK"}))
def test_every_instruction_is_kept_and_gets_noise_if_it_operates(name):
    data = stim.gate_data(name)
    targets = {"DETECTOR": "rec[-1]", "OBSERVABLE_INCLUDE": "rec[-1]", "SHIFT_COORDS": ""}.get(name)
    targets = targets if targets is not None else "X0*Y1" if data.takes_pauli_targets else "0 1"
    count = data.num_parens_arguments_range.start
    arguments = f"({','.join('0' * count)})" if count else ""
    circuit = parsed(f"M[noiseless] 2|{name}[t]{arguments} {targets}")
    result = add_noise(circuit, noise=OWN)
    assert result.without_noise() == circuit.without_noise()
    operates = data.is_unitary or data.is_reset or (name.startswith("M") and name != "MPAD")
    assert (result != circuit) == operates


@pytest.mark.parametrize(
    ("clean", "expected"),
    [
        ("H 0 1 0", "H 0 1|DEPOLARIZE1(0.01) 0 1|H 0|DEPOLARIZE1(0.01) 0"),
        ("CX 0 1 1 2", "CX 0 1|DEPOLARIZE2(0.02) 0 1|CX 1 2|DEPOLARIZE2(0.02) 1 2"),
        ("MRX !0|MRY 1|MR 2", "MRX(0.05) !0|Z_ERROR(0.04) 0|MRY(0.05) 1|Z_ERROR(0.04) 1|MR(0.05) 2|X_ERROR(0.04) 2"),
        ("MXX !0 1", "MXX(0.05) !0 1|DEPOLARIZE2(0.02) 0 1"),
        (
            "MPP Z5 !X0*Y1 X2*X3*Z4",
            "MPP(0.05) Z5 !X0*Y1|DEPOLARIZE2(0.02) 0 1|MPP(0.05) X2*X3*Z4|DEPOLARIZE1(0.01) 2 3 4",
        ),
        ("SPP !X0 Z1*Z2", "SPP !X0|DEPOLARIZE1(0.01) 0|SPP Z1*Z2|DEPOLARIZE2(0.02) 1 2"),
        (
            "MPAD 1|CZ rec[-1] 0 2 sweep[7] 1 2|H 0|TICK|XCZ 0 rec[-1]|TICK",
            "MPAD 1|CZ rec[-1] 0 2 sweep[7] 1 2|DEPOLARIZE2(0.02) 1 2|H 0|DEPOLARIZE1(0.01) 0|TICK|XCZ 0 rec[-1]|"
            "DEPOLARIZE1(0.03) 0 1 2|TICK",
        ),
        ("I 0|M 1|TICK", "I 0|DEPOLARIZE1(0.03) 0|M(0.05) 1|DEPOLARIZE1(0.06) 0|TICK"),
        ("QUBIT_COORDS(1) 9|SPP[a;noiseless] X0*X1*X2|TICK", "QUBIT_COORDS(1) 9|SPP[a;noiseless] X0*X1*X2|TICK"),
        (
            "REPEAT[r] 3 {|M[a\\Cb] 0|DETECTOR[é](0.123456789012) rec[-1]|TICK[t]|}",
            "REPEAT[r] 3 {|M[a\\Cb](0.05) 0|DETECTOR[é](0.123456789012) rec[-1]|TICK[t]|}",
        ),
        (
            "H 0|REPEAT 9 {|X 1|TICK|}",
            "H 0|DEPOLARIZE1(0.01) 0|X 1|DEPOLARIZE1(0.01) 1|TICK|REPEAT 8 {|X 1|DEPOLARIZE1(0.01) 1|"
            "DEPOLARIZE1(0.03) 0|TICK|}",
        ),
        ("", ""),
    ],
)
def test_each_rule(clean, expected):
    assert noisy(clean) == parsed(expected)


def test_a_gate_with_no_model_is_named():
    with pytest.raises(InputError, match=r"SPP_DAG X0\*X1\*X2: .* 3 qubits"):
        noisy("SPP_DAG X0*X1*X2")


def random_block(rng, depth):
    for _ in range(rng.randint(1, 5)):
        first, second = rng.sample(range(4), 2)
        if depth and rng.random() < 0.35:
            yield from (f"REPEAT {rng.randint(1, 3)} {{", *random_block(rng, depth - 1), "}")
        else:
            yield rng.choice(["TICK", "TICK", f"H {first}", f"CX {first} {second}", f"MR {first}", f"I {first}"])


def histories(circuit):
    """What happens to each qubit in turn, however the instructions are grouped."""
    found = {qubit: [] for qubit in range(4)}
    for each in circuit.flattened():
        for group in [list(found)] if each.name == "TICK" else ([t.value for t in g] for g in each.target_groups()):
            for qubit in group:
                found[qubit].append((each.name, each.gate_args_copy(), group))
    return found


def test_loops_get_the_noise_of_their_unrolled_form():
    rng = random.Random(1)
    for _ in range(150):
        circuit = parsed("|".join(random_block(rng, 3)))
        folded = add_noise(circuit, noise=OWN)
        assert histories(folded) == histories(add_noise(circuit.flattened(), noise=OWN)), circuit
        assert str(folded).count("REPEAT") >= str(circuit).count("REPEAT")
        assert add_noise(folded, noise=OWN, existing="replace").without_noise().flattened() == circuit.flattened()


def test_existing_noise():
    text = "HERALDED_ERASE[h](0.1) 0 1|I_ERROR[leak] 0|X_ERROR(0.123456789) 0|M(0.1) 0|MPAD(0.2) 1|DETECTOR rec[-4]"
    for each in (text, "REPEAT 2 {|M(0.1) 0|}", "MPAD(0.2) 1"):
        with pytest.raises(InputError, match="has noise already, first at"):
            noisy(each)
    assert noisy(text, existing="replace") == parsed("MPAD[h] 0 0|I_ERROR[leak] 0|M(0.05) 0|MPAD 1|DETECTOR rec[-4]")
    assert noisy(text, existing="add").approx_equals(parsed(text.replace("M(0.1)", "M(0.14)")), atol=1e-15)


@pytest.mark.parametrize("qubits", [[1, 2], "1-2", "1, 2", range(1, 3)])
def test_noiseless_qubits(qubits):
    expected = "CX 0 1|DEPOLARIZE1(0.03) 3|TICK|M 1|M(0.05) 0 3|M 2"
    assert noisy("CX 0 1|TICK|M 1 0 3 2", noiseless_qubits=qubits) == parsed(expected)


@pytest.mark.parametrize("qubits", ["2-1", "0-99999999999", "a", [-1], [0.5], 4])
def test_bad_qubits_are_refused(qubits):
    with pytest.raises(InputError, match="--noiseless_qubits"):
        noisy("H 3", noiseless_qubits=qubits)


def test_ideal_ends():
    text, noise = "MPP Z0*Z1|TICK|H 0|TICK|MPP X0*Z1", Noise("uniform", p=0.1)
    gate = "H 0|DEPOLARIZE1(0.1) 0|TICK|MPP X0*Z1"
    with pytest.warns(UserWarning, match="taken as ideal"):
        assert noisy(text, noise) == parsed(f"MPP Z0*Z1|DEPOLARIZE1(0.1) 0|TICK|{gate}")
    assert noisy(text, noise, ideal_ends="steps") == parsed(f"MPP Z0*Z1|TICK|{gate}")
    assert str(noisy(text, noise, ideal_ends="none")).count("MPP(0.1)") == 2
    assert "MPP(0.1)" in str(noisy("R 0|TICK|MPP Z0", noise))
    assert "MPP(0.1)" not in str(noisy("R 0|TICK|MPP Z0", noise, ideal_ends="mpp"))


@pytest.mark.parametrize(("text", "message"), [("H 0|M 0", "no TICK"), ("CX 0 1 1 2|TICK", "qubit 1 has several")])
def test_missing_ticks_are_pointed_out(text, message):
    with pytest.warns(UserWarning, match=message):
        noisy(text)
