"""The shape of a nomogram's declaration. The page, the command line and the exports are derived from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from desktop.charts.nomograms.sketch import Backdrop, Marks
from nonparam_core.catalog.model import Argument
from nonparam_core.catalog.rows import Row
from nonparam_core.cells.ranges import Cells
from nonparam_core.requests.outcome import Listed

Values = Mapping[str, Any]
"""Numbers, words and switches by name. An optional value that is not given is absent."""

SAMPLE = "sample"
"""The name of the value that describes the user's own sample, where one was placed on the chart."""


class NomogramQuestion(NamedTuple):
    """What was asked of a nomogram, as plain data that can be saved: `NomogramQuestion(**reading._asdict())`."""

    name: str
    values: Values


@dataclass(frozen=True)
class Solution:
    sentence: str
    formula: str
    rows: Sequence[Row]
    found: Values = field(default_factory=dict)
    """The numbers that the marks are drawn from."""


class OwnSample(NamedTuple):
    """Columns of the user's table, with the threshold where a chart asks for one."""

    table: Cells
    threshold: float = 0
    tail: str = "upper"

    @property
    def columns(self) -> list[Cells]:
        table = self.table
        return [Cells((cells,), (name,), table.rows) for cells, name in zip(table.columns, table.names, strict=True)]

    @property
    def beyond(self) -> str:
        return f"{'above' if self.tail == 'upper' else 'below'} {self.threshold:.15g}"


@dataclass(frozen=True)
class Placing:
    """How the user's own sample gets onto a chart."""

    hint: str
    place: Callable[[Values, OwnSample], Values]
    """Gives the values that the sample settles, and SAMPLE."""
    settles: tuple[str, ...]
    """Once one of these is changed, the reading is no longer the sample's."""
    columns: int | None = 1
    """How many it takes; None for two or more."""
    needs_threshold: bool = False


@dataclass(frozen=True)
class Mode:
    """One way to read a chart."""

    label: str
    how: str
    """What to do with a ruler, on paper."""
    arguments: tuple[Argument, ...]
    solve: Callable[[Values], Solution]
    marks: Callable[[Values, Values], Marks]
    """From what was asked and what was found, which is empty if the reading is impossible."""
    placing: Placing
    preview: Callable[[Values], Solution | None] = lambda _: None
    """A quick estimate, for where `solve` may be too slow to follow the mouse."""


class Step(NamedTuple):
    """A step of the worked example, and the values that the chart shows meanwhile."""

    text: str
    values: Values


@dataclass(frozen=True, kw_only=True)
class Nomogram:
    name: str
    title: str
    short_title: str
    purpose: str
    source: str
    selector: str = "unknown"
    """The name of the value that picks the mode."""
    modes: Mapping[str, Mode]
    backdrop: Callable[[Values], Backdrop]
    """Gives the very same object for as long as the printed chart stays the same."""
    lesson: tuple[Step, ...]
    table: Callable[[Values], Listed] | None = None
    upright: bool = False
    """Whether it is printed on an upright page."""

    def mode(self, values: Values) -> Mode:
        return self.modes[values[self.selector]]
