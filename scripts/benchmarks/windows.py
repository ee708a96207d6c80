"""`relay-window` on long memories, against `relay-correlated` on short ones and against the windows of QUITS."""

import math
import tempfile
from pathlib import Path

import numpy as np
import stim
from harness import Bench, Tally, batches, peak_megabytes, timed, worker_megabytes

from demforge import Noise, bb_code, memory_circuit
from demforge.decoders import RelayCorrelated, RelayWindow

_P = 0.004
_BATCH = 512
_TURNS = 10
_EFFORT = {"bb72": (4, 1, 40), "gross": (16, 2, 24)}
"""The batches of 10 rounds and of 100 rounds in each turn, and the shots for QUITS."""
_QUITS = {"W": 5, "F": 3, "max_iter": 10, "osd_order": 1}
_SPEC = """
decoders = ["relay-window"]
max_shots = 4

[[circuits]]
family = "bb"
code = "{code}"
rounds = {rounds}
basis = "Z"
noise = "uniform"
p = {p}
"""


def long_memories(bench: Bench) -> None:
    for code in _EFFORT:
        time_and_failures(bench, code)
        against_quits(bench, code)
        memory(bench, code)


def time_and_failures(bench: Bench, code: str) -> None:
    """The three lengths take turns, so that a change in the machine's speed hits all alike."""
    counts = {10: _EFFORT[code][0] * _TURNS, 100: _EFFORT[code][1] * _TURNS, 1000: 1}
    data, decoders, set_up, tallies = {}, {}, {}, {rounds: Tally() for rounds in counts}
    for rounds, count in counts.items():
        circuit, decoder = _circuit(code, rounds), RelayCorrelated() if rounds == 10 else RelayWindow()
        data[rounds], dem = batches(circuit, count, _BATCH), circuit.detector_error_model()
        set_up[rounds], decoders[rounds] = timed(decoder.compile_decoder_for_dem, dem=dem)
        if rounds < 1000:
            decoders[rounds].decode(data[rounds][0][0][:16])
    ((long_shots, long_flips),) = data[1000]
    events = np.unpackbits(long_shots, axis=1, count=dem.num_detectors, bitorder="little").view(np.bool_)
    stream = decoders[1000].stream(shots=_BATCH)
    for turn, part in enumerate(np.array_split(events, _TURNS, axis=1)):
        for rounds in (10, 100):
            for shots, flips in data[rounds][turn::_TURNS]:
                seconds, decoding = timed(decoders[rounds].decode, shots)
                _count(tallies[rounds], seconds, decoding.predictions, flips)
        seconds, committed = timed(stream.push, part)
        tallies[1000].seconds += seconds
    _count(tallies[1000], 0, committed.predictions, long_flips)

    print(f"{code}, p = {_P}, windows of {decoders[100].window} rounds in steps of {decoders[100].step}")
    rates = {rounds: _per_round(tally, rounds) for rounds, tally in tallies.items()}
    for rounds, tally in tallies.items():
        print(f"  {rounds} rounds: {tally}, {rates[rounds]:.2e} a round, {set_up[rounds]:.1f} s of set-up")
    costs = {rounds: tally.microseconds for rounds, tally in tallies.items()}
    bench.verdict("  time of 100 rounds over that of 10 decoded whole", costs[100] / costs[10], at_most=30)
    bench.verdict("  failures a round, likewise", rates[100] / rates[10], at_most=2)
    bench.verdict("  time of 1,000 rounds over that of 100", costs[1000] / costs[100], at_most=11)


def against_quits(bench: Bench, code: str) -> None:
    """On the same shots. QUITS reads the detectors of the memory's basis, and its set-up is not counted."""
    from quits.decoder import sliding_window_bposd_circuit_mem

    circuit, matrices = _circuit(code, 100), bb_code(code)
    shots, flips = circuit.compile_detector_sampler(seed=2026).sample(_EFFORT[code][2], separate_observables=True)
    is_z = np.array([position[3] >= 3 for position in circuit.get_detector_coordinates().values()])
    one_basis = stim.Circuit()
    for instruction in circuit.flattened():
        if instruction.name != "DETECTOR" or instruction.gate_args_copy()[3] >= 3:
            one_basis.append(instruction)
    # It reads only the shapes of the two matrices.
    shapes = np.zeros((matrices.n // 2, matrices.n)), np.zeros((matrices.k, matrices.n))
    (set_up, _), (seconds, predictions) = (
        timed(sliding_window_bposd_circuit_mem, each[:, is_z].astype(int), one_basis, *shapes, **_QUITS)
        for each in (shots[:0], shots)
    )
    theirs, ours = Tally(), Tally()
    _count(theirs, seconds - set_up, predictions, flips)
    seconds, decoding = timed(RelayWindow().compile_decoder_for_dem(dem=circuit).decode, shots)
    _count(ours, seconds, decoding.predictions, np.packbits(flips, axis=1, bitorder="little"))
    print(f"{code}, 100 rounds: QUITS with {_QUITS}: {theirs}, {_per_round(theirs, 100):.2e} a round")
    print(f"  relay-window: {ours}")
    bench.verdict("  times as fast as QUITS", theirs.seconds / ours.seconds, at_least=1)
    bench.verdict("  failures beyond those of QUITS", ours.failures - theirs.failures, at_most=0)


def memory(bench: Bench, code: str) -> None:
    """The peak of each way to run a decoder, on a few shots."""
    peaks = {"sinter": [], "demforge predict": [], "demforge sweep": []}
    for rounds in (100, 1000):
        circuit = _circuit(code, rounds)
        peaks["sinter"].append(worker_megabytes("relay-window", circuit, 4))
        with tempfile.TemporaryDirectory() as folder:
            path, shots, spec = (Path(folder, name) for name in ("memory.stim", "shots.b8", "spec.toml"))
            circuit.to_file(path)
            shots.write_bytes(batches(circuit, 1, 4)[0][0].tobytes())
            flags = "--decoder", "relay-window", "--in", shots, "--in_format", "b8"
            peaks["demforge predict"].append(peak_megabytes("demforge", "predict", "--dem", path, *flags))
            spec.write_text(_SPEC.format(code=code, rounds=rounds, p=_P))
            flags = "--out_dir", Path(folder, "out"), "--processes", 1
            peaks["demforge sweep"].append(peak_megabytes("demforge", "sweep", spec, *flags))
    for name, (short, long) in peaks.items():
        bench.verdict(
            f"{code}, {name}: {long:.0f} MB at 1,000 rounds over {short:.0f} at 100", long / short, at_most=1.1
        )


def _circuit(code: str, rounds: int) -> stim.Circuit:
    return memory_circuit(bb_code(code), noise=Noise("uniform", p=_P), rounds=rounds, basis="Z")


def _count(tally: Tally, seconds: float, predictions, flips) -> None:
    tally.shots += len(flips)
    tally.failures += int((predictions != flips).any(axis=1).sum())
    tally.seconds += seconds


def _per_round(tally: Tally, rounds: int) -> float:
    """With many logical qubits, a second failure hardly ever undoes the first."""
    return 1 - math.pow(1 - tally.failures / tally.shots, 1 / rounds)
