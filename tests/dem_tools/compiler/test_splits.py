"""Never worse than stock PyMatching on Stim's own split."""

import numpy as np
import pytest
import stim
from transversal import transversal_circuit

from demforge.dem_tools import ErrorModel, compile_model
from demforge.dem_tools.bases import find_heralds
from demforge.dem_tools.model.sampling import sample_faults
from support import ROOT, colour_matrix, compiled_failures, matching_failures, sample, surface_circuit

pytestmark = pytest.mark.filterwarnings("ignore:.*(only approximated|distance of only|waste that bias)")


def stock_failures(circuit, shots):
    dem = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
    return np.array(matching_failures(dem, *sample(circuit, shots)))


def with_missing_terms(seed):
    rng = np.random.default_rng(seed)
    task = ("surface_code:rotated_memory_z", "surface_code:unrotated_memory_x", "color_code:memory_xyz")[seed % 3]
    text = str(
        stim.Circuit.generated(
            task,
            distance=3,
            rounds=3,
            after_clifford_depolarization=0.01 * (seed % 2),
            before_round_data_depolarization=0.02,
            before_measure_flip_probability=0.01,
        )
    )
    for old, qubits, total in (("1(0.02)", 1, 0.03), ("1(0.01)", 1, 0.004), ("2(0.01)", 2, 0.008)):
        terms = rng.random(4**qubits - 1) * (rng.random(4**qubits - 1) < 0.4)
        terms[rng.integers(len(terms))] += 0.3
        text = text.replace(
            f"DEPOLARIZE{old}", f"PAULI_CHANNEL_{qubits}{tuple((total * terms / terms.sum()).tolist())}"
        )
    return stim.Circuit(text)


def with_erasure(circuit, p):
    """Erases the data qubits where they were depolarized. Padding keeps the records of the detectors in place."""
    result, places = stim.Circuit(), []
    for instruction in circuit.flattened():
        targets = instruction.targets_copy()
        if instruction.name == "DEPOLARIZE1":
            result.append("HERALDED_ERASE", targets, p)
            for index in range(len(targets)):
                result.append("DETECTOR", [stim.target_rec(-1 - index)])
        elif instruction.name in ("DETECTOR", "OBSERVABLE_INCLUDE"):
            records = [stim.target_rec(places[each.value] - result.num_measurements) for each in targets]
            result.append(instruction.name, records, instruction.gate_args_copy())
        else:
            places += range(result.num_measurements, result.num_measurements + instruction.num_measurements)
            result.append(instruction)
    return result


@pytest.mark.parametrize("seed", range(9))
def test_pauli_channels_with_terms_missing(seed):
    circuit = with_missing_terms(seed)
    try:
        stock = stock_failures(circuit, 10_000)
    except ValueError:
        pytest.skip("Stim cannot split this one")
    assert (compiled_failures(circuit, 10_000) <= 1.1 * stock).all()


@pytest.mark.parametrize("is_bare", [False, True])
@pytest.mark.parametrize("name", ["no_x_noise", "erasure_only", "honeycomb_torus", "no_z_noise_d3", "heralds_dropped"])
def test_the_cases(name, is_bare):
    if not (path := ROOT.parent / "shared" / "cases" / f"{name}.stim").exists():
        pytest.skip("the cases are not beside the checkout")
    circuit, shots = stim.Circuit.from_file(path), 60_000 if name == "honeycomb_torus" else 10_000
    assert (compiled_failures(circuit, shots, is_bare=is_bare) <= 1.1 * stock_failures(circuit, shots)).all()


def test_heralds_are_found_and_kept_with_no_hint():
    plain = stim.Circuit.generated(
        "surface_code:rotated_memory_z",
        distance=3,
        rounds=2,
        before_round_data_depolarization=0.01,
        before_measure_flip_probability=0.01,
    )
    circuit = with_erasure(plain, 0.1)
    heralds = find_heralds(ErrorModel.from_stim(circuit))
    assert heralds.tolist() == [not at for at in circuit.get_detector_coordinates().values()]
    stock = stock_failures(circuit, 20_000)
    assert stock[1] < stock[0] / 2
    assert (compiled_failures(circuit, 20_000, is_bare=True) <= 1.1 * stock).all()


def test_heralds_do_not_hide_a_colour_code():
    checks = colour_matrix(5)
    circuit = with_erasure(transversal_circuit(checks, checks, np.ones(19), blocks=1, steps=[[]] * 4, p=0.01), 0.06)
    assert [graph["kind"] for graph in compile_model(circuit).report["graphs"]] == ["glued", "passthrough"]


def test_the_bases_of_a_bare_model_are_parted_though_few_errors_stay_in_one():
    terms = ",".join("0.002" if term in (2, 10, 11) else "0" for term in range(1, 16))
    plain = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=3, after_clifford_depolarization=0.004
    )
    circuit = stim.Circuit(str(plain).replace("DEPOLARIZE2(0.004)", f"PAULI_CHANNEL_2({terms})"))
    assert (compiled_failures(circuit, 10_000, is_bare=True) <= 1.1 * stock_failures(circuit, 10_000)).all()


def test_the_ends_of_a_code_are_no_heralds():
    repetition = stim.DetectorErrorModel("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1")
    for source in (repetition, surface_circuit()):
        assert not find_heralds(ErrorModel.from_stim(source)).any()


def test_a_part_that_never_occurs_alone_becomes_an_edge():
    dem = stim.DetectorErrorModel("error(0.1) D0\nerror(0.1) D0 D1\nerror(0.1) D2 L0\nerror(0.1) D0 D1 D2 D3 D4 L0")
    compiled = compile_model(dem)
    assert compiled.report["approximated"]["count"] == 0
    shots = np.array([[1, 1, 1, 1, 1], [0, 0, 0, 1, 1]], dtype=bool)
    assert matching_failures(compiled.dem, compiled.map_shots(shots), np.array([[1], [0]])) == [0, 0]


def test_the_trials_shots_have_the_models_priors():
    priors = np.array([0.001, 0.05, 0.3, 0.5, 0])
    rates = sample_faults(priors, 100_000, seed=3).getnnz(axis=1) / 100_000
    assert (abs(rates - priors) <= 4 * np.sqrt(priors / 100_000)).all()
