"""`demforge noise`."""

import pathlib

import pytest

from demforge.cli import main

CLEAN = "QUBIT_COORDS(0.123456789) 0\nR 0\nTICK\nM 0\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.stim").write_text(CLEAN, encoding="utf-8-sig")
    (tmp_path / "d=3,nkd=[[9,1,3]],p=0.1.stim").write_text("M(0.1) 0\nTICK")
    (tmp_path / "a.dem").write_text("error(0.1) D0")


def test_it_writes_all_digits():
    assert main(["noise", "--in", "a.stim", "--out", "b.stim", "--noise", "uniform", "--p", "1%"]) == 0
    assert pathlib.Path("b.stim").read_text() == "QUBIT_COORDS(0.123456789) 0\nR 0\nX_ERROR(0.01) 0\nTICK\nM(0.01) 0\n"


@pytest.mark.parametrize(
    ("flags", "name"),
    [
        ("a.stim --noiseless_qubits 0", "c=a,noise=custom,p=0.01,p2={},noiseless_qubits=0"),
        ("d=3,nkd=[[9,1,3]],p=0.1.stim --existing replace", "d=3,nkd=[[9,1,3]],noise=custom,p=0.01,p2={}"),
        (
            "d=3,nkd=[[9,1,3]],p=0.1.stim --existing add",
            "d=3,nkd=[[9,1,3]],base_p=0.1,existing=add,noise=custom,p=0.01,p2={}",
        ),
    ],
)
def test_names_carry_the_noise(flags, name):
    assert main(f"noise --in {flags} --noise custom --p 0.01 --p2 0.1 2p --out_dir out".split()) == 0
    assert {path.stem for path in pathlib.Path("out").iterdir()} == {name.format(0.1), name.format("2p")}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("a.dem --noise uniform --p 0.1", "is an error model"),
        ("a.stim --noise code_capacity --p 0.1", "for gen alone"),
        ("a.stim --p 0.1", "--noise is required"),
        ("a.stim --noise uniform", "--p is required"),
        ("a.stim --noise uniform --p 0.1 0.2", "several need --out_dir"),
        ("a.stim --noise_file none.toml", "cannot read 'none.toml'"),
        ("d=3,nkd=[[9,1,3]],p=0.1.stim --noise uniform --p 0.1", "--existing replace"),
    ],
)
def test_bad_input_writes_nothing(flags, message, capsys):
    assert main(f"noise --in {flags} --out b.stim".split()) == 2
    assert message in capsys.readouterr().err and not pathlib.Path("b.stim").exists()
