"""Analogue readings in a sweep."""

import shutil

import pytest
import scipy.stats
import sinter

from demforge.core import InputError
from demforge.studies import sweep, sweep_status
from support import ROOT

STORED = ROOT / "tests" / "compatibility" / "readout_v1"
"""Its circuit measures three bits of a repetition code, with no noise but the readout's. Never write it again."""


def test_a_stored_sweep_resumes_under_slurm_with_soft_and_hard_apart(tmp_path, queue):
    out = shutil.copytree(STORED, tmp_path / "out")
    spec = out / "spec.toml"
    assert not sweep_status(spec, out_dir=out).unfinished
    spec.write_text(spec.read_text().replace("max_shots = 100\n", "max_shots = 20000\n"))
    sweep(spec, out_dir=out, slurm=True)
    rows = {row.json_metadata["readout"]: row for row in sinter.read_stats_from_csv_files(out / "stats.csv")}
    assert [row.shots for row in rows.values()] == [20000, 20000]
    # A soft decoder fails if the readings' sum is negative, and a hard one if two are. This allows 6 sigma.
    wrong = scipy.stats.norm.cdf(-1)
    assert rows["soft"].errors == pytest.approx(20000 * scipy.stats.norm.cdf(-(3**0.5)), abs=170)
    assert rows["hard"].errors == pytest.approx(20000 * (3 * wrong**2 - 2 * wrong**3), abs=215)


@pytest.fixture
def plan(tmp_path):
    def plan(top, *entries):
        for name in ("mine", "d=3,p=0.01", "readout=fast"):
            shutil.copy(STORED / "circuits" / "d=3.stim", tmp_path / f"{name}.stim")
        tables = "".join(f"[[circuits]]\n{entry}\n" for entry in entries)
        (tmp_path / "spec.toml").write_text(f'decoders = "relay-osd"\nmax_shots = 1\n{top}\n{tables}')
        return sweep_status(tmp_path / "spec.toml").tasks

    return plan


def test_the_readout_joins_the_metadata(plan):
    tasks = plan(
        "readout_sigma = [0.4, 0.5]",
        'files = "mine.stim"\nnoiseless_qubits = [0, "1-2"]',
        'files = "d=3,p=0.01.stim"\nreadout_error = ["5p", "2%"]\nreadout = "Hard"\ndecoders = "symatch"',
    )
    assert [task.metadata for task in tasks] == [
        {"file": "mine.stim", "noiseless_qubits": "0+1-2", "readout_sigma": 0.4, "readout": "soft"},
        {"file": "mine.stim", "noiseless_qubits": "0+1-2", "readout_sigma": 0.5, "readout": "soft"},
        {"d": 3, "p": 0.01, "readout_error": "5p", "readout": "hard"},
        {"d": 3, "p": 0.01, "readout_error": 0.02, "readout": "hard"},
    ]
    assert [task._readout.value for task in tasks] == [0.4, 0.5, 0.05, 0.02]


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('readout = "soft"', "either readout_sigma or readout_error"),
        ("readout_sigma = 0.4\nreadout_error = 0.1", "not both"),
        ("readout_sigma = nan", "readout_sigma: expected a width"),
        ("readout_error = 0.7", "readout_error: expected a probability"),
        ("readout_error = []", "empty"),
        ('readout_error = "5p"', "name has no p"),
        ('readout_error = 0.1\nreadout = "firm"', "choose from soft, hard"),
        ('readout_error = 0.1\ndecoders = "symatch"', "'symatch' takes no priors.*relay-osd.*hard"),
    ],
)
def test_bad_keys_are_refused_before_any_work(plan, entry, message):
    with pytest.raises(InputError, match=message):
        plan("", f'files = "mine.stim"\n{entry}')


def test_a_name_that_has_a_readouts_term_is_refused_only_with_a_readout(plan):
    assert plan("", 'files = "readout=fast.stim"')[0].metadata == {"readout": "fast"}
    with pytest.raises(InputError, match="rename the file"):
        plan("readout_sigma = 1", 'files = "readout=fast.stim"')
