"""The transversal CNOT."""

import pymatching
import pytest
from logical_operations import Run, small_codes

from demforge import InputError, compile_model, distance
from demforge.circuits import Noise, RotatedSurfaceCode, gate_circuit, memory_circuit, plan_experiments
from demforge.circuits.noise.models import MODELS
from support import sample

CODES = small_codes()
UNIFORM = Noise("uniform", p=0.001)


@pytest.mark.parametrize("noise", ["uniform", "si1000", "phenomenological"])
@pytest.mark.parametrize("repeats", [1, 2, 3])
def test_it_is_a_cnot_on_each_pair(repeats, noise):
    code = CODES["toric"][0]
    circuit = gate_circuit(code, noise=Noise(noise, p=0.001), basis="both", rounds=1, repeats=repeats)
    run = Run(circuit, code, blocks=2, seed=repeats)
    for control, target in ((0, 2), (1, 3)):
        for basis, spreading, staying in (("X", control, target), ("Z", target, control)):
            own, spare = run.logicals[basis], run.spares[basis]
            assert run.keeps(own[staying] * spare[staying])
            before = own[spreading] * spare[spreading]
            assert run.keeps(before, before * own[staying]) == (repeats % 2 == 1)
            assert run.keeps(before) == (repeats % 2 == 0)


@pytest.mark.parametrize("name", CODES)
def test_detectors_observables_and_distance(name):
    code, order = CODES[name]
    for basis in "XZ":
        circuit = gate_circuit(code, noise=UNIFORM, basis=basis, rounds=1, gate_order=order)
        memory = distance(memory_circuit(code, noise=UNIFORM, basis=basis, rounds=2, gate_order=order))
        assert circuit.num_observables == 2 * code.k
        assert distance(circuit).lower >= memory.upper - 1


@pytest.mark.parametrize("noise", [name for name in MODELS if name != "code_capacity"])
def test_every_noise_and_basis_is_deterministic(noise):
    flags = {"size": 3, "gate": "CNOT", "noise": noise, "p": 0.001, "eta": 10 if noise == "biased" else None}
    for each in plan_experiments("surface", basis=["X", "Z", "both"], rounds=[1, 2], repeats=[1, 2], **flags):
        circuit = each.circuit()
        assert circuit.detector_error_model(approximate_disjoint_errors=True).num_observables == (
            4 if each.basis == "both" else 2
        )
        assert noise == "phenomenological" or circuit.missing_detectors(unknown_input=True).num_detectors == 0


@pytest.mark.filterwarnings("ignore:the graphs have a distance of only 3")
@pytest.mark.parametrize("basis", "XZ")
def test_stock_pymatching_fails_less_on_larger_surface_codes(basis):
    failures = []
    for size in (3, 5):
        circuit = gate_circuit(RotatedSurfaceCode(size), noise=Noise("uniform", p=0.002), basis=basis)
        compiled, (shots, flips) = compile_model(circuit), sample(circuit, 20_000)
        guesses = pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(compiled.map_shots(shots))
        failures.append(int((guesses != flips).any(axis=1).sum()))
    assert 0 < failures[1] < failures[0] / 1.5


@pytest.mark.parametrize(
    ("family", "flags", "message"),
    [
        ("surface", {"gate": "cz"}, "choose from cx"),
        ("surface", {"repeats": 0}, "from 1 up"),
        ("surface", {"repeats": 10**6}, "the limit is 2,000"),
        ("surface", {"merged_rounds": 2}, "setting of --measure"),
        ("colour", {"schedule": "ZX"}, "--gate has no such setting"),
        ("subsystem-planar", {}, "subsystem code"),
    ],
)
def test_refusals(family, flags, message):
    with pytest.raises(InputError, match=message):
        plan_experiments(family, **{"size": 3, "noise": "uniform", "p": 0.001, "gate": "cx"} | flags)
