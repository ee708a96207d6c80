"""`split_detectors` and `merge_detectors` on circuits that are not ours."""

import itertools
import warnings

import numpy as np
import pymatching
import pytest
import stim
from hypothesis import assume, given
from hypothesis import strategies as st

from demforge.core import InputError
from demforge.core.tags import Piece, take_pieces, with_pieces
from demforge.dem_tools import ErrorModel, merge_detectors, split_detectors
from support import published, surface_circuit, symptom_table


def bacon_shor(word, repeats, *, fixed, style="MPP", size=3):
    """An X memory, written apart from the package, with whole stabilizers or with fixed gauges apart."""
    data = " ".join(map(str, range(size * size)))
    lines = {"X": np.arange(size * size).reshape(size, size), "Z": np.arange(size * size).reshape(size, size).T}
    faces = {
        kind: [list(zip(*grid[row : row + 2].tolist(), strict=True)) for row in range(size - 1)]
        for kind, grid in lines.items()
    }
    text, count, previous = [f"RX {data}"], 0, "X"
    last = {("X", pair): set() for face in faces["X"] for pair in face}
    carried = {}

    def measure(kind, pair):
        nonlocal count
        ancilla = size * size + (0 if kind == "X" else size * size) + pair[0]
        gates = "".join(f"C{kind} {ancilla} {qubit}\nDEPOLARIZE2(0.01) {ancilla} {qubit}\n" for qubit in pair)
        text.append(
            {
                "MPP": f"MPP(0.01) {kind}{pair[0]}*!{kind}{pair[1]}",
                "pairs": f"M{kind}{kind}(0.01) {pair[0]} {pair[1]}",
                "reset": f"RX {ancilla}\n{gates}MX(0.01) {ancilla}",
                "measure-reset": f"H {ancilla}\n{gates}H {ancilla}\nMR(0.01) {ancilla}",
                "feedback": f"H {ancilla}\n{gates}H {ancilla}\nM(0.01) {ancilla}\nCX rec[-1] {ancilla}",
                "no reset": f"H {ancilla}\n{gates}H {ancilla}\nM(0.01) {ancilla}",
            }[style]
        )
        count += 1
        earlier, carried[ancilla] = carried.get(ancilla, set()), {count - 1}
        return {count - 1} | (earlier if style == "no reset" else set())

    def compare(kind, now):
        for face in faces[kind] if (kind, faces[kind][0][0]) in last else ():
            for group in [[pair] for pair in face] if fixed and previous == kind else [face]:
                records = set()
                for pair in group:
                    records ^= last[kind, pair] ^ now[pair]
                text.append("DETECTOR " + " ".join(f"rec[{record - count}]" for record in records))
        last.update({(kind, pair): records for pair, records in now.items()})

    for kind in word * repeats:
        text.append(f"DEPOLARIZE1(0.01) {data}")
        compare(kind, {pair: measure(kind, pair) for face in faces[kind] for pair in face})
        previous = kind
    text.append(f"MX(0.01) {data}")
    count += size * size
    compare("X", {pair: {count - size * size + qubit for qubit in pair} for face in faces["X"] for pair in face})
    text.append("OBSERVABLE_INCLUDE(0) " + " ".join(f"rec[-{back + 1}]" for back in range(size)))
    return stim.Circuit("\n".join(text))


def table(source):
    return symptom_table(source.detector_error_model() if isinstance(source, stim.Circuit) else source)


def detector_records(circuit):
    found, count = [], 0
    for item in circuit.flattened():
        count += item.num_measurements
        if item.name == "DETECTOR":
            found.append(sorted(count + target.value for target in item.targets_copy()))
    return sorted(found)


@pytest.mark.parametrize("style", ["MPP", "pairs", "reset", "measure-reset", "feedback", "no reset"])
@pytest.mark.parametrize("word", ["ZX", "XZ", "ZZXX", "XXXZ", "X"])
def test_bacon_shor_splits_as_the_rule_says_and_merges_back(word, style):
    whole, fixed = (bacon_shor(word, 3, fixed=flag, style=style) for flag in (False, True))
    split = split_detectors(whole)
    assert detector_records(split) == detector_records(fixed)
    assert detector_records(merge_detectors(split)) == detector_records(whole)
    for options in ({}, {"decompose_errors": True}):
        assert table(merge_detectors(split.detector_error_model(**options))) == pytest.approx(table(whole))
    assert table(merge_detectors(ErrorModel.from_stim(split)).to_dem()) == pytest.approx(table(whole))


def test_a_detector_of_more_than_64_records():
    whole, fixed = (bacon_shor("ZXX", 1, fixed=flag, size=35) for flag in (False, True))
    assert detector_records(split_detectors(whole)) == detector_records(fixed)


GATES = sorted(name for name, gate in stim.gate_data().items() if gate.is_unitary and not gate.takes_pauli_targets)


@given(st.integers(0, 10**6))
def test_pieces_are_what_brute_force_finds_through_any_gates(seed):
    rng = np.random.default_rng(seed)
    between = stim.Circuit()
    for name in rng.choice([*GATES, "SPP"], 4):
        first, second = rng.choice(6, 2, replace=False)
        two = name != "SPP" and stim.gate_data(name).is_two_qubit_gate
        between += stim.Circuit(
            f"SPP X{first}*Y{second}" if name == "SPP" else f"{name} {first} {second if two else ''}"
        )
    gauges = [stim.PauliString(text) for text in ("XX____", "__YZ__", "____ZX")]
    regions = [gauges]
    for gate in between:
        for group in gate.target_groups():
            targets = stim.target_combined_paulis(group) if gate.name == "SPP" else group
            regions.append([gauge.after(stim.CircuitInstruction(gate.name, targets)) for gauge in regions[-1]])
    assume(all(gauge.weight > 1 for gauge in regions[-1]))  # A qubit that is measured alone may count as an ancilla.
    circuit = stim.Circuit()
    circuit.append("MPP", regions[0])
    circuit += between
    circuit.append("MPP", regions[-1])
    circuit.append("DETECTOR", [stim.target_rec(-back) for back in range(1, 7)])

    # The last three are measured one after another, and a fault may fall between them.
    regions += [[stim.PauliString(6)] * done + regions[-1][done:] for done in (1, 2)]

    def stands_alone(subset):
        for paulis in regions:
            part, whole = stim.PauliString(6), paulis[0] * paulis[1] * paulis[2]
            for index in subset:
                part *= paulis[index]
            if any(own not in (0, full) for own, full in zip(part, whole, strict=True)):
                return False
        return True

    alone = [index for index in range(3) if stands_alone([index])]
    rest = [index for index in range(3) if index not in alone]
    expected = sorted(
        piece + [index + 3 for index in piece] for piece in [[index] for index in alone] + [rest] if piece
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert detector_records(split_detectors(circuit)) == expected


def test_loops_stay_and_only_a_different_first_pass_is_peeled():
    compare = "MPP(0.01) X0*X1 X2*X3\nDETECTOR[mine](1234567.5) rec[-1] rec[-2] rec[-3] rec[-4]\nSHIFT_COORDS(1)"
    circuit = stim.Circuit(
        f"MPP X0*X1 X2*X3\nREPEAT 3 {{\nMPP Z1*Z2\nMPP X0*X1 X2*X3\nREPEAT[inner] 1000 {{\n{compare}\n}}\n}}"
    )
    split = split_detectors(circuit)
    assert len(str(split)) < 2 * len(str(circuit)) and "gauge" in str(split) and "REPEAT[inner] 1000" in str(split)
    assert split.num_detectors == 2 * circuit.num_detectors
    assert merge_detectors(split).get_detector_coordinates() == circuit.get_detector_coordinates()
    assert {item.tag for item in merge_detectors(split).flattened() if item.name == "DETECTOR"} == {"mine"}

    disturbed = stim.Circuit(f"MPP X0*X1 X2*X3\nCX 1 4 2 4\nR 4\nREPEAT 50 {{\n{compare}\n}}")
    split = split_detectors(disturbed)
    assert split.num_detectors == 1 + 2 * 49 and "REPEAT 49" in str(split)
    assert detector_records(split) == detector_records(split_detectors(disturbed.flattened()))


def test_an_ancilla_that_visits_two_pieces_in_turn_does_not_join_them():
    check = "R 4\nCX 0 4 2 4 1 4 3 4\nM 4\n"
    circuit = stim.Circuit(f"{check}MPP X0*X1 X2*X3\n{check}MPP X0*X1 X2*X3\nDETECTOR rec[-1] rec[-2] rec[-4] rec[-5]")
    assert detector_records(split_detectors(circuit)) == [[1, 4], [2, 5]]


def test_a_factor_of_two_stabilizers_is_written_once():
    circuit = stim.Circuit("""
        MPP(0.1) X0*X1 X2*X3 X4*X5 X0*X1 X2*X3 X4*X5
        DETECTOR rec[-6] rec[-5] rec[-3] rec[-2]
        DETECTOR rec[-5] rec[-4] rec[-2] rec[-1]
        DETECTOR rec[-4] rec[-1]
    """)
    split = split_detectors(circuit)
    assert detector_records(split) == [[0, 3], [1, 4], [2, 5]]
    assert merge_detectors(split) == circuit
    assert table(merge_detectors(split.detector_error_model())) == pytest.approx(table(circuit))


@pytest.mark.parametrize(
    "make",
    [
        lambda: surface_circuit(5),
        lambda: stim.Circuit.generated("repetition_code:memory", distance=5, rounds=1),
        lambda: stim.Circuit.generated("color_code:memory_xyz", distance=5, rounds=5),
        lambda: stim.Circuit(
            "R 0 1 2\nX_ERROR(0.1) 0 1 2\nM 0 1 2\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-2] rec[-3]"
        ),
        lambda: stim.Circuit("MPP X0*X1 X0*X1\nMPAD(0.1) 0\nDETECTOR rec[-1] rec[-2] rec[-3]"),
        lambda: stim.Circuit(),
        lambda: published("c=bb72,from=ibm,basis=both*"),
        lambda: published("c=bb144,from=google*"),
        lambda: published("c=color,*d=5*"),
    ],
)
def test_a_circuit_with_nothing_to_split_comes_back_unchanged(make):
    circuit = make()
    with pytest.warns(UserWarning, match="nothing to split"):
        assert split_detectors(circuit) == circuit
    with pytest.warns(UserWarning, match="nothing to merge"):
        assert merge_detectors(circuit) == circuit


def test_readout_alone_is_never_split_into_logical_operators():
    whole, fixed = (bacon_shor("Z", 3, fixed=flag, style="reset") for flag in (False, True))
    split = split_detectors(whole)
    assert detector_records(split) == detector_records(fixed)
    assert len(split.detector_error_model().shortest_graphlike_error()) == 3


@pytest.mark.parametrize(
    "start",
    ["RX 0 3 6\nCX 0 1 0 2 3 4 3 5 6 7 6 8", "MX 0 1 2 3 4 5 6 7 8"],
    ids=["GHZ states", "by measurement"],
)
@pytest.mark.parametrize("rounds", [0, 3, 40])
def test_pieces_never_add_up_to_an_observable(start, rounds):
    """A Bacon-Shor memory whose X stabilizers are known only from the preparation and the readout."""
    data, z_gauges = " ".join(map(str, range(9))), "MZZ(0.01) 0 1 3 4 6 7 1 2 4 5 7 8\n"
    circuit = stim.Circuit(start + "\n" + z_gauges * (rounds > 0))
    compare = "".join(
        "DETECTOR " + " ".join(f"rec[-{back + at}]" for at in (1, 2, 3, 7, 8, 9)) + "\n" for back in (0, 3)
    )
    circuit += stim.Circuit(z_gauges + compare) * rounds + stim.Circuit(f"Z_ERROR(0.1) {data}\nMX {data}")
    ends = [9, circuit.num_measurements] if start.startswith("MX") else [9]
    for name, qubits in (("DETECTOR", range(6)), ("DETECTOR", range(3, 9)), ("OBSERVABLE_INCLUDE(0)", range(3))):
        circuit += stim.Circuit(name + "".join(f" rec[{qubit - end}]" for qubit in qubits for end in ends))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        split = split_detectors(circuit)
    assert "would add up to one" in str(caught[0].message)
    assert split.num_detectors == 2 + 6 * rounds  # The Z gauges still split.
    assert len(split.shortest_graphlike_error()) == 3


def test_observables_that_are_empty_or_already_detectors_do_not_stop_a_split():
    whole, fixed = (bacon_shor("ZZXX", 2, fixed=flag) for flag in (False, True))
    extra = stim.Circuit("OBSERVABLE_INCLUDE(2) " + " ".join(f"rec[{at.value}]" for at in whole[-2].targets_copy()))
    assert detector_records(split_detectors(whole + extra)) == detector_records(fixed)


@pytest.mark.parametrize("check", ["MPP X0*X1 X1*X2", "RX 3 4\nCX 3 0 4 1 3 1 4 2\nMX 3 4"])
def test_data_that_are_read_out_and_used_again_are_still_data(check):
    compare = f"{check}\nDETECTOR rec[-1] rec[-2] rec[-3] rec[-4]"
    circuit = stim.Circuit(f"RX 0 1 2\n{check}\nREPEAT 3 {{\n{compare}\n}}\nMX 0 1 2") * 2
    with pytest.warns(UserWarning, match="nothing to split"):  # The two factors share qubit 1.
        assert split_detectors(circuit) == circuit


def test_a_long_memory_on_reused_data_is_not_walked_back_to_its_start():
    compare = "MPP X0*X1 X2*X3\nDETECTOR rec[-1] rec[-2] rec[-3] rec[-4]"
    circuit = stim.Circuit(f"M 0 1 2 3\nRX 0 1 2 3\nMPP X0*X1 X2*X3\nREPEAT 100000 {{\n{compare}\n}}")
    assert split_detectors(circuit).num_detectors == 200_000  # Walking back from each pass would take hours.


def test_splitting_twice_changes_nothing_more():
    once = split_detectors(bacon_shor("ZZXX", 2, fixed=False))
    with pytest.warns(UserWarning, match="nothing to split"):
        assert split_detectors(once) == once


def test_a_merged_dem_is_still_one_that_pymatching_reads_whole():
    whole = bacon_shor("ZZXX", 2, fixed=False, style="reset")
    merged = merge_detectors(split_detectors(whole).detector_error_model(decompose_errors=True))
    ours, stims = (
        {(a, b): data["error_probability"] for a, b, data in pymatching.Matching.from_detector_error_model(dem).edges()}
        for dem in (merged, whole.detector_error_model(decompose_errors=True))
    )
    assert ours == pytest.approx(stims)


def test_pieces_pair_up_by_their_coordinates_in_any_order():
    for order in itertools.permutations(range(4)):
        declarations = [f"detector[gauge=0:{at % 2}/2](5, {at // 2}) D{order[at]}" for at in range(4)]
        dem = stim.DetectorErrorModel("\n".join([*declarations, f"error(0.1) D{order[0]} D{order[1]} L0"]))
        assert table(merge_detectors(dem)) == {frozenset(["L0"]): 0.1}


@pytest.mark.parametrize(
    ("tag", "cause"), [("gauge=3:0/2", "'gauge=3:1/2' is missing"), ("gauge=3:2/2", "cannot read")]
)
def test_broken_tags_are_refused(tag, cause):
    for source in (stim.Circuit(f"M 0\nDETECTOR[{tag}] rec[-1]"), stim.DetectorErrorModel(f"detector[{tag}] D0")):
        with pytest.raises(InputError, match=cause):
            merge_detectors(source)


def test_split_refuses_models_and_random_detectors():
    with pytest.raises(InputError, match="needs a circuit"):
        split_detectors(stim.DetectorErrorModel())
    with pytest.raises(InputError, match="non-deterministic"):
        split_detectors(stim.Circuit("MX 0 1\nDETECTOR rec[-1] rec[-2]"))


@given(st.text("ab;= ", max_size=6), st.lists(st.tuples(st.integers(0, 99), st.integers(0, 3)), max_size=3))
def test_tags_round_trip(tag, pairs):
    pieces = [Piece(name, place, 4) for name, place in pairs]
    assert take_pieces(with_pieces(tag, pieces)) == (pieces, tag)
    assert take_pieces(tag) == (None, tag)
