"""Plots of a lot: against its specification, in its order, and under a plan for accepting it."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import marks, scales, style
from desktop.charts.description_plots import bin_edges
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.catalog.tolerance.parts import at_most, vouched
from nonparam_core.catalog.tolerance.plans import acceptance_rule
from nonparam_core.catalog.tolerance.regions import specified
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.tolerance.capability import Capability
from nonparam_core.methods.tolerance.lots import Specification
from nonparam_core.methods.tolerance.plans import TolerancePlan
from nonparam_core.methods.tolerance.regions import ToleranceLimits
from nonparam_core.methods.tolerance.stability import Order, order_of
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Sample

_STRETCHES, _FEWEST_IN_A_STRETCH = 10, 10


def _mark_specification(axes: Axes, theme: Theme, wanted: Specification, *, upright: bool) -> None:
    label = f"Specification, {specified(wanted)}"
    for limit in filter(math.isfinite, wanted):
        line = axes.axvline if upright else axes.axhline
        line(limit, color=theme.ink, linewidth=1.2, linestyle=style.DASHES[1], zorder=2.6, label=label)


def histogram(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """A bar may straddle a limit, so the values outside are stacked on it in another colour."""
    result: Capability = outcome.result
    sample, values, (low, high) = result.sample, result.sample.measured, result.specification
    edges, is_outside = bin_edges(values, len(values), log=theme.settings.log), (values < low) | (values > high)
    title = f"{result.data.names[0]} against its specification"
    axes = style.new_axes(figure, theme, title, sample.title, "Count", grid="y", values="x")
    within, outside = (np.histogram(values[at], edges)[0] for at in (~is_outside, is_outside))
    bars: dict[str, Any] = {"x": edges[:-1], "width": np.diff(edges), "align": "edge", "linewidth": 0.6}
    label = f"Within: {int(within.sum()):,}"
    axes.bar(height=within, color=to_rgba(theme.data, 0.45), edgecolor=theme.paper, label=label, **bars)
    if outside.any():
        heights = np.where(outside > 0, np.maximum(outside, within.max() / 80), 0)  # one in a million still shows
        label = f"Outside: {int(outside.sum()):,}"
        axes.bar(
            height=heights, bottom=within, color=theme.accent, hatch="///", edgecolor=theme.paper, label=label, **bars
        )
    _mark_specification(axes, theme, result.specification, upright=True)
    axes.plot(
        [], [], " ", label=f"At most {at_most(result.bound)} outside, with {vouched(result.confidence)} confidence"
    )
    if unmeasured := len(sample) - len(values):
        axes.plot([], [], " ", label=f"Not drawn: {unmeasured:,} beyond a detection limit")
    axes.use_sticky_edges = False
    axes.set_ylim(0, 1.06 * (within + outside).max())
    scales.whole_numbers(axes.yaxis)
    scales.show_as(axes.xaxis, sample)


def _medians(axes: Axes, theme: Theme, places: Floats, values: Floats) -> None:
    """Of stretches with equally many values, so that the eye can follow the level."""
    count = min(len(values) // _FEWEST_IN_A_STRETCH, _STRETCHES)
    if count > 1:
        stretches = np.array_split(np.argsort(places, kind="stable"), count)
        x, y = ([np.median(numbers[at]) for at in stretches] for numbers in (places, values))
        axes.plot(
            x, y, color=theme.accent, linewidth=1.8, zorder=4, label=f"Median of each {len(stretches[-1]):,} values"
        )


def in_order(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result: Capability | ToleranceLimits = outcome.result
    (sample,), found = result.data.samples, order_of(result.data.samples[0])
    if found is None and (np.diff(sample.rows) <= 0).any():
        raise ImpossibleError("These values have no order, as they come from a tally or from several columns.")
    order = found or Order(sample.rows.astype(float))
    title = f"{result.data.names[0]} in order" if found else f"{result.data.names[0]}, whose rows are sorted by size"
    axes = style.new_axes(figure, theme, title, order.name or "Row", sample.title, values="y")
    is_placed = ~np.isnan(order.places)
    places, values, sides = order.places[is_placed], sample.values[is_placed], sample.all_marks[is_placed]
    marks.points(axes, theme, places[sides == 0], values[sides == 0], label="Values")
    marks.non_detects(axes, theme, places, values, sides)
    if found and sample.marks is None:
        _medians(axes, theme, places, values)
    if wanted := result.specification:
        _mark_specification(axes, theme, wanted, upright=False)
    scales.show_as(axes.xaxis, Sample(order.name, places, sample.rows[is_placed], is_date=order.are_dates))
    scales.show_as(axes.yaxis, sample)


def operating_curve(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    plan: TolerancePlan = outcome.result
    title = f"Operating curve: measure {plan.n:,}, accept if {acceptance_rule(plan)}"
    axes = style.new_axes(
        figure, theme, title, "Share of the lot outside the specification", "Chance of accepting the lot"
    )
    worst, good = 1 - plan.coverage, plan.share_accepted(0.95)
    end = min(1.15 * max(plan.share_accepted(0.01), worst), 1)
    shares = np.linspace(0, end, 121)
    if plan.lot_size:
        shares = np.unique(np.rint(shares * plan.lot_size)) / plan.lot_size
        worst = (math.floor(worst * plan.lot_size + 1e-9) + 1) / plan.lot_size  # the best lot that falls short
    axes.plot(shares, list(map(plan.chance_to_accept, shares.tolist())), color=theme.data, linewidth=2)
    for share, marker, colour in ((good, "o", theme.colour(2)), (worst, "D", theme.accent)):
        chance = plan.chance_to_accept(share)
        label = f"{words.percent(share)} outside: {words.percent(chance)} of such lots pass"
        axes.plot(share, chance, marker, color=colour, clip_on=False, zorder=4, label=label)
    axes.set(xlim=(0, end), ylim=(0, 1.03))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))


DRAWERS: dict[Plot, Drawer] = {Plot.SPECIFICATION: histogram, Plot.RUN: in_order, Plot.OPERATING_CURVE: operating_curve}
