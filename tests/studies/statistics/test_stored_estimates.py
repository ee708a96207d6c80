"""Reading the files of estimates."""

import json

import pytest

from demforge.core import InputError
from demforge.studies import Estimate, read_estimates

FOUND = Estimate(rate=2e-9, low=1e-9, high=3e-9, method="splitting")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_a_shell_saved_is_read(tmp_path, encoding):
    (tmp_path / "a.json").write_text(json.dumps(FOUND.to_dict(), indent=2), encoding=encoding, newline="\r\n")
    assert [each.estimate for each in read_estimates(tmp_path / "a.json")] == [FOUND]


@pytest.mark.parametrize(
    "text",
    [
        *("", "[]", "7", "{}", '{"format_version": 1, "estimate": 3}', "[" * 100_000),
        *(
            json.dumps(FOUND.to_dict() | change)
            for change in ({"rate": "2e-9"}, {"low": None}, {"high": 7}, {"curve": [{}]}, {"spectrum": 3})
        ),
    ],
    ids=lambda text: str(len(text)),
)
def test_anything_else_is_refused(tmp_path, text):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(InputError, match=r"a\.json' is not an estimate"):
        read_estimates(tmp_path / "a.json")
