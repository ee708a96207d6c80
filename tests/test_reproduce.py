"""`scripts/reproduce` passes on the product as it is, and fails on one whose decoders are spoiled."""

import importlib
import math
import os
import re
import subprocess
import sys

import pytest

from demforge.studies import sweep_status
from support import ROOT

SCRIPTS = ROOT / "scripts" / "reproductions"
PAPERS = {"symatch", "subsystem", "tailored", "xcube", "hgp"}


def reproduce(*arguments, **variables):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "tests" / "seeded_sweeps"), **variables}
    command = [sys.executable, SCRIPTS / "main.py", "--processes", "1", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return importlib.import_module


def test_the_quick_figures_are_in_their_bands():
    result = reproduce("--scale", "quick")
    assert result.returncode == 0, result.stdout + result.stderr
    assert set(re.findall("^## (.*)", result.stdout, re.MULTILINE)) == PAPERS


def test_spoiled_decoders_fail_each_paper():
    result = reproduce("--scale", "quick", SPOIL_DECODERS="1")
    assert result.returncode == 1 and set(re.findall("OUT OF BAND in (.*?):", result.stdout)) == PAPERS


def test_a_figure_with_no_shots_fails(script, tmp_path, capsys):
    assert script("main").main(["xcube", "--no_sweep", "--out_dir", str(tmp_path)]) == 1
    assert "\n0 of " in capsys.readouterr().out


def test_a_band_has_two_sides_and_noise_cannot_widen_it(script, monkeypatch):
    figures = script("figures")
    monkeypatch.setitem(figures.RECORDED, "known", {"value": 9, "error": 0.1})

    def passes(name, claim, value, error=0.1, is_full_size=False):
        return figures.Figure(name, claim, figures.Measured(value, error, "")).passes(is_full_size=is_full_size)

    ten = figures.about(10)
    assert [passes("new", ten, value) for value in (9, 9.9, 11, math.nan)] == [False, True, False, False]
    assert [passes("known", ten, value) for value in (8, 9.1, 10)] == [False, True, False]
    assert passes("known", ten, 10, is_full_size=True)
    assert not any(passes(name, ten, 20, error=10) for name in ("new", "known"))
    assert not passes("new", figures.at_least(1, ""), 2) and not passes("new", None, 2)


@pytest.mark.parametrize("paper", sorted(PAPERS))
def test_both_scales_have_the_same_sections_and_state_their_cost(script, paper):
    runs, main = script("runs"), script("main")
    small, large = (
        {name for name, _ in runs.parts_of(runs.SPECS / f"{paper}-{each}.toml")} for each in ("laptop", "paper")
    )
    assert small - {*main.LAPTOP_ONLY} == large and small - {"end"} <= main.PAPERS[paper].keys()
    spec = runs.SPECS / f"{paper}-paper.toml"
    assert sweep_status(spec).tasks and re.search("core-hours.*mem =", spec.read_text(), re.DOTALL)
