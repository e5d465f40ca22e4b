"""Plots of samples side by side: groups, pairs and rankings."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from desktop.charts import marks, scales, style
from desktop.charts.numbers import percentage
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.one_sample.quantiles import order_interval, quantile
from nonparam_core.requests.outcome import Outcome

_MOST_LINES = 300
_MOST_UPRIGHT = 8


def _named_axes(figure: Figure, theme: Theme, title: str, measure: str, names: Sequence[str]) -> tuple[Axes, bool]:
    """Axes with a place for each name, and whether the places run downwards, as they do for many or long names."""
    width, height = figure.get_size_inches()
    across = len(names) > _MOST_UPRIGHT or (len(names) > 3 and len(names) * max(map(len, names)) > 16 * width)
    if across:
        axes = style.new_axes(figure, theme, title, measure, "", grid="x")
        axes.set_ylim(len(names) - 0.3, -0.7)
        scales.name_places(axes.yaxis, names, height - 1.4)
    else:
        axes = style.new_axes(figure, theme, title, "", measure, grid="y")
        axes.set_xlim(-0.6, len(names) - 0.4)
        scales.name_places(axes.xaxis, names, (width - 1.1) * len(names) / (len(names) + 0.2))
    return axes, across


def _turned(across: bool, places: Any, values: Any) -> tuple[Any, Any]:
    return (values, places) if across else (places, values)


def _limits(values: Floats, q: float, confidence: float) -> tuple[float, float]:
    try:
        return order_interval(values, q, confidence)[1:3]
    except ImpossibleError:
        return np.nan, np.nan


def _centres(axes: Axes, theme: Theme, result: Any, places: Floats, *, across: bool) -> None:
    """Each sample's median, or the quantile that was asked for, with its interval."""
    q, samples = getattr(result, "q", 0.5), result.data.values
    size = float(np.clip(110 / len(samples), 2, 7))
    look: dict[str, Any] = {"color": theme.accent, "zorder": 4}
    centres = _turned(across, places, [quantile(values, q) for values in samples])
    axes.plot(*centres, "D", markersize=size, label="Median" if q == 0.5 else f"{q:g} quantile", **look)
    low, high = np.transpose([_limits(values, q, result.confidence) for values in samples])
    known, text = ~np.isnan(low), f"Its {percentage(result.confidence)} interval"
    if known.any():
        text += "" if known.all() else ", where there are enough values"
        lines = axes.hlines if across else axes.vlines
        lines(places[known], low[known], high[known], linewidth=size / 3.5, label=text, **look)


def groups(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, data = outcome.result, outcome.result.data
    alone = len(data.samples) == 1
    measure = data.names[0] if alone else data.measured or "Value"
    title = f"The values of {measure}" if alone else f"{data.measured or 'The values'} in each group"
    axes, across = _named_axes(figure, theme, title, measure, [f"n = {len(data.values[0]):,}"] if alone else data.names)
    is_crowded = len(data.samples) > 12  # a median beside its group would then seem to belong to the next
    places = np.arange(len(data.samples)) - (0.0 if is_crowded else 0.06)
    reach = marks.strips(axes, theme, data.values, places.tolist(), across=across)
    aside = 0 if is_crowded else reach + min(0.03 * (len(places) + 1), 0.15)
    _centres(axes, theme, result, places + aside, across=across)
    if alone and (reference := getattr(result, "reference", None)) is not None:
        text = f"Tested against {words.number(reference)}"
        axes.axhline(reference, color=theme.ink, linewidth=1, linestyle=style.DASHES[1], label=text)
    scales.show_as(axes.xaxis if across else axes.yaxis, data.samples[0])


def _lines(axes: Axes, rows: Floats, places: Floats, *, across: bool = False, **look: Any) -> None:
    """A line for each distinct row, the thicker the more often it occurs."""
    distinct, counts = np.unique(rows, axis=0, return_counts=True)
    segments = np.stack(_turned(across, np.broadcast_to(places, distinct.shape), distinct), axis=-1)
    widths = 1.1 * (1 + (counts - 1) * min(1, 6 / counts.max(initial=1)))
    axes.add_collection(LineCollection(list(segments), linewidths=widths, zorder=2, **look))


def _some_rows(axes: Axes, table: Floats, noun: str) -> Floats:
    """As many rows as can be told apart, evenly spaced in sorted order."""
    if len(table) > _MOST_LINES:
        axes.plot([], [], " ", label=f"{_MOST_LINES} of {len(table):,} {noun} are drawn")
        # Spaced in the order of the sheet, they could fall in step with a cycle in it.
        table = table[np.lexsort(table.T[::-1])[np.linspace(0, len(table) - 1, _MOST_LINES).astype(int)]]
    if len(np.unique(table, axis=0)) < len(table):
        axes.plot([], [], " ", label=f"Thicker lines: equal {noun}")
    return table


def paired_lines(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    data = outcome.result.data
    if len(data.samples) == 1:
        groups(figure, outcome, theme)
        return
    first, second = data.values
    axes, _ = _named_axes(figure, theme, "Each line joins a pair", "Value", data.names)
    axes.set_xlim(-0.35, 1.35)
    pairs = np.column_stack([first, second])
    ways = {"Rises": (np.less, theme.data), "Falls": (np.greater, theme.colour(3)), "Stays": (np.equal, theme.muted)}
    for word, (holds, colour) in ways.items():
        if count := int(holds(first, second).sum()):
            axes.plot([], [], color=colour, label=f"{word}: {count:,}")
    shown = _some_rows(axes, pairs, "pairs")
    for holds, colour in ways.values():
        _lines(axes, shown[holds(*shown.T)], np.array([0.0, 1.0]), color=colour, alpha=0.8 if len(shown) < 80 else 0.35)
    axes.scatter(
        np.tile([0, 1], len(shown)), shown.ravel(), s=marks.dot_area(8 * len(shown)), color=theme.ink, zorder=3
    )
    _centres(axes, theme, outcome.result, np.array([-0.1, 1.1]), across=False)
    scales.show_as(axes.yaxis, data.samples[0])


def rank_profiles(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    names = outcome.result.data.names
    ranks = (outcome.result.ranks + len(names) + 1) / 2  # they are kept centred and doubled
    axes, across = _named_axes(figure, theme, "The ranks in each row", "Rank (1 is the lowest value)", names)
    places, look = (
        np.arange(len(names), dtype=float),
        {"color": theme.data, "alpha": float(np.clip(10 / len(ranks), 0.06, 0.5))},
    )
    axes.plot([], [], color=theme.data, alpha=0.5, label="One row (judge or block)")
    means = _turned(across, places, ranks.mean(axis=0))
    size = float(np.clip(110 / len(names), 2, 7))
    axes.plot(*means, marker="D", markersize=size, color=theme.accent, linewidth=2.2, zorder=4, label="Mean rank")
    _lines(axes, _some_rows(axes, ranks, "rows"), places, across=across, **look)
    (axes.set_xlim if across else axes.set_ylim)(1 - 0.05 * len(names), 1.05 * len(names))
    scales.whole_numbers(axes.xaxis if across else axes.yaxis)


DRAWERS: dict[Plot, Drawer] = {Plot.GROUPS: groups, Plot.PAIRED_LINES: paired_lines, Plot.RANK_PROFILES: rank_profiles}
