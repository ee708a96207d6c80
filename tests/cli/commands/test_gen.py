import pathlib
import shlex
import subprocess
import sys

import pytest
import sinter
import stim

from demforge.circuits import BivariateBicycleCode, Noise, bb_code, memory_circuit
from demforge.cli import main


def gen(flags, *paths):
    return main(["gen", "bb", *shlex.split(flags), *map(str, paths)])


def test_standard_output_the_file_and_python_agree(tmp_path, capsys):
    flags = "--code Gross --noise uniform --p 0.003 --quiet"
    assert gen(flags) == gen(f"{flags} --out", tmp_path / "gross.stim") == 0
    captured = capsys.readouterr()
    assert (captured.out, captured.err) == ((tmp_path / "gross.stim").read_text(), "")
    expected = memory_circuit(bb_code("bb144"), noise=Noise("uniform", p=0.003), rounds=12, basis="Z")
    assert stim.Circuit(captured.out) == expected


def test_custom_polynomials_and_their_warning(capsys):
    assert gen("--torus 4,3,1 --a '1 + x^-1 + y + y' --b 1+y --noise si1000 --p 1e-3 --rounds 2 --basis x") == 0
    captured = capsys.readouterr()
    code = BivariateBicycleCode(torus=(4, 3, 1), a="1+x^-1", b="1+y")
    assert stim.Circuit(captured.out) == memory_circuit(code, noise=Noise("si1000", p=0.001), rounds=2, basis="X")
    assert "warning: --a: " in captured.err


def test_out_dir_writes_every_combination(tmp_path, capsys):
    assert gen("--code bb72 d36 --noise uniform --p 0.001 --p 2e-3 --basis X both --out_dir", tmp_path / "new") == 0
    paths = sorted(map(pathlib.Path, capsys.readouterr().out.splitlines()))
    assert paths == sorted((tmp_path / "new").iterdir()) and len(paths) == 8
    assert paths[0].name == "c=bb72,n=72,k=12,d=6,r=6,basis=X,noise=uniform,p=0.001.stim"
    for path in paths:
        terms = sinter.comma_separated_key_values(str(path))
        noise = Noise(terms["noise"], p=terms["p"])
        assert stim.Circuit.from_file(path) == memory_circuit(bb_code(terms["c"]), noise=noise, basis=terms["basis"])


def test_every_model_and_basis_runs_under_sinter(tmp_path):
    common = "--torus 4,4 --a 1+x --b 1+y --p 0.001 --basis X Z both"
    assert gen(f"{common} --noise phenomenological uniform si1000 --rounds 3 --out_dir", tmp_path) == 0
    assert gen(f"{common} --noise code_capacity --eta 0.5 inf --out_dir", tmp_path) == 0
    command = [pathlib.Path(sys.executable).with_name("sinter"), "collect", "--circuits", *tmp_path.iterdir()]
    command += shlex.split("--decoders pymatching --metadata_func auto --max_shots 200 --processes 1 --quiet")
    subprocess.run([*command, "--save_resume_filepath", tmp_path / "stats.csv"], check=True)
    stats = sinter.read_stats_from_csv_files(tmp_path / "stats.csv")
    assert len(stats) == 15
    assert all(each.shots == 200 and each.json_metadata["torus"] == "4x4" for each in stats)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--code bb1", "--code: unknown value 'bb1'; choose from bb72"),
        ("", "no code is given"),
        ("--code gross --a 1+x", "--a: give either --code"),
        ("--torus 6,6 --a 1+x", "missing --b"),
        ("--code gross --size 4", "--size: bb144 has one size"),
        ("--torus 6,6 --a 1+x --b 1+y --size 4", "--size: --torus already"),
        ("--code toric", "--size: --code tc needs"),
        ("--code tc --size 4 1", "--size: expected a whole number from 2 up"),
        ("--code tc --size 100000", "--size: 100000 gives 20,000,000,000 qubits, and the limit"),
        ("--code cc --size 6 4", "multiple of 3"),
        ("--torus 6 --a 1+x --b 1+y", "--torus: expected M,N"),
        ("--torus 9999,9999 --a 1+x --b 1+y", "the limit is"),
        ("--torus 6,6 --a 1+x --b x^3+w", "--b: cannot read 'x^3+w' at 'w'"),
        ("--torus 3,2,2 --a 1+xyz --b 1+x", "the third number of --torus is a twist"),
        ("--torus 12 6 --a 1+x --b 1+y", "--torus: expected M,N"),
        ("--code [[144,12,10]]", "no named code is [[144,12,10]]"),
        *((f"--code d36 --p {p}", "could be part of a number") for p in ("0,001", "0,1", "1,5e-3", "0,1%", "0,1,0,2")),
        ("--code d36 --noise code_capacity --eta 2,5", "could be part of a number"),
        ("--code d36 --rounds 1,500", "could be part of a number"),
        ("--code d36 --noise code_capacity --eta 50%", "--eta: expected a bias"),
        ("--code d36 --p 1/0", "--p: expected a probability"),
        ("--torus 5,5 --a x^3+y+y^2 --b y^3+x+x^2", "k = 0"),
        ("--torus 6,6 --a 1+x --b 1+y", "--rounds: the default is the distance"),
        ("--code d36 --rounds 0", "--rounds: expected a whole number from 1 up"),
        ("--code d36 --noise code_capacity --rounds 3", "--rounds: code_capacity noise is one layer"),
        ("--code d36 --basis Y", "--basis: unknown value 'Y'"),
        ("--code d36 --noise white", "--noise: unknown value 'white'"),
        ("--code d36 --p 0.1 1.5", "--p: expected a probability"),
        ("--code d36 --p nan", "--p: expected a probability"),
        ("--code d36 --q 0.1", "--q: uniform noise has no such setting"),
        ("--code d36 --noise code_capacity --q 0.1", "--q: code_capacity noise has no such setting"),
        ("--code d36 --noise si1000 --eta 10", "--eta: si1000 noise has no such setting"),
        ("--code d36 --noise phenomenological --q 2", "--q: expected a probability"),
        ("--code d36 --noise code_capacity --eta -1", "--eta: expected a bias"),
        ("--code d36 --noise code_capacity --eta 0", "no exact detector error model"),
        ("--code d36 --p 0.001 0.0010000001", "--p: '0.001' and '0.0010000001' both give"),
        ("--code d36 --p 0.001 0.001", "the same value twice"),
        ("--code gross bb144", "--code: 'gross' and 'bb144' both give"),
        ("--code d36 --out one.stim", "not allowed with"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(flags, message, tmp_path, capsys):
    flags += "".join(f" {flag} {value}" for flag, value in (("--noise", "uniform"), ("--p", 0.01)) if flag not in flags)
    assert gen(f"{flags} --out_dir", tmp_path / "out") == 2
    captured = capsys.readouterr()
    assert message in captured.err and captured.err.count("\n") == 1
    assert not captured.out and not list(tmp_path.iterdir())


def test_several_values_need_a_folder(capsys):
    assert gen("--code d36 --noise uniform --p 0.001 0.002") == 2
    assert "--p: got 2 values; several need --out_dir" in capsys.readouterr().err


def test_a_file_that_cannot_be_written_stops_the_others(tmp_path):
    blocked = tmp_path / "c=d36,n=36,k=4,d=4,r=4,basis=Z,noise=uniform,p=0.002.stim"
    blocked.mkdir()
    assert gen("--code d36 --noise uniform --p 0.001 0.002 --out_dir", tmp_path) == 2
    assert list(tmp_path.iterdir()) == [blocked]
