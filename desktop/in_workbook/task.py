"""One press of Analyse, Edit or Refresh: from the spreadsheet's snapshot to the plan of what it is to write."""

from __future__ import annotations

import datetime
from dataclasses import replace
from pathlib import Path

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.state import Item, Origin
from desktop.files.formats.grid import Area
from desktop.in_workbook import watching
from desktop.in_workbook.live import NotLive, Run, tried_run
from desktop.in_workbook.pages import REQUEST, STANDARDS, STATE, ResultSheet, page_of_reading
from desktop.in_workbook.plan import Live, PlanPage, Step
from desktop.in_workbook.record import Record, as_cells, is_of_the_record, record_on
from desktop.in_workbook.snapshot import PROBLEMS, Selection, Snapshot, address, places_in, save_as_file
from desktop.reports.pages.report import sheet_name
from desktop.reports.sheets import cells
from excel_addin.local_formulas import Dialect, as_typed_in
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.cells.table import Table, column_index, column_letter
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request, column_names, with_names
from nonparam_core.version import __version__

_FOR_CALC = Dialect(";", ".", is_calc=True)
_LONGEST_NAME = 26  # which leaves room for a number
_LASTING_PROBLEMS = ("closed", "deleted", "result deleted", "no result")


class InTheWay(InputError):
    """Rewriting the result's sheet would overwrite cells of the user's."""


class Task:
    def __init__(self, snapshot: Snapshot, folder: Path) -> None:
        """Raises an InputError if there is nothing to work on. `folder` is for a copy of the selection."""
        if snapshot.problem in _LASTING_PROBLEMS:
            raise InputError(PROBLEMS[snapshot.problem])
        if snapshot.data and snapshot.data.skips_cells:
            raise InputError("Select one rectangle of cells, or several columns over the same rows.")
        self.snapshot, self._folder, self._copies = snapshot, folder, 0
        self.record = record_on(snapshot.result) if snapshot.result else None
        self.takes_new_rows = False
        self.rewrites = snapshot.result is not None
        self._options = self.record.table.chosen if self.record and self.record.table else ReadOptions(table=0)
        self._top = self.record.corner[0] if self.record else snapshot.data.top if snapshot.data else 0

    def take(self, snapshot: Snapshot) -> bool:
        """A later snapshot. Says whether the data have changed, and raises an InputError if nothing may be written."""
        if snapshot.problem:
            raise InputError(PROBLEMS[snapshot.problem])
        before, self.snapshot = self.snapshot, snapshot
        self.record = record_on(snapshot.result) if snapshot.result else None
        return _apart_from_its_sheet(before.data) != _apart_from_its_sheet(snapshot.data)

    # The data

    @property
    def data(self) -> Selection | None:
        data = self.snapshot.data
        if data is None or data.is_empty:
            return None
        return replace(data, height=data.height + data.rows_below) if self.takes_new_rows else data

    @property
    def place(self) -> str:
        return f'{address(self.data.area)} of the sheet "{self.data.sheet}"' if self.data else ""

    @property
    def problem(self) -> str:
        return PROBLEMS.get(self.snapshot.problem, "")

    @property
    def new_rows(self) -> str:
        """The rows that were added below the data since the result was written, in words."""
        data = self.snapshot.data
        if data is None or self.record is None or data.rows_below <= self.record.rows_below:
            return ""
        first, last = data.area.bottom + 2, data.area.bottom + 1 + data.rows_below
        rows = f"Row {first} stands" if first == last else f"Rows {first} to {last} stand"
        return f"{rows} just below the data, which are {self.place}."

    def origin(self, options: ReadOptions | None = None) -> Origin:
        """The data as a file, to be read as before. A row of headings that the user named has moved with them."""
        assert self.data
        options = options or self._options
        if options.heading_row:
            options = replace(options, heading_row=options.heading_row + self.data.top - self._top)
        self._copies, self._top = self._copies + 1, self.data.top
        path = self._folder / str(self._copies) / "Selection.xlsx"
        path.parent.mkdir()
        save_as_file(self.data, path)
        return Origin(path, options)

    def selected_names(self, table: Table) -> list[str]:
        chosen = self.data.chosen_columns if self.data else set()
        return [column.name for column in table.columns if column_index(column.letter) in chosen]

    def taken_up(self, table: Table) -> tuple[Table, list[Item]]:
        """The table with what the user said of its columns before, and the analysis that the sheet holds."""
        table = replace(table, source=self.place) if self.data else table
        if self.record is None:
            return table, []
        item, old = self.record.item, self.record.table
        if old is None or self.data is None or isinstance(item, NomogramQuestion):
            return table, [item]
        # A column without a heading goes by its letter, which changes when one is inserted before the data.
        moved = self.data.left - self.record.corner[1]
        names = {
            one.name: f"Column {column_letter(column_index(one.letter) + moved)}"
            for one in old.columns
            if one.name == f"Column {one.letter}"
        }
        roles = {names.get(one.name, one.name): one.role for one in old.columns}
        columns = tuple(replace(one, role=roles.get(one.name, "")) for one in table.columns)
        return replace(table, columns=columns), [with_names(item, names)]

    # The plan

    def plan_for_reading(self, reading: NomogramQuestion, *, is_live: bool) -> list[Step]:
        return self._plan(page_of_reading(reading, is_live=is_live), Record(reading, None, is_live), [], [])

    def plan_for(self, table: Table, request: Request, outcome: AnyOutcome, *, is_live: bool) -> list[Step]:
        if self.data is None or not column_names(request):
            return self._plan(ResultSheet(None, request, outcome, None).page, Record(request, None, is_live), [], [])
        data, run, kind = self.data, None, "The numbers are plain values."
        try:
            if is_live:
                run, kind = tried_run(data, table, request, outcome), "The numbers are formulas that need the add-in."
        except NotLive as reason:
            kind = f"The numbers are plain values, because {reason}."
        page = ResultSheet(table, request, outcome, run).page
        written = f"Written by Nonparam {__version__} on {datetime.date.today()}, from {self.place}."
        page.paragraph(f"{written} {kind}", cells.MUTED)
        names, last = _watch(page, data, run, heeds_hidden_rows=table.chosen.hidden_rows == "exclude")
        return self._plan(page, Record(request, table, is_live, (data.top, data.left), data.rows_below), names, last)

    def _plan(self, page: PlanPage, record: Record, names: list[Step], last: list[Step]) -> list[Step]:
        page.hidden_row(*as_cells(replace(record, page=page.area, filled=tuple(page.filled))))
        first = self._clearing(page.area) if self.rewrites else ["add", "", self._free_name(page.layout.name)]
        formulas = page.formula_steps()
        if self.snapshot.is_calc:
            formulas = [[step, place, as_typed_in(text, _FOR_CALC)] for step, place, text in formulas]
        # From the foot up, as the page's formulas refer to the hidden rows there.
        return [first, *page.cell_steps(), ["mark", "A1", watching.RESULT], *names, *formulas[::-1], *last]

    def _free_name(self, title: str) -> str:
        name, taken = sheet_name(title, _LONGEST_NAME), {sheet.casefold() for sheet in self.snapshot.sheets}
        names = (f"{name} ({number})" if number > 1 else name for number in range(1, len(taken) + 2))
        return next(one for one in names if one.casefold() not in taken)

    def _clearing(self, new: Area) -> Step:
        sheet, record = self.snapshot.result, self.record
        assert sheet and record
        of_record = [(row, column) for row, column, cell in sheet.filled() if is_of_the_record(cell)]
        ours = {*(place for area in record.filled for place in places_in(area)), *of_record}
        bottom = max(new.bottom, *(row for row, _ in of_record))
        right = max(new.right, record.page.right, *(column for _, column in of_record))
        theirs = [
            f"{column_letter(column)}{row + 1}"
            for row, column, _ in sheet.filled()
            if row <= bottom and column <= right and (row, column) not in ours
        ]
        if theirs:
            raise InTheWay(
                f'The sheet "{sheet.sheet}" holds something of yours where the result goes: {listed(theirs)}.'
            )
        if of_record[0] != (record.page.bottom + 1, 0):
            raise InTheWay(f'Rows or columns were inserted or deleted on the sheet "{sheet.sheet}".')
        return ["clear", address(Area(0, 0, bottom, right))]


def _apart_from_its_sheet(data: Selection | None) -> Selection | None:
    return data and replace(data, sheet="")


def _watch(
    page: PlanPage, data: Selection, run: Run | None, *, heeds_hidden_rows: bool
) -> tuple[list[Step], list[Step]]:
    """Adds the hidden rows behind the live cells. Gives the steps that must come before the formulas, and after."""
    sums, row = watching.sums(data, heeds_hidden_rows=heeds_hidden_rows), page.next_row
    page.hidden_row(Live(watching.state(row + 1, row + 2, len(sums))), *([run.text] if run else []))
    now, kept = page.hidden_row(*map(Live, sums)), page.hidden_row(*[0.0] * len(sums))
    area = data.area
    names = [
        ["name", address(area), watching.DATA],
        ["name", address(area._replace(top=area.bottom, bottom=min(area.bottom + 1, MAX_ROWS - 1))), watching.EDGE],
        ["name", address(run.area if run else area), watching.TABLE],
        ["mark", f"A{row}", STATE],
        ["mark", f"B{row}", REQUEST],
    ]
    if run and run.standards:
        first, *_, last = [page.hidden_row(*("" if cell is None else cell for cell in row)) for row in run.standards]
        names.append(["mark", address(first._replace(bottom=last.bottom)), STANDARDS])
    return names, [["keep", address(kept), address(now)]]
