"""How the user wants a figure drawn. A request holds these as plain values, so that they are saved with the work."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome

MARKS = {"points": "Points", "boxes": "Boxes", "bars": "Bars of medians"}
COMPARISONS = {
    "none": "None",
    "brackets": "Brackets with p-values",
    "stars": "Brackets with stars",
    "letters": "Letters",
}
DIRECTIONS = {"": "Automatic", "upright": "Upright", "sideways": "Sideways"}
COLOURS = {
    "#0072b2": "Blue",
    "#d55e00": "Red",
    "#009e73": "Green",
    "#cc79a7": "Pink",
    "#e69f00": "Orange",
    "#56b4e9": "Light blue",
    "#7b52ab": "Purple",
    "#808080": "Grey",
    "#000000": "Black",
}
TONES = {2: "#f2b0a5", 1: "#fbdfd6", 0: "#f1f3f5", -1: "#d9e9f8", -2: "#a6cbee"}
"""The colour behind a grade, by its tone. Black text reads on each."""


@dataclass(frozen=True)
class Settings:
    title: str = ""
    x_title: str = ""
    y_title: str = ""
    x_low: float | None = None
    x_high: float | None = None
    y_low: float | None = None
    y_high: float | None = None
    log: bool = False
    """Whether the axis of values is logarithmic."""

    marks: str = "points"
    comparisons: str = "none"
    points_over: bool = False
    """Whether each value is drawn over the boxes or the bars."""

    direction: str = ""
    colour_groups: bool = False
    groups: Sequence[str] = ()
    """The names that the groups have in the data, in the order in which they are drawn. Others follow them."""

    group_names: Sequence[str] = ()
    group_colours: Sequence[str] = ()
    """Both are in the order of `groups`. An empty one is automatic."""

    font: str = ""
    font_size: float | None = None
    """That of the numbers along the axes, in points. Titles are a little larger."""

    has_title: bool = True
    has_legend: bool = True
    black_and_white: bool = False
    width: float = 190
    height: float = 114
    """Both in millimetres."""

    dpi: int = 300

    def problem(self) -> str:
        """Why no figure can be drawn with these settings, if none can."""
        if min(self.width, self.height, self.dpi) < 30 or self.width * self.height * (self.dpi / 25.4) ** 2 > 120e6:
            return "A figure needs at least 30 mm each way and 30 dpi, and can have up to 120 million pixels."
        if max(self.width, self.height) > 1200:
            return "A figure can be up to 1,200 mm wide and high."
        if self.font_size is not None and not 4 <= self.font_size <= 30:
            return "The size of the font must lie between 4 and 30 points."
        return ""

    def arranged(self, names: Sequence[str]) -> list["Group"]:
        """The groups of the data, as they are to be drawn."""
        shown, colours = (dict(zip(self.groups, own, strict=False)) for own in (self.group_names, self.group_colours))
        ranks = {name: rank for rank, name in enumerate(self.groups)}
        order = sorted(range(len(names)), key=lambda at: ranks.get(names[at], len(ranks)))
        return [Group(at, shown.get(names[at]) or names[at], colours.get(names[at], "")) for at in order]


class Group(NamedTuple):
    position: int
    """Among the samples of the result."""

    name: str
    colour: str


def least_height(outcome: Outcome, plot: Plot) -> float:
    """In inches, for a plot that needs room for each of its rows."""
    return min(1.5 + 0.2 * len(outcome.result.tallies), 9.5) if plot is Plot.ANSWERS else 0


def settings_from(saved: Mapping[str, Any]) -> Settings:
    return Settings(**{field.name: saved[field.name] for field in fields(Settings) if field.name in saved})


def settings_for(saved: Mapping[str, Any], *, is_main: bool) -> Settings:
    """Titles and ranges are those of the main plot. The others have other axes."""
    own = ("title", "x_title", "y_title", "x_low", "x_high", "y_low", "y_high")
    return settings_from({name: value for name, value in saved.items() if is_main or name not in own})
