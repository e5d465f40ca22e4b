"""What a user's table of standards means: a name, an upper standard, and perhaps a lower one and a unit."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import ABOVE, BELOW, Meaning, read_text
from nonparam_core.cells.units import measure_of
from nonparam_core.cells.values import cell_text, is_blank, listed
from nonparam_core.errors import InputError
from nonparam_core.meaning import words
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits

_SPAN = re.compile(r"([0-9.,]+) ?(?:-|–|to) ?([0-9.,]+)")
_WITH_UNIT = re.compile(r"(.*?[0-9]) ?((?:[^\W\d_]|[%°]).*)")


@dataclass(frozen=True)
class Standard:
    name: str
    upper: float | None = None
    lower: float | None = None
    unit: str = ""


def standards_in(table: Table, labels: Sequence[Collection[str]]) -> tuple[Standard, ...]:
    """`labels` are those of each column that parts the data's series. They tell which column holds the names."""
    where = f"the standards{f' in {table.source}' if table.source else ''}"
    names = _name_column(table, labels, where)
    others = [column for column in table.columns if column is not names and column.kind != "empty"]
    units = next((c for c in others if traits(c).role is Role.UNIT or traits(c).mentions(words.UNIT)), None)
    upper, lower = _number_columns([column for column in others if column is not units], where)
    found: dict[str, Standard] = {}
    for at, name in enumerate(names.cells):
        ends = [_read(table, column, at, where) for column in (upper, lower)]
        if all(end[:2] == (None, None) for end in ends):
            continue
        if is_blank(name):
            raise InputError(f"Cell {names.letter}{table.rows[at]} of {where} is empty, so that standard has no name.")
        unit = cell_text(units.cells[at]).strip() if units else ""
        one = _standard(
            cell_text(name).strip(), ends[0], ends[1], "" if read_text(unit).meaning is Meaning.MISSING else unit
        )
        if found.setdefault(one.name, one) != one:
            raise InputError(
                f'Cell {names.letter}{table.rows[at]} of {where} gives "{one.name}" a second standard. Keep one.'
            )
    if not found:
        raise InputError(f"There are no numbers in {where}.")
    return tuple(found.values())


def _name_column(table: Table, labels: Sequence[Collection[str]], where: str) -> Column:
    keys = [set(map(cell_key, own)) for own in labels]
    cells = {column.name: set(map(cell_key, traits(column).distinct)) for column in table.columns}
    matches = {name: len(own & set().union(*keys)) for name, own in cells.items()}
    texts = [column for column in table.columns if column.kind == "text" and traits(column).role is not Role.UNIT]
    candidates = texts or [column for column in table.columns[:1] if matches[column.name]]
    if not candidates or len(table.columns) < 2:
        raise InputError(f"{where.capitalize()} need a column of names, such as substances, and a column of numbers.")
    names = max(candidates, key=lambda column: (matches[column.name], len(cells[column.name])))
    # A second key, such as the site beside the substance, would be ignored, and its standards put on other series.
    for own in (own for own in keys if not own & cells[names.name]):
        if second := next((c for c in texts if own & cells[c.name] and len(own | cells[c.name]) > 1), None):
            raise InputError(
                f"In {where}, both {names.name} and {second.name} say what a standard is for, but only one column "
                "can. Keep that of the substances. Where sites have standards of their own, judge each site by itself."
            )
    return names


def _number_columns(columns: list[Column], where: str) -> tuple[Column | None, Column | None]:
    """Those of the upper and the lower standards."""
    lowers = [column for column in columns if traits(column).mentions(words.LOWER_STANDARD)]
    others = [column for column in columns if column not in lowers and traits(column).role is not Role.TIME]
    named = [column for column in others if traits(column).mentions(words.UPPER_STANDARD)]
    numeric = [column for column in others if column.kind == "number" or column.doubt]
    uppers = (
        [column for column in named if column in numeric]
        or named
        or numeric
        or (others if len(others) == 1 and not lowers else [])
    )
    for side, found in (("upper", uppers), ("lower", lowers)):
        if len(found) > 1:
            raise InputError(
                f"In {where}, more than one column could hold the {side} standard: {listed([c.name for c in found])}. "
                'Keep only one, or head them "Upper" and "Lower".'
            )
    if not uppers and not lowers:
        raise InputError(f'No column of {where} holds numbers. Head the one with the standards "Upper".')
    return next(iter(uppers), None), next(iter(lowers), None)


def _read(table: Table, column: Column | None, at: int, where: str) -> tuple[float | None, float | None, str]:
    """A cell's number; a second one that is surely a lower standard, as in "6.5-8.5" or ">5"; and their unit."""
    if column is None:
        return None, None, ""
    cell: Any = table.settled(column.name).cells[at]
    unit = traits(column).unit
    if is_blank(cell) or isinstance(cell, float):
        return None if is_blank(cell) else float(cell), None, unit
    text = cell_text(cell).strip()
    if (match := _WITH_UNIT.fullmatch(text)) and measure_of(match[2]).is_known:
        text, unit = match[1], match[2]
    reading = read_text(text, table.read_as.decimal)
    if reading.meaning is Meaning.MISSING:
        return None, None, unit
    if (
        reading.value == reading.value
        and not reading.is_date
        and (reading.mark != BELOW or not traits(column).mentions(words.LOWER_STANDARD))
    ):
        return (None, reading.value, unit) if reading.mark == ABOVE else (reading.value, None, unit)
    if span := _SPAN.fullmatch(text):
        low, high = (read_text(end, table.read_as.decimal).value for end in span.groups())
        if low < high:
            return high, low, unit
    raise InputError(
        f'Cell {column.letter}{table.rows[at]} of {where} holds "{cell_text(cell)[:60]}", which is not a number.'
    )


def _standard(
    name: str, upper: tuple[float | None, float | None, str], lower: tuple[float | None, float | None, str], unit: str
) -> Standard:
    low = next((end for end in (lower[1], lower[0], upper[1]) if end is not None), None)
    units = [own for *ends, own in (upper, lower) if own and ends != [None, None]] + ([unit] if unit else [])
    if len(set(map(measure_of, units))) > 1:
        raise InputError(f'The standard for "{name}" has more than one unit: {listed(units)}.')
    if low is not None and upper[0] is not None and low > upper[0]:
        raise InputError(f'The lower standard for "{name}", {low:g}, lies above its upper standard, {upper[0]:g}.')
    return Standard(name, upper[0], low, next(iter(units), ""))
