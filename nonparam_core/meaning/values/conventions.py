"""The decimal mark and the date order of a column: shown by its own cells, by its neighbours, or asked."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.choices import YEAR_FIRST, AmbiguousFile, Choice
from nonparam_core.cells.dates import DAY_FIRST, MONTH_FIRST, date_readings, full_year, with_clock_last
from nonparam_core.cells.numerals import COMMA, POINT, number_readings, tidy
from nonparam_core.cells.shapes import STORED, looked_up, shapes
from nonparam_core.cells.text import Meaning, limit_amount, read_text
from nonparam_core.cells.values import cell_text, taken

_MAYBE_THOUSANDS = r"\s*[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\s*"
# Nearly every number is of these two forms, which float() reads at a fraction of the cost of the full rules.
_DOUBTFUL = re.compile(_MAYBE_THOUSANDS)
_PLAIN = re.compile(
    rf"(?!{_MAYBE_THOUSANDS}$) *[+-]?(?:[0-9]{{1,200}}(?:[.,][0-9]+)?|[.,][0-9]+)(?:[eE][+-]?[0-9]{{1,2}})? *"
)
UNGROUPED = "ungrouped"
"""Shown by a whole number such as 10234: a table that writes it so does not set off thousands."""
_LONG_WHOLE = re.compile(r" *-?[1-9][0-9]{4,6} *")
_EMPTY, _STORED, _PLAIN_TEXT, _IN_DOUBT, _OTHER = range(5)
_ALL_SHORT = re.compile(r" *[0-9]{2}([-/])[0-9]{2}\1[0-9]{2}(?![0-9])")
_MANY_LABELS = 2_000
_AMOUNT = re.compile(r"[0-9][0-9.,' ]*[0-9]")
_ORDER_IN_HEADING = {
    DAY_FIRST: re.compile(r"(?i)\b(dd?|tt|jj)[-/.]mm?[-/.]"),
    MONTH_FIRST: re.compile(r"(?i)\bmm?[-/.]dd?[-/.]"),
}


@dataclass
class Survey:
    """The cells of one column, sorted by what they say of its conventions."""

    name: str
    numbers: Floats
    """The cells that are numbers under any convention; NaN elsewhere."""
    plain: list[str]
    """The shapes of those that were text."""
    doubtful: Ints
    """The positions of texts such as "1,234" and "1.234"."""
    rest: Ints
    """The positions of all other filled cells."""
    others: list[str] = field(default_factory=list)
    """The different texts among them that are no dates."""
    dates: dict[str, dict[str, float]] = field(default_factory=dict)
    """The readings of the texts that are dates."""
    shown: set[str] = field(default_factory=set)
    """The marks and orders without which some cell could not be read."""
    are_names: bool = False
    """Whether the cells are many different words, such as sample codes, which need no look one by one."""
    open_numbers: list[str] = field(default_factory=list)
    open_dates: list[str] = field(default_factory=list)


def _sort_of(shape: str) -> int:
    if shape in ("", STORED):
        return _STORED if shape else _EMPTY
    return _PLAIN_TEXT if _PLAIN.fullmatch(shape) else _IN_DOUBT if _DOUBTFUL.fullmatch(shape) else _OTHER


def survey(name: str, cells: list[Any]) -> Survey:
    all_shapes = shapes(cells, keep_zeros=True)
    sort_of = {shape: _sort_of(shape) for shape in set(all_shapes)}
    sorts = looked_up(all_shapes, sort_of)
    plain = [shape for shape, sort in sort_of.items() if sort == _PLAIN_TEXT]
    numbers = np.full(len(cells), np.nan)
    found = Survey(name, numbers, plain, np.flatnonzero(sorts == _IN_DOUBT), np.flatnonzero(sorts == _OTHER))
    found.shown |= {mark for mark in (POINT, COMMA) if any(mark in shape for shape in plain)}
    stored, written = (list(compress(cells, (sorts == sort).tobytes())) for sort in (_STORED, _PLAIN_TEXT))
    numbers[sorts == _STORED] = stored
    numbers[sorts == _PLAIN_TEXT] = as_numbers(written) if COMMA in found.shown else list(map(float, written))
    if any(map(_LONG_WHOLE.fullmatch, plain)):
        found.shown.add(UNGROUPED)
    found.open_numbers += taken(cells, found.doubtful)
    distinct = dict.fromkeys(taken(cells, found.rest))
    if len(distinct) > _MANY_LABELS and np.isnan(numbers).all() and set(map(type, distinct)) == {str}:
        found.are_names = all(read_text(shape).meaning in (Meaning.WORDS, Meaning.MISSING) for shape in sort_of)
    for cell in () if found.are_names else distinct:
        if isinstance(cell, str):
            _survey_text(found, cell)
    return found


def as_numbers(texts: Iterable[str], thousands: str = "") -> list[float]:
    """Bare digits with a mark, all at once."""
    joined = "|".join(texts).replace(thousands, "") if thousands else "|".join(texts)
    return list(map(float, joined.replace(COMMA, POINT).split("|"))) if joined else []


def _survey_text(found: Survey, text: str) -> None:
    neat = tidy(text)
    readings, unsettled = date_readings(neat), found.open_dates
    if readings:
        found.dates[text] = readings
    else:
        found.others.append(text)
        readings, unsettled = number_readings(neat) or number_readings(_amount_within(neat)), found.open_numbers
    if len(readings) == 1:
        found.shown.update(readings)
    elif len(set(readings.values())) > 1:
        unsettled.append(text)


def _amount_within(text: str) -> str:
    """The digits of "<0,5", "(1.5)" or "12,5 mg"; nothing for a label or a sentence."""
    match = _AMOUNT.match(text.lstrip("('=\"-$€£ ")) if len(text) < 25 else None
    return limit_amount(text) or (match[0] if match else "")


def shown_by(surveys: Iterable[Survey]) -> set[str]:
    """What the columns of numbers and dates show together."""
    return {convention for one in surveys for convention in one.shown}


def _sole(shown: set[str], pair: tuple[str, str]) -> str | None:
    found = shown.intersection(pair)
    return found.pop() if len(found) == 1 else None


def decimal_mark(column: Survey, around: set[str], separator: str | None) -> tuple[str | None, list[str]]:
    """The column's decimal mark, if any cell depends on it, and notes. `around` is what the whole table shows."""
    pair = (POINT, COMMA)
    mixed = column.shown >= set(pair)
    mark = None if mixed else _sole(column.shown, pair) or _sole(around, pair)
    if mark or not column.open_numbers:
        return mark, [f"{column.name} mixes decimal points and decimal commas; each was read as such."] if mixed else []
    example = column.open_numbers[0].strip()
    marks = {mark for mark in pair if mark in "".join(column.open_numbers)}
    if not mixed and marks == {POINT}:
        if separator == COMMA or (separator != ";" and UNGROUPED in around and COMMA not in around):
            return POINT, []
        if separator != ";" and COMMA not in around and not _has_only_whole_numbers(column):
            return POINT, [f'The point in {column.name}, as in "{example}", was read as a decimal point.']
    values = number_readings(tidy(example)) or number_readings(_amount_within(tidy(example)))
    raise AmbiguousFile(
        "decimal",
        f'In {column.name}, does "{example}" mean {cell_text(values[POINT])} or {cell_text(values[COMMA])}?',
        (
            Choice(POINT, f"{cell_text(values[POINT])}: the decimal mark is a point"),
            Choice(COMMA, f"{cell_text(values[COMMA])}: the decimal mark is a comma"),
        ),
    )


def _has_only_whole_numbers(column: Survey) -> bool:
    """Beside 980 or 1500, a text such as "1.234" may well be over a thousand."""
    others = column.numbers[~np.isnan(column.numbers)]
    return bool(others.any() and not (others % 1).any())


def year_first_dates(column: Survey, order: str | None) -> dict[str, float] | None:
    """The dates of a column such as 24-03-01, 24-03-02 if the user said that the year comes first. Asks if it may."""
    if order not in (None, YEAR_FIRST) or not column.dates:
        return None
    if not all(_ALL_SHORT.match(with_clock_last(tidy(text))) for text in column.dates):
        return None
    texts = [with_clock_last(tidy(text)) for text in column.dates]
    readings = [date_readings(f"{full_year(text[:2])}{text[2:]}") for text in texts]
    if not all(readings):
        return None
    days = {text: reading[DAY_FIRST] for text, reading in zip(column.dates, readings, strict=True)}
    if order == YEAR_FIRST:
        return days
    if len({text[6:8] for text in texts}) > len({text[:2] for text in texts}):  # days change sooner than years
        example = next(iter(days))
        raise _date_question(column.name, example, {YEAR_FIRST: days[example]} | column.dates[example])
    return None


def _date_question(name: str, example: str, readings: dict[str, float]) -> AmbiguousFile:
    days = {order: cell_text(int(serial), "date") for order, serial in readings.items()}
    choices = tuple(Choice(order, f"{order.replace('-', ' ').capitalize()}: {day}") for order, day in days.items())
    meanings = " or ".join(dict.fromkeys(days.values()))
    return AmbiguousFile("date_order", f'In {name}, does "{example.strip()}" mean {meanings}?', choices)


def date_order(column: Survey, around: set[str]) -> tuple[str | None, list[str]]:
    """The column's date order, if any cell depends on it, and notes."""
    pair = (DAY_FIRST, MONTH_FIRST)
    if not column.open_dates:
        return None, []
    example = column.open_dates[0].strip()
    if not column.shown >= set(pair):
        stated = {order for order, pattern in _ORDER_IN_HEADING.items() if pattern.search(column.name)}
        if order := _sole(column.shown, pair) or _sole(stated, pair) or _sole(around, pair):
            return order, []
        if re.match(r"\d+\. ?\d+\.", example):  # no country puts the month first between dots
            return DAY_FIRST, [f'The dates of {column.name}, such as "{example}", were read with the day first.']
    raise _date_question(column.name, example, column.dates[column.open_dates[0]])
