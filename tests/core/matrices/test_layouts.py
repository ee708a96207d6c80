"""Each layout gives the matrices that were written, or an error or a warning that names the doubt."""

import contextlib
import json
import warnings

import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from demforge.circuits import CssCode, HypergraphProductCode, bb_code
from demforge.core import InputError
from demforge.core.gf2 import to_array
from demforge.core.matrices import read_css_matrices, read_matrix

pytestmark = pytest.mark.filterwarnings("error")
seeded = settings(derandomize=True, deadline=None, max_examples=30)
MATRIX = [[1, 0, 1], [0, 1, 1]]
HX, HZ = [[1, 1, 1, 1]], [[1, 1, 0, 0], [0, 0, 1, 1]]
HAMMING = np.array([[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]])


@pytest.fixture(scope="module")
def save(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layouts")

    def save(text, name="first"):
        (folder / name).write_text(text, encoding="utf-8")
        return folder / name

    return save


def one(source):
    return to_array(*read_matrix(source, flag="h1")).tolist()


def pair(hx, hz=None):
    return [to_array(*matrix).tolist() for matrix in read_css_matrices(hx, hx if hz is None else hz)]


def lines(rows, joint=" ", between="\n"):
    return between.join(joint.join(map(str, row)) for row in rows)


def alist(matrix, *, padded=False):
    lists = [[(np.flatnonzero(row) + 1).tolist() for row in side] for side in (matrix.T, matrix)]
    weights = [list(map(len, side)) for side in lists]
    body = [row + [0] * padded * (max(map(len, side)) - len(row)) for side in lists for row in side]
    return lines([matrix.shape[::-1], map(max, weights), *weights, *body])


@seeded
@given(arrays(np.uint8, st.tuples(st.integers(1, 4), st.sampled_from([3, 4, 9, 45])), elements=st.integers(0, 1)))
def test_what_programs_print_reads_back(save, matrix):
    rows, (height, width) = matrix.tolist(), matrix.shape
    supports = [np.flatnonzero(row).tolist() for row in matrix]
    texts = [show(matrix.astype(kind)) for show in (str, repr) for kind in (np.uint8, float, bool)]
    texts += [str(rows), json.dumps({"H": rows}, indent=1), json.dumps({"n": width, "checks": supports})]
    texts += [f"H = [{lines(rows, ' ', '; ')}];", f"H = [\n{lines(rows, ', ')}\n]", lines([[row] for row in rows])]
    texts += [str(rows).translate(str.maketrans("[]", "{}")), f"H := {rows} * Z(2);;", str(tuple(map(tuple, rows)))]
    texts += [f"{height} {width}\n{lines(rows)}", lines(rows).replace("0", ".")]
    for text in texts:
        assert one(save(text)) == rows, text


@pytest.mark.parametrize(
    "text",
    [
        "0.1E+01 0 .1e1\n0.0D+00 1.0D+00 10e-1",
        "%%MatrixMarket matrix array real general\n2 3\n0.1E+01\n0\n-0.0\n.1E+01\n1.0D+00\n+1.",
        "%%MatrixMarket matrix coordinate real general\n2 3 4\n1.0 1.0 1d0\n1 3 01\n2 2 100e-2\n2 3 1",
        "TRUE,FALSE,TRUE\nFALSE,TRUE,TRUE",
        "   0  1  2\n0  1  0  1\n1  0  1  1",
        "     [,1] [,2] [,3]\n[1,]    1    0    1\n[2,]    0    1    1",
        "X1,X2,X3\n1,0,1\n0,1,1",
        "X\n101\n011",
        "[[7,1,3]] Steane code checks\n101\n011",
        "| 1 | 0 | 1 |\n|---|---|---|\n| 0 | 1 | 1 |",
        r"H = \begin{pmatrix} 1 & 0 & 1 \\ 0 & 1 & 1 \end{pmatrix}",
        "2\N{MULTIPLICATION SIGN}3 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n 1  ⋅  1\n ⋅  1  1",
        "import numpy as np\nH = np.array([[1, 0, 1],  # first\n [0, 1, 1]], dtype=np.uint8)",
        "My checks\n[[1 0 1]\n [0 1 1]]",
        "Bool[1 0 1; 0 1 1]",
        "% checks\nH = sparse([1 0 1; ...\n 0 1 1]);",
        "[ [ Z(2)^0, 0*Z(2), Z(2)^0 ], [ 0*Z(2), Z(2)^0, Z(2)^0 ] ]",
        "matrix(GF(2), [[1,0,1],[0,1,1]])",
        "GF([[1, 0, 1],\n    [0, 1, 1]], order=2)",
        '["101", "011"]',
        "ZIZ\nIZZ",
    ],
)
def test_spellings_of_one_matrix(save, text):
    assert one(save(text)) == MATRIX


@pytest.mark.parametrize(
    "text",
    [
        "XXXX\nZZII\nIIZZ",
        "+ZZ__\n+XXXX\n+__ZZ",
        "Stabilizers of the four-qubit code\nX X X X\nZ Z I I\nI I Z Z",
        "X checks:\nxxxx\nZ checks:\nzzii\niizz",
        "g1 = X⊗X⊗X⊗X\ng2 = Z⊗Z⊗I⊗I\ng3 = I⊗I⊗Z⊗Z",
        "XXXX, ZZII, IIZZ",
        "X,X,X,X\nZ,Z,I,I\nI,I,Z,Z",
        "XX XX\nZZ II\nII ZZ",
        "X0*X1*X2*X3\nZ0 Z1\nZ_2Z_{3}",
        "['XXXX', 'ZZII', 'IIZZ']",
        "[XXXX,\n ZZII,\n IIZZ]",
        '[stim.PauliString("+XXXX"), stim.PauliString("+ZZ__"), stim.PauliString("+__ZZ")]',
        '{"x_stabilizers": ["ZZII", "IIZZ"], "z_stabilizers": ["XXXX"], "logical_xs": ["XXII"], "n": 4}',
        '{"n": 4, "k": 1, "checks": {"X": [[0,1,2,3]], "Z": [[0,1], [2,3]]}, "distance": {"X": {"witness": [0,1]}}}',
        json.dumps({"H_Z": HZ, "H_X": HX, "lx": [[1, 1, 0, 0]]}),
        str({"hx": HX, "hz": HZ}),
        f"n = 4\nhx = {HX}\nhz = np.array({HZ})",
        "Hx = [1 1 1 1];\nHz = [1 1 0 0\n 0 0 1 1];",
        "# Hz\n1100\n0011\n# Hx\n1111",
        f"Hx:\n{np.array(HX)}\nHz:\n{np.array(HZ)}",
        "```\n1 1 1 1 | 0 0 0 0 |\n0 0 0 0 | 1 1 0 0 |\n0 0 0 0 | 0 0 1 1 |\n```",
        "1111|0000\n0000|1100\n0000|0011",
        "[[1 1 1 1 | 0 0 0 0]\n [0 0 0 0 | 1 1 0 0]\n [0 0 0 0 | 0 0 1 1]]",
    ],
)
def test_one_file_serves_both_flags(save, text):
    assert pair(save(text)) == [HX, HZ]


@seeded
@given(
    arrays(np.uint8, (4, 6), elements=st.integers(0, 1)), st.sampled_from(["", " ", ",", "\t"]), st.sampled_from("I_")
)
def test_no_pauli_string_is_lost(save, matrix, joint, identity):
    matrix[:, 0] |= ~matrix.any(axis=1)
    strings = [[letter if bit else identity for bit in row] for letter, row in zip("XXZZ", matrix, strict=True)]
    assert pair(save(lines(strings, joint))) == pair(strings) == [matrix[:2].tolist(), matrix[2:].tolist()]


@pytest.mark.parametrize(
    "first",
    [
        *("IIIXXXX", "I I I X X X X", "I,I,I,Z,Z,Z,Z", "___XXXX", "iiixxxx", "IIIXXX", "X3*X4*X5*X6", "X3 X4 X5 X6"),
        *("F F F T T T T", "OOOllll", "the first X check: 0001111", "stabilizer one is IIIXXXX"),
    ],
)
def test_a_line_that_could_be_a_row_is_no_title(save, first):
    with pytest.raises(InputError, match="line 1"):
        one(save(f"{first}\n0110011\n1010101"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(np.eye(40, dtype=int)), "left out"),
        (repr(np.ones((2, 600), dtype=int)), "left out"),
        ("1 0 … 1\n0 1 … 1", "left out"),
        ("np.array([[1, 0], [1, 1]]).T", "'.T' beside the brackets"),
        ("H = [1 0; 1 1]';", "beside the brackets"),
        ("H = transpose([1 0; 1 1])", "'transpose' beside the brackets"),
        ("[1, 0,\n 1, 1]", "one row or several"),
        ("[[1, 0], [1, 1]", "cut short"),
        ("[[1, 0, 1], [1, 1]]", "row 2: the row has length 2"),
        ("[[0, 1, 2], [1, 2, 3]]", "lists of qubits need their number"),
        ("1 1 0\n[0 1 1]", "beside the brackets"),
        ('{"n": 3, "hx": [[1, 3]], "hz": []}', "from 0 to 2"),
        ('{"n": 3, "hx": [[1, 1]], "hz": []}', "different qubits"),
        ('{"a": [[1]], "b": [[1]]}', "name one 'hx'"),
        ('{"hx": [[1]], "hx": [[0]]}', "twice"),
        ("XZZXI\nIXZZX", "line 1: .* CSS"),
        ("XXXX\nYYYY", "line 2: .* CSS"),
        ("1001|0110\n0100|0011", "row 1 .* CSS"),
        ("XXXX\nZZZ", "line 2: the string has length 3"),
        ("XXOX\nZZZZ", "line 1: cannot read"),
        ("XXXX\nlogical operators\nZZII", "line 2: cannot read"),
        ("X\tX\t\n\tX\tX", "blanks"),
        ("+iXXXX", "imaginary"),
        ("X0*X0", "twice"),
        ("XXII IIXX\nZZII IIZZ", "one operator or several"),
        (alist(HAMMING)[:-2], "cut short"),
        (alist(HAMMING)[:-1] + "6", "disagree on row 3, column 6"),
        ("MATLAB 5.0 MAT-file", "writematrix"),
    ],
    ids=lambda value: value[:24],
)
def test_doubtful_files_are_refused(save, text, cause):
    with pytest.raises(InputError, match=cause):
        pair(save(text))


@pytest.mark.parametrize(
    ("text", "doubt", "expected"),
    [
        ("X1*X2*X3*X4\nZ1*Z2\nZ3*Z4", "numbered from 1", [HX, HZ]),
        ("-XXXX\nZZII\nIIZZ", "minus signs", [HX, HZ]),
        ('{"checks": ["XXXX", "ZZII", "IIZZ"], "more": ["XXII"]}', "leaving out 'more'", [HX, HZ]),
        ("111000\n000110", r"as \[X\|Z\] on 3 qubits", [[[1, 1, 1]], [[1, 1, 0]]]),
        ("1100\n0011", "both types on 4 qubits", [HZ, HZ]),
    ],
)
def test_a_guess_comes_with_a_warning(save, text, doubt, expected):
    with pytest.warns(UserWarning, match=doubt):
        assert pair(save(text)) == expected


def test_two_files_of_pauli_strings(save):
    assert pair(save("X0*X1"), save("Z0*Z1*Z2", "second")) == [[[1, 1, 0]], [[1, 1, 1]]]
    with pytest.raises(InputError, match="swapped"):
        pair(["ZZ"], ["XX"])
    with pytest.warns(UserWarning, match="leaving out its 1 Z operators"):
        assert pair(["XXXX", "ZZZZ"], HZ) == [HX, HZ]


def test_a_bar_between_the_blocks_of_one_matrix_is_only_a_mark(save):
    assert pair(save("1 1 | 1 1"), HZ) == [HX, HZ]


def test_python_values():
    strings = ["XXXX", "ZZII", "IIZZ"]
    objects = [stim.PauliString(text) for text in ("XXXX", "Z0*Z1", "Z2*Z3")]
    for value in (strings, objects, iter(objects), np.array(strings), {"hx": np.array(HX), "hz": HZ}):
        assert CssCode(hx=value, hz=value) == CssCode(hx=HX, hz=HZ)


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize("turns", [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_alists_either_way_round(save, padded, turns):
    code = bb_code("bb72")
    for matrices in ((HAMMING, HAMMING), (code.x_check_matrix, code.z_check_matrix)):
        texts = [
            alist(matrix.T if turn else matrix, padded=padded) for matrix, turn in zip(matrices, turns, strict=True)
        ]
        assert pair(*map(save, texts, "xz")) == [matrix.tolist() for matrix in matrices]


def test_an_alist_that_nothing_settles_warns(save):
    assert HypergraphProductCode(h1=save(alist(HAMMING))).h1.tolist() == HAMMING.tolist()
    with pytest.warns(UserWarning, match="taking 3 x 7, with the rows listed first"):
        assert one(save(alist(HAMMING.T))) == HAMMING.tolist()
    square = np.array([[1, 1, 1, 1], [1, 1, 1, 1], [0, 0, 0, 0], [0, 0, 0, 0]])
    with pytest.warns(UserWarning, match="both give a code"):
        assert pair(save(alist(square))) == [square.tolist()] * 2


@settings(seeded, max_examples=300)
@given(st.lists(st.sampled_from([*"[[]](){}0011 2,;:=|\n\n\"'XZI_*-.", "hx", "hz", "n", "3 2\n"]), max_size=16))
def test_any_text_gives_matrices_or_an_input_error(save, pieces):
    with warnings.catch_warnings(action="ignore"), contextlib.suppress(InputError):
        assert all(row >> width == 0 for rows, width in read_css_matrices(*[save("".join(pieces))] * 2) for row in rows)
