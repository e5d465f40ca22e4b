"""Between Calc's arguments and results, and the plain values that the worker takes and gives."""

from __future__ import annotations

import datetime
import struct
from collections.abc import Sequence
from typing import Any

RANGE_TAG, SHIFT_TAG = "nonparam-range", "nonparam-shifted"
ERROR_CODES = {"#N/A": 32767, "#NUM!": 503, "#VALUE!": 519}
_QUIET_NAN = 0x7FF8 << 48
_CHUNK = 4096


def is_reference(argument: Any) -> bool:
    return hasattr(argument, "getRangeAddress")


def day_shift(document: Any) -> int:
    """What the document's dates lack of the usual count of days. It may count from 1904, or from 1900."""
    zero = document.getPropertyValue("NullDate")
    return (datetime.date(zero.Year, zero.Month, zero.Day) - datetime.date(1899, 12, 30)).days


def _cell(cell: Any) -> Any:
    """An error is None in a range and NaN in a computed array; a blank is empty text."""
    if cell is None or cell != cell:
        return "#ERROR!"
    return None if cell == "" else cell


def plain_rows(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    return [list(map(_cell, row)) for row in rows]


def _packed(rows: Sequence[Sequence[Any]], height: int, width: int, first_row: int | None) -> list[Any]:
    return [RANGE_TAG, plain_rows(rows), height, width, first_row, 1]


def _from_reference(cells: Any) -> list[Any]:
    """Only the end is trimmed, so that paired columns stay aligned."""
    address = cells.getRangeAddress()
    height, width = address.EndRow - address.StartRow + 1, address.EndColumn - address.StartColumn + 1
    if height * width > _CHUNK:
        cursor = cells.getSpreadsheet().createCursor()
        cursor.gotoEndOfUsedArea(False)
        used = cursor.getRangeAddress()
        last_row = max(min(used.EndRow, address.EndRow) - address.StartRow, 0)
        last_column = max(min(used.EndColumn, address.EndColumn) - address.StartColumn, 0)
        cells = cells.getCellRangeByPosition(0, 0, last_column, last_row)
    return _packed(cells.getDataArray(), height, width, address.StartRow + 1)


def _from_array(rows: Sequence[Sequence[Any]]) -> list[Any]:
    blank, end = ("",) * len(rows[0]), len(rows)
    for step in (_CHUNK, 1):
        while end > step and rows[end - step : end].count(blank) == step:
            end -= step
    return _packed(rows[:end], len(rows), len(blank), None)


def to_worker(argument: Any, zero_is_blank: bool) -> Any:
    if is_reference(argument):
        return _from_reference(argument)
    if isinstance(argument, tuple):
        return _from_array(argument)
    return None if argument is None or (zero_is_blank and argument == 0) else _cell(argument)


def _entry(value: Any) -> Any:
    """Calc keeps an error as a NaN with the error's code in its low bits."""
    if value in ERROR_CODES:
        return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | ERROR_CODES[value]))[0]
    return value


def to_sheet(rows: Sequence[Sequence[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(tuple(map(_entry, row)) for row in rows)
