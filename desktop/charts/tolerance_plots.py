"""Plots of tolerance limits and regions."""

import math
from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from desktop.charts import marks, scales, style
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.one_sample.quantiles import quantile_name
from nonparam_core.catalog.tolerance.parts import in_full, precisely, rounded, vouched
from nonparam_core.catalog.tolerance.regions import specified
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.order_statistics import MarkedInterval, Reading, least, most
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.one_sample.quantiles import QuantileResult
from nonparam_core.methods.tolerance.reference import ReferenceLimits
from nonparam_core.methods.tolerance.regions import Enclosure, ToleranceLimits, ToleranceRegion
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample

_MOST_IN_SWARM, _BARS = 300, 70
_MOST_PANELS = 6
_SHAPE_NAMES = {"box": "Wald's box", "strips": "Wald's strips", "polygon": "Tukey's polygon"}


def _promise(result: Enclosure) -> str:
    return f"{vouched(result.coverage)} coverage with {vouched(result.confidence)} confidence"


def span_text(low: Reading, high: Reading, gap: float) -> str:
    start, end = (limit if isinstance(limit, str) else precisely(limit, gap) for limit in (low, high))
    if low == -math.inf:
        return end if isinstance(high, str) else f"up to {end}"
    if high == math.inf:
        return start if isinstance(low, str) else f"{start} or more"
    return f"{start} to {end}"


def _histogram(axes: Axes, theme: Theme, values: Floats) -> None:
    """Bars up to a height of 1. The tails matter most here, so a bar for a single value still shows."""
    places, counts = np.unique(values, return_counts=True)
    if len(places) > _BARS:
        counts, edges = np.histogram(values, _BARS)
        places = edges[:-1] + np.diff(edges) / 2
    places, heights = places[counts > 0], np.maximum(counts[counts > 0] / counts.max(), 0.012)
    width = 0.9 * np.diff(places).min() if len(places) > 1 else 0
    label = f"Histogram of {len(values):,} values"
    axes.bar(places, heights, width, color=theme.data, edgecolor=theme.data, linewidth=0.6, zorder=2, label=label)


def along_x(axes: Axes, theme: Theme, sample: Sample, values: Floats) -> None:
    """Values of a sample along the x axis, around y = 0, with its non-detects as open marks."""
    is_swarm = len(values) <= _MOST_IN_SWARM or axes.get_xscale() == "log"
    if not is_swarm:
        _histogram(axes, theme, values)
    elif len(values):
        marks.strip(axes, theme, values, 0, across=True)
    axes.set_ylim((-0.42, 0.42) if is_swarm else (-0.04, 1.05))
    if sample.marks is not None:
        at, sides = sample.values[sample.marks != 0], sample.marks[sample.marks != 0]
        _, limit_of, sizes = np.unique(at, return_inverse=True, return_counts=True)
        seats = np.argsort(np.argsort(limit_of, kind="stable")) - (np.cumsum(sizes) - sizes)[limit_of]
        heights = (seats - is_swarm * (sizes[limit_of] - 1) / 2) * min(0.035, 0.7 / sizes.max())
        marks.non_detects(axes, theme, at, heights.round(2), sides, across=True)
    scales.show_as(axes.xaxis, sample)
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)


def _sample_axes(figure: Figure, theme: Theme, title: str, sample: Sample) -> Axes:
    axes = style.new_axes(figure, theme, title, sample.title, "", grid="x", values="x")
    along_x(axes, theme, sample, sample.measured)
    return axes


def _mark_levels(axes: Axes, theme: Theme, levels: Iterable[float], label: str) -> None:
    """Levels that the user gave, such as a standard."""
    for level in filter(math.isfinite, levels):
        axes.axvline(level, color=theme.ink, linewidth=1.2, linestyle=style.DASHES[1], zorder=2.6, label=label)


def shade_between(axes: Axes, theme: Theme, low: float, high: float, label: str) -> None:
    """Call it last, as an open end runs to the edge of the view."""
    for limit in filter(math.isfinite, (low, high)):
        axes.axvline(limit, color=theme.accent, linewidth=1.4, zorder=2.5)
    axes.autoscale_view(scaley=False)
    left, right = axes.set_xlim(axes.get_xlim())
    axes.axvspan(max(low, left), min(high, right), color=theme.accent, alpha=0.12, linewidth=0, label=label)


def limits(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: ToleranceLimits = outcome.result
    (sample,) = result.data.samples
    name = result.data.names[0]
    title = f"Tolerance limit{'s' if result.side == 'both' else ''} for {name}"
    axes = _sample_axes(figure, theme, f"{name} against its specification" if result.shortfall else title, sample)
    if lot := result.lot:
        _mark_levels(axes, theme, lot.specification, f"Specification, {specified(lot.specification)}: {lot.verdict}")
    if result.shortfall:
        return
    span = span_text(result.low, result.high, float(np.ptp(sample.values / 100)))
    span += f" ({result.modelled.model})" if result.modelled else ""
    shade_between(axes, theme, least(result.low), most(result.high), f"{span.capitalize()}: {_promise(result)}")


def _mark_estimates(axes: Axes, theme: Theme, estimates: Iterable[Reading], label: str) -> None:
    """One that is not a number has only its entry in the legend."""
    axes.plot([], [], color=theme.accent, linewidth=1.8, label=label)
    for estimate in estimates:
        if not isinstance(estimate, str):
            axes.axvline(estimate, color=theme.accent, linewidth=1.8, zorder=2.5)


def _shade_intervals(axes: Axes, theme: Theme, intervals: Iterable[Interval | MarkedInterval], label: str) -> None:
    axes.autoscale_view(scaley=False)
    left, right = axes.set_xlim(axes.get_xlim())
    for interval in intervals:
        ends = max(least(interval.low), left), min(most(interval.high), right)
        axes.axvspan(*ends, color=theme.accent, alpha=0.14, linewidth=0, label=label)


def quantile(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: QuantileResult = outcome.result
    name, sample = quantile_name(result.q), result.sample
    axes = _sample_axes(figure, theme, f"The {name} of {result.data.names[0]}", sample)
    _mark_estimates(axes, theme, [result.estimate], f"{name.capitalize()}: {rounded(result.estimate)}")
    if result.standard is not None and result.judgement:
        _mark_levels(
            axes, theme, [result.standard], f"Standard, {in_full(result.standard)}: {result.judgement.verdict}"
        )
    with suppress(ImpossibleError):
        _shade_intervals(axes, theme, [result.interval], f"Its {words.percent(result.interval.confidence)} interval")


def reference_limits(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: ReferenceLimits = outcome.result
    axes = _sample_axes(figure, theme, f"Reference limits for {result.data.names[0]}", result.sample)
    label = f"Central {words.percent(result.coverage)}: {rounded(result.lower)} to {rounded(result.upper)}"
    _mark_estimates(axes, theme, [result.lower, result.upper], label)
    if result.has_intervals:
        intervals = result.lower_interval, result.upper_interval
        _shade_intervals(axes, theme, intervals, f"{words.percent(intervals[0].confidence)} interval of each limit")


def _cut(corners: Floats, beyond: Floats) -> Floats:
    """What is left of a convex outline without the side of a line where `beyond`, given per corner, is above 0."""
    kept = []
    for at in range(len(corners)):
        if (beyond[at - 1] > 0) != (beyond[at] > 0):
            kept.append(corners[at] + (corners[at - 1] - corners[at]) * (beyond[at] / (beyond[at] - beyond[at - 1])))
        if beyond[at] <= 0:
            kept.append(corners[at])
    return np.array(kept).reshape(-1, 2)


def outlines(region: ToleranceRegion) -> list[Floats]:
    """The corners of each part of a region in two variables."""
    found = []
    for x, y, *slanted in region.parts:
        corners = np.array([(x.low, y.low), (x.high, y.low), (x.high, y.high), (x.low, y.high)])
        for bound, slope in zip(slanted, (-region.diagonal, region.diagonal), strict=False):
            corners = _cut(corners, corners @ (slope, 1) - bound.high)
            corners = _cut(corners, bound.low - corners @ (slope, 1))
        found.append(corners)
    return found


def _region_in_plane(figure: Figure, result: ToleranceRegion, theme: Theme) -> None:
    x, y = result.data.samples
    axes = style.new_axes(figure, theme, f"Tolerance region for {x.name} and {y.name}", x.name, y.name)
    marks.points(axes, theme, x.values, y.values)
    label = f"{_SHAPE_NAMES[result.shape]}: {_promise(result)}"
    for corners in filter(len, outlines(result)):
        axes.add_patch(Polygon(corners, facecolor=to_rgba(theme.accent, 0.12), edgecolor=theme.accent, label=label))
    scales.show_as(axes.xaxis, x)
    scales.show_as(axes.yaxis, y)


def _box_by_variable(figure: Figure, result: ToleranceRegion, theme: Theme) -> None:
    samples = result.data.samples[:_MOST_PANELS]
    if theme.small:
        raise ImpossibleError("This plot has several parts, and is too large for a small chart.")
    panels = figure.subplots(len(samples), squeeze=False)[:, 0]
    for axes, sample, bound in zip(panels, samples, result.bounds, strict=False):
        style.dress(axes, theme, grid="x")
        axes.set_ylabel(style.shortened(sample.name, 18), rotation=0, ha="right", va="center")
        along_x(axes, theme, sample, sample.values)
        shade_between(axes, theme, bound.low, bound.high, f"Inside all limits at once: {_promise(result)}")
    some = f": the first {len(samples)} of {len(result.bounds):,} columns" if result.bounds[len(samples) :] else ""
    panels[0].set_title(f"Tolerance box{some}", loc="left", color=theme.ink, fontsize=style.TITLE_SIZE, weight="bold")


def region(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    (_region_in_plane if len(outcome.result.data.samples) == 2 else _box_by_variable)(figure, outcome.result, theme)


DRAWERS: dict[Plot, Drawer] = {
    Plot.LIMITS: limits,
    Plot.REGION: region,
    Plot.QUANTILE: quantile,
    Plot.REFERENCE_LIMITS: reference_limits,
}
