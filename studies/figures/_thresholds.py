"""Fitted thresholds against a setting, such as the bias."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...core import InputError
from ..fits import Threshold
from ._style import plain, styles

_MOST_TICKS = 8


class ThresholdPanel(NamedTuple):
    """Families that differ only in the key, and in the decoder."""

    key: str
    labels: dict[str, Any]
    found: list[Threshold]


def threshold_panels(thresholds: Iterable[Threshold], key: str) -> list[ThresholdPanel]:
    panels: dict[str, ThresholdPanel] = {}
    for each in thresholds:
        if not isinstance(value := each.curves.labels.get(key), int | float) or math.isnan(value):
            raise InputError(f"--against: the family {each.curves.name} has no number '{key}'; choose with --where")
        labels = {name: value for name, value in each.curves.labels.items() if name != key}
        panels.setdefault(repr(sorted(labels.items())), ThresholdPanel(key, labels, [])).found.append(each)
    return list(panels.values())


def draw_thresholds(axes: Any, panel: ThresholdPanel) -> None:
    """An infinite value is drawn past the last finite one, with a tick of its own."""
    values = {each.curves.labels[panel.key] for each in panel.found}
    finite = sorted(filter(math.isfinite, values)) or [1]
    is_log = finite[-1] >= 10 * finite[0] > 0
    beyond = 10 * finite[-1] if is_log else finite[-1] + ((finite[-1] - finite[0]) / 4 or 1)
    points = defaultdict(list)
    for each in panel.found:
        points[each.curves.decoder].append(
            (min(each.curves.labels[panel.key], beyond), each.fit.threshold, each.fit.stderr)
        )
    for (decoder, own), style in zip(points.items(), styles(len(points)), strict=True):
        axes.errorbar(*zip(*sorted(own), strict=True), capsize=2, elinewidth=0.6, label=plain(decoder), **style.line)
    if panel.key == "eta" and panel.labels.get("noise") == "code_capacity":
        biases = (np.geomspace if is_log else np.linspace)(finite[0], finite[-1])
        axes.plot(biases, [*map(hashing_bound, biases)], color="black", linewidth=1, label="hashing bound", gid="key")
    axes.set_xscale("log" if is_log else "linear")
    ticks = sorted(values)[:: -math.ceil(len(values) / _MOST_TICKS)]
    axes.set_xticks([min(each, beyond) for each in ticks], [f"{each:g}" for each in ticks])
    axes.minorticks_off()
    axes.set_xlabel(plain(panel.key))
    axes.set_ylabel(plain(f"threshold in {panel.found[0].curves.rate_key}\nwith one standard error"))
    title = ", ".join(f"{name}={value}" for name, value in panel.labels.items())
    axes.set_title(plain(title))


def hashing_bound(eta: float) -> float:
    """The error rate at which the Pauli channel of this finite bias has an entropy of one bit.

    >>> round(hashing_bound(0.5), 4)
    0.1893
    """
    from scipy.optimize import brentq
    from scipy.stats import entropy

    shares = np.array([0.5, 0.5, eta]) / (eta + 1)
    return float(brentq(lambda p: entropy([1 - p, *p * shares], base=2) - 1, 0, 0.5))
