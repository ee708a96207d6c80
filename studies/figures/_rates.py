"""Failure rates against the physical error rate, with the line of unprotected qubits."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core import InputError
from ..fits import Threshold
from ..statistics import Curves, break_even, count_rounds, facts_of, finest_unit, fit_per, logical_qubits, tell_apart
from ._bands import draw_bands, explain_bands
from ._style import (
    MOST_CURVES,
    Style,
    draw_points,
    label_failures,
    paired_styles,
    plain,
    set_failure_scale,
    set_scale,
    styles,
)

_MOST_NAMED = 4
_UNPROTECTED = {"linestyle": (0, (1, 1.5)), "linewidth": 1, "zorder": 1.5}


class Line(NamedTuple):
    """One code under one decoder."""

    curve: Curves
    label: str
    style: Style


class RatePanel(NamedTuple):
    title: str
    lines: list[Line]


def family_panel(curves: Curves) -> RatePanel:
    """A line for each size."""
    sizes = sorted({curves.size(each) for each in (*curves.rows, *curves.estimates)})
    lines = []
    for size, style in zip(sizes, styles(len(sizes)), strict=True):
        rows, estimates = (
            [each for each in own if curves.size(each) == size] for own in (curves.rows, curves.estimates)
        )
        lines.append(Line(replace(curves, rows=rows, estimates=estimates), f"{curves.size_key} = {size}", style))
    return RatePanel(curves.name, lines)


def overlay_panel(curves: list[Curves]) -> RatePanel:
    if len(curves) > MOST_CURVES:
        raise InputError(f"one panel would have {len(curves)} curves; choose at most {MOST_CURVES} with --where")
    title, labels = tell_apart([facts_of(each.decoder, each.labels) for each in curves])
    looks = paired_styles([(repr(sorted(each.labels.items())), each.decoder) for each in curves])
    lines = [Line(each, label or each.decoder, style) for each, label, style in zip(curves, labels, looks, strict=True)]
    return RatePanel(title, lines)


def draw_rates(axes: Any, panel: RatePanel, *, per: str, with_break_even: bool) -> None:
    fits, bands, points = [], [], [each for curve, *_ in panel.lines for each in (*curve.rows, *curve.estimates)]
    for curve, label, style in panel.lines:
        fits += (own := [fit_per(per, row, row) for row in curve.rows])
        draw_points(axes, [*map(curve.rate, curve.rows)], own, style, label)
        bands += draw_bands(axes, curve, per, style)
    rates = [*map(curve.rate, points), *(x for band in bands for x in band.x)]
    set_scale(axes.xaxis, rates, is_log=bool(bands) or with_break_even)
    if with_break_even:
        _draw_break_even(axes, panel.lines, per, rates)
    if bands:
        explain_bands(axes, [each for line in panel.lines for each in line.curve.estimates], bands)
    else:
        set_failure_scale(axes, fits, is_log=with_break_even)
    axes.set_title(plain(panel.title))
    axes.set_xlabel(plain(f"physical error rate, {curve.rate_key}"))
    label_failures(axes, per, points)


def _draw_break_even(axes: Any, lines: Iterable[Line], per: str, rates: list[float]) -> None:
    """Codes share a line if they can. Of several, each has the marker of its first code at its ends."""
    if not (rates := [rate for rate in rates if rate > 0]):
        raise InputError("--break_even needs a physical error rate above 0")
    x = np.geomspace(min(rates) / 1.05, min(max(rates) * 1.05, (1 + max(rates)) / 2), 40)
    found: dict[str, tuple[Style, list[float]]] = {}
    for line in lines:
        point = (*line.curve.rows, *line.curve.estimates)[0]
        metadata = point.json_metadata
        qubits = 1 if per == "qubit" else logical_qubits(metadata)
        rounds = count_rounds(metadata) if per != "round" and finest_unit(metadata) == "round" else 1
        label = f"{qubits} unprotected qubit{'s' * (qubits > 1)}" + f", {rounds:g} rounds" * (rounds != 1)
        found.setdefault(label, (line.style, [break_even(per, point, float(rate)) for rate in x]))
    for label, (style, y) in found.items():
        own = (
            style.marks | {"markevery": [0, -1], "markersize": 2.5, "alpha": 0.6}
            if len(found) > 1
            else {"color": "black"}
        )
        axes.plot(x, y, label=label if len(found) <= _MOST_NAMED else None, gid="key", **own, **_UNPROTECTED)
    if len(found) > _MOST_NAMED:
        axes.plot([], [], color="grey", label="each code's k unprotected qubits", gid="key", **_UNPROTECTED)


def draw_collapse(axes: Any, found: Threshold) -> None:
    fit, curves, places = found.fit, found.curves, []
    for curve, label, style in family_panel(curves).lines:
        places += (own := [float(fit.rescaled(curve.rate(row), curve.size(row))) for row in curve.rows])
        draw_points(axes, own, [fit_per("shot", row, row) for row in curve.rows], style, label, is_joined=False)
    x = np.linspace(min(places), max(places))
    label = f"threshold {fit.threshold:.4g} ± {fit.stderr:.1g}"
    axes.plot(x, np.polynomial.polynomial.polyval(x, fit.coefficients), color="black", linewidth=1, label=label)
    axes.locator_params(axis="x", nbins=5)
    axes.set_title(plain(curves.name))
    axes.set_xlabel(plain(f"({curves.rate_key} - threshold) · {curves.size_key}^(1/{fit.nu:.2f})\n{found.nu_text}"))
    label_failures(axes, "shot", curves.rows)
