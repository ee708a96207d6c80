"""The parameters, names and symmetries of the families that definitions give."""

import functools
import itertools
import operator
import pickle

import numpy as np
import pytest
import sinter
from hypothesis import given, settings
from hypothesis import strategies as st
from known_codes import NOTE_CODES

import demforge
from demforge.circuits import plan_experiments
from demforge.circuits.catalog import FAMILIES
from demforge.core import InputError
from support import run_tool

IDS = [f"{family}-{n}" for family, _, (n, _, _) in NOTE_CODES]
quick = settings(max_examples=25, deadline=None, derandomize=True)


def lightest_logical(code, pauli, most):
    """Meets in the middle: two sets of qubits with one syndrome, and different logical flips, make a logical."""
    checks = [check.operator.qubits for check in code.layout.checks if check.operator.pauli == pauli]
    rows = [*(each.qubits for each in code.layout.logicals[pauli]), *checks]
    columns = [sum(1 << index for index, row in enumerate(rows) if qubit in row) for qubit in range(code.n)]
    seen, best = {0: (0, 0)}, np.inf
    for weight in range(1, (most + 1) // 2 + 1):
        for chosen in itertools.combinations(columns, weight):
            total = functools.reduce(operator.xor, chosen)
            first, its_weight = seen.setdefault(total >> code.k, (total, weight))
            if first != total:
                best = min(best, weight + its_weight)
    return best


def orbit_size(layout):
    """The order of the group of translations, once it is shown to act freely on qubits and on checks."""
    checks = {(check.operator.pauli, frozenset(check.operator.qubits)) for check in layout.checks}
    group = [tuple(range(len(layout.coordinates)))]
    for element in group:
        group += {tuple(each[qubit] for qubit in element) for each in layout.translations} - set(group)
    for element in group[1:]:
        assert sorted(element) == list(group[0]) and all(map(operator.ne, element, group[0]))
        moved = {check: (check[0], frozenset(element[qubit] for qubit in check[1])) for check in checks}
        assert set(moved.values()) == checks and all(map(operator.ne, moved, moved.values()))
        assert layout.halves is None or tuple(layout.halves[qubit] for qubit in element) == layout.halves
    return len(group)


@pytest.mark.parametrize(("family", "flags", "parameters"), NOTE_CODES, ids=IDS)
def test_parameters_names_and_symmetries(family, flags, parameters):
    # The search is tried on each family's smallest code, in test_every_combination.py.
    order = {} if family == "surface" else {"gate_order": "colouring"}
    (experiment,) = plan_experiments(family, **flags, **order, noise="uniform", p=0.001, rounds=2)
    code, (n, k, d) = experiment.code, parameters
    assert (code.n, code.k, code.distance) == (n, k, d if family in ("surface", "colour") else None)
    assert not (code.hx.astype(int) @ code.hz.T % 2).any()
    if d <= 6 or (n <= 48 and d <= 8):
        assert min(lightest_logical(code, pauli, d) for pauli in "XZ") == d
    name = "colour488" if flags.get("lattice") in ("4.8.8", 488) else family
    assert sinter.comma_separated_key_values(experiment.file_name).items() >= {"c": name, "n": n, "k": k}.items()
    assert experiment.circuit().detector_error_model().num_observables == k
    assert pickle.loads(pickle.dumps(code)) == code
    # The three 2bga codes have a in the rotations r, with which only s^2 of the other elements commutes.
    whole = {"2bga": {24: 6, 40: 10, 72: 18}.get(n), "lp": flags.get("size"), "tricycle": n // 3}
    assert orbit_size(code.layout) == (1 if code.distance else whole.get(family, n // 2))
    assert (code.layout.halves is None) == (family in ("tricycle", "colour"))


def test_the_older_families_have_translations_and_halves():
    twisted = demforge.BivariateBicycleCode(torus=(4, 3, 1), a="1+x", b="1+y")
    assert orbit_size(twisted.layout) == 12 and orbit_size(demforge.bb_code("bb72").layout) == 36
    assert twisted.layout.halves == (0,) * 12 + (1,) * 12
    assert demforge.HypergraphProductCode(h1=[[1, 1, 0], [0, 1, 1]]).layout.halves == (0,) * 9 + (1,) * 4


def test_equal_checks_leave_no_translations():
    assert demforge.GeneralisedBicycleCode(size=4, a="1+x^2", b="x+x^3").layout.translations == ()


def test_bicycles_are_the_bivariate_codes_of_their_polynomials():
    for family, flags, _ in NOTE_CODES[:6]:
        code = FAMILIES[family].build(**flags)
        other = demforge.BivariateBicycleCode(torus=flags.get("torus", flags.get("size")), a=flags["a"], b=flags["b"])
        assert np.array_equal(code.hx, other.x_check_matrix) and np.array_equal(code.hz, other.z_check_matrix)


def test_spellings_of_one_code_share_a_name():
    spellings = ["1+pi+pi^58", "0 1 58", [58, 0, 64], "xy + x^2y^4 + 1"]
    assert len({demforge.CoprimeBicycleCode(torus="7x9", a=a, b="3,16,44") for a in spellings}) == 1
    assert len(plan_experiments("gb", size=7, a=[0, 1, 3], b="0,1,3", noise="code_capacity", p=0.1)) == 1


@quick
@given(st.integers(2, 21), st.data())
def test_k_is_twice_the_degree_of_the_common_factor(size, data):
    pairs = st.lists(st.integers(0, size - 1), unique=True, min_size=2, max_size=6).map(lambda e: e[len(e) % 2 :])
    code = demforge.GeneralisedBicycleCode(size=size, a=data.draw(pairs), b=data.draw(pairs))
    assert code.k == 2 * int(code.common_factor.rpartition("x")[2].lstrip("^") or 1)


@quick
@given(st.lists(st.integers(1, 23), min_size=6, max_size=6, unique=True))
def test_any_sums_in_a_group_commute_and_keep_their_translations(numbers):
    elements = list(itertools.permutations(range(4)))
    table = [[elements.index(tuple(h[i] for i in g)) for h in elements] for g in elements]
    a, b = ("+".join(f"g{each}" for each in part) for part in (numbers[:2], numbers[2:]))
    code = demforge.TwoBlockGroupAlgebraCode(table=table, a=a, b=b)
    assert code.gauge_qubits == 0 and 24 % orbit_size(code.layout) == 0
    assert all(code.hx[table[u][5], 5] for u in numbers[:2]) and all(code.hx[table[5][v], 29] for v in numbers[2:])


def test_permutations_give_the_dihedral_code():
    _, flags, _ = NOTE_CODES[6]
    code = demforge.TwoBlockGroupAlgebraCode(generators="r=(1,2,3,4,5,6) s=(2 6)(3 5)", a=flags["a"], b=flags["b"])
    assert (code.n, code.k, lightest_logical(code, "X", 3)) == (24, 8, 3)


def test_a_lift_of_one_is_the_hypergraph_product():
    lifted = demforge.LiftedProductCode(size=1, a="0 0 -; - 0 0", b="x, 1, 0, 0; 0, 1, 1, 0; 0, 0, 1, 1")
    assert (lifted.n, lifted.k, sum(lifted.layout.halves)) == (18, 1, 6)
    assert sorted(lightest_logical(lifted, pauli, 4) for pauli in "XZ") == [3, 4]


def test_minus_one_is_an_empty_block_with_a_warning():
    with pytest.warns(UserWarning, match="-1 is read as an empty block"):
        code = demforge.LiftedProductCode(size=3, a=np.array([[0, 1, -1], [-1, 0, 2]]))
    assert code == demforge.LiftedProductCode(size=3, a="1, x, 0; 0, 1, x²")


def test_building_a_code_does_not_load_galois():
    script = (
        "import demforge, sys; demforge.GeneralisedBicycleCode(size=3, a='1+x', b='1+x').layout; print(*sys.modules)"
    )
    assert b"galois" not in run_tool("python", "-c", script).split()


@pytest.mark.parametrize(
    ("family", "flags", "message"),
    [
        ("gb", {"size": 7, "a": "1+x+x^3", "b": "1+x"}, r"k = 0.*= 1\+x\+x\^3 and.*: 1\+x, 1\+x\+x\^3, 1\+x\^2\+x\^3$"),
        ("gb", {"size": 999, "a": "1", "b": "x"}, "k = 0.*common factor"),
        ("gb", {"size": 7, "a": "1+y", "b": "1+x"}, "--a: .* at 'y'; use only x,"),
        ("gb", {"size": 7, "a": "1+x", "b": "1+x^7"}, "--b: .* leaving nothing"),
        ("gb", {"size": 10**9, "a": "1+x", "b": "1+x"}, "--size: .*DENSE_QUBITS"),
        ("coprime", {"torus": "3,5", "a": "1+pi+pi^2", "b": "1+pi"}, r"k = 0.*pi\^15-1"),
        ("coprime", {"torus": "6,9", "a": "1+pi", "b": "1+pi"}, "--torus: .*share the factor 3"),
        ("trivariate", {"torus": "3,5,2", "a": "x", "b": "y"}, "--torus: expected 2"),
        ("tricycle", {"torus": "2,2,2", "a": "x", "b": "y", "c": "z"}, "--c 'z'.*k = 0"),
        ("tricycle", {"torus": "99,99,99", "a": "x", "b": "y", "c": "z"}, "--torus: .*DENSE_QUBITS"),
        ("2bga", {"a": "1", "b": "1"}, "exactly one of"),
        ("2bga", {"metacyclic": "7,2,3", "a": "1", "b": "1"}, "--metacyclic: .*commute.*T can be 1, 6"),
        ("2bga", {"metacyclic": "9999,9999,1", "a": "1", "b": "1"}, "--metacyclic: .*DENSE_QUBITS"),
        ("2bga", {"metacyclic": "3,2,-1", "a": "1+R", "b": "1"}, "--a: .* at 'R'; use only r and s"),
        ("2bga", {"metacyclic": "3,2,-1", "a": "r", "b": "s"}, "k = 0"),
        ("lp", {"size": 3, "a": "0 1; 0"}, "--a: row 2: the row has 1 entries"),
        ("lp", {"size": 3, "a": "0 2; 0 q"}, "--a: row 2, entry 2: cannot read 'q'"),
        ("lp", {"size": 3, "a": "0 2; 0 x"}, "--a: row 1, entry 2: 2 is an exponent"),
        ("lp", {"size": 3, "a": "0 1", "b": "missing.csv"}, "--b: cannot read 'missing.csv'"),
        ("lp", {"size": 3, "a": [[0, 1], [1, 0]]}, "--a: a list stands for several"),
        ("lp", {"size": 3, "a": "0"}, "k = 0"),
        ("lp", {"size": 10**6, "a": "0 1"}, "--size: .*DENSE_QUBITS"),
        ("color", {"size": 4}, "--size: .*use 3 or 5"),
        ("colour", {"size": 9999}, "--size: .*DENSE_QUBITS"),
        ("surface", {"size": 9999}, "--size: .*QUBITS"),
    ],
)
def test_bad_input_is_named(family, flags, message):
    with pytest.raises(InputError, match=message):
        plan_experiments(family, **flags, noise="code_capacity", p=0.1)
