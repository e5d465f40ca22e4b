"""What a spreadsheet tells of its workbook. Rows and columns count from 0."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product, takewhile
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.worksheet.cell_range import CellRange

from desktop.files.formats.grid import Area
from desktop.files.formats.looks import DATE, PLAIN, look_of
from desktop.reports.sheets.cells import text_cell
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.table import column_letter

_UNWRITTEN = "Nothing was written."
PROBLEMS = {
    "closed": f"The workbook has been closed. {_UNWRITTEN}",
    "deleted": f"The data of this analysis have been deleted, or their sheet has. {_UNWRITTEN}",
    "result deleted": f"The sheet with this result has been deleted. {_UNWRITTEN}",
    "no result": "Go to the sheet with the result first. Analyse makes such a sheet.",
    "read-only": f"The workbook is open for reading only. Allow editing, and try again. {_UNWRITTEN}",
    "protected": f"The structure of the workbook is protected. Lift that protection, and try again. {_UNWRITTEN}",
    "result protected": f"The sheet with this result is protected. Lift that protection, and try again. {_UNWRITTEN}",
}
"""By the word that a spreadsheet has for each."""


def address(area: Area) -> str:
    first, last = f"{column_letter(area.left)}{area.top + 1}", f"{column_letter(area.right)}{area.bottom + 1}"
    return first if first == last else f"{first}:{last}"


def places_in(area: Area) -> Iterator[tuple[int, int]]:
    return product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))


@dataclass(frozen=True)
class Part:
    """A rectangle of a sheet. A blank cell is None."""

    sheet: str
    top: int
    left: int
    values: Sequence[Sequence[Any]]

    def filled(self) -> Iterator[tuple[int, int, Any]]:
        for row, line in enumerate(self.values, self.top):
            yield from ((row, column, cell) for column, cell in enumerate(line, self.left) if cell is not None)


@dataclass(frozen=True)
class Selection(Part):
    """The user's data, followed by whatever stands under them."""

    height: int
    """How many of the rows are the data."""
    looks: Sequence[Sequence[Any]] = ()
    """Each is an area's top, left, bottom and right, its number format, and whether it is struck out."""
    merged: Sequence[Sequence[int]] = ()
    hidden_rows: Sequence[int] = ()
    hidden_columns: Sequence[int] = ()
    pieces: Sequence[Sequence[int]] = ()
    """The areas that were selected, if there were several. The data are the rectangle around them."""
    day_shift: int = 0

    @property
    def area(self) -> Area:
        return Area(self.top, self.left, self.top + self.height - 1, self.left + len(self.values[0]) - 1)

    @property
    def is_empty(self) -> bool:
        return all(cell is None for row in self.values[: self.height] for cell in row)

    @property
    def rows_below(self) -> int:
        """How many filled rows follow the data without a gap."""
        return len(list(takewhile(lambda row: any(cell is not None for cell in row), self.values[self.height :])))

    @property
    def chosen_columns(self) -> set[int]:
        return {column for _, left, _, right in self.pieces for column in range(left, right + 1)}

    @property
    def skips_cells(self) -> bool:
        """Whether the pieces leave out a filled cell of their own columns, which the rectangle would take in."""
        columns, bottom = self.chosen_columns, self.area.bottom
        own = ((row, column) for row, column, _ in self.filled() if column in columns and row <= bottom)
        return not all(any(t <= row <= b and lf <= column <= r for t, lf, b, r in self.pieces) for row, column in own)


@dataclass(frozen=True)
class Snapshot:
    command: str
    is_calc: bool = False
    problem: str = ""
    """One of PROBLEMS."""
    sheets: Sequence[str] = ()
    data: Selection | None = None
    result: Part | None = None
    """For Edit and Refresh: the sheet with the result, with the texts of its formulas."""


def snapshot_of(told: Mapping[str, Any]) -> Snapshot:
    data, result = told.get("data"), told.get("result")
    parts: dict[str, Any] = {"data": data and Selection(**data), "result": result and Part(**result)}
    return Snapshot(**{**told, **parts})


def save_as_file(data: Selection, path: Path) -> None:
    """So that the cells are read by the very rules of a file, and raise the same questions. They keep their places."""
    book, area = Workbook(write_only=True), data.area
    sheet = book.create_sheet("Selection")
    looks = {
        place: (code, bool(struck))
        for *corners, code, struck in data.looks
        if struck or look_of(code) != PLAIN
        for place in places_in(Area(*corners))
    }
    for row in data.hidden_rows:
        sheet.row_dimensions[row + 1].hidden = True
    for column in data.hidden_columns:
        sheet.column_dimensions[column_letter(column)].hidden = True
    for merged in (Area(*corners) for corners in data.merged if corners[0] <= area.bottom):
        sheet.merged_cells.ranges.add(CellRange(address(merged._replace(bottom=min(merged.bottom, area.bottom)))))
    for _ in range(data.top):
        sheet.append([])
    for row, line in enumerate(stoppable(data.values[: data.height]), data.top):
        own = (_cell(sheet, one, looks.get((row, at)), data.day_shift) for at, one in enumerate(line, data.left))
        sheet.append([*[None] * data.left, *own])
    book.save(path)


def _cell(sheet: Any, value: Any, look: tuple[str, bool] | None, day_shift: int) -> Any:
    if value is None or (look is None and not isinstance(value, str)):
        return value
    code, struck = look or ("General", False)
    if isinstance(value, float) and look_of(code).time == DATE:
        value += day_shift
    cell = text_cell(sheet, value) if isinstance(value, str) else WriteOnlyCell(sheet, value)
    if look:
        cell.number_format = code
    if struck:
        cell.font = Font(strike=True)
    return cell
