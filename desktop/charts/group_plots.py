"""Plots of samples side by side: groups, pairs and rankings."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from desktop.charts import marks, scales, style
from desktop.charts.comparisons import show_comparisons, turned
from desktop.charts.numbers import percentage
from desktop.charts.settings import COLOURS
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.compared import Compared, ComparedPair
from nonparam_core.methods.common.gehan import certain_signs
from nonparam_core.methods.common.order_statistics import Reading, sample_quantile
from nonparam_core.methods.one_sample.quantiles import sample_interval
from nonparam_core.requests.outcome import Outcome
from nonparam_core.tables.samples import Data, Sample, titled

_MOST_LINES = 300
_MOST_UPRIGHT = 8


def named_axes(
    figure: Figure, theme: Theme, title: str, measure: str, names: Sequence[str], *, of_values: bool = True
) -> tuple[Axes, bool]:
    """Axes with a place for each name, and whether the places run downwards, as they do for many or long names.

    That never depends on the size of the figure, so a title or a range stays on the axis for which it was typed.
    """
    is_crowded = len(names) > _MOST_UPRIGHT or (len(names) > 3 and len(names) * max(map(len, names)) > 120)
    across = theme.settings.direction == "sideways" if theme.settings.direction else is_crowded
    if across:
        axes = style.new_axes(figure, theme, title, measure, "", grid="x", values="x" if of_values else "")
        axes.set_ylim(len(names) - 0.3, -0.7)
    else:
        axes = style.new_axes(figure, theme, title, "", measure, grid="y", values="y" if of_values else "")
        axes.set_xlim(-0.6, len(names) - 0.4)
    scales.name_places(axes.yaxis if across else axes.xaxis, names)
    return axes, across


class _Groups(NamedTuple):
    """A result's samples in the order, with the names and in the colours that the user chose."""

    samples: list[Sample]
    names: list[str]
    colours: list[str]
    summary_colour: str
    """That of medians, which must differ from those of the groups."""

    compared: Compared | None
    confidence: float
    has_limits: bool


def _arranged(result: Any, theme: Theme, *, keep_order: bool = False) -> _Groups:
    settings, data = theme.settings, result.data
    chosen = settings.arranged(data.names)
    chosen = sorted(chosen) if keep_order else chosen
    usual = [theme.colour(one.position) if settings.colour_groups else theme.data for one in chosen]
    colours = [
        one.colour if one.colour in COLOURS and not settings.black_and_white else colour
        for one, colour in zip(chosen, usual, strict=True)
    ]
    compared, places = None, {one.position: place for place, one in enumerate(chosen)}
    if settings.comparisons != "none" and (compared := result.compared):
        pairs = tuple(ComparedPair(places[first], places[second], p) for first, second, p in compared.pairs)
        compared = replace(compared, pairs=pairs, heights=[compared.heights[one.position] for one in chosen])
    return _Groups(
        [data.samples[one.position] for one in chosen],
        [one.name for one in chosen],
        colours,
        theme.accent if set(colours) == {theme.data} else theme.ink,
        compared,
        result.confidence,
        data.has_limits,
    )


def require_fitting_scale(theme: Theme, data: Data) -> None:
    for sample in (sample for sample in data.samples if theme.settings.log and sample.values.min() <= 0):
        raise ImpossibleError(f"{sample.name} holds values of 0 or less, which a logarithmic axis cannot show.")


def _numbers(readings: Sequence[Reading]) -> list[float]:
    """NaN, which is not drawn, for what detection limits leave open."""
    return [np.nan if isinstance(value, str) else value for value in readings]


def median_limits(sample: Sample, confidence: float) -> list[float]:
    try:
        return _numbers(sample_interval(sample, 0.5, confidence)[1:3])
    except ImpossibleError:
        return [np.nan, np.nan]


def _centres(axes: Axes, theme: Theme, shown: _Groups, places: Floats, *, across: bool, as_bars: bool = False) -> None:
    """Each sample's median with its interval."""
    samples = shown.samples
    size = float(np.clip(110 / len(samples), 2, 7)) * min(theme.scale, 1) ** 2
    look: dict[str, Any] = {"color": shown.summary_colour, "zorder": 4}
    centres = np.array(_numbers([sample_quantile(sample, 0.5) for sample in samples]))
    known = ~np.isnan(centres)
    if not known.all():
        theme.notes.append("A median that was not measured is not drawn")
    if known.any() and as_bars:
        bars, colours = axes.barh if across else axes.bar, list(compress(shown.colours, known))
        fills, hatch = [to_rgba(one, 0.3) for one in colours], style.hatch(theme.level)
        bars(places[known], centres[known], 0.6, color=fills, edgecolor=colours, hatch=hatch)
        key = colours[0] if len(set(colours)) == 1 else theme.muted
        # The bars' own entry would come last in the legend.
        axes.fill([], [], label="Median", facecolor=to_rgba(key, 0.3), edgecolor=key)
    elif known.any():
        axes.plot(*turned(across, places, centres), "D", markersize=size, label="Median", **look)
    low, high = np.transpose([median_limits(sample, shown.confidence) for sample in samples])
    known, text = ~np.isnan(low + high), f"Its {percentage(shown.confidence)} interval"
    if known.any():
        lines = axes.hlines if across else axes.vlines
        lines(places[known], low[known], high[known], linewidth=size / 3.5, label=text, **look)
    if known.any() and not known.all():
        theme.notes.append(f"A group with too few {'measured ' if shown.has_limits else ''}values has no interval")


def _swarms(axes: Axes, theme: Theme, shown: _Groups, places: Floats, across: bool) -> float:
    if not any(map(len, shown.samples)):
        return 0
    values, sides = [one.values for one in shown.samples], [one.all_marks for one in shown.samples]
    if any((own == 0).any() for own in sides):
        theme.notes.insert(0, "Each point is one value")
    return marks.strips(axes, theme, values, places.tolist(), across=across, sides=sides, colours=shown.colours)


def _as_points(axes: Axes, theme: Theme, shown: _Groups, places: Floats, across: bool) -> None:
    is_crowded = len(places) > 12  # a median beside its group would then seem to belong to the next
    places = places - (0.0 if is_crowded else 0.06)
    reach = _swarms(axes, theme, shown, places, across)
    aside = 0 if is_crowded else reach + min(0.03 * (len(places) + 1), 0.15)
    _centres(axes, theme, shown, places + aside, across=across)


def _show_values(axes: Axes, theme: Theme, shown: _Groups, places: Floats, across: bool, done: list[bool]) -> None:
    """All, if the user asks. Else those beyond a limit, and all of a sample whose summary those limits leave open."""
    left = [
        one.taken(one.all_marks != 0) if is_done and not theme.settings.points_over else one
        for one, is_done in zip(shown.samples, done, strict=True)
    ]
    _swarms(axes, theme, shown._replace(samples=left), places, across)


def _as_bars(axes: Axes, theme: Theme, shown: _Groups, places: Floats, across: bool) -> None:
    _centres(axes, theme, shown, places, across=across, as_bars=True)
    done = [not isinstance(sample_quantile(sample, 0.5), str) for sample in shown.samples]
    _show_values(axes, theme, shown, places, across, done)


def _as_boxes(axes: Axes, theme: Theme, shown: _Groups, places: Floats, across: bool) -> None:
    boxes, done = [], []
    for sample in shown.samples:
        q1, median, q3 = quartiles = _numbers([sample_quantile(sample, q) for q in (0.25, 0.5, 0.75)])
        done.append(not np.isnan(quartiles).any())
        if done[-1]:
            ends = min(sample.measured.min(), q1), max(sample.measured.max(), q3)
            boxes.append({"q1": q1, "med": median, "q3": q3, "whislo": ends[0], "whishi": ends[1]})
    if boxes:
        drawn = axes.bxp(
            boxes,
            places[done],
            widths=0.5,
            orientation="horizontal" if across else "vertical",
            patch_artist=True,
            showfliers=False,
            manage_ticks=False,
            medianprops={"color": shown.summary_colour, "linewidth": 2 * theme.scale, "solid_capstyle": "butt"},
        )
        for at, colour in enumerate(compress(shown.colours, done)):
            drawn["boxes"][at].set(facecolor=to_rgba(colour, 0.2), edgecolor=colour, hatch=style.hatch(theme.level))
            for line in (*drawn["whiskers"][2 * at : 2 * at + 2], *drawn["caps"][2 * at : 2 * at + 2]):
                line.set(color=colour, linewidth=1)
        drawn["medians"][0].set_label("Median")
        drawn["boxes"][0].set_label("Quartiles")
        theme.notes.append(f"The whiskers reach to the {'measured ' if shown.has_limits else ''}extremes")
    if not all(done):
        theme.notes.append("There is no box where a quartile was not measured")
    _show_values(axes, theme, shown, places, across, done)


_WAYS_TO_SHOW = {"points": _as_points, "boxes": _as_boxes, "bars": _as_bars}


def show_samples(
    axes: Axes,
    theme: Theme,
    data: Data,
    confidence: float,
    places: Floats,
    *,
    series: Sequence[int],
    names: Sequence[str],
) -> None:
    """Upright, in the way that the user chose. Each sample has the look of its series, which `names` names."""
    for level, name in enumerate(names):
        own = theme.for_series(level)
        if theme.settings.marks == "points":
            axes.plot([], [], " ", marker=style.marker(level), color=own.data, label=name)
        else:
            axes.fill(
                [], [], facecolor=to_rgba(own.data, 0.3), edgecolor=own.data, hatch=style.hatch(level), label=name
            )
    for level in range(len(names)):
        if len(chosen := np.flatnonzero(np.equal(series, level))):
            own, samples = theme.for_series(level), [data.samples[at] for at in chosen]
            part = _Groups(samples, [], [own.data] * len(samples), own.accent, None, confidence, data.has_limits)
            _WAYS_TO_SHOW.get(theme.settings.marks, _as_points)(axes, own, part, places[chosen], False)
    # What a bar or a box means is the same for all series, so its key takes the look of none.
    for text in {str(patch.get_label()) for patch in axes.patches} - set(names):
        axes.fill([], [], facecolor="none", edgecolor=theme.muted, label=text)


def values_title(data: Data) -> str:
    """The title of the axis of values."""
    units = {sample.unit for sample in data.samples}
    return titled(data.measured or "Value", units.pop() if len(units) == 1 else "")


def _sizes(shown: _Groups) -> str:
    sizes = [len(sample) for sample in shown.samples]
    if min(sizes) == max(sizes):
        return f"n = {sizes[0]:,} in each group"
    if len(sizes) > _MOST_UPRIGHT:
        return f"n = {min(sizes):,} to {max(sizes):,}"
    return "n = " + ", ".join(f"{size:,} for {name}" for size, name in zip(sizes, shown.names, strict=True))


def groups(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, data = outcome.result, outcome.result.data
    require_fitting_scale(theme, data)
    shown = _arranged(result, theme)
    if len(data.samples) == 1:
        title, measure, names = (
            f"The values of {data.names[0]}",
            data.samples[0].title,
            [f"n = {len(data.values[0]):,}"],
        )
    else:
        title, measure, names = f"{data.measured or 'The values'} in each group", values_title(data), shown.names
        theme.notes.append(_sizes(shown))
    axes, across = named_axes(figure, theme, title, measure, names)
    _WAYS_TO_SHOW.get(theme.settings.marks, _as_points)(axes, theme, shown, np.arange(float(len(names))), across)
    if (reference := getattr(result, "reference", None)) is not None:
        text = f"Tested against {words.number(reference)}"
        (axes.axvline if across else axes.axhline)(
            reference, color=theme.ink, linewidth=1, linestyle=style.DASHES[1], label=text
        )
    scales.show_as(axes.xaxis if across else axes.yaxis, data.samples[0])
    show_comparisons(axes, theme, shown.compared, across=across)


def _lines(axes: Axes, rows: Floats, places: Floats, *, across: bool = False, **look: Any) -> None:
    """A line for each distinct row, the thicker the more often it occurs."""
    distinct, counts = np.unique(rows, axis=0, return_counts=True)
    segments = np.stack(turned(across, np.broadcast_to(places, distinct.shape), distinct), axis=-1)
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
    if len(data.samples) == 1 or theme.settings.marks != "points":
        groups(figure, outcome, theme)
        return
    require_fitting_scale(theme, data)
    first, second = data.samples
    both, upright = _arranged(outcome.result, theme, keep_order=True), replace(theme.settings, direction="upright")
    title = "Each line joins a pair"
    axes, _ = named_axes(figure, replace(theme, settings=upright), title, values_title(data), both.names)
    axes.set_xlim(-0.35, 1.35)
    signs = certain_signs(first, second)
    is_unknown = (signs == 0) & ((first.all_marks != 0) | (second.all_marks != 0))
    ways = [("Rises", theme.data), ("Falls", theme.colour(3)), ("Stays", theme.muted), ("Order unknown", theme.muted)]
    way_of = np.select([signs < 0, signs > 0, ~is_unknown], [0, 1, 2], 3)
    looks: list[dict[str, Any]] = [
        {"color": colour, "linestyle": dashes} for (_, colour), dashes in zip(ways, style.DASHES, strict=False)
    ]
    for (word, _), look, count in zip(ways, looks, np.bincount(way_of).tolist(), strict=False):
        if count:
            axes.plot([], [], label=f"{word}: {count:,}", **look)
    shown = _some_rows(axes, np.column_stack([*data.values, first.all_marks, second.all_marks, way_of]), "pairs")
    for way, look in enumerate(looks):
        _lines(
            axes, shown[shown[:, 4] == way, :2], np.array([0.0, 1.0]), alpha=0.8 if len(shown) < 80 else 0.35, **look
        )
    x, y, sides = np.tile([0.0, 1.0], len(shown)), shown[:, :2].ravel(), shown[:, 2:4].ravel().astype(np.int64)
    axes.scatter(x[sides == 0], y[sides == 0], s=marks.dot_area(8 * len(shown)), color=theme.ink, zorder=3)
    marks.non_detects(axes, theme, x, y, sides)
    _centres(axes, theme, both, np.array([-0.1, 1.1]), across=False)
    scales.show_as(axes.yaxis, first)
    show_comparisons(axes, theme, both.compared, across=False)


def rank_profiles(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    shown = _arranged(outcome.result, theme)
    names, order = shown.names, [one.position for one in theme.settings.arranged(outcome.result.data.names)]
    ranks = (outcome.result.ranks[:, order] + len(names) + 1) / 2  # they are kept centred and doubled
    axes, across = named_axes(
        figure, theme, "The ranks in each row", "Rank (1 is the lowest value)", names, of_values=False
    )
    places, look = (
        np.arange(len(names), dtype=float),
        {"color": theme.data, "alpha": float(np.clip(10 / len(ranks), 0.06, 0.5))},
    )
    axes.plot([], [], color=theme.data, alpha=0.5, label="One row (judge or block)")
    means = turned(across, places, ranks.mean(axis=0))
    size = float(np.clip(110 / len(names), 2, 7))
    axes.plot(*means, marker="D", markersize=size, color=theme.accent, linewidth=2.2, zorder=4, label="Mean rank")
    _lines(axes, _some_rows(axes, ranks, "rows"), places, across=across, **look)
    (axes.set_xlim if across else axes.set_ylim)(1 - 0.05 * len(names), 1.05 * len(names))
    scales.mark(axes.xaxis if across else axes.yaxis, range(1, len(names) + 1))
    show_comparisons(axes, theme, shown.compared, across=across)


DRAWERS: dict[Plot, Drawer] = {Plot.GROUPS: groups, Plot.PAIRED_LINES: paired_lines, Plot.RANK_PROFILES: rank_profiles}
