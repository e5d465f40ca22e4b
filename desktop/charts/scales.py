"""Axes of probabilities, counts and dates, with plain-text labels that never overlap."""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import pairwise
from unicodedata import east_asian_width

import numpy as np
from matplotlib import dates
from matplotlib.axis import Axis
from matplotlib.ticker import FixedLocator, Formatter, FuncFormatter, Locator, MaxNLocator, NullFormatter

from desktop.charts.fonts import Font, told_apart
from desktop.charts.numbers import decimal
from desktop.charts.style import SMALL_SIZE, SMALLEST_SIZE
from nonparam_core.tables.samples import Sample

_SERIAL_OF_1970 = 25_569
_FIRST_DRAWN, _LAST_DRAWN = -600_000, 2_918_465
"""Serial days, which are negative before 1900. They leave room for ticks within the years 1 to 9999."""
Tick = tuple[float, str]
"""A place along an axis, and its label."""


def text_width(text: str, size: float = SMALL_SIZE) -> float:
    """In points, by a rule of thumb that errs on the wide side for numbers."""
    return size * (0.64 * len(text) + 0.3 * text.count("%") - 0.3 * sum(map(text.count, " .,")))


def with_room(places: Sequence[float], labels: Sequence[str], *, level: bool) -> list[int]:
    """Take labels in the order given, but skip each that would touch one taken before. Places are in points."""
    reaches = [text_width(label) / 2 + 3.5 if level else 0.7 * SMALL_SIZE for label in labels]
    kept: list[int] = []
    for index, (place, reach) in enumerate(zip(places, reaches, strict=True)):
        if all(abs(place - places[other]) >= reach + reaches[other] for other in kept):
            kept.append(index)
    return kept


class Roomy(Locator):
    """Ticks at those candidates whose labels have room."""

    def __init__(self, candidates: Sequence[float], label: Callable[[float], str]) -> None:
        self._candidates, self._label = candidates, label

    def __call__(self) -> list[float]:
        axis = self.axis
        assert isinstance(axis, Axis)
        low, high = sorted(axis.get_view_interval())
        inside = [value for value in self._candidates if low - abs(low) * 1e-12 <= value <= high + abs(high) * 1e-12]
        start, end, *places = axis.get_transform().transform(np.array([low, high, *inside], dtype=float)).ravel()
        level = axis.axis_name == "x"  # type: ignore[attr-defined]
        box = axis.axes.bbox
        points = (box.width if level else box.height) * 72 / axis.axes.figure.dpi / abs(end - start)
        kept = with_room([place * points for place in places], [self._label(value) for value in inside], level=level)
        return sorted(inside[index] for index in kept)


def mark(axis: Axis, candidates: Sequence[float], label: Callable[[float], str] = decimal) -> None:
    """Label as many of the candidates as there is room for. Call it after setting a log or other scale."""
    axis.set_major_locator(Roomy(candidates, label))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(value)))
    axis.set_minor_formatter(NullFormatter())


def whole_numbers(axis: Axis) -> None:
    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: decimal(value)))


class Names(Locator, Formatter):
    """The names of places along an axis."""

    def __init__(self, names: Sequence[str], places: Sequence[float]) -> None:
        self.names, self.labels, self.places, self._every = list(names), list(names), list(places), 1

    def __call__(self, *_: object) -> list[float]:  # type: ignore[override]
        return self.places[:: self._every]

    def format_ticks(self, values: list[float]) -> list[str]:
        # Ticks are made as they are needed, so they cannot be told beforehand that $ is no mathematics.
        return [label.replace("$", r"\$") for label in self.labels_at(values)]

    def labels_at(self, places: Sequence[float]) -> list[str]:
        named = dict(zip(self.places, self.labels, strict=True))
        return [named.get(place, "") for place in places]

    @property
    def are_whole(self) -> bool:
        """Whether every name is shown, and in full."""
        return self._every == 1 and ["".join(t.split()) for t in self.labels] == [
            "".join(t.split()) for t in self.names
        ]

    def fit(self, font: Font, length: float, depth: float) -> tuple[Font, bool]:
        """Wrap, shrink, turn, shorten and skip, in that order. Gives the font, and whether the names are turned."""
        assert isinstance(self.axis, Axis)
        step = float(np.abs(np.diff(self.places)).min()) if self.places[1:] else 1
        each, is_level = step * length / float(np.ptp(self.axis.get_view_interval())), _is_level(self.axis)
        self._every, least = 1, min(font.size, max(0.8 * font.size, SMALLEST_SIZE))
        for own in (font, font._replace(size=least)) if is_level else ():
            room, lines = each - 0.6 * own.size, max(min(int(depth / 1.25 / own.size), 4), 1)
            if (
                room > 12 * own.size
                or (room > 3 * own.size and self._keeps_words(own, room))
                or (all(own.width(name) <= room for name in self.names))
            ):
                self.labels = told_apart(self.names, partial(own.fitted, room=room, most_lines=lines))
                if self.are_whole or (own.size == least and room * lines >= depth):
                    return own, False
        font = font._replace(size=float(np.clip(each / 1.2, min(SMALLEST_SIZE - 0.5, font.size), font.size)))
        self._every = math.ceil(1.2 * font.size / each - 1e-6)
        lines = max(min(int(each / 1.3 / font.size), 3), 1) if self._keeps_words(font, depth) else 1
        self.labels = told_apart(self.names, partial(font.fitted, room=depth, most_lines=lines))
        return font, is_level

    def _keeps_words(self, font: Font, room: float) -> bool:
        """Chinese and Japanese have no spaces, and may be broken anywhere."""
        words = (word for name in self.names for word in name.split())
        return all(font.width(word) <= room or east_asian_width(word[0]) == "W" for word in words)


def _is_level(axis: Axis) -> bool:
    return axis.axis_name == "x"  # type: ignore[attr-defined]


def name_places(axis: Axis, names: Sequence[str], places: Sequence[float] = ()) -> None:
    """Label these places, or else 0, 1, 2, ... The names are made to fit once the length of the axis is known."""
    places = places or range(len(names))
    axis.set_major_locator(named := Names(names, places))
    axis.set_major_formatter(named)


def adopt_names(axis: Axis) -> None:
    """Names that were set with matplotlib's own `set_ticks` are made to fit too."""
    locator = axis.get_major_locator()
    if isinstance(locator, FixedLocator) and (places := list(locator())) and places == list(range(len(places))):
        name_places(axis, axis.get_major_formatter().format_ticks(places))


def in_view(axis: Axis, *, in_full: bool = False) -> list[Tick]:
    """With `in_full`, a number does not rely on a power of ten or an offset at the end of the axis."""
    low, high = sorted(axis.get_view_interval())
    locator, formatter, slack = axis.get_major_locator(), axis.get_major_formatter(), 1e-10 * (high - low)
    places = list(locator())
    labels = locator.labels_at(places) if isinstance(locator, Names) else formatter.format_ticks(places)
    if in_full and formatter.get_offset():
        labels = [f"{place:.10g}" for place in places]
    return [(at, text) for at, text in zip(places, labels, strict=True) if low - slack <= at <= high + slack]


def as_shares(axis: Axis, ticks: Sequence[Tick]) -> list[Tick]:
    """With each place as a share of the axis's length."""
    start, end, *places = axis.get_transform().transform(np.array([*axis.get_view_interval(), *(t[0] for t in ticks)]))
    return [((place - start) / (end - start), text) for place, (_, text) in zip(places, ticks, strict=True)]


def with_room_for(axis: Axis, ticks: list[Tick], font: Font, length: float) -> list[Tick]:
    """Every tick, or every second, or third, ..., so that their labels stand clear of each other."""
    places = [share * length for share, _ in as_shares(axis, ticks)]
    sizes = [font.width(t) + 0.3 * font.size if _is_level(axis) else 1.15 * font.size for _, t in ticks]
    for every in range(1, len(ticks)):
        if all(
            abs(a - b) >= (s + t) / 2 for (a, s), (b, t) in pairwise(list(zip(places, sizes, strict=True))[::every])
        ):
            return ticks[::every]
    return ticks[:1]


class _SerialDays(Locator, Formatter):
    """Matplotlib's calendar ticks, for a spreadsheet's serial days."""

    def __call__(self, *_: object) -> list[float]:  # type: ignore[override]
        assert self.axis is not None
        low, high = np.clip(sorted(self.axis.get_view_interval()), _FIRST_DRAWN, _LAST_DRAWN)
        start = datetime(1899, 12, 30, tzinfo=UTC)
        is_narrow = self.axis.axes.bbox.width < 3 * self.axis.axes.figure.dpi  # type: ignore[union-attr]
        calendar = dates.AutoDateLocator(tz=UTC, minticks=2 if is_narrow else 3, maxticks=5 if is_narrow else 7)  # type: ignore[no-untyped-call]
        ticks = calendar.tick_values(start + timedelta(low), start + timedelta(high))  # type: ignore[no-untyped-call]
        return [float(tick) + _SERIAL_OF_1970 for tick in ticks]

    def format_ticks(self, values: list[float]) -> list[str]:
        moments = [datetime(1899, 12, 30) + timedelta(seconds=round(value * 86_400)) for value in values]
        if any(moment.hour or moment.minute or moment.second for moment in moments):
            clock = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
            pattern = clock if -1 < min(values) <= max(values) < 2 else f"{clock}\n%Y-%m-%d"
        elif any(moment.day > 1 for moment in moments):
            pattern = "%d %b\n%Y"
        else:
            pattern = "%b\n%Y" if any(moment.month > 1 for moment in moments) else "%Y"
        return [moment.strftime(pattern) for moment in moments]


def _take_in(axis: Axis, low: float, high: float) -> None:
    """Widen the view, and leave it free to widen further."""
    is_level = _is_level(axis)
    axis.axes.update_datalim([(low, low), (high, high)], updatex=is_level, updatey=not is_level)
    axis.axes.autoscale_view(scalex=is_level, scaley=not is_level)


def show_as(axis: Axis, sample: Sample) -> None:
    """Make a linear axis fit a column: a calendar for dates, and numbers in full where they are not huge."""
    if axis.get_scale() == "log":
        return
    if sample.grades:
        name_places(axis, sample.grades, range(1, len(sample.grades) + 1))
        _take_in(axis, 0.6, len(sample.grades) + 0.4)
    elif sample.is_date and _FIRST_DRAWN <= sample.values.min() <= sample.values.max() <= _LAST_DRAWN:
        axis.set_major_locator(_SerialDays())
        axis.set_major_formatter(_SerialDays())
    else:
        axis.axes.ticklabel_format(axis=axis.axis_name, useOffset=False, scilimits=(-5, 12))  # type: ignore[attr-defined]
        if isinstance(locator := axis.get_major_locator(), MaxNLocator):
            locator.set_params(integer=bool((sample.values % 1 == 0).all()))
