"""Stored estimates. The samples in `estimates_v1` are as a release wrote them, so never write them again."""

import pathlib

import pytest

from demforge.studies import read_estimates, sweep_status

SAMPLE = pathlib.Path(__file__).with_name("estimates_v1")
EXACT = 3 * 0.001**2 * 0.999 + 0.001**3


def test_a_stored_estimate_is_not_made_again():
    status = sweep_status(SAMPLE / "spec.toml", out_dir=SAMPLE)
    (stored,) = read_estimates(SAMPLE)
    assert not status.unfinished and status.estimates == {status.tasks[0].key: stored}
    assert (stored.decoder, stored.json_metadata, stored.max_decodes) == ("pymatching", {"d": 3, "p": 0.001}, 2000)
    assert stored.estimate.rate == pytest.approx(EXACT)


def test_a_printed_estimate_is_read():
    (printed,) = read_estimates(SAMPLE / "printed.json")
    assert printed.decoder is None and printed.estimate.rate == pytest.approx(EXACT)
    assert [each.fraction for each in printed.estimate.spectrum] == pytest.approx([0, 0, 1, 1])
