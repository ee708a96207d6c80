"""Pictures of failure rates, with a panel for each family of curves."""

import io
import math
import os
import textwrap
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import sinter

from ..core import InputError
from ..core._output import write_file
from ._curves import Curves, sort_into_curves
from ._thresholds import Threshold, find_thresholds

UNITS = {"shot": "per shot", "round": "per round", "qubit": "per logical qubit and shot"}
_FORMATS = ("png", "pdf", "svg")
_MOST_PANELS = 24


def plot_statistics(
    statistics: Iterable[sinter.TaskStats],
    *,
    out: str | os.PathLike[str],
    per: str = "shot",
    collapse: bool = False,
    size_key: str | None = None,
    rate_key: str = "p",
    ignore_keys: Collection[str] = (),
) -> None:
    """Writes a PNG, PDF or SVG of the rates per "shot", "round" or "qubit", or of their scaling collapse.

    >>> import pathlib, tempfile
    >>> row = sinter.TaskStats(strong_id="a", decoder="mine", json_metadata={"d": 3, "p": 0.1}, shots=100, errors=7)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     plot_statistics([row], out=pathlib.Path(folder, "rates.svg"))
    """
    from matplotlib.figure import Figure

    if (kind := Path(out).suffix[1:].lower()) not in _FORMATS:
        raise InputError(f"--out: expected a name that ends in .png, .pdf or .svg, but got '{out}'")
    if per not in UNITS or (collapse and per != "shot"):
        raise InputError(f"--per: expected shot, round or qubit, and shot with --collapse, but got {per!r}")
    keys: dict[str, Any] = {"size_key": size_key, "rate_key": rate_key, "ignore_keys": ignore_keys}
    panels: Sequence[Any] = find_thresholds(statistics, **keys) if collapse else sort_into_curves(statistics, **keys)
    if len(panels) > _MOST_PANELS:
        raise InputError(f"there are {len(panels)} families of curves; choose at most {_MOST_PANELS} with --where")
    columns = min(len(panels), 2 if len(panels) == 4 else 3)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(figsize=(5 * columns, 4 * rows), layout="constrained")
    for place, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, place)
        if isinstance(panel, Threshold):
            _draw_collapse(axes, panel)
        else:
            _draw_rates(axes, panel, per)
        axes.grid(alpha=0.3, which="both")
        axes.legend(fontsize="small")
    data = io.BytesIO()
    figure.savefig(data, format=kind, dpi=120)
    write_file(out, data.getvalue())


def rate_per(unit: str, row: sinter.TaskStats, rate: float) -> float:
    """A rate per shot in another unit. Rounds, and logical qubits, are taken to fail independently."""
    if unit == "shot":
        return rate
    metadata = row.json_metadata

    def count(key: str, default: int | None = None) -> int:
        value = metadata.get(key, default)
        if not isinstance(value, int | float) or value < 1 or value % 1:
            raise InputError(f"--per {unit} needs the whole number '{key}' in the metadata, which is {metadata!r}")
        return int(value)

    if unit == "qubit":
        return float(1 - (1 - rate) ** (1 / count("k")))
    observables = count("k", 1) * (2 if metadata.get("basis") == "both" else 1)
    return float(sinter.shot_error_rate_to_piece_error_rate(rate, pieces=count("r"), values=observables))


def _draw_curves(axes: Any, curves: Curves, per: str, x_of: Any, **style: Any) -> None:
    def y_of(row: sinter.TaskStats) -> sinter.Fit:
        fit = sinter.fit_binomial(num_shots=row.shots - row.discards, num_hits=row.errors, max_likelihood_factor=1000)
        low, best, high = (rate_per(per, row, rate) for rate in (fit.low, fit.best, fit.high))
        return sinter.Fit(low=low, best=best if row.errors else None, high=high)

    sinter.plot_custom(
        ax=axes,
        stats=curves.rows,
        x_func=x_of,
        y_func=y_of,
        group_func=lambda row: {"label": _plain(f"{curves.size_key} = {curves.size(row)}"), "sort": curves.size(row)},
        plot_args_func=lambda *_: style,
    )
    axes.set_title(textwrap.fill(_plain(curves.name), 48), fontsize="medium")
    axes.set_ylabel(f"logical failures {UNITS[per]}")


def _draw_rates(axes: Any, curves: Curves, per: str) -> None:
    _draw_curves(axes, curves, per, curves.rate)
    rates, seen = [*map(curves.rate, curves.rows)], [row.errors / row.shots for row in curves.rows]
    axes.set_xscale("log" if max(rates) >= 10 * min(rates) > 0 else "linear")
    if axes.get_xscale() == "linear":
        axes.locator_params(axis="x", nbins=5)
    axes.set_yscale("log" if max(seen) > 10 * min(seen) else "linear")
    axes.set_xlabel(_plain(f"physical error rate, {curves.rate_key}"))


def _draw_collapse(axes: Any, found: Threshold) -> None:
    fit, curves = found.fit, found.curves

    def x_of(row: sinter.TaskStats) -> float:
        return float(fit.rescaled(curves.rate(row), curves.size(row)))

    _draw_curves(axes, curves, "shot", x_of, linestyle="none")
    x = np.linspace(min(map(x_of, curves.rows)), max(map(x_of, curves.rows)))
    label = f"threshold {fit.threshold:.4g} ± {fit.stderr:.1g}"
    axes.plot(x, np.polynomial.polynomial.polyval(x, fit.coefficients), color="black", linewidth=1, label=label)
    axes.set_xlabel(_plain(f"({curves.rate_key} - threshold) · {curves.size_key}^(1/{fit.nu:.2f})"))


def _plain(text: str) -> str:
    """Matplotlib would read what stands between dollar signs as a formula."""
    return text.replace("$", r"\$")
