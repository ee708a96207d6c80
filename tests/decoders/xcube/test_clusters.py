"""The X-cube paper's own decoders."""

import numpy as np
import pytest

from demforge.circuits import Noise, XCubeCode, memory_circuit
from demforge.decoders import XCubeClusters, inspect_model, predict
from demforge.decoders.xcube._clusters import Corrector
from demforge.decoders.xcube._plane_pairs import _match_by_distance, pair_lineons
from demforge.dem_tools import ErrorModel, NotMatchableError
from demforge.dem_tools.lattices.faces import read_faces
from support import sample, wrong_single_faults


def circuit_of(size, basis, p=0.01):
    return memory_circuit(XCubeCode(size), noise=Noise("code_capacity", p=p), basis=basis)


def is_corrected(model, faces, decoder):
    mechanisms = read_faces(model).mechanisms[tuple(np.transpose(faces))]
    events, flips = (each[:, mechanisms].sum(axis=1).A.T % 2 for each in (model.check_matrix, model.observable_matrix))
    predictions = predict(model, events == 1, decoder=decoder).predictions
    return np.array_equal(np.unpackbits(predictions, axis=1, count=model.num_observables, bitorder="little"), flips)


@pytest.mark.parametrize("basis", ["X", "Z"])
@pytest.mark.parametrize(("size", "p"), [(3, 0.1), (6, 0.01), (5, 0.3)])
def test_a_correction_has_the_shots_events_even_if_clusters_wrap(basis, size, p):
    circuit = circuit_of(size, basis, p)
    model, shots = ErrorModel.from_stim(circuit), sample(circuit, 8)[0].astype(np.uint8)
    correct = Corrector(model, XCubeClusters(rematches=1))
    assert all(np.array_equal(model.check_matrix @ correct(shot) & 1, shot) for shot in shots)


@pytest.mark.parametrize("basis", ["X", "Z"])
def test_single_faults_are_corrected(basis):
    assert wrong_single_faults("xcube-paper", circuit_of(4, basis)) == 0


@pytest.mark.parametrize("axis", range(3))
def test_a_cluster_that_wraps_is_read_from_its_windings(axis):
    """A diagonal staircase of faces, whose defects form one cluster around the torus."""
    faces = [(axis, *np.roll([0, step, step], axis)) for step in range(8)]
    assert is_corrected(ErrorModel.from_stim(circuit_of(8, "X")), faces, "xcube-paper")


def test_eq_b1_corrects_a_line_of_defects_with_one_face_turned():
    """Fig. 11. With an error on every other face of a line, Manhattan distances tie between two pairings."""
    model = ErrorModel.from_stim(circuit_of(8, "X"))
    lines = [[(1 if x == 0 else 2, (x + shift) % 8, 3, 3) for x in range(0, 8, 2)] for shift in range(8)]
    plain, iterated = (
        [is_corrected(model, faces, name) for faces in lines] for name in ("xcube-paper", "xcube-iterated-paper")
    )
    assert all(iterated) and not all(plain)


def test_a_corner_costs_one_except_at_a_lineon_of_the_third_colour():
    """Across the plane z = 0, the way from (0, 0) to (2, 2) turns at (2, 0) for nothing."""
    places = np.array([[0, 0, 0], [2, 2, 0], [2, 0, 0]])
    pairs = pair_lineons(places, np.array([0, 1, 2]), 9, None)
    assert sorted(pairs.ends[pairs.normals == 2].tolist()) == [[0, 5], [1, 5]]


def test_faulty_measurements_are_refused_and_not_advised():
    circuit = memory_circuit(XCubeCode(3), noise=Noise("phenomenological", p=0.01), rounds=2)
    with pytest.raises(NotMatchableError, match=r"several rounds\. Use 'xcube'"):
        XCubeClusters().compile_decoder_for_dem(dem=circuit.detector_error_model())
    assert ["xcube-paper" in inspect_model(each)["decoders"] for each in (circuit, circuit_of(3, "Z"))] == [False, True]


@pytest.mark.parametrize("count", [150, 420])
def test_the_nearest_neighbours_give_the_weight_of_the_complete_graph(count):
    places = np.pad(np.random.default_rng(count).integers(0, 30, (count, 2)), ((0, 0), (0, 1)))

    def weight(neighbours):
        first, second = places[_match_by_distance(places, 30, neighbours, corner=1).T]
        gaps = np.minimum((first - second) % 30, (second - first) % 30)
        return gaps.sum() + gaps[:, :2].all(axis=1).sum()

    assert weight(24) == weight(None) < weight(2)
