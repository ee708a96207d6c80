"""Exhaustive counts, against a plain loop."""

import itertools
import json

import numpy as np
import pytest

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.cli import main
from demforge.decoders import predict
from demforge.dem_tools import ErrorModel
from demforge.studies import exhaust
from demforge.studies.counts import _exhaust
from support import packed

CIRCUIT = memory_circuit(bb_code("toric", size=3), noise=Noise("code_capacity", p=0.01))


def failing_by_loop(weight):
    model = ErrorModel.from_stim(CIRCUIT)
    sets = np.array(list(itertools.combinations(range(18), weight)))
    shots, flips = (
        packed(each.T.toarray()[sets].sum(axis=1) % 2) for each in (model.check_matrix, model.observable_matrix)
    )
    return sorted(
        map(tuple, sets[(predict(model, shots, decoder="symatch").predictions != flips).any(axis=1)].tolist())
    )


def count(weight=3, **options):
    listed = []
    result = exhaust(
        CIRCUIT, **{"decoder": "symatch", "weight": weight, "processes": 1, "on_failure": listed.append} | options
    )
    return result, sorted(listed)


@pytest.mark.parametrize(("weight", "errors"), [(1, 18), (2, 153), (3, 816), (17, 18), (18, 1)])
def test_it_finds_the_failures_that_a_plain_loop_finds(weight, errors):
    result, listed = count(weight)
    assert (result.errors, result.failures, listed) == (errors, len(listed), failing_by_loop(weight))


def test_workers_count_the_same(monkeypatch):
    monkeypatch.setattr(_exhaust, "_SECONDS_ALONE", 0)
    assert count(4, processes=2)[1] == failing_by_loop(4)


def test_it_resumes_from_a_file_cut_at_any_byte(tmp_path):
    path = tmp_path / "count.jsonl"
    whole, content = count(resume_file=path), path.read_bytes()
    assert content.count(b"\n") > 3
    for size in [*range(0, len(content), 97), len(content) - 1, len(content)]:
        path.write_bytes(content[:size])
        assert count(resume_file=path) == whole == count(resume_file=path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"weight": 2}, "weight"), ({"decoder": "relay-osd"}, "decoder"), ({"on_failure": None}, "lists_failures")],
)
def test_another_counts_file_is_refused_and_kept(tmp_path, change, cause):
    count(resume_file=(path := tmp_path / "count.jsonl"))
    content = path.read_bytes()
    with pytest.raises(ValueError, match=f"differs in {cause}"):
        count(resume_file=path, **change)
    assert path.read_bytes() == content


@pytest.mark.parametrize("content", [b"my notes", b"my notes\nmore", b'{"format_version": 2}\n'])
def test_a_strange_file_is_refused_and_kept(tmp_path, content):
    (path := tmp_path / "notes").write_bytes(content)
    with pytest.raises(ValueError, match=r"not a resume file|upgrade demforge"):
        count(resume_file=path)
    assert path.read_bytes() == content


def test_the_command(tmp_path, capsys):
    CIRCUIT.to_file(tmp_path / "in.stim")
    start = ["exhaust", "--in", str(tmp_path / "in.stim"), "--decoder", "symatch", "--weight"]
    assert main([*start, "2", "--json", "--failures_out", str(tmp_path / "out.txt")]) == 0
    lines = (tmp_path / "out.txt").read_text().splitlines()
    assert json.loads(capsys.readouterr().out).items() >= {"errors": 153, "failures": len(failing_by_loop(2))}.items()
    assert len(lines) == len(failing_by_loop(2)) and all(line.count("^") == 1 for line in lines)
    assert [main([*start, weight]) for weight in ("0", "19")] == [2, 2]
