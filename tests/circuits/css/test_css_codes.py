import itertools
import pickle
import warnings

import numpy as np
import pytest
import scipy.sparse
import sinter
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits import CssCode, Noise, memory_circuit, plan_experiments, subsystem_toric_code
from demforge.cli import main
from demforge.core import InputError

gauge_expected = pytest.mark.filterwarnings("ignore:row .* anticommutes")

HAMMING = np.array([[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]])


def bacon_shor(size, *, periodic=False):
    identity = np.eye(size, dtype=int)
    pairs = (identity + np.roll(identity, 1, axis=1))[: size - 1 + periodic]
    return np.kron(identity, pairs), np.kron(pairs, identity)


def triangles(size):
    code = subsystem_toric_code(size)
    operators = [check.operator for check in code.layout.checks]
    return [np.array([np.isin(range(code.n), o.qubits) for o in operators if o.pauli == p], int) for p in "XZ"]


def stabilizers(code, pauli):
    """The qubits of each stabilizer of one type."""
    found = []
    for stabilizer in code.layout.stabilizers:
        factors = [code.layout.checks[index].operator for index in stabilizer.checks]
        if factors[0].pauli == pauli:
            counts = np.bincount([qubit for factor in factors for qubit in factor.qubits])
            found.append(tuple(np.flatnonzero(counts % 2).tolist()))
    return found


def shuffled(matrices, seed):
    rng = np.random.default_rng(seed)
    return dict(zip(("hx", "hz"), map(rng.permutation, matrices), strict=True))


@pytest.mark.parametrize("noise", ["phenomenological", "uniform", "si1000", "depolarizing"])
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_a_stabilizer_code_takes_rounds(noise, basis):
    circuit = memory_circuit(CssCode(hx=HAMMING, hz=HAMMING), noise=Noise(noise, p=0.001), rounds=5, basis=basis)
    own_basis_only = noise == "phenomenological"
    assert circuit.detector_error_model().num_detectors == (36 if basis == "both" else 18 if own_basis_only else 30)


def gen(tmp_path, hx, hz, flags):
    np.savetxt(tmp_path / "hx.csv", hx, fmt="%d", delimiter=",")
    scipy.sparse.save_npz(tmp_path / "hz.npz", scipy.sparse.csr_array(hz))
    return main(["gen", "css", "--hx", f"{tmp_path}/hx.csv", "--hz", f"{tmp_path}/hz.npz", *flags.split()])


def mask(qubits):
    return sum(1 << qubit for qubit in qubits)


def span(vectors):
    members = {0}
    for vector in vectors:
        members |= {member ^ vector for member in members}
    return members


def commutant(vectors, others):
    return {vector for vector in vectors if not any((vector & other).bit_count() % 2 for other in others)}


@settings(derandomize=True, deadline=None, max_examples=200)
@given(*[st.lists(st.integers(1, 127), min_size=1, max_size=6)] * 2)
@gauge_expected
def test_stabilizers_and_bare_logicals_match_brute_force(xs, zs):
    hx, hz = ([[row >> bit & 1 for bit in range(7)] for row in rows] for rows in (xs, zs))
    if commutant(range(128), zs) <= span(xs):
        with pytest.raises(InputError, match="k = 0"):
            CssCode(hx=hx, hz=hz)
        return
    code = CssCode(hx=hx, hz=hz)
    logicals = {pauli: [mask(operator.qubits) for operator in code.layout.logicals[pauli]] for pauli in "XZ"}
    for pauli, rows, others in (("X", xs, zs), ("Z", zs, xs)):
        centre = [mask(qubits) for qubits in stabilizers(code, pauli)]
        assert span(centre) == commutant(span(rows), others)
        assert span(centre + logicals[pauli]) == commutant(range(128), others)
        assert len(span(rows)) == len(span(centre)) << code.gauge_qubits
    pairing = [[(x & z).bit_count() % 2 for z in logicals["Z"]] for x in logicals["X"]]
    assert pairing == np.eye(code.k).tolist()


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    *[st.lists(st.integers(1, 255), min_size=1, max_size=3)] * 2,
    st.sampled_from(["ZX", "ZZXX", "XZZIX"]),
    st.sampled_from(["X", "Z", "both"]),
)
@gauge_expected
def test_any_code_has_deterministic_detectors_and_no_collisions(oracle, xs, zs, word, basis):
    hx, hz = ([[row >> bit & 1 for bit in range(8)] for row in rows] for rows in (xs, zs))
    code = CssCode(hx=hx, hz=hz)
    circuit = memory_circuit(code, noise=Noise("uniform", p=0.001), schedule=word, repeats=2, basis=basis)
    assert circuit.detector_error_model().num_observables == code.k * (1 + (basis == "both"))
    for layer in oracle.layers(circuit):
        qubits = [qubit for name, qubit in layer if name == "CX"]
        assert len(qubits) == len(set(qubits))


def test_a_stabilizer_code_keeps_its_rows_and_gives_no_warning():
    rows = np.vstack([HAMMING, HAMMING[0] ^ HAMMING[1], HAMMING[0]])
    with warnings.catch_warnings(action="error"):
        code = CssCode(hx=rows, hz=scipy.sparse.csc_matrix(HAMMING))
    assert stabilizers(code, "X") == [tuple(np.flatnonzero(row)) for row in rows]
    assert (code.hx == rows).all()
    assert pickle.loads(pickle.dumps(code)) == code == CssCode(hx=rows.tolist(), hz=HAMMING)


@pytest.mark.parametrize(("size", "periodic", "seed"), list(itertools.product([3, 6, 9], [False, True], range(3))))
@gauge_expected
def test_bacon_shor_gets_neighbouring_columns(size, periodic, seed):
    code = CssCode(**shuffled(bacon_shor(size, periodic=periodic), seed))
    grid = np.arange(size * size).reshape(size, size)
    for pauli, lines in (("X", grid.T), ("Z", grid)):
        expected = [tuple(sorted([*lines[i], *lines[(i + 1) % size]])) for i in range(size - 1 + periodic)]
        assert sorted(stabilizers(code, pauli)) == sorted(expected)


@gauge_expected
def test_the_subsystem_toric_code_gets_all_its_faces():
    code = CssCode(**shuffled(triangles(4), 0))
    assert (code.n, code.k, code.gauge_qubits) == (48, 2, 16)
    for pauli in "XZ":
        assert len(stabilizers(code, pauli)) == 16
        assert sorted(stabilizers(code, pauli)) == sorted(stabilizers(subsystem_toric_code(4), pauli))


@pytest.mark.parametrize("basis", "XZ")
@pytest.mark.parametrize("word", ["ZX", "Z2X2"])
@pytest.mark.parametrize(("make", "size"), [(bacon_shor, 3), (bacon_shor, 5), (triangles, 3), (triangles, 4)])
def test_subsystem_codes_keep_their_distance(tmp_path, capsys, make, size, word, basis):
    flags = f"--schedule {word} --repeats 3 --basis {basis} --noise depolarizing --p 0.001"
    assert gen(tmp_path, *make(size), flags) == 0
    captured = capsys.readouterr()
    assert "warning: row 1 of --hx anticommutes" in captured.err
    model = stim.Circuit(captured.out).detector_error_model(decompose_errors=True)
    assert len(model.shortest_graphlike_error(ignore_ungraphlike_errors=False)) == size


@pytest.mark.parametrize("basis", "XZ")
def test_the_steane_code_has_distance_three(tmp_path, capsys, oracle, basis):
    assert gen(tmp_path, HAMMING, HAMMING, f"--repeats 3 --basis {basis} --noise phenomenological --p 0.01") == 0
    captured = capsys.readouterr()
    assert captured.err == ""
    assert oracle.distance(list(oracle.mechanisms(stim.Circuit(captured.out))), at_most=3) == 3


def test_a_code_may_have_one_type_of_check(tmp_path, capsys):
    assert gen(tmp_path, [[0, 0, 0]], [[1, 1, 0], [0, 0, 0], [0, 1, 1]], "--repeats 2 --noise uniform --p 0.01") == 0
    captured = capsys.readouterr()
    assert "no X checks" in captured.err and "rows of zeros: 1 in all, from row 2" in captured.err
    assert len(stim.Circuit(captured.out).shortest_graphlike_error()) == 3


def test_file_names_tell_matrices_apart_and_guess_no_distance(tmp_path, capsys):
    for hx in (HAMMING, HAMMING[::-1], HAMMING):
        assert gen(tmp_path, hx, HAMMING, f"--noise code_capacity --p 0.1 --out_dir {tmp_path}/out") == 0
    first, second, third = map(sinter.comma_separated_key_values, capsys.readouterr().out.split())
    assert first == third != second
    assert (first["c"], first["n"], first["k"], type(first["h"]), "d" in first) == ("css", 7, 1, str, False)


@pytest.mark.parametrize(
    ("hx", "hz", "flags", "cause"),
    [
        (HAMMING, HAMMING[:, :6], "--repeats 2", "--hx is 3 x 7 and --hz is 3 x 6"),
        (HAMMING.T, HAMMING, "--repeats 2", "transposed"),
        ([[1, 1]], [[1, 1]], "--repeats 2", "k = 0"),
        ([[0, 0]], [[0, 0]], "--repeats 2", "no check to measure"),
        (2 * HAMMING, HAMMING, "--repeats 2", "line 1: entry 4 is '2'"),
        (HAMMING, HAMMING, "", "not known"),
    ],
)
def test_bad_input_exits_with_the_cause(tmp_path, capsys, hx, hz, flags, cause):
    assert gen(tmp_path, hx, hz, f"{flags} --noise uniform --p 0.01") == 2
    captured = capsys.readouterr()
    assert cause in captured.err and not captured.out


def test_a_plan_never_takes_the_rows_of_a_matrix_for_codes():
    sparse = scipy.sparse.csr_matrix(HAMMING)
    with pytest.raises(InputError, match="use CssCode"):
        plan_experiments("css", hx=sparse, hz=sparse, noise="code_capacity", p=0.1)
