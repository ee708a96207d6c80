"""Gate orders in files, on the command line and in sweeps."""

import json
import pathlib
import shutil

import pytest
import stim

from demforge import CssCode, InputError, Noise, bb_code, distance, memory_circuit, sweep
from demforge.circuits import MemoryExperiment, find_gate_order
from demforge.circuits.experiments import _ordering
from demforge.cli import main
from support import ROOT

HAMMING = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]
STEANE = CssCode(hx=HAMMING, hz=HAMMING)
NOISE = Noise("uniform", p=0.001)
STORED = ROOT / "tests" / "compatibility" / "order_v1" / "steane.txt"
GEN = "gen css --hx h.txt --hz h.txt --rounds 3 --noise uniform"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pathlib.Path("h.txt").write_text("0001111\n0110011\n1010101\n")


def test_a_stored_order_is_read():
    assert distance(memory_circuit(STEANE, noise=NOISE, rounds=3, basis="both", gate_order=STORED)).lower == 3


@pytest.mark.parametrize("order", [None, "colouring"])
def test_a_saved_order_gives_the_same_circuit(order):
    flags = f"--gate_order {order}" if order else ""
    assert main(f"{GEN} --p 0.001 {flags} --out a.stim --gate_order_out order.txt --quiet".split()) == 0
    assert main(f"{GEN} --p 0.001 --gate_order order.txt --out b.stim --quiet".split()) == 0
    assert pathlib.Path("a.stim").read_text() == pathlib.Path("b.stim").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("X: 4 6 5 - 3 -", "X: 4 6 5 - 2 -", "line 3: the code has no X check on the qubits '2 4 5 6'"),
        ("X: 4 6 5 - 3 -", "X: 6 4 5 - 3 -", "line 3 and line 6 both meet qubit 6 in layer 1"),
        ("X: 4 6 5 - 3 -", "X: - 6 5 - 3 - 4", "line [36] comes before line [36] on an odd number"),
        ("X: 4 6 5 - 3 -", "", "no line is for the code's X check on the qubits 3 4 5 6"),
        ("X: 4 6 5 - 3 -", "X: 4 6 five - 3", "line 3: 'five' is neither"),
        ("X: 4 6 5 - 3 -", "4 6 5 - 3", "line 3: cannot read"),
        ("period: 8", "period: 5", "the period is 5, but must be from 7"),
    ],
)
def test_a_bad_order_is_refused_with_its_place(old, new, message):
    pathlib.Path("order.txt").write_text(STORED.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        MemoryExperiment(STEANE, noise=NOISE, rounds=3, gate_order="order.txt")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--p 0.1 --gate_order serch", "neither search nor colouring nor a file"),
        ("--p 0.1 --effort 3", "add --gate_order search"),
        ("--p 0.1 --gate_order search --effort 0", "from 1 up"),
        ("--p 0.1 --noise phenomenological --gate_order search --out_dir out", "no gates to order"),
        ("--p 0.1 --gate_order search colouring --out_dir out --gate_order_out order.txt", "have 2 orders"),
    ],
)
def test_bad_flags_write_nothing(flags, message, capsys):
    assert main(f"{GEN} {flags}".split()) == 2 and message in capsys.readouterr().err
    assert [path.name for path in pathlib.Path().iterdir()] == ["h.txt"]


def test_only_an_explicit_order_is_in_the_name():
    def terms(**settings):
        return set(MemoryExperiment(STEANE, noise=NOISE, rounds=3, **settings).file_name.split(","))

    assert not any("order" in term for term in terms())
    assert terms(gate_order="Coloring") - terms() == {"gate_order=colouring"}
    assert terms(gate_order="search", effort=3) - terms() == {"gate_order=search", "effort=3"}
    assert terms(gate_order=STORED) != terms(gate_order=find_gate_order(STEANE, "colouring"))


def test_a_catalogue_code_keeps_its_schedule():
    with pytest.warns(UserWarning, match="schedule of its own"):
        named = memory_circuit(bb_code("bb72"), noise=NOISE, gate_order="colouring")
    assert named == memory_circuit(bb_code("bb72"), noise=NOISE)


def test_gen_reports_depth_and_distance_and_warns_of_a_loss(capsys):
    assert main(f"{GEN} --p 0.001 0.002 --gate_order colouring search --out_dir out".split()) == 0
    lines = capsys.readouterr().err.splitlines()
    assert [line.partition(": ")[2] for line in lines] == [
        "depth 8, circuit distance 2, code distance 3",
        "warning: the circuit's distance is 2, below the code's 3; --gate_order search may raise it",
        "depth 6, circuit distance 3, code distance 3",
    ]


def test_a_long_memory_is_bounded_from_its_order(capsys):
    assert (
        main(
            [
                "gen",
                "surface",
                "--size",
                "5",
                "--rounds",
                "1000",
                "--noise",
                "uniform",
                "--p",
                "0.001",
                "--out",
                "long.stim",
            ]
        )
        == 0
    )
    assert capsys.readouterr().err.endswith("depth 4, circuit distance 5, code distance 5\n")


def run_sweep(rates):
    pathlib.Path("spec.toml").write_text(
        f'decoders = ["vacuous"]\nmax_shots = 1\n[[circuits]]\nfamily = "css"\nhx = "h.txt"\nhz = "h.txt"\n'
        f'rounds = 2\nnoise = "uniform"\np = {rates}'
    )
    sweep("spec.toml", out_dir="out", processes=1)
    return [stim.Circuit.from_file(path).without_noise() for path in sorted(pathlib.Path("out/circuits").iterdir())]


def test_a_sweep_keeps_its_order_when_the_search_changes(monkeypatch):
    run_sweep([0.01])
    other = find_gate_order(STEANE, "colouring")
    monkeypatch.setattr(_ordering, "_SEARCHED", dict.fromkeys(_ordering._SEARCHED, other))
    first, second = run_sweep([0.01, 0.02])
    assert first == second != memory_circuit(STEANE, noise=NOISE, rounds=2, gate_order=other).without_noise()


def test_a_sweep_from_before_the_search_goes_on_with_the_colouring():
    shutil.copytree(ROOT / "tests" / "compatibility" / "css_sweep_v1", "out")
    first, second = run_sweep([0.01, 0.02])
    assert first == second == memory_circuit(STEANE, noise=NOISE, rounds=2, gate_order="colouring").without_noise()
    assert json.loads(pathlib.Path("out/sweep.json").read_text())["default_gate_order"] == "colouring"
