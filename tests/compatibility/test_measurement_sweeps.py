"""A sweep's folder keeps the graph of each measurement."""

import shutil
from pathlib import Path

import pytest

from demforge import InputError, sweep
from demforge.circuits import MeasurementExperiment

SAMPLE = Path(__file__).with_name("measurement_v1")


def extended(tmp_path):
    folder = shutil.copytree(SAMPLE, tmp_path / "sweep")
    (spec := tmp_path / "spec.toml").write_text((folder / "spec.toml").read_text().replace("[0.001]", "[0.001, 0.002]"))
    return spec, folder


def test_a_new_rate_gets_the_stored_graph_with_no_search(tmp_path, monkeypatch):
    spec, folder = extended(tmp_path)
    monkeypatch.setattr(MeasurementExperiment, "_plan_under", None)
    sweep(spec, out_dir=folder, processes=1)
    for old in (SAMPLE / "circuits").iterdir():
        new = folder / "circuits" / old.name.replace("p=0.001", "p=0.002")
        assert new.read_text() == old.read_text().replace("(0.001)", "(0.002)")


def test_a_damaged_graph_is_refused(tmp_path):
    spec, folder = extended(tmp_path)
    (path,) = (folder / "orders").glob("*.json")
    path.write_text(path.read_text().replace('"period": ', '"period": 1'))
    with pytest.raises(InputError, match="is damaged"):
        sweep(spec, out_dir=folder, processes=1)
