"""The grades of many series as a grid, such as wells against substances."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nonparam_core.catalog.model import Grade
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.choosing import natural
from nonparam_core.requests.series import EACH_HEADING, Outcomes


class GradeGrid(NamedTuple):
    corner: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cells: Mapping[tuple[int, int], tuple[Grade, int]]
    """By row and column: the grade, and the position of the series that it comes from."""

    legend: tuple[Grade, ...]

    values: Mapping[int, str] = {}
    """By the position of its series: the value that a cell shows, where that says more than the grade's name."""

    def turned(self) -> GradeGrid:
        cells = {(across, down): cell for (down, across), cell in self.cells.items()}
        return self._replace(corner="", rows=self.columns, columns=self.rows, cells=cells)

    def shown(self, place: tuple[int, int]) -> str:
        """A cell as people see it, such as "✗ 12.5 mg/L"."""
        grade, series = self.cells[place]
        return f"{grade.sign} {self.values.get(series, grade.name)}"

    def texts(self, *, as_shown: bool = False) -> list[list[str]]:
        """The names of the grades, or the cells as they are shown, under and beside their headings."""
        names = {place: self.shown(place) if as_shown else grade.name for place, (grade, _) in self.cells.items()}
        across = range(len(self.columns))
        body = [[row, *(names.get((down, at), "") for at in across)] for down, row in enumerate(self.rows)]
        return [[self.corner, *self.columns], *body]


def _labels_down(outcomes: Outcomes) -> int:
    """How many labels run down: so many that the grid is most nearly square, as wells against substances are."""

    def sides(count: int) -> int:
        return sum(len({one.labels[part] for one in outcomes.series}) for part in (slice(count), slice(count, None)))

    return min(range(len(outcomes.by) - 1, 0, -1), key=sides, default=1)


def grid_of(outcomes: Outcomes, positions: Sequence[int] | None = None) -> GradeGrid | None:
    """The first labels run down, and the others across. Where each result judges several sites, those run down.

    With `positions` it holds those series alone, sorted for people. Without, it keeps the order of the table.
    """
    overview = outcomes.analysis.overview
    if overview is None or not overview.grades:
        return None
    grades, down = {grade.name: grade for grade in overview.grades}, _labels_down(outcomes)
    found: dict[tuple[str, str], tuple[Grade, int]] = {}
    for at in range(len(outcomes)) if positions is None else positions:
        one = outcomes.series[at]
        if isinstance(one.grade, Mapping):
            found |= {(site, ", ".join(one.labels)): (grades[name], at) for site, name in one.grade.items()}
        elif one.grade:
            place = ", ".join(one.labels[:down]), ", ".join(one.labels[down:]) or overview.grade_title
            found[place] = grades[one.grade], at
    if not found:
        return None
    downs, acrosses = (list(dict.fromkeys(names)) for names in zip(*found, strict=True))
    if positions is not None:
        downs = downs if outcomes.by == (EACH_HEADING,) and overview.grade_title else sorted(downs, key=natural)
        acrosses = acrosses if outcomes.by[-1] == EACH_HEADING else sorted(acrosses, key=natural)
    rows, columns = ({name: at for at, name in enumerate(names)} for names in (downs, acrosses))
    cells = {(rows[row], columns[column]): cell for (row, column), cell in found.items()}
    corner = ", ".join(outcomes.by[:down]) if overview.grade_title else ""
    return GradeGrid(
        corner, tuple(rows), tuple(columns), cells, overview.grades, _values(outcomes, overview.in_the_grid)
    )


def _values(outcomes: Outcomes, label: str) -> dict[int, str]:
    rows = ((at, row) for at, one in enumerate(outcomes.series) for row in one.rows if label and row.label == label)
    return {at: f"{cell_text(row.value)} {row.unit.text}".rstrip() for at, row in rows}
