"""Each part of the search against brute force. A wrong lower bound is the worst fault that it can have."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from demforge.core import gf2
from demforge.core.search import Bounds, Effort, Problem, Spent, _effort, lightened, narrow
from demforge.core.search._automorphisms import find_automorphisms, orbits
from demforge.core.search._provers import Direct, Lifting
from demforge.core.search._rounds import _collapse, collapses
from demforge.core.sparse import binary, pack_columns

SEEDS = strategies.integers(0, 2**32)


def problem_of(checks, labels):
    return Problem(binary(np.asarray(checks, dtype=np.uint8)), pack_columns(binary(np.asarray(labels, dtype=np.uint8))))


def lightest_solutions(problem):
    """By adding up the whole kernel."""
    basis = gf2.null_space(gf2.from_array(problem.checks.toarray()), problem.width)
    kernel = np.zeros(1, np.uint64)
    for vector in basis:
        kernel = np.append(kernel, kernel ^ np.uint64(vector))
    masks = gf2.from_array(np.unpackbits(problem.labels.view(np.uint8), axis=1).T)
    kernel = kernel[np.any([np.bitwise_count(kernel & np.uint64(mask)) % 2 for mask in {0, *masks}], axis=0)]
    weights = np.bitwise_count(kernel)
    return {tuple(gf2.support(vector)) for vector in kernel[weights == weights.min(initial=99)].tolist()}


def random_problem(seed):
    rng = np.random.default_rng(seed)
    height = rng.integers(1, 24)
    width, sizes = height + rng.integers(0, 10), [(1, 2), (0, 1, 2, 3), (2, 3, 4), (3,), (3, 5, 7)][rng.integers(5)]
    checks = np.zeros((height, width), dtype=np.uint8)
    for column in range(width):
        checks[rng.choice(height, min(rng.choice(sizes), height), replace=False), column] = 1
    labels = rng.random((rng.choice([1, 2, 70]), width)) < 0.3
    labels[:65] &= len(labels) < 70
    return problem_of(np.vstack([checks, checks[:1]]), labels)


def repeated_problem(seed):
    """A cyclic code over a few rounds, with faults that straddle two and with labels that may break the symmetry."""
    rng = np.random.default_rng(seed)
    size, rounds = rng.integers(3, 7), rng.integers(2, 4)
    patterns = [[(0, 0), (1, 0)]]
    patterns += [
        [(0, 0), *((rng.integers(2), rng.integers(size)) for _ in range(rng.integers(1, 4)))] for _ in range(2)
    ]
    columns, labels = [], []
    for kind, pattern in enumerate(patterns):
        marks = rng.random(size) < 0.5 if seed % 2 else np.full(size, kind == 1)
        for time, shift in itertools.product(range(rounds - max(step for step, _ in pattern)), range(size)):
            columns.append([(time + step) * size + (shift + place) % size for step, place in pattern])
            labels.append(marks[shift] and (kind > 0 or seed % 3 == 0))
    checks = np.array([np.bincount(column, minlength=size * rounds) % 2 for column in columns]).T
    kept = slice(size * rounds + 14)
    return problem_of(checks[:, kept], [labels[kept]]), np.arange(size * rounds) % size


@settings(max_examples=300)
@given(SEEDS, strategies.booleans())
def test_the_interval_always_holds_the_truth_and_closes_on_it(seed, has_rounds):
    problem = repeated_problem(seed)[0] if has_rounds else random_problem(seed)
    truth, bounds = lightest_solutions(problem), Bounds(problem, [np.arange(problem.height) // 2])
    weight = len(next(iter(truth))) if truth else math.inf

    def check():
        assert bounds.lower <= weight <= bounds.upper

    for work in (1, 50, 3000, 30_000):
        try:
            narrow([bounds], Effort(work=work), check)
        except Spent:
            check()
    narrow([bounds], Effort(), check)
    assert bounds.lower == bounds.upper == weight
    if truth:
        found, is_complete = bounds.all_solutions(weight, Effort())
        assert is_complete and sorted(map(tuple, found.tolist())) == sorted(truth)


@settings(max_examples=200)
@given(SEEDS, strategies.sampled_from(["direct", "lifting", "lifting at random"]), strategies.sampled_from([1, 3]))
def test_each_prover_lists_every_lightest_solution_with_all_its_aids(seed, kind, threads):
    """Here no witness from elsewhere can hide a solution that the proof would miss."""
    problem, groups = repeated_problem(seed)
    if not (truth := lightest_solutions(problem)):
        return
    weight, none = len(next(iter(truth))), np.zeros((0, 2), np.int64)
    if kind == "direct":
        prover = Direct(problem)
    elif kind == "lifting":
        prover = Lifting(problem, [_collapse(problem, groups, none[:, 0], none), *collapses(problem, [groups])][-1])
    else:
        groups = np.unique(np.random.default_rng(seed).integers(0, 9, problem.height), return_inverse=True)[1]
        prover = Lifting(problem, _collapse(problem, groups, none[:, 0], none))
    effort = Effort(threads=threads)
    prover._look_for_symmetries(10**7, effort)
    prover._clusters.prepare(10**5, effort)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_effort, "_BRIEF", 1 if threads > 1 else 10**6)
        found, is_complete = prover.solutions(weight, effort, count=10**5)
    reached = {tuple(sorted(each)) for each in found.tolist()}
    while more := {tuple(sorted(each[list(one)].tolist())) for one in reached for each in prover.symmetries} - reached:
        reached |= more
    assert is_complete and reached == truth


def test_translations_are_found_in_a_shuffled_matrix():
    rng, shift = np.random.default_rng(0), np.roll(np.eye(31, dtype=int), 1, axis=1)
    blocks = [sum(np.linalg.matrix_power(shift, power) for power in powers) for powers in ((0, 1, 12), (0, 3, 8, 9))]
    checks = binary(np.hstack(blocks)[rng.permutation(31)][:, rng.permutation(62)])
    found = find_automorphisms(checks, np.arange(31), lambda _: True, Effort(), most=10**7)
    assert np.bincount(orbits(found, 62)).tolist() == [31, 31]


def test_rounds_are_found_where_faults_in_space_are_edges_too():
    """A repetition code over five rounds, with faults in the middle of a round, in shuffled order."""
    places, columns = np.random.default_rng(0).permutation(30).reshape(5, 6), []
    for time, check in itertools.product(range(5), range(6)):
        here, beside, later = (time, check), (time, (check + 1) % 6), (time + 1, check)
        columns += [[here, beside]] + [[here, later], [later, beside]] * (time < 4)
        columns += [[here, beside, (time, (check + 3) % 6)], [later, beside, (time, (check + 3) % 6)]] * (time < 4)
    checks = np.array([np.bincount([places[at] for at in column], minlength=30) for column in columns]).T
    (collapse,) = collapses(problem_of(checks, np.zeros((1, len(columns)))), [])
    assert (collapse.groups[places] == collapse.groups[places[0]]).all() and collapse.groups.max() == 5


@given(SEEDS)
def test_lightened_rows_keep_their_span(seed):
    rows = gf2.from_array(np.random.default_rng(seed).random((12, 10)) < 0.4)
    light = [gf2.from_support(row) for row in lightened([list(gf2.support(row)) for row in rows])]
    assert gf2.rank(rows) == gf2.rank(light) == gf2.rank(rows + light)
