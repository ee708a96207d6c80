"""Circuits under schedule words: gates, ancillas, idling, folding and per-face words."""

import collections
import itertools
import math

import pytest
import stim

from demforge.circuits import (
    MemoryExperiment,
    Noise,
    bb_code,
    memory_circuit,
    subsystem_hyperbolic_code,
    subsystem_planar_code,
    subsystem_toric_code,
)
from demforge.circuits.experiments import _memory_writer as writer
from demforge.circuits.writing import timeline
from demforge.core import InputError

TORIC, PLANAR = subsystem_toric_code(3), subsystem_planar_code(3)
DEPOLARIZING = Noise("depolarizing", p=0.003)
NOISES = [
    *(Noise(name, p=0.003) for name in ("depolarizing", "independent", "uniform", "si1000", "phenomenological")),
    Noise("independent", p=0.003, eta=math.inf),
    Noise("phenomenological", p=0.003, eta=10),
    Noise("code_capacity", p=0.003),
    Noise("code_capacity", p=0.003, eta=0.5),
]


def words(longest):
    return ["".join(word) for size in range(1, longest + 1) for word in itertools.product("ZXI", repeat=size)]


def check_valid(circuit, oracle):
    circuit.detector_error_model()  # Raises unless every detector and observable is deterministic.
    for layer in oracle.layers(circuit):
        names = collections.defaultdict(list)
        for name, qubit in layer:
            names[qubit].append(name)
        assert all(len(each) == 1 or each in (["M", "R"], ["MX", "RX"]) for each in names.values())


@pytest.mark.parametrize("basis", ["X", "Z"])
@pytest.mark.parametrize(("code", "longest"), [(TORIC, 5), (PLANAR, 4)], ids=["toric", "planar"])
def test_every_short_word(code, longest, basis, oracle):
    for word in words(longest):
        check_valid(memory_circuit(code, noise=DEPOLARIZING, basis=basis, schedule=word, repeats=2), oracle)


def test_the_deeper_schedule(oracle):
    with pytest.warns(UserWarning, match="not schedulable"):
        code = subsystem_hyperbolic_code(faces=6, order=24)
    for word in words(3):
        check_valid(memory_circuit(code, noise=DEPOLARIZING, basis="both", schedule=word, repeats=3), oracle)


@pytest.mark.parametrize("noise", NOISES, ids=lambda noise: f"{noise.name}-{noise.eta}")
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_stim_decomposes_every_model(noise, basis):
    for code, word in itertools.product((TORIC, PLANAR), ("ZX", "ZZXX", "IX", "XZX", "IXZX,ZXIX")):
        circuit = memory_circuit(code, noise=noise, basis=basis, schedule=word)
        model = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
        assert model.num_observables == code.k * (1 + (basis == "both"))
        if word == "ZX" and (basis != "Z" or noise.eta != math.inf):
            assert len(model.shortest_graphlike_error()) == 3


@pytest.mark.parametrize(
    ("word", "serial", "ancillas", "steps"),
    [
        ("ZX", False, 1, 4),
        ("ZX3", False, 1.5, 8),
        ("Z2X2", False, 2, 8),
        ("X", False, 1, 2),
        ("XZX", False, 1.5, 6),
        ("Z2X2", True, 1, 12),
        ("X", True, 0.5, 4),
    ],
)
def test_ancillas_for_each_triangle_and_steps_for_each_repeat(word, serial, ancillas, steps):
    short, long = (
        memory_circuit(TORIC, noise=DEPOLARIZING, schedule=word, repeats=repeats, serial=serial) for repeats in (5, 6)
    )
    assert (long.num_qubits, long.num_ticks - short.num_ticks) == (27 + 36 * ancillas, steps)
    assert len({tuple(place) for place in long.get_final_qubit_coordinates().values()}) == long.num_qubits


@pytest.mark.parametrize(("word", "idles"), [("ZX", 0), ("IX", 2), ("ZIIX", 4), ("IXZX,ZXIX", 2)])
def test_only_skipped_rounds_have_idle_noise(word, idles):
    code = subsystem_toric_code(4)
    circuit = memory_circuit(code, noise=DEPOLARIZING, schedule=word, repeats=3).flattened()
    noisy = [target.value for each in circuit if each.name == "DEPOLARIZE1" for target in each.targets_copy()]
    assert collections.Counter(noisy) == collections.Counter(dict.fromkeys(range(code.n), 3 * idles))


def test_the_channels_of_independent_noise():
    circuit = memory_circuit(TORIC, noise=Noise("independent", p=0.012, eta=3), schedule="ZIX", basis="X")
    rates = {
        (each.name, *each.gate_args_copy()) for each in circuit.flattened() if stim.gate_data(each.name).is_noisy_gate
    }
    xs, zs = [0] * 15, [0] * 15
    xs[0] = xs[3] = xs[4] = 0.001  # IX, XI and XX.
    zs[2] = zs[11] = zs[14] = 0.003
    flips = {("X_ERROR", 0.003), ("M", 0.003), ("Z_ERROR", 0.009), ("MX", 0.009)}
    assert rates == flips | {("PAULI_CHANNEL_2", *xs), ("PAULI_CHANNEL_2", *zs)}


@pytest.mark.parametrize("name", ["depolarizing", "independent"])
def test_bivariate_bicycle_codes_take_the_papers_noise(name):
    circuit = memory_circuit(bb_code("tc", size=4), noise=Noise(name, p=0.001))
    model = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
    assert len(model.shortest_graphlike_error()) == 4 and "MPP" not in str(circuit)


@pytest.mark.parametrize("noise", ["phenomenological", "uniform", "si1000"])
@pytest.mark.parametrize("basis", ["Z", "both"])
def test_folding_changes_nothing(noise, basis, monkeypatch):
    def circuits():
        settings = {"noise": Noise(noise, p=0.01), "basis": basis}
        schedules = ("X", "I", "IX", "XZX", "ZIXX", "X3", "XI,XX")
        return [memory_circuit(PLANAR, schedule=w, repeats=r, **settings) for w in schedules for r in (1, 4, 12, 13)]

    def unfolded(cycle, rounds, write):
        steps = timeline._Timeline(cycle)
        return [line for number in range(rounds) for line in write(steps.window(number, rounds))]

    folded = circuits()
    assert all("REPEAT" in str(circuit) for circuit in folded[3::4])
    monkeypatch.setattr(writer, "fold_rounds", unfolded)
    for one, other in zip(folded, circuits(), strict=True):
        assert one.flattened() == other.flattened()
        one.detector_error_model()


def test_the_text_does_not_grow_with_the_repeats():
    def lines(**settings):
        return MemoryExperiment(TORIC, noise=DEPOLARIZING, **settings).text().count("\n")

    assert lines(schedule="X", repeats=20) == lines(schedule="X", repeats=10**9) == lines(schedule="X500", repeats=1)
    with pytest.raises(InputError, match="look back"):
        lines(schedule="X", repeats=10**9, basis="both")


def test_rows_and_faces_agree(oracle):
    code = subsystem_planar_code(5)
    settings = {"noise": DEPOLARIZING, "basis": "X", "repeats": 3}
    by_row = memory_circuit(code, schedule="X3ZX,XZX3", serial=True, **settings)
    by_face = [("IXIXIXZX", "IXZXIXIX")[y // 4 % 2] for _, y in code.faces]
    assert by_row == memory_circuit(code, schedule=by_face, **settings)
    check_valid(by_row, oracle)
    checkered = [("ZXIX", "IXZI", "ZIII")[face % 3] for face in range(16)]
    check_valid(memory_circuit(code, schedule=checkered, **settings), oracle)
    with pytest.raises(InputError, match="each of the 16 faces, but got 15"):
        memory_circuit(code, schedule=by_face[1:], **settings)
    with pytest.raises(InputError, match="--schedule: this code has a schedule of its own"):
        memory_circuit(bb_code("d36"), schedule="ZX", noise=DEPOLARIZING)
