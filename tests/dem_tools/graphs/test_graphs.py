"""The cycle search and the splitting of hyperedges, against brute force."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from demforge.core import gf2
from demforge.core.sparse import binary
from demforge.dem_tools.graphs.cycles import NEVER, graphlike_distance, lightest_basis
from demforge.dem_tools.graphs.edges import Edges, Hypergraph
from demforge.dem_tools.graphs.splitting import covering_edges, split

seeds = st.integers(0, 10**6)


def random_edges(rng, count, words):
    ends = np.sort([rng.choice(7, 2, replace=False) for _ in range(count)])
    labels = rng.integers(0, 4, (count, words), dtype=np.uint64) * rng.integers(0, 2, (count, 1), dtype=np.uint64)
    return Edges(6, ends, labels << np.uint64(62), rng.uniform(0.01, 0.3, count))


def as_integers(words):
    return [int.from_bytes(line.tobytes(), "little") for line in words]


@given(seeds, st.integers(1, 11), st.integers(1, 2))
def test_the_lightest_basis_spans_the_light_cycles(seed, count, words):
    rng = np.random.default_rng(seed)
    edges, weights = random_edges(rng, count, words), rng.integers(1, 9, count)
    nodes = gf2.from_array(edges.incidence().T.toarray())
    cycles = [
        (weights[list(gf2.support(chosen))].sum(), chosen.bit_count(), gf2.combine(as_integers(edges.labels), chosen))
        for chosen in range(1, 2**count)
        if gf2.combine(nodes, chosen) == 0
    ]
    basis, basis_weights = lightest_basis(edges, weights, edges.labels[:0], weights[:0])
    for limit in {weight - less for weight, _, _ in cycles for less in (0, 1)} | {NEVER - 1}:
        expected = [label for weight, _, label in cycles if weight <= limit]
        found = as_integers(basis[basis_weights <= limit])
        assert len(found) == gf2.rank(expected) == gf2.rank(expected + found)
    assert graphlike_distance(edges) == min((size for _, size, label in cycles if label), default=None)


@given(seeds, st.integers(3, 6))
def test_a_hyperedge_gets_the_likeliest_split_with_the_right_label(seed, size):
    rng = np.random.default_rng(seed)
    edges = random_edges(rng, 13, 1)
    nodes = rng.choice(6, size, replace=False)
    label = rng.integers(0, 4, (1, 1), dtype=np.uint64) << np.uint64(62)
    covers = [
        (np.bitwise_xor.reduce(edges.labels[list(chosen), 0]) == label[0, 0], edges.probabilities[list(chosen)].prod())
        for length in range(1, size + 1)
        for chosen in itertools.combinations(range(13), length)
        if sorted(node for edge in chosen for node in edges.ends[edge] if node < 6) == sorted(nodes)
    ]
    result = split(Hypergraph(binary(np.isin(np.arange(6), nodes)[:, None]), label, np.array([0.01])), edges)
    assert result.uncovered[0] == (not covers)
    if covers:
        adds_up, probability = max(covers)
        assert result.mislabelled[0] != adds_up
        assert edges.probabilities[result.used].prod() == pytest.approx(probability)


@given(seeds)
def test_even_hyperedges_can_always_be_covered(seed):
    rng = np.random.default_rng(seed)
    checks = np.array(
        [np.isin(np.arange(12), rng.choice(12, rng.choice([2, 4, 6]), replace=False)) for _ in range(9)]
    ).T
    mechanisms = Hypergraph(binary(checks), rng.integers(0, 8, (9, 1), dtype=np.uint64), np.full(9, 0.01))
    result = split(mechanisms, covering_edges(mechanisms))
    assert np.array_equal(binary(result.edges.incidence() @ result.parts).toarray(), checks)
