"""`predict --gap_out`."""

import math
import os
import pathlib

import pytest

from demforge.cli import main

PREDICT = ["predict", "--dem", "chain.dem", "--in", "shots.01"]


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.dem").write_text("error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1")
    (tmp_path / "shots.01").write_text("00\n10\n")


@pytest.mark.parametrize("decoder", ["symatch", "pymatching"])
def test_each_shot_gets_a_line(capsys, decoder):
    assert main([*PREDICT, "--decoder", decoder, "--gap_out", "gaps.txt"]) == 0
    assert capsys.readouterr().out == "0\n1\n"
    gaps = [float(line) for line in pathlib.Path("gaps.txt").read_text().splitlines()]
    assert gaps == pytest.approx([3 * math.log(9), math.log(9)])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--decoder bp-osd --out flips.01 --gap_out gaps.txt", "'bp-osd' gives no gap"),
        ("--decoder symatch --out flips.01 --gap_out .", "it is a folder"),
        ("--decoder symatch --out . --gap_out gaps.txt", "it is a folder"),
        ("--decoder symatch --out flips.01 --gap_out ./flips.01", "--gap_out and --out are both"),
        ("--decoder symatch --gap_out shots.01", "--gap_out and --in are both"),
    ],
)
def test_a_refusal_leaves_no_file(capsys, flags, message):
    assert main([*PREDICT, *flags.split()]) == 2 and message in capsys.readouterr().err
    assert sorted(os.listdir()) == ["chain.dem", "shots.01"]
