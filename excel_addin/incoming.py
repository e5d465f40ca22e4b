"""From what a host hands over to what the core takes: ranges, options and error cells."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from excel_addin.entries import FunctionEntry
from nonparam_core.catalog.model import Argument, Function, Kind
from nonparam_core.cells.ranges import CellList, Cells, as_cells, from_rows
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.text import Meaning
from nonparam_core.errors import InputError

RANGE_TAG = "nonparam-range"
"""Opens a range as both bridges pack it: tag, trimmed values, full rows, full columns, first row, areas."""
SHIFT_TAG = "nonparam-shifted"
"""Opens a range or an array of a workbook that counts its days from 1904: tag, the days that they lack, cells."""
CALL_TAG = "nonparam-call"
"""Opens a call that a bridge wants explained: tag, function name, arguments."""

# COM hands over an error cell as this base plus Excel's number for the error.
_ERROR_BASE = -2146828288
_ERROR_NUMBERS = range(2000, 2100)
_ERROR_NAMES = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_OMITTED = -2147352572
_SWITCH_WORDS = {"true": True, "false": False}


def is_packed(value: Any, tag: str) -> bool:
    return isinstance(value, list | tuple) and len(value) > 0 and isinstance(value[0], str) and value[0] == tag


def _from_com(cell: Any) -> Any:
    if type(cell) is not int:
        return cell
    if cell - _ERROR_BASE in _ERROR_NUMBERS:
        return _ERROR_NAMES.get(cell - _ERROR_BASE, "#ERROR!")
    return None if cell == _OMITTED else cell


def _with_named_errors(column: CellList) -> CellList:
    if isinstance(column, np.ndarray) or int not in map(type, column):
        return column
    return [_from_com(cell) for cell in column]


def _unpacked(packed: Sequence[Any]) -> Cells:
    _, values, height, width, first_row, areas = packed
    if areas > 1:
        raise InputError("A range must be one rectangle, not several areas. Join them with VSTACK or HSTACK.")
    rows = values if isinstance(values, list | tuple) else [[values]]
    columns = tuple(map(_with_named_errors, from_rows(rows).columns))
    # A range that lies in one row is read from left to right, so the sheet's row numbers say nothing of it.
    numbers = np.arange(int(first_row), int(first_row) + len(rows)) if first_row and height > 1 else None
    return Cells(columns, rows=numbers, full_shape=(int(height), int(width)))


def to_cells(value: Any) -> Cells:
    """Any argument as a rectangle of cells, with each error cell under its name."""
    if is_packed(value, SHIFT_TAG):
        return replace(to_cells(value[2]), day_shift=int(value[1]))
    if is_packed(value, RANGE_TAG):
        return _unpacked(value)
    are_rows = isinstance(value, list | tuple) and set(map(type, value)) in ({list}, {tuple})
    cells = from_rows(value) if are_rows else as_cells(value)
    return replace(cells, columns=tuple(map(_with_named_errors, cells.columns)))


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def is_omitted(value: Any) -> bool:
    return _is_blank(_from_com(value))


def _switch(argument: Argument, cell: Any) -> bool:
    state = _SWITCH_WORDS.get(cell.strip().lower()) if isinstance(cell, str) else cell
    if state not in (0, 1):
        raise InputError(f'The {argument.name} must be TRUE or FALSE, not "{cell}".')
    return bool(state)


def _single(argument: Argument, cell: Any) -> Any:
    """One cell as an option, or where a range or a number may stand. The core checks its bounds."""
    if _is_blank(cell):
        return None
    reading = read_cell(cell)
    if reading.meaning is Meaning.ERROR:
        raise InputError(f"The {argument.name} is the error value {cell}. Mend or clear that cell.")
    if argument.kind is Kind.SWITCH:
        return _switch(argument, cell)
    is_number = reading.meaning is Meaning.NUMBER and not isinstance(cell, bool | np.bool_)
    if argument.kind is Kind.LABEL or (
        isinstance(cell, str) and argument.kind.is_range and cell.strip().lower() in argument.choices
    ):
        return cell
    if argument.kind is Kind.CHOICE:
        return int(reading.value) if is_number and reading.value.is_integer() else cell  # such as 2 sides
    if is_number:
        return reading.value
    wanted = "a range or a number" if argument.kind.is_range else "a number"
    raise InputError(f'The {argument.name} must be {wanted}, not "{cell}".')


def _read(argument: Argument, value: Any) -> Any:
    """What the core gets for one argument; None for the default."""
    if value is None:
        return None
    if not argument.kind.is_range and isinstance(value, float | str):
        return _single(argument, value)
    cells = to_cells(value)
    blank = all(_is_blank(cell) for column in cells.columns for cell in column)
    if cells.shape == (1, 1):
        if blank:
            return None
        takes_number = not argument.kind.is_range or argument.kind in (Kind.COLUMN_OR_NUMBER, Kind.LABELS_OR_NUMBER)
        return _single(argument, cells.columns[0][0]) if takes_number else cells
    if not argument.kind.is_range:
        raise InputError(f"The {argument.name} must be one cell, not a range.")
    if blank:
        # Taking it for an omitted argument would answer another question than the one that was asked.
        advice = "" if argument.required else " Fill it, or leave that argument out."
        raise InputError(f"The range given as {argument.name} is empty.{advice}")
    return cells


def _padded(cells: Cells, height: int) -> Cells:
    if cells.rows is None or len(cells.rows) == height:
        return cells
    columns = tuple([*column, *[None] * (height - len(column))] for column in cells.columns)
    return replace(cells, columns=columns, rows=np.arange(height) + cells.rows[0])


def _aligned(ranges: dict[str, Cells]) -> dict[str, Cells]:
    """Ranges of one size trimmed alike, and numbered by the sheet's rows only if all of them can be."""
    if any(cells.rows is None for cells in ranges.values()):
        return {name: replace(cells, rows=None) for name, cells in ranges.items()}
    longest = {cells.shape[0]: cells.height for cells in sorted(ranges.values(), key=lambda cells: cells.height)}
    return {name: _padded(cells, longest[cells.shape[0]]) for name, cells in ranges.items()}


def read_arguments(function: Function | FunctionEntry, values: Sequence[Any]) -> dict[str, Any]:
    """The arguments that were given, by name."""
    if len(values) > len(function.arguments):
        raise InputError(f"{function.name} takes at most {len(function.arguments)} arguments.")
    given, ranges = {}, {}
    for at, argument in enumerate(function.arguments):
        read = _read(argument, values[at] if at < len(values) else None)
        if read is None and argument.required:
            raise InputError(f"{function.name} needs {argument.name}: {argument.help}")
        if isinstance(read, Cells) and argument.kind.is_data:
            ranges[argument.name] = read
        elif read is not None:
            given[argument.name] = read
    return given | _aligned(ranges)
