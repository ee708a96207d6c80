"""`compile`, `split`, `merge`, `inspect` and `predict`."""

import json
import os

import pytest
import stim

from demforge.cli import main
from support import failures, run_tool, sample


@pytest.fixture(autouse=True)
def workspace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert (
        main(["gen", "bb", "--code", "gross", "--noise", "code_capacity", "--p", "0.02", "--out", "gross é.stim"]) == 0
    )
    colour = stim.Circuit.generated("color_code:memory_xyz", distance=7, rounds=2, after_clifford_depolarization=0.001)
    colour.to_file("colour.stim")
    main(["gen", "hgp", "--bits", "8", "--noise", "code_capacity", "--p", "0.01", "--quiet", "--out", "hgp.stim"])
    (tmp_path / "random.stim").write_text("H 0\nM 0\nDETECTOR rec[-1]")
    (tmp_path / "pair.dem").write_text("error(0.1) D0 D1 L0")
    (tmp_path / "odd.01").write_text("11\n10\n")


def test_compile_writes_the_five_files():
    assert main(["compile", "--in", "gross é.stim", "--out_dir", "a/b"]) == 0
    assert sorted(os.listdir("a/b")) == ["circuit.stim", "detector_map.txt", "matrices.npz", "model.dem", "report.json"]
    assert main(["compile", "--in", "a/b/circuit.stim", "--out_dir", "a/b"]) == 2
    assert main(["compile", "--in", "colour.stim", "--out_dir", "c", "--target", "hypergraph"]) == 0


def test_compile_checks_its_result(tmp_path, capsys):
    assert main(["compile", "--in", "colour.stim", "--out_dir", "c", "--check", "200"]) == 0
    sampled = json.loads((tmp_path / "c" / "report.json").read_text())["sampled"]
    assert f"failures in 200 shots: pymatching {sampled['failures']['pymatching']}, " in capsys.readouterr().out


def test_inspect(capsys):
    assert main(["inspect", "--in", "gross é.stim", "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    names = ("detectors", "observables", "mechanisms", "hyperedges", "symmetries", "graphlike_distance")
    assert [facts[name] for name in names] == [72, 12, 144, 144, 6, 4]
    assert facts["decoders"][0] == "symatch-relay"
    assert main(["inspect", "--in", "colour.stim"]) == 0
    assert "decoders            relay-ensemble, relay-correlated, relay-osd, symatch-relay" in capsys.readouterr().out


@pytest.mark.parametrize("shot_format", ["01", "b8", "r8", "ptb64", "hits", "dets"])
def test_predict_reads_and_writes_every_format(shot_format, capsys):
    shots, flips = sample(stim.Circuit.from_file("gross é.stim"), 128)
    stim.write_shot_data_file(data=shots, path="in", format=shot_format, num_detectors=72)
    files = ["--in", "in", "--in_format", shot_format, "--out", "out", "--out_format", shot_format]
    assert main(["predict", "--dem", "gross é.stim", "--decoder", "symatch-relay", *files]) == 0
    assert failures(stim.read_shot_data_file(path="out", format=shot_format, num_observables=12), flips) <= 1
    assert "of 128 shots" in capsys.readouterr().err


def test_predict_in_a_pipe():
    flags = ["--dem", "pair.dem", "--decoder", "symatch", "--in_includes_appended_observables"]
    assert run_tool("demforge", "predict", *flags, input=b"110\n001\n") == b"1\n0\n"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("compile --in missing.stim --out_dir out", "cannot read 'missing.stim'"),
        ("compile --in odd.01 --out_dir out", "not a valid Stim circuit"),
        ("compile --in random.stim --out_dir out", "non-deterministic"),
        ("compile --in hgp.stim --out_dir out", "relay-osd"),
        ("compile --in pair.dem --out_dir out --check 0", "--check"),
        ("compile --in pair.dem --out_dir out --check --target hypergraph", "needs the target"),
        ("compile --in pair.dem --out_dir odd.01", "not a folder"),
        ("compile --in pair.dem --out_dir out --target graph", "invalid choice"),
        ("compile --in pair.dem --out_dir=", "path is empty"),
        ("split --in pair.dem --out out", "needs a circuit"),
        ("split --in random.stim --out out", "non-deterministic"),
        ("merge --in colour.stim --out out.dem", "the output is one too"),
        ("inspect --in .", "directory"),
        ("predict --dem pair.dem --decoder symach --in odd.01 --out out", "did you mean 'symatch'"),
        ("predict --dem pair.dem --decoder relay-osd --in odd.01 --out out", "first being shot 1"),
        ("predict --dem colour.stim --decoder relay-osd --in odd.01 --out out", "does not hold shots"),
    ],
)
def test_bad_input_exits_with_status_2_and_writes_nothing(command, cause, capsys):
    before = sorted(os.listdir())
    assert main(command.split()) == 2
    output = capsys.readouterr()
    assert cause in output.err and output.err.count("\n") == 1 and not output.out
    assert sorted(os.listdir()) == before


def test_split_and_merge_round_trip_with_every_digit(tmp_path, capsys):
    whole = "MPP X0*X1 X2*X3\nZ_ERROR(0.0012345678912) 0\nMPP X0*X1 X2*X3\nDETECTOR rec[-4] rec[-3] rec[-2] rec[-1]\n"
    (tmp_path / "whole.stim").write_text(whole)
    assert main(["split", "--in", "whole.stim", "--out", "split.stim"]) == 0
    assert stim.Circuit.from_file("split.stim").num_detectors == 2
    assert main(["merge", "--in", "split.stim"]) == 0
    assert capsys.readouterr().out == whole
    stim.Circuit.from_file("split.stim").detector_error_model().to_file("split.dem")
    assert main(["merge", "--in", "split.dem", "--out", "whole.dem"]) == 0
    assert stim.DetectorErrorModel.from_file("whole.dem").num_detectors == 1


def test_nothing_to_split_gives_the_file_back_with_a_message(tmp_path, capsys):
    text = f"# mine\n{(tmp_path / 'gross é.stim').read_text()}"
    (tmp_path / "mine.stim").write_text(text)
    assert main(["split", "--in", "mine.stim", "--out", "same.stim"]) == 0
    assert (tmp_path / "same.stim").read_text() == text
    assert "nothing to split" in capsys.readouterr().err
