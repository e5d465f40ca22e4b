"""Many short texts on a figure. Places are in points from its lower left corner."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Transform

from desktop.charts import style
from desktop.charts.fonts import Font

LEADING = 1.25
_ASCENT, _SPACE = 0.8, 0.32  # in font sizes


class Label(NamedTuple):
    x: float
    top: float
    text: str
    font: Font
    colour: str
    side: float = 0
    """The share of its width that lies to the left of `x`."""

    is_turned: bool = False
    """Whether it reads upwards, and ends at `top`."""


def as_texts(figure: Figure, labels: Sequence[Label], points: Transform) -> list[Artist]:
    """Text that can be searched and edited in an SVG or a PDF."""

    def made(label: Label) -> Text:
        look: dict[str, Any] = {"fontsize": label.font.size, "fontweight": "bold" if label.font.is_bold else "normal"}
        look |= {"ha": ("left", "center", "right")[int(2 * label.side)], "va": "top", "rotation": 90 * label.is_turned}
        look |= style.plain(label.text, label.font.family)
        return figure.text(label.x, label.top, label.text, transform=points, color=label.colour, **look)

    return list(map(made, labels))


@lru_cache(maxsize=20_000)
def _outline(word: str, font: Font) -> tuple[Path, float]:
    """With its width."""
    look = FontProperties(family=font.families(word), weight="bold" if font.is_bold else "normal", size=font.size)
    corners, codes = text_to_path.get_text_path(look, word)
    width = text_to_path.get_text_width_height_descent(word, look, ismath=False)[0]
    return Path(np.reshape(corners, (-1, 2)) * font.size / text_to_path.FONT_SCALE, codes or None), width


def _outlines(label: Label) -> Iterator[Path]:
    size, lines = label.font.size, label.text.split("\n")
    for down, line in enumerate(lines):
        # A script that runs from right to left must be set a line at a time.
        words = [_outline(word, label.font) for word in (line.split(" ") if line.isascii() else [line]) if word]
        width = sum(own for _, own in words) + _SPACE * size * (len(words) - 1)
        x, y = -width * (1 if label.is_turned else label.side), -size * (_ASCENT + LEADING * down)
        for path, own in words:
            corners = np.add(path.vertices, (x, y + size * LEADING * len(lines) / 2 if label.is_turned else y))
            yield Path(np.add(corners[:, ::-1] * (-1, 1) if label.is_turned else corners, label[:2]), path.codes)
            x += own + _SPACE * size


def as_outlines(figure: Figure, labels: Sequence[Label], points: Transform) -> list[Artist]:
    """Many times quicker to draw, as each word is set only once. For pictures that are made of pixels anyway."""
    drawn = [(path, label.colour) for label in labels for path in _outlines(label)]
    paths, colours = [path for path, _ in drawn], [colour for _, colour in drawn]
    return [figure.add_artist(PathCollection(paths, facecolors=colours, linewidths=0, transform=points, snap=False))]
