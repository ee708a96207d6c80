"""Distances of codes, circuits and models, against brute force, Stim and published values."""

import functools
import itertools
import json
import math
import operator
import re

import numpy as np
import pytest
import stim
from hypothesis import given, settings, strategies

from demforge import CssCode, Noise, TailoredCode, XCubeCode, bb_code, distance, memory_circuit, subsystem_toric_code
from demforge.cli import main
from support import colour_matrix, published, random_dem, shuffled, surface_circuit, symptom_table

NOISE = Noise("uniform", p=0.001)


def is_logical_error(errors):
    rest = functools.reduce(operator.xor, errors)
    return bool(rest) and all(target[0] == "L" for target in rest)


def assert_witness(dem, found):
    errors = [frozenset(error.split()) for error in found.witness]
    assert len(errors) == found.upper and set(errors) <= symptom_table(dem).keys() and is_logical_error(errors)


def brute_force(dem):
    table = symptom_table(dem)
    for weight in range(1, len(table) + 1):
        if found := [errors for errors in itertools.combinations(table, weight) if is_logical_error(errors)]:
            return weight, len(found), sum(math.prod(map(table.get, errors)) for errors in found)
    return None, None, None


def two_bases(seed):
    """Two random models with some sums of their errors, and at times without those errors themselves."""
    rng = np.random.default_rng(seed)
    x, z = (
        [
            " ".join(each)
            for each in symptom_table(random_dem(seed + side, detectors=3, observables=1, errors=5, sizes=(1, 2, 3)))
        ]
        for side in (0, 1)
    )
    z = [re.sub(r"\d+", lambda match: str(int(match[0]) + 70), each) for each in z]
    sums = [f"{rng.choice(x)} ^ {rng.choice(z)} D5 D5" for _ in range(4)]
    return stim.DetectorErrorModel("\n".join(f"error(0.01) {each}" for each in x[seed % 2 :] + z + sums))


@settings(max_examples=150)
@given(strategies.integers(0, 2**31), strategies.sampled_from([(0, 1, 2, 3), (1, 2), (2, 3, 4), None]))
def test_models_against_brute_force(seed, sizes):
    dem = two_bases(seed) if sizes is None else random_dem(seed, observables=[1, 70][seed % 2], errors=11, sizes=sizes)
    weight, count, probability = brute_force(dem)
    found, early = distance(dem, count=True), distance(dem, seconds=0)
    assert (found.lower, found.upper, found.count, found.probability) == (
        weight,
        weight,
        count,
        pytest.approx(probability),
    )
    if weight:
        assert early.lower <= weight <= early.upper and found.is_count_exact
        assert_witness(dem, found)
        assert_witness(dem, early)


def test_a_basis_whose_errors_never_happen_alone_only_bounds_the_distance():
    dem = stim.DetectorErrorModel("""
        error(0.1) D0 D1 D2 L0
        error(0.1) D0 D1 D2 D3 D4
        error(0.1) D3 D5
        error(0.1) D4 D5
    """)
    assert (distance(dem).lower, distance(dem).upper) == (4, 4)


@pytest.mark.parametrize(("name", "basis", "expected"), [("bb72", "both", 6), ("bb90", "X", 8), ("gross", "Z", 10)])
def test_ibms_schedule_with_nothing_but_its_matrix(name, basis, expected):
    """The values are those of tropidist (arXiv:2611.08247)."""
    dem = shuffled(memory_circuit(bb_code(name), noise=NOISE, rounds=4, basis=basis).detector_error_model(), 0)[0]
    found = distance(dem, processes=2)
    assert (found.lower, found.upper) == (expected, expected)
    assert_witness(dem, found)


@pytest.mark.parametrize(("pattern", "expected"), [("c=bb72,from=google*", 6), ("c=color,*d=5*", 5)])
def test_published_circuits(pattern, expected):
    found = distance(published(pattern))
    assert (found.lower, found.upper, len(found.faults)) == (expected, expected, expected)


@pytest.mark.parametrize("size", [3, 7])
def test_surface_codes_against_stim(size):
    circuit = surface_circuit(size)
    assert distance(circuit).lower == len(circuit.shortest_graphlike_error()) == size


@pytest.mark.parametrize(
    "build",
    [
        lambda: bb_code("gt98"),
        lambda: bb_code("lc224"),
        lambda: subsystem_toric_code(5),
        lambda: TailoredCode(5),
        lambda: XCubeCode(4),
    ],
)
def test_codes_of_known_distance(build):
    found = distance(code := build())
    assert found.lower == found.upper == len(found.witness) == code.distance


def test_gross_from_shuffled_and_redundant_matrices():
    rng, code = np.random.default_rng(0), bb_code("gross")
    order = rng.permutation(144)
    hx, hz = (
        rng.permutation(np.vstack([each, rng.integers(0, 2, (20, 72)) @ each % 2]))[:, order]
        for each in (code.x_check_matrix, code.z_check_matrix)
    )
    found = distance(CssCode(hx=hx, hz=hz))
    other, logicals = (hz, code.z_logicals) if found.type == "X" else (hx, code.x_logicals)
    assert found.lower == found.upper == 12 and not (other[:, found.witness].sum(axis=1) % 2).any()
    assert (logicals[:, order[list(found.witness)]].sum(axis=1) % 2).any()


def test_counts_and_types_of_codes():
    assert distance(CssCode(hx=colour_matrix(3), hz=colour_matrix(3)), count=True).count == 2 * 7  # Hamming's words.
    pairs = np.eye(3, 4, dtype=int) + np.eye(3, 4, 1, dtype=int)
    with pytest.warns(UserWarning, match="gauge"):
        bacon_shor = CssCode(hx=np.kron(np.eye(3), pairs), hz=np.kron(pairs[:2, :3], np.eye(4)))
    found = [distance(bacon_shor, type=pauli, count=True) for pauli in "XZ"]
    assert [(each.upper, each.count) for each in found] == [(3, 4**3), (4, 3**4)]


def test_ctrl_c_gives_the_interval_so_far():
    def interrupt(found):
        if found.lower == 4:
            raise KeyboardInterrupt

    found = distance(bb_code("bb288"), on_progress=interrupt)
    assert found.lower == 4 and found.upper == len(found.witness) >= 18 and not found.is_exact


def test_faults_are_placed_by_gate_qubits_and_round():
    circuit = stim.Circuit("""
        R 0 1 2
        REPEAT 3 {
            TICK
            MR 2
        }
        REPEAT 1 {
            CX 0 1
            X_ERROR[mine](0.1) 1
        }
        TICK
        M 1
        M(0.1) 1
        DETECTOR rec[-1]
        OBSERVABLE_INCLUDE(0) rec[-2]
    """)
    assert sorted(distance(circuit).faults) == [
        "X1 from X_ERROR after CX on qubit 1, in round 4, tick 3",
        "a wrong result from M on qubit 1, in round 4, tick 4",
    ]
    looped = surface_circuit(5)
    assert distance(looped).faults == distance(looped.flattened()).faults


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        ("error(0.1) D0", "no observable"),
        ("error(0.1) D0 L0", "without firing"),
        ("M 0\nOBSERVABLE_INCLUDE(0) rec[-1]", "no noise"),
    ],
)
def test_no_distance_is_said_plainly(text, statement, tmp_path, capsys):
    (path := tmp_path / "model").write_text(text)
    assert main(["distance", "--in", str(path)]) == 0 and statement in capsys.readouterr().out
    assert main(["distance", "--in", str(path), "--json"]) == 0 and json.loads(capsys.readouterr().out)["lower"] is None


def test_the_command_counts_a_single_error(tmp_path, capsys):
    (path := tmp_path / "one.dem").write_text("error(0.1) D0 L0\nerror(0.2) D0")
    assert main(["distance", "--in", str(path), "--count"]) == 0
    assert "1 logical error has that weight, with a total probability of 0.02" in capsys.readouterr().out


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savetxt("h.txt", colour_matrix(5), fmt="%d")
    surface_circuit().to_file("surface.stim")
    for flags, expected in [
        ("--hx h.txt --hz h.txt", 5),
        ("--code bb72", 6),
        ("tailored --size 4", 4),
        ("--in surface.stim", 3),
    ]:
        assert main(f"distance {flags} --json --count --processes auto --seconds 100".split()) == 0
        found = json.loads(capsys.readouterr().out)
        assert found["lower"] == found["upper"] == len(found["witness"]) == expected and found["is_count_exact"]
    for flags in (
        "",
        "--hx h.txt",
        "surface.stim",
        "--in surface.stim --code bb72",
        "xcube --code 1",
        "--code bb72 --seconds -1",
    ):
        assert main(f"distance {flags}".split()) == 2
