"""What earlier releases promised. The samples in `v1` are as those releases wrote them, so never write them again."""

import json
import pathlib
import runpy
import shutil

import numpy as np
import pymatching
import pytest
import sinter
import stim

from demforge.cli import main
from demforge.core import read_stim_file
from demforge.dem_tools import compile_model, merge_detectors
from demforge.studies import discard_curve, exhaust, sweep, sweep_status
from support import ROOT, symptom_table, wrong_single_faults

HERE = pathlib.Path(__file__).parent


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(HERE / "v1", tmp_path / "v1")


def test_the_public_surface_only_grows():
    now, promised = (
        runpy.run_path(str(HERE / "public_surface.py"))["surface"](),
        set((HERE / "public.txt").read_text().splitlines()),
    )
    assert not promised - now, "a promise is broken"
    assert not now - promised, "run tests/compatibility/public_surface.py to record what is new"


@pytest.mark.parametrize(
    ("name", "decoder"), [("gauge", "gauge-merged"), ("planes", "xcube"), ("lines", "ssf"), ("rows", "tailored")]
)
def test_stored_tags_and_coordinates_are_understood(stored, name, decoder):
    assert wrong_single_faults(decoder, read_stim_file(stored / f"{name}.stim")) == 0


def test_stored_gauge_tags_merge(stored):
    circuit = read_stim_file(stored / "gauge.stim")
    assert (circuit.num_detectors, merge_detectors(circuit).num_detectors) == (63, 36)


def test_a_compiled_folder_keeps_its_form_and_can_be_replaced(stored):
    def form():
        report, arrays = json.loads((folder / "report.json").read_text()), np.load(folder / "matrices.npz")
        return {*report, *arrays.files, *(path.name for path in folder.iterdir())}

    folder = stored / "compiled"
    before, circuit, dem = form(), read_stim_file(folder / "circuit.stim"), read_stim_file(folder / "model.dem")
    assert pymatching.Matching.from_detector_error_model(dem).num_detectors == circuit.num_detectors
    assert symptom_table(circuit.detector_error_model()) == pytest.approx(symptom_table(dem))
    compile_model(circuit).write(folder)
    assert form() >= before


def test_a_stored_sweep_resumes(stored):
    spec = stored / "sweep" / "spec.toml"
    assert not sweep_status(spec, out_dir=spec.parent).unfinished
    spec.write_text(spec.read_text().replace("max_shots = 100", "max_shots = 150"))
    sweep(spec, out_dir=spec.parent, processes=1)
    assert [row.shots for row in sinter.read_stats_from_csv_files(spec.parent / "stats.csv")] == [150, 150]


def test_a_stored_ledger_knows_its_rows(tmp_path):
    out = shutil.copytree(HERE / "ledger_v1", tmp_path / "sweep")
    (part,) = out.glob("parts/*.csv")
    for change in (lambda: shutil.copy(part, part.with_name("copy.csv")), lambda: shutil.rmtree(part.parent)):
        change()
        status = sweep_status(out / "spec.toml", out_dir=out, merge=True)
        assert [status.counts(task)[0] for task in status.tasks] == [100]


def test_stored_bins_of_gaps_are_read():
    status = sweep_status(HERE / "gaps_v1" / "spec.toml", out_dir=HERE / "gaps_v1")
    assert [task.decoder for task in status.tasks] == ["symatch:gap=2.5"] and not status.unfinished
    (row,) = status.statistics.values()
    curve = discard_curve(row)
    assert list(curve) == [1.25, 4]
    assert (curve[4].shots, curve[4].discards, curve[4].errors) == (1000, row.discards, row.errors)


def test_a_stored_count_resumes(stored):
    path, source = stored / "count.jsonl", stim.Circuit.from_file(stored / "compiled" / "circuit.stim")
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[:2]))
    assert (
        exhaust(source, decoder="symatch", weight=2, processes=1, resume_file=path).errors
        == json.loads(lines[-1])["end"]
    )


@pytest.mark.parametrize(
    ("record", "command"),
    [
        ("compiled/report.json", "compile --in rows.stim --out_dir compiled"),
        ("sweep/sweep.json", "sweep sweep/spec.toml --out_dir sweep"),
    ],
)
def test_a_newer_format_is_refused(stored, monkeypatch, capsys, record, command):
    monkeypatch.chdir(stored)
    (stored / record).write_text(json.dumps(json.loads((stored / record).read_text()) | {"format_version": 2}))
    assert main(command.split()) == 2 and "format version 2; upgrade demforge" in capsys.readouterr().err


@pytest.mark.parametrize("spec", sorted(ROOT.glob("scripts/specs/*-laptop.toml")), ids=lambda path: path.stem)
def test_the_papers_specs_can_be_planned(spec, tmp_path):
    assert len(sweep_status(spec, out_dir=tmp_path).tasks) >= 24
