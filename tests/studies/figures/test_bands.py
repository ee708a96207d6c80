"""Estimates as bands and spectra, against a repetition code's exact sums."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
import sinter
from matplotlib.figure import Figure
from scipy.stats import binomtest

from demforge.cli import main
from demforge.core import InputError
from demforge.studies import Estimate, Rate, Stratum, TaskEstimate, plot_statistics
from demforge.studies.statistics import estimate_text, statistics_text


def exact(d, p):
    return sum(math.comb(d, w) * p**w * (1 - p) ** (d - w) for w in range(d // 2 + 1, d + 1))


def estimated(d, p, *, fitted_below=0.0, **metadata):
    def at(scale):
        rate = exact(d, scale * p / (1 - p + scale * p))
        method = "extrapolation" if scale < fitted_below else "spectrum"
        return {"rate": rate, "low": rate / 2, "high": min(2 * rate, 1), "method": method}

    curve = tuple(Rate(scale=scale, **at(scale)) for scale in 2.0 ** (np.arange(-8, 28) / 4))
    metadata = {"d": d, "p": p, "noise": "code_capacity", **metadata}
    return TaskEstimate(decoder="mine", json_metadata=metadata, estimate=Estimate(**at(1), curve=curve))


def sampled(d, p):
    metadata, errors = {"d": d, "p": p, "noise": "code_capacity"}, round(1e6 * exact(d, p))
    return sinter.TaskStats(strong_id=f"{d}{p}", decoder="mine", json_metadata=metadata, shots=10**6, errors=errors)


@pytest.fixture
def draw(monkeypatch, tmp_path):
    drawn = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))

    def draw(*rows, words=None, **arguments):
        if words:
            assert main(["plot", "--out", str(tmp_path / "a.png"), *map(str, words)]) == 0
        else:
            plot_statistics(rows, out=tmp_path / "a.png", **arguments)
        return drawn[-1].axes

    return draw


def middles(axes):
    return [line for line in axes.lines if line.get_marker() == "None" and len(set(line.get_xdata())) > 1]


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def test_bands_continue_their_own_curves(draw):
    rows = [sampled(d, p) for d in (5, 11) for p in (0.06, 0.1)]
    (axes,) = draw(*rows, estimates=[estimated(11, 0.001), estimated(11, 0.004), estimated(3, 0.001)])
    colours = {line.get_label(): line.get_color() for line in axes.lines}
    assert len({colours[f"d = {d}"] for d in (3, 5, 11)}) == 3 and not any("extrap" in text for text in legend(axes))
    _, lower, upper = middles(axes)
    assert [lower.get_xdata()[-1], *upper.get_xdata()[[0, -1]]] == pytest.approx([0.002, 0.002, 0.06])
    for line, d in zip(middles(axes), (3, 11, 11), strict=True):
        assert line.get_color() == colours[f"d = {d}"]
        assert line.get_ydata() == pytest.approx([exact(d, p) for p in line.get_xdata()], rel=0.005, abs=0)
    assert axes.get_ylim()[0] < lower.get_ydata()[0] / 2


@pytest.mark.parametrize(("per", "pieces"), [("round", 10), ("qubit", 4)])
def test_the_lowest_rates_keep_their_digits_in_other_units(draw, per, pieces):
    (line,) = middles(*draw(estimates=[estimated(11, 1e-4, r=10, k=4)], per=per))
    assert line.get_ydata() == pytest.approx([exact(11, p) / pieces for p in line.get_xdata()], rel=1e-6, abs=0)


def test_extrapolation_is_dashed_hatched_and_named(draw):
    (axes,) = draw(estimates=[estimated(5, 0.001, fitted_below=2).estimate])
    fitted, rest = middles(axes)
    assert (fitted.get_linestyle(), rest.get_linestyle()) == ("--", "-")
    assert fitted.get_xdata()[-1] == rest.get_xdata()[0] == pytest.approx(2) and "multiple" in axes.get_xlabel()
    assert [bool(each.get_hatch()) for each in axes.collections[:2]] == [True, False]
    assert {"extrapolated at this noise", "extrapolated: spread of fits"} <= set(legend(axes))


def test_a_fixed_second_rate_gives_points_only(draw):
    with pytest.warns(UserWarning, match="points and not bands"):
        assert not middles(*draw(estimates=[estimated(5, 0.001, q=0.01)]))
    assert middles(*draw(estimates=[estimated(5, 0.001, q=0.001)]))


def test_no_answer_draws_no_number(draw):
    none = replace(found := estimated(5, 0.001), estimate=replace(found.estimate, rate=None, reason="too small"))
    with pytest.warns(UserWarning, match="d=5, p=0.001.* too small"):
        assert legend(*draw(sampled(5, 0.1), estimates=[none])) == ["d = 5"]
    with pytest.raises(InputError, match="too small"):
        draw(estimates=[none])


def test_the_spectrum_keeps_its_kinds_of_weights_apart(draw):
    def stratum(weight, failures, **more):
        return Stratum(weight=weight, shots=1000, failures=failures, fraction=failures / 1000, chance=0.1, **more)

    strata = (stratum(1, 0, is_enumerated=True), stratum(2, 1, is_enumerated=True), stratum(3, 0, fitted=0.002))
    (axes,) = draw(estimates=[Estimate(spectrum=(*strata, stratum(4, 7, fitted=0.008)))], spectrum=True)
    lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert lines["enumerated: none fails"] == [[1, 0]] and lines["enumerated: exact"] == [[2, 0.001]]
    assert lines["no failure: 95% upper bound"] == [[3, pytest.approx(3 / 1000, rel=0.01)]]
    assert lines["fit, for extrapolation"] == [[3, 0.002], [4, 0.008]]
    (bar,) = axes.collections[0].get_segments()
    assert bar[:, 1] == pytest.approx(tuple(binomtest(7, 1000).proportion_ci()))


def test_only_a_folder_brings_its_estimates_and_never_to_a_threshold(draw, tmp_path, capsys):
    (tmp_path / "estimates").mkdir()
    (tmp_path / "stats.csv").write_text(statistics_text([sampled(5, 0.1)]))
    for d in (3, 5):
        (tmp_path / "estimates" / f"{d}.json").write_text(estimate_text(estimated(d, 0.001)))
    assert not middles(*draw(words=["--in", tmp_path / "stats.csv"]))
    assert len(middles(*draw(words=["--in", tmp_path]))) == 2
    assert len(middles(*draw(words=["--in", tmp_path / "estimates", "--where", "d=3"]))) == 1
    assert main(["threshold", "--in", str(tmp_path / "estimates")]) == 2
    assert "no threshold is fitted to estimates" in capsys.readouterr().err


def test_a_printed_estimate_is_drawn_under_its_name_as_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / (name := r"_$\a$")).write_text(json.dumps(estimated(5, 0.001).estimate.to_dict()))
    assert main(["plot", "--in", name, "--out", "a.svg"]) == 0
    assert name in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"spectrum": True}, "needs estimates"),
        ({"spectrum": True, "estimates": [Estimate(reason="no observable")]}, "no spectrum to draw: no observable"),
        ({"spectrum": True, "collapse": True}, "different figures"),
        ({"spectrum": True, "per": "round"}, "whole shots"),
        ({"estimates": "folder"}, "read_estimates"),
    ],
)
def test_bad_requests_are_refused(draw, arguments, message):
    with pytest.raises(InputError, match=message):
        draw(**arguments)
