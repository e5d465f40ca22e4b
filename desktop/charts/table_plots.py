"""Tables of numbers as coloured squares, and the answers to a questionnaire as diverging bars."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

from desktop.charts import scales, style
from desktop.charts.style import Drawer, Theme
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.association.matrix import COEFFICIENTS
from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome

_SMALLEST_TEXT = 4.5


def _diverging(theme: Theme, middle: str) -> LinearSegmentedColormap:
    """Without colours, the low end is the light one."""
    ends = (theme.paper, theme.muted) if theme.settings.black_and_white else (theme.accent, theme.data)
    middle = "#b4b4b4" if theme.settings.black_and_white else middle
    return LinearSegmentedColormap.from_list("diverging", [ends[0], middle, ends[1]])


def _ink_on(colour: Any) -> str:
    return "#000000" if np.dot(to_rgb(colour), (0.3, 0.59, 0.11)) > 0.5 else "#ffffff"


def _squares(
    axes: Axes, values: Floats, texts: Sequence[Sequence[str]], names: tuple[Sequence[str], Sequence[str]], **look: Any
) -> Any:
    """`names` are those of the rows and of the columns."""
    image = axes.imshow(np.ma.masked_invalid(values), aspect="auto", interpolation="nearest", **look)
    width, height = np.divide(axes.figure.bbox.size, axes.figure.dpi).tolist()
    across, down = 72 * max(width - 3, width / 2) / len(values), 72 * max(height - 1.7, height / 2) / len(values)
    scales.name_places(axes.yaxis, names[0])
    scales.name_places(axes.xaxis, names[1])
    axes.tick_params(length=0)
    size = min(style.LABEL_SIZE, down / 1.5, across / (0.6 * max(len(text) for row in texts for text in row)))
    for (row, column), value in np.ndenumerate(values if size >= _SMALLEST_TEXT else []):
        if not np.isnan(value):
            ink = _ink_on(image.to_rgba(np.array([value]))[0])
            axes.text(column, row, texts[row][column], ha="center", va="center", fontsize=size, color=ink)
    return image


def heat_map(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, names = outcome.result, outcome.result.data.names
    axes = style.new_axes(figure, theme, f"{COEFFICIENTS[result.kind]} for each pair", "", "", grid="none")
    values, level = result.matrix, 1 - result.confidence
    is_shown = result.adjusted_matrix <= level * (1 + 1e-12)
    np.fill_diagonal(values, np.nan)
    texts = [
        [
            f"{value:.2f}".replace("0.", ".").replace("-", "−") + ("*" if star else "")
            for value, star in zip(*rows, strict=True)
        ]
        for rows in zip(values.tolist(), is_shown.tolist(), strict=True)
    ]
    numbers = [str(at + 1) for at in range(len(names))]
    numbered = [f"{style.shortened(name, 32)}  {number}" for name, number in zip(names, numbers, strict=True)]
    labels = (names, names) if max(map(len, names)) <= 14 else (numbered, numbers)
    image = _squares(axes, values, texts, labels, cmap=_diverging(theme, theme.paper), vmin=-1, vmax=1)
    if not axes.texts:
        axes.plot(*np.nonzero(is_shown), " ", marker=(5, 2), markersize=3, markeredgewidth=0.4, color=theme.ink)
    if is_shown.any():
        adjusted = "" if result.adjust == "none" else ", after the adjustment"
        axes.plot([], [], " ", label=f"*: significant at {words.percent(level)}{adjusted}")
    if theme.small is None:
        bar = figure.colorbar(image, ax=axes, ticks=[-1, -0.5, 0, 0.5, 1], fraction=0.04, pad=0.02)
        bar.ax.tick_params(color=theme.muted, labelcolor=theme.ink, labelsize=style.SMALL_SIZE)


def ratings(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    result, (first, second) = outcome.result, outcome.result.data.names
    axes = style.new_axes(figure, theme, "How often each pair of ratings was given", second, first, grid="none")
    shades = LinearSegmentedColormap.from_list("counts", [theme.paper, theme.data])
    texts = [[f"{count:,}" for count in row] for row in result.counts.tolist()]
    _squares(axes, result.counts.astype(float), texts, (result.categories,) * 2, cmap=shades, vmin=0)
    corners = np.array([[-0.5, 0.5, 0.5, -0.5], [-0.5, -0.5, 0.5, 0.5]])
    for at in range(len(texts)):
        axes.fill(*(at + corners), fill=False, edgecolor=theme.accent, linewidth=1.6, label="Equal ratings")


def _name_rows(axes: Axes, theme: Theme, items: Sequence[str], groups: Sequence[str], places: Floats) -> None:
    """Each item once, at the left of its bars, and the groups at the right."""
    height = axes.figure.bbox.height / axes.figure.dpi
    middles = {item: float(places[np.equal(items, item)].mean()) for item in dict.fromkeys(items)}
    scales.name_places(axes.yaxis, list(middles), list(middles.values()))
    size = float(np.clip(72 * (height - 1.5) / (places[-1] + 1) / 1.1, 3, style.SMALL_SIZE))
    for place, group in zip(places.tolist(), groups if theme.small is None else (), strict=False):
        look: dict[str, Any] = {"va": "center", "fontsize": size, "color": theme.muted}
        axes.text(1.01, place, style.shortened(group, 30), transform=axes.get_yaxis_transform(), **look)


def diverging_bars(
    figure: Figure, theme: Theme, title: str, grades: Sequence[str], rows: Sequence[tuple[str, str, Any]]
) -> None:
    """Each row is an item, a group or nothing, and the count of each grade. The middle of the scale lies at 0."""
    items, groups, counts = zip(*rows, strict=True)
    axes = style.new_axes(figure, theme, title, "Share of the answers", "", grid="x")
    totals = np.sum(counts, axis=1)
    shares, half = np.array(counts) / totals[:, None], len(grades) / 2
    starts = -shares @ np.clip(half - np.arange(len(grades)), 0, 1)
    places = np.arange(len(rows)) + (0.45 if any(groups) else 0) * np.cumsum([0, *np.not_equal(items[1:], items[:-1])])
    colours = _diverging(theme, theme.grid)(np.linspace(0, 1, len(grades)))
    edge = theme.ink if theme.settings.black_and_white else theme.paper
    size = min(style.SMALL_SIZE, 72 * (figure.get_figheight() - 1.5) / (places[-1] + 1) / 1.35)
    reach = min(float(max(-starts.min(), 1 + starts.max())) + 0.03, 1.0)
    for grade, colour, own in zip(grades, colours, shares.T, strict=True):
        axes.barh(
            places, own, 0.85, starts, color=colour, edgecolor=edge, linewidth=0.4, label=style.series_name(grade)
        )
        for place, start, share in zip(places.tolist(), starts.tolist(), own.tolist(), strict=True):
            if (
                theme.small is None
                and size >= _SMALLEST_TEXT
                and 72 * figure.get_figwidth() * share / (4 * reach) > 2.2 * size
            ):
                look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": size, "color": _ink_on(colour)}
                axes.text(start + share / 2, place, f"{share:.0%}", **look)
        starts = starts + own
    axes.axvline(0, color=theme.muted, linewidth=0.8, zorder=0.8)
    axes.set(xlim=(-reach, reach), ylim=(places[-1] + 0.7, -0.7))
    axes.xaxis.set_major_locator(MultipleLocator(0.25 if reach < 0.8 else 0.5))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{abs(share):.0%}"))
    axes.tick_params(axis="y", length=0)
    sizes = [
        f"{group}, n = {total:,}" if group else f"n = {total:,}"
        for group, total in zip(groups, totals.tolist(), strict=True)
    ]
    _name_rows(axes, theme, items, sizes, places)


def answers(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    rows = [(one.item, one.group, one.counts) for one in outcome.result.tallies]
    diverging_bars(figure, theme, "The answers to each item", outcome.result.grades, rows)


def grades(figure: Figure, outcome: Outcome, theme: Theme) -> None:
    """Of any samples that are on one scale of words."""
    data = outcome.result.data
    rows = [(name, "", sample.grade_counts) for name, sample in zip(data.names, data.samples, strict=True)]
    diverging_bars(figure, theme, data.measured or "The answers", data.samples[0].grades, rows)


DRAWERS: dict[Plot, Drawer] = {
    Plot.HEAT_MAP: heat_map,
    Plot.RATINGS: ratings,
    Plot.ANSWERS: answers,
    Plot.GRADES: grades,
}
