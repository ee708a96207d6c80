"""Specs as people write them, and users' own circuit files."""

import json
import sys

import pytest
import sinter
import stim

from demforge.cli import main
from demforge.studies import read_statistics, sweep, sweep_status

TORIC = 'circuits = [{family = "bb", code = "toric", size = 4, noise = "code_capacity", p = 0.1}]'
MEASURE = "M 0\nOBSERVABLE_INCLUDE(0) rec[-1]\n"


def spec_in(folder, top='decoders = "vacuous"\nmax_shots = 100', circuits='circuits = [{files = "*.stim"}]'):
    (folder / "spec.toml").write_text(f"{top}\n{circuits}")
    return folder / "spec.toml"


def old_folder(folder, name, text, metadata):
    """As release 0.1 left it: the circuit as Stim prints it, and 60 shots."""
    (folder / name).write_text(text)
    (folder / "out" / "circuits").mkdir(parents=True)
    (folder / "out" / "circuits" / name).write_text(f"{stim.Circuit(text)}\n")
    (folder / "out" / "sweep.json").write_text('{"format_version": 1, "versions": []}')
    rows = [sinter.TaskStats(strong_id="a", decoder="vacuous", json_metadata=metadata, shots=60)] if metadata else []
    (folder / "out" / "stats.csv").write_text("\n".join([sinter.CSV_HEADER, *map(str, rows), ""]))
    return folder / "out"


def test_a_dry_run_needs_no_folder(tmp_path, capsys):
    spec = str(spec_in(tmp_path, circuits=TORIC))
    assert main(["sweep", spec, "--dry_run"]) == 0 and "0 of 100 shots" in capsys.readouterr().out
    assert main(["sweep", spec]) == 2 and "--out_dir" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["10000", " 1e4 ", "10_000", "10,000", "10 000", "10k", "0.01M", "10000.0"])
def test_quoted_budgets(tmp_path, text):
    (task,) = sweep_status(
        spec_in(tmp_path, f'Decoder = "vacuous"\nmax-shots = "{text}"', TORIC), out_dir=tmp_path
    ).tasks
    assert task.max_shots == 10_000


@pytest.mark.parametrize("text", ["1.000", "1,5", "0", "-3", "2.5", "many", "", "1e99", "nan"])
def test_doubtful_budgets_are_refused(tmp_path, text):
    with pytest.raises(ValueError, match="max_shots: expected a whole number"):
        sweep_status(spec_in(tmp_path, f'decoders = "vacuous"\nmax_shots = "{text}"', TORIC), out_dir=tmp_path)


def test_every_spelling_of_a_decoder_is_one_task(tmp_path):
    top = 'max_shots = 1\ndecoders = ["Relay_OSD", "relay-osd", "PyMatching_Correlated, Fusion-Blossom"]'
    tasks = sweep_status(spec_in(tmp_path, top, TORIC), out_dir=tmp_path).tasks
    assert [task.decoder for task in tasks] == ["relay-osd", "pymatching-correlated", "fusion_blossom"]


@pytest.mark.parametrize(
    ("name", "metadata"),
    [
        ("d=3,p=0.05,nkd=[[3,1,3]].stim", {"d": 3, "p": 0.05, "nkd": "[[3,1,3]]"}),
        ("a=(x=1,y=2),b={1,2},p=1e-3.stim", {"a": "(x=1,y=2)", "b": "{1,2}", "p": 0.001}),
        ("d=3,nkd=[[3,1.stim", {"file": "d=3,nkd=[[3,1.stim"}),
    ],
)
def test_commas_inside_brackets(tmp_path, name, metadata):
    (tmp_path / name).write_text(MEASURE)
    assert sweep_status(spec_in(tmp_path), out_dir=tmp_path).tasks[0].metadata == metadata


def test_an_old_folder_goes_on_with_its_rounded_circuit_and_its_bare_name(tmp_path):
    name = "d=3,p=0.05,nkd=[[3,1,3]].stim"
    out = old_folder(tmp_path, name, "X_ERROR(0.0123456789) 0\n" + MEASURE, {"file": name})
    with pytest.warns(UserWarning, match="rounded to six digits"):
        sweep(spec_in(tmp_path), out_dir=out, processes=1)
    assert [(row.shots, row.json_metadata) for row in read_statistics(out / "stats.csv")] == [(100, {"file": name})]
    assert "(0.0123457)" in (out / "circuits" / name).read_text()
    assert main(["plot", "--in", str(out / "stats.csv"), "--where", "d=3", "--out", str(out / "a.svg")]) == 0


def test_workers_sample_every_digit(tmp_path):
    # The second circuit's probabilities add up to over 1 once they are rounded, so an old folder has no shot of it.
    out = old_folder(tmp_path, "b.stim", "PAULI_CHANNEL_1(0.6666666,0.1666667,0.1666667) 0\n" + MEASURE, None)
    (tmp_path / "a.stim").write_text(text := "# Mine\nX_ERROR(0.0123456789) 0\n" + MEASURE)
    assert not sweep(spec_in(tmp_path), out_dir=out, processes=1).unfinished
    assert (out / "circuits" / "a.stim").read_text() == text
    circuit = stim.Circuit(text)
    exact = sinter.Task(
        circuit=circuit,
        detector_error_model=circuit.detector_error_model(),
        decoder="vacuous",
        json_metadata={"file": "a.stim"},
    )
    assert read_statistics(out / "stats.csv")[0].strong_id == exact.strong_id()  # It hashes the worker's model.


def test_an_edit_past_the_sixth_digit_is_another_circuit_and_a_comment_is_not(tmp_path, monkeypatch):
    out = old_folder(tmp_path, "a.stim", "X_ERROR(0.0123457) 0\n" + MEASURE, {"file": "a.stim"})
    spec = spec_in(tmp_path, 'decoders = "vacuous"\nmax_shots = 60')
    (tmp_path / "a.stim").write_text("X_ERROR(0.0123457) 0  # A comment\n" + MEASURE)
    sweep(spec, out_dir=out)
    assert json.loads((out / "sweep.json").read_text())["exact_circuits"] == ["a.stim"]
    (tmp_path / "a.stim").write_text("X_ERROR(0.01234571) 0\n" + MEASURE)
    with pytest.raises(ValueError, match="differs from the circuit of that name"):
        sweep(spec, out_dir=out)


def test_a_system_with_no_locks_or_process_groups_says_so(tmp_path, monkeypatch):
    out = old_folder(tmp_path, "a.stim", MEASURE, {"file": "a.stim"})
    spec = spec_in(tmp_path, 'decoders = "vacuous"\nmax_shots = 60')
    monkeypatch.setitem(sys.modules, "fcntl", None)
    with pytest.warns(UserWarning, match="cannot lock"):
        assert not sweep(spec, out_dir=out).unfinished
    monkeypatch.delattr("os.killpg")
    with pytest.raises(ValueError, match="needs Linux or macOS"):
        sweep(spec, out_dir=out)
