"""Single cells and lists of cells: typing them in, showing them, and telling what a column holds."""

import datetime
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.amounts import Amounts
from nonparam_core.cells.dates import DAY_ZERO, LONGEST_DURATION
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.scan import serial_days
from nonparam_core.cells.text import Meaning, read_text

_LAST_DAY = 2_958_465  # 31 December 9999


def is_blank(cell: Any) -> bool:
    return cell is None or cell != cell


def cell_from_text(text: str) -> float | str | None:
    """What was typed into a cell: a number where it has one reading, None if blank, else the text."""
    reading = read_text(text)
    return reading.value if reading.meaning is Meaning.NUMBER else text.strip() or None


def plain_cell(cell: Any) -> tuple[float | str | bool, bool]:
    """A cell from a workbook as a table holds it, and whether it is a date or a time of day."""
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return serial_days(cell), not isinstance(cell, datetime.timedelta)
    return cell if isinstance(cell, str | bool) else float(cell), False


def packed(cells: list[Any]) -> CellList:
    """As an array if there are only numbers and blanks, which saves memory and time."""
    return np.array(cells, float) if set(map(type, cells)) <= {float, np.float64, type(None)} else cells


def filled(cells: CellList) -> Flags:
    if isinstance(cells, Amounts):
        return np.asarray(cells.has_amount | cells.has_text)
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        return np.asarray(~np.isnan(cells))
    return np.array([cell is not None and cell == cell for cell in cells], bool)


def numbers_of(cells: CellList) -> Floats:
    """The plain numbers, with NaN for every other cell."""
    return cells if isinstance(cells, np.ndarray) else np.array([c if isinstance(c, float) else np.nan for c in cells])


def taken(cells: CellList, positions: Ints) -> CellList:
    if isinstance(cells, np.ndarray | Amounts):
        return cells[positions]
    if len(positions) > 1000 and (np.diff(positions) == 1).all():
        return cells[positions[0] : positions[-1] + 1]
    return list(map(cells.__getitem__, positions.tolist()))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' if count != 1 else ''}"


def listed(items: Sequence[object], most: int = 5) -> str:
    return ", ".join(map(str, items[:most])) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def as_moment(serial: float) -> datetime.datetime | None:
    """The date and time of a serial day, to the millisecond, if the calendar has it."""
    if not -693_593 <= serial <= _LAST_DAY:
        return None
    return DAY_ZERO + datetime.timedelta(milliseconds=round(serial * 86_400_000))


def cell_text(cell: Any, kind: str = "number") -> str:
    """A cell as it is shown. `cell_from_text` reads it back."""
    if is_blank(cell):
        return ""
    if isinstance(cell, bool | str):
        return cell if isinstance(cell, str) else str(cell).upper()
    moment = as_moment(cell) if kind == "date" else None
    if moment is None:
        return f"{cell:.15g}"
    if -LONGEST_DURATION < cell < 0 and cell % 1:
        return f"-{cell_text(-cell, kind)}"
    day, _, time = moment.isoformat(" ", "milliseconds" if moment.microsecond else "seconds").partition(" ")
    if 0 <= cell < LONGEST_DURATION:
        return f"{int(time[:2]) + 24 * (moment - DAY_ZERO).days:02}{time[2:]}"
    return day if time == "00:00:00" else f"{day} {time}"


def text_counts(cells: CellList) -> Counter[str]:
    """How often each text occurs."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        return Counter()
    return Counter({cell: count for cell, count in Counter(cells).items() if isinstance(cell, str)})


def kind_of(cells: CellList, was: str = "number") -> str:
    """What most of the cells are: "number", "text" or "empty". A column that `was` of dates stays so."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        numbers, words = int((~np.isnan(cells)).sum()), 0
    else:
        types = Counter(map(type, cells))
        numbers = sum(1 for cell in cells if isinstance(cell, float) and cell == cell) + types[int]
        words = types[bool]
    for text, count in text_counts(cells).items():
        meaning = read_text(text).meaning
        numbers += count if meaning in (Meaning.NUMBER, Meaning.DETECTION_LIMIT, Meaning.AMBIGUOUS) else 0
        words += count if meaning in (Meaning.WORDS, Meaning.NUMBER_WITH_TEXT) else 0
    if numbers and numbers >= words:
        return "date" if was == "date" else "number"
    return "text" if words else "empty"
