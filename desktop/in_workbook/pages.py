"""What a result's sheet holds. What stands above the numbers always takes the same rows, so references to them last."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest

from openpyxl.styles import Font

from desktop.charts import export, plots
from desktop.charts.nomograms import NomogramQuestion, answer, table_of
from desktop.in_workbook.live import Run, formula_for
from desktop.in_workbook.plan import Live, PlanPage
from desktop.in_workbook.watching import TABLE
from desktop.reports.pages.method import write_method
from desktop.reports.pages.page import Entry, Layout, caution_lines, entries_of, widths_of
from desktop.reports.sheets import cells
from nonparam_core.catalog.model import Check, Status, Style
from nonparam_core.cells.table import Table
from nonparam_core.requests.grades import GradeGrid, grid_of
from nonparam_core.requests.numbers import numbers_of, styles_of_numbers
from nonparam_core.requests.outcome import Listed, Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes

STATE, REQUEST, STANDARDS = "Nonparam_state", "Nonparam_request", "Nonparam_standards"
"""The names of hidden cells: whether the data have changed, and what NONPARAM_RUN is asked."""
_ALERT = cells.Look(Font(name="Arial", size=10, bold=True, color="B42318"))
_OF_NUMBERS, _NARROW_REMARKS, _OF_A_GRID = (30, 12, 12, 12, 12, 36), 26, 21
_MOST_CHARTS, _MOST_ACROSS = 12, 200
_ROOM_TO_GROW = " or more words" * 3


def _widest(*layouts: Iterable[float]) -> list[float]:
    return [max(widths) for widths in zip_longest(*layouts, fillvalue=0)]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


class ResultSheet:
    def __init__(self, table: Table | None, request: Request, outcome: AnyOutcome, run: Run | None) -> None:
        """Without a table nothing can change, and without a run the numbers are plain values."""
        self._table, self._request, self._outcome, self._run = table, request, outcome, run
        self.page = self._of_one(outcome) if isinstance(outcome, Outcome) else self._of_series(outcome)

    def _of_one(self, outcome: Outcome) -> PlanPage:
        details = {listing.title for listing in outcome.analysis.listings if listing.detail}
        listings = sorted((one for one in outcome.listings if one.rows), key=lambda one: one.title in details)
        widths = _widest(_OF_NUMBERS, *map(widths_of, listings))
        if len(widths) > len(_OF_NUMBERS):  # a table runs on through the column of remarks
            widths = _widest((*_OF_NUMBERS[:-1], _NARROW_REMARKS), *map(widths_of, listings))
        page = self._opened(widths, landscape=False)
        headings, *rows = entries_of(numbers_of(outcome))
        styled = [
            [replace(entry, style=style) for entry, style in zip(row, styles, strict=True)]
            for row, styles in zip(rows, styles_of_numbers(outcome), strict=True)
        ]
        page.gap()
        page.spilled([headings, *styled], self._formula("numbers"))
        for plot in plots.available(outcome, most=1):
            self._figure(page, export.plot_picture(outcome, plot, self._request.figure))
        for listing in listings:
            self._listing(page, listing)
        self._closed(page, [check for check in outcome.checks if check.status is not Status.WARNING])
        return page

    def _of_series(self, outcomes: Outcomes) -> PlanPage:
        grid = grid_of(outcomes)
        grid = grid if grid and len(grid.columns) <= _MOST_ACROSS else None
        of_grid = [14, *[_OF_A_GRID] * len(grid.columns)] if grid else []
        page = self._opened(_widest(widths_of(outcomes.shown_table), of_grid), landscape=True)
        if grid:
            page.gap()
            page.spilled(self._graded(grid), self._formula("latest"))
            if grid.values:  # its cells then show the signs without their names
                page.paragraph("    ".join(f"{grade.sign} {grade.name}" for grade in grid.legend), cells.SMALL)
        if outcomes.analysis.plots:
            shown = outcomes.series[:_MOST_CHARTS]
            for picture, _ in export.ChartPages(self._request.figure, len(shown)).pictures(shown):
                self._figure(page, picture)
            if len(shown) < len(outcomes):
                page.paragraph(f"The first {len(shown)} of {len(outcomes):,} series. A report has more.", cells.MUTED)
        self._listing(page, outcomes.shown_table)
        self._closed(page, [check for check in outcomes.checks if check.status is Status.NOTE])
        return page

    def _formula(self, part: str) -> str:
        if self._run is None:
            return ""
        return f"=NONPARAM_RUN({TABLE},{REQUEST},{_quoted(part)}{f',{STANDARDS}' if self._run.standards else ''})"

    def _opened(self, widths: Sequence[float], *, landscape: bool) -> PlanPage:
        outcome, own = self._outcome, self._run and self._run.outcome
        page = PlanPage(Layout(outcome.analysis.title, outcome.title, widths, landscape=landscape))
        ledger = outcome.ledger.line if outcome.ledger else ""
        own_ledger = own.ledger.line if own and own.ledger else ""
        follows = own is not None and (own.sentence, own_ledger) == (outcome.sentence, ledger)
        if own:
            still = "cautions, colours and figure" if follows else "words, colours and figure"
            changed = f"The data have changed. The numbers follow, but the {still} need Refresh."
        else:
            changed = "The data have changed. This sheet shows the earlier result until you press Refresh."
        self._alert(page, changed, "Rows were added below the data. They do not count until you press Refresh.")
        sentence = Live(self._formula("sentence"), outcome.sentence + _ROOM_TO_GROW) if follows else outcome.sentence
        page.row(Entry(sentence, page.columns, cells.FINDING), padding=12)
        if cautions := "\n".join(f"Caution. {line}" for line in caution_lines(outcome.warnings)):
            page.row(Entry(cautions, page.columns, cells.WARNING), padding=8)
        else:
            page.hidden_row()
        counted = Live(self._formula("ledger"), ledger) if follows and ledger else ledger
        page.row(Entry(counted, page.columns, cells.SMALL))
        return page

    def _alert(self, page: PlanPage, changed: str, added: str = "") -> None:
        """A row that stays empty for as long as the data are the same."""
        formula = f'=CHOOSE({STATE},"",{_quoted(changed)},{_quoted(added or changed)})'
        page.row(Entry(Live(formula, changed) if self._table else "", page.columns, _ALERT))

    def _figure(self, page: PlanPage, picture: export.Picture) -> None:
        self._alert(page, "This figure shows the earlier data.")
        page.picture(picture, self._outcome.title)

    def _listing(self, page: PlanPage, listing: Listed) -> None:
        page.section(listing.title)
        page.spilled(list(entries_of(listing)), self._formula(listing.title))

    def _graded(self, grid: GradeGrid) -> list[list[Entry]]:
        rows = [[Entry(text) for text in row] for row in grid.texts(as_shown=True)]
        rows[0] = [replace(entry, look=cells.HEADING) for entry in rows[0]]
        if not self._request.figure.get("black_and_white"):
            for (down, across), (grade, _) in grid.cells.items():
                rows[down + 1][across + 1] = replace(rows[down + 1][across + 1], look=cells.TONED[grade.tone])
        return rows

    def _closed(self, page: PlanPage, checks: Sequence[Check]) -> None:
        self._alert(page, "What follows was written for the earlier data.")
        if checks:
            page.paragraph("Checks", cells.SECTION)
        for check in checks:
            page.labelled(check.title if check.title == "Note" else f"{check.title}: {check.status}", check.text)
        page.cautions(self._outcome.warnings)
        write_method(page, self._table, self._request, self._outcome)


def page_of_reading(reading: NomogramQuestion, *, is_live: bool) -> PlanPage:
    readout, listing = answer(reading), table_of(reading)
    page = PlanPage(Layout(readout.title, readout.title, _widest(_OF_NUMBERS, widths_of(listing) if listing else ())))
    page.paragraph(readout.sentence, cells.FINDING)
    page.section("The reading")
    for row in readout.rows:
        formula = formula_for(row.value, readout) if is_live and row in readout.results else ""
        if formula and isinstance(row.value, int | float):
            value = Entry(Live(formula), page.columns - 1, style=row.style, format_like=row.value)
            page.row(Entry(row.label), value)
        else:
            page.labelled(row.label, row.value, style=Style.TEXT if isinstance(row.value, str) else row.style)
    page.labelled("Method published by", readout.source)
    page.gap()
    page.picture(export.nomogram_picture(reading), readout.title)
    if listing:
        page.section(listing.title)
        page.listing(listing)
    return page
