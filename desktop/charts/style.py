"""The one look of every chart: colours, axes, titles and legends.

Reports draw in worker threads, so nothing here touches pyplot or matplotlib's global settings.
"""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from desktop.charts.numbers import decimal
from desktop.charts.settings import Settings
from nonparam_core.requests.outcome import Outcome

TITLE_SIZE, LABEL_SIZE, SMALL_SIZE = 11.0, 9.5, 8.5
DASHES = ("solid", (0, (5, 2)), (0, (1, 1.5)), (0, (6, 2, 1, 2)), (0, (3, 1, 1, 1, 1, 1)))
"""Colour is never the only difference between two series: they also take these dashes in turn."""

BELOW_KEY, ABOVE_KEY = (f"{side} a detection limit, drawn at that limit" for side in ("Below", "Above"))
HIDDEN_KEY = "Values of 0 or less cannot be shown on a logarithmic axis"
STANDARD_KEY = "Standard"
SHARED_KEYS = (BELOW_KEY, ABOVE_KEY, HIDDEN_KEY, STANDARD_KEY)
"""Entries of a legend that mean the same in every chart."""

_MARKERS = "os^vPX"
_HATCHES = ("", "///", "...", "xxx", "\\\\\\", "---")
_FONT = "DejaVu Sans"
_FONTS_FOR_OTHER_SCRIPTS = (
    *("Segoe UI", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI"),
    *("Arial Unicode MS", "PingFang SC", "Hiragino Sans", "Noto Sans CJK JP", "Noto Sans CJK SC"),
)


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    muted: str
    grid: str
    series: tuple[str, ...]
    """Okabe and Ito's colours, which colour-blind readers can tell apart."""

    settings: Settings = field(default_factory=Settings)
    cell: tuple[float, float, float, float] | None = None
    """For one of many small charts: its left, bottom, width and height within the figure."""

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
    return replace(BLACK_AND_WHITE if settings.black_and_white else DARK if dark else LIGHT, settings=settings)


def start(figure: Figure, theme: Theme, *, fitted: bool = True) -> None:
    """Empty a figure for a new chart. Its axes are `fitted` around their labels, or else stay where they are put."""
    figure.clear()
    figure.set_facecolor(theme.paper)
    figure.set_layout_engine(ConstrainedLayoutEngine(w_pad=0.1, h_pad=0.08) if fitted else "none")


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
    left, bottom, across, up = theme.cell or (0, 0, 1, 1)
    place = (left + across * (part[0] - 1) / part[1], bottom, across / part[1], up)
    axes = figure.add_axes(place) if theme.cell else figure.add_subplot(1, part[1], part[0])
    dress(axes, theme, grid=grid)
    for name in values if theme.settings.log else "":
        axes.set(**{f"{name}scale": "log"})
        _label_powers(getattr(axes, f"{name}axis"))
    settings = theme.settings
    title, x, y = settings.title or title, settings.x_title or x, settings.y_title or y
    width, height = figure.get_figwidth() / part[1], figure.get_figheight()
    title = textwrap.fill(shortened(title, 160), max(int(width * 9), 20))
    axes.set_title(title, loc="left", color=theme.ink, fontsize=TITLE_SIZE, fontweight="bold", pad=10)
    axes.set_xlabel(_wrapped_label(x, width))
    axes.set_ylabel(_wrapped_label(y, height))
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


def _wrapped_label(text: str, inches: float) -> str:
    return textwrap.fill(text, max(int((inches - 1) * 11), 16), max_lines=2, placeholder="…")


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


def legend(figure: Figure, theme: Theme) -> int:
    """List everything that was drawn with a `label` below the axes, where it can cover no data; give its rows."""
    entries = {
        shortened(label, 70): handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if not entries:
        return 0
    inches = [0.6 + 0.066 * len(label) for label in entries]

    def fits(columns: int) -> bool:
        return bool(sum(part.max() for part in np.array_split(inches, columns)) <= figure.get_figwidth())

    columns = next(filter(fits, range(len(entries), 1, -1)), 1)
    figure.legend(
        entries.values(),
        entries.keys(),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=SMALL_SIZE,
        labelcolor=theme.ink,
    )
    return math.ceil(len(entries) / columns)


def series_name(name: str) -> str:
    """A heading as a legend's `label`. Matplotlib drops labels that start with an underscore."""
    return f" {name}" if name.startswith("_") else name


def shortened(text: str, most: int) -> str:
    """One line of at most so many characters. The middle goes, as similar headings tend to differ at the end."""
    line = text.replace("\r", " ").replace("\n", " ").replace("\t", " ")
    tail = most // 3
    return line if len(line) <= most else f"{line[: most - tail - 1]}…{line[-tail:]}"


def say(figure: Figure, theme: Theme, message: str) -> None:
    """A sentence in the place of a chart."""
    lines = textwrap.fill(message, max(int(figure.get_figwidth() * 10), 20))
    figure.text(0.5, 0.5, lines, ha="center", va="center", color=theme.muted, fontsize=LABEL_SIZE)


def plain(text: str) -> dict[str, Any]:
    """The properties that show a text as it is written: a heading with $ or a backslash is not mathematics."""
    return {"parse_math": False, "fontfamily": [_FONT] if text.isascii() else _fonts()}


def finish(figure: Figure) -> None:
    """Make all text plain."""
    for text in figure.findobj(Text):
        text.set(**plain(text.get_text()))


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.get_font_names())
    return [_FONT, *(name for name in _FONTS_FOR_OTHER_SCRIPTS if name in installed)]
