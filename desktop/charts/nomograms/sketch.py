"""What a nomogram looks like, as plain geometry. Places run from 0 to 1, rightwards and upwards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from desktop.charts.nomograms.scale import Scale
from nonparam_core.arrays import Floats

Point = tuple[float, float]


class Role(Enum):
    """In the order of drawing."""

    BETWEEN = auto()
    """A faint curve, without a label."""
    FAMILY = auto()
    """One of the printed curves."""
    CHOSEN = auto()
    """The curve that is being read."""
    APPROXIMATION = auto()
    EXTRA = auto()
    EDGE = auto()
    """The straight edge laid over an alignment chart."""


@dataclass(frozen=True, eq=False)
class Curve:
    x: Floats
    y: Floats
    role: Role = Role.FAMILY
    label: str = ""
    label_line: tuple[float, float, float] = (1, 0, 0.9)
    """The label goes where there is room, as near as can be to the line a x + b y = c."""
    legend: str = ""
    dotted: bool = False
    """Whether only its points can occur, and so are marked."""

    @property
    def points(self) -> Floats:
        """A row for each point that exists."""
        return np.column_stack([self.x, self.y])[~np.isnan(self.y)]


class Ruler(NamedTuple):
    scale: Scale
    upright: bool
    at: float = 0
    side: int = -1
    """Where its numbers stand: -1 is left or below, 1 is right or above."""
    tier: int = 0
    """How many rulers lie between this one and the chart."""


@dataclass(frozen=True, eq=False)
class Backdrop:
    """The printed chart, which stays as it is while a marker is dragged."""

    title: str
    rulers: Sequence[Ruler]
    curves: Sequence[Curve] = ()
    gridded: bool = True
    """Whether the first two rulers are the axes of a grid."""


class Tag(NamedTuple):
    """A number beside the place where it is read."""

    at: Point
    text: str
    towards: Point = (1, 1)
    is_answer: bool = False


class Grip(NamedTuple):
    """How moving a handle one way changes one value."""

    name: str
    upright: bool
    value_at: Callable[[float], float] | None = None
    """From the handle's new place. Without it, only the arrow keys change the value."""
    least: float = float("-inf")
    most: float = float("inf")


class Handle(NamedTuple):
    """Something to drag."""

    at: Point
    grips: Sequence[Grip]
    along: tuple[Point, Point] | None = None
    """A line by which it can be picked up, where it is not a point."""
    track: tuple[Floats, Floats] | None = None
    """A rising curve that it slides on, so that it follows a drag either way although it changes only one value."""


@dataclass(frozen=True, eq=False)
class Marks:
    """One reading, as drawn on the chart."""

    handles: Sequence[Handle] = ()
    guides: Sequence[Sequence[Point]] = ()
    """Paths that the eye follows; each ends in an arrow."""
    dots: Sequence[Point] = ()
    tags: Sequence[Tag] = ()
    curves: Sequence[Curve] = ()
    observed: Point | None = None
    """The user's own value, where that is not the handle itself."""

    @property
    def off_chart(self) -> bool:
        points = [*(handle.at for handle in self.handles), *self.dots, *filter(None, [self.observed])]
        return not all(map(is_on_chart, points))


def is_on_chart(point: Point) -> bool:
    return all(-1e-9 <= place <= 1 + 1e-9 for place in point)


def on_chart(point: Point) -> Point:
    """The nearest point of the chart."""
    return min(max(point[0], 0), 1), min(max(point[1], 0), 1)


def axes(across: Scale, upward: Scale) -> tuple[Ruler, Ruler]:
    return Ruler(across, upright=False), Ruler(upward, upright=True)


def from_below(point: Point) -> list[Point]:
    return [(point[0], 0), point]


def from_left(point: Point) -> list[Point]:
    return [(0, point[1]), point]
