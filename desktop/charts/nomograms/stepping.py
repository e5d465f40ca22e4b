"""Round values for a marker to stop at, so that a reading never depends on a pixel."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from desktop.charts.nomograms.model import NomogramQuestion, Values
from desktop.charts.nomograms.readings import NOMOGRAMS, least_whole
from desktop.charts.nomograms.sketch import Grip, Handle, Point
from desktop.charts.numbers import one_two_five, round_chances
from nonparam_core.catalog.model import Argument, Kind

_NUMBER_STEP = 0.01
_NEAREST_TO_CERTAIN = 1e-9
_PULL = 0.009
"""As a share of the scale's length: about five pixels."""
_VERY_ROUND = {Kind.WHOLE: one_two_five(0, 7), Kind.FRACTION: [*round_chances(), 0.25, 0.75, 0.025, 0.975]}


def _share_step(share: float) -> float:
    """Two digits of the distance to 0 or 1: 0.01 around a half, 0.001 from 0.9 onwards."""
    return float(10 ** (math.floor(math.log10(min(share, 1 - share)) + 1e-9) - 1))


def _possible_share(share: float) -> float:
    return round(min(max(share, _NEAREST_TO_CERTAIN), 1 - _NEAREST_TO_CERTAIN), 12)


def snapped(argument: Argument, value: float) -> float:
    """The nearest round value."""
    if argument.kind is Kind.WHOLE:
        return max(round(value), least_whole(argument))
    if argument.kind is Kind.FRACTION:
        step = _share_step(_possible_share(value))
        return _possible_share(round(value / step) * step)
    return round(value, 2) + 0.0


def stepped(argument: Argument, value: float, steps: int) -> float:
    """The round value so many steps up, or down."""
    if argument.kind is Kind.WHOLE:
        return snapped(argument, value + steps)
    way = 1 if steps > 0 else -1
    for _ in range(abs(steps)):
        is_share = argument.kind is Kind.FRACTION
        step = _share_step(_possible_share(value + way * 1e-3 * min(value, 1 - value))) if is_share else _NUMBER_STEP
        value = way * (math.floor(way * value / step + 1e-4) + 1) * step
        value = _possible_share(value) if is_share else round(value, 2) + 0.0
    return value


def _changes(reading: NomogramQuestion, grips: Sequence[Grip], move: Callable[[Grip, Argument], float]) -> Values:
    name, values = reading
    arguments = {argument.name: argument for argument in NOMOGRAMS[name].mode(values).arguments}
    return {grip.name: min(max(move(grip, arguments[grip.name]), grip.least), grip.most) for grip in grips}


def _roundest(argument: Argument, grip: Grip, place: float) -> float:
    """A very round value, such as 99%, draws a marker that comes near."""
    assert grip.value_at is not None
    value, (low, high) = grip.value_at(place), sorted(grip.value_at(place + way * _PULL) for way in (-1, 1))
    near = (each for each in _VERY_ROUND.get(argument.kind, [round(2 * value) / 2]) if low <= each <= high)
    return snapped(argument, next(near, value))


def dragged(reading: NomogramQuestion, handle: Handle, to: Point, *, upright: bool | None = None) -> Values:
    """The values that bring a handle nearest to a point. One on a track follows the way that the drag set out."""
    if handle.track and upright is not None and upright != handle.grips[0].upright:
        xs, ys = (places[~np.isnan(handle.track[1])] for places in handle.track)
        if len(xs):
            to = (float(np.interp(to[1], ys, xs)), to[1]) if upright else (to[0], float(np.interp(to[0], xs, ys)))

    def move(grip: Grip, argument: Argument) -> float:
        return _roundest(argument, grip, to[grip.upright])

    return _changes(reading, [grip for grip in handle.grips if grip.value_at], move)


def nudged(reading: NomogramQuestion, handle: Handle, steps: int, *, upright: bool) -> Values:
    """The values after so many presses of an arrow key. A handle that moves only one way takes all four."""
    grips = [grip for grip in handle.grips if grip.upright == upright] or handle.grips

    def move(grip: Grip, argument: Argument) -> float:
        backwards = grip.value_at is not None and grip.value_at(1) < grip.value_at(0)
        return stepped(argument, reading.values[grip.name], -steps if backwards else steps)

    return _changes(reading, grips, move)
