"""Every kind of figure as a picture, and what an overlay shows."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import sinter
from matplotlib.figure import Figure

from demforge import InputError
from demforge.cli import main
from demforge.studies import Estimate, Rate, Stratum, TaskEstimate, find_pseudo_thresholds, plot_statistics
from demforge.studies.statistics import statistics_text

RATES = (0.001, 0.002, 0.004, 0.006, 0.009)


def row(d, p, *, decoder="relay-correlated", crossing=0.0075, shots=10**6, **more):
    metadata = {"c": f"bb{2 * d * d}", "n": 2 * d * d, "k": 12, "d": d, "r": d, "basis": "both", "noise": "uniform"}
    errors = round(-shots * math.expm1(-0.04 * d * (p / crossing) ** (d / 2)))
    bins = {"gap_shots=0": errors, "gap_errors=0": errors // 2, "gap_shots=4": shots // 10, "gap_errors=4": errors // 2}
    return sinter.TaskStats(
        strong_id=f"{d}{p}{decoder}{more}",
        decoder=decoder,
        json_metadata=metadata | {"p": p} | more,
        shots=shots,
        errors=errors,
        seconds=shots * 1e-6 * d * len(decoder) * (1 + 1e3 * p),
        custom_counts=Counter(bins | {"gap_shots=9": shots - shots // 10 - errors}),
    )


def estimated(d):
    def at(scale):
        rate = min(0.04 * d * (scale * 0.0005 / 0.0075) ** (d / 2), 0.4)
        return {
            "rate": rate,
            "low": rate / 2,
            "high": 2 * rate,
            "method": "extrapolation" if scale < 0.8 else "spectrum",
        }

    strata = (Stratum(weight=w, shots=1000, failures=w // 9, fraction=w // 9 / 1000, chance=0.1) for w in (4, 20, 90))
    curve = tuple(Rate(scale=scale, **at(scale)) for scale in (0.5, 1, 2, 4, 8))
    found = Estimate(**at(1), curve=curve, spectrum=tuple(strata))
    return TaskEstimate(decoder="relay-correlated", json_metadata=row(d, 0.0005).json_metadata, estimate=found)


def near_threshold(sizes, **more):
    return [
        replace(row(d, p, c="toric", **more), errors=round(3e5 + 2e7 * (p - 0.005 - 1e-5 * len(str(more))) * d**0.5))
        for d in sizes
        for p in (0.0045, 0.005, 0.0055, 0.006)
    ]


def arguments_of(kind, count):
    """For a figure of this kind with so many curves."""
    sizes = range(3, 3 + count)
    family = [row(d, p, c="toric") for d in sizes for p in RATES]
    pairs = itertools.product(range(6, 6 + count, 2), ("relay-correlated", "bp-osd"))
    mixed = [row(d, p, decoder=name, crossing=0.005 + 2e-4 * len(name)) for d, name in pairs for p in RATES]
    return {
        "panels": lambda: {"statistics": family},
        "overlay": lambda: {"statistics": mixed, "overlay": True, "break_even": True, "per": "round"},
        "shots": lambda: {"statistics": family, "overlay": True, "break_even": True},
        "bands": lambda: {
            "statistics": [row(d, p) for d in sizes for p in RATES[2:]],
            "estimates": [*map(estimated, sizes)],
            "overlay": True,
        },
        "scales": lambda: {"estimates": [estimated(d).estimate for d in sizes]},
        "time": lambda: {"statistics": [each for each in mixed if each.json_metadata["p"] == 0.002], "time": True},
        "suppression": lambda: {
            "statistics": family + [row(3 + count, p, c="toric") for p in RATES],
            "suppression": True,
        },
        "collapse": lambda: {"statistics": near_threshold(range(3, 3 + max(count, 3))), "collapse": True},
        "discards": lambda: {"statistics": [row(d, 0.004) for d in sizes], "discards": True},
        "spectrum": lambda: {"estimates": [*map(estimated, sizes)], "spectrum": True},
        "against": lambda: {
            "statistics": [
                each
                for d in sizes
                for eta in (1, 100, math.inf)
                for each in near_threshold((4, 9, 16), decoder="m" * d, eta=eta)
            ],
            "against": "eta",
        },
    }[kind]()


KINDS = (
    "panels",
    "overlay",
    "shots",
    "bands",
    "scales",
    "time",
    "suppression",
    "collapse",
    "discards",
    "spectrum",
    "against",
)


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


def check_page(figure):
    figure.draw_without_rendering()
    boxes = []
    for axes in figure.axes:
        assert axes.get_xlabel() and axes.get_ylabel()
        texts = [axes.title, axes.xaxis.label, axes.yaxis.label, *axes.get_legend().get_texts()]
        for axis in (axes.xaxis, axes.yaxis):
            low, high = axis.get_view_interval()
            ticks = [tick.label1 for tick in axis.get_major_ticks() if low <= tick.get_loc() <= high]
            assert len(ticks) >= 2
            texts += ticks
        assert min(text.get_fontsize() for text in texts) >= 7
        boxes += [(text.get_text(), text.get_window_extent()) for text in texts if text.get_text()]
        boxes.append(("the axes", axes.get_window_extent()))
    for name, box in boxes:
        assert figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max), name
    for (first, one), (second, other) in itertools.combinations(boxes, 2):
        assert not one.padded(-0.5).overlaps(other.padded(-0.5)), (first, second)


@pytest.mark.parametrize("count", [2, 12])
@pytest.mark.parametrize("kind", KINDS)
def test_no_text_overlaps_or_is_clipped(kind, count):
    figure = plot_statistics(**arguments_of(kind, count))
    check_page(figure)
    assert kind == "spectrum" or figure.get_figwidth() == 3.4


def test_an_overlay_names_its_codes_and_needs_no_colour():
    figure = plot_statistics(**arguments_of("overlay", 12))
    (axes,) = figure.axes
    assert legend(figure)[:2] == ["[[72,12,6]], bp-osd", "[[72,12,6]], relay-correlated"]
    assert axes.get_title() == "basis=both, noise=uniform"
    curves = [line for line in axes.lines if line.get_label().startswith("[[")]
    assert len({(line.get_marker(), line.get_linestyle()) for line in curves}) == len(curves) == 12


def test_codes_with_equal_parameters_stay_apart():
    figure = plot_statistics([row(4, 0.004, c="css", h=name) for name in "ab"], overlay=True)
    assert legend(figure) == ["[[32,12,4]], h=a", "[[32,12,4]], h=b"]


@pytest.mark.parametrize(("per", "factor"), [("round", 12), ("shot", 72), ("qubit", 6)])
def test_the_break_even_line_is_in_the_unit_and_meets_the_pseudo_threshold(per, factor):
    rows = [row(6, p, shots=10**12) for p in np.geomspace(1e-5, 0.012, 40).tolist()]
    lines = {line.get_label(): line for line in plot_statistics(rows, break_even=True, per=per).axes[0].lines}
    (x, y), curve = next(line for name, line in lines.items() if "unprotected" in name).get_data(), lines["d = 6"]
    assert y[0] == pytest.approx(factor * x[0], rel=0.001)
    at = math.log(find_pseudo_thresholds(rows)[0].threshold)
    assert np.interp(at, np.log(x), np.log(y)) == pytest.approx(np.interp(at, *np.log(curve.get_data())), abs=0.01)


def test_no_failure_is_an_upper_bound():
    figure = plot_statistics([replace(row(6, 0.001, shots=1000), errors=0), row(6, 0.009)], overlay=True)
    assert legend(figure) == ["[[72,12,6]]", "no failure: upper bound"]
    curve, arrow, *_ = figure.axes[0].lines
    assert list(curve.get_xdata()) == [0.009]
    assert arrow.get_xydata() == pytest.approx(np.array([[0.001, math.log(1000) / 1000]]), rel=0.1)
    assert figure.axes[0].get_ylim()[0] < arrow.get_ydata()[0]


def test_time_is_the_seconds_of_a_shot():
    rows = [
        replace(row(6, 0.004, decoder=name), seconds=seconds, json_metadata=None)
        for name, seconds in (("a", 2), ("b", 50))
    ]
    assert [line.get_xdata()[0] for line in plot_statistics(rows, time=True).axes[0].lines] == [2e-6, 5e-5]


@pytest.mark.parametrize("suffix", ["pdf", "svg", "png"])
def test_users_text_stays_text(tmp_path, suffix):
    names, title = [r"_my$\broken$", r"a_b^c \$ $"], r"$\nothing$ 100%_"
    rows = [row(6, 0.004, decoder=name) for name in names]
    figure = plot_statistics(rows, overlay=True, title=title, out=tmp_path / f"a.{suffix}")
    assert legend(figure) == [f"[[72,12,6]], {name}" for name in names] and figure.axes[0].get_title() == title
    assert b"/Type3" not in (tmp_path / f"a.{suffix}").read_bytes()
    figure.axes[0].legend()
    figure.draw_without_rendering()


def test_long_names_are_wrapped():
    check_page(
        plot_statistics(
            [row(6, p, decoder=letter * 200, note="W" * 900) for letter in "Wm" for p in RATES], overlay=True
        )
    )


def test_it_draws_on_given_axes():
    left, right = (figure := Figure()).subplots(1, 2)
    assert plot_statistics([row(6, 0.004), row(8, 0.004)], overlay=True, ax=right) is figure
    assert not left.lines and len(right.get_legend().get_texts()) == 2
    with pytest.raises(InputError, match="expected 2 of matplotlib's axes"):
        plot_statistics([row(6, 0.004), row(8, 0.004)], ax=left)


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        ("--overlay --break_even --per round --title mine", 0),
        ("--suppression --ignore_keys c", 0),
        ("--time --count ANY", 0),
        ("--suppression", 2),
        ("--overlay --collapse", 2),
        ("--break_even --time", 2),
    ],
)
def test_the_command(tmp_path, flags, status):
    (tmp_path / "stats.csv").write_text(statistics_text([row(d, p) for d in (6, 8) for p in RATES]))
    assert main(["plot", "--in", str(tmp_path), "--out", str(tmp_path / "a.svg"), *flags.split()]) == status
    assert (tmp_path / "a.svg").exists() == (status == 0)
