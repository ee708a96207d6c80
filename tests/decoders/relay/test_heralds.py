"""Heralds as priors, against Gaussian elimination and matching with each shot's own weights."""

import numpy as np
import pymatching
import pytest
import stim
from chosen_errors import NAMES, assert_errors_give, bits, compiled

from demforge import ColourCode, RotatedSurfaceCode, bb_code
from demforge.core import gf2
from demforge.dem_tools import ErrorModel
from demforge.dem_tools.bases import find_heralds


def readout(checks, logicals, channel, flip=0.0):
    """Heralds first, then the checks of one basis."""
    count = checks.shape[1]
    qubits = " ".join(map(str, range(count)))
    lines = [f"{channel} {qubits}", *(f"DETECTOR rec[{each - count}]" for each in range(count))]
    lines += [f"X_ERROR({flip}) {qubits}", f"M {qubits}"]
    for head, rows in (("DETECTOR", checks), ("OBSERVABLE_INCLUDE({})", logicals)):
        for index, row in enumerate(rows):
            lines.append(" ".join([head.format(index), *(f"rec[{each - count}]" for each in np.flatnonzero(row))]))
    return stim.Circuit("\n".join(lines))


def logical_rows(code):
    span, rows = gf2.from_array(code.hz), []
    for row in gf2.null_space(gf2.from_array(code.hx), code.n):
        if gf2.rank([*span, *rows, row]) > gf2.rank([*span, *rows]):
            rows.append(row)
    return gf2.to_array(rows, code.n)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("code", "p"), [(ColourCode(5), 0.4), (bb_code("bb72"), 0.35)], ids=["colour", "bb72"])
def test_erasure_alone_fails_as_gaussian_elimination_does(name, code, p):
    logicals = logical_rows(code)
    circuit = readout(code.hz, logicals, f"HERALDED_ERASE({p})")
    dem = circuit.detector_error_model(approximate_disjoint_errors=True)
    shots, flips = circuit.compile_detector_sampler(seed=3).sample(600, separate_observables=True)
    both = np.vstack([code.hz, logicals])
    hidden = np.array(
        [
            gf2.rank(gf2.from_array(both[:, lost])) - gf2.rank(gf2.from_array(code.hz[:, lost]))
            for lost in shots[:, : code.n]
        ]
    )
    decoder, chances = compiled(name, dem), 1 - 0.5**hidden
    wrong = (bits(decoder.decode(shots).predictions, code.k) != flips).any(axis=1)
    assert not wrong[hidden == 0].any() and chances.sum() > 20
    assert abs(wrong.sum() - chances.sum()) < 3 * np.sqrt((chances * (1 - chances)).sum())
    assert_errors_give(dem, shots, decoder.decode(shots, errors=True))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("channel", "chance"),
    [
        ("HERALDED_ERASE(0.25)", 0.5),
        ("HERALDED_PAULI_CHANNEL_1(0.15, 0.1, 0, 0)", 0.4),
        ("HERALDED_PAULI_CHANNEL_1(0.1, 0.05, 0, 0.05)", 0.25),
    ],
)
def test_heralds_serve_as_well_as_matching_with_each_shots_weights(name, channel, chance):
    code = RotatedSurfaceCode(5)
    logicals = logical_rows(code)
    circuit = readout(code.hz, logicals, channel, flip=0.02)
    assert np.array_equal(np.flatnonzero(find_heralds(ErrorModel.from_stim(circuit))), np.arange(code.n))
    shots, flips = circuit.compile_detector_sampler(seed=4).sample(1500, separate_observables=True)

    def matched(shot, priors):
        weights = np.log((1 - priors) / priors)
        return logicals @ pymatching.Matching(code.hz, weights=weights).decode(shot[code.n :]) % 2

    informed = sum(
        (matched(shot, np.where(shot[: code.n], chance, 0.02)) != flip).any()
        for shot, flip in zip(shots, flips, strict=True)
    )
    blind = (pymatching.Matching(code.hz).decode_batch(shots[:, code.n :]) @ logicals.T % 2 != flips).sum()
    dem = circuit.detector_error_model(approximate_disjoint_errors=True)
    ours = (bits(compiled(name, dem).decode(shots).predictions, 1) != flips).sum()
    assert ours <= informed + 2 * informed**0.5 < 0.8 * blind


@pytest.mark.parametrize("name", NAMES)
def test_a_shots_priors_add_to_its_heralds(name):
    dem = stim.DetectorErrorModel(
        "error(0.01) D0\nerror(0.01) D0 D1 D2 L0\nerror(0.01) D1 D2\nerror(0.001) D1\nerror(0.001) D2"
    )
    decoder, shots = compiled(name, dem), np.array([[1, 1, 1], [0, 1, 1]], bool)
    assert decoder.decode(shots).predictions.tolist() == [[1], [0]]
    assert decoder.decode(shots, priors=[0.9], columns=[2]).predictions.tolist() == [[0], [0]]
    assert decoder.decode(shots, priors=[1e-6], columns=[1]).predictions.tolist() == [[0], [0]]


def test_an_erasure_that_no_detector_sees_leaves_no_gap():
    dem = stim.DetectorErrorModel(
        "error(0.01) D0\nerror(0.01) D0 L0\nerror(0.01) D1\nerror(0.01) D1 D2 D3\nerror(0.1) D2 D3 L0"
    )
    gaps = compiled("relay-ensemble", dem, gaps=True).decode(np.array([[1, 0, 0, 0], [0, 0, 1, 1]], bool)).gaps
    assert gaps[0] == pytest.approx(0, abs=1e-6) and gaps[1] > 5
