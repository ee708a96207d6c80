"""How curves look, so that they can be told apart without colour, and how users' text stays text."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import sinter

from ..statistics import UNITS, TaskEstimate, counts_letters

_COLOURS = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#882255",
    "#332288",
    "#b8860b",
    "#cc79a7",
    "#117733",
    "#3399cc",
    "#664422",
)
_MARKERS = "os^P*<>hpdx+"
"""Not v, D or X, which stand for bounds and estimates."""
_DASHES: tuple[Any, ...] = ("-", (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (2, 1)))
MOST_CURVES = len(_MARKERS) * len(_DASHES)


class Style(NamedTuple):
    number: int
    variant: int

    @property
    def colour(self) -> str:
        return _COLOURS[self.number % len(_COLOURS)]

    @property
    def marks(self) -> dict[str, Any]:
        marker = _MARKERS[self.number % len(_MARKERS)]
        return {
            "color": self.colour,
            "marker": marker,
            "markersize": {"*": 6, "s": 3.5, "P": 4.5}.get(marker, 4),
            "markerfacecolor": "white" if self.variant % 2 else self.colour,
            "markeredgewidth": 0.8,
        }

    @property
    def line(self) -> dict[str, Any]:
        return self.marks | {"linestyle": _DASHES[self.variant % len(_DASHES)], "linewidth": 1}


def styles(count: int) -> list[Style]:
    """Each has a marker of its own, for as long as they last."""
    return [Style(number, number // len(_MARKERS)) for number in range(count)]


def paired_styles(pairs: Sequence[tuple[Hashable, Hashable]]) -> list[Style]:
    """The first of each pair, such as a code, sets the marker, and the second, such as a decoder, sets the dashes."""
    firsts, seconds = (list(dict.fromkeys(each)) for each in zip(*pairs, strict=True))
    if not 1 < len(firsts) <= len(_MARKERS) or len(seconds) > len(_DASHES) or len(set(pairs)) < len(pairs):
        return styles(len(pairs))
    return [Style(firsts.index(first), seconds.index(second)) for first, second in pairs]


def plain(text: str) -> str:
    """Matplotlib would read what stands between dollar signs as a formula, and hide a label that starts with _."""
    return "\u200b" * text.startswith("_") + text.replace("$", r"\$")


def as_typed(text: str) -> str:
    """Undoes `plain`, for a text that is told not to look for formulas."""
    return text.removeprefix("\u200b").replace(r"\$", "$")


def draw_points(
    axes: Any, x: Sequence[float], fits: Sequence[sinter.Fit], style: Style, label: str, *, is_joined: bool = True
) -> None:
    """Rates with their bars. One with no failure is an arrow down from its upper bound."""
    seen = [(place, fit) for place, fit in zip(x, fits, strict=True) if fit.best is not None]
    places, line = [place for place, _ in seen], style.line | ({} if is_joined else {"linestyle": "none"})
    axes.plot(places, [fit.best for _, fit in seen], label=plain(label), zorder=3, **line)
    if seen:
        lows, highs = [fit.low for _, fit in seen], [fit.high for _, fit in seen]
        axes.vlines(places, lows, highs, color=style.colour, linewidth=0.6)
    if bounds := [(place, fit.high) for place, fit in zip(x, fits, strict=True) if fit.best is None]:
        draw_bounds(axes, bounds, style, is_upper=True)


def draw_bounds(axes: Any, bounds: Sequence[tuple[float, float]], style: Style, *, is_upper: bool) -> None:
    from matplotlib.path import Path

    side, label = (-1, "no failure: upper bound") if is_upper else (1, "no failure: lower bound")
    corners = [(-0.45, 0), (0.45, 0), (0, 0), (0, 1), (-0.25, 0.65), (0, 1), (0.25, 0.65)]
    arrow = Path([(x, side * y) for x, y in corners], [Path.MOVETO, Path.LINETO] * 3 + [Path.LINETO])
    marks = {"marker": arrow, "markersize": 18, "markeredgewidth": 0.8, "fillstyle": "none", "linestyle": "none"}
    axes.plot(*zip(*bounds, strict=True), color=style.colour, **marks)
    axes.plot(*zip(*bounds, strict=True), linestyle="none", zorder=3, **style.marks | {"markersize": 2.5})
    if label not in axes.get_legend_handles_labels()[1]:
        centred = Path(arrow.vertices - (0, side / 2), arrow.codes)
        axes.plot([], [], color="grey", label=label, **marks | {"marker": centred, "markersize": 8}, gid="key")


def label_failures(axes: Any, per: str, points: Iterable[sinter.TaskStats | TaskEstimate]) -> None:
    points = list(points)
    notes = " of two letters" * (per == "round" and any(counts_letters(each.json_metadata) for each in points))
    if most := max((each.discards / each.shots for each in points if isinstance(each, sinter.TaskStats)), default=0):
        notes += f"\namong the shots kept (up to {100 * most:.3g}% discarded)"
    axes.set_ylabel(f"logical failures {UNITS[per]}{notes}")


def set_scale(axis: Any, values: Sequence[float], *, is_log: bool = False) -> None:
    """Logarithmic if the values span a factor of 4. Its labels are far enough apart for a narrow figure."""
    from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

    low, high = min(values), max(values)
    is_log = low > 0 and (is_log or high >= 4 * low)
    getattr(axis.axes, f"set_{axis.axis_name}scale")("log" if is_log else "linear")
    if not is_log or high < 4 * low:
        axis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    elif high < 40 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 15 * low or axis.axis_name == "y" else (1, 3)))
    if is_log:
        axis.set_minor_formatter(NullFormatter())
    if is_log and high < 40 * low:
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))


def set_failure_scale(axes: Any, fits: Sequence[sinter.Fit], *, is_log: bool = False) -> None:
    """The bar of a single failure reaches down three decades, so the rates set the range and not the bars."""
    values = [fit.best or fit.high for fit in fits]
    set_scale(axes.yaxis, values, is_log=is_log or any(fit.best is None for fit in fits))
    if axes.get_yscale() == "log":
        low, high = min(values), max(axes.dataLim.y1, *values)
        room = max(high / low, 4) ** 0.1
        axes.set_ylim(min(low / room, max(axes.dataLim.y0, low / 3)), high * room**0.5)
        set_scale(axes.yaxis, axes.get_ylim(), is_log=True)
