"""Failure rates against the time that a shot takes."""

import warnings
from collections.abc import Collection, Iterable
from typing import Any

import sinter

from ...core import InputError
from ..statistics import add_up_circuits, fit_per, single_curves
from ._rates import RatePanel, overlay_panel
from ._style import draw_points, label_failures, plain, set_failure_scale, set_scale


def time_panel(statistics: Iterable[sinter.TaskStats], *, rate_key: str, ignore_keys: Collection[str]) -> RatePanel:
    """The tasks of one code and decoder are joined, in the order of their physical error rates."""
    rows = add_up_circuits(statistics)
    if not (timed := [row for row in rows if row.seconds > 0]):
        raise InputError("--time: no row has any seconds")
    if len(timed) < len(rows):
        warnings.warn(f"{len(rows) - len(timed)} of the points have no seconds, and are left out", stacklevel=3)
    rates = {repr(row.json_metadata.get(rate_key)) if isinstance(row.json_metadata, dict) else "None" for row in timed}
    is_swept = len(rates) > 1 and "None" not in rates
    return overlay_panel(single_curves(timed, rate_key=rate_key if is_swept else None, ignore_keys=ignore_keys))


def draw_times(axes: Any, panel: RatePanel, *, per: str) -> None:
    fits, times = [], []
    for curve, label, style in panel.lines:
        fits += (own := [fit_per(per, row, row) for row in curve.rows])
        times += (x := [row.seconds / row.shots for row in curve.rows])
        draw_points(axes, x, own, style, label, is_joined=len(x) > 1)
    set_scale(axes.xaxis, [min(times) / 2, max(times) * 2], is_log=True)
    axes.set_xlim(min(times) / 2, max(times) * 2)
    set_failure_scale(axes, fits, is_log=True)
    axes.set_title(plain(panel.title))
    axes.set_xlabel("seconds per shot on one core")
    label_failures(axes, per, [row for line in panel.lines for row in line.curve.rows])
