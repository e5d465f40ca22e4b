"""Times taken, written in more than one way: 58.10 beside 1:01.05, and 58:10 beside 1:01:05."""

import datetime
import re
from dataclasses import dataclass, replace

import numpy as np

from nonparam_core.arrays import Flags, Floats
from nonparam_core.cells.dates import LAP, LONGEST_DURATION
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import cell_text, packed

_SHORT = re.compile(r"-?\d+:\d\d")
_PER_DAY = {"seconds": 86_400, "minutes": 1_440}
_SYMBOLS = {"seconds": "s", "minutes": "min"}
_ALIKE = 4
"""Values that differ by less than this factor may measure the same thing."""


@dataclass
class _Times:
    """A column that holds durations or times of day."""

    column: Column
    raw: Column
    days: Floats
    """NaN in the rows that hold none."""
    plain: Floats
    """The plain numbers among them, and NaN elsewhere."""
    is_short: Flags
    """Where there are two fields, which may be hours and minutes or minutes and seconds."""
    has_laps: bool

    def example(self, rows: Flags) -> str:
        at = int(rows.argmax())
        cell = self.raw.cells[at]
        return f'"{cell.strip()}"' if isinstance(cell, str) else cell_text(self.days[at], "date")

    def tell(self, text: str, *, is_guess: bool) -> None:
        column = self.column
        self.column = (
            replace(column, warnings=(*column.warnings, text))
            if is_guess
            else replace(column, notes=(*column.notes, text))
        )

    def set(self, values: Floats, **changes: str) -> None:
        pairs = zip(self.column.cells, values.tolist(), strict=True)
        cells = packed([old if new != new else new for old, new in pairs])
        self.column = replace(self.column, cells=cells, as_in_source=False, **changes)  # type: ignore[arg-type]


def with_durations_alike(columns: list[Column], raw: list[Column]) -> list[Column]:
    """The columns, with all times that may be compared in one unit. `raw` are the same before they were converted."""
    found = {at: times for at, pair in enumerate(zip(columns, raw, strict=True)) if (times := _times_in(*pair))}
    if not found:
        return columns
    for times in found.values():
        _settle_short_times(times, list(found.values()))
    numbers = [c.cells for at, c in enumerate(columns) if at not in found and c.kind == "number" and not c.unit]
    beside = [np.array([c for c in cells[:1000] if isinstance(c, float) and c == c]) for cells in numbers]
    units = {at: _unit_of_plain_numbers(times, beside) for at, times in found.items()}
    for at, times in found.items():
        alike = (units[other] for other in found if _are_alike(_typical(times.days), _typical(found[other].days)))
        if unit := units[at] or next(filter(None, alike), None):
            _count_in(times, unit)
    return [found[at].column if at in found else column for at, column in enumerate(columns)]


def _is_time(cell: object) -> bool:
    if isinstance(cell, str):
        reading = read_cell(cell)
        return reading.is_date and abs(reading.value) < LONGEST_DURATION
    is_moment = isinstance(cell, datetime.date | datetime.time | datetime.timedelta)
    return is_moment and abs(read_cell(cell).value) < LONGEST_DURATION


def _times_in(column: Column, raw: Column) -> _Times | None:
    if column.doubt or column.kind not in ("date", "number"):
        return None
    first = next((cell for cell in column.cells[:1000] if isinstance(cell, float) and cell == cell), 0.0)
    if isinstance(column.cells, np.ndarray):  # nothing in it is marked as out of place
        is_stored_duration = any(isinstance(cell, datetime.timedelta) for cell in raw.cells[:1000])
        if abs(first) >= LONGEST_DURATION or not (column.kind == "date" or is_stored_duration):
            return None
    distinct = {cell for cell in set(raw.cells) if not isinstance(cell, str) or ":" in cell}
    days = {cell: read_cell(cell).value for cell in distinct if _is_time(cell)}
    if not days:
        return None
    plain = {cell: _plain_number(cell) for cell in set(raw.cells) - set(days)}
    short = {cell for cell in days if isinstance(cell, str) and _SHORT.fullmatch(cell.strip())}
    has_laps = any(
        LAP.fullmatch(c.strip()) if isinstance(c, str) else 0 < round(d * 86_400 % 1, 3) < 1 for c, d in days.items()
    )
    by_row = [np.array(list(map(known.get, raw.cells)), float) for known in (days, plain)]
    return _Times(column, raw, by_row[0], by_row[1], np.array([cell in short for cell in raw.cells]), has_laps)


def _plain_number(cell: object) -> float | None:
    reading = read_cell(cell)
    is_plain = reading.meaning is Meaning.NUMBER and not reading.is_date and type(cell) in (str, float, int)
    return reading.value if is_plain else None


def _typical(values: Floats) -> float:
    sizes = np.abs(values[~np.isnan(values) & (values != 0)])
    return float(np.median(sizes)) if sizes.size else np.nan


def _are_alike(one: float, other: float, factor: float = _ALIKE) -> bool:
    return other / factor < one < other * factor


def _settle_short_times(times: _Times, table: list[_Times]) -> None:
    """Beside 1:02:11, a time such as 59:10 is minutes and seconds; beside 9:15:20, 10:30 is hours and minutes."""
    if not times.is_short.any():
        return
    as_hours, own = _typical(times.days[times.is_short]), _typical(times.days[~times.is_short])
    if own == own:
        are_minutes = as_hours > own * 60**0.5
    else:
        is_clock = np.abs(times.days[times.is_short]).max() < 1
        others = [other for other in table if other.has_laps or not is_clock]
        are_minutes = any(_are_alike(as_hours / 60, _typical(other.days[~other.is_short])) for other in others)
    if are_minutes or own == own:
        units = "minutes and seconds" if are_minutes else "hours and minutes"
        told = f"In {times.column.name}, a time such as {times.example(times.is_short)} was read as {units}."
        times.tell(told, is_guess=are_minutes and not times.has_laps and own != own)
    if are_minutes:
        times.days[times.is_short] /= 60
        times.is_short[:] = False
        times.set(times.days)


def _unit_of_plain_numbers(times: _Times, beside: list[Floats]) -> str | None:
    """What the plain numbers count that stand among the times, or in another column that could be compared."""
    typical, own = _typical(times.days), times.plain[~np.isnan(times.plain) & (times.plain != 0)]
    for numbers in [own] if own.size else beside:
        if not numbers.size or (not own.size and (numbers.min() <= 0 or numbers.max() >= 100)):
            continue
        is_timed = bool(own.size or (numbers % 1).any())
        if times.has_laps and is_timed and _are_alike(typical * 86_400, _typical(numbers), 5 * _ALIKE):
            return "seconds"
        # A clock or a stopwatch that runs down the rows is compared with nothing.
        is_running = not own.size and bool((np.diff(times.days[~np.isnan(times.days)]) >= 0).all())
        if is_running or not (own.size or (numbers.max() < 60 and _typical(numbers) >= 40)):
            continue
        for unit, per_day in _PER_DAY.items():
            if _are_alike(typical * per_day, _typical(numbers)):
                return unit
    return None


def _count_in(times: _Times, unit: str) -> None:
    name, is_time = times.column.name, ~np.isnan(times.days)
    values = np.where(is_time, np.round(times.days * _PER_DAY[unit], 6), times.plain)
    # Whether 1:01 is minutes and seconds or hours and minutes, it is 61 of the smaller.
    is_named = not times.is_short[is_time].all()
    told = f"In {name}, a time such as {times.example(is_time)} was read as {values[is_time][0]:g}"
    told += (f" {unit}" if is_named else "") + ", to go with the times that are written as plain numbers."
    times.set(values, kind="number", unit=_SYMBOLS[unit] * is_named)
    times.tell(told, is_guess=not times.has_laps and not np.isnan(times.plain).all())
