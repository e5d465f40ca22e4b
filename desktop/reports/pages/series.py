"""The pages of an analysis of many series: what needs attention, the grid, the table, and the small charts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from desktop.charts import export
from desktop.files.progress import Progress
from desktop.reports.pages.analysis import Formula, write_formula
from desktop.reports.pages.method import write_method
from desktop.reports.pages.page import Entry, Layout, NewPage, Page, widths_of
from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.catalog.model import Grade, Status, Style
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import listed
from nonparam_core.requests import choosing
from nonparam_core.requests.grades import GradeGrid, grid_of
from nonparam_core.requests.outcome import Listed
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import REMARKS, Outcomes, Series

MOST_CHARTS, MOST_IN_GRID = 5_000, 50_000
_BESIDE_THE_FINDING = (24, 4)
"""The rows and the columns of the largest grid that stands on the first page."""

_MOST_IN_WORDS = 6
"""A grid of more columns shows only the signs of the verdicts, unless it has values to show."""

_GRID_WIDTH = 150  # characters across a page
_MOST_TO_ATTEND, _MOST_IN_A_LINE = 40, 30
_SIGNIFICANT = Grade("Significant", "●", 2)


def _look(grade: Grade, request: Request) -> Look:
    return cells.RULED if request.figure.get("black_and_white") else cells.TONED[grade.tone]


def _named(grade: Grade) -> str:
    return f"{grade.sign}\N{NO-BREAK SPACE}{grade.name}"


def _to_attend(outcomes: Outcomes, request: Request) -> dict[tuple[Grade, str], list[str]]:
    """By verdict, the worst first, and by well or other first label: the rest of the labels of each series."""
    found: dict[tuple[Grade, str], list[str]] = {}
    first, is_graded = choosing.leading_label(outcomes, request.figure), bool(outcomes.counts)
    for at in choosing.chosen(outcomes, {**request.figure, choosing.ONLY: ()}):
        one = outcomes.series[at]
        tested = [("", _SIGNIFICANT)] if choosing.is_significant(outcomes, one) else []
        for site, grade in choosing.grades_in(outcomes, one) if is_graded else tested:
            labels = [site, *one.labels] if site else [one.labels[first], *one.labels[:first], *one.labels[first + 1 :]]
            place, what = (labels[0], ", ".join(labels[1:])) if labels[1:] else ("", labels[0])
            what = f"{labels[1]} ({', '.join(labels[2:])})" if labels[2:] else what
            if grade.tone > 0:
                found.setdefault((grade, place), []).append(f"{what}\N{NO-BREAK SPACE}*" if one.warnings else what)
    places = {place: at for at, place in enumerate(dict.fromkeys(place for _, place in found))}
    return {key: found[key] for key in sorted(found, key=lambda key: (-key[0].tone, key[0].name, places[key[1]]))}


def _write_attention(page: Page, outcomes: Outcomes, request: Request) -> None:
    if not (found := _to_attend(outcomes, request)):
        return
    page.section("What needs attention")
    for (grade, place), names in list(found.items())[:_MOST_TO_ATTEND]:
        text = "; ".join(names[:_MOST_IN_A_LINE])
        text += f"; and {len(names) - _MOST_IN_A_LINE:,} more" if names[_MOST_IN_A_LINE:] else ""
        where = [Entry(place)] if place else []
        page.row(Entry(_named(grade), look=_look(grade, request)), *where, Entry(text, page.columns - 1 - len(where)))
    if left := sum(map(len, list(found.values())[_MOST_TO_ATTEND:])):
        page.paragraph(f"{left:,} more stand in the table.", cells.MUTED)
    if any(name.endswith("\N{NO-BREAK SPACE}*") for names in found.values() for name in names):
        page.paragraph("* See the remarks on this series in the table.", cells.SMALL)


def _is_brief(grid: GradeGrid) -> bool:
    return len(grid.columns) > _MOST_IN_WORDS and not grid.values


def _grid_rows(outcomes: Outcomes, request: Request, grid: GradeGrid) -> list[list[Entry]]:
    is_brief = _is_brief(grid)
    side = "center" if is_brief else "left"

    def entry(place: tuple[int, int]) -> Entry:
        if place not in grid.cells:
            return Entry("")
        grade, at = grid.cells[place]
        text = grade.sign if is_brief else grid.shown(place)
        mark = ("*" if is_brief else " *") if outcomes.series[at].warnings else ""
        return Entry(text + mark, look=_look(grade, request), align=side)

    headings = [
        Entry(grid.corner, look=cells.HEADING),
        *(Entry(t, look=cells.HEADING, align=side) for t in grid.columns),
    ]
    across = range(len(grid.columns))
    return [headings, *([Entry(name), *(entry((down, at)) for at in across)] for down, name in enumerate(grid.rows))]


def _write_grid(page: Page, outcomes: Outcomes, request: Request, grid: GradeGrid) -> None:
    shown = {grade for grade, _ in grid.cells.values()}
    key = [_named(grade) for grade in grid.legend if grade in shown and (_is_brief(grid) or grid.values)]
    if any(outcomes.series[at].warnings for _, at in grid.cells.values()):
        key.append("* See the remarks on this series in the table.")
    if request.figure.get(choosing.ONLY):
        key.append("An empty cell has another verdict, or no data.")
    page.table(_grid_rows(outcomes, request, grid), key=";  ".join(one.rstrip(".") for one in key))


def _write_large_grid(new_page: NewPage, number: int, outcomes: Outcomes, request: Request, grid: GradeGrid) -> None:
    """On pages of its own, with its longer side running down."""
    grid = grid.turned() if len(grid.columns) > max(len(grid.rows), _MOST_IN_WORDS) else grid
    longest = max(len(word) for name in grid.columns for word in name.split() or [""])
    each = min(longest + 2.5, 16) if _is_brief(grid) else 21
    first = min(max(map(len, grid.rows)) + 2, 36)
    across = min(len(grid.columns), int((_GRID_WIDTH - first) / max(each, 4)))
    widths = (first, *[max(each, 4)] * across)
    page = new_page(Layout(f"{number}. Grid", f"{number}. The grid", widths, landscape=sum(widths) > 100))
    _write_grid(page, outcomes, request, grid)
    page.finish()


def write_overview(
    new_page: NewPage, number: int, table: Table | None, request: Request, outcomes: Outcomes, formula: Formula
) -> None:
    positions = choosing.chosen(outcomes, request.figure)
    grid = grid_of(outcomes, positions)
    is_small = grid and len(grid.rows) <= _BESIDE_THE_FINDING[0] and len(grid.columns) <= _BESIDE_THE_FINDING[1]
    layout = Layout(f"{number}. {outcomes.analysis.title}", f"{number}. {outcomes.title}", (22, 14, 21, 21, 21))
    page = new_page(layout)
    page.changes(outcomes.changes)
    page.finding(outcomes.sentence, outcomes.warnings, outcomes.ledger)
    if outcomes.counts:
        page.paragraph(";  ".join(f"{_named(grade)}:\N{NO-BREAK SPACE}{count:,}" for grade, count in outcomes.counts))
    _write_attention(page, outcomes, request)
    if only := request.figure.get(choosing.ONLY):
        which = f"{len(positions):,} of {len(outcomes):,} series that are {choosing.in_words(only)}"
        page.paragraph(f"What follows shows only the {which}.", cells.WARNING)
    if grid and is_small:
        page.section("The grid")
        _write_grid(page, outcomes, request, grid)
    for check in (one for one in outcomes.checks if one.status is Status.NOTE):
        page.paragraph(check.text, cells.SMALL)
    page.cautions(outcomes.warnings)
    write_method(page, table, request, outcomes)
    if page.goes_on_unprinted():
        write_formula(page, formula)
    page.finish()
    if grid and not is_small and len(grid.rows) * len(grid.columns) <= MOST_IN_GRID:
        _write_large_grid(new_page, number, outcomes, request, grid)


def _remarks(series: Series) -> list[str]:
    """Without its own name, which the row has already, so that others can share them."""
    texts = [str(series.error)] if series.error else [check.text for check in series.warnings]
    name = re.compile(rf"(?<![\w-]){re.escape(series.subject)}(?![\w-])") if texts and series.subject else None
    texts = [name.sub(lambda found: "this series" if found.start() else "This series", t) if name else t for t in texts]
    return list(dict.fromkeys(texts))


def table_of_series(number: int, request: Request, outcomes: Outcomes) -> tuple[Layout, Listed, list[str]]:
    """The chosen rows, and the notes under them: a remark that several share is said once."""
    positions, (title, columns, rows) = choosing.chosen(outcomes, request.figure), outcomes.shown_table
    counts = Counter(text for at in positions for text in _remarks(outcomes.series[at]))
    notes = {text: note for note, text in enumerate((text for text, count in counts.most_common() if count > 1), 1)}
    place, shown = columns.index((REMARKS, Style.TEXT)), []
    for at in positions:
        own = _remarks(outcomes.series[at])
        cited = [str(note) for note in sorted(notes[text] for text in own if text in notes)]
        said = [f"Note{'s' if cited[1:] else ''}\N{NO-BREAK SPACE}{listed(cited, 99)}."] if cited else []
        remarks = " ".join([*said, *(text for text in own if text not in notes)])
        shown.append([*rows[at][:place], remarks, *rows[at][place + 1 :]])
    table = Listed(title, columns, shown)
    layout = Layout(f"{number}. Table", f"{number}. Each series", widths_of(table), len(outcomes.by), landscape=True)
    return layout, table, [f"Note {note}: {text}" for text, note in notes.items()]


def write_charts(new_page: NewPage, number: int, request: Request, outcomes: Outcomes, progress: Progress) -> None:
    """Under a heading for each well or substance, unless each would head a single chart."""
    every = [outcomes.series[at] for at in choosing.chosen(outcomes, request.figure)]
    if not (outcomes.analysis.plots and every) or request.figure.get("plots") == []:
        return
    shown, first = every[:MOST_CHARTS], choosing.leading_label(outcomes, request.figure)
    groups: Sequence[tuple[str, list[Series]]] = [
        (f"{outcomes.by[first]}: {label}", list(own)) for label, own in groupby(shown, lambda one: one.labels[first])
    ]
    which = "A chart of each series" if shown == every else f"The first {len(shown):,} of {len(every):,} series"
    page = new_page(Layout(f"{number}. Charts", f"{number}. {which}", (98,)))
    charts, done = export.ChartPages(request.figure, len(shown)), 0
    for heading, own in groups if 2 * len(groups) <= len(shown) else [("", shown)]:
        if heading:
            page.section(heading)
        for picture, count in charts.pictures(own):
            page.picture(picture)
            done += count
            progress(done / len(shown))
    page.finish()
