"""The pages of an analysis of many series: the finding with its grid, the table, and the small charts."""

from __future__ import annotations

from desktop.charts import export
from desktop.files.progress import Progress
from desktop.reports.pages.analysis import Formula, write_formula
from desktop.reports.pages.method import write_method
from desktop.reports.pages.page import Entry, Layout, NewPage, Page, widths_of
from desktop.reports.sheets import cells
from nonparam_core.catalog.model import Status
from nonparam_core.cells.table import Table
from nonparam_core.requests.grades import Grid, grid_of
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes

MOST_CHARTS, MOST_IN_GRID = 240, 5_000
_ACROSS = 6


def _graded(outcomes: Outcomes, grid: Grid, place: tuple[int, int], *, plain: bool) -> Entry:
    if place not in grid.cells:
        return Entry("")
    grade, series = grid.cells[place]
    mark = " *" if outcomes.series[series].warnings else ""
    return Entry(grid.shown(place) + mark, look=cells.RULED if plain else cells.TONED[grade.tone])


def _write_grid(page: Page, outcomes: Outcomes, grid: Grid, *, plain: bool) -> None:
    """A wide one is cut into bands."""
    for start in range(0, len(grid.columns), _ACROSS):
        band = range(start, min(start + _ACROSS, len(grid.columns)))
        page.gap()
        page.row(*(Entry(text, look=cells.HEADING) for text in (grid.corner, *(grid.columns[at] for at in band))))
        for down, name in enumerate(grid.rows):
            page.row(Entry(name), *(_graded(outcomes, grid, (down, across), plain=plain) for across in band))
    if any(one.warnings for one in outcomes.series):
        page.paragraph("* See the remarks on this series in the table.", cells.SMALL)


def write_overview(
    new_page: NewPage, number: int, table: Table | None, request: Request, outcomes: Outcomes, formula: Formula
) -> None:
    grid = grid_of(outcomes)
    grid = grid if grid and len(grid.rows) * len(grid.columns) <= MOST_IN_GRID else None
    across = max(min(len(grid.columns), _ACROSS), 4) if grid else 4
    layout = Layout(f"{number}. {outcomes.analysis.title}", f"{number}. {outcomes.title}", (16, *[21] * across))
    page = new_page(layout._replace(landscape=across > 4 or not grid))
    page.changes(outcomes.changes)
    page.finding(outcomes.sentence, outcomes.warnings, outcomes.ledger)
    if outcomes.counts:
        page.paragraph(outcomes.counts_line)
    if grid:
        _write_grid(page, outcomes, grid, plain=bool(request.figure.get("black_and_white")))
    for check in (one for one in outcomes.checks if one.status is Status.NOTE):
        page.paragraph(check.text, cells.SMALL)
    page.cautions(outcomes.warnings)
    write_method(page, table, request, outcomes)
    if page.goes_on_unprinted():
        write_formula(page, formula)
    page.finish()


def table_layout(number: int, outcomes: Outcomes) -> Layout:
    return Layout(f"{number}. Table", f"{number}. Each series", widths_of(outcomes.shown_table), landscape=True)


def write_charts(new_page: NewPage, number: int, request: Request, outcomes: Outcomes, progress: Progress) -> None:
    if not outcomes.analysis.plots:
        return
    shown = outcomes.series[:MOST_CHARTS]
    which = (
        f"The first {len(shown)} of {len(outcomes):,} series"
        if len(shown) < len(outcomes)
        else "A chart of each series"
    )
    page = new_page(Layout(f"{number}. Charts", f"{number}. {which}", (140,), landscape=True))
    for done, png in enumerate(export.chart_pages(shown, request.figure)):
        progress(min(12 * done / len(shown), 1))
        page.picture(png)
    page.finish()
