"""A nomogram's graduated scales and its grid, as shapes."""

from functools import lru_cache

from desktop.charts.nomograms.scale import Scale
from desktop.charts.nomograms.shapes import Box, Label, Lines, Pen, Shape
from desktop.charts.nomograms.sketch import Point, Ruler
from desktop.charts.scales import text_width, with_room
from desktop.charts.style import LABEL_SIZE, Theme

TIER_HEIGHT = 43
"""The points that a level ruler takes, with its numbers and its title."""

_FINE, _COARSE = 2.8, 11
"""The least distance between the shortest ticks, and between the next longer ones."""


def _length(ruler: Ruler, area: Box) -> float:
    return area.height if ruler.upright else area.width


def _spot(ruler: Ruler, area: Box, place: float, away: float = 0) -> Point:
    """A place on a ruler, or so many points away from it on the side of its numbers."""
    (left, bottom), away = area.corner, ruler.side * (away + ruler.tier * TIER_HEIGHT)
    if ruler.upright:
        return left + ruler.at * area.width + away, bottom + place * area.height
    return left + place * area.width, bottom + ruler.at * area.height + away


@lru_cache(maxsize=64)
def _numbers(scale: Scale, length: float, upright: bool) -> dict[float, str]:
    numbers = scale.candidates(length)
    places, texts = scale.places(numbers), [scale.label(number).replace("-", "−") for number in numbers]
    return {float(places[at]): texts[at] for at in with_room((places * length).tolist(), texts, level=not upright)}


@lru_cache(maxsize=64)
def _divisions(scale: Scale, length: float, gap: float) -> list[float]:
    return sorted(set(scale.places(scale.divisions(length, gap)).tolist()))


def ruler_shapes(ruler: Ruler, area: Box, theme: Theme, *, free: bool) -> list[Shape]:
    """A `free` ruler stands alone, under its title."""
    scale, length = ruler.scale, _length(ruler, area)
    numbers = _numbers(scale, length, ruler.upright)
    sizes = dict.fromkeys(_divisions(scale, length, _FINE), 2.5) | dict.fromkeys(
        _divisions(scale, length, _COARSE), 4.0
    )
    sizes |= dict.fromkeys(numbers, 6.0)
    ticks = [(_spot(ruler, area, place), _spot(ruler, area, place, size)) for place, size in sizes.items()]
    shapes: list[Shape] = [
        Lines([(_spot(ruler, area, 0), _spot(ruler, area, 1))], Pen(theme.ink, 1.1 if free else 0.7)),
        Lines(ticks, Pen(theme.ink, 0.5)),
    ]
    away, side = (8.5, ruler.side) if ruler.upright else (12.5, 0)
    shapes += [Label(_spot(ruler, area, place, away), text, theme.ink, side=side) for place, text in numbers.items()]
    if free:
        return [*shapes, Label(_spot(ruler, area, 1 + 17 / length), scale.title, theme.ink, LABEL_SIZE, bold=True)]
    away = max(map(text_width, numbers.values()), default=0) + 19 if ruler.upright else 27
    size = min(LABEL_SIZE, LABEL_SIZE * (length + 50) / text_width(scale.title, LABEL_SIZE))
    return [*shapes, Label(_spot(ruler, area, 0.5, away), scale.title, theme.ink, size, turned=ruler.upright)]


def grid_shapes(ruler: Ruler, area: Box, theme: Theme, *, fine: bool) -> list[Shape]:
    """Lines across the chart. A `fine` grid is for paper, where it guides a real ruler."""
    length, opposite = _length(ruler, area), ruler._replace(at=1)
    minor = _divisions(ruler.scale, length, _FINE if fine else _COARSE)
    major = [*_numbers(ruler.scale, length, ruler.upright), 1]
    return [
        Lines([(_spot(ruler, area, place), _spot(opposite, area, place)) for place in places], pen)
        for places, pen in (
            (minor, Pen(theme.grid, 0.35, opacity=1 if fine else 0.6)),
            (major, Pen(theme.muted, 0.4, opacity=0.6 if fine else 0.3)),
        )
    ]
