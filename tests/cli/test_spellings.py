"""Flags as people type them give what their usual spelling gives."""

import io
import json
import os
import shlex
import sys

import pytest

from demforge.circuits import bb_code, plan_experiments
from demforge.circuits.bicycle._named import _CODES
from demforge.cli import main
from support import ROOT

D36 = "gen bb --code d36 --rounds 1 --noise uniform"


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.dem").write_text("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1")
    (tmp_path / "b.dem").write_text("error(0.1) D0 L0\nerror(0.1) D0")


def run(command):
    return main(shlex.split(command))


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        *((f"{D36} --p {p}", f"{D36} --p 0.001") for p in ("0.1%", "'0.1 %'", "1/1000", "10^-3", "1x10^-3")),
        *((f"{D36} --p {p}", f"{D36} --p 0.001 0.002") for p in ("1e-3,2e-3", "0.001, 0.002", "[0.1%,0.2%]")),
        (f"{D36} --p 0,0.01 --basis X,Z", f"{D36} --p 0 0.01 --basis X Z"),
        (
            "GEN BB --code '[[36, 4, 4]],BB_72' --Noise code-capacity --p 0.1 --eta 1,10,inf",
            "gen bb --code d36 bb72 --noise code_capacity --p 0.1 --eta 1 10 inf",
        ),
        (
            "gen subsystem_toric --size 2,4 --gauge-fixing=false --schedule IXZX,ZXIX --noise depolarising --p 0.01",
            "gen subsystem-toric --size 2 4 --gauge_fixing off --schedule IXZX,ZXIX --noise depolarizing --p 0.01",
        ),
        (
            "gen bb --torus 24 --a 1+x^2+x^8+x^15 --b 1+x^2+x^12+x^17 --noise code_capacity --p 0.1",
            "gen bb --torus 24,1 --a 1+x^2+x^8+x^15 --b 1+x^2+x^12+x^17 --noise code_capacity --p 0.1",
        ),
        (
            "gen bb --torus 3,5 --A 1+pi+pi^2 --B '1+z^2+(xy)^7' --noise code_capacity --p 0.1",
            "gen bb --torus 3,5 --a 1+xy+x^2y^2 --b 1+x^2y^2+x^7y^7 --noise code_capacity --p 0.1",
        ),
    ],
)
def test_the_same_files_are_written(typed, usual, tmp_path):
    status = run(f"{usual} --out_dir usual")
    assert status == run(f"{typed} --out-dir typed") == 0
    found, expected = (
        {path.name: path.read_text() for path in (tmp_path / name).iterdir()} for name in ("typed", "usual")
    )
    assert found == expected


def test_a_list_with_commas_needs_a_folder(capsys):
    assert run(f"{D36} --p 1e-3,2e-3") == 2
    assert "--p: got 2 values" in capsys.readouterr().err


def test_families_and_keys_in_python_and_specs():
    (typed,) = plan_experiments("BB", Code="72,12,6", noise="Code Capacity", p="1%")
    assert [typed] == plan_experiments("bb", code="bb72", noise="code_capacity", p=0.01)


@pytest.mark.parametrize("name", _CODES)
def test_each_named_code_goes_by_its_parameters(name):
    code = bb_code(name)
    assert bb_code(f"[[{code.n},{code.k},{code.distance}]]").name == name


def test_wide_powers_skip_only_the_anyons(capsys):
    command = "analyze --torus 7,9 --a 1+xy+x^58y^58 --b 1+x^13y^13+x^41y^41"
    assert run(f"{command} --json") == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["k"], len(facts["symmetries"]), facts["toric_copies"], facts["anyons_skipped"]) == (12, 6, None, True)
    assert run(command) == 0
    assert "anyons: skipped" in capsys.readouterr().out
    assert run(f"{command} --predict 7,9") == 2
    assert "span over 24" in capsys.readouterr().err


def test_several_inputs_compile_into_a_folder_each(capsys):
    assert run("compile --in a.dem b.dem --out-dir out --target=Matching") == run("compile --in a.dem --out_dir a") == 0
    assert sorted(os.listdir("out")) == ["a", "b"] and sorted(os.listdir("out/a")) == sorted(os.listdir("a"))
    assert run("compile --in a.dem ./a.dem --out_dir no") == run("compile --in a.dem c.dem --out_dir no") == 2
    assert "would both go to" in capsys.readouterr().err and not os.path.exists("no")


def test_the_graphlike_distance_is_not_called_the_circuits(capsys):
    assert run("inspect --in a.dem") == run("compile --in a.dem --out_dir out") == 0
    for text in capsys.readouterr():
        assert "3 in the compiled graphs" in text and "the circuit's distance may be higher" in text


def test_an_ascii_stream_takes_prose_circuits_and_paths(tmp_path, monkeypatch):
    def output(command):
        monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
        assert run(command) == 0 and stream.errors == "strict"
        return stream.buffer.getvalue()

    (tmp_path / "tagged.stim").write_bytes(circuit := "# é\nX_ERROR[±](0.1) 0\nM 0\nDETECTOR rec[-1]\n".encode())
    assert output("merge --in tagged.stim") == circuit
    assert os.path.isfile(output(f"{D36} --p 0.1 --out_dir é").strip())
    monkeypatch.setattr("demforge.cli.commands._groups._run", lambda _: print("1 ± 2 é"))
    assert output("groups") == b"1 +/- 2 \\xe9\n"


def test_no_example_writes_into_the_source():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        words = page.read_text("utf-8").split()
        folders = {words[index + 1] for index, word in enumerate(words) if word == "--out_dir"}
        assert not folders & {"api", "circuits", "cli", "core", "decoders", "dem_tools", "studies"}, page
