"""Thresholds and bins of gaps in a sweep."""

import shutil

import pytest
import sinter

from demforge.core import InputError
from demforge.studies import discard_curve, sweep, sweep_status
from support import ROOT

STORED = ROOT / "tests" / "compatibility" / "gaps_v1"
"""Its circuit flips each of three bits with p = 0.2. A quiet shot has the gap 3 ln 4 = 4.16, and any other 1.39."""


@pytest.fixture
def write(tmp_path):
    def write(top, shots=4000):
        shutil.copy(STORED / "circuits" / "d=3,p=0.2.stim", tmp_path)
        (tmp_path / "spec.toml").write_text(f'max_shots = {shots}\n{top}\n[[circuits]]\nfiles = "*.stim"\n')
        return tmp_path / "spec.toml"

    return write


def test_bins_and_discards_add_up_over_runs(write, tmp_path):
    def rows():
        return {row.decoder: row for row in sinter.read_stats_from_csv_files(out / "stats.csv")}

    out = shutil.copytree(STORED, tmp_path / "out")  # It has 1,000 shots in bins, under symatch:gap=2.5.
    old = sinter.TaskStats(strong_id="a", decoder="pymatching", json_metadata={"d": 3, "p": 0.2}, shots=1000)
    (out / "parts" / "old.csv").write_text(f"{sinter.CSV_HEADER}\n{old.to_csv_line()}\n")
    spec = write('decoders = ["pymatching", "PyMatching:gap=2.0", "symatch:gap=2.5"]\nrecord_gaps = true', 21000)
    with pytest.warns(UserWarning, match="1,000 shots were collected without record_gaps"):
        sweep(spec, out_dir=out, processes=1)
    before = rows()
    for part in list(out.glob("parts/*.csv")):
        shutil.copy(part, part.with_name(f"copy of {part.name}"))
    sweep_status(spec, out_dir=out, merge=True)
    assert rows() == before and [row.shots for row in before.values()] == [21000] * 3

    # Of all shots 48% have events, 10.4% fail, and 0.8% fail quietly. sinter takes no seed, so these allow 6 sigma.
    curve, strict = discard_curve(before["pymatching"]), before["pymatching:gap=2"]
    assert list(curve) == [1.25, 4] and curve[4].shots == 20000 and before["pymatching"].discards == 0
    assert curve[1.25].errors == pytest.approx(2080, abs=260) and curve[4].errors == pytest.approx(160, abs=76)
    assert strict.discards == pytest.approx(10080, abs=435) and strict.errors == pytest.approx(168, abs=78)
    whole = before["symatch:gap=2.5"]
    assert discard_curve(whole)[4] == sinter.AnonTaskStats(shots=21000, errors=whole.errors, discards=whole.discards)


def test_each_threshold_has_one_name(write):
    spec = write('decoders = ["Symatch:gap=4.0", "symatch: gap = 4", "symatch:gap=4.0000001", "symatch:gap=1e1"]')
    names = [task.decoder for task in sweep_status(spec).tasks]
    assert names == ["symatch:gap=4", "symatch:gap=4.0000001", "symatch:gap=10"]


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ('decoders = ["relay-osd:gap=4"]', "decoders: 'relay-osd' gives no gap"),
        ('decoders = ["symatch", "vacuous"]\nrecord_gaps = true', "record_gaps: 'vacuous' gives no gap"),
        ('decoders = ["symatch"]\nrecord_gaps = 0.5', "record_gaps: expected true or false"),
        ('decoders = ["symatch:gap=x"]', "as in 'symatch:gap=4.5'"),
        ('decoders = ["simatch:gap=4"]', "did you mean 'symatch'"),
    ],
)
def test_a_bad_spec_is_refused_before_any_work(write, top, message):
    with pytest.raises(InputError, match=message):
        sweep_status(write(top))
