"""Panels on a page. Each is as wide as a journal's column, with its legend below it, and grows to hold its text."""

import io
import math
import os
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from ...core import InputError
from ...core.files.output import write_file
from ._style import as_typed

Panel: TypeAlias = Callable[[Any], None]
"""Draws on the axes that it is given."""

_FORMATS = ("png", "pdf", "svg")
_WIDTH, _HEIGHT, _PAD = 3.4, 2.1, 0.05
"""In inches: a panel's width, the height of its axes, and the space around them."""
_FONTS = {"font.size": 8, "axes.titlesize": 8, "axes.labelsize": 8, "legend.fontsize": 7}
_MOST_LETTERS = 300
"""Of one title or label."""


def check_format(out: str | os.PathLike[str]) -> str:
    if (kind := Path(out).suffix[1:].lower()) not in _FORMATS:
        raise InputError(f"--out: expected a name that ends in .png, .pdf or .svg, but got '{out}'")
    return kind


def save(figure: Any, out: str | os.PathLike[str]) -> None:
    import matplotlib

    data = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": 42}):  # Publishers refuse the default, type 3.
        figure.savefig(data, format=check_format(out), dpi=300 if len(figure.axes) <= 4 else 150)
    write_file(out, data.getvalue())


def draw_on(given: Any, panels: Sequence[Panel], title: str | None) -> Any:
    """On the caller's axes, in the caller's fonts and layout."""
    import numpy as np

    every = np.ravel(np.array(given, dtype=object)).tolist()
    if len(every) != len(panels) or not all(hasattr(axes, "get_legend_handles_labels") for axes in every):
        raise InputError(
            f"ax: expected {len(panels)} of matplotlib's axes, one for each panel, but got {given!r:.60}; "
            "overlay=True makes one panel of all rates"
        )
    for axes, panel in zip(every, panels, strict=True):
        _draw(axes, panel, title)
        axes.title.set_text(textwrap.fill(axes.get_title(), 48))
        _legend(axes, fontsize="small")
    figure = every[0].figure
    return getattr(figure, "figure", figure)  # A subfigure's own.


def new_page(panels: Sequence[Panel], title: str | None) -> Any:
    import matplotlib
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    columns = min(len(panels), 2 if len(panels) <= 4 else 3)
    with matplotlib.rc_context(_FONTS):
        figure = Figure(figsize=(_WIDTH, _HEIGHT), layout="none")
        FigureCanvasAgg(figure)
        every = [
            figure.add_subplot(math.ceil(len(panels) / columns), columns, place + 1) for place in range(len(panels))
        ]
        margins = []
        for axes, panel in zip(every, panels, strict=True):
            axes.tick_params(which="both", labelsize=7)
            _draw(axes, panel, title)
            margins.append(_fit(axes))
        rows = [range(start, min(start + columns, len(every))) for start in range(0, len(every), columns)]
        tops, bottoms = ([max(margins[place][side] for place in row) for row in rows] for side in (2, 3))
        top = height = sum(tops) + sum(bottoms) + _HEIGHT * len(rows)
        figure.set_size_inches(width := _WIDTH * columns, height)
        for row, above, below in zip(rows, tops, bottoms, strict=True):
            top -= above + _HEIGHT
            for column, place in enumerate(row):
                left, right = margins[place][:2]
                box = (column * _WIDTH + left) / width, top / height, (_WIDTH - left - right) / width, _HEIGHT / height
                every[place].set_position(box)
            top -= below
    return figure


def _draw(axes: Any, panel: Panel, title: str | None) -> None:
    panel(axes)
    axes.grid(alpha=0.3, linewidth=0.4)
    for text in (axes.title, axes.xaxis.label, axes.yaxis.label):
        _keep_as_text(text, as_typed(text.get_text()))
    if title is not None:
        _keep_as_text(axes.title, title)


def _keep_as_text(text: Any, content: str) -> None:
    content = content if len(content) <= _MOST_LETTERS else content[: _MOST_LETTERS - 1] + "\N{HORIZONTAL ELLIPSIS}"
    text.set(text=content, parse_math=False, usetex=False)


def _legend(axes: Any, *, letters: int = 44, **options: Any) -> Any:
    """The curves come first, and then the keys to marks that they share."""
    entries = sorted(
        zip(*axes.get_legend_handles_labels(), strict=True),
        key=lambda entry: getattr(entry[0], "get_gid", str)() == "key",
    )
    legend = axes.legend([handle for handle, _ in entries], ["-"] * len(entries), handlelength=2.6, **options)
    for text, (_, label) in zip(legend.get_texts(), entries, strict=True):
        _keep_as_text(text, _wrapped(as_typed(label), letters))
    return legend


def _wrapped(text: str, letters: int) -> str:
    return "\n".join(textwrap.fill(line, letters, break_on_hyphens=False) for line in text.split("\n"))


def _fit(axes: Any) -> tuple[float, float, float, float]:
    """Wraps the texts and places the legend, on a figure of one panel's size. Returns the margins that they need."""
    inches = axes.figure.dpi_scale_trans.inverted()

    def size(artist: Any) -> Any:
        return artist.get_window_extent().transformed(inches)

    def wrap(text: Any, side: str, most: float) -> None:
        content = text.get_text()
        for letters in range(len(content) - 1, 8, -2):
            if getattr(size(text), side) <= most:
                break
            text.set_text(_wrapped(content, letters))

    wrap(axes.yaxis.label, "height", _HEIGHT + 0.1)
    left = right = 0.3
    for _ in range(3):  # The ticks depend on the room that they leave.
        axes.set_position((left / _WIDTH, 0, 1 - (left + right) / _WIDTH, 1))
        frame, whole = size(axes), axes.get_tightbbox(for_layout_only=True, bbox_extra_artists=[]).transformed(inches)
        left, right = frame.x0 - whole.x0 + _PAD, max(whole.x1 - frame.x1, 0) + _PAD
    axes.set_position((left / _WIDTH, 0, 1 - (left + right) / _WIDTH, 1))
    for text in (axes.title, axes.xaxis.label):
        wrap(text, "width", _WIDTH - left + right - 2 * _PAD)
    frame, whole = size(axes), axes.get_tightbbox(bbox_extra_artists=[]).transformed(inches)
    under = frame.y0 - whole.y0 + _PAD
    anchor = (_WIDTH / 2 - left) / frame.width, -under / _HEIGHT
    place = {"loc": "upper center", "bbox_to_anchor": anchor, "borderaxespad": 0, "borderpad": 0, "frameon": False}
    for columns, letters in ((3, 56), (2, 56), (1, 56), (1, 44), (1, 28)):
        legend = _legend(axes, letters=letters, ncols=columns, columnspacing=1.2, labelspacing=0.35, **place)
        if size(legend).width <= _WIDTH - 2 * _PAD:
            break
    return left, right, whole.y1 - frame.y1 + _PAD, under + size(legend).height + 2 * _PAD
