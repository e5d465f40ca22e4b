"""The record in a hidden row of a result's sheet, from which Edit and Refresh take up the work."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.state import Item
from desktop.files.formats.grid import Area
from desktop.in_workbook.snapshot import Part
from desktop.reports.record import NomogramReading, SavedWork, from_json, to_json
from nonparam_core.cells.table import Column, Table
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request

_OPENING = "Nonparam record|"
_PIECE = 8_000  # Excel cannot give the formula of a cell with a longer text


@dataclass(frozen=True)
class Record:
    item: Item
    table: Table | None
    """How it was read and what was said of its columns. Its cells are not kept."""
    is_live: bool
    corner: tuple[int, int] = (0, 0)
    """The row and the column at which the data began."""
    rows_below: int = 0
    """How many filled rows followed the data, and were not wanted."""
    page: Area = Area(0, 0, 0, 0)  # noqa: RUF009  (a tuple)
    """All above the record, which has the next row."""
    filled: tuple[Area, ...] = ()
    """The cells of the page that Nonparam filled. Anything else is the user's."""


def _outline(table: Table) -> Table:
    columns = tuple(Column(one.name, one.letter, [], one.kind, role=one.role) for one in table.columns)
    return Table(columns, table.rows[:0], read_as=table.read_as, chosen=table.chosen)


def as_cells(record: Record) -> list[str]:
    item, table = record.item, record.table and _outline(record.table)
    about = {"sheet": json.dumps([record.is_live, record.corner, record.rows_below, record.page, record.filled])}
    if isinstance(item, Request):
        text = to_json(SavedWork(table, (item,), about=about))
    else:
        text = to_json(SavedWork(None, (), (NomogramReading(item.name, item.values),), about))
    text = text.replace("_x", "\\u005fx")  # which a file could take for an escape
    return [f"{_OPENING}{text[start : start + _PIECE]}|" for start in range(0, len(text), _PIECE)]


def is_of_the_record(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith(_OPENING)


def record_on(sheet: Part) -> Record:
    text = "".join(cell[len(_OPENING) : -1] for _, _, cell in sheet.filled() if is_of_the_record(cell))
    try:
        is_live, corner, rows_below, page, filled = json.loads(json.loads(text)["about"]["sheet"])
        areas = tuple(Area(*one) for one in (page, *filled))
    except (ValueError, LookupError, TypeError):
        raise InputError(
            f'The hidden rows at the foot of the sheet "{sheet.sheet}" were deleted or changed, so Nonparam no longer '
            "knows what was asked. Select the data, and choose Analyse."
        ) from None
    work = from_json(text, f'The sheet "{sheet.sheet}"')
    item = (
        work.requests[0] if work.requests else NomogramQuestion(work.nomograms[0].name, dict(work.nomograms[0].values))
    )
    record = Record(item, work.table, bool(is_live), (corner[0], corner[1]), rows_below)
    return replace(record, page=areas[0], filled=areas[1:])
