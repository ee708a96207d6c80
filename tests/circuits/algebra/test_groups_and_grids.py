import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits.algebra.grids import read_grid, whole_number
from demforge.circuits.algebra.groups import metacyclic_group
from demforge.circuits.algebra.permutation_groups import permutation_group
from demforge.circuits.algebra.polynomials import parse_sum
from demforge.circuits.algebra.table_groups import table_group
from demforge.core import InputError

quick = settings(max_examples=60, deadline=None, derandomize=True)


def word(group, text):
    (element,) = parse_sum(text, group.alphabet(), flag="a")
    return element


@quick
@given(st.integers(1, 9), st.integers(1, 4), st.data())
def test_metacyclic_groups_are_groups_with_their_relations(m, q, data):
    t = data.draw(st.sampled_from([t for t in range(m) if (t**q - 1) % m == 0]))
    group = metacyclic_group(m, q, t)
    assert word(group, f"r^{m}") == word(group, f"s**{q}") == word(group, "e") == word(group, "(sr)^-1 s·r") == 0
    assert word(group, "s⁻¹rs") == word(group, f"r^{t}")
    table = [[group.times(g, h) + 1 for h in range(m * q)] for g in range(m * q)]
    assert table_group(table).order == m * q


@pytest.mark.parametrize(
    "text", ["(1,2,3), (1,2)", "Group([ (1,2,3), (1,2) ])", ["(0 1 2)", "(0 1)"], "g1 = (1,2,3)\ng2 = (1,2)(7)"]
)
def test_spellings_of_generators(text):
    group = permutation_group(text)
    assert group.order == 6 and word(group, "g1g2") == word(group, "g2 g1^-1") != word(group, "g2*g1")


def test_the_left_permutation_is_applied_first():
    group = permutation_group("x=(1,2); y=(2,3); z=(1,3,2)")
    assert word(group, "xy") == word(group, "z")


@pytest.mark.parametrize(
    ("read", "value", "message"),
    [
        (permutation_group, "(1,2,3)(1,2)", r"cycle \(1,2\) of g1, the point 1"),
        (permutation_group, "(123)", "between the points"),
        (permutation_group, "r=(1,2); s=(1,2", r"at 's=\(1,2'"),
        (permutation_group, "r=(1,2); r=(2,3)", "two generators have the name r"),
        (permutation_group, "(1,2,3,4,5,6,7,8,9,10,11,12), (1,2)", "DENSE_QUBITS"),
        (table_group, "0 1; 1 1", "row 2: 1 comes up 2 times"),
        (table_group, "0 1; 0 1", "column 1: 0 comes up"),
        (table_group, "1 2; 2 3", "row 2: entry 2 is '3'"),
        (table_group, "0 1 2; 1 2 0", "must be square"),
        (table_group, "0 2 1; 2 1 0; 1 0 2", "no element is the identity"),
        (table_group, "0 1 2 3 4; 1 0 3 4 2; 2 4 0 1 3; 3 2 4 0 1; 4 3 1 2 0", r"\(g1 g1\) g2 is g2 but .*commute"),
    ],
)
def test_a_bad_group_is_named(read, value, message, monkeypatch):
    monkeypatch.setenv("DEMFORGE_MAX_DENSE_QUBITS", "1000")
    with pytest.raises(InputError, match=message):
        read(value)


def test_an_unknown_element_is_named():
    with pytest.raises(InputError, match="at 'g13'; use only g1 and g2"):
        word(table_group("1 2; 2 1"), "g13")


@pytest.mark.parametrize(
    "text",
    [
        "0 1 2\r\n3 4 5\r\n",
        "Base matrix\n\n0;1;2\n3;4;5\n;;\n",
        ",0,1,2\n0,0,1,2\n1,3,4,5\n",
        "A := [ [ 0, 1,\n 2 ], [ 3, 4, 5 ] ];",
        "A = [0 1 2;  % first\n 3 4 5];",
        "(0 1 2; 3 4 5)",
        '0.0\t"1"\t2.000e+00\n3\t4\t5',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_layouts_of_a_grid(text, encoding, tmp_path):
    (path := tmp_path / "grid").write_bytes(text.encode(encoding))
    assert [list(map(whole_number, row.cells)) for row in read_grid(path, flag="a")] == [[0, 1, 2], [3, 4, 5]]


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.text("012 ,;()[]=r-#\n\t", max_size=12), st.sampled_from([permutation_group, table_group]))
def test_any_text_is_read_or_refused_by_flag(text, read):
    try:
        assert read(text).order >= 1
    except InputError as error:
        assert str(error).startswith(("--generators: ", "--table: "))


@pytest.mark.parametrize("first", ["NaN", "#REF!", "about 0"])
def test_a_mistyped_first_row_is_no_title(first):
    assert [row.cells for row in read_grid(f"{first},1\n2,3", flag="a")] == [[first, "1"], ["2", "3"]]
