"""Plots of two factors, and of two groups within strata."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import scales, style
from desktop.charts.comparisons import show_within_levels
from desktop.charts.group_plots import median_limits, require_fitting_scale, show_samples, values_title
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Plot
from nonparam_core.cells.labels import cell_key
from nonparam_core.methods.one_sample.quantiles import fraction_ci, quantile
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.factors import Factor
from nonparam_core.tables.samples import Sample

_MOST_STRATA = 30
_GAP = 0.5
"""Between two clusters, in places."""


def _clustered_axes(
    figure: Figure, theme: Theme, titles: tuple[str, str, str], names: Sequence[str], width: int, values: str
) -> tuple[Axes, Floats]:
    """A cluster of `width` places for each name. Gives the places, with a row for each cluster."""
    axes = style.new_axes(figure, theme, *titles, grid="y", values=values)
    places = np.add.outer(np.arange(len(names)) * (width + _GAP), np.arange(width))
    axes.set_xlim(-0.5 - _GAP / 2, places[-1, -1] + 0.5 + _GAP / 2)
    scales.name_places(axes.xaxis, names, places.mean(axis=1).tolist())
    axes.tick_params(axis="x", length=0)
    for edge in places[1:, 0] - 0.5 - _GAP / 2:
        axes.axvline(edge, color=theme.grid, linewidth=0.8)
    return axes, places


def _labels(factor: Factor) -> list[str]:
    return [style.series_name(factor.label(level)) for level in range(len(factor.levels))]


def grouped(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, data = outcome.result, outcome.result.data
    a, b = result.design.factors
    require_fitting_scale(theme, data)
    titles = f"{data.measured or 'The values'} in each combination", a.heading, values_title(data)
    axes, places = _clustered_axes(figure, theme, titles, a.levels, len(b.levels), "y")
    series = [at % len(b.levels) for at in range(places.size)]
    show_samples(axes, theme, data, result.confidence, places.ravel(), series=series, names=_labels(b))
    scales.show_as(axes.yaxis, data.samples[0])
    show_within_levels(axes, theme, result.compared, places.ravel())


def profiles(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Medians with their intervals: a line for each level of the first factor, along the second."""
    result, data = outcome.result, outcome.result.data
    a, b = result.design.factors
    require_fitting_scale(theme, data)
    title = f"The median of {data.measured or 'the values'}" + (" over time" if result.subjects else "")
    axes = style.new_axes(figure, theme, title, b.heading, values_title(data), grid="y", values="y")
    numbers = [key for level in b.levels if isinstance(key := cell_key(level), float)]
    if len(numbers) == len(b.levels) and numbers == sorted(set(numbers)):
        times = np.array(numbers)
        scales.mark(axes.xaxis, numbers)
    else:
        times = np.arange(float(len(b.levels)))
        axes.set_xlim(-0.4, len(times) - 0.6)
        scales.name_places(axes.xaxis, b.levels)
    step = min(
        0.012 * float(np.ptp(times)) + 0.02 * float(np.diff(times).min()),
        0.5 * float(np.diff(times).min()) / len(a.levels),
    )
    are_known = []
    for level, name in enumerate(_labels(a)):
        samples = data.samples[level * len(times) : (level + 1) * len(times)]
        x, colour = times + (level - (len(a.levels) - 1) / 2) * step, theme.colour(level)
        look: dict[str, Any] = {"marker": style.marker(level), "linestyle": style.DASHES[level % len(style.DASHES)]}
        axes.plot(x, [quantile(one.values, 0.5) for one in samples], color=colour, markersize=5, label=name, **look)
        low, high = np.transpose([median_limits(sample, result.confidence) for sample in samples])
        axes.vlines(x, low, high, color=colour, linewidth=1, alpha=0.7)
        are_known += (~np.isnan(low)).tolist()
    if any(are_known):
        text = f"Upright lines: {percentage(result.confidence)} intervals"
        axes.plot([], [], " ", label=text if all(are_known) else f"{text}, where there are enough values")
    scales.show_as(axes.yaxis, data.samples[0])


def _say_how_many(axes: Axes, count: int) -> None:
    if count > _MOST_STRATA:
        axes.plot([], [], " ", label=f"The first {_MOST_STRATA} of {count:,} strata are drawn")


def strata(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, data = outcome.result, outcome.result.data
    require_fitting_scale(theme, data)
    shown = result.strata[:_MOST_STRATA]
    titles = f"{data.measured or 'The values'} within each stratum", result.layers.heading, values_title(data)
    axes, places = _clustered_axes(figure, theme, titles, result.layers.levels[:_MOST_STRATA], 2, "y")
    parts = [values for one in shown for values in (one.first, one.second)]
    filled = [at for at, values in enumerate(parts) if len(values)]
    samples = tuple(Sample("", parts[at], np.arange(len(parts[at]))) for at in filled)
    own = replace(data, samples=samples)
    series, names = [at % 2 for at in filled], _labels(result.groups)
    show_samples(axes, theme, own, result.confidence, places.ravel()[filled], series=series, names=names)
    scales.show_as(axes.yaxis, data.samples[0])
    _say_how_many(axes, len(result.strata))


def strata_shares(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    titles = f'The share of "{result.event}" within each stratum', result.layers.heading, "Share"
    axes, places = _clustered_axes(figure, theme, titles, result.layers.levels[:_MOST_STRATA], 2, "")
    for group, name in enumerate(_labels(result.groups)):
        counts = result.tables[:_MOST_STRATA, group]
        filled, colour = counts.sum(axis=1) > 0, theme.colour(group)
        shares = [
            fraction_ci(events, events + others, confidence=result.confidence)
            for events, others in counts[filled].tolist()
        ]
        heights, low, high = np.reshape([share[:3] for share in shares], (-1, 3)).T
        look: dict[str, Any] = {"facecolor": to_rgba(colour, 0.45), "edgecolor": colour, "hatch": style.hatch(group)}
        axes.bar(places[filled, group], heights, 0.8, label=name, **look)
        text = f"{percentage(result.confidence)} interval"
        axes.vlines(places[filled, group], low, high, color=theme.ink, linewidth=1.2, label=text)
    axes.set_ylim(0, min(axes.get_ylim()[1], 1))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    _say_how_many(axes, len(result.tables))


DRAWERS: dict[Plot, Drawer] = {
    Plot.FACTORS: grouped,
    Plot.PROFILES: profiles,
    Plot.STRATA: strata,
    Plot.STRATA_SHARES: strata_shares,
}
