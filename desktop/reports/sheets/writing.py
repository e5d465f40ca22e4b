"""Putting the sheets of a report together."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np
from openpyxl import Workbook

from desktop.charts.nomograms import Reading, answer
from desktop.files.options import Progress, part_of
from desktop.reports.formulas import NoFormula, call, first_function
from desktop.reports.package import write_package
from desktop.reports.record import DATA_SHEET, MOST_ROWS, RECORD_SHEET, NomogramReading, SavedWork, to_json
from desktop.reports.sheets import cells, data
from desktop.reports.sheets.analysis import Formula, write_analysis, write_reading
from desktop.reports.sheets.summary import Finding, write_summary
from nonparam_core.catalog.model import AnyAnalysis, Status
from nonparam_core.catalog.rows import plain
from nonparam_core.cells.ranges import Cells
from nonparam_core.errors import NonparamError, TooLargeError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.preparing import Prepared, prepare
from nonparam_core.requests.request import Request
from nonparam_core.tables.table import Column, Table
from nonparam_core.version import __version__

_LONGEST_NAME, _LONGEST_FORMULA = 31, 8000
_RECORD_PIECE = 30_000


def write_workbook(
    file: BinaryIO,
    table: Table | None,
    analyses: Sequence[tuple[Request, Outcome]],
    readings: Sequence[NomogramReading],
    *,
    live: bool,
    about: Mapping[str, str],
    progress: Progress,
) -> None:
    book = Workbook(write_only=True)
    cells.set_default_font(book)
    book.properties.creator, book.properties.title = f"Nonparam {__version__}", "Nonparam report"
    try:
        summary, findings = book.create_sheet("Summary"), list[Finding]()
        grids = {DATA_SHEET: data.whole_table(table)} if table else {}
        for number, (request, outcome) in enumerate(analyses, 1):
            progress(0.4 * len(findings) / (len(analyses) + len(readings)))
            formula = _formula(table, request, outcome.analysis, f"{DATA_SHEET} {number}", grids, live=live)
            findings.append(_add_analysis(book, number, table, request, outcome, formula))
        for number, saved in enumerate(readings, len(findings) + 1):
            progress(0.4 * len(findings) / (len(analyses) + len(readings)))
            findings.append(_add_reading(book, number, Reading(*saved)))
        write_summary(summary, table, findings)
        rows = {}
        for at, (name, columns) in enumerate(grids.items()):
            share = part_of(progress, 0.4 + 0.6 * at / len(grids), 0.4 + 0.6 * (at + 1) / len(grids))
            rows[name] = data.write_columns(book.create_sheet(name), columns, share)
        progress(0.4)
        _add_record(book, SavedWork(table, tuple(request for request, _ in analyses), tuple(readings), about))
        write_package(file, book, rows)
    except BaseException:
        _discard(book)
        raise


def _discard(book: Any) -> None:
    """Streamed sheets wait in temporary files, which hold the user's data and fill the disk."""
    for sheet in book.worksheets:
        with suppress(Exception):
            sheet.close()
        with suppress(Exception):
            sheet._writer.cleanup()


def sheet_name(title: str) -> str:
    name = re.sub(r"[\\/*?:\[\]]", " ", title)
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME + 1].rpartition(" ")[0]
    return re.sub(r"( (a|an|and|by|for|from|in|of|on|the|to|with))+$", "", name.rstrip("', "))


def _add_analysis(
    book: Workbook, number: int, table: Table | None, request: Request, outcome: Outcome, formula: Formula
) -> Finding:
    title = f"{number}. {outcome.analysis.title}"
    sheet = book.create_sheet(sheet_name(title))
    write_analysis(sheet, title, table, request, outcome, formula)
    pvalue = outcome.result.pvalue if isinstance(outcome.result, TestResult) else None
    warnings = tuple(check.text for check in outcome.checks if check.status is Status.WARNING)
    return Finding(sheet.title, outcome.analysis.title, outcome.sentence, pvalue, warnings)


def _add_reading(book: Workbook, number: int, reading: Reading) -> Finding:
    read = answer(reading)
    title = f"{number}. {read.title}"
    sheet = book.create_sheet(sheet_name(title))
    write_reading(sheet, title, reading, read)
    return Finding(sheet.title, read.title, read.sentence)


def _formula(
    table: Table | None,
    request: Request,
    analysis: AnyAnalysis,
    own_sheet: str,
    grids: dict[str, list[Column]],
    *,
    live: bool,
) -> Formula:
    """The formula over the report's own cells. Adds a sheet to `grids` if the whole table does not hold them."""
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
    sheet = book.create_sheet(RECORD_SHEET)
    sheet.sheet_state = "hidden"
    # With a frame around each piece, no program trims its spaces; without "_x", none reads an escape in it.
    text = to_json(work).replace("_x", "\\u005fx")
    for start in range(0, len(text), _RECORD_PIECE):
        sheet.append([cells.text_cell(sheet, f"|{text[start : start + _RECORD_PIECE]}|")])
