"""Whether formulas on the user's cells give the result that is in view, and which formulas those are."""

from __future__ import annotations

import json
import math
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from desktop.charts.nomograms import Readout
from desktop.files.formats.grid import Area
from desktop.in_workbook.snapshot import Selection
from excel_addin.calls import call
from nonparam_core.cells.ranges import Cells, from_rows
from nonparam_core.cells.table import Table, column_index, column_letter
from nonparam_core.errors import NonparamError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import REMARKS
from nonparam_core.requests.text.in_a_cell import answered_in_a_cell, part_of
from nonparam_core.requests.text.writing import as_text
from nonparam_core.tables.reading import TOTALS

_MOST_SERIES = 20_000
_LONGEST_REQUEST = 8_000


class Run(NamedTuple):
    """What NONPARAM_RUN is to be given, and what it gave when that was tried."""

    area: Area
    text: str
    outcome: AnyOutcome
    standards: list[list[Any]]
    """The rows of their table, if the request has any. They came from a file, so the sheet must hold them."""


class NotLive(Exception):
    """Says why not."""


def tried_run(data: Selection, table: Table, request: Request, outcome: AnyOutcome) -> Run:
    """A formula sees bare cells, without their formats and the rows around them. So its answer is tried first."""
    if table.chosen.hidden_rows == "exclude":
        raise NotLive("formulas would count the hidden rows too")
    if not isinstance(outcome, Outcome) and len(outcome) > _MOST_SERIES:
        raise NotLive("there are too many series for one formula")
    area, headings = _area(data, table)
    dates = dict.fromkeys([*request.dates, *(column.name for column in table.columns if column.kind == "date")])
    cells = from_rows(data.values[area.top - data.top : area.bottom - data.top + 1])
    cells = replace(cells, rows=np.arange(area.top, area.bottom + 1) + 1, day_shift=data.day_shift)
    standards: list[list[Any]] = [[one.name, one.upper, one.lower, one.unit or None] for one in request.standards]
    standards[:0] = [["Name", "Upper limit", "Lower limit", "Unit"]] if standards else []
    try:
        text = as_text(replace(request, dates=tuple(dates)), table, headings)
        _, own = answered_in_a_cell(cells, Cells(([text],)), from_rows(standards) if standards else None)
        if len(text) < _LONGEST_REQUEST and _tables(request, own) == _tables(request, outcome):
            return Run(area, text, own, standards)
    except NonparamError:
        pass
    raise NotLive("a formula would read these cells differently")


def _area(data: Selection, table: Table) -> tuple[Area, list[str]]:
    """The rows of the table. Unless one plain row of headings tops them, the request must name the columns."""
    area, first, last = data.area, int(table.rows[0]) - 1, int(table.rows[-1]) - 1
    totals = table.set_aside.get(TOTALS, ())
    below = (row for row, _, _ in data.filled() if last < row <= area.bottom and row + 1 not in totals)
    area = area._replace(bottom=next(below, area.bottom + 1) - 1)
    names = {column_index(column.letter): column.name for column in table.columns}
    above = data.values[first - 1 - data.top] if first > data.top else ()
    if above and all(above[at - data.left] == name for at, name in names.items()):
        return area._replace(top=first - 1), []
    headings = [names.get(at, f"Column {column_letter(at)}") for at in range(area.left, area.right + 1)]
    return area._replace(top=first), headings


def _tables(request: Request, outcome: AnyOutcome) -> list[Any]:
    """Without the remarks of each series, which may speak of the look of the cells."""
    if isinstance(outcome, Outcome):
        return [part_of(request, outcome, part) for part in ("numbers", *(one.title for one in outcome.listings))]
    kept = [at for at, (heading, _) in enumerate(outcome.shown_table.columns) if heading != REMARKS]
    return [[row[at] for at in kept] for row in outcome.shown_table.rows]


def formula_for(value: Any, readout: Readout) -> str:
    """The reading's worksheet formula, or the entry of it, that gives this value. Empty if there is none."""
    name, _, arguments = readout.formula[1:-1].partition("(")
    try:
        given = json.loads(f"[{re.sub(r'(?<=,)(?=,)', 'null', arguments)}]", parse_int=float)
    except ValueError:
        return ""
    answer = call(name, given)
    for down, row in enumerate(answer if isinstance(answer, list) else [[answer]], 1):
        for across, entry in enumerate(row, 1):
            if isinstance(entry, float) and isinstance(value, int | float) and math.isclose(entry, value):
                return f"=INDEX({readout.formula[1:]},{down},{across})" if isinstance(answer, list) else readout.formula
    return ""
