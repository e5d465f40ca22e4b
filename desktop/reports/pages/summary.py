"""The first page of a report."""

import datetime
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from desktop.reports.pages.page import Entry, Layout, NewPage, Page
from desktop.reports.record import DATA_SHEET, MOST_COLUMNS, MOST_ROWS
from desktop.reports.sheets import cells
from nonparam_core.catalog.model import Style
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted
from nonparam_core.version import __version__

_MOST_NOTES = 40


class Finding(NamedTuple):
    """What the summary says of one sheet."""

    sheet: str
    title: str
    sentence: str
    pvalue: float | None = None
    warnings: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()


def write_summary(
    new_page: NewPage, table: Table | None, findings: Sequence[Finding], about: Mapping[str, str]
) -> None:
    page = new_page(Layout("Summary", about.get("title") or "Nonparam report", (4, 28, 58, 11), label_span=2))
    made = f"Saved on {datetime.date.today():%Y-%m-%d} by Nonparam {__version__}."
    page.paragraph(f"{about['author'].rstrip('.')}. {made}" if about.get("author") else made, cells.MUTED)
    if about.get("notes"):
        page.gap()
        for line in about["notes"].splitlines():
            page.paragraph(line)
    if any(finding.changes for finding in findings):
        page.section("What changed")
        for number, finding in enumerate(findings, 1):
            for text in finding.changes:
                page.row(Entry(str(number)), Entry(finding.title), Entry(text, 2))
    if findings:
        page.section("Results")
        headings = (("", "left"), ("Analysis", "left"), ("Finding", "left"), ("p-value", "right"))
        page.row(*(Entry(text, look=cells.HEADING, align=side) for text, side in headings))
    for number, finding in enumerate(findings, 1):
        pvalue = Entry("" if finding.pvalue is None else finding.pvalue, style=Style.P, align="right")
        link = Entry(str(number), look=cells.LINK, link=finding.sheet)
        page.row(link, Entry(finding.title), Entry(finding.sentence), pvalue, padding=6)
        for warning in finding.warnings:
            page.labelled("Caution", warning, cells.WARNING)
    if table is not None and findings:
        _write_source(page, table)
    elif table is not None:
        page.paragraph(f"Data: {_source(table)}, {_size(table)}.", cells.MUTED)
    if page.goes_on_unprinted():
        page.paragraph(
            "The results are stored values, and do not follow changes to the data. "
            "Open this file in Nonparam to get the data and the analyses back, and to work on."
        )
    page.finish()


def _source(table: Table) -> str:
    return (table.source or "typed in") + (f', sheet "{table.sheet}"' if table.sheet else "")


def _size(table: Table) -> str:
    return f"{counted(len(table.rows), 'row')} and {counted(len(table.columns), 'column')}"


def _write_source(page: Page, table: Table) -> None:
    page.section("Data")
    page.labelled("Source", _source(table))
    size = _size(table)
    if len(table.rows) > MOST_ROWS or len(table.columns) >= MOST_COLUMNS:
        size += f"; the sheet {DATA_SHEET} holds as many as it can, and Nonparam restores them all"
    page.row(Entry("Size", 2), Entry(size, 2, cells.LINK, link=DATA_SHEET))
    notes = [*table.notes, *(note for column in table.columns for note in column.notes)]
    for at, note in enumerate(notes[:_MOST_NOTES]):
        page.labelled("" if at else "How they were read", note)
    if notes[_MOST_NOTES:]:
        page.labelled("", "Further notes stand with each analysis that uses their column.")
