"""The sheet of one analysis, or of one nomogram reading."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from openpyxl.worksheet.formula import ArrayFormula

from desktop.charts import export, plots
from desktop.charts.nomograms import Reading, Readout, table_of
from desktop.reports.sheets import cells
from desktop.reports.sheets.page import Entry, Page
from excel_addin.entries import NO_ADD_IN
from nonparam_core.catalog.model import Kind, Status, Style, Value
from nonparam_core.catalog.rows import Row
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.outcome import Listed, Outcome
from nonparam_core.requests.request import Request
from nonparam_core.tables.table import Table, column_letter

_VALUE_SPAN = 3
_LONGEST_LISTING = 5_000


class Formula(NamedTuple):
    text: str
    """The formula, or why there is none."""
    stored: Sequence[Sequence[Value]] = ()
    """What it gives, if it is to be live."""


def _widths(listings: Sequence[Listed], least: int = 0) -> list[float]:
    """Of a page's columns: enough of them for each listing, and wider where one holds long texts."""
    widths = [30.0, *[12.0] * (max(7, least, *(len(listing.columns) for listing in listings)) - 1)]
    for row in (row for listing in listings for row in listing.rows[:200]):
        for at, value in enumerate(row):
            if isinstance(value, str):
                widths[at] = max(widths[at], min(0.9 * len(value), 22))
    return widths


def write_analysis(
    sheet: Any, title: str, table: Table | None, request: Request, outcome: Outcome, formula: Formula
) -> None:
    analysis = outcome.analysis
    page = Page(sheet, title, _widths(outcome.listings, 1 + max(map(len, formula.stored), default=0)))
    page.paragraph(analysis.question, cells.MUTED)
    page.paragraph(outcome.sentence, cells.FINDING)
    is_beside = [row[0] for row in formula.stored[: len(outcome.rows)]] == [row.label for row in outcome.rows]
    _write_numbers(page, "Results", outcome.rows, formula.text if is_beside else "")
    for plot in plots.available(outcome):
        page.picture(export.plot_png(outcome, plot))
    for listing in outcome.listings:
        _write_listing(page, listing)
    page.section("Checks")
    for check in outcome.checks:
        label = check.title if check.title == "Note" else f"{check.title}: {check.status}"
        page.labelled(label, check.text, cells.WARNING if check.status is Status.WARNING else cells.RULED)
    for at, assumption in enumerate(analysis.assumptions):
        page.labelled("" if at else "Assumed, and for you to judge", assumption)
    page.section("Method")
    page.labelled("Why this method", analysis.why)
    page.labelled("Published by", analysis.source)
    for label, value in _settings(table, request, outcome):
        page.labelled(label, value)
    page.labelled("To cite", outcome.paragraph)
    _write_formula(page, formula._replace(stored=()) if is_beside else formula)
    page.finish()


def write_reading(sheet: Any, title: str, reading: Reading, answer: Readout) -> None:
    listing = table_of(reading)
    page = Page(sheet, title, _widths([listing] if listing else []))
    page.paragraph(answer.sentence, cells.FINDING)
    _write_numbers(page, "The reading", answer.rows)
    page.labelled("Method published by", answer.source)
    _write_formula(page, Formula(answer.formula))
    page.picture(export.nomogram_png(reading))
    if listing:
        _write_listing(page, listing)
    page.finish()


def _write_numbers(page: Page, title: str, rows: Sequence[Row], live: str = "") -> None:
    """`live` is a formula that spills these very rows, as labels and values."""
    page.section(title)
    if not live:
        for row in rows:
            page.labelled(row.label, row.value, style=row.style)
        return
    rest = page.columns - _VALUE_SPAN - 1
    page.row(*(Entry(text, span, cells.HEADING) for text, span in (("", 1), ("Stored", _VALUE_SPAN), ("Live", rest))))
    first = _live(f"INDEX({live[1:]},0,2)", page.next_row, _VALUE_SPAN + 1, len(rows), 1)
    for at, row in enumerate(rows):
        twin = _live_entry("" if at else first, row.value, row.style)
        page.row(Entry(row.label), Entry(row.value, _VALUE_SPAN, style=row.style), twin, Entry("", rest - 1))


def _write_formula(page: Page, formula: Formula) -> None:
    look = cells.CODE if formula.text.startswith("=") else cells.RULED
    page.row(Entry("Worksheet formula (add-in)"), Entry(formula.text, page.columns - 1, look))
    for at, row in enumerate(formula.stored):
        page.row(Entry("" if at else "It gave (stored)"), *map(Entry, row))
    for at, row in enumerate(formula.stored):
        first = _live(formula.text[1:], page.next_row, 1, len(formula.stored), len(row))
        twins = [_live_entry("" if at or column else first, value) for column, value in enumerate(row)]
        page.row(Entry("" if at else "It gives (live)"), *twins)


def _live(call: str, row: int, column: int, height: int, width: int) -> ArrayFormula:
    area = f"{column_letter(column)}{row}:{column_letter(column + width - 1)}{row + height - 1}"
    return ArrayFormula(area, f'=IF(ISERROR(NONPARAM_VERSION()),"{NO_ADD_IN}",{call})')


def _live_entry(content: Any, stored: Value, style: Style = Style.NUMBER) -> Entry:
    return Entry(content, style=style, format_like=None if isinstance(stored, str) else stored)


def _write_listing(page: Page, listing: Listed) -> None:
    if not listing.rows:
        return
    page.section(listing.title)
    styles = [style for _, style in listing.columns]
    sides = ["left" if style is Style.TEXT or not at else "right" for at, style in enumerate(styles)]
    sides = ["center" if at and side == "left" else side for at, side in enumerate(sides)]
    page.row(
        *(Entry(name, 1, cells.HEADING, align=side) for (name, _), side in zip(listing.columns, sides, strict=True))
    )
    for row in listing.rows[:_LONGEST_LISTING]:
        page.row(*(Entry(value, style=s, align=side) for value, s, side in zip(row, styles, sides, strict=True)))
    if len(listing.rows) > _LONGEST_LISTING:
        page.paragraph(f"The first {_LONGEST_LISTING:,} of {len(listing.rows):,} rows are shown.", cells.MUTED)


def _settings(table: Table | None, request: Request, outcome: Outcome) -> Iterator[tuple[str, Value]]:
    """All that it takes to repeat the analysis."""
    arguments = {argument.name: argument for argument in outcome.analysis.arguments}
    split = "groups" in request.columns and "groups" not in arguments
    for name, headings in request.columns.items():
        if headings and table:
            label = "Values" if split and name == "x" else arguments[name].label if name in arguments else name.title()
            yield label, listed([table.column(heading).name for heading in headings], 40)
    for name, argument in arguments.items():
        value = request.options.get(name)
        value = argument.default if value is None else value
        if value is not None and not request.columns.get(name):
            if argument.kind is Kind.SWITCH:
                value = "yes" if value else "no"
            yield argument.label, listed(list(map(cell_text, value)), 40) if isinstance(value, list | tuple) else value
    if request.filters:
        yield "Only rows where", " and ".join(map(str, request.filters))
    if isinstance(outcome.result, TestResult) and outcome.result.p.seed is not None:
        yield "Seed of the simulation", outcome.result.p.seed
