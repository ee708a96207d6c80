"""Rates of one's own, from arguments, files and specs."""

import pytest
import stim

from demforge import InputError, Noise, bb_code, memory_circuit
from demforge.circuits import plan_experiments
from demforge.circuits.noise.models import RATES
from demforge.studies import sweep_status
from support import symptom_table


def memory(noise):
    return memory_circuit(bb_code("toric", size=3), noise=noise, rounds=2)


def test_it_gives_the_named_models():
    assert memory(Noise("custom", p=0.01)) == memory(Noise("uniform", p=0.01))
    rates = {"p1": "p/10", "p_idle": "0.1*p", "p_reset": "2p", "p_measure": "p*5", "p_wait": "4P / 2"}
    assert memory(Noise("custom", p=0.01, gate_set="cz", **rates)) == memory(Noise("si1000", p=0.01))
    assert memory(Noise("custom", p=0.01, eta=9, p_reset=0, p_measure=0)) == stim.Circuit(
        "\n".join(
            line.split("(")[0] + line.split(")")[1] if line.strip().startswith(("M(", "MX(")) else line
            for line in str(memory(Noise("biased", p=0.01, eta=9))).split("\n")
            if "_ERROR" not in line
        )
    )


def test_each_rate_has_errors_of_its_own():
    noises = [Noise("custom", p=0, gate_set="cz", **{name: 0.01}) for name in RATES]
    tables = [frozenset(symptom_table(memory(noise).detector_error_model()).items()) for noise in noises]
    assert all(tables) and len(set(tables)) == len(RATES)


def test_a_rate_that_a_memory_ignores_is_pointed_out():
    with pytest.warns(UserWarning, match="p1 changes nothing"):
        memory(Noise("custom", p=0.01, p1=0.02))


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("uniform", {"p": 0.1, "p2": 0.1}, "--p2: uniform noise has no such setting; it is for custom"),
        ("custom", {"p2": 0.1}, "--p is required, as the rate behind p1, p_idle, p_reset, p_measure"),
        ("custom", {"p": 0.1, **dict.fromkeys(RATES, 0)}, "--p: it would change nothing"),
        ("custom", {"p": 0.5, "p2": "2p"}, "--p2: 2p is 1 at p = 0.5"),
        ("custom", {"p": 0.1, "p2": "p/0"}, "--p2: expected a probability"),
        ("custom", {"p": 0.1, "p2": "-p"}, "--p2: expected a probability"),
        ("custom", {"p": 0, "p_idle": 0.1, "eta": 0}, "lower --p_idle"),
    ],
)
def test_bad_settings_are_named(name, settings, message):
    with pytest.raises(InputError, match=message):
        Noise(name, **settings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p = 0.1\n\np_mesure = 0.1", r"m.toml', line 3: unknown key 'p_mesure' \(did you mean 'p_measure'"),
        ("p = 0.1\nP-Idle = 2", "line 2: p_idle: expected a probability"),
        ("p = 0.1\n[gates]\np2 = 0.1", "line 2: 'gates' is a table"),
        ("p = [0.1, 0.2]", "line 1: p: expected one value"),
        ("p = 0.1\nP = 0.2", "given twice"),
        ("p = 0,1", "not valid TOML.*line 1"),
        ("p2 = 0.1", "--p is required.*m.toml"),
        ("format_version = 2\nnew = 1", "format version 2; upgrade demforge"),
        ("# nothing", "no settings"),
    ],
)
def test_a_bad_file_is_named_with_the_place(tmp_path, text, message):
    (path := tmp_path / "m.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        plan_experiments("bb", code="bb72", noise_file=path)


def test_a_spec_sweeps_any_rate_and_an_edited_file_gives_new_names(tmp_path):
    (tmp_path / "mine.stim").write_text("R 0\nTICK\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    noise = 'noise-file = "m.toml"\np_measure = [0.01, 0.02]\n'
    (spec := tmp_path / "spec.toml").write_text(
        f'decoders = ["pymatching"]\nmax_shots = 9\n[[circuits]]\nfamily = "xcube"\nsize = 3\n{noise}'
        f'[[circuits]]\nfiles = ["mine.stim"]\n{noise}'
    )
    names = set()
    for p2 in (0.003, 0.004):
        (tmp_path / "m.toml").write_text(f"p = 0.001\r\np2 = {p2}\r\np_measure = 0.5", encoding="utf-16")
        tasks = sweep_status(spec, out_dir=tmp_path / "out").tasks
        assert [(task.metadata["p2"], task.metadata["p_measure"]) for task in tasks] == [(p2, 0.01), (p2, 0.02)] * 2
        assert all(f"M({task.metadata['p_measure']})" in task.text() for task in tasks)
        names |= {task.file_name for task in tasks}
    assert len(names) == 8
