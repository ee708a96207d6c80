"""The suppression factor against the physical error rate."""

from collections import defaultdict
from typing import Any

from ...core import InputError
from ..fits import Suppression
from ..statistics import UNITS, facts_of, tell_apart
from ._style import MOST_CURVES, draw_bounds, plain, set_scale, styles


def suppression_panels(found: list[Suppression], *, overlay: bool) -> list[list[Suppression]]:
    panels = defaultdict(list)
    for each in found:
        panels[overlay or each.curves.name].append(each)
    return list(panels.values())


def draw_suppression(axes: Any, found: list[Suppression]) -> None:
    lines: defaultdict[tuple[str, tuple[float, float]], list[Suppression]] = defaultdict(list)
    for each in sorted(found, key=lambda each: (each.curves.name, each.distances, each.rate)):
        lines[each.curves.name, each.distances].append(each)
    if len(lines) > MOST_CURVES:
        raise InputError(f"one panel would have {len(lines)} curves; choose at most {MOST_CURVES} with --where")
    families = {each.curves.name: facts_of(each.curves.decoder, each.curves.labels) for each in found}
    title, labels = tell_apart(list(families.values()))
    for ((name, (low, high)), own), style in zip(lines.items(), styles(len(lines)), strict=True):
        label = f"{own[0].curves.size_key} = {low} to {high}, {labels[list(families).index(name)]}".removesuffix(", ")
        seen = [each for each in own if each.stderr is not None]
        x, y, errors = ([getattr(each, name) for each in seen] for name in ("rate", "factor", "stderr"))
        axes.errorbar(x, y, yerr=errors, fmt="none", ecolor=style.colour, elinewidth=0.6)
        axes.plot(x, y, label=plain(label), **style.line)
        if bounds := [(each.rate, each.factor) for each in own if each.stderr is None]:
            draw_bounds(axes, bounds, style, is_upper=False)
    axes.axhline(1, color="black", linestyle=":", linewidth=1, label="no gain from distance", gid="key")
    set_scale(axes.xaxis, [each.rate for each in found])
    factors = [1, *(each.factor for each in found)]
    axes.set_ylim(limits := (min(factors) / 1.3, max(factors) * 1.3 * (max(factors) / min(factors)) ** 0.1))
    set_scale(axes.yaxis, limits, is_log=True)
    axes.set_title(plain(title))
    axes.set_xlabel(plain(f"physical error rate, {found[0].curves.rate_key}"))
    axes.set_ylabel(f"suppression factor Λ {UNITS[found[0].per]}\nwith one standard error")
