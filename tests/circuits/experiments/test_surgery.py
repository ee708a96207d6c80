"""Lattice surgery (Higgott and Breuckmann, Sec. VII B)."""

import pymatching
import pytest

from demforge.circuits import Noise, RotatedSurfaceCode, SurgeryExperiment, plan_experiments, surgery_circuit
from demforge.core import InputError
from demforge.dem_tools import merge_detectors, split_detectors
from support import failures, sample


def circuit_of(size=3, noise="uniform", p=0.001, **settings):
    return surgery_circuit(RotatedSurfaceCode(size), noise=Noise(noise, p=p), **settings)


def detectors(circuit):
    found, records = [], 0
    for each in circuit.flattened():
        records += each.num_measurements
        if each.name == "DETECTOR":
            found.append(sorted(records + target.value for target in each.targets_copy()))
    return sorted(found)


@pytest.mark.filterwarnings("ignore:the result of the merge")
@pytest.mark.parametrize("noise", ["phenomenological", "uniform", "si1000"])
@pytest.mark.parametrize(("size", "merged"), [(3, 3), (3, 1), (4, 5), (5, 2), (5, 5)])
def test_the_distance_is_d_in_x_and_at_most_the_merged_rounds_in_z(noise, size, merged):
    for basis, observables, distance in (("X", 1, size), ("Z", 3, min(size, merged))):
        circuit = circuit_of(size, noise, basis=basis, rounds=2, merged_rounds=merged)
        dem = circuit.detector_error_model(decompose_errors=True)
        assert (dem.num_observables, len(dem.shortest_graphlike_error())) == (observables, distance)


def test_the_detectors_are_those_of_the_three_stages():
    """Each patch has 4 checks of each type. The merge joins two X checks into one, and adds two Z checks."""
    x_checks = 3 * 8 + 3 * 7 + (7 + 2 * 8) + 8
    z_checks = 2 * 8 + (8 + 2 * 10) + 3 * 8
    assert circuit_of(basis="X").num_detectors == x_checks + z_checks


@pytest.mark.parametrize("basis", ["X", "Z"])
@pytest.mark.parametrize(("size", "noise"), [(3, "phenomenological"), (3, "uniform"), (5, "depolarizing")])
def test_split_and_merge_lead_from_whole_squares_to_halves_and_back(size, noise, basis):
    halves, whole = (circuit_of(size, noise, basis=basis, gauge_fixing=each) for each in (True, False))
    assert detectors(split_detectors(whole)) == detectors(halves) != detectors(whole)
    assert detectors(merge_detectors(halves)) == detectors(whole)


def test_halves_fail_less_often_than_whole_squares():
    counts = []
    for gauge_fixing in (True, False):
        circuit = circuit_of(noise="depolarizing", p=0.005, basis="X", gauge_fixing=gauge_fixing)
        shots, flips = sample(circuit, 200_000)
        matcher = pymatching.Matching.from_detector_error_model(circuit.detector_error_model(decompose_errors=True))
        counts.append(failures(matcher.decode_batch(shots), flips))
    assert counts[0] < counts[1] - 3 * sum(counts) ** 0.5


def test_a_short_merge_warns():
    with pytest.warns(UserWarning, match="has the distance 2, below the patches' 3"):
        plan_experiments("surgery", size=3, merged_rounds=2, noise="uniform", p=0.001)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"basis": "both"}, "choose from X, Z"),
        ({"noise": Noise("code_capacity", p=0.1)}, "use phenomenological"),
        ({"merged_rounds": 0}, "--merged_rounds: expected"),
        ({"rounds": 10**6}, "at most 1,000"),
        ({"schedule": "ZX"}, "no such setting"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        SurgeryExperiment(RotatedSurfaceCode(3), **{"noise": Noise("uniform", p=0.001)} | settings)
