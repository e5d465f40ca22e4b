"""Plots of results against a level: a standard, or the limit of their mean."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from desktop.charts import marks, style
from desktop.charts.line_plots import measured_points, scatter_axes
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.tolerance.parts import in_full, with_unit
from nonparam_core.methods.one_sample.mean_limit import MeanLimit
from nonparam_core.methods.tolerance.standards import EXCEEDS, GRADES, Compliance
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample

_MOST_WIDENING = 5


def standard_lines(axes: Axes, theme: Theme, sample: Sample, upper: float | None, lower: float | None) -> None:
    """Small charts share one legend, so there the line goes without its number."""
    for name, level in (("Standard" if lower is None else "Upper standard", upper), ("Lower standard", lower)):
        if level is not None:
            label = name if theme.small else f"{name}: {with_unit(in_full(level), sample)}"
            axes.axhline(level, color=theme.ink, linestyle=style.DASHES[1], linewidth=1.1, zorder=2, label=label)
            _bring_into_view(axes, theme, level, f"{name} {in_full(level)}")


def _bring_into_view(axes: Axes, theme: Theme, level: float, name: str) -> None:
    """Where the range was fixed to the data. A level so far off that it would flatten them is named at the edge."""
    low, high = axes.get_ylim()
    if axes.get_autoscaley_on() or low < level < high:
        return
    span = max(high, level) - min(low, level)
    if span <= _MOST_WIDENING * (high - low):
        axes.set_ylim(min(low, level - span / 20), max(high, level + span / 20))
        return
    is_above = level > high
    axes.annotate(
        f"{name} {'↑' if is_above else '↓'}",
        (0.99, 0.99 if is_above else 0.01),
        xycoords="axes fraction",
        ha="right",
        va="top" if is_above else "bottom",
        color=theme.ink,
        fontsize=style.SMALL_SIZE - 2 if theme.small else style.SMALL_SIZE,
    )


def against_standard(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: Compliance = outcome.result
    sample, time = result.sample, result.time
    axes = scatter_axes(figure, theme, time, sample, f"{sample.called or sample.name} against its standard")
    measured_points(axes, theme, time, sample)
    if (fails := result.places == GRADES.index(EXCEEDS)).any():
        look = {"s": 46, "marker": "X", "color": theme.accent, "linewidths": 0, "zorder": 4}
        axes.scatter(time.values[fails], sample.values[fails], label="Fails the standard", **look)  # type: ignore[arg-type]
    standard_lines(axes, theme, sample, result.upper, result.lower)


def mean_limit(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: MeanLimit = outcome.result
    sample = result.data.samples[0]
    sample, places = sample.taken(np.argsort(sample.values)), np.arange(len(sample), dtype=np.float64)
    title, across = f"The mean of {result.data.names[0]}, and its upper limit", "The values, from lowest to highest"
    axes = style.new_axes(figure, theme, title, across, sample.title, grid="y", values="y")
    measured = sample.all_marks == 0
    marks.points(axes, theme, places[measured], sample.values[measured])
    marks.non_detects(axes, theme, places, sample.values, sample.all_marks)
    axes.set_xticks([])
    for name, level, colour in (("Upper limit", result.limit, theme.accent), ("Mean", result.mean, theme.muted)):
        label = name if theme.small else f"{name}: {with_unit(words.number(level), sample)}"
        axes.axhline(level, color=colour, linewidth=1.3, linestyle=style.DASHES[name == "Mean"], label=label)


DRAWERS: dict[Plot, Drawer] = {Plot.STANDARD: against_standard, Plot.MEAN_LIMIT: mean_limit}
