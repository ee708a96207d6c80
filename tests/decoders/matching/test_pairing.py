"""Perfect matching of defects, and local matching."""

import numpy as np
import pymatching
import pytest

from demforge.circuits import Noise, RotatedSurfaceCode, bb_code, memory_circuit
from demforge.decoders.matching.local import LocalMatcher
from demforge.decoders.matching.pairing import pair_all, pair_up
from demforge.dem_tools import ErrorModel
from support import packed, sample


def lightest(weights, exits, left):
    if not left:
        return 0
    first, *rest = left
    options = [
        weights[first, other] + lightest(weights, exits, [each for each in rest if each != other]) for other in rest
    ]
    return min([*options, np.inf if exits is None else exits[first] + lightest(weights, exits, rest)])


@pytest.mark.parametrize("seed", range(20))
def test_the_matching_is_the_lightest_where_no_triangle_inequality_holds(seed):
    rng = np.random.default_rng(seed)
    count, exits = (7, rng.integers(0, 6, 7) ** 3.0) if seed % 2 else (8, None)
    weights = np.triu(rng.integers(0, 6, (count, count)) ** 3.0, 1)
    weights += weights.T
    for neighbours in (None, 1):
        pairs = pair_all(weights, neighbours=neighbours, exits=exits)
        assert sorted(pairs[pairs < count]) == list(range(count))
        weight = sum(exits[a] if b == count else weights[a, b] for a, b in pairs)
        assert neighbours or weight == lightest(weights, exits, list(range(count)))


def test_a_star_has_no_perfect_matching():
    assert pair_up(np.array([[0, 1], [0, 2], [0, 3]]), np.ones(3), 4) is None
    assert pair_all(np.ones((3, 3)), neighbours=1) is None


@pytest.mark.parametrize("code", [bb_code("tc", size=10), RotatedSurfaceCode(13)], ids=["torus", "patch"])
def test_local_matching_is_exact_with_enough_neighbours_and_not_with_one(code):
    circuit = memory_circuit(code, noise=Noise("code_capacity", p=0.08))
    model, shots = ErrorModel.from_stim(circuit), sample(circuit, 100)[0]
    exact = pymatching.Matching.from_detector_error_model(model.to_dem()).decode_batch(shots, return_weights=True)[1]
    many, one = (LocalMatcher(model, each)(packed(shots))[1] for each in (20, 1))
    assert many == pytest.approx(exact, rel=1e-5) and (one > exact - 1e-3).all() and (one > exact + 0.1).sum() > 5
