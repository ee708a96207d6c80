"""Heralded erasure, against Stim's own account of records and errors."""

import re

import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits import Noise, add_noise, plan_experiments
from demforge.cli import main
from demforge.core import InputError
from demforge.studies import sweep_status

pytestmark = pytest.mark.filterwarnings("ignore:.*TICK")


def by_result(circuit):
    """The flat instructions, with records named by their number among those that are no new heralds."""
    lines, names, count, heralds = [], [], 0, []
    for each in circuit.flattened():
        if each.name == "HERALDED_ERASE" and not each.tag:
            names += [f"herald {len(names) + index}" for index in range(each.num_measurements)]
            continue
        for group in each.target_groups():
            targets = [names[t.value] if t.is_measurement_record_target else str(t) for t in group]
            (heralds if each.tag == "herald" else lines).append((each.name, each.gate_args_copy(), targets))
        names += range(count, count + each.num_measurements)
        count += each.num_measurements
    assert [targets for *_, targets in heralds] == [[name] for name in names if isinstance(name, str)]
    return lines


LINES = st.sampled_from(
    [
        *("CX 0 1", "CZ 0 1 2 3 1 2", "M 0", "MR 1 !2", "MPP X0*Z1 Y2", "MZZ 0 1 2 3", "MPAD 1", "TICK"),
        *("HERALDED_ERASE[old](0.5) 3", "DETECTOR rec[-1] rec[-3]", "DETECTOR[rec[-1](2) rec[-7]", "CX rec[-2] 1 2 3"),
        "OBSERVABLE_INCLUDE(0) rec[-4] X1",
    ]
)
BLOCKS = st.recursive(
    LINES,
    lambda inner: st.builds(
        lambda body, times: "REPEAT {} {{\n{}\n}}".format(times, "\n".join(body)),
        st.lists(inner, min_size=1, max_size=4),
        st.integers(1, 6),
    ),
    max_leaves=8,
)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(BLOCKS, max_size=5))
def test_every_lookback_stays_on_its_result(blocks):
    circuit = stim.Circuit("\n".join(["M 0 1 2 3", "CX 0 1", "M 0 1 2", *blocks]))
    noisy = add_noise(circuit, noise=Noise("uniform", p=0, p_erase=0.1), existing="add", ideal_ends="none")
    assert by_result(noisy) == by_result(circuit)


@pytest.mark.parametrize(
    ("family", "flags"),
    [
        ("bb", {"code": "toric", "size": 3, "rounds": 7, "noise": "uniform", "basis": "both"}),
        ("surface", {"size": 3, "rounds": 6, "noise": "si1000"}),
        ("surface", {"size": 3, "rounds": 5, "noise": "independent"}),
        ("xcube", {"size": 3, "rounds": 1, "noise": "depolarizing"}),
        ("subsystem-toric", {"size": 2, "schedule": "Z", "repeats": 9, "noise": "uniform", "basis": "both"}),
        ("subsystem-toric", {"size": 2, "schedule": "ZX3", "repeats": 5, "noise": "depolarizing"}),
        ("tailored", {"size": 4, "rounds": 9, "noise": "phenomenological", "eta": 10, "time": "periodic"}),
        ("surface", {"size": 3, "noise": "code_capacity"}),
    ],
)
def test_a_memory_gains_heralds_and_nothing_else(family, flags):
    (plain,), (erased,) = (plan_experiments(family, p=0.001, p_erase=rate, **flags) for rate in (None, 0.01))
    circuit = erased.circuit()
    assert erased.file_name == plain.file_name.replace(".stim", ",p_erase=0.01.stim")
    assert circuit.num_detectors > plain.circuit().num_detectors
    assert by_result(circuit) == by_result(plain.circuit())
    circuit.detector_error_model(approximate_disjoint_errors=True)


def test_a_long_memory_stays_a_loop():
    texts = [
        each.text()
        for each in plan_experiments("surface", size=3, rounds=[10, 10**7], noise="uniform", p=0.1, erasure=1)
    ]
    assert re.sub("REPEAT [0-9]+", "", texts[0]) == re.sub("REPEAT [0-9]+", "", texts[1])


def test_a_share_of_each_gates_failures_is_converted():
    noise = Noise("custom", p=0.01, p2=0.04, p_idle=0, erasure="75%")
    assert add_noise(stim.Circuit("H 2\nCX 0 1\nM 0"), noise=noise) == stim.Circuit("""
        H 2
        DEPOLARIZE1(0.0025) 2
        HERALDED_ERASE(0.0075) 2
        DETECTOR[herald] rec[-1]
        CX 0 1
        DEPOLARIZE2(0.01) 0 1
        HERALDED_ERASE(0.015) 0 1
        DETECTOR[herald] rec[-2]
        DETECTOR[herald] rec[-1]
        M(0.01) 0
    """)


@pytest.mark.parametrize("name", ["uniform", "si1000", "depolarizing", "independent", "biased", "custom"])
def test_heralds_fire_at_the_stated_rate(name):
    noise = Noise(name, p=0.2, eta=10 if name == "biased" else None, erasure=0.5, p_erase="p/2")
    shots = add_noise(stim.Circuit("CZ 0 1"), noise=noise).compile_detector_sampler(seed=1).sample(100_000)
    assert shots.mean(axis=0) == pytest.approx(np.full(2, 1 - (1 - 0.5 * 0.2 / 2) * (1 - 0.1)), abs=0.004)


@pytest.mark.parametrize("flags", ["--p 0 --p_erase 0.01", "--p 0.001 --erasure 0.5"])
def test_the_report_counts_an_erasure_as_one_fault(flags, capsys):
    assert main(f"gen surface --size 3 --noise uniform {flags}".split()) == 0
    assert re.search(r"circuit distance 3\b", capsys.readouterr().err)


def test_specs_and_noise_files_take_erasure(tmp_path):
    (tmp_path / "mine.stim").write_text("CX 0 1\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    (tmp_path / "atoms.toml").write_text('p = 0.001\nErasure = "98%"')
    (spec := tmp_path / "spec.toml").write_text("""
        decoders = "relay-osd"
        max_shots = 1
        circuits = [
            {files = "mine.stim", noise_file = "atoms.toml"},
            {files = "mine.stim", noise = "uniform", p = 0.001, p_erase = [0.01, "2p"]},
        ]""")
    assert [task.file_name for task in sweep_status(spec).tasks] == [
        "c=mine,noise=custom,p=0.001,erasure=0.98.stim",
        "c=mine,noise=uniform,p=0.001,p_erase=0.01.stim",
        "c=mine,noise=uniform,p=0.001,p_erase=2p.stim",
    ]


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("uniform", {"erasure": 1.5}, "--erasure: expected a share"),
        ("uniform", {"erasure": float("nan")}, "--erasure: expected a share"),
        ("uniform", {"p_erase": -0.1}, "--p_erase: expected a probability from 0 to 1"),
        ("uniform", {"p_erase": "20p"}, "--p_erase: 20p is 2 at p = 0.1"),
        ("code_capacity", {"erasure": 0.5}, "no such setting; it is for uniform"),
    ],
)
def test_bad_settings_are_refused(name, given, message):
    with pytest.raises(InputError, match=message):
        Noise(name, p=0.1, **given)


def test_a_lookback_beyond_stims_limit_is_refused():
    circuit = stim.Circuit("M 0\nREPEAT 9000000 {\nCX 0 1\n}\nDETECTOR rec[-1]")
    with pytest.raises(InputError, match="Stim can look back on only"):
        add_noise(circuit, noise=Noise("uniform", p=0, p_erase=0.1))
