import pathlib
import shlex

import pytest
import sinter
import stim

from demforge.circuits import MemoryExperiment, Noise, memory_circuit, subsystem_planar_code
from demforge.cli import main
from support import run_tool


def gen(flags, *paths):
    return main(["gen", *shlex.split(f"subsystem-{flags}"), *map(str, paths)])


def test_the_command_and_python_agree(capsys):
    assert gen("planar --size 5 --schedule X3ZX,XZX3 --serial --repeats 2 --noise independent --p 0.01 --basis X") == 0
    settings = {"noise": Noise("independent", p=0.01, eta=1), "basis": "X", "repeats": 2}
    expected = memory_circuit(subsystem_planar_code(5), schedule="(IX)3ZX, IXZX(IX)2", **settings)
    assert stim.Circuit(capsys.readouterr().out) == expected


def test_names_tell_all_settings_apart_and_run_under_sinter(tmp_path, capsys):
    common = "--noise independent --eta inf --p 0.004 --basis X"
    assert (
        gen(f"toric --size 3 --schedule zx^3 X --gauge_fixing on off --serial on off {common} --out_dir", tmp_path) == 0
    )
    assert gen(f"hyperbolic --relators sRsR r8 --refine 1 2 {common} --out_dir", tmp_path) == 0
    paths = list(map(pathlib.Path, capsys.readouterr().out.splitlines()))
    assert paths[0].name == (
        "c=subsystem-toric,size=3,n=27,k=2,d=3,schedule=ZX3,repeats=3,serial=on,gauge_fixing=on,r=18,basis=X,"
        "noise=independent,p=0.004,eta=inf.stim"
    )
    flags = shlex.split("--decoders pymatching --metadata_func auto --max_shots 100 --processes 1 --quiet")
    run_tool("sinter", "collect", "--circuits", *paths, *flags, "--save_resume_filepath", tmp_path / "stats.csv")
    stats = sinter.read_stats_from_csv_files(tmp_path / "stats.csv")
    assert len(stats) == 10 and {each.json_metadata["schedule"] for each in stats} == {"ZX3", "X", "ZX"}


def test_per_face_words_get_short_distinct_names():
    code, noise = subsystem_planar_code(9), Noise("uniform", p=0.001)
    schedules = (["IX"] * odd + ["ZX"] * (64 - odd) for odd in range(3))
    names = {MemoryExperiment(code, noise=noise, schedule=words).file_name for words in schedules}
    assert len(names) == 3 and max(map(len, names)) < 200


def test_an_unschedulable_tiling_warns(capsys):
    assert gen("hyperbolic --faces 6 --order 24 --noise depolarizing --p 0.001") == 0
    assert "warning: the {6,4} tiling of order 24 is colourable but not schedulable" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("toric --size 1", "--size: expected a whole number from 2 up"),
        ("planar --size 1", "--size: expected a whole number from 2 up"),
        ("planar --size 999", "--size: 999 gives about 2,994,003 qubits, and the limit"),
        ("toric --size 3 --schedule ZYX", "--schedule: cannot read 'ZYX' at 'YX'"),
        ("toric --size 3 --schedule ZX,", "--schedule: expected a word"),
        ("toric --size 3 --schedule ZX,XZ", "letter 1 is Z in 'ZX' and X in 'XZ'"),
        ("toric --size 3 --schedule ZX,X", "differ in length"),
        ("planar --size 2 --schedule ZX,IX", "has 2 words, but the rows"),
        ("toric --size 3 --schedule ZZXX Z2X2", "--schedule: 'ZZXX' and 'Z2X2' both give"),
        ("toric --size 3 --rounds 3", "--rounds: here the rounds are the letters of --schedule"),
        ("toric --size 3 --repeats 0", "--repeats: expected a whole number from 1 up"),
        ("toric --size 3 --repeats 2 --noise code_capacity", "--repeats: code_capacity noise is one layer"),
        ("toric --size 3 --gauge_fixing maybe", "--gauge_fixing: unknown value 'maybe'; choose from on, off"),
        ("toric --size 3 --eta 3", "--eta: depolarizing noise has no such setting"),
        ("hyperbolic", "no group is given"),
        ("hyperbolic --order 33", "--order: no listed {8,4} group has order 33"),
        ("hyperbolic --order 32 --refine 0", "--refine: expected a whole number from 1 up"),
        ("hyperbolic --order 32 --refine 100", "the limit is 100,000"),
        ("hyperbolic --order 32 --schedule ZX,IX", "this code has no rows"),
        ("hyperbolic --faces 3 --relators rrr", "cannot be coloured"),
        ("hyperbolic --faces 5 --relators (rS)^4", "cannot be coloured"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(flags, message, tmp_path, capsys):
    assert (
        gen(f"{flags} --p 0.01 {'' if '--noise' in flags else '--noise depolarizing'} --out_dir", tmp_path / "out") == 2
    )
    captured = capsys.readouterr()
    assert message in captured.err and captured.err.count("\n") == 1
    assert not captured.out and not list(tmp_path.iterdir())
