"""A count's resume file after a crash, and on a system with no locks."""

import sys

import pytest

from demforge.studies import exhaust
from support import random_dem


def count(path):
    return exhaust(random_dem(0, errors=30, sizes=(1, 2)), decoder="symatch", weight=2, processes=1, resume_file=path)


def test_zero_bytes_anywhere_lose_no_failure(tmp_path):
    whole, content = count(path := tmp_path / "count.jsonl"), path.read_bytes()
    assert whole.failures and content.count(b"\n") > 2
    for start in range(0, len(content) + 1, 47):
        for damaged in (content[:start] + bytes(50) + content[start + 50 :], content[:start] + bytes(64)):
            path.write_bytes(damaged)
            assert count(path) == whole and b"\0" not in path.read_bytes()


def test_another_binary_file_is_left_alone(tmp_path):
    (path := tmp_path / "shots.b8").write_bytes(b"\0\1\2\n\3")
    with pytest.raises(ValueError, match="not a resume file"):
        count(path)
    assert path.read_bytes() == b"\0\1\2\n\3"


def test_a_count_runs_without_fcntl(tmp_path, monkeypatch):
    whole = count(None)
    monkeypatch.setitem(sys.modules, "fcntl", None)
    with pytest.warns(UserWarning, match="cannot lock"):
        assert count(tmp_path / "count.jsonl") == whole
