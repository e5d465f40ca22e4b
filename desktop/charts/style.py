"""The one look of every chart: colours, axes, titles and legends.

Reports draw in worker threads, so nothing here touches pyplot or matplotlib's global settings.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from desktop.charts import fonts
from desktop.charts.fonts import Font
from desktop.charts.fonts import shortened as shortened
from desktop.charts.numbers import decimal
from desktop.charts.settings import Settings
from nonparam_core.errors import ImpossibleError
from nonparam_core.requests.outcome import Outcome

TITLE_SIZE, LABEL_SIZE, SMALL_SIZE = 11.0, 9.5, 8.5
SMALLEST_SIZE = 5.5
DASHES = ("solid", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (3, 1, 1, 1, 1, 1)))
"""Colour is never the only difference between two series: they also take these dashes in turn."""

BELOW_KEY, ABOVE_KEY = (f"{side} a detection limit, drawn at that limit" for side in ("Below", "Above"))
HIDDEN_KEY = "Values of 0 or less cannot be shown on a logarithmic axis"

_MARKERS = "os^vPX"
_HATCHES = ("", "///", "...", "xxx", "\\\\\\", "---")
_NARROW, _NARROW_SIZE = 120, 7.0
"""A figure of fewer millimetres, such as a journal's column, gets this smaller type."""


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str
    grid: str
    series: tuple[str, ...]
    """Okabe and Ito's colours, which colour-blind readers can tell apart."""

    settings: Settings = field(default_factory=Settings)
    small: Axes | None = None
    """For one of many small charts: the axes that it is to use."""

    notes: list[str] = field(default_factory=list)
    """Sentences for the caption, which a drawer may add."""

    finishing: list[Callable[[], None]] = field(default_factory=list)
    """What a drawer leaves to be done once the size of its axes is known."""

    @property
    def family(self) -> str:
        return fonts.at_hand(self.settings.font)

    @property
    def font(self) -> Font:
        """That of ticks and legends."""
        usual = _NARROW_SIZE if self.settings.width < _NARROW else SMALL_SIZE
        return Font(self.settings.font_size or usual, family=self.family)

    @property
    def scale(self) -> float:
        return self.font.size / SMALL_SIZE

    level: int = 0
    """Which of several series is being drawn. Its marks differ from the others' in shape or hatching too."""

    def for_series(self, level: int) -> "Theme":
        """With that series' colour for the values, and plain ink for what sums them up."""
        return replace(self, series=(self.colour(level), self.ink), level=level)

    @property
    def data(self) -> str:
        """The colour of the user's values."""
        return self.series[0]

    @property
    def accent(self) -> str:
        """The colour of the answer: a fitted line, a limit, an observed statistic."""
        return self.series[1]

    def colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


LIGHT = Theme(
    "#ffffff", "#1f2328", "#636c76", "#e1e4e8", ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
)
DARK = Theme(
    "#202226", "#e6e8eb", "#a0a7b0", "#383c43", ("#56b4e9", "#f5883a", "#2fc79b", "#e093bd", "#f0e442", "#8fa8ff")
)
BLACK_AND_WHITE = Theme("#ffffff", "#000000", "#404040", "#e4e4e4", ("#4d4d4d", "#000000", "#808080"))

Drawer = Callable[[Figure, Outcome, Theme], None]
"""Draws one plot on an empty figure. It may raise a NonparamError, whose message is then shown in its place."""


def marker(index: int) -> str:
    return _MARKERS[index % len(_MARKERS)]


def hatch(index: int) -> str:
    return _HATCHES[index % len(_HATCHES)]


def theme_for(dark: bool, settings: Settings | None = None) -> Theme:
    settings = settings or Settings()
    return replace(
        BLACK_AND_WHITE if settings.black_and_white else DARK if dark else LIGHT,
        settings=settings,
        notes=[],
        finishing=[],
    )


def start(figure: Figure, theme: Theme, *, fitted: bool = True) -> None:
    """Empty a figure for a new chart. Its axes are `fitted` around their labels, or else stay where they are put."""
    figure.clear()
    figure.set_facecolor(theme.paper)
    pad = 0.5 if figure.get_figwidth() * 25.4 < _NARROW else 1
    figure.set_layout_engine(ConstrainedLayoutEngine(w_pad=0.1 * pad, h_pad=0.08 * pad) if fitted else "none")


def new_axes(
    figure: Figure,
    theme: Theme,
    title: str,
    x: str,
    y: str,
    *,
    grid: str = "both",
    part: tuple[int, int] = (1, 1),
    values: str = "",
) -> Axes:
    """Axes that fill the figure, or `part` 1 of 2 side by side. `grid` is "both", "x", "y" or "none".

    `values` names the axes that carry measured values, "x", "y" or "xy": those are logarithmic if the user asks.
    """
    axes = theme.small or figure.add_subplot(1, part[1], part[0])
    if theme.small and part[1] > 1:
        raise ImpossibleError("This plot has several parts, and is too large for a small chart.")
    for name in values if theme.settings.log else "":
        axes.set(**{f"{name}scale": "log"})
        _label_powers(getattr(axes, f"{name}axis"))
    if not theme.small:
        settings = theme.settings
        dress(axes, theme, grid=grid)
        look: dict[str, Any] = {"color": theme.ink, "fontsize": TITLE_SIZE, "fontweight": "bold"}
        axes.set_title(settings.title or title, loc="left", pad=8 * theme.scale, **look)
        axes.set_xlabel(settings.x_title or x)
        axes.set_ylabel(settings.y_title or y)
    return axes


class _Powers(LogLocator):
    """Powers of ten, and 2 and 5 times those where the span is short."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        span = abs(math.log10(vmax / vmin)) if vmin > 0 and vmax > 0 else 0
        self.set_params(subs=(1,) if span > 2.5 else (1, 2, 5) if span > 0.9 else tuple(range(1, 10)))
        return super().tick_values(vmin, vmax)


def _label_powers(axis: Axis) -> None:
    axis.set_major_locator(_Powers())
    axis.set_major_formatter(FuncFormatter(lambda value, _: decimal(value)))
    axis.set_minor_formatter(NullFormatter())


def dress(axes: Axes, theme: Theme, *, grid: str = "both") -> None:
    """Give the common look to axes made elsewhere, such as a second scale."""
    axes.set_facecolor(theme.paper)
    axes.set_axisbelow(True)
    axes.tick_params(which="both", color=theme.muted, labelcolor=theme.ink, labelsize=SMALL_SIZE, width=0.6)
    for side, spine in axes.spines.items():
        spine.set(color=theme.muted, linewidth=0.7)
        if type(axes) is Axes:
            spine.set_visible(side in ("left", "bottom"))
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        axis.label.set(color=theme.ink, fontsize=LABEL_SIZE)
        axis.get_offset_text().set(color=theme.ink, fontsize=SMALL_SIZE)
        if grid in ("both", name):
            axis.grid(True, color=theme.grid, linewidth=0.6)


def legend_shape(labels: list[str], font: Font, room: float) -> tuple[list[str], int, float]:
    """For a legend of at most this width: its wrapped labels, its columns and its height."""
    beside = 3.6 * font.size  # the mark, and the gaps around it
    wrapped = fonts.told_apart(labels, lambda label: font.fitted(label, room - beside, 2))
    widths = [font.width(label) + beside for label in wrapped]
    fitting = (n for n in range(len(labels), 1, -1) if sum(part.max() for part in np.array_split(widths, n)) <= room)
    columns = next(fitting, 1)
    heights = [(label.count("\n") + 1) * 1.2 + 0.3 for label in wrapped]
    return wrapped, columns, font.size * max(part.sum() for part in np.array_split(heights, columns))


def legend(figure: Figure, theme: Theme, keys: Mapping[str, Any], columns: int, font: Font) -> Legend:
    spacing = {"handlelength": 1.8, "handletextpad": 0.5, "columnspacing": 1.3, "labelspacing": 0.3, "borderpad": 0.1}
    look = {"frameon": False, "fontsize": font.size, "labelcolor": theme.ink, **spacing}
    made = figure.legend(keys.values(), list(map(series_name, keys)), loc="outside lower center", ncols=columns, **look)
    for text in made.get_texts():
        text.set(**plain(text.get_text(), font.family))
    return made


def series_name(name: str) -> str:
    """A heading as a legend's `label`. Matplotlib drops labels that start with an underscore."""
    return f" {name}" if name.startswith("_") else name


def say(figure: Figure, theme: Theme, message: str) -> None:
    """A sentence in the place of a chart."""
    font = theme.font._replace(size=LABEL_SIZE * theme.scale)
    lines = "\n".join(font.lines(message, figure.get_figwidth() * 72 - 16))
    figure.text(0.5, 0.5, lines, ha="center", va="center", color=theme.muted, fontsize=font.size)


def plain(text: str, family: str = fonts.DEFAULT) -> dict[str, Any]:
    """The properties that show a text as it is written: a heading with $ or a backslash is not mathematics."""
    return {"parse_math": False, "fontfamily": Font(0, family=family).families(text)}


def finish(figure: Figure, theme: Theme) -> None:
    """Make all text plain, in the font that the user chose."""
    texts: list[Text] = [*figure.texts]
    for axes in (one for parent in figure.axes for one in (parent, *parent.child_axes)):
        texts += [one for one in axes.get_children() if isinstance(one, Text)]
        texts += [text for axis in (axes.xaxis, axes.yaxis) for text in (axis.label, axis.get_offset_text())]
    for text in texts:
        text.set(**plain(text.get_text(), theme.family))
