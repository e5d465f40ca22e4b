"""Plots of distributions: the samples' own, their path through the lattice, and the statistic's."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from desktop.charts import marks, scales, style
from desktop.charts.group_plots import values_title
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot
from nonparam_core.methods.common.results import NullShape
from nonparam_core.requests.outcome import Outcome

_MOST_BARS = 130


def _share(values: Floats, at: float, *, before: bool = False) -> float:
    return float(np.mean(values < at if before else values <= at))


def _positions(result: Any) -> tuple[list[Floats], float]:
    """Where the values of each sample stand on the axis, and where the gap is."""
    if not result.data.has_limits:
        return list(result.data.values), result.at
    pool, codes = result.pool, result.pool.levels.codes
    places = pool.level_places
    return np.split(places[codes], [len(pool.samples[0])]), float(places[result.level])


def _staircases(figure: Figure, result: Any, theme: Theme) -> tuple[Axes, float]:
    """The distribution of each sample, and the place of the gap."""
    data = result.data
    measure = data.samples[0].title if len(data.samples) == 1 else values_title(data)
    by_scores = result.at is None
    if by_scores:
        measure = "Gehan's score: the values certainly below, less those certainly above"
    positions, at = _positions(result)
    lowest, highest = min(map(np.min, positions)), max(map(np.max, positions))
    title, values = "The largest gap between the distributions", "x" if lowest > 0 else ""
    axes = style.new_axes(figure, theme, title, measure, "Share up to this value", values=values)
    for index, (name, own) in enumerate(zip(data.names, positions, strict=True)):
        levels, shares = marks.staircase(own)
        corners = np.r_[lowest, levels, highest], np.r_[0, shares, 1]
        colour, dashes = theme.colour(2 * index), style.DASHES[index]
        axes.step(*corners, where="post", color=colour, linestyle=dashes, label=style.series_name(name))
        if data.has_limits and not by_scores:
            sides = result.pool.samples[index].all_marks
            heights = np.where(sides < 0, np.mean(sides < 0), 1.0)
            marks.non_detects(axes, theme, own, heights, sides, across=True)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return axes, at


def distributions(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    axes, at = _staircases(figure, outcome.result, theme)
    _mark_gap(axes, theme, outcome.result, at, list(outcome.result.shares))


def model_gap(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, (values,) = outcome.result, outcome.result.data.values
    axes, at = _staircases(figure, result, theme)
    xs = (np.geomspace if axes.get_xscale() == "log" else np.linspace)(values.min(), values.max(), 300)
    axes.plot(xs, result.cdf(xs), color=theme.colour(2), linestyle=style.DASHES[1], label="The model")
    # The gap is at the foot of the step or at its top.
    model, step = float(result.cdf(np.array([at]))[0]), [_share(values, at, before=before) for before in (True, False)]
    _mark_gap(axes, theme, result, at, [model, min(step, key=lambda share: abs(abs(share - model) - result.statistic))])


def _mark_gap(axes: Axes, theme: Theme, result: Any, at: float, ends: list[float]) -> None:
    text = f"D = {words.number(result.statistic, 3)}"
    look: dict[str, Any] = {"marker": "_", "markersize": 9, "markeredgewidth": 2, "linewidth": 2.5, "zorder": 4}
    axes.plot([at] * 2, ends, color=theme.accent, label=text, **look)
    scales.show_as(axes.xaxis, result.data.samples[0])


def _lattice_path(
    barrier: Callable[[Axes, Theme, Any, int, int], None], figure: Figure, outcome: Outcome, theme: Theme
) -> None:
    """From the lowest value up, each x is a step to the right and each y a step upwards; ties go slantwise."""
    result, (x, y) = outcome.result, outcome.result.data.samples
    m, n = len(x), len(y)
    labels = (f"Values of {sample.name} passed" for sample in (x, y))
    axes = style.new_axes(figure, theme, "The path through both samples, from low to high", *labels, grid="none")
    levels = np.arange(len(result.pooled.sizes))
    levels = levels[marks.thinned(len(levels))]
    path = [
        np.append(0, np.searchsorted(np.sort(codes), levels, side="right"))
        for codes in np.split(result.pooled.codes, [m])
    ]
    if max(m, n) <= 40:
        axes.plot(*np.mgrid[: m + 1, : n + 1].reshape(2, -1), ".", color=theme.muted, markersize=2)
    axes.plot(*path, color=theme.data, linewidth=2.2, zorder=3, label="The path of your data")
    axes.plot([0, m], [0, n], color=theme.muted, linewidth=0.8, linestyle=style.DASHES[2], label="No difference")
    barrier(axes, theme, result, m, n)
    axes.set(xlim=(-0.03 * m, 1.03 * m), ylim=(-0.04 * n, 1.04 * n))
    scales.whole_numbers(axes.xaxis)
    scales.whole_numbers(axes.yaxis)


_BARRIER = "Barrier: the p-value is the chance to reach it"


def _smirnov_barrier(axes: Axes, theme: Theme, result: Any, m: int, n: int) -> None:
    gap = result.statistic
    corners = {"less": ([gap, 1, 1], [0, 1 - gap, 0]), "greater": ([0, 1 - gap, 0], [gap, 1, 1])}
    for side, corner in corners.items():
        if result.alternative in (side, "two-sided"):
            xs, ys = np.multiply(corner, [[m], [n]])
            axes.fill(xs, ys, color=theme.accent, alpha=0.12, linewidth=0)
            axes.plot(xs[:2], ys[:2], color=theme.accent, linestyle=style.DASHES[1], marker=".", label=_BARRIER)


def _median_barrier(axes: Axes, theme: Theme, result: Any, m: int, n: int) -> None:
    below = m + n - sum(result.above)
    ends = np.array([max(0, below - n), min(m, below)])
    axes.plot(ends, below - ends, color=theme.ink, linewidth=0.8, label="The cut at the joint median")
    if (shape := result.null_shape) is not None:
        xs = ends[0] + marks.thinned(ends[1] - ends[0] + 1)
        xs = xs[np.interp(m - xs, shape.outcomes, shape.extreme) > 0.5]  # also beyond the outcomes that are listed
        size = 8 if max(m, n) <= 40 else 4
        axes.plot(xs, below - xs, "s", color=theme.accent, markersize=size, zorder=2.5, label=_BARRIER)


def null(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result = outcome.result
    shape: NullShape = result.null_shape
    name = result.statistic_name
    basis = "permutation" if result.method.startswith("permutation") else shape.basis
    title = f"The {basis} distribution if there were no effect"
    axes = style.new_axes(figure, theme, title, name, "Chance", grid="y")
    low, high = _worth_showing(shape, result.statistic)
    _bars(axes, theme, shape, (low, high), f"As extreme as yours: {words.p_phrase(result)}")
    text = f"Yours: {words.number(result.statistic)}"
    look: dict[str, Any] = {"color": theme.ink, "zorder": 4}
    if low <= result.statistic <= high:
        axes.axvline(result.statistic, linewidth=1.2, linestyle=style.DASHES[1], label=text, **look)
    else:
        edge, arrow, way = (0.015, "<", "left") if result.statistic < low else (0.985, ">", "right")
        axes.plot(edge, 0.05, arrow, transform=axes.transAxes, label=f"{text}, far to the {way}", **look)
    axes.ticklabel_format(useOffset=False, scilimits=(-5, 7))
    if (shape.outcomes % 1 == 0).all():
        axes.locator_params(axis="x", integer=True)


def _worth_showing(shape: NullShape, observed: float) -> tuple[float, float]:
    """All but the invisible ends, and the observed value unless that would squeeze the rest into a spike."""
    outcomes, chances = (column[np.isfinite(shape.outcomes)] for column in (shape.outcomes, shape.chances))
    low, high = outcomes[[0, -1]]
    if len(outcomes) > 30:
        shares = np.cumsum(chances) / chances.sum()
        low, inner_low, inner_high, high = outcomes[np.searchsorted(shares, [1e-4, 0.01, 0.99, 1 - 1e-4])]
        reach = 0.7 * (inner_high - inner_low) or high - low
        low, high = max(low, inner_low - reach), min(high, inner_high + reach)
    if low - 2 * (high - low) <= observed <= high + 2 * (high - low):
        return min(low, observed), max(high, observed)
    return low, high


def _bars(axes: Axes, theme: Theme, shape: NullShape, span: tuple[float, float], tail_text: str) -> None:
    inside = (span[0] <= shape.outcomes) & (shape.outcomes <= span[1])
    outcomes, chances, extreme = shape.outcomes[inside], shape.chances[inside], shape.extreme[inside]
    length = (span[1] - span[0]) or 1.0
    step = float(np.diff(outcomes).min(initial=length))
    if len(outcomes) <= _MOST_BARS:
        places, bar_of, width = outcomes, np.arange(len(outcomes)), np.clip(0.8 * step, length / 300, length / 8)
    else:
        # Each bar holds equally many steps, or its height would show the binning and not the distribution.
        step = float(np.median(np.diff(outcomes)))
        width = 2 * step * np.ceil(length / step / _MOST_BARS)
        bar_of = np.floor((outcomes - outcomes[0] + step / 4) / width).astype(int)
        places = outcomes[0] + (width - step) / 2 + width * np.arange(bar_of[-1] + 1)
        axes.set_ylabel(f"Chance, per {words.number(width, 3)}")
    tail, rest = (np.bincount(bar_of, chances * part) for part in (extreme, ~extreme))
    axes.bar(places, rest, width, bottom=tail, color=theme.data, alpha=0.55, linewidth=0, label="Less extreme")
    axes.bar(places, tail, width, color=theme.accent, linewidth=0, label=tail_text)
    left, right = span[0] - width - 0.02 * length, span[1] + width + 0.02 * length
    axes.set(xlim=(left, right), ylim=(0, 1.05 * (tail + rest).max()))
    # The bars of a far tail are too low to see, so its ground is tinted too.
    for end, order in ((left, 1), (right, -1)):
        run = np.logical_and.accumulate(shape.extreme[::order])
        if run.any() and not run.all():
            inner = np.clip(shape.outcomes[::order][run][-1], left, right)
            axes.axvspan(end, inner, color=theme.accent, alpha=0.1, linewidth=0, zorder=0)


DRAWERS: dict[Plot, Drawer] = {
    Plot.DISTRIBUTIONS: distributions,
    Plot.MODEL_GAP: model_gap,
    Plot.LATTICE_PATH: partial(_lattice_path, _smirnov_barrier),
    Plot.MEDIAN_PATH: partial(_lattice_path, _median_barrier),
    Plot.NULL: null,
}
