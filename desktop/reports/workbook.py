"""A report: one .xlsx to hand on, which is also the saved work."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from desktop.files.formats.source import Text, open_source
from desktop.files.progress import Progress, no_progress, part_of
from desktop.files.saving import Old, save
from desktop.files.seals import is_untouched
from desktop.reports.record import (
    DATA_SHEET,
    MOST_COLUMNS,
    MOST_ROWS,
    RECORD_SHEET,
    NomogramReading,
    SavedWork,
    from_json,
)
from nonparam_core.cells.table import Table
from nonparam_core.cells.text import read_text
from nonparam_core.cells.values import is_blank, plain_cell
from nonparam_core.errors import InputError
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request

_LONGEST_SHEET_LIST = 2_000_000
_UNSTORABLE = re.compile(r"[\x00-\x20\ud800-\udfff\ufffd-\uffff]")


def write_report(
    path: Path,
    table: Table | None,
    analyses: Sequence[tuple[Request, AnyOutcome]],
    *,
    live_formulas: bool = False,
    nomograms: Sequence[tuple[str, Mapping[str, Any]]] = (),
    about: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
    old: Old = Old.KEEP_UNLESS_OURS,
) -> Path | None:
    """Save the work as one .xlsx, whole or not at all. A nomogram reading is its name and its values.

    Gives where the file that was in its place is kept, if it is.
    """
    require_report_name(path)
    from desktop.reports.pages.report import Contents
    from desktop.reports.sheets.writing import write_workbook  # brings in matplotlib, which reading never needs

    readings = [NomogramReading(*reading) for reading in nomograms]
    contents = Contents(table, analyses, readings, about or {})
    return save(path, lambda file: write_workbook(file, contents, live=live_formulas, progress=progress), old)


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
    if isinstance(book, Text) or RECORD_SHEET not in book.sheets:
        raise InputError(f"{path.name} is not a Nonparam report. Open it as data.")
    columns = book.grid(RECORD_SHEET, part_of(progress, 0, 0.3)).columns
    work = from_json("".join(str(piece)[1:-1] for piece in columns[0]) if columns else "", path.name)
    if work.table and DATA_SHEET in book.sheets and not is_untouched(path):
        shown = book.grid(DATA_SHEET, part_of(progress, 0.4, 1)).columns
        if _differs(work.table, shown):
            warning = (
                f"The sheet {DATA_SHEET} of {path.name} was changed after it was saved. "
                "These are the data as they were saved, without those changes."
            )
            return replace(work, table=replace(work.table, warnings=(*dict.fromkeys((warning, *work.table.warnings)),)))
    return work


def _differs(table: Table, shown: list[list[Any]]) -> bool:
    """Whether the sheet, right of the row numbers, no longer shows the table's headings and cells."""
    saved = ([column.name, *column.cells[:MOST_ROWS]] for column in table.columns[: MOST_COLUMNS - 1])
    pairs = zip_longest(saved, shown[1:], fillvalue=())
    return not all(_is_same(*cells) for columns in pairs for cells in zip_longest(*columns, fillvalue=""))


def _is_same(saved: Any, seen: Any) -> bool:
    if saved == seen or is_blank(saved):
        return bool(saved == seen or seen == "")
    value, is_date = plain_cell(seen)
    if isinstance(saved, str):  # a sheet cannot hold every character, nor text of any length
        return isinstance(value, str) and _UNSTORABLE.sub("", saved[:30_000]) == _UNSTORABLE.sub("", value[:30_000])
    number = read_text(value).value if isinstance(value, str) else value
    return math.isclose(saved, number, rel_tol=1e-12, abs_tol=1e-8 if is_date or isinstance(value, str) else 0)
