"""Pictures of failure rates, with a panel for each family of curves."""

import io
import math
import os
import textwrap
import warnings
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import sinter

from ...core import InputError
from ...core.files.output import write_file
from ..estimates import Estimate
from ..fits import Threshold, find_thresholds
from ..statistics import Curves, TaskEstimate, counts_letters, recount, sort_into_curves
from ._bands import ScalePanel, draw_bands, draw_scales, gather, split_answers
from ._discards import DiscardPanel, discard_panels, draw_discards
from ._spectra import draw_spectrum, spectrum_panels
from ._thresholds import ThresholdPanel, draw_thresholds, threshold_panels
from ._units import UNITS, fit_per, plain

_FORMATS = ("png", "pdf", "svg")
_MOST_PANELS = 24


def plot_statistics(
    statistics: Iterable[sinter.TaskStats] = (),
    *,
    out: str | os.PathLike[str],
    estimates: Iterable[TaskEstimate | Estimate] = (),
    per: str = "shot",
    collapse: bool = False,
    discards: bool = False,
    spectrum: bool = False,
    size_key: str | None = None,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
    count: str | Iterable[int] = "any",
    against: str | None = None,
) -> None:
    """Writes a PNG, PDF or SVG of the rates per "shot", "round" or "qubit", or of their scaling collapse.

    With `discards` it draws the rates against the fraction of shots discarded, from the gaps that a sweep recorded.
    `estimates`, as from `read_estimates`, are drawn as bands that continue the rates. With `spectrum` it draws their
    failure spectra instead. `count` says what a failure is, as for `recount`. With `against`, a key of the metadata
    such as "eta", it draws the fitted thresholds against that.

    >>> import pathlib, tempfile
    >>> row = sinter.TaskStats(strong_id="a", decoder="mine", json_metadata={"d": 3, "p": 0.1}, shots=100, errors=7)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     plot_statistics([row], out=pathlib.Path(folder, "rates.svg"))
    """
    from matplotlib.figure import Figure

    if (kind := Path(out).suffix[1:].lower()) not in _FORMATS:
        raise InputError(f"--out: expected a name that ends in .png, .pdf or .svg, but got '{out}'")
    if per not in UNITS or ((collapse or against) and per != "shot"):
        raise InputError(
            f"--per: expected shot, round or qubit, and shot with --collapse or --against, but got {per!r}"
        )
    kinds = {"collapse": collapse, "discards": discards, "spectrum": spectrum, "against": against is not None}
    chosen = [name for name, is_on in kinds.items() if is_on]
    if len(chosen) > 1:
        raise InputError(f"--{chosen[0]} and --{chosen[1]} are different figures; choose one")
    if spectrum and per != "shot":
        raise InputError(f"--per: a spectrum is of whole shots, so expected shot with --spectrum, but got {per!r}")
    if not (isinstance(count, str) and count == "any"):
        if discards or spectrum:
            raise InputError(f"--count: --{chosen[0]} is of shots with any observable wrong; leave --count out")
        if gather(estimates):
            warnings.warn("--count needs counted shots, so the estimates are left out", stacklevel=2)
        statistics, estimates = recount(statistics, count), ()
    keys: dict[str, Any] = {"size_key": size_key, "rate_key": rate_key, "ignore_keys": ignore_keys}
    panels: Sequence[Any]
    if spectrum:
        panels = spectrum_panels(gather(estimates))
    elif chosen:
        if gather(estimates):
            warnings.warn(f"--{chosen[0]} is of counted shots, so the estimates are left out", stacklevel=2)
        panels = discard_panels(statistics, rate_key=rate_key) if discards else find_thresholds(statistics, **keys)
        if against is not None:
            panels = threshold_panels([each for each in panels if isinstance(each, Threshold)], against)
    else:
        panels = _rate_panels(list(statistics), gather(estimates), keys)
    if len(panels) > _MOST_PANELS:
        what = "spectra" if spectrum else "families of curves"
        raise InputError(f"there are {len(panels)} {what}; choose at most {_MOST_PANELS} with --where")
    columns = min(len(panels), 2 if len(panels) == 4 else 3)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(5 * columns, 4 * rows), layout="constrained")
    for place, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, place)
        if isinstance(panel, Threshold):
            _draw_collapse(axes, panel)
        elif isinstance(panel, ThresholdPanel):
            draw_thresholds(axes, panel)
        elif isinstance(panel, DiscardPanel):
            draw_discards(axes, panel, per)
        elif isinstance(panel, ScalePanel):
            draw_scales(axes, panel, per)
        elif isinstance(panel, TaskEstimate):
            draw_spectrum(axes, panel)
        else:
            _draw_rates(axes, panel, per)
        axes.grid(alpha=0.3, which="both")
        axes.legend(fontsize="small")
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=120)
    write_file(out, data.getvalue())


def _rate_panels(
    rows: list[sinter.TaskStats], estimates: list[TaskEstimate], keys: dict[str, Any]
) -> list[Curves | ScalePanel]:
    placed, scales = split_answers(estimates, rate_key=keys["rate_key"], are_alone=not rows)
    families = sort_into_curves(rows, estimates=placed, **keys) if rows or placed or not scales else []
    return [*families, *scales]


def _colours(curves: Curves) -> dict[Any, str]:
    sizes = sorted({curves.size(each) for each in (*curves.rows, *curves.estimates)})
    return {size: f"C{place}" for place, size in enumerate(sizes)}


def _draw_curves(axes: Any, curves: Curves, per: str, x_of: Any, **style: Any) -> None:
    colours = _colours(curves)
    sinter.plot_custom(
        ax=axes,
        stats=curves.rows,
        x_func=x_of,
        y_func=lambda row: fit_per(per, row, row),
        group_func=lambda row: {"label": plain(f"{curves.size_key} = {curves.size(row)}"), "sort": curves.size(row)},
        plot_args_func=lambda _index, group, _rows: {"color": colours[group["sort"]], **style},
    )
    axes.set_title(textwrap.fill(plain(curves.name), 48), fontsize="medium")
    has_words = per == "round" and any(counts_letters(row.json_metadata) for row in (*curves.rows, *curves.estimates))
    notes = "\n(two letters of the schedule)" * has_words
    if (most := max((row.discards / row.shots for row in curves.rows), default=0)) > 0:
        notes += f"\namong the shots kept (up to {100 * most:.3g}% discarded)"
    axes.set_ylabel(f"logical failures {UNITS[per]}{notes}")


def _draw_rates(axes: Any, curves: Curves, per: str) -> None:
    _draw_curves(axes, curves, per, curves.rate)
    rates, seen = [*map(curves.rate, curves.rows)], [row.errors / (row.shots - row.discards) for row in curves.rows]
    if curves.estimates:
        draw_bands(axes, curves, per, _colours(curves))
        axes.set_xlabel(plain(f"physical error rate, {curves.rate_key}"))
        return
    axes.set_xscale("log" if max(rates) >= 10 * min(rates) > 0 else "linear")
    if axes.get_xscale() == "linear":
        axes.locator_params(axis="x", nbins=5)
    axes.set_yscale("log" if max(seen) > 10 * min(seen) else "linear")
    axes.set_xlabel(plain(f"physical error rate, {curves.rate_key}"))


def _draw_collapse(axes: Any, found: Threshold) -> None:
    fit, curves = found.fit, found.curves

    def x_of(row: sinter.TaskStats) -> float:
        return float(fit.rescaled(curves.rate(row), curves.size(row)))

    _draw_curves(axes, curves, "shot", x_of, linestyle="none")
    x = np.linspace(min(map(x_of, curves.rows)), max(map(x_of, curves.rows)))
    label = f"threshold {fit.threshold:.4g} ± {fit.stderr:.1g}"
    axes.plot(x, np.polynomial.polynomial.polyval(x, fit.coefficients), color="black", linewidth=1, label=label)
    formula = f"({curves.rate_key} - threshold) · {curves.size_key}^(1/{fit.nu:.2f})"
    axes.set_xlabel(plain(f"{formula}\n{textwrap.fill(found.nu_text, 56)}"))
