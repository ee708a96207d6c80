"""The writer's own promises, on families that are not bivariate bicycle codes too."""

import collections
import dataclasses
import types

import pytest
import stim

from demforge.circuits import MemoryExperiment, Noise, bb_code, memory_circuit
from demforge.circuits.codes.code import Check, Layout, Operator, Probe, Schedule
from demforge.circuits.experiments import _memory_writer as writer
from demforge.circuits.writing import timeline

UNIFORM = Noise("uniform", p=0.001)


def family(layout, schedule):
    n, k = len(layout.coordinates), len(layout.logicals["X"])
    return types.SimpleNamespace(
        has_own_order=True,
        takes_words=False,
        n=n,
        k=k,
        distance=None,
        labels={"c": "toy"},
        layout=layout,
        schedule=schedule,
    )


def ring(*, ancilla_sets=2):
    """A repetition code whose rounds last four steps but start every two, so they take turns with two ancillas."""
    checks = tuple(Check(Operator("Z", (i, (i + 1) % 5)), (i,), tag=f"edge[{i}]") for i in range(5))
    logicals = {"X": (Operator("X", tuple(range(5))),), "Z": (Operator("Z", (0,)),)}
    layout = Layout(coordinates=tuple((i,) for i in range(5)), checks=checks, logicals=logicals)
    cycle = tuple(tuple(Probe(i, 5 + 5 * turn + i, 0, (1, 2), 3) for i in range(5)) for turn in range(ancilla_sets))
    return family(layout, Schedule(period=2, cycle=cycle))


def xy_toric_code():
    def turn(operator):
        return operator._replace(pauli=operator.pauli.replace("Z", "Y"))

    code = bb_code("tc", size=3)
    checks = tuple(check._replace(operator=turn(check.operator)) for check in code.layout.checks)
    logicals = {basis: tuple(map(turn, operators)) for basis, operators in code.layout.logicals.items()}
    return family(dataclasses.replace(code.layout, checks=checks, logicals=logicals), code.schedule)


def unfolded(cycle, rounds, write):
    steps = timeline._Timeline(cycle)
    return [line for number in range(rounds) for line in write(steps.window(number, rounds))]


@pytest.mark.parametrize("code", [bb_code("cc", size=3), ring()], ids=["bb", "ring"])
@pytest.mark.parametrize("noise", ["phenomenological", "uniform", "si1000"])
@pytest.mark.parametrize("basis", ["Z", "both"])
def test_folding_changes_nothing(code, noise, basis, monkeypatch):
    def circuits():
        return [memory_circuit(code, noise=Noise(noise, p=0.01), rounds=r, basis=basis) for r in range(1, 14)]

    folded = circuits()
    assert any(isinstance(item, stim.CircuitRepeatBlock) for item in folded[-1])
    monkeypatch.setattr(writer, "fold_rounds", unfolded)
    for one, other in zip(folded, circuits(), strict=True):
        assert one.flattened() == other.flattened()
        one.detector_error_model()


def test_the_text_does_not_grow_with_the_rounds():
    short, long = (MemoryExperiment(bb_code("bb72"), noise=UNIFORM, rounds=r) for r in (10, 10**9))
    assert short.text().count("\n") == long.text().count("\n")
    assert long.circuit().num_detectors == 72 * 10**9


def test_rounds_overlap_and_tags_reach_the_error_model():
    circuit = memory_circuit(ring(), noise=UNIFORM, rounds=9)
    assert (circuit.num_ticks, circuit.num_qubits) == (2 * 9 + 2, 15)
    assert len(circuit.shortest_graphlike_error()) == 5
    tags = {each.tag for each in circuit.detector_error_model().flattened() if each.type == "detector"}
    assert tags == {f"edge[{i}]" for i in range(5)}


def test_a_qubit_used_twice_in_a_step_is_caught():
    with pytest.raises(AssertionError, match="twice in one step"):
        memory_circuit(ring(ancilla_sets=1), noise=UNIFORM, rounds=3)


@pytest.mark.parametrize("noise", ["uniform", "si1000"])
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_y_checks_give_the_same_model_under_unbiased_noise(noise, basis, oracle):
    plain, turned = (
        memory_circuit(code, noise=Noise(noise, p=0.001), rounds=2, basis=basis)
        for code in (bb_code("tc", size=3), xy_toric_code())
    )
    for kind in (0, 3):
        assert oracle.mechanisms(turned, types=[kind]).keys() == oracle.mechanisms(plain, types=[kind]).keys()


@pytest.mark.parametrize("noise", ["uniform", "si1000"])
@pytest.mark.parametrize(("basis", "full"), [("X", [0]), ("Z", [3]), ("both", [0, 3])])
def test_coordinates(noise, basis, full):
    circuit = memory_circuit(bb_code("tc", size=4), noise=Noise(noise, p=0.001), rounds=7, basis=basis)
    places = {qubit: tuple(place) for qubit, place in circuit.get_final_qubit_coordinates().items()}
    assert len(set(places.values())) == circuit.num_qubits
    rounds = collections.defaultdict(list)
    for x, y, t, kind in circuit.get_detector_coordinates().values():
        rounds[x, y, kind].append(t)
    assert {(x, y) for x, y, _ in rounds} == {places[ancilla] for ancilla in range(32, 64)}
    assert all(times == list(range(8) if kind in full else range(1, 7)) for (_, _, kind), times in rounds.items())
    for instruction in circuit:
        if instruction.name in ("CX", "CZ"):
            for one, other in instruction.target_groups():
                offsets = [(a - b) % 8 for a, b in zip(places[one.value], places[other.value], strict=True)]
                assert sorted(offsets) in ([0, 1], [0, 7])
