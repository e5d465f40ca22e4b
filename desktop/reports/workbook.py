"""A report: one .xlsx to hand on, which is also the saved work."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np

from desktop.files.formats.source import open_source
from desktop.files.formats.workbooks import Workbook
from desktop.files.options import Progress, no_progress, part_of
from desktop.files.saving import replacing
from desktop.reports.record import DATA_SHEET, MOST_ROWS, RECORD_SHEET, NomogramReading, SavedWork, from_json
from nonparam_core.errors import InputError
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.request import Request
from nonparam_core.tables.table import Table

_LONGEST_SHEET_LIST = 2_000_000


def write_report(
    path: Path,
    table: Table | None,
    analyses: Sequence[tuple[Request, Outcome]],
    *,
    live_formulas: bool = False,
    nomograms: Sequence[tuple[str, Mapping[str, Any]]] = (),
    about: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
) -> None:
    """Save the work as one .xlsx, whole or not at all. A nomogram reading is its name and its values."""
    require_report_name(path)
    from desktop.reports.sheets.writing import write_workbook  # brings in matplotlib, which reading never needs

    readings = [NomogramReading(*reading) for reading in nomograms]
    with replacing(path) as file:
        write_workbook(file, table, analyses, readings, live=live_formulas, about=about or {}, progress=progress)


def require_report_name(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f'A report is an Excel workbook, so its name must end in .xlsx, which "{path.name}" does not.')


def is_report(path: Path) -> bool:
    """Whether a file is one that `write_report` saved."""
    try:
        if not path.is_file():
            return False
        with ZipFile(path) as archive, archive.open("xl/workbook.xml") as sheets:
            return f'name="{RECORD_SHEET}"'.encode() in sheets.read(_LONGEST_SHEET_LIST)
    except Exception:  # whatever is wrong with the file, reading it as data will say
        return False


def open_report(path: Path, progress: Progress = no_progress) -> SavedWork:
    """The table, the requests and the nomogram readings of a report."""
    book = open_source(path)
    if not isinstance(book, Workbook) or RECORD_SHEET not in book.sheets:
        raise InputError(f"{path.name} is not a Nonparam report. Open it as data.")
    columns = book.grid(RECORD_SHEET, part_of(progress, 0, 0.3)).columns
    work = from_json("".join(str(piece)[1:-1] for piece in columns[0]) if columns else "", path.name)
    if work.table and DATA_SHEET in book.sheets:
        shown = book.grid(DATA_SHEET, part_of(progress, 0.4, 1)).columns
        if _differs(work.table, shown):
            note = (
                f"The sheet {DATA_SHEET} of {path.name} was changed after it was saved. "
                "These are the data as they were saved, without those changes."
            )
            return replace(work, table=replace(work.table, notes=(note, *work.table.notes)))
    return work


def _differs(table: Table, shown: list[list[Any]]) -> bool:
    """Whether the numbers on the sheet, right of the row numbers and under the headings, are no longer the table's."""
    for column, cells in zip(table.columns, shown[1:], strict=False):
        if column.kind == "number":
            saved, seen = (
                np.array([c for c in one if isinstance(c, float | int) and c == c], float)
                for one in (column.cells[:MOST_ROWS], cells[1:])
            )
            if len(saved) != len(seen) or not np.allclose(saved, seen, rtol=1e-12, atol=0):
                return True
    return False
