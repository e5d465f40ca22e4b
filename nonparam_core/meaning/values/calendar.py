"""Dates that only their whole column makes plain: their century, a swapped day and month, numbers as dates."""

import datetime
import re
from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS, DAY_ZERO, compact_date, full_year
from nonparam_core.cells.scan import serial_days
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import as_moment, cell_text, numbers_of, packed
from nonparam_core.meaning.times import YEARS, are_years
from nonparam_core.meaning.values.conventions import Survey

_DATE_HEADING = re.compile(r"date|datum|sampled|collect|day|dag\b|\btag\b|fecha|jour|y{2,4}mmdd|jjjjmm", re.IGNORECASE)
_MONTH_HEADING = re.compile(r"month|monat|maand|mois|\bmes|period|dat[eu]|time|y{4}", re.IGNORECASE)
_FULL_YEAR = re.compile(r"(?<![\d+])(?<!:\d\d[-.,])\d{4}")
_DAY_ZERO = np.datetime64(DAY_ZERO, "D")
_LONGEST_STEP = 10  # years, in a record that is to be followed from one century into the next


def _with_values(column: Column, values: Floats, told: str, *, is_guess: bool) -> Column:
    cells = packed([old if new != new else new for old, new in zip(column.cells, values.tolist(), strict=True)])
    column = replace(column, cells=cells, kind="date", as_in_source=False)
    if is_guess:
        return replace(column, warnings=(*column.warnings, told))
    return replace(column, notes=(*column.notes, told))


def _is_in_order(values: Floats) -> bool:
    steps = np.diff(values[~np.isnan(values)])
    return bool((steps >= 0).all() or (steps <= 0).all())


def _months(days: Floats) -> Ints:
    """Counted from the year 0."""
    return (_DAY_ZERO + np.floor(days).astype("m8[D]")).astype("M8[M]").astype(np.int64) + 12 * 1970


def _first_days(months: Ints) -> Floats:
    return ((months - 12 * 1970).astype("M8[M]").astype("M8[D]") - _DAY_ZERO).astype(float)


def bare_years(numbers: list[float], days: list[float]) -> dict[float, float]:
    """The middle of each year, if the numbers among some dates are all years that fit their record."""
    if not are_years(numbers) or any(number % 1 for number in numbers) or 10 * len(days) < len(set(numbers)):
        return {}
    # Beside times, or beside dates up to 1906, such a number may be a count of days.
    if all(0 <= day < YEARS[1] + 366 for day in days):
        return {}
    if len(days) == 1 < len(numbers):
        return {}  # one date among numbers may be a slip
    return {year: serial_days(datetime.date(int(year), 7, 1)) for year in numbers}


def with_centuries(column: Column, raw: Column, texts: Survey, options: ReadOptions) -> Column:
    """Years of two digits, placed so that the record holds together. Raises the question where it may not."""
    if column.kind != "date":
        return column
    written = {text for text in (*texts.dates, *texts.others) if not _FULL_YEAR.search(text)}
    if not written:
        return column
    days = numbers_of(column.cells).copy()
    is_dated = days > 366  # the others are times
    is_short = is_dated & np.array([cell in written for cell in raw.cells])
    if not is_short.any():
        return column
    months = _months(days[is_short])
    years = months // 12
    if options.first_year:
        better = _from_year(years, options.first_year)
    elif (is_dated & ~is_short).any():
        better = _from_year(years, int(np.median(_months(days[is_dated & ~is_short]))) // 12 - 50)
    else:
        better = _likely_years(column.name, years)
    if (better == years).all():
        return column
    days[is_short] += _first_days(months + 12 * (better - years)) - _first_days(months)
    told = f"The two-digit years of {column.name} were read as {better.min()} to {better.max()}."
    advice = "" if options.first_year else " If the century is another, give the first year."
    return _with_values(column, days, told + advice, is_guess=not options.first_year)


def _from_year(years: Ints, first: int) -> Ints:
    return first + (years - first) % 100


def _likely_years(name: str, years: Ints) -> Ints:
    """`years` are as each would be read by itself."""
    if _is_in_order(years.astype(float)):
        return years
    for direction in (1, -1):
        steps = direction * np.diff(years) % 100
        if steps.sum() < 100 or steps.max() <= _LONGEST_STEP:
            followed = years[0] + direction * np.append(0, np.cumsum(steps))
            return followed + years[followed.argmax()] - followed.max()
    distinct = np.unique(years)
    gaps = np.diff(distinct, append=distinct[0] + 100)
    if gaps[-1] == gaps.max():
        return years
    last = int(distinct[gaps.argmax()])
    together, usual = _from_year(years, last - 99), full_year("30")
    choices = (
        Choice(int(together.min()), f"From {together.min()} to {together.max()}"),
        Choice(usual, f"From {years.min()} to {years.max()}, as Excel reads them"),
    )
    raise AmbiguousFile("first_year", f"The years of {name} have two digits. Which century is meant?", choices)


def with_stored_dates_mended(column: Column, raw: Column, texts: Survey, options: ReadOptions) -> Column:
    """Excel converts 03/04/2024 by its own order, and leaves 20/04/2024 as text if that order cannot read it."""
    if column.kind != "date" or not texts.shown & set(DATE_ORDERS) or texts.open_dates:
        return column
    stored = {at: cell for at, cell in enumerate(raw.cells) if isinstance(cell, datetime.date)}
    if any(cell.day > 12 for cell in stored.values()) or all(cell.day == cell.month for cell in stored.values()):
        return column
    days = numbers_of(column.cells).copy()
    swapped = days.copy()
    swapped[list(stored)] = [serial_days(cell.replace(month=cell.day, day=cell.month)) for cell in stored.values()]
    if options.stored_dates == "keep" or (options.stored_dates is None and _is_in_order(days) > _is_in_order(swapped)):
        return column
    at = next(at for at, cell in stored.items() if cell.day != cell.month)
    before, after = cell_text(days[at], "date"), cell_text(swapped[at], "date")
    cause = f"Only some dates of {column.name} are text, so Excel"
    if options.stored_dates or _is_in_order(swapped) > _is_in_order(days):
        told = f"{cause} had swapped day and month in the rest. That was undone: {before} was read as {after}."
        return _with_values(column, swapped, told, is_guess=options.stored_dates is None)
    choices = (Choice("swap", f"Swap them back: {after}"), Choice("keep", f"Keep them: {before}"))
    raise AmbiguousFile("stored_dates", f"{cause} may have swapped day and month in the rest. Did it?", choices)


def with_numbers_as_dates(column: Column, raw: Column) -> Column:
    """Days such as 20240331 and months such as 2024.3, if every number is one."""
    if column.kind != "number":
        return column
    first = next((cell for cell in column.cells[:1000] if isinstance(cell, float) and cell == cell), 0.0)
    if compact_date(first) is not None:
        return _with_compact_dates(column, first)
    is_year_first = are_years([first]) and re.fullmatch(r"\d+\.\d\d?", f"{first:g}")
    is_year_last = 1 < first < 13 and re.fullmatch(r"\d+\.(?:19|20)\d\d", f"{first:.4f}")
    return _with_decimal_months(column, raw) if is_year_first or is_year_last else column


def _with_compact_dates(column: Column, first: float) -> Column:
    days = {cell: compact_date(cell) for cell in column.cells if isinstance(cell, float) and cell == cell}
    months = {moment.month for day in days.values() if (moment := as_moment(day or 0))}
    if None in days.values() or not (_DATE_HEADING.search(column.name) or (len(days) >= 10 and len(months) > 1)):
        return column
    values = np.array([days.get(cell) for cell in column.cells], float)
    note = f"The numbers of {column.name}, such as {first:.0f}, were read as dates."
    return _with_values(column, values, note, is_guess=False)


def _with_decimal_months(column: Column, raw: Column) -> Column:
    values = numbers_of(column.cells).copy()
    rows = np.flatnonzero(~np.isnan(values))
    months = _decimal_months(values[rows], [raw.cells[row] for row in rows.tolist()])
    if months is None:
        return column
    distinct = np.unique(months)
    example = cell_text(raw.cells[rows[0]]).strip()
    if _MONTH_HEADING.search(column.name) or (len(distinct) >= 10 and (np.diff(distinct) == 1).mean() > 0.8):
        values[rows] = _first_days(months)
        told = f'The numbers of {column.name}, such as "{example}", were read as months, each at its first day.'
        return _with_values(column, values, told, is_guess=False)
    warning = f'The values of {column.name}, such as "{example}", were read as decimal numbers, but look like months.'
    return replace(column, warnings=(*column.warnings, warning)) if len(distinct) >= 6 else column


def _decimal_months(values: Floats, written: list[object]) -> Ints | None:
    """Counted from the year 0. None unless all are months, and some could hardly be a fraction of a year."""
    whole, digits = np.divmod(np.rint(values.clip(0, 9999) * 10_000).astype(np.int64), 10_000)
    if (np.abs(values * 10_000 - whole * 10_000 - digits) > 1e-6).any():
        return None
    if whole.min() >= 1 and whole.max() <= 12 and are_years(digits.astype(float)):
        return 12 * digits + whole - 1
    parts = set(digits.tolist())
    if not are_years(whole.astype(float)):
        return None
    if parts <= set(range(100, 1300, 100)) and min(parts) < 1000:
        return 12 * whole + digits // 100 - 1
    ends_in_ten = np.array([isinstance(text, str) and text.strip()[-3:] in (".10", ",10") for text in written])
    has_both = ends_in_ten.any() and any(isinstance(text, str) and len(text.strip()) == 6 for text in written)
    if not parts <= {*range(1000, 10_000, 1000), 1100, 1200} or not (parts & {1100, 1200} or has_both):
        return None
    month = np.where(digits % 1000, digits // 100, digits // 1000)
    # Stored as a number, October has lost its 0, and is told from January by its neighbours.
    is_new = np.append(True, np.diff(values) != 0)
    key = np.pad((12 * whole + month)[is_new], 1)
    beside_autumn = np.isin(key[:-2] - key[1:-1], (8, 10)) | np.isin(key[2:] - key[1:-1], (8, 10))
    is_october = ends_in_ten if ends_in_ten.any() else (month == 1) & beside_autumn[np.cumsum(is_new) - 1]
    return 12 * whole + np.where(is_october, 10, month) - 1
