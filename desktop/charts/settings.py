"""How the user wants a figure drawn. A request holds these as plain values, so that they are saved with the work."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from nonparam_core.catalog.model import Plot
from nonparam_core.requests.outcome import Outcome

MARKS = {"points": "Points", "boxes": "Boxes", "bars": "Bars of medians"}
COMPARISONS = {"none": "None", "brackets": "Brackets with p-values", "letters": "Letters"}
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
    black_and_white: bool = False
    width: float = 190
    height: float = 114
    """Both in millimetres."""

    dpi: int = 300


def least_height(outcome: Outcome, plot: Plot) -> float:
    """In inches, for a plot that needs room for each of its rows."""
    return min(1.5 + 0.2 * len(outcome.result.tallies), 9.5) if plot is Plot.ANSWERS else 0


def settings_from(saved: Mapping[str, Any]) -> Settings:
    return Settings(**{field.name: saved[field.name] for field in fields(Settings) if field.name in saved})


def settings_for(saved: Mapping[str, Any], *, is_main: bool) -> Settings:
    """Titles and ranges are those of the main plot. The others have other axes."""
    own = ("title", "x_title", "y_title", "x_low", "x_high", "y_low", "y_high")
    return settings_from({name: value for name, value in saved.items() if is_main or name not in own})
