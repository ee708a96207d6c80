"""Colour codes and transversal gates, from bare and shuffled models."""

import numpy as np
import pytest
import stim
from transversal import surface_matrices, transversal_circuit

from demforge.circuits import ColourCode, HypergraphProductCode, Noise, bb_code, memory_circuit
from demforge.dem_tools import ErrorModel, NotMatchableError, compile_model
from demforge.dem_tools.bases import find_sectors
from demforge.dem_tools.symmetries import annotated_colours, find_charges, whole_colourings
from demforge.studies import check_matching
from support import (
    colour_matrix,
    compiled_failures,
    count_failures,
    matching_failures,
    published,
    shuffled,
    wrong_single_faults,
)

pytestmark = pytest.mark.filterwarnings("ignore:.*(only approximated|distance of only)")


def compiled_with_no_wrong_fault(circuit):
    dem = shuffled(circuit.detector_error_model(), 1)[0]
    compiled, model = compile_model(dem), ErrorModel.from_stim(dem)
    shots, flips = (matrix.T.toarray() for matrix in (model.check_matrix, model.observable_matrix))
    assert matching_failures(compiled.dem, compiled.map_shots(shots), flips)[0] == 0
    assert compiled.report["mislabelled"]["count"] == 0
    return compiled.report


def colour_memory(size, lattice, noise, p, **options):
    return memory_circuit(ColourCode(size, lattice=lattice), noise=Noise(noise, p=p), **options)


@pytest.mark.parametrize("lattice", ["6.6.6", "4.8.8"])
def test_colour_codes_improve_with_distance(lattice):
    circuits = [colour_memory(size, lattice, "code_capacity", 0.04) for size in (3, 5, 7, 9, 11)]
    counts = [compiled_failures(circuit, 20_000, is_bare=True)[0] for circuit in circuits]
    assert (np.diff(counts) < 0).all()


@pytest.mark.parametrize("lattice", ["6.6.6", "4.8.8"])
def test_no_single_fault_of_a_colour_circuit_is_decoded_wrongly(lattice):
    report = compiled_with_no_wrong_fault(colour_memory(5, lattice, "uniform", 0.001, rounds=3))
    assert [graph["kind"] for graph in report["graphs"]] == ["glued"]


def test_the_file_gives_pymatching_the_weights_of_the_edges():
    import pymatching

    compiled = compile_model(colour_memory(5, "6.6.6", "phenomenological", 0.01, rounds=2))
    graph = pymatching.Matching.from_detector_error_model(compiled.dem)
    read = sorted(data["error_probability"] for _, _, data in graph.edges())
    assert read == pytest.approx(sorted(compiled.edges.priors))


@pytest.mark.parametrize("name", ["symatch", "symatch-bp", "symatch-relay", "symatch-bp-simplex"])
def test_the_symatch_decoders_take_a_colour_code(name):
    circuit = colour_memory(5, "6.6.6", "phenomenological", 0.01, rounds=2, basis="both")
    assert wrong_single_faults(name, circuit) == 0
    assert count_failures(name, circuit, 3000) < 0.2 * count_failures("vacuous", circuit, 3000)


@pytest.mark.parametrize("pattern", ["c=color,*d=5*", "c=color,*d=7*"])
def test_the_published_colours_are_found_with_no_coordinates(pattern):
    (sector,) = find_sectors(ErrorModel.from_stim(published(pattern)))
    found = whole_colourings(sector.model, find_charges(sector.model))[0]
    assert len(set(zip(found, annotated_colours(sector.model), strict=True))) == 3


def test_wrong_annotations_are_ignored():
    dem = colour_memory(5, "6.6.6", "code_capacity", 0.04).detector_error_model()
    lying = stim.DetectorErrorModel("".join(f"detector(0, 0, 0, {index // 3}) D{index}\n" for index in range(9))) + dem
    assert compile_model(lying).report["graphlike_distance"] == compile_model(dem).report["graphlike_distance"]


# Chromobius 1.1.1 fails 1,003 and 907 of 100,000 shots of the first two. The last is the subgraphs of arXiv:2505.13587.
@pytest.mark.parametrize(
    ("pattern", "rate"), [("c=color,*d=5*", 1e-2), ("c=color_midout*", 1.2 * 9e-3), ("c=surface_cx*basis=Z*", 5.5e-3)]
)
def test_published_circuits(pattern, rate):
    assert compiled_failures(published(pattern), 40_000, is_bare=True)[0] < 40_000 * rate


def test_several_transversal_gates_in_a_row_keep_the_distance():
    steps = [[], [(0, 1), (1, 2), (2, 0)], [], [(1, 0), (0, 2)], []]
    report = compiled_with_no_wrong_fault(transversal_circuit(*surface_matrices(5), blocks=3, steps=steps, p=0.004))
    assert {graph["kind"] for graph in report["graphs"]} == {"subgraph"}
    assert (report["graphlike_distance"], report["approximated"]["count"]) == (5, 0)


def test_a_transversal_gate_between_colour_codes():
    checks = colour_matrix(5)
    compiled_with_no_wrong_fault(
        transversal_circuit(checks, checks, np.ones(19), blocks=2, steps=[[], [(0, 1)], []], p=0.004)
    )


def test_colour_codes_keep_their_distance_through_gates_on_three_blocks():
    checks, steps = colour_matrix(5), [[(0, 1)], [(1, 2)], [], []]
    compiled_with_no_wrong_fault(transversal_circuit(checks, checks, np.ones(19), blocks=3, steps=steps, p=0.004))


def test_stims_colour_code_whose_rounds_rotate_the_bases():
    circuit = stim.Circuit.generated(
        "color_code:memory_xyz",
        distance=5,
        rounds=4,
        after_clifford_depolarization=0.001,
        before_measure_flip_probability=0.001,
    )
    assert [graph["kind"] for graph in compiled_with_no_wrong_fault(circuit)["graphs"]] == ["glued"]


def test_a_colour_memory_too_short_for_its_bases_to_be_parted():
    checks = colour_matrix(5)
    compiled_with_no_wrong_fault(transversal_circuit(checks, checks, np.ones(19), blocks=1, steps=[[], []], p=0.02))


def test_a_code_with_no_symmetry_even_up_to_boundaries_is_refused():
    circuit = memory_circuit(HypergraphProductCode(bits=8), noise=Noise("code_capacity", p=0.01))
    with pytest.raises(NotMatchableError, match=r"'D\d+ D\d+.*does not split.*L0.*% of the probability.*relay-osd"):
        compile_model(circuit)


def test_a_check_warns_only_where_matching_is_far_behind(recwarn):
    colour = colour_memory(5, "6.6.6", "code_capacity", 0.04)
    failures = check_matching(compile_model(colour), colour, shots=2000).report["sampled"]["failures"]
    assert 0 < failures["relay-correlated"] <= 1.2 * failures["pymatching"] < 100
    assert not any("far behind:" in str(warning.message) for warning in recwarn)
    bicycle = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=3)
    with pytest.warns(UserWarning, match="matching is far behind:.*'relay-correlated' fails"):
        check_matching(compile_model(bicycle), bicycle, shots=2000)
