"""Failures against the fraction of shots that is discarded, from the recorded bins of gaps."""

import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import sinter

from ...core import InputError
from ..statistics import UNITS, add_up_circuits, binned_shots, discard_curve, facts_of, fit_per, tell_apart, value_order
from ._style import plain, styles

_MOST_CURVES = 20


def discard_panels(statistics: Iterable[sinter.TaskStats], *, rate_key: str) -> list[list[sinter.TaskStats]]:
    """A panel has the tasks at one physical error rate, each of which is a curve."""
    rows = add_up_circuits(statistics)
    if not (binned := [row for row in rows if binned_shots(row)]):
        raise InputError("these statistics hold no gaps; collect them with record_gaps = true in a sweep's spec")
    if lacking := sum(row.shots - binned_shots(row) for row in rows):
        warnings.warn(f"{lacking:,} shots have no recorded gap, and are left out", stacklevel=3)
    panels = defaultdict(list)
    for row in sorted(binned, key=lambda row: [*map(value_order, (_facts(row).get("n"), *_facts(row).values()))]):
        panels[value_order(_facts(row).get(rate_key))].append(row)
    if (count := max(map(len, panels.values()))) > _MOST_CURVES:
        raise InputError(f"a panel would have {count} curves; choose at most {_MOST_CURVES} with --where")
    return [panels[rate] for rate in sorted(panels)]


def draw_discards(axes: Any, rows: list[sinter.TaskStats], per: str) -> None:
    title, labels = tell_apart([*map(_facts, rows)])
    least, lowest, has_bounds = 0.1, 1.0, False
    for row, label, style in zip(rows, labels, styles(len(rows)), strict=True):
        if labels.count(label) > 1:  # Different circuits under the same metadata.
            label = f"{label} {row.strong_id[:8]}".strip()
        points = list(discard_curve(row).values())
        x = np.array([point.discards / point.shots for point in points])
        fits = [fit_per(per, row, point) for point in points]
        low, high = np.array([(fit.low, fit.high) for fit in fits]).T
        seen = np.array([point.errors > 0 for point in points])
        best, colour = np.array([fit.best for fit in fits if fit.best is not None]), style.colour
        axes.errorbar(
            x[seen],
            best,
            yerr=np.maximum([best - low[seen], high[seen] - best], 0),
            elinewidth=0.4,
            markevery=0.06,
            label=plain(label or f"{points[0].shots:,} shots"),
            **style.line,
        )
        # As the last shots go, the bounds rise above the rate with no discards, and then say nothing.
        bounds = ~seen & (high <= high[0] * (1 if seen.any() else 2))
        bounds[np.argmin(seen)] = not seen.all()
        axes.plot(x[bounds], high[bounds], color=colour, marker="v", fillstyle="none", linestyle=":", markersize=3)
        lowest = min(lowest, best.min(initial=1), high.min())
        least, has_bounds = x[x > 0].min(initial=least), has_bounds or bounds.any()
    if has_bounds:
        axes.plot(
            [],
            [],
            color="grey",
            marker="v",
            fillstyle="none",
            linestyle=":",
            label="no failure: upper bound",
            gid="key",
        )
    # Logarithmic, but for a stretch that holds the point with no discards.
    linear = 10 ** np.floor(np.log10(least))
    axes.set_xscale("symlog", linthresh=linear, linscale=0.5)
    axes.set_xlim(-0.2 * linear, 1)
    axes.set_yscale("log")
    axes.set_ylim(bottom=lowest / 4)  # The bar of a single failure reaches down three decades.
    axes.set_title(plain(title))
    axes.set_xlabel("fraction of shots discarded")
    axes.set_ylabel(f"logical failures {UNITS[per]}\namong the shots kept")


def _facts(row: sinter.TaskStats) -> dict[str, Any]:
    return facts_of(row.decoder, row.json_metadata)
