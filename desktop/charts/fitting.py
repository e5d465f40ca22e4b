"""Making the text of a figure fit it, at whatever size: titles wrap, names turn, and crowded ticks thin out."""

from collections.abc import Iterator, Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

from desktop.charts import scales, style
from desktop.charts.fonts import Font
from desktop.charts.style import SMALLEST_SIZE, Theme

_LEGEND_SHARE, _NAMES_SHARE = 0.3, 0.3
"""How much of a figure each may take."""


def every_axes(figure: Figure) -> Iterator[Any]:
    for axes in figure.axes:
        yield axes
        yield from axes.child_axes


def points_of(axes: Axes) -> tuple[float, float]:
    """Its width and its height."""
    return axes.bbox.width * 72 / axes.figure.dpi, axes.bbox.height * 72 / axes.figure.dpi


def _font_of(text: Text, theme: Theme) -> Font:
    return Font(float(text.get_fontsize()), text.get_fontweight() == "bold", theme.family)


def _set_sizes(figure: Figure, theme: Theme) -> None:
    """Plots are drawn in the usual sizes, which here become those that the user chose."""
    for axes in every_axes(figure):
        for text in (axes._left_title, axes.xaxis.label, axes.yaxis.label, *axes.texts):
            text.set_fontsize(text.get_fontsize() * theme.scale)
        axes.tick_params(which="both", labelsize=theme.font.size, labelfontfamily=theme.family)
        for axis in (axes.xaxis, axes.yaxis):
            axis.get_offset_text().set_fontsize(theme.font.size)
            scales.adopt_names(axis)


def add_legend(figure: Figure, theme: Theme, keys: Mapping[str, Any]) -> bool:
    """Below the axes, where it can cover no data. False if the figure is too small for it."""
    width, height = (figure.get_size_inches() * 72).tolist()
    for size in (theme.font.size, max(0.85 * theme.font.size, SMALLEST_SIZE)):
        font = theme.font._replace(size=size)
        labels, columns, needed = style.legend_shape(list(keys), font, width - 12)
        if needed <= _LEGEND_SHARE * height:
            style.legend(figure, theme, dict(zip(labels, keys.values(), strict=True)), columns, font)
            return True
    return False


def _fit_ticks(axis: Axis, theme: Theme, length: float, depth: float) -> None:
    """`length` is the axis's own, and `depth` the room beside it."""
    if isinstance(names := axis.get_major_locator(), scales.Names):
        font, is_turned = names.fit(theme.font, length, depth)
        families = font.families("".join(names.labels))
        axis.set_tick_params(labelsize=font.size, labelrotation=90 if is_turned else 0, labelfontfamily=families)
    elif (ticks := scales.in_view(axis)) != (roomy := scales.with_room_for(axis, ticks, theme.font, length)):
        axis.set_major_locator(FixedLocator([place for place, _ in roomy]))


def _fit_axes(axes: Any, theme: Theme, whole: dict[Text, str], sizes: tuple[float, float], *, is_guess: bool) -> None:
    """`whole` remembers each text as it was before it was wrapped."""
    figure, (width, height) = axes.get_figure(root=True), sizes
    page_width, page_height = (figure.get_size_inches() * 72).tolist()
    is_beside_others = any(other.bbox.x0 > axes.bbox.x1 for other in figure.axes)
    title_room = width if is_beside_others or is_guess else page_width - axes.bbox.x0 * 72 / figure.dpi - 4
    lines = 2 if page_height < 30 * theme.font.size else 3
    rooms = {axes._left_title: title_room, axes.xaxis.label: width, axes.yaxis.label: height}
    for text, room in rooms.items():
        is_level_at_the_side = text is axes.yaxis.label and not text.get_rotation()
        room = _NAMES_SHARE * page_width if is_level_at_the_side else max(room, 30)
        text.set_text(_font_of(text, theme).fitted(whole.setdefault(text, text.get_text()), room, lines))
    for axis, length, page in ((axes.xaxis, width, page_height), (axes.yaxis, height, 1.2 * page_width)):
        if not is_guess or isinstance(axis.get_major_locator(), scales.Names):
            _fit_ticks(axis, theme, length, _NAMES_SHARE * page)


def fit(figure: Figure, theme: Theme) -> None:
    """The room of the axes and the shape of their text depend on each other, so both are worked out in turns.

    The layout is then fixed, and so is the same on the screen and at every resolution.
    """
    engine, whole = figure.get_layout_engine(), dict[Text, str]()
    assert engine is not None
    _set_sizes(figure, theme)
    for turn in range(3):
        before = _shape(figure)
        for axes in every_axes(figure):
            _fit_axes(axes, theme, whole, points_of(axes), is_guess=turn == 0)
        if turn == 1:
            for finish in theme.finishing:
                finish()
        style.finish(figure, theme)
        if turn == 0 or _shape(figure) != before:
            engine.execute(figure)
            _settle(figure)
    figure.set_layout_engine("none")
    for axes in figure.axes:
        _keep_title_inside(axes, theme)


def _keep_title_inside(axes: Any, theme: Theme) -> None:
    """Square axes may have moved since their title was wrapped."""
    title, room = axes._left_title, (axes.figure.bbox.width - axes.bbox.x0) * 72 / axes.figure.dpi - 2
    if (over := _font_of(title, theme).width(title.get_text()) - room) > 0:
        title.set_x(-over / points_of(axes)[0])


def _shape(figure: Figure) -> list[object]:
    """All that the layout depends on."""
    found: list[object] = []
    for axes in every_axes(figure):
        found += [text.get_text() for text in (axes._left_title, axes.xaxis.label, axes.yaxis.label)]
        found += [(scales.in_view(axis), axis.get_tick_params()) for axis in (axes.xaxis, axes.yaxis)]
    return found


def _settle(figure: Figure) -> None:
    """A second scale, and axes that must be square, would take their places only when they are drawn."""
    for axes in every_axes(figure):
        locate = axes.get_axes_locator()
        axes.apply_aspect(locate(axes, None) if locate else None)
