"""The one call for any figure."""

from __future__ import annotations

import os
import warnings
from collections.abc import Collection, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from ...core import InputError
from ...core.values import find_choice
from ..estimates import Estimate
from ..fits import find_suppression, find_thresholds
from ..statistics import UNITS, Statistics, TaskEstimate, as_rows, recount, single_curves, sort_into_curves
from ._bands import draw_scales, gather, split_answers
from ._discards import discard_panels, draw_discards
from ._page import Panel, check_format, draw_on, new_page, save
from ._rates import draw_collapse, draw_rates, family_panel, overlay_panel
from ._spectra import draw_spectrum, spectrum_panels
from ._suppression import draw_suppression, suppression_panels
from ._thresholds import draw_thresholds, threshold_panels
from ._times import draw_times, time_panel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 24


def plot_statistics(
    statistics: Statistics = (),
    *,
    out: str | os.PathLike[str] | None = None,
    estimates: Iterable[TaskEstimate | Estimate] = (),
    per: str = "shot",
    overlay: bool = False,
    break_even: bool = False,
    collapse: bool = False,
    discards: bool = False,
    spectrum: bool = False,
    suppression: bool = False,
    time: bool = False,
    against: str | None = None,
    title: str | None = None,
    ax: Axes | Iterable[Axes] | None = None,
    size_key: str | None = None,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
    count: str | Iterable[int] = "any",
) -> Figure:
    """Draws the failures per "shot", "round" or "qubit", returns the figure, and saves it if `out` names a file.

    Each family of codes and each decoder has a panel, or with `overlay` all share one. `break_even` adds the line of k
    unprotected qubits. `estimates`, as from `read_estimates`, are bands that continue the rates. `ax` is axes to draw
    on, one for each panel. The other arguments are the flags of `demforge plot`.

    >>> import sinter
    >>> row = sinter.TaskStats(
    ...     strong_id="a", decoder="mine", shots=100, errors=7,
    ...     json_metadata={"n": 7, "k": 1, "d": 3, "r": 1, "p": 0.1},
    ... )
    >>> figure = plot_statistics([row], overlay=True, break_even=True)
    >>> [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    ['[[7,1,3]]', '1 unprotected qubit']
    """
    if out is not None:
        check_format(out)
    kinds = {"collapse": collapse, "discards": discards, "spectrum": spectrum, "against": against is not None}
    kind = _kind(kinds | {"suppression": suppression, "time": time}, per=per, overlay=overlay, break_even=break_even)
    rows, estimated = as_rows(statistics), gather(estimates)
    if find_choice(count, ["any"]) is None:
        if discards or spectrum:
            raise InputError(f"--count: --{kind} is of shots with any observable wrong; leave --count out")
        if estimated:
            warnings.warn("--count needs counted shots, so the estimates are left out", stacklevel=2)
        rows, estimated = recount(rows, count), []
    if estimated and kind not in (None, "spectrum"):
        warnings.warn(f"--{kind} is of counted shots, so the estimates are left out", stacklevel=2)
    keys: dict[str, Any] = {"rate_key": rate_key, "ignore_keys": ignore_keys}
    panels: list[Panel]
    if spectrum:
        panels = [partial(draw_spectrum, stored=each) for each in spectrum_panels(estimated)]
    elif discards:
        panels = [partial(draw_discards, rows=each, per=per) for each in discard_panels(rows, rate_key=rate_key)]
    elif time:
        panels = [partial(draw_times, panel=time_panel(rows, **keys), per=per)]
    elif suppression:
        factors = find_suppression(rows, size_key=size_key, **keys)
        panels = [partial(draw_suppression, found=each) for each in suppression_panels(factors, overlay=overlay)]
    elif collapse:
        panels = [partial(draw_collapse, found=each) for each in find_thresholds(rows, size_key=size_key, **keys)]
    elif against is not None:
        fitted = find_thresholds(rows, size_key=size_key, **keys)
        panels = [partial(draw_thresholds, panel=each) for each in threshold_panels(fitted, against)]
    else:
        placed, scales = split_answers(estimated, rate_key=rate_key, are_alone=not rows)
        if scales and overlay and (rows or placed):
            warnings.warn(
                f"an estimate with no decoder or no '{rate_key}' gets a panel of its own; a sweep records both",
                stacklevel=2,
            )
        if scales and not (rows or placed):
            if break_even:
                raise InputError(
                    f"--break_even needs the physical error rate, and these estimates have no '{rate_key}'"
                )
            found = []
        elif overlay:
            found = [overlay_panel(single_curves(rows, estimates=placed, **keys))]
        else:
            found = [*map(family_panel, sort_into_curves(rows, estimates=placed, size_key=size_key, **keys))]
        panels = [partial(draw_rates, panel=each, per=per, with_break_even=break_even) for each in found]
        panels += [partial(draw_scales, estimates=each, per=per) for each in scales]
    if len(panels) > _MOST_PANELS:
        what = "spectra" if spectrum else "families of curves"
        raise InputError(f"there are {len(panels)} {what}; choose at most {_MOST_PANELS} with --where")
    figure = new_page(panels, title) if ax is None else draw_on(ax, panels, title)
    if out is not None:
        save(figure, out)
    return figure


def _kind(kinds: dict[str, bool], *, per: str, overlay: bool, break_even: bool) -> str | None:
    """The figure that was asked for, or None for the rates, if the other settings suit it."""
    chosen = [name for name, is_on in kinds.items() if is_on]
    kind = next(iter(chosen), None)
    if chosen[1:]:
        raise InputError(f"--{kind} and --{chosen[1]} are different figures; choose one")
    if per not in UNITS:
        raise InputError(f"--per: expected shot, round or qubit, but got {per!r}")
    if per != "shot" and kind in ("collapse", "against", "spectrum"):
        raise InputError(f"--per: --{kind} is of whole shots, so expected shot, but got {per!r}")
    if per == "qubit" and kind == "suppression":
        raise InputError("--per: --suppression is always of one logical qubit, a round at a time; leave --per out")
    if break_even and kind:
        raise InputError(f"--break_even is a line among failure rates, so it does not go with --{kind}")
    if overlay and kind not in (None, "suppression", "time"):
        raise InputError(f"--overlay does not go with --{kind}, which sorts its own panels")
    return kind
