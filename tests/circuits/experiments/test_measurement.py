"""Logical measurements: what they measure, their detectors and their distance."""

import itertools

import pytest
import stim
from logical_operations import Run, small_codes, string

from demforge import InputError, distance
from demforge.circuits import (
    HypergraphProductCode,
    MeasurementExperiment,
    Noise,
    RotatedSurfaceCode,
    XCubeCode,
    hyperbolic_code,
    measurement_circuit,
    memory_circuit,
    plan_experiments,
)
from demforge.circuits.noise.models import MODELS
from demforge.studies.sweeps._spec import read_spec

CODES = small_codes()
UNIFORM = Noise("uniform", p=0.001)
TORIC = CODES["toric"][0]
pytestmark = pytest.mark.filterwarnings("ignore:no logical qubit is left")


def corrected(run, deformed, n):
    """Applies the operator's factor wherever the edges' results on a path from the first vertex are odd."""
    parities = {deformed.operator.pauli_indices()[0]: False}
    while len(parities) < deformed.operator.weight:
        for qubit, ends in enumerate(deformed.edges, start=n):
            for near, far in (ends, ends[::-1]):
                if near in parities:
                    parities.setdefault(far, parities[near] ^ run.last_results[qubit])
    byproduct = stim.PauliString(n)
    for qubit in filter(parities.get, parities):
        byproduct[qubit] = deformed.operator[qubit]
    run.simulator.do_pauli_string(byproduct)


def is_harmless(run, factors):
    """Whether all checks, and all logical operators that commute with the measured one, keep their values."""
    pairs = [
        (own, own * spare) for basis in "XZ" for own, spare in zip(run.logicals[basis], run.spares[basis], strict=True)
    ]
    measured = named(run, factors)
    products = [*pairs, *((a[0] * b[0], a[1] * b[1]) for a, b in itertools.combinations(pairs, 2))]
    return all(map(run.keeps, [*run.checks, *(whole for own, whole in products if own.commutes(measured))]))


def named(run, factors):
    operator = stim.PauliString(0)
    for letter, index in factors:
        for basis in "XZ" if letter == "Y" else letter:
            operator *= run.logicals[basis][index]
    return operator * operator.sign**-1


@pytest.mark.parametrize("noise", ["uniform", "si1000", "phenomenological"])
@pytest.mark.parametrize(
    ("factors", "blocks"),
    [([("X", 0)], 1), ([("Z", 0), ("Z", 1)], 1), ([("Y", 1)], 1), ([("X", 0), ("Z", 1)], 1), ([("X", 1), ("Y", 2)], 2)],
)
def test_the_operator_and_nothing_more_is_measured(factors, blocks, noise):
    text = "*".join(f"{letter}{index}" for letter, index in factors)
    experiment = MeasurementExperiment(TORIC, measure=text, blocks=blocks, noise=Noise(noise, p=0.001), basis="both")
    circuit, deformed, results, harmless_without = experiment.circuit(), experiment.deformed_code, set(), []
    for seed in range(8):
        run = Run(circuit, TORIC, blocks=blocks, seed=seed)
        assert run.start.peek_observable_expectation(named(run, factors)) == 0
        assert run.start.peek_observable_expectation(named(run, factors) * deformed.operator) != 0
        results.add(result := run.observables[circuit.num_observables - 1])
        assert run.simulator.peek_observable_expectation(deformed.operator) == (-1) ** result
        harmless_without.append(is_harmless(run, factors))
        corrected(run, deformed, blocks * TORIC.n)
        assert is_harmless(run, factors)
    assert results == {0, 1}
    assert not all(harmless_without)


def test_stim_refuses_the_observables_without_their_byproduct():
    lines = str(measurement_circuit(CODES["bb72"][0], "X0*X3", noise=UNIFORM, basis="Z")).splitlines()
    readout = max(index for index, line in enumerate(lines) if line.startswith("M"))
    kept = [line for index, line in enumerate(lines) if index > readout or "OBSERVABLE" not in line]
    assert len(kept) < len(lines)
    with pytest.raises(ValueError, match="non-deterministic observables"):
        stim.Circuit("\n".join(kept)).detector_error_model()


@pytest.mark.parametrize("name", CODES)
def test_detectors_observables_and_distance(name):
    code, order = CODES[name]
    for basis, count in (("X", code.k + 1), ("Z", code.k - 1)):
        circuit = measurement_circuit(code, "X0", noise=UNIFORM, basis=basis, gate_order=order)
        assert circuit.detector_error_model().num_observables == count
        if count:
            memory = distance(memory_circuit(code, noise=UNIFORM, basis=basis, rounds=3, gate_order=order))
            assert distance(circuit).lower >= memory.upper - 1


@pytest.mark.parametrize("measure", ["X0*X1", "Z0*Z1", "Y0*X1"])
def test_a_bridge_keeps_the_distance_by_stims_own_search(measure):
    circuit = measurement_circuit(RotatedSurfaceCode(3), measure, blocks=2, noise=UNIFORM, basis="both")
    errors = circuit.search_for_undetectable_logical_errors(
        dont_explore_detection_event_sets_with_size_above=4,
        dont_explore_edges_with_degree_above=4,
        dont_explore_edges_increasing_symptom_degree=False,
    )
    assert (circuit.num_observables, len(errors)) == (4, 3)


@pytest.mark.parametrize("noise", [name for name in MODELS if name != "code_capacity"])
@pytest.mark.parametrize("measure", ["X0", "Z0*Z1", "Y1"])
def test_every_noise_and_basis_is_deterministic(measure, noise):
    more = {"eta": 10} if noise in ("biased", "phenomenological") else {"erasure": 0.5} if noise == "custom" else {}
    settings = {"code": "toric", "size": 4, "measure": measure, "noise": noise, "p": 0.001, "rounds": [1, 2], **more}
    for experiment in plan_experiments("bb", basis=["X", "Z", "both"], **settings):
        model = experiment.circuit().detector_error_model(approximate_disjoint_errors=True)
        is_random = {experiment.basis, measure[0]} == {"X", "Z"}
        assert model.num_observables == (4 if experiment.basis == "both" else 1 if is_random else 3)
        if "erasure" not in more:
            assert len({tuple(each) for each in model.get_detector_coordinates().values()}) == model.num_detectors


@pytest.mark.parametrize("basis", "XZ")
def test_no_detector_is_missing_without_redundant_checks(basis):
    circuit = measurement_circuit(RotatedSurfaceCode(3), "X0*X1", blocks=2, noise=UNIFORM, basis=basis)
    assert circuit.missing_detectors().num_detectors == 0


@pytest.mark.parametrize("merged", [1, 2])
def test_few_merged_rounds_bound_the_distance_and_warn(merged):
    with pytest.warns(UserWarning, match=f"at most {merged}, below the code's 4"):
        circuit = measurement_circuit(TORIC, "Z0", noise=UNIFORM, merged_rounds=merged)
    assert distance(circuit).upper == merged


def test_a_random_result_with_nothing_left_warns():
    with pytest.warns(UserWarning, match="--basis X scores the result"):
        assert measurement_circuit(RotatedSurfaceCode(3), "X0", noise=UNIFORM, basis="Z").num_observables == 0


def test_a_schedule_with_cat_states_gives_way_to_a_search():
    experiment = MeasurementExperiment(hyperbolic_code(order=32), measure="Z0", noise=UNIFORM)
    assert experiment.order is not None
    assert experiment.circuit().detector_error_model().num_observables == 7


def test_names_keep_experiments_apart():
    flags = {"code": "toric", "size": 4, "noise": "uniform", "p": 0.001}
    experiments = [
        *plan_experiments("bb", **flags),
        *plan_experiments("bb", measure=["X0", "Z1*Y0"], blocks=[1, 2], **flags),
        *plan_experiments("bb", gate="cx", repeats=[1, 2], **flags),
    ]
    assert len({each.file_name for each in experiments}) == 7
    assert "measure=Y0Z1," in experiments[3].file_name


@pytest.mark.parametrize(
    ("family", "flags", "message"),
    [
        ("surface", {"measure": "X1"}, "no logical qubit 1; the code has k = 1.*--blocks 2"),
        ("surface", {"measure": "X2", "blocks": 2}, "two blocks have k = 2"),
        ("surface", {"measure": "X0*Z0"}, "names a qubit twice"),
        ("surface", {"measure": "I0"}, "identity"),
        ("surface", {"measure": "W0"}, "neither a file nor a product"),
        ("surface", {"measure": "X0", "blocks": 3}, "expected 1 or 2"),
        ("surface", {"measure": "X0", "gate": "cx"}, "not both"),
        ("surface", {"blocks": 2}, "setting of --measure"),
        ("surface", {"measure": "X0", "repeats": 2}, "--measure has no such setting"),
        ("surface", {"measure": "X0", "merged_rounds": 1001}, "at most 1,000 rounds"),
        ("surface", {"measure": "X0", "noise": "code_capacity"}, "takes rounds"),
        ("surface", {"measure": "X0", "size": 1001}, "the limit is 5,000"),
        ("subsystem-toric", {"measure": "X0"}, "subsystem code"),
        ("tailored", {"measure": "X0"}, "needs a CSS code"),
    ],
)
def test_refusals(family, flags, message):
    with pytest.raises(InputError, match=message):
        plan_experiments(family, **{"size": 3, "noise": "uniform", "p": 0.001} | flags)


def test_observables_that_are_not_dual_still_give_k_plus_and_minus_one():
    code, noise = XCubeCode(3), Noise("phenomenological", p=0.01)
    for index in (0, code.k - 1):
        for basis, count in (("X", code.k + 1), ("Z", code.k - 1)):
            circuit = measurement_circuit(code, f"X{index}", noise=noise, basis=basis)
            assert circuit.detector_error_model().num_observables == count


def test_an_unequal_code_gets_the_rounds_that_protect_the_result():
    chains = [[[int(bit in (row, row + 1)) for bit in range(size)] for row in range(size - 1)] for size in (3, 5)]
    code = HypergraphProductCode(h1=chains[0], h2=chains[1])
    for letter, other in ("XZ", "ZX"):
        circuit = measurement_circuit(code, f"{letter}0", noise=Noise("phenomenological", p=0.01), basis=letter)
        assert distance(circuit).upper == distance(code, type=other).upper


def test_a_mixed_operator_of_a_pure_class_is_scored_once():
    code = RotatedSurfaceCode(3)
    check = next(each.operator for each in code.layout.checks if each.operator.pauli == "Z")
    operator = string(*code.layout.logicals["X"][0]) * string(*check)
    circuit = measurement_circuit(code, operator, noise=UNIFORM, basis="X")
    assert circuit.detector_error_model().num_observables == 2


def test_a_sweep_leaves_out_what_cannot_fail(tmp_path):
    entry = 'family = "surface", size = 3, measure = "X0", noise = "uniform", p = 0.001'
    for name, more in (("both", ', basis = ["X", "Z"]'), ("none", "")):
        (tmp_path / name).write_text(f'decoders = "relay-osd"\nmax_shots = 1\ncircuits = [{{{entry}{more}}}]')
    assert [task.metadata["basis"] for task in read_spec(tmp_path / "both").tasks] == ["X"]
    with pytest.raises(InputError, match="no shot could fail"):
        read_spec(tmp_path / "none")
