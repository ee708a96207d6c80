"""The threshold fit, on synthetic curves with a known crossing."""

import numpy as np
import pytest

from demforge.studies import NoCrossingError, fit_threshold


def synthetic(seed, *, sizes=(8, 12, 16, 20, 24), rates=(0.094, 0.097, 0.1, 0.103, 0.106), threshold=0.101):
    size, rate = (grid.ravel() for grid in np.meshgrid(sizes, rates))
    x = (rate - threshold) * size ** (1 / 1.4)
    failures = np.random.default_rng(seed).binomial(20_000, np.clip(0.25 + 1.5 * x + 2 * x**2, 0, 1))
    return {"sizes": size, "rates": rate, "shots": 20_000, "failures": failures}


@pytest.mark.parametrize("sizes", [(8, 16, 24), (8, 12, 16, 20, 24)])
def test_error_bars_cover_the_threshold_about_as_often_as_they_claim(sizes):
    fits = [fit_threshold(**synthetic(seed, sizes=sizes)) for seed in range(150)]
    misses = np.array([abs(fit.threshold - 0.101) / fit.stderr for fit in fits])
    assert 0.6 <= (misses < 1).mean() <= 0.85 and (misses < 2).mean() >= 0.92  # A normal error gives 68% and 95%.
    assert np.median([fit.nu for fit in fits]) == pytest.approx(1.4, abs=0.05)
    assert np.mean([fit.misfit for fit in fits]) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"threshold": 0.11}, "add higher"),
        ({"threshold": 0.09}, "add lower"),
        ({"sizes": (8, 16)}, "three sizes"),
        ({"rates": (0.09, 0.11)}, "three error rates"),
    ],
)
def test_data_with_no_crossing_are_refused(options, cause):
    with pytest.raises(NoCrossingError, match=cause):
        fit_threshold(**synthetic(0, **options))


def test_impossible_counts_are_refused():
    with pytest.raises(ValueError, match="no more failures than shots"):
        fit_threshold(**synthetic(0) | {"shots": 10})
