"""From the raw cells of a column to the cells of a table."""

import datetime
import re
import unicodedata
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from desktop.files.finding.context import in_context
from desktop.files.finding.conventions import UNGROUPED, Survey, as_numbers, date_order, decimal_mark, year_first_dates
from desktop.files.options import AmbiguousFile, ReadOptions
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.dates import DATE_ORDERS, compact_date
from nonparam_core.cells.numerals import COMMA, CURRENCY, POINT, tidy
from nonparam_core.cells.text import Meaning, limit_amount, read_text
from nonparam_core.cells.values import as_moment, cell_text, kind_of, listed, packed, plain_cell, taken
from nonparam_core.tables.table import Column

_IDENTIFIER = re.compile(r" *(?:0[0-9]{4,}|[0-9]{16,}) *")
_RATIO = re.compile(r"\d+:\d+")
_DATE_HEADING = re.compile(r"date|datum|day|dag\b|\btag\b|fecha|jour|y{2,4}mmdd|jjjjmm", re.IGNORECASE)
_USUAL_CODES: tuple[float, ...] = (-99, -99.9, -99.99, -999, -999.9, -999.25, -999.99, -9999, -9999.9, -99999, -999999)
_USUAL_CODES += (997, 998, 999, 999.9, 9999, 9999.9, 99999, 999999)


def convert(raw: Column, texts: Survey, around: set[str], options: ReadOptions) -> Column:
    """`options` hold what the user said and the separator; `around` is what the table's columns show together."""
    if _holds_labels(texts):
        return replace(raw, cells=[_as_label(cell) for cell in raw.cells], kind="text")
    try:
        decimal, notes = (options.decimal, []) if options.decimal else decimal_mark(texts, around, options.separator)
        year_first = year_first_dates(texts, options.date_order)
        is_told = year_first or options.date_order in DATE_ORDERS
        order, date_notes = (options.date_order, []) if is_told else date_order(texts, around)
    except AmbiguousFile as question:
        cells = [_as_label(cell) for cell in raw.cells]
        return replace(raw, cells=cells, kind="text", doubt=question)
    bulk = texts.numbers.copy()
    bulk[texts.doubtful] = as_numbers(taken(raw.cells, texts.doubtful), COMMA if decimal == POINT else POINT)
    numbers, leftover = _numbers(texts, decimal)
    dates = {text: readings.get(order or "", next(iter(readings.values()))) for text, readings in texts.dates.items()}
    dates |= year_first or {}
    time_notes = _settle_short_times(raw.name, dates)
    unread = [text for text, new in leftover.items() if new and _is_unread(new)]
    extra = in_context(raw.name, unread, decimal, [*numbers.values(), *bulk[~np.isnan(bulk)]]) if unread else None
    if extra:
        (dates if extra.are_dates else numbers).update(extra.values)
        notes += extra.notes
    notes += date_notes + time_notes + _mixture_notes(texts, raw)
    needs_context = time_notes or year_first or texts.open_dates or (extra and extra.values) or _depends(texts, decimal)
    column = replace(raw, notes=(*raw.notes, *notes), as_in_source=raw.as_in_source and not needs_context)
    return _with_code_warning(_with_compact_dates(_filled(column, bulk, texts.rest, leftover | numbers, dates)))


def _holds_labels(texts: Survey) -> bool:
    """Station numbers such as 01594440, and dilutions such as 1:80 beside 1:40."""
    digits_only = bool(texts.plain) and texts.shown <= {UNGROUPED} and not texts.doubtful.size
    ratios = bool(texts.dates) and all(map(_RATIO.fullmatch, texts.dates)) and any(map(_RATIO.fullmatch, texts.others))
    return texts.are_names or ratios or (digits_only and any(map(_IDENTIFIER.fullmatch, texts.plain)))


def _settle_short_times(name: str, days: dict[str, float]) -> list[str]:
    """Beside 1:02:11, a time such as 59:10 is minutes and seconds; 10:30 may be either."""
    if not days or max(days.values()) > 5:
        return []
    short = [text for text in days if _RATIO.fullmatch(text.strip())]
    if len(short) in (0, len(days)):
        return []
    hours = max(day for text, day in days.items() if not _RATIO.fullmatch(text.strip())) * 24
    are_minutes = hours < 10 and any(days[text] * 24 > hours + 12 for text in short)
    days.update({text: days[text] / 60 for text in short if are_minutes})
    units = "minutes and seconds" if are_minutes else "hours and minutes"
    return [f'In {name}, a time such as "{short[0].strip()}" was read as {units}.']


def _as_label(cell: Any) -> Any:
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell.strip()) or None  # macOS stores accents apart
    value, is_date = plain_cell(cell)
    return cell_text(value, "date") if is_date else value


def _is_unread(text: str) -> bool:
    return read_text(text).meaning in (Meaning.NUMBER_WITH_TEXT, Meaning.WORDS)


def _depends(texts: Survey, decimal: str | None) -> bool:
    return bool(texts.open_numbers) and (decimal == COMMA or COMMA in "".join(texts.open_numbers))


def _numbers(texts: Survey, decimal: str | None) -> tuple[dict[str, float], dict[str, Any]]:
    """Of the texts that take a closer look: those that are numbers, and what becomes of the others."""
    numbers: dict[str, float] = {}
    leftover: dict[str, Any] = {}
    unsettled = set(texts.open_numbers) if texts.others else set()
    for text in texts.others:
        reading = read_text(text, decimal)
        if reading.meaning is Meaning.NUMBER:
            numbers[text] = reading.value
        elif reading.meaning is Meaning.DETECTION_LIMIT and text in unsettled and reading != read_text(text):
            # Rewritten, as later readers do not know the column's convention.
            leftover[text] = tidy(text).replace(limit_amount(tidy(text)) or "", cell_text(reading.value))
        else:
            leftover[text] = _as_label(text)
    return numbers, leftover


def _filled(column: Column, bulk: Floats, rest: Ints, others: dict[str, Any], dates: dict[str, float]) -> Column:
    """Put the values in. Dates and plain numbers do not mix: whichever are fewer are marked as unreadable."""
    raw = taken(column.cells, rest)
    known: dict[Any, Any] = dict(others)
    days: dict[Any, Any] = dict(dates)
    for cell in dict.fromkeys(raw):
        if not isinstance(cell, str | bool):
            value, is_date = plain_cell(cell)
            (days if is_date else known)[cell] = value
    if not rest.size or (np.isnan(bulk).all() and all(map(days.__contains__, raw))):
        bulk[rest] = list(map(days.get, raw))
        return replace(column, cells=bulk, kind=kind_of(bulk, "date" if days else "number"))
    cells: Any = bulk.astype(object)
    cells[np.isnan(bulk)] = None
    cells[rest] = np.fromiter(map(known.get, raw, raw), object, len(raw))
    if days:
        return _with_dates(column, cells.tolist(), days)
    values = packed(cells.tolist())
    return replace(column, cells=values, kind=kind_of(values))


def _with_dates(column: Column, cells: list[Any], days: dict[Any, float]) -> Column:
    numbers = [cell for cell in cells if type(cell) is float]
    mostly_dates = sum(map(days.__contains__, cells)) >= len(numbers)
    values = packed(list(map(days.get, cells, cells)))
    kind = kind_of(values, "date" if mostly_dates else "number")
    if kind == "text":
        return replace(column, cells=[cell_text(days[c], "date") if c in days else c for c in cells], kind=kind)
    usual, odd = (list(days.values()), numbers) if mostly_dates else (numbers, list(days.values()))
    low, high = min(usual) - abs(min(usual)) / 5, max(usual) + abs(max(usual)) / 5
    if all(low <= value <= high for value in odd) and (low > 1000 or not odd):
        return replace(column, cells=values, kind=kind)
    if mostly_dates:
        marked = [f"{cell_text(c)} (not a date)" if type(c) is float else days.get(c, c) for c in cells]
    else:
        marked = [f"{cell_text(days[c], 'date')} (a date among numbers)" if c in days else c for c in cells]
    return replace(column, cells=marked, kind=kind, as_in_source=False)


def _mixture_notes(texts: Survey, raw: Column) -> list[str]:
    notes = []
    signed = [
        tidy(text) for text in texts.others[:5000] if read_text(text).meaning in (Meaning.NUMBER, Meaning.AMBIGUOUS)
    ]
    if any(text.endswith("%") for text in signed) and (texts.doubtful.size or set(texts.plain) - {"0"}):
        notes.append(f"Only some values of {raw.name} have a % sign. Those were divided by 100, the others were not.")
    currencies = sorted({match[0] for text in signed if (match := re.search(CURRENCY, text))})
    if len(currencies) > 1:
        notes.append(f"{raw.name} mixes currencies ({listed(currencies)}), which were not converted.")
    if texts.shown >= set(DATE_ORDERS):
        notes.append(f"{raw.name} has dates with the day first and dates with the month first. Check them.")
    elif texts.shown & set(DATE_ORDERS) and not texts.open_dates:
        stored = [cell for cell in raw.cells if isinstance(cell, datetime.date)]
        if stored and all(cell.day <= 12 for cell in stored):
            notes.append(
                f"Only some dates of {raw.name} are text, so Excel may have swapped day and month in the rest."
            )
    if any(re.search(r":\d\d ?[+-]\d\d", text) for text in islice(texts.dates, 100)):
        notes.append(f"The times of {raw.name} were converted to UTC.")
    return notes


def _with_compact_dates(column: Column) -> Column:
    """Whole numbers such as 20240331, if every one is a date."""
    if column.kind != "number":
        return column
    first = next((cell for cell in column.cells[:1000] if isinstance(cell, float) and cell == cell), 0.0)
    if compact_date(first) is None:
        return column
    days = {cell: compact_date(cell) for cell in column.cells if isinstance(cell, float) and cell == cell}
    months = {moment.month for day in days.values() if (moment := as_moment(day or 0))}
    if None in days.values() or not (_DATE_HEADING.search(column.name) or (len(days) >= 10 and len(months) > 1)):
        return column
    cells = packed([float(days[cell] or 0) if cell in days else cell for cell in column.cells])
    note = f"The numbers of {column.name}, such as {first:.0f}, were read as dates."
    return replace(column, cells=cells, kind="date", notes=(*column.notes, note), as_in_source=False)


def _with_code_warning(column: Column) -> Column:
    if column.kind != "number":
        return column
    cells = column.cells
    values = cells if isinstance(cells, np.ndarray) else np.array([c for c in cells if isinstance(c, float)])
    is_code = np.isin(values, _USUAL_CODES)
    rest = np.abs(values[~is_code & ~np.isnan(values)])
    if not is_code.any() or not rest.size:
        return column
    code = values[is_code][0]
    if abs(code) / 3 < rest.max() and (code > 0 or (values[~is_code] < 0).any()):
        return column
    note = f"{column.name} holds {code:g}, which was used as a value. If it means a missing value, declare it as such."
    return replace(column, notes=(*column.notes, note))
