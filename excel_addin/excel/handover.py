"""Hands Excel's selection to the app as a temporary workbook, for an add-in of version 1.1 that is still installed."""

import contextlib
import datetime
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from excel_addin.excel.windows import plain_path
from excel_addin.incoming import to_cells
from excel_addin.xlwings_marks import served

_KEPT_SECONDS = 24 * 3600


def _fresh_path() -> Path:
    """The app may still be reading the last few; older copies of the user's data are cleared away."""
    folder = Path(tempfile.gettempdir(), "Nonparam selections")
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*/Selection.xlsx"):
        with contextlib.suppress(OSError):
            if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
                old.unlink()
                old.parent.rmdir()
    return Path(tempfile.mkdtemp(dir=folder), "Selection.xlsx")


def _storable(value: Any) -> Any:
    if isinstance(value, datetime.datetime):
        return datetime.datetime.combine(value.date(), value.time())  # COM adds a time zone that the cell never had
    return ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value


@served
def save_selection(sheet_name: str, blocks: Sequence[Sequence[Any]]) -> str:
    """The path of the workbook, or empty text for a blank selection.

    A block is its row, its column, and its cells both as Excel's Value and as its Value2.
    Cells keep their addresses, so that the rows and the formulas that the app gives fit the user's sheet.
    """
    filled = {
        (int(top) + down, int(left) + across): typed if isinstance(typed, datetime.datetime) else value
        for top, left, *both in blocks
        for across, columns in enumerate(zip(*(to_cells(cells).columns for cells in both), strict=True))
        for down, (typed, value) in enumerate(zip(*columns, strict=True))
        if value is not None
    }
    if not filled:
        return ""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = sheet_name
    for (row, column), value in filled.items():
        cell = sheet.cell(row, column, _storable(value))
        if cell.data_type == "f":
            cell.data_type = "s"  # text that begins with "=" is no formula
    path = _fresh_path()
    book.save(path)
    return plain_path(path)
