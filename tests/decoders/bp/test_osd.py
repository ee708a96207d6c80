import dataclasses

import numpy as np
import pytest
from hypothesis import given
from relay_twin import pack, sample, small_models, toric_code

from demforge.core import InputError
from demforge.core import gf2 as _gf2
from demforge.decoders.bp.osd import OrderedStatistics
from demforge.decoders.bp.relay import Relay
from demforge.decoders.bp.settings import PLAIN_BP


def lightest_by_brute_force(model, syndrome, log_odds):
    """The least weight of a solution with at most one mechanism outside the first basis in the order."""
    columns = _gf2.from_array(model.check_matrix.toarray().T)
    weights = np.log((1 - model.priors) / model.priors)
    spanned, others = {0: 0.0}, [(0, 0.0)]
    for mechanism in np.argsort(log_odds, kind="stable"):
        column, weight = columns[mechanism], weights[mechanism]
        if column in spanned:
            others.append((column, weight))
        else:
            spanned |= {vector ^ column: total + weight for vector, total in spanned.items()}
    target = _gf2.from_support(np.flatnonzero(syndrome))
    return min(spanned[target ^ column] + weight for column, weight in others)


@given(small_models())
def test_solutions_match_brute_force(model):
    osd, rng = OrderedStatistics(model), np.random.default_rng(0)
    for syndrome in sample(model, 5, seed=0, rate=0.3)[0]:
        log_odds = rng.normal(size=model.num_mechanisms)
        errors = np.bincount(osd.solve(pack(syndrome), log_odds), minlength=model.num_mechanisms)
        assert np.array_equal(model.check_matrix @ errors % 2, syndrome)
        weight = np.log((1 - model.priors) / model.priors) @ errors
        assert weight == pytest.approx(lightest_by_brute_force(model, syndrome, log_odds), abs=1e-5)
        assert np.array_equal(osd(pack(syndrome), log_odds), pack(model.observable_matrix @ errors % 2))


def test_every_shot_is_satisfied_when_the_detectors_span_several_words():
    code = toric_code(13, 0.08)
    model = dataclasses.replace(code, observable_matrix=code.check_matrix)
    syndromes = pack(sample(model, 100, seed=1)[0])
    result = Relay(model, PLAIN_BP).decode(syndromes, OrderedStatistics(model))
    assert np.sum(~result.converged) > 50
    assert np.array_equal(result.predictions, syndromes)


def test_an_impossible_syndrome_is_refused():
    with pytest.raises(InputError, match="no set of the model's errors"):
        OrderedStatistics(toric_code(3, 0.1))(pack([1] + [0] * 8), np.zeros(18))


def test_wrong_shapes_are_refused():
    with pytest.raises(InputError, match=r"need shapes \(2,\) and \(18,\)"):
        OrderedStatistics(toric_code(3, 0.1))(pack([0] * 9), np.zeros(19))
