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
from nonparam_core.catalog.lines.slopes import Sloped, is_flattened, slope_unit
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.lines.fits import Line, LineResult
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample

_NAMES = {"housner-brennan": "Housner and Brennan", "least-squares": "Least squares"}


def measured_points(axes: Axes, theme: Theme, x: Sample, y: Sample) -> None:
    """A value beyond a detection limit is an open mark at that limit."""
    measured = (x.all_marks == 0) & (y.all_marks == 0)
    marks.points(axes, theme, x.values[measured], y.values[measured])
    marks.non_detects(axes, theme, x.values, y.values, y.all_marks)
    marks.non_detects(axes, theme, x.values, y.values, x.all_marks * (y.all_marks == 0), across=True)


def scatter_axes(
    figure: Figure, theme: Theme, x: Sample, y: Sample, title: str = "", part: tuple[int, int] = (1, 1)
) -> Axes:
    title = title or " against ".join(style.shortened(sample.called or sample.name, 40) for sample in (y, x))
    axes = style.new_axes(figure, theme, title, x.title, y.title, part=part, values="y")
    scales.show_as(axes.xaxis, x)
    scales.show_as(axes.yaxis, y)
    return axes


def scatter(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Two relations that are compared may have different units, so each gets axes of its own."""
    samples = outcome.result.data.samples
    for index, (x, y) in enumerate(zip(samples[::2], samples[1::2], strict=True), 1):
        measured_points(scatter_axes(figure, theme, x, y, part=(index, len(samples) // 2)), theme, x, y)


def _draw_line(axes: Axes, theme: Theme, result: Sloped | LineResult, name: str, line: Line, index: int = 0) -> None:
    x, unit = result.data.values[1], slope_unit(result)
    xs = np.linspace(x.min(), x.max(), 101)
    text = f"{name} {words.number(line.slope * unit.factor)} {unit.text}"
    look: dict[str, Any] = {"color": theme.colour(index + 1), "linestyle": style.DASHES[index], "zorder": 4}
    axes.plot(xs, line.intercept + line.slope * xs, linewidth=1.3 if index else 2, label=text, **look)


def fitted_line(axes: Axes, theme: Theme, result: Sloped, *, band: bool = True) -> None:
    """If the data fix one. Neither the line nor its band may squeeze the data."""
    axes.set_ylim(axes.get_ylim())
    x = result.data.values[1]
    with suppress(ImpossibleError):
        if is_flattened(result):
            return
        _draw_line(axes, theme, result, "Slope", Line(result.slope, result.intercept))
        if band:
            xs, text = (
                np.linspace(x.min(), x.max(), 101),
                f"Lines within the slope's {percentage(result.confidence)} interval",
            )
            axes.fill_between(xs, *result.band(xs), color=theme.accent, alpha=0.16, linewidth=0, label=text)


def line(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    y, x = outcome.result.data.samples
    axes = scatter_axes(figure, theme, x, y)
    measured_points(axes, theme, x, y)
    fitted_line(axes, theme, outcome.result)


def lines(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: LineResult = outcome.result
    y, x = result.data.samples
    axes = scatter_axes(figure, theme, x, y)
    measured_points(axes, theme, x, y)
    for index, (name, one) in enumerate(
        ({result.estimator: Line(result.slope, result.intercept)} | result.others).items()
    ):
        _draw_line(axes, theme, result, f"{_NAMES.get(name, name.capitalize())}:", one, index)


DRAWERS: dict[Plot, Drawer] = {Plot.SCATTER: scatter, Plot.LINE: line, Plot.LINES: lines}
