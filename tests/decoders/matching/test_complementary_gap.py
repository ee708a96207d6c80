"""The gaps of the matching decoders, against every set of errors of small graphs."""

import math

import numpy as np
import pytest
import stim

from demforge.circuits import Noise, bb_code, memory_circuit
from demforge.core import InputError
from demforge.decoders import predict
from support import sample, surface_circuit

MATCHERS = ["symatch", "gauge-merged", "pymatching"]


def open_graph(seed, *, observables, nodes=6, edges=13):
    """Each loop that flips an observable passes the boundary, but inner edges flip them too. Some are parallel."""
    rng = np.random.default_rng(seed)
    sides, errors = rng.integers(2, size=(nodes, observables)), {}
    while len(errors) < edges:
        ends = sorted(rng.choice(nodes, rng.choice([1, 2, 2]), replace=False))
        flips = sides[ends[0]] ^ sides[ends[1]] if len(ends) == 2 else rng.random(observables) < 0.4
        errors[tuple(ends), tuple(np.flatnonzero(flips))] = rng.uniform(0.005, 0.8 if seed % 4 == 3 else 0.3)
    if seed % 3 == 2:
        errors[(), (0,)] = 0.05
    lines = [f"detector D{nodes - 1}", f"logical_observable L{observables - 1}"]
    for (ends, flips), p in errors.items():
        lines.append(" ".join([f"error({p})", *(f"D{each}" for each in ends), *(f"L{each}" for each in flips)]))
    return errors, stim.DetectorErrorModel("\n".join(lines))


def lightest_of_each_class(errors):
    table = {(0, 0): 0.0}
    for (ends, flips), p in errors.items():
        events, label = sum(1 << int(each) for each in ends), sum(1 << int(each) for each in flips)
        for (shot, own), weight in list(table.items()):
            key = shot ^ events, own ^ label
            table[key] = min(table.get(key, math.inf), weight + math.log((1 - p) / p))
    classes = {}
    for (shot, label), weight in table.items():
        classes.setdefault(shot, {})[label] = weight
    return classes


@pytest.mark.parametrize("decoder", MATCHERS)
def test_the_gap_is_that_of_brute_force(decoder):
    finite = 0
    for seed in range(16):
        errors, dem = open_graph(seed, observables=[1, 2, 3, 10][seed // 4], edges=[13, 7][seed % 2])
        classes = lightest_of_each_class(errors)
        shots = np.array(list(classes), dtype=np.uint8)[:, None]
        decoding = predict(dem, shots, decoder=decoder, gaps=True)
        assert np.array_equal(decoding.predictions, predict(dem, shots, decoder=decoder).predictions)
        for weights, prediction, gap in zip(classes.values(), decoding.predictions, decoding.gaps, strict=True):
            label = int.from_bytes(prediction.tobytes(), "little")
            other = min((weight for own, weight in weights.items() if own != label), default=math.inf)
            assert gap == pytest.approx(other - min(weights.values()), abs=1e-4), seed
            finite += 0.01 < gap < math.inf
    assert finite > 400


@pytest.mark.parametrize("decoder", MATCHERS)
def test_the_least_sure_shots_hold_the_failures(decoder):
    """Chance alone would leave four fifths of them."""
    circuit = surface_circuit(3, 0.005)
    shots, flips = sample(circuit, 4000, bit_packed=True)
    decoding = predict(circuit, shots, decoder=decoder, gaps=True)
    assert np.array_equal(decoding.predictions, predict(circuit, shots, decoder=decoder).predictions)
    failed = (decoding.predictions != flips).any(axis=1)
    assert failed.sum() > 40 and failed[np.argsort(decoding.gaps)[800:]].sum() < failed.sum() / 5
    assert np.array_equal(predict(circuit, shots[7:9], decoder=decoder, gaps=True).gaps, decoding.gaps[7:9])


@pytest.mark.parametrize("decoder", MATCHERS)
def test_a_torus_is_refused(decoder):
    circuit = memory_circuit(bb_code("toric", size=3), noise=Noise("code_capacity", p=0.05))
    with pytest.raises(InputError, match=r"without touching a boundary.*relay-ensemble"):
        predict(circuit, sample(circuit, 1)[0], decoder=decoder, gaps=True)


def test_a_graph_that_lost_an_error_is_refused():
    dem = stim.DetectorErrorModel("""
        error(0.1) D0
        error(0.05) D0 L0
        error(0.1) D1 D2
        error(0.1) D1
        error(0.01) D0 D1 D2
    """)
    with pytest.raises(InputError, match="wrong observables to 1 of"):
        predict(dem, np.zeros((1, 3), bool), decoder="symatch", gaps=True)


@pytest.mark.parametrize("decoder", MATCHERS)
def test_the_limit_on_observables(decoder):
    def gaps(count):
        dem = stim.DetectorErrorModel(f"error(0.1) D0\nerror(0.1) D0 D1\nerror(0.1) D1 L{count - 1}")
        return predict(dem, np.array([[0], [2]], np.uint8), decoder=decoder, gaps=True).gaps

    assert gaps(64) == pytest.approx([3 * math.log(9), math.log(9)])
    with pytest.raises(InputError, match="at most 64 observables, and the model has 65"):
        gaps(65)
