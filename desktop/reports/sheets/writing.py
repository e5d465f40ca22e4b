"""Putting the sheets of a report together."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from openpyxl import Workbook

from desktop.files.progress import Progress, part_of
from desktop.reports.formulas import NoFormula, call, first_function, formula
from desktop.reports.package import new_sheet, write_package
from desktop.reports.pages.analysis import Formula
from desktop.reports.pages.report import Contents, sheet_name, write_pages
from desktop.reports.record import DATA_SHEET, MOST_ROWS, RECORD_SHEET, SavedWork, to_json
from desktop.reports.sheets import cells, data
from desktop.reports.sheets.page import SheetPage
from desktop.reports.sheets.table import write_table
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.catalog.rows import plain
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Column, Table, column_letter
from nonparam_core.errors import NonparamError, TooLargeError
from nonparam_core.requests.preparing import Prepared, prepare
from nonparam_core.requests.request import Request, column_names, with_names
from nonparam_core.version import __version__

_LONGEST_FORMULA = 8000
_RECORD_PIECE = 30_000


def write_workbook(file: BinaryIO, contents: Contents, *, live: bool, progress: Progress) -> None:
    book, table, about = Workbook(write_only=True), contents.table, contents.about
    cells.set_default_font(book)
    book.properties.creator = cells.storable(about.get("author") or f"Nonparam {__version__}")
    book.properties.title = cells.storable(about.get("title") or "Nonparam report")
    try:
        grids = {DATA_SHEET: data.whole_table(table)} if table else {}
        write_pages(
            contents,
            lambda layout: SheetPage(new_sheet(book, sheet_name(layout.name)), layout),
            lambda layout, listed, notes: write_table(new_sheet(book, layout.name), layout, listed, notes),
            lambda number, request: _formula(table, request, f"{DATA_SHEET} {number}", grids, live=live),
            part_of(progress, 0, 0.4),
        )
        rows = {}
        for at, (name, columns) in enumerate(grids.items()):
            share = part_of(progress, 0.4 + 0.6 * at / len(grids), 0.4 + 0.6 * (at + 1) / len(grids))
            rows[name] = data.write_columns(new_sheet(book, name), columns, share)
        progress(0.4)
        _add_record(
            book, SavedWork(table, tuple(request for request, _ in contents.analyses), tuple(contents.readings), about)
        )
        write_package(file, book, rows)
    except BaseException:
        _discard(book)
        raise


def _discard(book: Any) -> None:
    """A sheet that is still being streamed would complain when it is collected."""
    for sheet in book.worksheets:
        with suppress(Exception):
            sheet.close()


def _formula_for_each(table: Table, request: Request) -> Formula:
    """Over the sheet of the whole table, whose cells are those that were read."""
    columns = (replace(c, letter=column_letter(at), as_in_source=True) for at, c in enumerate(table.columns, 1))
    shown = Table(tuple(columns), np.arange(2, len(table.rows) + 2), sheet=DATA_SHEET)
    try:
        return Formula(
            formula(shown, with_names(request, {name: table.column(name).name for name in column_names(request)}))
        )
    except NonparamError as error:
        return Formula(str(error))


def _formula(
    table: Table | None, request: Request, own_sheet: str, grids: dict[str, list[Column]], *, live: bool
) -> Formula:
    """The formula over the report's own cells. Adds a sheet to `grids` if the whole table does not hold them."""
    if table and request.is_for_each:
        return _formula_for_each(table, request)
    analysis = catalog.find(request.analysis)
    try:
        prepared = prepare(table, request, repeat_rows=True)
    except TooLargeError as error:
        return Formula(f"No formula takes these data. {error}")
    ranges = data.ranges_in_table(table, prepared) if table else {}
    if ranges is None:
        grids[own_sheet], ranges = data.as_used(own_sheet, prepared)
    if any(len(part.rows) > MOST_ROWS for part in prepared.parts.values()):
        return Formula("The data have more rows than a sheet holds, so no formula takes them.")
    try:
        text = call(analysis, ranges, prepared.options)
    except NoFormula as error:
        return Formula(str(error))
    can_be_live = len(text) < _LONGEST_FORMULA and text.isprintable()
    return Formula(text, _answer(analysis, prepared) if live and can_be_live else ())


def _answer(analysis: AnyAnalysis, prepared: Prepared) -> list[list[Any]]:
    function = first_function(analysis)
    given: dict[str, Any] = {argument.name: argument.default for argument in analysis.arguments} | dict(prepared.given)
    for name, part in prepared.parts.items():  # as the formula sees them: no headings, and rows of this workbook
        given[name] = Cells(tuple(c.cells for c in part.columns), rows=np.arange(2, len(part.rows) + 2))
    try:
        gives = function.answer(**{a.name: given[a.name] for a in function.arguments if given.get(a.name) is not None})
    except NonparamError:
        return []
    return [[gives]] if isinstance(gives, float | int | str) else [list(map(plain, row)) for row in gives]


def _add_record(book: Workbook, work: SavedWork) -> None:
    """A hidden sheet, unlike a part of our own in the archive, survives being saved again by Excel."""
    sheet = new_sheet(book, RECORD_SHEET)
    sheet.sheet_state = "hidden"
    # With a frame around each piece, no program trims its spaces; without "_x", none reads an escape in it.
    text = to_json(work).replace("_x", "\\u005fx")
    for start in range(0, len(text), _RECORD_PIECE):
        sheet.append([cells.text_cell(sheet, f"|{text[start : start + _RECORD_PIECE]}|")])
