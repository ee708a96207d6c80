import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from demforge.core import InputError
from demforge.core.gf2 import to_array
from demforge.core.matrices import read_matrix

MATRIX = [[1, 0, 1], [0, 1, 1]]
MARKET = "%%MatrixMarket matrix coordinate integer general\n"
seeded = settings(derandomize=True, deadline=None, max_examples=150)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("matrices") / "ma trïx"

    def read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return to_array(*read_matrix(path, flag="hx")).tolist()

    return read


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


@seeded
@given(
    matrix=arrays(np.uint8, st.tuples(st.integers(1, 5), st.integers(1, 9)), elements=st.integers(0, 1)),
    separator=st.sampled_from(["", " ", "  ", ",", ", ", ";", "\t"]),
    entry=st.sampled_from(["{}", "{:.1f}", "{:.18e}", '"{}"']),
    title=st.sampled_from(["", "# 1 0 é", "% note", "Checks of the [[7,1,3]] code", "Hx", "sep=;"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n", " # 1 1\n", " \n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_every_spelling_gives_the_same_matrix(read, matrix, separator, entry, title, end, encoding):
    rows = [separator.join(map((entry if separator else "{}").format, row)) for row in matrix.tolist()]
    assert read(end.join([title, *rows]).encode(encoding)) == matrix.tolist()


@pytest.mark.parametrize(
    "text",
    [
        "q0,q1,q2\n1,0,1\n0,1,1",
        "0,1,2\n1,0,1\n0,1,1",
        ",0,1,2\n0,1,0,1\n1,0,1,1",
        '"","V1","V2","V3"\n"1",1,0,1\n"2",0,1,1',
        "Title,,\n,,\n1,0,1,\n0,1,1,\n,,",
        "\tHx\n1\t0\t1\n0\t1\t1",
        "\t1 0 1;\n\t0 1 1;",
        "  101\n  011",
    ],
)
def test_titles_margins_and_row_numbers(read, text):
    assert read(text) == MATRIX


@settings(seeded, max_examples=25)
@given(arrays(np.uint8, st.tuples(st.integers(1, 5), st.integers(1, 5)), elements=st.integers(0, 1)))
def test_files_that_numpy_and_scipy_write(read, matrix):
    sparse = scipy.sparse.coo_array(matrix)
    files = [saved(np.save, matrix.astype(kind)) for kind in (bool, float, ">i4")]
    files += [saved(np.savetxt, matrix), saved(np.savez, matrix), saved(np.savez_compressed, H_X=matrix, hz=1 - matrix)]
    files += [saved(scipy.sparse.save_npz, sparse.asformat(kind)) for kind in ("coo", "csr", "csc", "bsr", "dia")]
    files += [saved(scipy.io.mmwrite, form) for form in (matrix, matrix.astype(float), sparse)]
    files += [saved(scipy.io.mmwrite, sparse, field="pattern").decode().replace("\n", "\r\n").encode("utf-16")]
    assert [read(file) for file in files] == [matrix.tolist()] * len(files)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_symmetric_market_files_are_mirrored(read, form):
    matrix = [[1, 1, 0], [1, 0, 1], [0, 1, 0]]
    assert read(saved(scipy.io.mmwrite, form(matrix), symmetry="symmetric")) == matrix


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "has no rows"),
        ("1 0 1\n\n0 1", "line 3: the row has length 2, but that on line 1 has 3"),
        ("1 0 1\n0 2 1", "line 2: entry 2 is '2'"),
        ("1 -1\n0 1", "line 1: entry 2 is '-1'"),
        ("1 0.5\n0 1", "line 1: entry 2 is '0.5'"),
        ("1 O 1\n0 1 1", "line 1: entry 2 is 'O'"),
        ("l01\n011", "line 1: entry 1 is 'l01'"),
        ("nan nan\n0 1", "line 1: entry 1 is 'nan'"),
        ("#N/A,1\n0,1", "line 1: entry 1 is '#N/A'"),
        ("01 00\n00 01", "line 1: entry 1 is '01'"),
        ("2 4\n1 0 1\n0 1 1", "line 1: entry 1 is '2'"),
        ("Hx\n1 1\nLx\n1 1", "line 3: entry 1 is 'Lx'"),
        ("1,0;0,0", "line 1: .* no decimal commas"),
        ("1,0\t0,0", "line 1: .* one kind of separator"),
        ("1\t\t\n\t1\t\n\t\t1", "line 2: entry 1 is empty"),
        (MARKET + "2 2 2\n1 1 1", "line 2: this calls for 2 entries, but 1 follow"),
        (MARKET + "2 2 1\n0 1 1", "line 3: .* indices start at 1"),
        (MARKET + "2 2 1\n1 1 0.5", "line 3: the entry is '0.5'"),
        (MARKET + "2 2 2\n1 1 1\n1 1 1", "line 4: row 1, column 1 is given twice"),
        (MARKET + "2 99999999999 0", "line 2: .* the limit is"),
        (MARKET.replace("integer", "complex"), "line 1: cannot read"),
        (saved(np.save, np.array([[1, None]])), "pickled"),
        (saved(np.save, np.ones(3)), r"shape \(3,\)"),
        (saved(np.save, [[1, 2]]), r"entry \[0, 1\] is 2"),
        (saved(np.save, MATRIX)[:-3], "cut short"),
        (saved(np.savez, MATRIX)[:-30], "cut short"),
        (saved(np.savez, a=MATRIX, b=MATRIX), "name one 'hx'"),
        (saved(np.savez, format="csr", shape=[1, 2], data=[1], indices=[5], indptr=[0, 1]), "damaged"),
        (saved(scipy.sparse.save_npz, scipy.sparse.coo_array(([True, True], ([0, 0], [1, 1])))), r"\[0, 1\] is 2"),
    ],
    ids=lambda value: "binary" if isinstance(value, bytes) else None,
)
def test_faults_name_the_file_the_line_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"--hx: '.*ma trïx'.*{cause}"):
        read(content)


@seeded
@given(st.sampled_from(["", MARKET]), st.text('0011 2,;\t\n\n#%.e-q"', max_size=25))
def test_any_text_gives_a_matrix_or_an_input_error(read, banner, text):
    try:
        matrix = read(banner + text)
    except InputError as error:
        assert "ma trïx" in str(error)
    else:
        assert sum(map(sum, matrix)) <= text.count("1")
