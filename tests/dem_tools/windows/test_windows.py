"""Rounds against the circuits' own, and the windows of loops against those of the unrolled model."""

import re

import numpy as np
import pytest
import stim

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.windows import find_rounds, plan_windows
from support import published, shuffled

TASKS = ["surface_code:rotated_memory_x", "repetition_code:memory", "color_code:memory_xyz"]


def generated(task, rounds, distance=3):
    noise = {"after_clifford_depolarization": 0.003, "before_measure_flip_probability": 0.003}
    return stim.Circuit.generated(task, distance=distance, rounds=rounds, **noise).detector_error_model()


def times(dem, column):
    return np.unique([each[column] for each in dem.get_detector_coordinates().values()], return_inverse=True)[1]


def spelled_out(plan):
    return [(plan.windows[each.window].key, *each[1:]) for each in plan.placements()]


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize(("distance", "rounds"), [(3, 9), (7, 3)])
def test_time_is_stims_last_coordinate_even_where_space_is_longer(task, distance, rounds):
    dem = generated(task, rounds, distance)
    assert np.array_equal(find_rounds(ErrorModel.from_stim(dem)).times, times(dem, -1))


def test_time_is_found_in_any_column_and_any_numbering():
    dem = memory_circuit(bb_code("tc", size=4), noise=Noise("uniform", p=0.001), rounds=8).detector_error_model()
    model, order = ErrorModel.from_stim(dem), np.random.default_rng(0).permutation(dem.num_detectors)
    assert np.array_equal(find_rounds(model).times, times(dem, 2))
    mixed = ErrorModel(
        check_matrix=model.check_matrix[order],
        observable_matrix=model.observable_matrix,
        priors=model.priors,
        coordinates=[(t / 10, x, y, c) for x, y, t, c in (model.coordinates[row] for row in order)],
    )
    assert np.array_equal(find_rounds(mixed).times, times(dem, 2)[order])


def test_a_coordinate_that_the_errors_contradict_is_not_used():
    dem = generated(TASKS[1], 40).flattened()
    wrong = np.random.default_rng(0).permutation(41)
    text = re.sub(r"detector\((\d+), (\d+)\)", lambda match: f"detector({match[1]}, {wrong[int(match[2])]})", str(dem))
    rounds = find_rounds(ErrorModel.from_stim(stim.DetectorErrorModel(text)))
    assert rounds.span == 1 and rounds.count > 20 and (np.diff(rounds.times) >= 0).all()


def test_ibms_count_of_measurements_is_not_taken_for_rounds():
    rounds = find_rounds(ErrorModel.from_stim(published("c=bb72,from=ibm,basis=Z*")))
    assert rounds.span == 1 and np.median(np.diff(rounds.bounds)) == 72


def test_a_model_with_no_order_has_no_rounds():
    assert find_rounds(ErrorModel.from_stim(shuffled(generated(TASKS[0], 20), 0)[0])) is None
    assert (
        find_rounds(ErrorModel.from_stim(memory_circuit(bb_code("gross"), noise=Noise("code_capacity", p=0.01))))
        is None
    )


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("is_bare", [False, True])
def test_a_loop_has_the_windows_of_its_unrolled_model(task, is_bare):
    dem = generated(task, 121)
    dem = stim.DetectorErrorModel(re.sub(r"detector\(.*\)", "detector", str(dem))) if is_bare else dem
    looped, flat = (plan_windows(each, window=7, step=4) for each in (dem, dem.flattened()))
    assert max(each.repetitions for each in looped.stretches) > 1
    assert spelled_out(looped) == spelled_out(flat) and len(flat.windows) <= 6


def test_loops_in_a_row_and_inside_each_other_stay_rolled_up():
    def loop(count, p):
        return f"repeat {count} {{\nerror({p}) D0 L0\nerror(0.01) D0 D1\nshift_detectors 1\n}}\n"

    def model(count):
        return stim.DetectorErrorModel(f"{loop(count, 0.1)}repeat 2 {{\n{loop(count + 1, 0.2)}{loop(3, 0.3)}}}")

    assert spelled_out(plan_windows(model(70))) == spelled_out(plan_windows(model(70).flattened()))
    plan = plan_windows(model(3_000_000))
    assert plan.num_rounds > 8_999_000 and sum(len(each.placements) for each in plan.stretches) < 60


@pytest.mark.parametrize("start", ["error(0.1) D0 D150", "error(0.1) D0\ndetector(0, 90) D0\nshift_detectors 1"])
def test_what_reaches_over_a_loop_is_kept(start):
    dem = stim.DetectorErrorModel(f"{start}\n{generated(TASKS[1], 100)}")
    assert spelled_out(plan_windows(dem)) == spelled_out(plan_windows(dem.flattened()))


def test_the_default_window_grows_with_the_code():
    plans = [plan_windows(generated(TASKS[1], 100, distance)) for distance in (3, 21)]
    assert plans[0].window < 21 < plans[1].window


@pytest.mark.parametrize(("task", "distance", "rounds"), [(TASKS[1], 25, 3), (TASKS[1], 25, 1), (TASKS[0], 11, 2)])
def test_time_is_found_in_a_circuit_far_wider_than_long(task, distance, rounds):
    dem = generated(task, rounds, distance)
    assert np.array_equal(find_rounds(ErrorModel.from_stim(dem)).times, times(dem, -1))


def test_windows_never_slide_along_the_logical_errors_unasked():
    dem = stim.DetectorErrorModel(
        "error(0.1) D0 L0\nrepeat 200 {\nerror(0.1) D0 D1\nshift_detectors 1\n}\nerror(0.1) D0"
    )
    assert len(list(plan_windows(dem).placements())) == 1
    with pytest.warns(UserWarning, match="may lower its distance"):
        assert len(list(plan_windows(dem, window=10).placements())) > 1
