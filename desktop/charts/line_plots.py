"""Plots of one column against another."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from desktop.charts import marks, scales, style
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.lines.fits import Line
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample

_NAMES = {"housner-brennan": "Housner and Brennan", "least-squares": "Least squares"}


def _scatter(figure: Figure, theme: Theme, x: Sample, y: Sample, part: tuple[int, int] = (1, 1)) -> Axes:
    title = " against ".join(style.shortened(sample.name, 40) for sample in (y, x))
    axes = style.new_axes(figure, theme, title, x.name, y.name, part=part)
    marks.points(axes, theme, x.values, y.values)
    scales.show_as(axes.xaxis, x)
    scales.show_as(axes.yaxis, y)
    return axes


def scatter(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Two relations that are compared may have different units, so each gets axes of its own."""
    samples = outcome.result.data.samples
    for index, (x, y) in enumerate(zip(samples[::2], samples[1::2], strict=True), 1):
        _scatter(figure, theme, x, y, (index, len(samples) // 2))


def line(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    y, x = result.data.samples
    axes = _scatter(figure, theme, x, y)
    xs = np.linspace(x.values.min(), x.values.max(), 101)
    own = getattr(result, "estimator", "theil")
    lines = {own: Line(result.slope, result.intercept)} | getattr(result, "others", {})
    for index, (name, (slope, intercept)) in enumerate(lines.items()):
        text = f"{_NAMES.get(name, name.capitalize())}: slope {words.number(slope)}{' a day' * x.is_date}"
        look: dict[str, Any] = {"color": theme.colour(index + 1), "linestyle": style.DASHES[index], "zorder": 4}
        axes.plot(xs, intercept + slope * xs, linewidth=1.3 if index else 2, label=text, **look)
    if hasattr(result, "band"):
        axes.set_ylim(axes.get_ylim())  # a wide band must not squeeze the data
        text = f"Lines within the slope's {percentage(result.confidence)} interval"
        with suppress(ImpossibleError):
            axes.fill_between(xs, *result.band(xs), color=theme.accent, alpha=0.16, linewidth=0, label=text)


DRAWERS: dict[Plot, Drawer] = {Plot.SCATTER: scatter, Plot.LINE: line}
