"""A page of small charts, one for each series."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from desktop.charts import plots, style
from desktop.charts.settings import Settings
from desktop.charts.style import Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style
from nonparam_core.errors import NonparamError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.series import Series

_SIZE = 6.5
_MARGINS = (0.55, 0.32, 0.12, 0.42)  # inches at the left, bottom, right and top of each
_FOOT = 0.3


def _caption(series: Series) -> str:
    digits = "" if series.pvalue is None else words.shown(series.pvalue, Style.P)
    pvalue = digits and f"p {'= ' * digits[0].isdigit()}{digits}"
    grade = series.grade if isinstance(series.grade, str) else ""
    return ", ".join(filter(None, (grade, pvalue, "see its remarks" * bool(series.warnings))))


def _shrink(axes: Axes, outcome: Outcome) -> None:
    axes.set(xlabel="", ylabel=next((s.unit for s in outcome.result.data.samples[:1]), ""))
    axes.set_title("", loc="left")
    axes.yaxis.label.set_fontsize(_SIZE)
    axes.tick_params(which="both", labelsize=_SIZE, length=2, pad=1.5)
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(locator := axis.get_major_locator(), MaxNLocator):
            locator.set_params(nbins=4)
    upright = [len(text.get_text()) for text in axes.get_xticklabels() if text.get_rotation()]
    if upright:
        box, extra = axes.get_position(), max(0.055 * max(upright) - 0.2, 0) * axes.figure.dpi / axes.figure.bbox.height
        axes.set_position((box.x0, box.y0 + extra, box.width, box.height - extra))
    for points in axes.collections:
        if hasattr(points, "get_sizes"):
            points.set(sizes=points.get_sizes() * 0.45)
    for line in axes.lines:
        line.set_linewidth(line.get_linewidth() * 0.7)


def _draw_one(figure: Figure, series: Series, theme: Theme) -> None:
    assert theme.cell is not None
    (left, bottom, across, up), before, message = theme.cell, len(figure.axes), str(series.error or "")
    line, letters = 0.14 / figure.get_figheight(), int(across * figure.get_figwidth() * 17)
    name = style.shortened(series.subject or ", ".join(series.labels), letters)
    figure.text(left, bottom + up + 1.35 * line, name, fontsize=_SIZE + 1, fontweight="bold", color=theme.ink)
    figure.text(left, bottom + up + 0.35 * line, _caption(series), fontsize=_SIZE, color=theme.muted)
    if (outcome := series.outcome) and (available := plots.available(outcome, most=1)):
        try:
            plots.require_drawable(outcome)
            plots.DRAWERS[available[0]](figure, outcome, theme)
            plots.note_hidden_by_log(figure.axes[before:], outcome, theme)
        except NonparamError as error:
            message = str(error)
        for axes in figure.axes[before:]:
            axes.remove() if message else _shrink(axes, outcome)
    text = textwrap.fill(message, letters + 4, max_lines=6, placeholder="…")
    figure.text(left, bottom + up / 2, text, va="center", fontsize=_SIZE, color=theme.muted)


def draw_many(
    figure: Figure, series: Sequence[Series], settings: Settings, across: int, down: int = 0, *, dark: bool = False
) -> None:
    """Row by row. With `down`, the page keeps room for so many rows."""
    theme, down = style.theme_for(dark, settings), down or math.ceil(len(series) / across)
    style.start(figure, theme, fitted=False)
    width, height, head = figure.get_figwidth(), figure.get_figheight(), 0.35 * bool(settings.title)
    each = width / across, (height - _FOOT - head) / down
    inner = (each[0] - _MARGINS[0] - _MARGINS[2]) / width, (each[1] - _MARGINS[1] - _MARGINS[3]) / height
    for at, one in enumerate(series):
        row, column = divmod(at, across)
        corner = (column * each[0] + _MARGINS[0]) / width, (_FOOT + (down - 1 - row) * each[1] + _MARGINS[1]) / height
        _draw_one(figure, one, replace(theme, cell=(*corner, *inner)))
    figure.text(0.01, 1 - 0.25 / height, settings.title, fontsize=style.TITLE_SIZE, fontweight="bold", color=theme.ink)
    found = [dict(zip(*axes.get_legend_handles_labels()[::-1], strict=True)) for axes in figure.axes]
    everywhere = set.intersection(*map(set, found)) if len(found) > 1 else set()
    shared = {
        text: mark for one in found for text, mark in one.items() if text in everywhere or text in style.SHARED_KEYS
    }
    if shared:
        look = {"frameon": False, "fontsize": _SIZE + 0.5, "labelcolor": theme.ink}
        figure.legend(shared.values(), shared.keys(), loc="lower center", ncols=3, **look)
    style.finish(figure)
