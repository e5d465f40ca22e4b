"""Plots of outliers, in a sample and from a line."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from desktop.charts import marks, probability_plots, scales, style
from desktop.charts.style import Drawer, Theme
from desktop.charts.tolerance_plots import (
    along_x,
    shade_between,
    span_text,
)
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Plot
from nonparam_core.methods.outliers.in_sample import GrubbsResult, Outliers
from nonparam_core.methods.outliers.regression import RegressionOutliers
from nonparam_core.methods.outliers.suspects import OUTLIER, Suspect
from nonparam_core.requests.outcome import Outcome

_MOST_ROWS_NAMED = 5


class _Verdicts(NamedTuple):
    """What a search and a single test have in common."""

    places: list[int]
    outliers: Sequence[Suspect]
    deciding: Suspect
    mean: float
    sd: float
    """Both without the outliers."""


def _verdicts(result: Outliers | GrubbsResult) -> _Verdicts:
    if isinstance(result, Outliers):
        return _Verdicts(list(result.outlier_places), result.outliers, result.deciding, *result.without_outliers)
    suspect = result.suspect
    if suspect.verdict == OUTLIER:
        return _Verdicts([result.place], [suspect], suspect, suspect.expected, suspect.sd)
    return _Verdicts([], [], suspect, *result.with_all)


def _mark_outliers(axes: Axes, theme: Theme, x: Floats, y: Floats, outliers: Sequence[Suspect]) -> None:
    """The rows go in the legend, where they cannot cover each other or the data."""
    if not outliers:
        return
    rows = sorted({one.row for one in outliers})
    named = f"row{'s' if len(rows) > 1 else ''} {', '.join(map(str, rows))}"
    label = "Outlier" if len(outliers) == 1 else f"{len(outliers):,} outliers"
    label += f" in {named}" if len(rows) <= _MOST_ROWS_NAMED else ""
    axes.scatter(x, y, s=60, marker="X", color=theme.ink, edgecolors=theme.paper, linewidths=0.4, zorder=4, label=label)


def in_sample(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: Outliers | GrubbsResult = outcome.result
    (sample,), found = result.data.samples, _verdicts(result)
    axes = style.new_axes(figure, theme, f"Outlier limits for {sample.name}", sample.name, "", grid="x")
    along_x(axes, theme, sample, np.delete(sample.values, found.places))
    _mark_outliers(axes, theme, sample.values[found.places], np.zeros(len(found.places)), found.outliers)
    centre, margin = found.deciding.expected, found.deciding.margin
    tested = result.alternative if isinstance(result, GrubbsResult) else "two-sided"
    low, high = -math.inf if tested == "greater" else centre - margin, math.inf if tested == "less" else centre + margin
    label = f"Mean without the suspect{'s' if len(found.places) > 1 else ''}"
    axes.axvline(centre, color=theme.muted, linestyle=style.DASHES[1], linewidth=1, label=label)
    if margin:
        shade_between(axes, theme, low, high, f"Within the limits: {span_text(low, high, margin)}")


def from_line(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: RegressionOutliers = outcome.result
    (y, x), places = result.data.samples, list(result.outlier_places)
    axes = style.new_axes(figure, theme, f"{y.name} against {x.name}", x.name, y.name)
    marks.points(axes, theme, np.delete(x.values, places), np.delete(y.values, places))
    _mark_outliers(axes, theme, x.values[places], y.values[places], result.outliers)
    xs = np.linspace(x.values.min(), x.values.max(), 101)
    fitted, margins = result.deciding.line_without.at(xs), result.margins(xs)
    label = f"Line without the suspect{'s' if len(places) > 1 else ''}"
    axes.plot(xs, fitted, color=theme.accent, linewidth=1.8, label=label)
    axes.plot(xs, result.with_all.at(xs), color=theme.muted, linestyle=style.DASHES[1], label="Line through all points")
    look: dict[str, Any] = {"color": theme.accent, "linestyle": style.DASHES[2], "linewidth": 1.4}
    label = "Levert's outlier lines" if result.criterion == "levert" else "Prediction limits"
    axes.plot(xs, fitted + margins, label=label, **look)
    axes.plot(xs, fitted - margins, **look)
    axes.fill_between(xs, fitted - margins, fitted + margins, color=theme.accent, alpha=0.08, linewidth=0)
    scales.show_as(axes.xaxis, x)
    scales.show_as(axes.yaxis, y)


def on_normal_paper(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: Outliers | GrubbsResult = outcome.result
    (sample,), found = result.data.samples, _verdicts(result)
    paper = probability_plots.Paper(figure, theme, f"{sample.name} on normal probability paper", sample)
    scores = paper.positions(sample.values)
    paper.dots(np.delete(scores, found.places), np.delete(sample.values, found.places))
    _mark_outliers(paper.axes, theme, scores[found.places], sample.values[found.places], found.outliers)
    across = paper.settle()
    label = "Normal model of the other values" if found.places else "Normal model"
    paper.axes.plot(across, found.mean + found.sd * across, color=theme.accent, label=label)


DRAWERS: dict[Plot, Drawer] = {
    Plot.OUTLIER_LIMITS: in_sample,
    Plot.OUTLIER_LINES: from_line,
    Plot.OUTLIER_PAPER: on_normal_paper,
}
