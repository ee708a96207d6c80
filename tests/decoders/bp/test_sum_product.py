"""The sum-product kernel, against exact marginals and a plain twin."""

import itertools

import numpy as np
import pytest
import stim

from demforge.decoders.bp.graph import lay_out
from demforge.decoders.bp.sum_product import SumProduct
from demforge.dem_tools import ErrorModel
from support import packed, random_dem


def twin(model, events, iterations):
    """The textbook rule with tanh, on the checks in the kernel's order."""
    checks, log_odds = model.check_matrix.toarray().astype(bool), np.log((1 - model.priors) / model.priors)
    messages = np.zeros(checks.shape)
    for iteration in range(1, iterations + 1):
        for check in lay_out(model)[0].detectors:
            own = np.flatnonzero(checks[check])
            incoming = log_odds[own] - messages[check, own]
            products = [np.prod(np.tanh(np.delete(incoming, place) / 2)) for place in range(len(own))]
            messages[check, own] = (-1) ** int(events[check]) * 2 * np.arctanh(products)
            log_odds[own] = incoming + messages[check, own]
        if np.array_equal(checks.astype(int) @ (log_odds < 0) % 2, events):
            return log_odds, True, iteration
    return log_odds, False, iterations


@pytest.mark.parametrize("seed", range(5))
def test_the_kernel_agrees_with_its_twin(seed):
    model = ErrorModel.from_stim(random_dem(seed, detectors=10, errors=50, sizes=(2, 3)))
    events = np.random.default_rng(seed).integers(0, 2, (7, 10), dtype=np.uint8)
    for shot, odds, solved, spent in zip(events, *SumProduct(model, 4)(packed(events)), strict=True):
        log_odds, *outcome = twin(model, shot, 4)
        assert [solved, spent] == outcome
        np.testing.assert_allclose(-np.log(odds), log_odds, atol=1e-6)


def test_posteriors_on_a_tree_are_the_exact_marginals():
    # The two ends are equally likely to explain D0, and neither is likelier than not, so BP never stops early.
    text = "error(0.1) D0 L0\nerror(0.1) D0 L1\nerror(0.3) D0 D1\nerror(0.2) D1 D2\nerror(0.4) D2\nerror(1e-9) D2 L0"
    model = ErrorModel.from_stim(stim.DetectorErrorModel(text))
    errors = np.array(list(itertools.product((0, 1), repeat=6)))
    chances = np.where(errors, model.priors, 1 - model.priors).prod(axis=1)
    chances *= (errors @ model.check_matrix.toarray().T % 2 == [1, 0, 0]).all(axis=1)
    (odds,), solved, _ = SumProduct(model, 10)(np.array([[1]], dtype=np.uint8))
    assert not solved.any()
    np.testing.assert_allclose(odds / (1 + odds), chances @ errors / chances.sum(), rtol=1e-9)
