"""Small-set-flip and PAL, against brute force and the paper's rates."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg
import stim

from demforge.circuits import HypergraphProductCode, Noise, memory_circuit
from demforge.decoders import SmallSetFlip, inspect_model, predict
from demforge.decoders.ssf._cosets import CosetSearch
from demforge.decoders.ssf._kernel import best_flips
from demforge.dem_tools import ErrorModel
from support import count_failures, packed, sample, wrong_single_faults

NAMES = ("ssf", "ssf-pal", "bp-ssf", "bp-ssf-pal")


def circuit(code, p, noise="code_capacity", basis="X", eta=None, **options):
    code = HypergraphProductCode(bits=code, seed=1) if isinstance(code, int) else code
    return memory_circuit(code, noise=Noise(noise, p=p, eta=eta), basis=basis, **options)


@pytest.mark.parametrize(("height", "width"), [(3, 4), (5, 6), (1, 3), (2, 2), (4, 4), (8, 8)])
def test_the_best_flip_has_the_score_that_brute_force_finds(height, width):
    size, rng = height * width, np.random.default_rng(0)
    if size <= 12:
        views = np.arange(2**size, dtype=np.uint64)
    else:
        count = 2000 if size < 64 else 60
        bits = rng.random((count, size)) < rng.random((count, 1))
        views = (bits.astype(np.uint64) << np.arange(size, dtype=np.uint64)).sum(axis=1)
    effects = np.zeros(1, dtype=np.uint64)
    rows = [sum(1 << column * height + row for column in range(width)) for row in range(height)]
    for qubit in rows + [2**height - 1 << column * height for column in range(width)]:
        effects = np.append(effects, effects ^ np.uint64(qubit))
    gains = np.bitwise_count(views)[:, None].astype(int) - np.bitwise_count(views[:, None] ^ effects)
    scores = gains / np.maximum(np.bitwise_count(np.arange(len(effects))), 1)
    gain, count, chosen = best_flips(views, height, width).T
    assert np.array_equal(scores[np.arange(len(views)), chosen], scores.max(axis=1))
    assert np.array_equal(gain / np.maximum(count, 1), scores.max(axis=1))


@pytest.mark.parametrize(
    "flags",
    [
        {"bits": 16},
        {"bits": 12, "degrees": (5, 6)},
        {"h1": np.eye(6, 7, dtype=int) + np.eye(6, 7, 1, dtype=int)},
    ],
)
def test_ssf_stops_only_where_no_subset_of_a_generator_gains(flags):
    code = HypergraphProductCode(**flags)
    source, checks = circuit(code, 0.05), {"X": [], "Z": []}
    for check in code.layout.checks:
        checks[check.operator.pauli].append(np.isin(np.arange(code.n), check.operator.qubits))
    shots, _ = sample(source, 40, bit_packed=True)
    decoding = predict(source, shots, decoder="ssf")
    left = np.unpackbits(decoding.unexplained, axis=1, count=source.num_detectors, bitorder="little").astype(int)
    assert (~decoding.cleared).sum() > 0 and left.sum() < np.unpackbits(shots).sum() / 2
    for generator in checks["Z"]:
        subsets = np.array(list(itertools.product((0, 1), repeat=generator.sum())))
        effects = subsets @ np.array(checks["X"])[:, generator].T % 2
        assert (2.0 * left @ effects.T <= effects.sum(axis=1)).all()


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("basis", "eta"), [("X", None), ("Z", None), ("both", None), ("both", 0.5)])
def test_every_single_fault_is_corrected(name, basis, eta):
    surface = HypergraphProductCode(h1=np.eye(4, 5, dtype=int) + np.eye(4, 5, 1, dtype=int), h2=[[1, 1, 0], [0, 1, 1]])
    assert wrong_single_faults(name, circuit(20, 0.01, basis=basis, eta=eta)) == 0
    assert wrong_single_faults(name, circuit(surface, 0.01, basis=basis, eta=eta)) == 0


@pytest.mark.parametrize("name", ["ssf", "bp-ssf-pal"])
@pytest.mark.parametrize("basis", "XZ")
def test_errors_that_fire_one_check_do_not_blur_the_bases(name, basis):
    chain = np.eye(2, 3, dtype=int) + np.eye(2, 3, 1, dtype=int)
    hamming = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
    for h1 in (chain, scipy.linalg.block_diag(chain, chain), [*hamming, hamming[0]]):
        code = HypergraphProductCode(h1=h1, h2=chain)
        assert wrong_single_faults(name, circuit(code, 0.01, basis=basis, eta=0.5)) == 0


@pytest.mark.parametrize("seed", range(12))
def test_products_of_irregular_matrices_are_decoded(seed):
    rng = np.random.default_rng(seed)
    h1, h2 = (matrix[matrix.any(axis=1)].astype(int) for matrix in rng.random((2, 4, 7)) < 0.35)
    model = ErrorModel.from_stim(circuit(HypergraphProductCode(h1=h1, h2=h2), 0.01, basis="both"))
    assert predict(model, packed(model.check_matrix.T.toarray()), decoder="ssf-pal").cleared.all()


def test_an_observable_of_both_bases_is_refused():
    model = ErrorModel.from_stim(circuit(8, 0.01, basis="both"))
    flips = model.observable_matrix.toarray()
    with pytest.raises(ValueError, match=r"L0 do not belong to one basis.*relay-osd"):
        SmallSetFlip().compile_decoder_for_dem(dem=replace(model, observable_matrix=[flips[0] ^ flips[-1]]))


def test_pal_removes_nine_failures_in_ten():
    source = circuit(48, 0.01)
    shots, flips = sample(source, 10_000, bit_packed=True)
    counts = []
    for name in ("ssf", "ssf-pal"):
        decoding = predict(source, shots, decoder=name)
        counts.append(((decoding.predictions != flips).any(axis=1) | ~decoding.cleared).sum())
    assert 350 < counts[0] < 750 and 10 * counts[1] < counts[0]  # The paper has about 500 and 4.


def test_ssf_and_pal_finish_what_bp_leaves():
    source = circuit(24, 0.045)
    shots, flips = sample(source, 1000, bit_packed=True)
    alone, with_pal = (predict(source, shots, decoder=name) for name in ("bp-ssf", "bp-ssf-pal"))
    assert alone.cleared[~alone.left_by_bp].all() and not (alone.cleared & ~with_pal.cleared).any()
    assert 0 < alone.cleared[alone.left_by_bp].sum() < with_pal.cleared[alone.left_by_bp].sum()
    finished = alone.cleared & alone.left_by_bp
    assert (alone.predictions == flips).all(axis=1)[finished].mean() > 0.7


def test_the_order_of_the_detectors_does_not_matter():
    model = ErrorModel.from_stim(circuit(20, 0.01))
    order = np.random.default_rng(0).permutation(model.num_detectors)
    parts = {"observable_matrix": model.observable_matrix, "priors": model.priors}
    mixed = ErrorModel(check_matrix=model.check_matrix[order], tags=[model.tags[each] for each in order], **parts)
    assert wrong_single_faults("ssf", mixed.to_dem()) == 0


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("noise", "rounds"), [("phenomenological", 1), ("uniform", 2)])
def test_faulty_measurements_are_refused(name, noise, rounds):
    source = circuit(8, 0.001, noise, rounds=rounds, gate_order="colouring" if noise == "uniform" else None)
    with pytest.raises(ValueError, match=r"measured more than once.*'relay-osd'"):
        predict(source, sample(source, 1, bit_packed=True)[0], decoder=name)
    assert name not in inspect_model(source)["decoders"] and name in inspect_model(circuit(8, 0.01))["decoders"]


def test_heavy_generators_and_missing_tags_are_refused():
    heavy = circuit(HypergraphProductCode(bits=20, degrees=(9, 10)), 0.01).detector_error_model()
    with pytest.raises(ValueError, match=r"cannot enumerate.*19 qubits.*relay-osd"):
        SmallSetFlip().compile_decoder_for_dem(dem=heavy)
    bare = stim.DetectorErrorModel(re.sub(r"\[lines=.*\]", "", str(circuit(8, 0.01).detector_error_model())))
    with pytest.raises(ValueError, match="'lines' tags"):
        SmallSetFlip().compile_decoder_for_dem(dem=bare)


@pytest.mark.parametrize("most_exact", [20, 0])
@pytest.mark.parametrize(("rows", "width"), [(9, 16), (62, 70), (4, 4)])
def test_a_line_gets_the_lightest_word_of_its_coset(rows, width, most_exact):
    rng = np.random.default_rng(width)
    checks = np.hstack([np.eye(rows), rng.integers(0, 2, (rows, width - rows))]).astype(np.uint8)
    free = (np.arange(2 ** (width - rows))[:, None] >> np.arange(width - rows) & 1).astype(np.uint8)
    codewords, search = np.hstack([free @ checks[:, rows:].T & 1, free]), CosetSearch(checks, most_exact=most_exact)
    for word in rng.integers(0, 2, (30, width), dtype=np.uint8):
        found = search(word)
        assert not (checks @ (found ^ word) & 1).any() and found.sum() == (codewords ^ word).sum(axis=1).min()


def test_pal_reaches_the_papers_rate_on_a_graph_where_osd_alone_does_not():
    """The paper has 4e-4 at this size. With the answers of BP-OSD as they come, this graph fails at 6e-3."""
    circuit = memory_circuit(HypergraphProductCode(bits=48, seed=77), noise=Noise("code_capacity", p=0.01), basis="X")
    ours, papers = (count_failures(name, circuit, 30_000) for name in ("ssf-pal", "ssf-pal-paper"))
    assert ours <= 6 < papers <= 35
