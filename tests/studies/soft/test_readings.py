"""Analogue readings, against Stim's own noisy measurements and closed forms."""

import itertools

import numpy as np
import pytest
import scipy.stats
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from demforge.circuits import Noise, RotatedSurfaceCode, memory_circuit
from demforge.core import InputError
from demforge.studies import AnalogueCircuit, GaussianReadout, ReadingDecoder
from support import symptom_table

READOUT = GaussianReadout(error_rate=0.125)
MIXED = """
    RX 0
    RY 1
    HERALDED_ERASE(0.1) 2
    MX{q} !0
    MY{q} 1
    REPEAT 2 {{
        MR{q} 2
        CX rec[-1] 3 3 4
        MPAD 1
    }}
    MPP{q} X0*Z3 !Z4
    CZ 0 rec[-1]
    MXX{q} 0 5
    M[noiseless] 3
    MX{q} 5
"""


def test_the_readout_is_two_gaussians():
    readout, values = GaussianReadout(sigma=0.6), np.linspace(-3, 3, 13)
    near, far = (scipy.stats.norm.pdf(abs(values), mean, 0.6) for mean in (1, -1))
    assert readout.flip_probabilities(values) == pytest.approx(far / (near + far))
    assert readout.error_rate == pytest.approx(scipy.stats.norm.cdf(0, 1, 0.6))
    assert GaussianReadout(error_rate=readout.error_rate).sigma == pytest.approx(0.6, rel=1e-5)
    readings = AnalogueCircuit(stim.Circuit("M !0"), readout=readout).sample(20_000, seed=1)
    assert scipy.stats.kstest(readings[:, 0], "norm", (-1, 0.6)).pvalue > 0.01


def test_the_signs_are_distributed_as_stims_noisy_results():
    analogue = AnalogueCircuit(stim.Circuit(MIXED.format(q="")), readout=READOUT)
    noisy = stim.Circuit(MIXED.format(q="(0.125)"))
    assert analogue.hard_circuit == noisy
    assert analogue.is_read.tolist() == [bool(int(bit)) for bit in "011101011101"]
    readings = analogue.sample(40_000, seed=1)
    assert (abs(readings[:, ~analogue.is_read]) == 1).all() and (readings == analogue.sample(40_000, seed=1)).all()
    ours, theirs = readings < 0, noisy.compile_sampler(seed=1).sample(40_000)
    for size in (1, 2):
        for records in itertools.combinations(range(12), size):
            means = [(each[:, records].sum(axis=1) % 2).mean() for each in (ours, theirs)]
            assert means[0] == pytest.approx(means[1], abs=0.016), records


STEPS = st.sampled_from(
    [
        *("M 0", "MR !1", "MZZ 0 2", "MPP Z0*Z1 Z2", "MPAD 1", "HERALDED_ERASE(0.25) 1", "X_ERROR(0.25) 0 2", "CX 0 1"),
        *("CX rec[-1] 2 2 0", "CY rec[-2] 1", "XCZ 0 rec[-1]", "YCZ 2 rec[-2]", "CZ rec[-1] rec[-2]", "CX sweep[0] 1"),
        *("H 0\nCZ rec[-1] 0\nMX 0\nCZ 0 rec[-2]\nH 0", "DETECTOR rec[-1]", "DETECTOR rec[-1] rec[-2] rec[-1]"),
        "OBSERVABLE_INCLUDE(1) rec[-2]",
    ]
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(STEPS, min_size=1, max_size=8), st.integers(1, 3))
def test_a_wrong_sign_has_the_symptom_of_stims_flipped_result(steps, passes):
    body = "\n".join(steps)
    circuit = stim.Circuit(
        f"M 0 1\nREPEAT {passes} {{\n{body}\n}}\nM 0 1 2\nDETECTOR rec[-1] rec[-2]\nDETECTOR rec[-3]"
    )
    analogue = AnalogueCircuit(circuit, readout=READOUT)
    expected = symptom_table(analogue.hard_circuit.detector_error_model(approximate_disjoint_errors=True))
    assert symptom_table(analogue._model().to_dem()) == pytest.approx(expected)


def repetition(size=5):
    detectors = "".join(f"DETECTOR rec[-{index}] rec[-{index + 1}]\n" for index in range(1, size))
    text = f"CX sweep[0] 0\nM {' '.join(map(str, range(size)))}\n{detectors}OBSERVABLE_INCLUDE(0) rec[-1]"
    return AnalogueCircuit(stim.Circuit(text), readout=GaussianReadout(sigma=1.5))


def test_a_repetition_code_is_decoded_by_the_sum_of_its_readings():
    readings = (analogue := repetition()).sample(300, seed=2)
    soft, hard = (ReadingDecoder(analogue, decoder="relay-ensemble", soft=each) for each in (True, False))
    is_clear = abs(readings.sum(axis=1)) > 0.3  # The kernel rounds its weights.
    assert (soft.decode(readings).failed == (readings.sum(axis=1) < 0))[is_clear].all()
    assert (hard.decode(readings).failed == ((readings < 0).sum(axis=1) > 2)).all()
    given = soft.decode_results(readings < 0, flip_probabilities=analogue.readout.flip_probabilities(readings))
    assert (given.failed == soft.decode(readings).failed).all()
    swept = soft.decode(readings * [-1, 1, 1, 1, 1], sweep_bits=np.ones((300, 1)))
    assert (swept.failed == given.failed).all()
    assert soft.decode(readings[:0]).failed.shape == (0,)


@pytest.mark.parametrize("erasure", [None, 0.5])
def test_soft_beats_hard_on_the_same_readings(erasure):
    circuit = memory_circuit(RotatedSurfaceCode(3), noise=Noise("custom", p=0.001, p_measure=0, erasure=erasure))
    readings = (analogue := AnalogueCircuit(circuit, readout=GaussianReadout(error_rate=0.05))).sample(4000, seed=3)
    soft, hard, matching = (
        ReadingDecoder(analogue, decoder=name, soft=is_soft).decode(readings).failed.sum()
        for name, is_soft in (("relay-osd", True), ("relay-osd", False), ("pymatching-correlated", False))
    )
    assert soft < 0.6 * min(hard, matching) and hard > 50


def test_ideal_ends_are_not_read_out():
    circuit = memory_circuit(RotatedSurfaceCode(3), noise=Noise("uniform", p=0), rounds=2, basis="both")
    with pytest.warns(UserWarning, match="taken as ideal"):
        assert AnalogueCircuit(circuit, readout=READOUT).is_read.tolist() == [False] * 10 + [True] * 16 + [False] * 10
    analogue = AnalogueCircuit(stim.Circuit("SPP X0*X1*X2\nM 0 1 2"), readout=READOUT, noiseless_qubits=iter([1]))
    assert analogue.is_read.tolist() == [True, False, True] and "M 1" in str(analogue.hard_circuit)


GOOD = np.full((2, 5), 0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda soft: soft.decode(GOOD[0]), r"shape \(shots, 5\).* not \(5,\)"),
        (lambda soft: soft.decode([[1.0] * 5, [1.0]]), "rows of equal length"),
        (lambda soft: soft.decode(GOOD * [1, 1, np.nan, 1, 1]), r"finite.* at \[0, 2\] is nan"),
        (lambda soft: soft.decode(GOOD * 1j), "real numbers"),
        (lambda soft: soft.decode(GOOD > 0), "give bits to decode_results"),
        (lambda soft: soft.decode([[0, 1, 0, 0, 1]]), "give bits to decode_results"),
        (lambda soft: soft.decode(GOOD, sweep_bits=[[1]]), "a row for each of the 2 shots"),
        (lambda soft: soft.decode_results(GOOD, flip_probabilities=GOOD), "results must be 0 or 1"),
        (lambda soft: soft.decode_results(GOOD > 0), "give flip_probabilities"),
        (lambda soft: soft.decode_results(GOOD > 0, flip_probabilities=3 * GOOD), "from 0 to 1.* is 1.5"),
        (lambda soft: soft.decode_results(GOOD > 0, flip_probabilities=GOOD * np.nan), "from 0 to 1.* is nan"),
        (lambda soft: soft.decode_results(GOOD > 0, flip_probabilities=GOOD[:1]), "a row for each"),
        (lambda _: ReadingDecoder(repetition(), decoder="pymatching"), "takes no priors.*relay-osd"),
        (lambda _: repetition().sample(-1), "shots: expected"),
        (lambda _: GaussianReadout(sigma=0.1, error_rate=0.1), "not both"),
        (lambda _: GaussianReadout(sigma=0), "sigma: expected a width"),
        (lambda _: GaussianReadout(error_rate=0.5), "error_rate: expected a probability"),
        (lambda _: AnalogueCircuit(stim.Circuit("OBSERVABLE_INCLUDE(0) Z0"), readout=READOUT), "no reading shows"),
        (lambda _: AnalogueCircuit(stim.Circuit("M 0\nDETECTOR rec[-2]"), readout=READOUT), "before its first"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call(ReadingDecoder(repetition(), decoder="relay-osd"))
