"""The cell rules for one column: what is a number, what is skipped, and what is an error."""

import datetime
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.dates import DAY_ZERO, first_of_split_year
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.numerals import tidy
from nonparam_core.cells.ranges import CellList, Cells
from nonparam_core.cells.text import CellReading, Meaning, read_text, without_flag
from nonparam_core.errors import Code, InputError

_DAY = datetime.timedelta(days=1)
_LARGEST = 1.79769313486231e308  # what 15 digits can hold
UNSTATED = 2
_CODES = {Meaning.DETECTION_LIMIT: Code.DETECTION_LIMIT, Meaning.ERROR: Code.ERROR_VALUE}
_ADVICE = {
    Meaning.ERROR: "is an error value. Mend or clear that cell.",
    Meaning.DETECTION_LIMIT: "marks a detection limit, and leaving it out would bias the answer. This needs the "
    "sizes of the values. Their order is enough for the rank tests, quantiles and distribution-free limits.",
    Meaning.AMBIGUOUS: "can be read as two different numbers. Enter it as a number.",
    Meaning.NUMBER_WITH_TEXT: "is not a plain number. Keep only the number in the cell.",
    Meaning.WORDS: "is text among the numbers. Correct it, or clear the cell to leave it out.",
}


@dataclass
class Scanned:
    """A column after the rules: NaN wherever there is no number."""

    name: str
    values: Floats
    rows: Ints
    skipped: dict[int, str] = field(default_factory=dict)
    """Position and reason of each cell that was filled, yet gave no number."""
    texts: dict[int, str] = field(default_factory=dict)
    """Headings above the numbers and notes below them, by position."""
    has_heading: bool = False
    is_date: bool = False
    may_be_date: bool = True
    day_shift: int = 0
    unit: str = ""
    grades: tuple[str, ...] = ()
    step: str = ""
    called: str = ""
    marks: Ints | None = None
    """BELOW or ABOVE where a value is a detection limit, times UNSTATED where the cell gives no number for it."""
    notes: list[str] = field(default_factory=list)


def serial_days(moment: datetime.date | datetime.time | datetime.timedelta) -> float:
    """A date, a time of day or a duration as Excel's count of days."""
    if isinstance(moment, datetime.timedelta):
        return moment / _DAY
    if isinstance(moment, datetime.time):
        moment = datetime.datetime.combine(DAY_ZERO, moment)
    if not isinstance(moment, datetime.datetime):
        moment = datetime.datetime.combine(moment, datetime.time())
    return (moment.replace(tzinfo=None) - DAY_ZERO) / _DAY


def read_cell(cell: Any) -> CellReading:
    """What one filled cell means; logical values are the caller's to skip."""
    if isinstance(cell, np.datetime64 | np.timedelta64):
        span = cell - np.datetime64(DAY_ZERO) if isinstance(cell, np.datetime64) else cell
        return CellReading(Meaning.NUMBER, float(span / np.timedelta64(1, "D")))
    if isinstance(cell, np.float32):
        return CellReading(Meaning.NUMBER, float(str(cell)))  # its shortest decimal is what was typed
    if isinstance(cell, Real | Decimal):
        return CellReading(Meaning.NUMBER, float(cell))
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return CellReading(Meaning.NUMBER, serial_days(cell)) if cell == cell else CellReading(Meaning.MISSING)
    return read_text(str(cell))


def scan(cells: Cells, index: int, fallback_name: str, height: int, *, limits: bool = False) -> Scanned:
    """Apply the rules to one column, padded with blanks to `height`. With `limits`, "<0.5" is a value."""
    column = cells.columns[index] if index < len(cells.columns) else []
    rows = cells.rows if cells.rows is not None else np.arange(1, height + 1)
    name = cells.names[index] if cells.names else fallback_name
    found = Scanned(
        name, np.full(height, np.nan), rows, has_heading=bool(cells.names), step=cells.step, called=cells.about
    )
    found.day_shift = cells.day_shift
    inclusive: list[tuple[int, int]] = []
    if isinstance(column, Amounts):
        others, inclusive = _take_amounts(column, found, limits=limits)
    else:
        others = _take_numbers(column, found.values)
    unread = _read_others(column, others, found)
    _take_qualified(column, unread, found)
    inclusive += _take_limits(column, unread, found) if limits else []
    _sort_out_text(column, unread, found)
    if (beyond := np.abs(found.values) > _LARGEST).any():
        size = "infinite" if np.isinf(found.values[beyond.argmax()]) else "too large to compute with"
        raise InputError(f"Row {rows[beyond.argmax()]} of {found.name} is {size}, which is no measurement.")
    present = ~np.isnan(found.values)
    found.values[present] = as_typed(found.values[present])
    for at, mark in inclusive:  # a measured 5 is not certainly above "<=5"
        found.values[at] = np.nextafter(found.values[at], -mark * np.inf)
    found.unit = cells.units[index] if index < len(cells.units) else ""
    found.grades = cells.grades[index] if index < len(cells.grades) else ()
    holds_dates = present.any() and isinstance(column[int(present.argmax())], datetime.date | np.datetime64)
    found.is_date = bool(holds_dates or (index < len(cells.dates) and cells.dates[index]))
    found.may_be_date = not cells.is_from_table
    return found


def _take_numbers(column: CellList, values: Floats) -> list[int]:
    """Copy plain numbers in bulk; return the positions of the cells that need a closer look."""
    if isinstance(column, np.ndarray):
        plain = column.dtype.kind in "iu" or column.dtype == np.float64
    else:
        plain = set(map(type, column)) <= {float, int, type(None)}
    if plain:
        values[: len(column)] = column
        return []
    values[: len(column)] = [cell if type(cell) is float else None for cell in column]
    return [at for at, cell in enumerate(column) if type(cell) is not float and cell is not None]


def _take_amounts(column: Amounts, found: Scanned, *, limits: bool) -> tuple[list[int], list[tuple[int, int]]]:
    """What was read already. Gives the positions that need a closer look, and the inclusive limits with their marks."""
    is_taken = column.has_amount if limits else column.has_amount & (column.marks == 0)
    is_stated = column.values == column.values
    found.values[: len(column)] = np.where(is_taken, np.where(is_stated, column.values, 0.0), np.nan)
    if limits and column.marks.any():
        found.marks = np.zeros(len(found.values), np.int64)
        found.marks[: len(column)] = column.marks * np.where(is_stated, 1, UNSTATED)
    inclusive = [(at, int(column.marks[at])) for at in np.flatnonzero(column.inclusive & is_taken).tolist()]
    return [at for at in np.flatnonzero(~is_taken).tolist() if column[at] is not None], inclusive


def _read_others(column: CellList, positions: list[int], found: Scanned) -> dict[int, Meaning]:
    unread: dict[int, Meaning] = {}
    for at in positions:
        cell = column[at]
        if isinstance(cell, bool | np.bool_):
            found.skipped[at] = "logical"
            continue
        reading = read_cell(cell)
        if reading.meaning is Meaning.NUMBER:
            is_day = reading.is_date and reading.value > found.day_shift  # a date as text, and no mere time
            found.values[at] = reading.value - found.day_shift if is_day else reading.value
        elif reading.meaning is not Meaning.MISSING:
            unread[at] = reading.meaning
        elif str(cell).strip():
            found.skipped[at] = "marked as missing"
    return unread


def _take_qualified(column: CellList, unread: dict[int, Meaning], found: Scanned) -> None:
    """Move flagged numbers such as "9 J" from `unread` to the values, and a whole column of years such as 2008/09."""
    texts = {at: tidy(str(column[at])) for at, meaning in unread.items() if meaning is Meaning.NUMBER_WITH_TEXT}
    if not texts:
        return
    # A range's first cell may be a heading such as "2019*".
    bare = {at: read_text(without_flag(text) or "") for at, text in texts.items() if at or found.has_heading}
    values, how = {at: one.value for at, one in bare.items() if one.meaning is Meaning.NUMBER}, "without its flag"
    years = {at: float(year) for at, text in texts.items() if (year := first_of_split_year(text))}
    if len(years) == len(texts) and np.isnan(found.values).all():
        values, how = years, "as its first year"
    for at, value in values.items():
        found.values[at] = value
        del unread[at]
    found.notes += [f'A value such as "{str(column[at]).strip()}" was read {how}.' for at in list(values)[:1]]


def _take_limits(column: CellList, unread: dict[int, Meaning], found: Scanned) -> list[tuple[int, int]]:
    """Move the detection limits from `unread` to the values; give position and mark of inclusive ones."""
    positions = [at for at, meaning in unread.items() if meaning is Meaning.DETECTION_LIMIT]
    if not positions:
        return []
    found.marks = np.zeros(len(found.values), np.int64) if found.marks is None else found.marks
    inclusive = []
    for at in positions:
        reading = read_cell(column[at])
        is_stated = reading.value == reading.value
        found.values[at] = reading.value if is_stated else 0.0
        found.marks[at] = reading.mark * (1 if is_stated else UNSTATED)
        inclusive += [(at, reading.mark)] * reading.inclusive
        del unread[at]
    return inclusive


def _sort_out_text(column: CellList, unread: dict[int, Meaning], found: Scanned) -> None:
    """Keep headings and notes apart; any other text is an error."""
    if not unread:
        return
    numbers = np.flatnonzero(~np.isnan(found.values))
    first, last = (numbers[0], numbers[-1]) if numbers.size else (len(column), -1)
    expects_text = not found.has_heading
    for at, meaning in unread.items():
        harmless = meaning is Meaning.WORDS or (meaning is Meaning.NUMBER_WITH_TEXT and at == 0)
        text = " ".join(str(column[at]).split())
        if not (harmless and expects_text and not first < at < last):
            message = f'Row {found.rows[at]} of {found.name}: "{text[:60]}" {_ADVICE[meaning]}'
            raise InputError(message, code=_CODES.get(meaning, Code.TEXT), column=found.name)
        found.texts[at] = text
        if at < first and not found.has_heading:
            found.name, found.has_heading = text, True
