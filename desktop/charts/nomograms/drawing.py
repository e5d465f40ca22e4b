"""A reading as a matplotlib figure: the chart alone, or a page that also says how to read it."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, TransformedBbox

from desktop.charts import style
from desktop.charts.nomograms import marking
from desktop.charts.nomograms.chart import Chart
from desktop.charts.nomograms.model import NomogramQuestion
from desktop.charts.nomograms.readings import NOMOGRAMS, Scene, scene
from desktop.charts.nomograms.shapes import Box, Discs, Label, Lines, Pen, Polygon, Shape
from desktop.charts.style import SMALL_SIZE, Theme
from nonparam_core.version import __version__

_A4 = (297 / 25.4, 210 / 25.4)
_PICTURE = (9.0, 7.0)
_PRINTER_MARGIN = 26
_LINE = 12.5


def draw(figure: Figure, reading: NomogramQuestion, theme: Theme = style.LIGHT) -> None:
    """Clear the figure and draw the nomogram on it, with the reading marked."""
    shown, (wide, high) = scene(reading), figure.get_size_inches() * 72
    chart = Chart(shown.backdrop, Box(wide / 2, high / 2, wide, high), theme)
    _paint(figure, theme, [*chart.shapes(), *marking.shapes(chart, shown)])


def draw_page(figure: Figure, reading: NomogramQuestion, *, a4: bool, blank: bool = False, dark: bool = False) -> None:
    """Size the figure, and draw the chart above its caption. On A4 the grid is fine enough for a ruler."""
    shown, theme = scene(reading), style.theme_for(dark)
    nomogram = NOMOGRAMS[shown.reading.name]
    long, short = _A4 if a4 else _PICTURE
    figure.set_size_inches((short, long) if nomogram.upright else (long, short))
    (wide, high), margin = figure.get_size_inches() * 72, _PRINTER_MARGIN if a4 else 4
    per_line = int((wide - 2 * margin - 20) / (0.56 * SMALL_SIZE))
    texts = [(text, theme.ink) for text in _caption(shown, blank=blank)]
    texts.append((f"Nonparam {__version__}. Method: {nomogram.source}.", theme.muted))
    lines = [(line, colour) for text, colour in texts for line in textwrap.wrap(text, per_line)]
    caption = [Label((margin + 10, margin + 9 + at * _LINE), *line, side=1) for at, line in enumerate(lines[::-1])]
    foot = 8 + len(lines) * _LINE
    page = Box(wide / 2, (high + foot) / 2, wide - 2 * margin, high - 2 * margin - foot)
    chart = Chart(shown.backdrop, page, theme, fine=a4)
    _paint(
        figure, theme, [*chart.shapes(), *(chart.label_shapes() if blank else marking.shapes(chart, shown)), *caption]
    )


def _caption(shown: Scene, *, blank: bool) -> list[str]:
    name, values = shown.reading
    how = f"How to read it: {NOMOGRAMS[name].mode(values).how}"
    if blank:
        return [how]
    if shown.answer is None:
        return [shown.problem, how]
    return [shown.answer.sentence, f"In a worksheet: {shown.answer.formula}", how]


def _paint(figure: Figure, theme: Theme, shapes: Sequence[Shape]) -> None:
    style.start(figure, theme, fitted=False)
    wide, high = figure.get_size_inches() * 72
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, wide), ylim=(0, high), autoscale_on=False)
    axes.set_axis_off()
    for order, shape in enumerate(shapes):
        _artist(axes, shape).set_zorder(order)


def _filled(fill: str, rim: Pen | None) -> dict[str, Any]:
    return {"facecolor": fill, "edgecolor": rim.colour if rim else "none", "linewidth": rim.width if rim else 0}


def _artist(axes: Axes, shape: Shape) -> Artist:
    match shape:
        case Lines(paths, pen, within):
            dashes: Any = (0, pen.dashes) if pen.dashes else "solid"
            lines = LineCollection(paths, color=pen.colour, linewidth=pen.width, linestyle=dashes, alpha=pen.opacity)
            axes.add_collection(lines, autolim=False).set_snap(False)
            if within:
                lines.set_clip_box(TransformedBbox(Bbox.from_bounds(*within.corner, *within[2:]), axes.transData))
            return lines
        case Discs(centres, diameter, fill, rim):
            xs, ys = np.reshape(centres, (-1, 2)).T
            return axes.scatter(xs, ys, diameter**2, **_filled(fill, rim))
        case Polygon(corners, fill, rim):
            return axes.fill(*np.transpose(corners), **_filled(fill, rim))[0]
    plate = {"boxstyle": f"round,pad={shape.padding / shape.size}", **_filled(shape.ground, shape.rim)}
    return axes.text(
        *shape.at,
        shape.text,
        color=shape.colour,
        fontsize=shape.size,
        fontweight="bold" if shape.bold else "normal",
        ha=("right", "center", "left")[shape.side + 1],
        va="center_baseline",
        rotation=90 * shape.turned,
        rotation_mode="anchor",
        bbox=plate if shape.ground else None,
        **style.plain(shape.text),
    )
