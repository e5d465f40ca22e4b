"""Axes of probabilities, counts and dates, with plain-text labels that never overlap."""

import math
import textwrap
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta

import numpy as np
from matplotlib import dates
from matplotlib.axis import Axis
from matplotlib.ticker import Formatter, FuncFormatter, Locator, MaxNLocator, NullFormatter

from desktop.charts.numbers import decimal
from desktop.charts.style import SMALL_SIZE, shortened
from nonparam_core.tables.samples import Sample

_SERIAL_OF_1970 = 25_569
_LAST_SERIAL = 2_958_465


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


def name_places(axis: Axis, names: Sequence[str], inches: float) -> None:
    """Label the places 0, 1, 2, ... of an axis that is so long. Where they crowd, only some get their name."""
    if axis.axis_name == "y":  # type: ignore[attr-defined]
        size = float(np.clip(inches * 72 / len(names) / 1.25, 6.5, SMALL_SIZE))
        labels, room = [shortened(name, 34) for name in names], 1.24 * size
        axis.set_tick_params(labelsize=size)
    else:
        if axis.axes.get_subplotspec() is None:  # one of many small charts
            inches = axis.axes.bbox.width / axis.axes.figure.dpi
        width = max(int(inches * 72 / len(names) / (0.66 * SMALL_SIZE)), 10)
        labels = [textwrap.fill(shortened(name, 2 * width), width) for name in names]
        room = 4 + max(text_width(line) for label in labels for line in label.split("\n"))
        if room * len(names) > inches * 72:  # upright names need less room, and all can then be read
            labels, room = [shortened(name, 16) for name in names], 1.3 * SMALL_SIZE
            axis.set_tick_params(labelrotation=90)
    every = math.ceil(room * len(names) / (inches * 72))
    axis.set_ticks(range(0, len(names), every), labels[::every])


class _SerialDays(Locator, Formatter):
    """Matplotlib's calendar ticks, for a spreadsheet's serial days."""

    def __call__(self, *_: object) -> list[float]:  # type: ignore[override]
        assert self.axis is not None
        low, high = np.clip(sorted(self.axis.get_view_interval()), -600_000, _LAST_SERIAL - 40_000)
        start = datetime(1899, 12, 30, tzinfo=UTC)
        is_narrow = self.axis.axes.bbox.width < 3 * self.axis.axes.figure.dpi  # type: ignore[union-attr]
        calendar = dates.AutoDateLocator(tz=UTC, minticks=2 if is_narrow else 3, maxticks=5 if is_narrow else 7)  # type: ignore[no-untyped-call]
        ticks = calendar.tick_values(start + timedelta(low), start + timedelta(high))  # type: ignore[no-untyped-call]
        return [float(tick) + _SERIAL_OF_1970 for tick in ticks]

    def format_ticks(self, values: list[float]) -> list[str]:
        moments = [datetime(1899, 12, 30) + timedelta(seconds=round(value * 86_400)) for value in values]
        if any(moment.hour or moment.minute or moment.second for moment in moments):
            clock = "%H:%M:%S" if any(moment.second for moment in moments) else "%H:%M"
            pattern = clock if max(values) < 2 else f"{clock}\n%Y-%m-%d"
        elif any(moment.day > 1 for moment in moments):
            pattern = "%d %b\n%Y"
        else:
            pattern = "%b\n%Y" if any(moment.month > 1 for moment in moments) else "%Y"
        return [moment.strftime(pattern) for moment in moments]


def show_as(axis: Axis, sample: Sample) -> None:
    """Make a linear axis fit a column: a calendar for dates, and numbers in full where they are not huge."""
    if axis.get_scale() == "log":
        return
    if sample.grades:
        axis.set_ticks(range(1, len(sample.grades) + 1), [shortened(grade, 22) for grade in sample.grades])
    elif sample.is_date and 0 <= sample.values.min() < sample.values.max() <= _LAST_SERIAL - 40_000:
        axis.set_major_locator(_SerialDays())
        axis.set_major_formatter(_SerialDays())
    else:
        axis.axes.ticklabel_format(axis=axis.axis_name, useOffset=False, scilimits=(-5, 12))  # type: ignore[attr-defined]
        if isinstance(locator := axis.get_major_locator(), MaxNLocator):
            locator.set_params(integer=bool((sample.values % 1 == 0).all()))
