"""From the raw cells of a column to the cells of a table."""

import datetime
import re
import unicodedata
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.numerals import COMMA, CURRENCY, POINT, tidy
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, limit_amount, read_text
from nonparam_core.cells.values import cell_text, kind_of, listed, packed, plain_cell, taken
from nonparam_core.meaning.values.calendar import (
    bare_years,
    with_centuries,
    with_numbers_as_dates,
    with_stored_dates_mended,
)
from nonparam_core.meaning.values.codes import with_code_warning
from nonparam_core.meaning.values.context import accounting_zeros, are_months_among_years, in_context
from nonparam_core.meaning.values.conventions import (
    UNGROUPED,
    Survey,
    as_numbers,
    date_order,
    decimal_mark,
    year_first_dates,
)

_IDENTIFIER = re.compile(r" *(?:0[0-9]{4,}|[0-9]{16,}) *")
_BAND = re.compile(r"\D{0,4}\d[\d.,' ]*\D{0,5}?(?:(?:-|—|[^\W\d]{1,5} )\D{0,12}\d[\d.,' ]*\D*|\+\D*| \w+ \w\D*)")
"""Such as "$20,000 - $59,999", "1.000 bis 1.999 €", "60,000+" and "60,000 or more"."""
_RATIO = re.compile(r"\d+:\d+")


def convert(raw: Column, texts: Survey, around: set[str], options: ReadOptions) -> Column:
    """`options` hold what the user said and the separator; `around` is what the table's columns show together."""
    if _holds_labels(texts) or _holds_bands(texts):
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
    unread = [text for text, new in leftover.items() if new and _is_unread(new)]
    beside = [*numbers.values(), *bulk[~np.isnan(bulk)]] if unread else []
    among_dates = bool(unread) and (_has_dates(raw, texts) or are_months_among_years(unread, beside))
    extra = in_context(raw.name, unread, decimal, beside, among_dates=among_dates)
    extra = accounting_zeros(raw, texts.others).beside(extra)
    if extra.are_dates:
        dates |= {text: float(day) for text, day in extra.values.items()}
    notes += extra.notes + date_notes
    needs_context = year_first or texts.open_dates or extra.values or _depends(texts, decimal)
    column = replace(
        raw,
        notes=(*raw.notes, *notes),
        warnings=(*raw.warnings, *extra.warnings, *_mixture_warnings(texts, raw)),
        as_in_source=raw.as_in_source and not needs_context,
        unit=extra.unit or raw.unit,
    )
    column = _filled(
        _with_zone_note(column, texts),
        bulk,
        texts.rest,
        leftover | numbers | ({} if extra.are_dates else extra.values),
        dates,
    )
    try:
        column = with_centuries(with_stored_dates_mended(column, raw, texts, options), raw, texts, options)
    except AmbiguousFile as question:
        return replace(column, doubt=column.doubt or question)
    return with_code_warning(with_numbers_as_dates(column, raw))


def _has_dates(raw: Column, texts: Survey) -> bool:
    return bool(texts.dates) or any(isinstance(cell, datetime.date) for cell in raw.cells)


def _holds_labels(texts: Survey) -> bool:
    """Station numbers such as 01594440, and dilutions such as 1:80 beside 1:40."""
    digits_only = bool(texts.plain) and texts.shown <= {UNGROUPED} and not texts.doubtful.size
    ratios = bool(texts.dates) and all(map(_RATIO.fullmatch, texts.dates)) and any(map(_RATIO.fullmatch, texts.others))
    return texts.are_names or ratios or (digits_only and any(map(_IDENTIFIER.fullmatch, texts.plain)))


def _holds_bands(texts: Survey) -> bool:
    """Classes of income or size are labels, so it does not matter what their commas mean."""
    bands = sum(bool(_BAND.fullmatch(tidy(text))) for text in texts.others[:200] if len(text) < 60)
    if not (bands and texts.open_numbers):
        return False
    return bands > len(set(texts.numbers[~np.isnan(texts.numbers)].tolist())) + texts.doubtful.size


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
    if years := bare_years(numbers, list(days.values())):
        note = f'In {column.name}, a year among the dates, such as "{numbers[0]:.0f}", counts as its 1 July.'
        column = replace(column, notes=(*column.notes, note), as_in_source=False)
        days, numbers = days | years, []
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


def _mixture_warnings(texts: Survey, raw: Column) -> list[str]:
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
    return notes


def _with_zone_note(column: Column, texts: Survey) -> Column:
    if not any(re.search(r":\d\d ?[+-]\d\d", text) for text in islice(texts.dates, 100)):
        return column
    return replace(column, notes=(*column.notes, f"The times of {column.name} were converted to UTC."))
