"""Discards in bins, curves, fits and figures."""

import collections
import dataclasses

import numpy as np
import pytest
import sinter
from matplotlib.figure import Figure

from demforge.cli import main
from demforge.core import InputError
from demforge.studies import bin_gaps, discard_curve, find_thresholds, plot_statistics


def row_of(counts=(), decoder="mine", metadata=None, **totals):
    metadata = metadata or {"d": 3, "p": 0.1}
    return sinter.TaskStats(
        strong_id=f"{decoder}{metadata}",
        decoder=decoder,
        json_metadata=metadata,
        custom_counts=collections.Counter(dict(counts)),
        **totals,
    )


@pytest.fixture
def figures(monkeypatch):
    drawn = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: drawn.append(figure))
    return drawn


def test_the_curve_is_that_of_a_threshold_at_each_edge():
    rng = np.random.default_rng(0)
    gaps = np.append(rng.exponential(20, 3000), [0, 0.25, 4, 128, np.inf])
    failed = rng.random(len(gaps)) < 0.1
    counts = bin_gaps(gaps[:1000], failed[:1000]) + bin_gaps(gaps[1000:], failed[1000:])
    curve = discard_curve(row_of(counts, shots=len(gaps)))
    assert len(curve) > 80
    for edge, point in curve.items():
        assert (point.shots, point.discards, point.errors) == (3005, sum(gaps < edge), sum(failed[gaps >= edge]))


@pytest.mark.parametrize("gaps", [[-1.0], [np.nan], [1.0, 2.0], None])
def test_bad_gaps_are_refused(gaps):
    with pytest.raises(InputError, match="gap"):
        bin_gaps(gaps, [True])


@pytest.mark.parametrize("counts", [{"gap_shots=x": 1}, {"gap_shots=1": 11}, {"gap_shots=1": 1, "gap_errors=2": 1}])
def test_bad_bins_are_refused(counts):
    with pytest.raises(InputError, match="of gaps"):
        discard_curve(row_of(counts, shots=10))


def test_the_figure_has_rates_bars_and_bounds(figures, tmp_path):
    counts = {"gap_shots=0": 100, "gap_errors=0": 40, "gap_shots=2": 400, "gap_errors=2": 9, "gap_shots=9": 9500}
    row = row_of(counts, shots=10_000, errors=49)
    rows = [row, row, dataclasses.replace(row, decoder="yours"), row_of(decoder="old", shots=5)]
    with pytest.warns(UserWarning, match="5 shots have no recorded gap"):
        plot_statistics(rows, out=tmp_path / "a.png", discards=True)
    (axes,) = figures[0].axes
    assert [bars.get_label() for bars in axes.containers] == ["mine", "yours"]
    line, _, (bars,) = axes.containers[1]
    assert line.get_xydata() == pytest.approx(np.array([[0, 49 / 10_000], [0.01, 9 / 9900]]))
    assert all(bar[0, 1] < rate < bar[1, 1] for bar, rate in zip(bars.get_segments(), line.get_ydata(), strict=True))
    # No failure in n shots is a thousand times less likely at the rate ln(1000) / n.
    bounds = [line for line in axes.lines if line.get_marker() == "v"][1]
    assert bounds.get_xydata() == pytest.approx(np.array([[0.05, np.log(1000) / 9500]]), rel=0.1)


def test_statistics_with_no_gaps_are_refused(tmp_path, capsys):
    (tmp_path / "stats.csv").write_text(f"{sinter.CSV_HEADER}\n{row_of(shots=10).to_csv_line()}\n")
    assert main(["plot", "--in", str(tmp_path / "stats.csv"), "--out", str(tmp_path / "a.png"), "--discards"]) == 2
    assert "record_gaps = true" in capsys.readouterr().err


def test_rates_are_among_the_kept_shots_and_thresholds_stay_apart(figures, tmp_path):
    rows = [
        row_of(
            decoder=f"mine:gap={gap}",
            metadata={"d": d, "p": p},
            shots=10_000 * gap * d,
            discards=10_000 * (gap * d - 1),
            errors=round(3000 + 40_000 * (p - crossing) * d**0.5),
        )
        for gap, crossing in {1: 0.098, 2: 0.102}.items()
        for d in (4, 9, 16)
        for p in (0.09, 0.1, 0.11)
    ]
    assert [each.fit.threshold for each in find_thresholds(rows)] == pytest.approx([0.098, 0.102], abs=1e-4)
    with pytest.warns(UserWarning, match="1 of the points had every shot discarded"):
        plot_statistics([*rows, row_of(decoder="mine:gap=99", shots=5, discards=5)], out=tmp_path / "a.png")
    assert [axes.get_title() for axes in figures[0].axes] == ["mine:gap=1", "mine:gap=2"]
    assert "among the shots kept" in figures[0].axes[0].get_ylabel()
    assert figures[0].axes[0].lines[0].get_ydata() == pytest.approx([row.errors / 10_000 for row in rows[:3]])
