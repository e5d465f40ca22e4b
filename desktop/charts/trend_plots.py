"""Plots of a series through time, and of a distribution with non-detects."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import marks, scales, style
from desktop.charts.line_plots import fitted_line, measured_points, scatter_axes
from desktop.charts.standard_plots import standard_lines
from desktop.charts.style import Drawer, Theme
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.trends.pettitt import when
from nonparam_core.methods.one_sample.nondetects import NondetectSummary
from nonparam_core.methods.trends.mann_kendall import TrendResult
from nonparam_core.methods.trends.pettitt import PettittResult
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.splitting import members

_MOST_NAMED, _MOST_DRAWN = 6, 60


def _series_axes(figure: Figure, outcome: Outcome, theme: Theme) -> Axes:
    y, time = outcome.result.data.samples
    time = (
        replace(time, is_date=True)
        if isinstance(outcome.result, TrendResult) and outcome.result.series.has_dates
        else time
    )
    return scatter_axes(figure, theme, time, y, f"{y.called or y.name} over time")


def trend(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    y, time = outcome.result.data.samples
    axes = _series_axes(figure, outcome, theme)
    measured_points(axes, theme, time, y)
    fitted_line(axes, theme, outcome.result)
    if outcome.standard:
        standard_lines(axes, theme, y, outcome.standard.upper, outcome.standard.lower)


def seasons(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Each season's own values from the first year to the last, side by side."""
    result: TrendResult = outcome.result
    assert result.series.blocks is not None
    (y, time), names = result.data.samples, result.series.blocks.names[:_MOST_DRAWN]
    across = "Within each season, time runs from left to right"
    axes = style.new_axes(figure, theme, f"{y.called or y.name} by season", across, y.title, grid="y", values="y")
    codes = result.series.blocks.codes
    along = codes + 0.7 * (time.values - time.values.min()) / np.ptp(time.values) - 0.35
    for at in members(codes)[:_MOST_DRAWN]:
        own = at[np.argsort(along[at])]
        axes.plot(along[own], np.where(y.all_marks[own], np.nan, y.values[own]), color=theme.data, linewidth=0.7)
    shown = codes < _MOST_DRAWN
    measured_points(axes, theme, replace(time, values=along).taken(shown), y.taken(shown))
    labels = [f"{name}\nS {part.s:+}" for name, part in zip(names, result.parts, strict=False)]
    axes.set_xlim(-0.6, len(names) - 0.4)
    scales.name_places(axes.xaxis, labels if len(names) <= 13 else names)


def sites(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: TrendResult = outcome.result
    assert result.series.blocks is not None
    (y, time), (codes, names, _) = result.data.samples, result.series.blocks
    axes, is_named = _series_axes(figure, outcome, theme), len(names) <= _MOST_NAMED
    for code, at in enumerate(members(codes)[:_MOST_DRAWN]):
        own = at[np.argsort(time.values[at])][marks.thinned(len(at))]
        axes.plot(
            time.values[own],
            np.where(y.all_marks[own], np.nan, y.values[own]),
            color=theme.colour(code) if is_named else theme.data,
            marker="osD^Pv"[code] if is_named else ".",
            markersize=4,
            linewidth=1 if is_named else 0.5,
            label=style.series_name(names[code]) if is_named else "A line for each site",
        )
    marks.non_detects(axes, theme, time.values, y.values, y.all_marks)


def step(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: PettittResult = outcome.result
    y, time = result.data.samples
    axes = _series_axes(figure, outcome, theme)
    measured_points(axes, theme, time, y)
    middle = (result.change_after + time.values[time.values > result.change_after].min()) / 2
    text = f"{'Step' if words.is_significant(result) else 'Likeliest step (not shown to be one)'} after {when(result)}"
    axes.axvline(middle, color=theme.muted, linestyle=style.DASHES[1], linewidth=1, label=text)
    for median, span in (
        (result.median_before, (time.values.min(), middle)),
        (result.median_after, (middle, time.values.max())),
    ):
        if isinstance(median, float):
            axes.plot(span, (median, median), color=theme.accent, linewidth=2, label="Median before and after")


def kaplan_meier(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: NondetectSummary = outcome.result
    sample, curve = result.data.samples[0], result.curve
    axes = style.new_axes(
        figure, theme, f"Distribution of {result.data.names[0]}", sample.title, "Share at or below", values="x"
    )
    shares, kept = np.cumsum(curve.shares), marks.thinned(len(curve.values))
    axes.step(curve.values[kept], shares[kept], where="post", color=theme.accent, label="Kaplan-Meier estimate")
    measured = curve.marks == 0
    marks.points(axes, theme, curve.values[measured], shares[measured])
    marks.non_detects(axes, theme, sample.values, np.full(len(sample), 0.02), sample.all_marks, across=True)
    axes.set_ylim(0, 1.04)
    axes.yaxis.set_major_formatter(PercentFormatter(1))


DRAWERS: dict[Plot, Drawer] = {
    Plot.TREND: trend,
    Plot.SEASONS: seasons,
    Plot.SITES: sites,
    Plot.STEP: step,
    Plot.KAPLAN_MEIER: kaplan_meier,
}
