"""The page of one analysis, or of one nomogram reading."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.worksheet.formula import ArrayFormula

from desktop.charts import export, plots
from desktop.charts.nomograms import NomogramQuestion, Readout, table_of
from desktop.reports.pages.method import write_method
from desktop.reports.pages.page import Entry, Layout, NewPage, Page
from desktop.reports.sheets import cells
from excel_addin.entries import NO_ADD_IN
from nonparam_core.catalog.model import Style, Value
from nonparam_core.catalog.rows import Row
from nonparam_core.cells.table import Table, column_letter
from nonparam_core.methods.common.results import Result
from nonparam_core.requests.lines import ResultLine, in_unit, lines_of
from nonparam_core.requests.outcome import Listed, Outcome
from nonparam_core.requests.paragraph import paragraph_of
from nonparam_core.requests.request import Request

_VALUE_SPAN = 3
_LONGEST_LISTING = 5_000


class Formula(NamedTuple):
    text: str
    """The formula, or why there is none."""
    stored: Sequence[Sequence[Value]] = ()
    """What it gives, if it is to be live."""


def _widths(listings: Sequence[Listed], least: int = 0) -> list[float]:
    """Of a page's columns: enough of them for each listing, and wider where one holds long texts."""
    widths = [28.0, *[11.5] * (max(7, least, *(len(listing.columns) for listing in listings)) - 1)]
    for row in (row for listing in listings for row in listing.rows[:200]):
        for at, value in enumerate(row):
            if isinstance(value, str):
                widths[at] = max(widths[at], min(0.9 * len(value), 22))
    return widths


def write_analysis(
    new_page: NewPage, number: int, table: Table | None, request: Request, outcome: Outcome, formula: Formula
) -> None:
    """What a client reads comes first, and fits a page."""
    analysis, widths = outcome.analysis, _widths(outcome.listings, 1 + max(map(len, formula.stored), default=0))
    page = new_page(Layout(f"{number}. {analysis.title}", f"{number}. {outcome.title}", widths))
    page.changes(outcome.changes)
    page.finding(outcome.sentence, outcome.warnings, outcome.ledger)
    lines, drawn = list(lines_of(outcome.rows, outcome.result)), plots.in_report(outcome, request.figure)
    details = {listing.title for listing in analysis.listings if listing.detail}
    for plot in drawn[:1]:
        page.picture(export.plot_picture(outcome, plot, request.figure))
    _write_numbers(page, "Results", [line for line in lines if not line.rows[0].detail])
    for listing in (one for one in outcome.listings if one.title not in details):
        _write_listing(page, listing)
    for plot in drawn[1:]:
        page.picture(export.plot_picture(outcome, plot, request.figure))
    page.cautions(outcome.warnings)
    write_method(page, table, request, outcome)
    if page.goes_on_unprinted():
        _write_numbers(page, "More numbers", [line for line in lines if line.rows[0].detail])
        for listing in (one for one in outcome.listings if one.title in details):
            _write_listing(page, listing)
        for plot in (one for one in plots.available(outcome) if one not in drawn):
            page.picture(export.plot_picture(outcome, plot, request.figure))
        page.section("Checks")
        for check in outcome.checks:
            page.labelled(check.title if check.title == "Note" else f"{check.title}: {check.status}", check.text)
        page.labelled("For a paper", paragraph_of(outcome))
        _write_live(page, outcome.rows, formula)
    page.finish()


def write_reading(new_page: NewPage, number: int, reading: NomogramQuestion, answer: Readout) -> None:
    listing, title = table_of(reading), f"{number}. {answer.title}"
    page = new_page(Layout(title, title, _widths([listing] if listing else [])))
    page.finding(answer.sentence, ())
    page.picture(export.nomogram_picture(reading))
    _write_numbers(page, "The reading", list(lines_of(answer.rows, Result())))
    page.labelled("Method published by", answer.source)
    if listing:
        _write_listing(page, listing)
    if page.goes_on_unprinted():
        write_formula(page, Formula(answer.formula))
    page.finish()


def _interval_entries(line: ResultLine, rest: int) -> list[Entry]:
    low, high, confidence, basis = line.rows
    if confidence.value is None:
        return [Entry("no interval", 3), Entry(low.unit.text, rest)]
    ends = [Entry("" if row.value is None else in_unit(row), style=row.style) for row in (low, high)]
    how = {"exact": "", "at least": "or more"}.get(str(basis.value), "roughly")
    return [
        *ends,
        Entry(confidence.value, style=Style.PERCENT),
        Entry("; ".join(filter(None, (how, low.unit.text))), rest),
    ]


def _write_numbers(page: Page, title: str, lines: Sequence[ResultLine]) -> None:
    """An interval stands beside its estimate."""
    if not lines:
        return
    intervals = {line.rows[0].interval: line for line in lines if len(line.rows) > 1}
    rest = page.columns - 5
    page.gap()
    headings = ("Value", "Low", "High", "Confidence") if intervals else ("",) * 4
    spans = zip(headings, (1, 1, 1, rest + 1), strict=True)
    page.row(Entry(title, look=cells.SECTION), *(Entry(text, span, cells.OVER) for text, span in spans))
    named = {line.name for line in lines}
    for line in lines:
        row = line.rows[0]
        if len(line.rows) > 1:
            if row.interval not in named:
                page.row(Entry(row.interval), Entry(""), *_interval_entries(line, rest))
        elif line.name in intervals:
            page.row(
                Entry(line.name), Entry(in_unit(row), style=row.style), *_interval_entries(intervals[line.name], rest)
            )
        elif line.is_number and (row.unit.text or line.basis):
            page.row(
                Entry(line.name),
                Entry(in_unit(row), style=row.style),
                Entry(line.basis or row.unit.text, page.columns - 2),
            )
        elif not any(other.basis and other.basis == line.text for other in lines[:1]):
            page.labelled(line.name, in_unit(row), style=row.style)


def _write_live(page: Page, rows: Sequence[Row], formula: Formula) -> None:
    """Where the formula spills these very rows, each live value stands beside its stored one."""
    if [row[0] for row in formula.stored[:2]] != [row.label for row in rows[:2]] or len(formula.stored[0]) != 2:
        write_formula(page, formula)
        return
    write_formula(page, formula._replace(stored=()))
    rest, styles = page.columns - _VALUE_SPAN - 1, {row.label: row.style for row in rows}
    page.row(*(Entry(text, span, cells.HEADING) for text, span in (("", 1), ("Stored", _VALUE_SPAN), ("Live", rest))))
    first = _live(f"INDEX({formula.text[1:]},0,2)", page.next_row, _VALUE_SPAN + 1, len(formula.stored), 1)
    for at, (label, value) in enumerate(formula.stored):
        style = styles.get(str(label), Style.NUMBER)
        twin = _live_entry("" if at else first, value, style)
        page.row(Entry(label), Entry(value, _VALUE_SPAN, style=style), twin, Entry("", rest - 1))


def write_formula(page: Page, formula: Formula) -> None:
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
    if listing.rows:
        page.section(listing.title)
        page.listing(listing._replace(rows=listing.rows[:_LONGEST_LISTING]))
    if len(listing.rows) > _LONGEST_LISTING:
        page.paragraph(f"The first {_LONGEST_LISTING:,} of {len(listing.rows):,} rows are shown.", cells.MUTED)
