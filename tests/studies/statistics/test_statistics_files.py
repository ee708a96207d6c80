"""Statistics files from other programs, and after a crash."""

import csv
import io

import pytest
import sinter

from demforge.studies import read_statistics

ROWS = [
    sinter.TaskStats(strong_id=f"id{d}", decoder="mine", json_metadata={"d": d}, shots=1200 * d, errors=d, seconds=1.5)
    for d in (3, 5, 7)
]
TEXT = "\n".join([sinter.CSV_HEADER, *(row.to_csv_line() for row in ROWS), ""])
CELLS = [[cell.strip() for cell in line] for line in csv.reader(TEXT.splitlines())]


def read(tmp_path, content):
    if isinstance(content, list):
        csv.writer(text := io.StringIO()).writerows(content)
        content = text.getvalue().encode()
    (tmp_path / "stats.csv").write_bytes(content)
    return read_statistics(tmp_path / "stats.csv")


@pytest.mark.parametrize(
    "cells",
    [
        [line[::-1] for line in CELLS],
        [[index - 1 if index else "", *line] for index, line in enumerate(CELLS)],
        [[name.upper() for name in CELLS[0]], *CELLS[1:]],
        [[name.replace("_", " ").title() for name in CELLS[0]], *CELLS[1:]],
        [CELLS[0], *([f"{line[0]}.0", *line[1:]] for line in CELLS[1:])],
        [[*line, "note", "note"] for line in CELLS],
    ],
)
def test_columns_in_any_order_and_case(tmp_path, cells):
    assert read(tmp_path, cells) == ROWS


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([line[:6] for line in CELLS], "lacks the column json_metadata"),
        ([[*line, line[0]] for line in CELLS], "column shots twice"),
        ([CELLS[1], *CELLS], "line 1"),
        ([CELLS[0], ["36.000", *CELLS[1][1:]]], "line 2"),
    ],
)
def test_doubtful_tables_are_refused(tmp_path, cells, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, cells)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_tail_of_zero_bytes(tmp_path, encoding):
    with pytest.warns(UserWarning, match="zero bytes"):
        assert read(tmp_path, TEXT.encode(encoding) + bytes(64)) == ROWS


@pytest.mark.filterwarnings("ignore:.*zero bytes")
def test_zero_bytes_anywhere_cost_only_the_rows_that_they_touch(tmp_path):
    data = TEXT.encode()
    spans = [(start := TEXT.index(row.to_csv_line()), start + len(row.to_csv_line())) for row in ROWS]
    for start in range(len(data)):
        found = read(tmp_path, data[:start] + bytes(30) + data[start + 30 :])
        untouched = [row for row, span in zip(ROWS, spans, strict=True) if span[1] <= start or span[0] >= start + 30]
        assert all(row in ROWS for row in found) and all(row in found for row in untouched), start


def test_a_name_in_another_code_page_is_not_garbled_silently(tmp_path):
    with pytest.warns(UserWarning, match="save it as UTF-8"):
        read(tmp_path, TEXT.replace("mine", "d\xe9codeur").encode("cp1252"))


def test_wide_text_with_no_mark_is_not_taken_for_damage(tmp_path):
    with pytest.raises(ValueError, match="UTF-16"):
        read(tmp_path, TEXT.encode("utf-16-le"))
