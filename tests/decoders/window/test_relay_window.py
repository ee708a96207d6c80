"""`relay-window` against decoding whole, against the errors that were put in, and against itself as a stream."""

import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.core import InputError
from demforge.decoders import RelayCorrelated, RelayOsd, RelayWindow, inspect_model, predict
from demforge.dem_tools import ErrorModel
from support import failures, packed, sample, shuffled, wrong_single_faults


def surface(rounds, p=0.004):
    noise = {"after_clifford_depolarization": p, "before_measure_flip_probability": p}
    return stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=rounds, **noise)


def toric(rounds, basis, p=0.004):
    return memory_circuit(bb_code("tc", size=4), noise=Noise("uniform", p=p), rounds=rounds, basis=basis)


def compiled(source, **sizes):
    return RelayWindow(**sizes).compile_decoder_for_dem(dem=source)


@pytest.mark.parametrize("basis", ["Z", "both"])
def test_windows_fail_as_seldom_as_the_whole_and_use_both_bases(basis):
    circuit = toric(14, basis, 0.005)
    shots, flips = sample(circuit, 1000, bit_packed=True)
    windows, whole, one_basis = (
        failures(predict(circuit, shots, decoder=decoder).predictions, flips)
        for decoder in (RelayWindow(window=6, step=3), RelayCorrelated(), RelayOsd())
    )
    assert windows < 1.2 * whole < one_basis


@pytest.mark.parametrize("circuit", [surface(24), toric(17, "both")], ids=["surface", "both bases"])
def test_every_single_fault_is_corrected(circuit):
    assert compiled(circuit).num_rounds > compiled(circuit).window
    assert wrong_single_faults("relay-window", circuit) == 0


def test_windows_use_heralds_as_the_whole_does():
    noise = Noise("uniform", p=0.001, p_erase=0.025)
    circuit = memory_circuit(bb_code("tc", size=4), noise=noise, rounds=14, basis="Z")
    hidden = stim.Circuit("\n".join(line for line in str(circuit).splitlines() if "[herald]" not in line))
    is_check = [position[-1] >= 0 for position in circuit.get_detector_coordinates().values()]
    shots, flips = sample(circuit, 1000)
    windows, whole, blind = (
        failures(predict(source, events, decoder=decoder).predictions, packed(flips))
        for source, events, decoder in (
            (circuit, shots, RelayWindow(window=6, step=3)),
            (circuit, shots, RelayCorrelated()),
            (hidden, shots[:, is_check], RelayOsd()),
        )
    )
    assert windows < 1.3 * whole < blind / 3


def test_a_model_that_fits_one_window_is_decoded_whole():
    shots, _ = sample(circuit := surface(5, 0.01), 300)
    ours, whole = (predict(circuit, shots, decoder=name) for name in ("relay-window", "relay-correlated"))
    assert np.array_equal(ours.predictions, whole.predictions) and np.array_equal(ours.iterations, whole.iterations)


def test_loops_batches_and_streams_give_the_same_predictions():
    dem, (shots, _) = surface(75).detector_error_model(), sample(surface(75), 60)
    decoder = compiled(dem)
    expected = decoder.decode(shots).predictions
    assert np.array_equal(compiled(dem.flattened()).decode(shots).predictions, expected)
    assert np.array_equal(decoder.decode(shots[7:9]).predictions, expected[7:9])
    assert decoder.decode(shots[:0]).predictions.shape == (0, 1)
    assert list(decoder.round_sizes()) == [4, *[8] * 74, 4]
    by_round, at_random = decoder.stream(shots=60), decoder.stream(shots=60)
    ends, cuts = np.cumsum([*decoder.round_sizes()]), np.sort(np.random.default_rng(0).integers(0, 600, 75))
    for seen, (events, others) in enumerate(zip(np.hsplit(shots, ends[:-1]), np.hsplit(shots, cuts), strict=True), 1):
        committed, other = by_round.push(events), at_random.push(others)
        assert seen - decoder.window < committed.rounds <= seen and committed.finished == (seen == 76)
    assert np.array_equal(committed.predictions, expected) and np.array_equal(other.predictions, expected)


def test_a_stream_commits_a_fault_in_its_own_round():
    dem = stim.DetectorErrorModel("repeat 1000000 {\nerror(0.1) D0 L0\nerror(0.01) D0 D1\nshift_detectors 1\n}")
    stream = compiled(dem, window=3, step=1).stream(shots=1)
    seen = {(each := stream.push([[index == 6]])).rounds: each.predictions[0, 0] for index in range(14)}
    assert [rounds for rounds, flip in seen.items() if flip] == [6, 7, 8, 9, 10, 11]


def test_predict_does_not_unroll_a_loop(monkeypatch):
    shots, flips = sample(circuit := surface(1000, 0.0002), 8, bit_packed=True)
    monkeypatch.setenv("DEMFORGE_MAX_MECHANISMS", "20000")
    assert failures(predict(circuit, shots, decoder="relay-window").predictions, flips) <= 1
    with pytest.raises(InputError, match="DEMFORGE_MAX_MECHANISMS"):
        predict(circuit, shots, decoder="relay-correlated")


def test_a_commit_that_leaves_no_solution_is_revised():
    """The string can end only before the first round, but each window finds its open future nearer."""
    dem = stim.DetectorErrorModel("error(0.1) D0 L0\nrepeat 99 {\nerror(0.1) D0 D1 L1\nshift_detectors 1\n}")
    decoding = compiled(dem, window=4, step=2).decode(np.eye(100, dtype=np.bool_))
    assert decoding.predictions[:, 0].tolist() == [1, 3] * 50 and decoding.left_by_bp[10:].all()


def test_a_shot_that_no_errors_give_is_named():
    dem = stim.DetectorErrorModel("repeat 99 {\nerror(0.1) D0 D1 L0\nshift_detectors 1\n}")
    with pytest.raises(InputError, match=r"no set of the model's errors .* shot 1 "):
        predict(dem, np.arange(200).reshape(2, 100) == 130, decoder="relay-window")


@settings(max_examples=25)
@given(st.data())
def test_the_commits_add_up_to_errors_that_give_the_shot(data):
    """Each observable copies some detectors, so every valid correction predicts it, whatever the priors and spans."""
    size, passes, lines = data.draw(st.integers(1, 3)), data.draw(st.integers(1, 60)), []
    for _ in range(data.draw(st.integers(1, 6))):
        fired = data.draw(st.sets(st.integers(0, 4 * size - 1), min_size=1, max_size=4))
        targets = [f"D{each} L{each % size}" for each in fired]
        lines.append(f"error({data.draw(st.sampled_from([0.02, 0.2, 0.5, 0.9, 1]))}) {' '.join(targets)}")
    dem = stim.DetectorErrorModel("\n".join([f"repeat {passes} {{", *lines, f"shift_detectors {size}", "}"]))
    shots, flips, _ = dem.compile_sampler(seed=0).sample(6, bit_packed=True)
    decoder = compiled(dem, step=data.draw(st.integers(1, 4)))
    assert np.array_equal(decoder.decode(shots).predictions, flips)
    assert sum(decoder.round_sizes()) == dem.num_detectors


@pytest.mark.parametrize("passes", [100, 101])
def test_a_certain_flip_in_a_loop_counts_in_each_pass(passes):
    dem = stim.DetectorErrorModel(f"repeat {passes} {{\nerror(1) L0\nerror(0.9) D0 L1\nshift_detectors 1\n}}")
    assert compiled(dem).decode(np.ones((1, passes), np.bool_)).predictions.tolist() == [[3 * (passes % 2)]]


def test_errors_that_span_several_rounds_are_seen_whole():
    body = "error(0.01) D0 D3 L0\nerror(0.01) D0 D1\nerror(0.001) D0 D2 L1\ndetector(0) D0\nshift_detectors(1) 1"
    dem = stim.DetectorErrorModel(f"repeat 50 {{\n{body}\n}}")
    model = ErrorModel.from_stim(dem)
    shots, flips = (packed(matrix.T.toarray()) for matrix in (model.check_matrix, model.observable_matrix))
    assert np.array_equal(compiled(dem).decode(shots).predictions, flips)
    with pytest.raises(InputError, match="3 rounds apart, so a step of 2 needs a window of at least 5, not 4"):
        compiled(dem, window=4, step=2)


def test_a_model_with_no_order_in_time_is_refused_and_a_long_one_is_advised():
    dem = shuffled(surface(40).detector_error_model(), 0)[0]
    with pytest.raises(InputError, match=r"order in time; use 'relay-correlated'"):
        compiled(dem)
    assert "relay-window" not in inspect_model(dem)["decoders"]
    names = inspect_model(surface(40))["decoders"]
    assert names.index("relay-window") < names.index("relay-correlated")


@pytest.mark.parametrize("sizes", [{"window": 0}, {"step": 1.5}, {"window": True}, {"window": 3, "step": 4}])
def test_bad_settings_are_refused(sizes):
    with pytest.raises(InputError, match="must be"):
        RelayWindow(**sizes)


@pytest.mark.parametrize(
    ("events", "cause"),
    [
        ([0, 1], r"shape \(2, detectors\)"),
        ([[0], [0, 1]], "one array"),
        ([[0], [2]], "not bit-packed"),
        ([[0.5], [0]], "0 or 1"),
        ([[0] * 3] * 2, "only 2 of"),
    ],
)
def test_events_that_do_not_fit_leave_the_stream_as_it_was(events, cause):
    stream = compiled(stim.DetectorErrorModel("error(0.1) D0 D1 L0")).stream(shots=2)
    with pytest.raises(InputError, match=cause):
        stream.push(events)
    assert stream.needed == 2 and stream.push([[1, 1], [0, 0]]).predictions.tolist() == [[1], [0]]
