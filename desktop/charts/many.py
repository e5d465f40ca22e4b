"""Pages of small charts, one for each series.

A large site has thousands. Matplotlib spends most of its time on making axes and their ticks, so here the axes are
used again from page to page, and their ticks are plain lines and labels.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox

from desktop.charts import captions, lettering, plots, scales, style
from desktop.charts.fonts import Font, told_apart
from desktop.charts.line_plots import measured_points, scatter_axes
from desktop.charts.settings import Settings
from nonparam_core.cancelling import checkpoint
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Plot, Style
from nonparam_core.errors import ImpossibleError, NonparamError
from nonparam_core.requests.series import Series
from nonparam_core.tables.samples import Data

ROW_INCHES, FOOT_INCHES = 1.7, 0.45
_SIZE, _GAP = 6.5, 5.0
_MEASURED = "Measured value"
_OWN_NUMBER = re.compile(r"[\s:,=]*(up to |below |above |between |in rows? )?(?<![\w.])[-−≥<>]?\d(?![\d.]*%).*")
_PERCENTAGE = re.compile(r" ?[\d.]+%")


def _verdict(series: Series) -> str:
    digits = "" if series.pvalue is None else words.shown(series.pvalue, Style.P)
    pvalue = digits and f"p {'= ' if digits[0].isdigit() else ''}{digits}"
    grade = series.grade if isinstance(series.grade, str) else ""
    return ", ".join(filter(None, (grade, pvalue, "see its remarks" if series.warnings else "")))


def _emptied(axes: Any) -> Axes:
    """Much quicker than `clear`."""
    for artist in (*axes.lines, *axes.collections, *axes.patches, *axes.texts, *axes.images, *axes.child_axes):
        artist.remove()
    axes.containers.clear()
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() != "linear":
            axis._set_axes_scale("linear")
        axis._scale.set_default_locators_and_formatters(axis)
    axes.viewLim.set_points(Bbox.unit().get_points())
    axes.dataLim.set(Bbox.null())
    axes.dataLim._minpos[:] = math.inf
    axes.ignore_existing_data_limits = True
    axes.set_autoscale_on(True)
    axes.set_visible(True)
    return axes


def _stem(label: str) -> str:
    """Without the number that is one chart's own: "Slope", or "Central 95%"."""
    return _OWN_NUMBER.sub("", label) or label.partition(": ")[2] or label


def _general(keys: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """One entry for each kind of mark. A number that differs from chart to chart is left out of it."""
    kinds: dict[str, dict[str, Any]] = {}
    for own in keys:
        plain = [" ".join(_PERCENTAGE.sub("", _stem(label)).split()) for label in own]
        for (label, mark), kind in zip(own.items(), plain, strict=True):
            # Within one chart a number tells marks apart, as in MW-1 and MW-2.
            kinds.setdefault(kind if kind and plain.count(kind) == 1 else label, {})[label] = mark

    def name(kind: str, labels: dict[str, Any]) -> str:
        first, stems = next(iter(labels)), set(map(_stem, labels))
        return first if kind == first or all(first in own for own in keys) else stems.pop() if len(stems) == 1 else kind

    return {name(kind, labels): next(iter(labels.values())) for kind, labels in kinds.items()}


class SmallCharts:
    """Draws one page after another on the same figure. Places are in points from its lower left corner."""

    def __init__(self, figure: Figure, settings: Settings, *, dark: bool = False, quick: bool = False) -> None:
        self._set = lettering.as_outlines if quick else lettering.as_texts
        self._figure, self._theme = figure, style.theme_for(dark, replace(settings, title="", comparisons="none"))
        self._title, self._font = settings.title, Font(settings.font_size or _SIZE, family=self._theme.family)
        style.start(figure, self._theme, fitted=False)
        self._points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
        self._axes: list[Axes] = []
        self._labels: list[lettering.Label] = []
        self._written: list[Artist] = []
        self._frames, self._grids = (
            LineCollection([], colors=colour, linewidths=0.5, transform=self._points, zorder=-1)
            for colour in (self._theme.muted, self._theme.grid)
        )
        figure.add_artist(self._grids)
        figure.add_artist(self._frames)
        self._lines: tuple[list[Any], list[Any]] = ([], [])

    def draw(self, series: Sequence[Series], across: int, down: int = 0) -> None:
        """Row by row. With `down`, the page keeps room for so many rows."""
        width, height = (self._figure.get_size_inches() * 72).tolist()
        self._labels, self._lines, down = [], ([], []), down or math.ceil(len(series) / across)
        if self._title:
            font = self._font._replace(size=style.TITLE_SIZE, is_bold=True)
            self._write(_GAP, height - _GAP, font.fitted(self._title, width - 2 * _GAP, 1), font)
            height -= 2 * font.size
        while len(self._axes) < len(series):
            self._axes.append(self._figure.add_axes((0, 0, 1, 1)))
            self._axes[-1].set_axis_off()
            self._axes[-1].set_title("", y=1)  # a title without a place of its own is placed anew at every drawing
        for axes in self._axes[len(series) :]:
            axes.set_visible(False)
        each, bold = width / across, self._font._replace(size=self._font.size + 0.5, is_bold=True)
        titles = told_apart([", ".join(one.labels) for one in series], lambda name: bold.fitted(name, each - 12, 3))
        charts = [self._chart(one, _emptied(axes)) for one, axes in zip(series, self._axes, strict=False)]
        foot = self._legend([axes for axes in self._axes if axes.get_visible()], width)
        tall = (height - foot) / down
        for at, (one, axes, title, (unit, message)) in enumerate(zip(series, self._axes, titles, charts, strict=False)):
            row, column = divmod(at, across)
            left, top = column * each + _GAP, height - row * tall - _GAP
            self._write(left, top, title, bold)
            top -= 1.25 * bold.size * (title.count("\n") + 1)
            verdict = self._font.fitted(" · ".join(filter(None, (_verdict(one), unit))), each - 12, 2)
            self._write(left, top, verdict, self._font, self._theme.muted)
            top -= 1.25 * self._font.size * (verdict.count("\n") + 1) + 4
            room = Bbox.from_extents(left, height - (row + 1) * tall + 3, left + each - 2 * _GAP - 4, top)
            if message:
                text = self._font.fitted(message, room.width, max(int(room.height / 1.3 / self._font.size), 1))
                self._write(left, top, text, self._font, self._theme.muted)
            else:
                self._place(axes, room)
        for old in self._written:
            old.remove()
        self._written = self._set(self._figure, self._labels, self._points)
        self._frames.set_segments(self._lines[0])
        self._grids.set_segments(self._lines[1])

    def _write(self, x: float, top: float, text: str, font: Font, colour: str = "", **way: Any) -> None:
        self._labels.append(lettering.Label(x, top, text, font, colour or self._theme.ink, **way))

    def _chart(self, series: Series, axes: Axes) -> tuple[str, str]:
        """Gives the unit of its values, and what to say in its place if it cannot be drawn."""
        checkpoint()
        theme = replace(self._theme, small=axes, notes=[], finishing=[])
        try:
            data = self._draw_data(series, theme)
        except NonparamError as error:
            axes.set_visible(False)
            return "", str(series.error or error)
        plots.set_ranges([axes], theme.settings)
        axes.set_aspect("auto")  # it must fill the frame that is drawn for it
        for second_scale in list(axes.child_axes):
            second_scale.remove()
        for points in (one for one in axes.collections if isinstance(one, PathCollection)):
            points.set_sizes(points.get_sizes() * 0.45)
        for line in axes.lines:
            line.set_linewidth(line.get_linewidth() * 0.7)
            line.set_markersize(line.get_markersize() * 0.65)
        unit = next((sample.unit for sample in data.samples[:1]), "")
        hidden = "values of 0 or less are not shown" if plots.log_hides([axes], data) else ""
        return ", ".join(filter(None, (unit, hidden))), ""

    def _draw_data(self, series: Series, theme: style.Theme) -> Data:
        if outcome := series.outcome:
            plot = next(iter(plots.available(outcome, most=1)), Plot.NOMOGRAM)
            if plot is Plot.NOMOGRAM:
                raise ImpossibleError(outcome.sentence)
            plots.require_drawable(outcome.result.data)
            plots.DRAWERS[plot](self._figure, outcome, theme)
            return outcome.result.data
        if series.over_time is None:
            raise ImpossibleError("There are no values to draw.")
        data = series.over_time()
        plots.require_drawable(data)
        y, time = data.samples
        measured_points(scatter_axes(self._figure, theme, time, y), theme, time, y)
        return data

    def _legend(self, drawn: Sequence[Axes], width: float) -> float:
        """Gives its height."""
        for old in list(self._figure.legends):
            old.remove()
        keys = _general([captions.keys_of([axes]) for axes in drawn])
        dots = (one for axes in drawn for one in axes.collections if isinstance(one, PathCollection))
        bare = (one for one in dots if str(one.get_label()).startswith("_") and len(one.get_facecolor()))
        if measured := next((one for one in bare if len(one.get_offsets())), None):  # type: ignore[arg-type]
            keys = {_MEASURED: measured} | keys
        if not keys:
            return _GAP
        labels, columns, height = style.legend_shape(list(keys), self._font, width - 12)
        legend = style.legend(
            self._figure, self._theme, dict(zip(labels, keys.values(), strict=True)), columns, self._font
        )
        legend.set_loc("lower center")
        return height + 2 * _GAP

    def _place(self, axes: Axes, room: Bbox) -> None:
        """Within its room, less what the labels of its ticks need."""
        font, page = self._font, self._figure.get_size_inches() * 72
        axes.set_position(Bbox(room.get_points() / page))
        up, up_font, _ = self._ticks(axes.yaxis, room.height - 3 * font.size, 0.4 * room.width)
        left = room.x0 + max((up_font.width(label) for _, label in up), default=0) + 3
        along, along_font, is_turned = self._ticks(axes.xaxis, room.x1 - left, 0.45 * room.height)
        depths = (along_font.width(t) if is_turned else 1.25 * font.size * (t.count("\n") + 1) for _, t in along)
        box = Bbox.from_extents(left, room.y0 + max(depths, default=0) + 3, room.x1, room.y1)
        axes.set_position(Bbox(box.get_points() / page))
        frames, grids = self._lines
        frames.append([(box.x0, box.y1), (box.x0, box.y0), (box.x1, box.y0)])
        for share, label in scales.as_shares(axes.yaxis, scales.with_room_for(axes.yaxis, up, up_font, box.height)):
            y = box.y0 + share * box.height
            grids.append([(box.x0, y), (box.x1, y)])
            self._write(box.x0 - 2.5, y + 0.45 * up_font.size, label, up_font, side=1)
        for share, label in scales.as_shares(axes.xaxis, along):
            x, reach = box.x0 + share * box.width, 0 if is_turned else along_font.width(label) / 2
            frames.append([(x, box.y0), (x, box.y0 - 2)])
            x = min(max(x, room.x0 + reach), room.x1 + _GAP + 2 - reach)
            self._write(x, box.y0 - 3, label, along_font, side=0.5, is_turned=is_turned)

    def _ticks(self, axis: Any, length: float, depth: float) -> tuple[list[scales.Tick], Font, bool]:
        """Those that have room, their font, and whether they are turned."""
        scales.adopt_names(axis)
        locator = axis.get_major_locator()
        if isinstance(locator, scales.Names):
            font, is_turned = locator.fit(self._font, length, depth)
            return scales.in_view(axis), font, is_turned
        if isinstance(locator, MaxNLocator):
            locator.set_params(nbins=4)
        ticks = scales.in_view(axis, in_full=True)
        return scales.with_room_for(axis, ticks, self._font, length), self._font, False
