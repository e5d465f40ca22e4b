"""The grades of many series as a grid, such as wells against substances."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from nonparam_core.catalog.model import Grade
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.series import Outcomes


class Grid(NamedTuple):
    corner: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cells: Mapping[tuple[int, int], tuple[Grade, int]]
    """By row and column: the grade, and the position of the series that it comes from."""

    legend: tuple[Grade, ...]

    values: Mapping[int, str] = {}
    """By the position of its series: the value that a cell shows, where that says more than the grade's name."""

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


def grid_of(outcomes: Outcomes) -> Grid | None:
    """The last label runs across. Where each result judges several sites, those run down."""
    overview = outcomes.analysis.overview
    if overview is None or not overview.grades:
        return None
    grades, alone = {grade.name: grade for grade in overview.grades}, len(outcomes.by) < 2
    found: dict[tuple[str, str], tuple[Grade, int]] = {}
    for at, one in enumerate(outcomes.series):
        if isinstance(one.grade, Mapping):
            found |= {(site, ", ".join(one.labels)): (grades[name], at) for site, name in one.grade.items()}
        elif one.grade:
            place = (one.labels[0], overview.grade_title) if alone else (", ".join(one.labels[:-1]), one.labels[-1])
            found[place] = grades[one.grade], at
    if not found:
        return None
    rows, columns = ({name: at for at, name in enumerate(dict.fromkeys(names))} for names in zip(*found, strict=True))
    cells = {(rows[row], columns[column]): cell for (row, column), cell in found.items()}
    corner = ", ".join(outcomes.by[:-1] or outcomes.by) if overview.grade_title else ""
    return Grid(corner, tuple(rows), tuple(columns), cells, overview.grades, _values(outcomes, overview.in_the_grid))


def _values(outcomes: Outcomes, label: str) -> dict[int, str]:
    rows = ((at, row) for at, one in enumerate(outcomes.series) for row in one.rows if label and row.label == label)
    return {at: f"{cell_text(row.value)} {row.unit.text}".rstrip() for at, row in rows}
