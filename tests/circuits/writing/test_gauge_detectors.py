"""Gauge detectors, against Higgott and Breuckmann, PRX 11, 031039."""

import collections
import math
import types

import pymatching
import pytest

from demforge.circuits import Noise, memory_circuit, subsystem_planar_code, subsystem_toric_code
from demforge.circuits.codes.code import Check, Layout, Operator, Stabilizer
from demforge.core.tags import Piece, take_pieces
from support import failures, sample

DEPOLARIZING = Noise("depolarizing", p=0.001)
Detector = collections.namedtuple("Detector", "place records pieces")


def detectors(circuit):
    found, count = [], 0
    for each in circuit.flattened():
        count += each.num_measurements
        if each.name == "DETECTOR":
            records = {count + target.value for target in each.targets_copy()}
            found.append(Detector(tuple(each.gate_args_copy()), records, take_pieces(each.tag)[0]))
    return found


def x_graph(word, noise):
    """The X detectors of the middle repeat, and the probabilities of the edges at each."""
    circuit = memory_circuit(subsystem_toric_code(4), noise=noise, basis="X", schedule=word, repeats=5)
    every = detectors(circuit)
    edges = collections.defaultdict(float)
    for error in circuit.detector_error_model(approximate_disjoint_errors=True).flattened():
        if error.type == "error":
            fired = [target.val for target in error.targets_copy() if target.is_relative_detector_id()]
            edges[tuple(index for index in fired if every[index].place[-1] == 0)] += error.args_copy()[0]
    assert set(map(len, edges)) <= {0, 2}
    around = collections.defaultdict(list)
    for edge, p in edges.items():
        for index in edge:
            around[index].append(p)
    middle = [index for index, each in enumerate(every) if each.place[-1] == 0 and each.place[-2] // len(word) == 2]
    return [(every[index], around[index]) for index in middle]


@pytest.mark.parametrize(
    ("noise", "g1", "g2", "flip"),  # Table II, in units of p/15.
    [(Noise("depolarizing", p=15e-6), 4, 8, 10), (Noise("independent", p=15e-6, eta=math.inf), 5, 10, 15)],
)
@pytest.mark.parametrize("r_z", [0, 1, 2, 3])
def test_table_1(noise, g1, g2, flip, r_z):
    space = [2 * g1 + 2 * r_z * g1, *[2 * g1 + 2 * r_z * g1 + 2 * r_z * g2] * 2]
    diagonal, time = [2 * g1] * 3, [3 * g1 + 2 * flip] * 2
    # Merging a face's two vertices doubles its edges, and joins the timelike ones in pairs.
    expected = [*2 * space, *2 * diagonal, *(2 * p for p in time)] if r_z else [*space, *diagonal, *time]
    graph = x_graph("Z" * r_z + "X", noise)
    assert len(graph) == (16 if r_z else 32)
    for _, rates in graph:
        assert [p * 1e6 for p in sorted(rates)] == pytest.approx(sorted(expected), rel=1e-3)


@pytest.mark.parametrize("q", [1, 2])
@pytest.mark.parametrize(
    ("a", "row"),
    [
        (1, (6, 6, 6, 14, 14, 14)),
        (2, (4, 6, 3, 10.67, 16, 8)),
        (3, (3.6, 6, 3, 9.6, 16, 8)),
        (5, (3.33, 6, 3, 8.89, 16, 8)),
        (10, (3.16, 6, 3, 8.42, 16, 8)),
    ],
)
def test_table_3(q, a, row):
    graph = x_graph("Z" * q + "X" * a, DEPOLARIZING)
    weights, degrees = [3 * len(each.records) / 2 for each, _ in graph], [len(rates) for _, rates in graph]
    assert (
        tuple(x for each in (weights, degrees) for x in (round(sum(each) / len(each), 2), max(each), min(each))) == row
    )


def test_sizes():
    circuit = memory_circuit(subsystem_toric_code(8), noise=DEPOLARIZING, basis="X", schedule="ZZXX", repeats=4)
    assert (circuit.num_measurements, sum(each.place[-1] == 0 for each in detectors(circuit))) == (2240, 896)


@pytest.mark.parametrize(
    ("word", "basis", "degree"), [("ZX", "X", 6), ("ZX", "Z", 6), ("X", "X", 3), ("X", "Z", 6), ("Z", "Z", 3)]
)
def test_code_capacity_gives_the_lattices_of_figure_7(word, basis, degree, oracle):
    circuit = memory_circuit(subsystem_toric_code(4), noise=Noise("code_capacity", p=0.1), basis=basis, schedule=word)
    edges = oracle.mechanisms(circuit)
    assert list(edges.values()) == pytest.approx([0.1] * 48)
    assert set(collections.Counter(index for fired, _ in edges for index in fired).values()) == {degree}


@pytest.mark.parametrize("code", [subsystem_toric_code(3), subsystem_planar_code(4)], ids=["toric", "planar"])
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
@pytest.mark.parametrize("word", ["ZZXX", "XIX", "IXZX,ZXIX"])
def test_the_pieces_add_up_to_the_whole_detectors(code, basis, word):
    on, off = (
        memory_circuit(code, noise=DEPOLARIZING, basis=basis, schedule=word, repeats=6, gauge_fixing=fixing)
        for fixing in (True, False)
    )
    gates_on, gates_off = ([each for each in circuit.flattened() if each.name != "DETECTOR"] for circuit in (on, off))
    assert gates_on == gates_off and on.num_detectors >= off.num_detectors + (basis != "Z")
    pieces = iter(detectors(on))
    for whole in detectors(off):
        group = [next(pieces)]
        if group[0].pieces is not None:
            ((name, _, total),) = group[0].pieces
            group += [next(pieces) for _ in range(total - 1)]
            assert total > 1 and [each.pieces for each in group] == [[(name, i, total)] for i in range(total)]
        assert group == sorted(group, key=lambda each: min(each.records))
        assert whole.pieces is None and {each.place for each in group} == {whole.place}
        assert whole.records == {
            r for r, n in collections.Counter(r for e in group for r in e.records).items() if n % 2
        }
    assert next(pieces, None) is None


def test_checks_in_several_stabilizers_or_in_none():
    operators = [("Z", (0,)), ("Z", (1,)), ("Z", (2,)), ("Z", (3,)), ("X", (0, 1, 2)), ("X", (3,))]
    layout = Layout(
        coordinates=tuple((qubit,) for qubit in range(5)),
        checks=tuple(Check(Operator(*operator), (index,)) for index, operator in enumerate(operators)),
        logicals={pauli: (Operator(pauli, (4,)),) for pauli in "XZ"},
        stabilizers=(Stabilizer((0, 1), (10,)), Stabilizer((1, 2), (11,))),
    )
    code = types.SimpleNamespace(
        has_own_order=True, takes_words=True, n=5, k=1, distance=1, labels={"c": "toy"}, layout=layout
    )
    circuit = memory_circuit(code, noise=Noise("phenomenological", p=0.01), schedule="ZX", repeats=1)
    circuit.detector_error_model()
    assert [(each.place[:2], each.pieces) for each in detectors(circuit)] == [
        ((10, 0), [Piece(0, 0, 2)]),
        ((10, 0), [Piece(0, 1, 2), Piece(1, 0, 2)]),
        ((11, 0), [Piece(1, 1, 2)]),
        ((3, 0), []),
        ((10, 2), None),
        ((11, 2), None),
    ]


@pytest.mark.parametrize(
    ("word", "repeats", "noise", "errors"),
    [  # Errors in 50,000 shots at L = 8, with and without gauge fixing, from a separate implementation.
        ("ZZXX", 4, Noise("depolarizing", p=0.006), (1467, 2892)),
        ("ZXXX", 4, Noise("independent", p=0.007, eta=math.inf), (1423, 6857)),
        ("IX", 8, Noise("independent", p=0.01, eta=math.inf), (271, 35728)),
    ],
)
def test_reference_rates_under_stock_pymatching(word, repeats, noise, errors):
    code, shots = subsystem_toric_code(8), 6000
    for fixing, count in zip((True, False), errors, strict=True):
        circuit = memory_circuit(code, noise=noise, basis="X", schedule=word, repeats=repeats, gauge_fixing=fixing)
        model = circuit.detector_error_model(decompose_errors=True, approximate_disjoint_errors=True)
        events, flips = sample(circuit, shots)
        rate = failures(pymatching.Matching.from_detector_error_model(model).decode_batch(events), flips) / shots
        expected = count / 50_000
        error = math.sqrt(expected * (1 - expected) * (1 / shots + 1 / 50_000))
        assert abs(rate - expected) <= max(0.15 * expected, 3 * error)
