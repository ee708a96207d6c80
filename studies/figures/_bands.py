"""Estimates as bands, which continue the sampled points of a curve."""

import itertools
import math
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...circuits.noise.models import RATES
from ...core import InputError
from ...core.sparse import Floats, Mask
from ..estimates import Estimate
from ..statistics import Curves, TaskEstimate, best_estimates, rate_per
from ._style import Style, label_failures, plain, set_scale, styles

_OTHER_RATES = ("q", *RATES, "p_erase")
_NOT_RATES = ("eta", "erasure")
_ONE_ERROR_A_PLACE = ("code_capacity", "phenomenological")
"""Here p itself is large, and its odds scale as the errors' do. A circuit's errors are small fractions of p."""
_HIGHEST_RATE = 0.5
_MOST_CURVES = 12
_HATCH = "\\" * 5
"""Across the bands, which rise."""
_OWN_POINT = {"marker": "D", "markersize": 7, "markerfacecolor": "white", "markeredgewidth": 0.8}


class _Band(NamedTuple):
    x: Floats
    y: Floats
    """A row each for the low end, the rate and the high end."""
    is_fitted: Mask
    """For each stretch between two points."""


def gather(estimates: Iterable[TaskEstimate | Estimate]) -> list[TaskEstimate]:
    """One for each task. Those that are of no task are all kept."""
    given = list(estimates)
    if strangers := [each for each in given if not isinstance(each, TaskEstimate | Estimate)]:
        raise InputError(f"estimates: expected what read_estimates or estimate returns, but got {strangers[0]!r:.60}")
    named = [
        TaskEstimate(estimate=each, json_metadata={"estimate": number}) if isinstance(each, Estimate) else each
        for number, each in enumerate(given, start=1)
    ]
    best = {each.key: each for each in best_estimates(each for each in named if each.decoder)}
    if others := [each for each in named if each.decoder and each.estimate != best[each.key].estimate]:
        warnings.warn(f"{others[0].name} has several estimates; that of the most decodes is drawn", stacklevel=3)
    return [*best.values(), *(each for each in named if not each.decoder)]


def split_answers(
    estimates: list[TaskEstimate], *, rate_key: str, are_alone: bool
) -> tuple[list[TaskEstimate], list[list[TaskEstimate]]]:
    """Those that belong on a curve, and a panel's worth at a time of the rest, which have only a scale."""
    answers = [each for each in estimates if each.estimate.rate]
    for each in (each for each in estimates if not each.estimate.rate):
        cause = f"{each.name} has no rate to draw: {each.estimate.reason or 'it is 0'}"
        if are_alone and not answers:
            raise InputError(cause)
        warnings.warn(cause, stacklevel=4)
    placed = [each for each in answers if each.decoder and rate_key in each.json_metadata]
    rest = [each for each in answers if not (each.decoder and rate_key in each.json_metadata)]
    return placed, [rest[start : start + _MOST_CURVES] for start in range(0, len(rest), _MOST_CURVES)]


def draw_bands(axes: Any, curve: Curves, per: str, style: Style) -> list[_Band]:
    """Each estimate of one code covers the rates that are nearer to it than to the next one."""
    if not (rates := [float(curve.rate(each)) for each in curve.estimates]):
        return []
    if rates[0] <= 0:
        raise InputError(
            f"{curve.estimates[0].name}: a band needs a '{curve.rate_key}' above 0; name another --rate_key"
        )
    drawn, follows, seen = [], _follows_the_scale(curve), [curve.rate(row) for row in curve.rows if row.errors]
    top = min((rate for rate in seen if rate >= rates[-1]), default=rates[-1] if seen else _HIGHEST_RATE)
    edges = [0, *(math.sqrt(low * high) for low, high in itertools.pairwise(rates)), max(top, rates[-1])]
    for each, rate, span in zip(curve.estimates, rates, itertools.pairwise(edges), strict=True):
        drawn += _draw(axes, each, rate, _cut(_band(each, rate, per), *span) if follows else None, per, style)
    return drawn


def draw_scales(axes: Any, estimates: list[TaskEstimate], per: str) -> None:
    """For estimates with no physical error rate."""
    drawn = []
    for each, style in zip(estimates, styles(len(estimates)), strict=True):
        drawn += _draw(axes, each, 1.0, _band(each, 1.0, per), per, style)
        axes.plot([], [], label=plain(each.name), **style.line)
    set_scale(axes.xaxis, [x for band in drawn for x in band.x], is_log=True)
    axes.set_xlabel("odds of each error, as a multiple of the model's")
    label_failures(axes, per, estimates)
    explain_bands(axes, estimates, drawn)


def _follows_the_scale(curves: Curves) -> bool:
    """A band scales all errors alike, so it leaves a curve on which another rate stays fixed."""
    rates = {curves.rate(each) for each in (*curves.rows, *curves.estimates)}
    fixed = [key for key in _OTHER_RATES if isinstance(value := curves.labels.get(key), int | float) and value]
    fixed = [key for key in fixed if rates != {curves.labels[key]}]
    if not fixed and curves.rate_key not in (*_OTHER_RATES, *_NOT_RATES):
        return True
    warnings.warn(
        f"{curves.name}: not all errors grow with {curves.rate_key}, so its estimates are points and not bands",
        stacklevel=1,
    )
    return False


def _band(stored: TaskEstimate, rate: float, per: str) -> _Band:
    points = sorted((each for each in stored.estimate.curve if each.rate > 0), key=lambda each: each.scale)
    x = rate * np.array([each.scale for each in points])
    if rate < 1 and stored.json_metadata.get("noise") in _ONE_ERROR_A_PLACE:
        x = x / (1 - rate + x)
    y = np.array([_per(per, stored, each) for each in points]).reshape(-1, 3).T
    is_fitted = np.array([each.method == "extrapolation" for each in points], np.bool_)
    return _Band(x, y, is_fitted[1:] | is_fitted[:-1])


def _per(per: str, stored: TaskEstimate, found: Any) -> list[float]:
    return [rate_per(per, stored, min(value, 1.0)) for value in (found.low, found.rate, found.high)]


def _cut(band: _Band, start: float, end: float) -> _Band | None:
    """The new ends lie on straight lines in the logarithms."""
    if not len(band.x) or (start := max(start, band.x[0])) >= (end := min(end, band.x[-1])):
        return None
    x = np.array([start, *band.x[(band.x > start) & (band.x < end)], end])
    logs = [np.interp(np.log(x), np.log(band.x), np.log(np.maximum(row, 1e-300))) for row in band.y]
    return _Band(x, np.exp(logs), band.is_fitted[np.searchsorted(band.x, x[:-1], side="right") - 1])


def _draw(axes: Any, stored: TaskEstimate, rate: float, band: _Band | None, per: str, style: Style) -> list[_Band]:
    """Returns what was drawn. The estimate's own point comes as a band of no length."""
    y, is_fitted = np.array(_per(per, stored, stored.estimate))[:, None], stored.estimate.is_extrapolated
    colour = style.colour
    axes.plot([rate, rate], y[::2, 0], color=colour, linewidth=1, linestyle="--" if is_fitted else "-")
    axes.plot([rate], y[1], color=colour, zorder=4, **_own_point(is_fitted))
    axes.plot([rate], y[1], zorder=4, **style.marks | {"markersize": 0.8 * style.marks["markersize"]})
    drawn, start = [_Band(np.array([rate]), y, np.array([is_fitted]))], 0
    for is_fitted, run in itertools.groupby(() if band is None else band.is_fitted):
        assert band is not None
        part = slice(start, (start := start + len(list(run))) + 1)
        x, (low, best, high) = band.x[part], band.y[:, part]
        axes.plot(x, best, color=colour, linewidth=1, linestyle="--" if is_fitted else style.line["linestyle"])
        axes.fill_between(x, low, high, **_fill(colour, is_fitted))
        drawn.append(_Band(x, band.y[:, part], np.array([is_fitted])))
    return drawn


def _own_point(is_fitted: bool) -> dict[str, Any]:
    return _OWN_POINT | {"linestyle": "none"} | ({"marker": "X", "markersize": 10} if is_fitted else {})


def _fill(colour: str, is_fitted: bool) -> dict[str, Any]:
    if is_fitted:
        return {"facecolor": "none", "edgecolor": colour, "hatch": _HATCH, "linewidth": 0, "alpha": 0.5}
    return {"color": colour, "linewidth": 0, "alpha": 0.3}


def explain_bands(axes: Any, estimates: list[TaskEstimate], bands: list[_Band]) -> None:
    """Explains what was drawn, and keeps an interval that reaches 0 from stretching the axis."""
    for is_fitted, name in ((False, "estimated"), (True, "extrapolated")):
        own = [band for band in bands if band.is_fitted[0] == is_fitted]
        if any(len(band.x) == 1 for band in own):
            axes.plot(
                [],
                [],
                color="grey",
                label=f"{name} at this noise",
                gid="key",
                **_own_point(is_fitted) | {"markersize": 6},
            )
        if any(len(band.x) > 1 for band in own):
            label = "extrapolated: spread of fits" if is_fitted else "estimated: 95% interval"
            axes.fill_between([], [], [], label=label, gid="key", **_fill("grey", is_fitted))
    if any(":gap=" in (each.decoder or "") for each in estimates):
        axes.plot([], [], linestyle="none", label="estimates are of all shots,\ndiscarded ones included", gid="key")
    axes.set_yscale("log")
    marked = [y for line in axes.lines if line.get_marker() != "None" for y in line.get_ydata() if y > 0]
    least = min(*marked, *(band.y[1].min() for band in bands))
    lowest = min(least, *(band.y[0].min() for band in bands))
    room = max((axes.dataLim.y1 / least) ** 0.08, 3)
    axes.set_ylim(max(lowest, least / 1000) / room, min(3 * axes.dataLim.y1, 1.5))
