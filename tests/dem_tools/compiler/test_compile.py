import itertools
import warnings

import numpy as np
import pymatching
import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from demforge.circuits import BivariateBicycleCode, Noise, bb_code, memory_circuit
from demforge.core import InputError
from demforge.dem_tools import ErrorModel, NotMatchableError, compile_model
from support import failures, random_dem, sample, shuffled, surface_circuit, symptom_table


def stock_predictions(compiled, shots):
    return pymatching.Matching.from_detector_error_model(compiled.dem).decode_batch(compiled.map_shots(shots))


def code_capacity(code):
    return memory_circuit(code, noise=Noise("code_capacity", p=0.02), basis="Z").detector_error_model()


def failures_at_weight(dem, weight):
    model = ErrorModel.from_stim(dem)
    chosen = np.array(list(itertools.combinations(range(model.num_mechanisms), weight)))
    symptoms = np.bitwise_xor.reduce(model.symptoms.T.toarray()[chosen], axis=1)
    shots, flips = np.split(symptoms, [model.num_detectors], axis=1)
    return failures(stock_predictions(compile_model(dem), shots), flips)


def mapped_table(dem, detector_map):
    """The symptom table of the new detectors, worked out by substitution in the text."""
    new = [" ".join(f"D{row}" for row in column.nonzero()[0]) for column in detector_map.toarray().T]
    lines = [
        f"error({p}) " + " ".join(new[int(name[1:])] if name[0] == "D" else name for name in targets)
        for targets, p in symptom_table(dem).items()
    ]
    return symptom_table(stim.DetectorErrorModel("\n".join(lines)))


@given(st.integers(0, 10**6), st.sampled_from([(2,), (1, 2), (2, 4), (4, 6), (1, 2, 3), (3,)]), st.integers(1, 16))
def test_a_compiled_model_is_graphlike_and_exact_unless_it_says_so(seed, sizes, errors):
    dem = random_dem(seed, sizes=sizes, errors=errors)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            compiled = compile_model(dem)
        except NotMatchableError:
            assert max(sizes) > 2 and any(size % 2 for size in sizes)
            return
    labels = {}
    for error in compiled.dem:
        for component in error.target_groups() if error.type == "error" else ():
            detectors = tuple(target.val for target in component if target.is_relative_detector_id())
            assert 1 <= len(detectors) <= 2
            assert labels.setdefault(detectors, component) == component
    assert symptom_table(compiled.model.to_dem()) == pytest.approx(symptom_table(compiled.dem))
    exact = symptom_table(compiled.dem) == pytest.approx(mapped_table(dem, compiled.detector_map))
    has_warned = any("only approximated" in str(warning.message) for warning in caught)
    assert exact == (compiled.report["approximated"]["count"] == 0) == (not has_warned)


# The distances that a geometry-free cylinder trick is known to reach; the first two are the codes' own.
@pytest.mark.parametrize(
    ("name", "size", "distance"),
    [
        ("tc", 6, 6),
        ("cc", 6, 8),
        ("d36", None, 4),
        ("lc162", None, 6),
        ("gt98", None, 4),
        ("gross", None, 4),
        ("lc224", None, 6),
    ],
)
def test_graphlike_distances_at_code_capacity(name, size, distance):
    dem = code_capacity(bb_code(name, size=size))
    for source in (dem, shuffled(dem, 1)[0], shuffled(dem, 2)[0]):
        compiled = compile_model(source)
        assert compiled.report["graphlike_distance"] == distance
        assert len(compiled.edges.to_dem().shortest_graphlike_error()) == distance


@pytest.mark.parametrize("seed", range(4))
def test_gross_fails_on_fewer_pairs_than_the_papers_two_counts(seed):
    dem = code_capacity(bb_code("gross"))
    assert 0 < failures_at_weight(shuffled(dem, seed)[0] if seed else dem, 2) <= 81 + 296


def test_the_colour_code_corrects_up_to_half_its_distance():
    assert failures_at_weight(code_capacity(bb_code("cc", size=6)), 3) == 0


def test_hyperedges_with_no_edges_to_split_into_get_new_ones():
    # Every qubit fires five checks, or four.
    dem = code_capacity(BivariateBicycleCode(torus=(10, 10), a="1+x+x^2+x^3+x^4", b="1+y+y^2+y^3+y^4"))
    assert failures_at_weight(dem, 1) == 0
    dem = code_capacity(BivariateBicycleCode(torus=(16, 16), a="1+x+x^2+x^3", b="1+y+y^2+y^3"))
    assert failures_at_weight(dem, 1) == 0


def test_a_closed_model_that_is_no_bicycle_code():
    # Lineons of the X-cube code: an edge along one axis fires the two other cell checks at both of its ends.
    size = 4
    lines = []
    for site, axis in itertools.product(np.ndindex(size, size, size), range(3)):
        ends = [
            np.ravel_multi_index(np.add(site, np.eye(3, dtype=int)[axis] * step), (size,) * 3, mode="wrap")
            for step in (0, 1)
        ]
        targets = [f"D{3 * end + kind}" for end in ends for kind in range(3) if kind != axis]
        if site[axis] == 0:
            targets += [f"L{(2 * axis + turn) * size + site[(axis + 1 + turn) % 3]}" for turn in (0, 1)]
        lines.append(f"error(0.01) {' '.join(targets)}")
    dem = stim.DetectorErrorModel("\n".join(lines))
    assert compile_model(dem).report["graphlike_distance"] == size
    assert failures_at_weight(dem, 1) == 0


def test_a_code_with_boundaries_beside_a_closed_one():
    closed, planar = code_capacity(bb_code("cc", size=3)), surface_circuit().detector_error_model().flattened()
    planar = stim.DetectorErrorModel(str(planar).replace("L0", "L4"))
    both = closed.flattened() + stim.DetectorErrorModel(f"shift_detectors {closed.num_detectors}") + planar
    assert {graph["kind"] for graph in compile_model(both).report["graphs"]} == {"passthrough", "symmetry"}
    assert failures_at_weight(both, 1) == 0


@pytest.mark.parametrize("task", ["rotated_memory_x", "unrotated_memory_z"])
def test_a_surface_code_passes_through_with_stims_graph(task):
    circuit = surface_circuit(5, task=task)
    compiled = compile_model(circuit.detector_error_model())
    assert compiled.report["graphlike_distance"] == 5
    assert np.array_equal(compiled.detector_map.toarray(), np.eye(circuit.num_detectors))
    shots, flips = sample(circuit, 20_000)
    stock = pymatching.Matching.from_detector_error_model(circuit.detector_error_model(decompose_errors=True))
    assert failures(stock_predictions(compiled, shots), flips) <= 1.03 * failures(stock.decode_batch(shots), flips)


@pytest.mark.parametrize("order", [1, -1])
def test_the_likelier_of_parallel_edges_wins(order):
    dem = stim.DetectorErrorModel("\n".join(["error(0.001) D0 D1", "error(0.3) D0 D1 L0"][::order]))
    with pytest.warns(UserWarning, match="1 of the 2 mechanisms"):
        compiled = compile_model(dem)
    assert stock_predictions(compiled, [[1, 1]]).tolist() == [[1]]
    assert compiled.report["approximated"] == {"count": 1, "probability": 0.001}
    assert compiled.report["graphlike_distance"] == 2


def test_a_likely_edge_is_not_split_into_unlikely_boundary_edges():
    dem = stim.DetectorErrorModel("error(0.2) D0 L0 ^ D1\nerror(0.001) D0\nerror(0.001) D1")
    assert stock_predictions(compile_model(dem), [[1, 1]]).tolist() == [[1]]


def test_a_hyperedge_beats_a_slightly_lighter_pair_of_edges():
    dem = stim.DetectorErrorModel("""
        error(0.004) D0 D1
        error(0.004) D2 D3
        error(0.005) D0 D2 L0
        error(0.005) D1 D3
        error(0.0005) D0 D1 D2 D3
    """)
    with pytest.warns(UserWarning, match="1 of the 5"):
        assert failures_at_weight(dem, 1) == 0


def test_a_hyperedge_that_no_edges_add_up_to_is_reported_and_bounds_the_distance():
    dem = stim.DetectorErrorModel("error(0.01) D0 D1\nerror(0.01) D2 D3\nerror(0.001) D0 D1 D2 D3 L0")
    with pytest.warns(UserWarning, match="1 of them get the wrong observables"):
        report = compile_model(dem).report
    assert (report["graphlike_distance"], report["mislabelled"]) == (3, {"count": 1, "probability": 0.001})


def test_a_subnormal_probability_still_decodes():
    with pytest.warns(UserWarning, match="1 of the 1"):
        assert stock_predictions(compile_model(stim.DetectorErrorModel("error(1e-310) D0 L0")), [[1]]).tolist() == [[1]]


def test_certain_and_undetectable_errors():
    dem = stim.DetectorErrorModel("error(1) D0 L0\nerror(0.5) D1\nerror(0.25) L1\nerror(0) D2 L1")
    with pytest.warns(UserWarning, match="1 of the 3"):
        compiled = compile_model(dem)
    assert stock_predictions(compiled, [[1, 1, 0]]).tolist() == [[1, 0]]
    assert compiled.report["undetectable"] == {"count": 1, "probability": 0.25}
    assert compiled.report["graphlike_distance"] == 1


def test_the_hypergraph_target_is_the_exact_marginal_on_the_memory_basis():
    circuit = memory_circuit(bb_code("bb72"), noise=Noise("uniform", p=0.001), rounds=2, basis="X")
    compiled = compile_model(circuit, target="hypergraph")
    assert {at[-1] for at in compiled.dem.get_detector_coordinates().values()} == {0}
    assert compiled.dem.num_detectors == 36 * 3
    assert compiled.dem.num_errors == len(symptom_table(compiled.dem))
    assert symptom_table(compiled.dem) == pytest.approx(symptom_table(compiled.circuit.detector_error_model()))


def test_an_unknown_target_is_refused():
    with pytest.raises(InputError, match="unknown target 'graph'"):
        compile_model(stim.DetectorErrorModel(), target="graph")
