"""Hypergraph product codes and their seeded graphs."""

import hashlib
import math

import galois
import networkx
import numpy as np
import pytest
import stim

from demforge.circuits import HypergraphProductCode, Noise, memory_circuit, plan_experiments
from demforge.core import gf2
from support import symptom_table


def repetition(bits):
    return np.eye(bits - 1, bits, dtype=int) + np.eye(bits - 1, bits, 1, dtype=int)


def rank(matrix):
    return int(np.linalg.matrix_rank(galois.GF2(np.asarray(matrix, dtype=int))))


def supports(operators):
    return [gf2.from_support(operator.qubits) for operator in operators]


@pytest.mark.parametrize("size", [3, 5])
def test_the_product_of_repetition_codes_is_stims_surface_code(size):
    def graph(dem):
        edges = ([name for name in targets if name[0] == "D"] for targets in symptom_table(dem))
        return networkx.MultiGraph([(*edge, "boundary")[:2] for edge in edges])

    code = HypergraphProductCode(h1=repetition(size))
    assert (code.n, code.k, code.distance) == (size**2 + (size - 1) ** 2, 1, size)
    text = str(
        stim.Circuit.generated(
            "surface_code:unrotated_memory_z", distance=size, rounds=1, before_round_data_depolarization=0.5
        )
    )
    theirs = stim.Circuit(text.replace("DEPOLARIZE1(0.5)", "X_ERROR(0.1)")).detector_error_model()
    ours = memory_circuit(code, noise=Noise("code_capacity", p=0.1)).detector_error_model()
    assert networkx.is_isomorphic(graph(ours), graph(theirs)) and len(ours.shortest_graphlike_error()) == size


@pytest.mark.parametrize("seed", range(20))
def test_random_products_follow_the_formula_and_pair_their_logicals(seed):
    rng = np.random.default_rng(seed)
    h1, h2 = (rng.integers(0, 2, (rng.integers(2, 6), rng.integers(6, 9))) for _ in "12")
    for matrix in (h1, h2):
        matrix[:, 0] |= ~matrix.any(axis=1)
        matrix[-1] = matrix[0] if seed % 2 else matrix[-1]
    (m1, n1), (m2, n2), r1, r2 = h1.shape, h2.shape, rank(h1), rank(h2)
    code = HypergraphProductCode(h1=h1, h2=h2)
    x, z = (supports(check.operator for check in code.layout.checks if check.operator.pauli == pauli) for pauli in "XZ")
    assert code.n == n1 * n2 + m1 * m2
    assert code.k == (n1 - r1) * (n2 - r2) + (m1 - r1) * (m2 - r2) == code.n - gf2.rank(x) - gf2.rank(z)
    xs, zs = (supports(code.layout.logicals[pauli]) for pauli in "XZ")
    overlaps = np.array([[gf2.dot(a, b) for b in zs + z] for a in xs + x])
    assert np.array_equal(overlaps[: code.k, : code.k], np.eye(code.k)) and overlaps.sum() == code.k


@pytest.mark.parametrize(
    ("bits", "degrees"), [(48, (3, 4)), (24, (3, 4)), (120, (5, 6)), (4, (3, 4)), (9, (2, 3)), (12, (5, 6))]
)
@pytest.mark.parametrize("seed", range(3))
def test_graphs_are_regular_and_roomy_ones_have_no_four_cycles(bits, degrees, seed):
    checks = HypergraphProductCode(bits=bits, degrees=degrees, seed=seed).h1.astype(int)
    assert (set(checks.sum(axis=0)), set(checks.sum(axis=1))) == ({degrees[0]}, {degrees[1]})
    assert bits < 24 or np.triu(checks @ checks.T, 1).max() == 1


def test_a_seed_gives_the_same_code_in_every_release():
    def fingerprint(*arguments):
        (experiment,) = plan_experiments(
            "hgp", noise="code_capacity", p=0.01, **dict(zip(("bits", "degrees", "seed"), arguments, strict=True))
        )
        layout = experiment.code.layout
        return experiment.file_name, hashlib.sha256(
            repr([experiment.code.h1.tolist(), [each.qubits for each in layout.logicals["Z"]]]).encode()
        ).hexdigest()[:12]

    assert fingerprint(48, (3, 4), 1) == (
        "c=hgp,bits=48,degrees=3x4,seed=1,n=3600,k=144,d=10,r=1,basis=Z,noise=code_capacity,p=0.01.stim",
        "366dae194d61",
    )
    assert fingerprint(24, "5,6", 7) == (
        "c=hgp,bits=24,degrees=5x6,seed=7,n=976,k=16,d=8,r=1,basis=Z,noise=code_capacity,p=0.01.stim",
        "0e39de879bb9",
    )


@pytest.mark.parametrize(
    "name", ["code_capacity", "phenomenological", "uniform", "si1000", "depolarizing", "independent", "biased"]
)
@pytest.mark.parametrize("basis", ["X", "Z", "both"])
def test_every_noise_model_gives_a_deterministic_circuit(name, basis):
    code = HypergraphProductCode(h1=repetition(3), h2=[[1, 1, 1, 0], [0, 1, 1, 1]])
    circuit = memory_circuit(code, noise=Noise(name, p=0.01, eta=math.inf if name == "biased" else None), basis=basis)
    assert circuit.detector_error_model(approximate_disjoint_errors=True).num_observables == 2 * (1 + (basis == "both"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ({"bits": 50}, "use 48 or 52 bits"),
        ({"bits": 2}, "use 4 or 8 bits"),
        ({"bits": 48, "degrees": "3"}, "--degrees"),
        ({"bits": 48, "degrees": (0, 4)}, "--degrees"),
        ({"bits": 48, "seed": -1}, "--seed"),
        ({"bits": 4000}, "limit"),
        ({"bits": 48, "h1": [[1, 1]]}, "not both"),
        ({"h2": [[1, 1]]}, "--h1"),
        ({"h1": [[1, 1], [0, 0]]}, "row 2 has no ones"),
        ({"h1": [[1, 0], [0, 1]]}, "no logical qubit"),
    ],
)
def test_bad_input_names_its_cause(flags, cause):
    with pytest.raises(ValueError, match=cause):
        HypergraphProductCode(**flags)
