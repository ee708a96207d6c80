"""Failures against the fraction of shots that is discarded, from the recorded bins of gaps."""

import textwrap
import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import sinter

from ...core import InputError
from ..statistics import add_up_circuits, binned_shots, discard_curve
from ._units import UNITS, fit_per, plain, value_order

_MOST_CURVES = 20
_MARKERS = "os"


class DiscardPanel(NamedTuple):
    """Tasks at one physical error rate, each of which is a curve."""

    rows: list[sinter.TaskStats]


def discard_panels(statistics: Iterable[sinter.TaskStats], *, rate_key: str) -> list[DiscardPanel]:
    rows = add_up_circuits(statistics)
    if not (binned := [row for row in rows if binned_shots(row)]):
        raise InputError("these statistics hold no gaps; collect them with record_gaps = true in a sweep's spec")
    if lacking := sum(row.shots - binned_shots(row) for row in rows):
        warnings.warn(f"{lacking:,} shots have no recorded gap, and are left out", stacklevel=3)
    panels = defaultdict(list)
    for row in sorted(binned, key=lambda row: [value_order(value) for value in _facts(row).values()]):
        panels[value_order(_facts(row).get(rate_key))].append(row)
    if (count := max(map(len, panels.values()))) > _MOST_CURVES:
        raise InputError(f"a panel would have {count} curves; choose at most {_MOST_CURVES} with --where")
    return [DiscardPanel(panels[rate]) for rate in sorted(panels)]


def draw_discards(axes: Any, panel: DiscardPanel, per: str) -> None:
    facts = [_facts(row) for row in panel.rows]
    shared = {key: value for key, value in facts[0].items() if all(each.get(key) == value for each in facts)}
    labels = [_text({key: each[key] for key in each if key not in shared}) for each in facts]
    least, lowest, has_bounds = 0.1, 1.0, False
    for place, (row, label) in enumerate(zip(panel.rows, labels, strict=True)):
        if labels.count(label) > 1:  # Different circuits under the same metadata.
            label = f"{label} {row.strong_id[:8]}".strip()
        points = list(discard_curve(row).values())
        x = np.array([point.discards / point.shots for point in points])
        fits = [fit_per(per, row, point) for point in points]
        low, high = np.array([(fit.low, fit.high) for fit in fits]).T
        seen = np.array([point.errors > 0 for point in points])
        best, colour = np.array([fit.best for fit in fits if fit.best is not None]), f"C{place % 10}"
        axes.errorbar(
            x[seen],
            best,
            yerr=np.maximum([best - low[seen], high[seen] - best], 0),
            color=colour,
            marker=_MARKERS[place // 10],
            markersize=3,
            elinewidth=0.6,
            label=plain(textwrap.fill(label or f"{points[0].shots:,} shots", 40)),
        )
        # As the last shots go, the bounds rise above the rate with no discards, and then say nothing.
        bounds = ~seen & (high <= high[0] * (1 if seen.any() else 2))
        bounds[np.argmin(seen)] = not seen.all()
        axes.plot(x[bounds], high[bounds], color=colour, marker="v", fillstyle="none", linestyle=":", markersize=5)
        lowest = min(lowest, best.min(initial=1), high.min())
        least, has_bounds = x[x > 0].min(initial=least), has_bounds or bounds.any()
    if has_bounds:
        axes.plot([], [], color="grey", marker="v", fillstyle="none", linestyle=":", label="no failure: upper bound")
    # Logarithmic, but for a stretch that holds the point with no discards.
    linear = 10 ** np.floor(np.log10(least))
    axes.set_xscale("symlog", linthresh=linear, linscale=0.5)
    axes.set_xlim(-0.2 * linear, 1)
    axes.set_yscale("log")
    axes.set_ylim(bottom=lowest / 4)  # The bar of a single failure reaches down three decades.
    axes.set_title(textwrap.fill(plain(_text(shared)), 48), fontsize="medium")
    axes.set_xlabel("fraction of shots discarded")
    axes.set_ylabel(f"logical failures {UNITS[per]}\namong the shots kept")


def _facts(row: sinter.TaskStats) -> dict[str, Any]:
    metadata = row.json_metadata
    if not isinstance(metadata, dict):
        metadata = {} if metadata is None else {"metadata": metadata}
    return {"decoder": row.decoder} | {key: value for key, value in metadata.items() if key != "decoder"}


def _text(facts: dict[str, Any]) -> str:
    return ", ".join(value if key == "decoder" else f"{key}={value}" for key, value in facts.items())
