"""Bringing values that are compared with each other to one unit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.units import converted, measure_of, split_heading
from nonparam_core.cells.values import cell_text, counted, is_blank, listed, packed, text_counts
from nonparam_core.errors import Code, InputError
from nonparam_core.tables.limits import limit_cell
from nonparam_core.tables.samples import Sample

_AMOUNT_AND_UNIT = re.compile(r"(.*?[0-9]) ?((?:[^\W\d_]|[%°]).*)")
_AMOUNTS = (Meaning.NUMBER, Meaning.DETECTION_LIMIT)


def _require_alike(what: str, units: Sequence[str], column: str = "") -> None:
    if len({measure_of(unit).quantity for unit in units}) > 1:
        raise InputError(
            f"The values of {what} are in units that cannot be converted to each other: {listed(units, 8)}.",
            code=Code.UNITS,
            column=column,
        )


def _same_size(first: str, second: str) -> bool:
    return measure_of(first) == measure_of(second)


def in_one_unit(pool: Sequence[Sample]) -> tuple[list[Sample], list[str]]:
    """Samples in the unit of the first that has one, with notes."""
    units = list(dict.fromkeys(sample.unit for sample in pool if sample.unit))
    if len(units) < 2:
        return list(pool), []
    _require_alike(listed([sample.name for sample in pool if sample.unit], 3), units)
    samples, notes = list(pool), []
    for at, sample in enumerate(pool):
        if sample.unit and not _same_size(sample.unit, units[0]):
            name, values = split_heading(sample.name)[0], as_typed(converted(sample.values, sample.unit, units[0]))
            samples[at] = replace(sample, name=name, values=values, unit=units[0])
            notes.append(f"{name} was converted from {sample.unit} to {units[0]}.")
    return samples, notes


def units_off_cells(cells: CellList) -> tuple[CellList, list[str] | None]:
    """Cells such as "950 ug/L" as their amounts, and the unit of each, if any cell carries a known one."""
    parts = {}
    for text in text_counts(cells):
        match = _AMOUNT_AND_UNIT.fullmatch(text.strip())
        if match and len(match[2]) > (match[2].isupper()) and measure_of(match[2]).is_known:  # "5 U" is a qualifier
            amount = read_text(match[1])
            if amount.meaning in _AMOUNTS and read_text(text).meaning is not Meaning.NUMBER:
                parts[text] = (amount.value if amount.meaning is Meaning.NUMBER else match[1], match[2])
    if not parts:
        return cells, None
    pairs = [parts.get(cell, (cell, "")) for cell in cells]
    return packed([amount for amount, _ in pairs]), [unit for _, unit in pairs]


def _converted_cell(cell: Any, source: str, target: str) -> Any:
    reading = read_text(cell) if isinstance(cell, str) else None
    value = cell if reading is None else reading.value
    if isinstance(cell, bool) or is_blank(value):
        return cell
    amount = float(f"{converted(np.array([value], float), source, target)[0]:.15g}")
    is_limit = reading is not None and reading.meaning is Meaning.DETECTION_LIMIT
    return limit_cell(amount, reading.mark, inclusive=reading.inclusive) if reading and is_limit else amount


def _has_amount(cell: Any) -> bool:
    return not is_blank(read_text(cell).value if isinstance(cell, str) else cell)


def with_one_unit(column: Column, units: CellList, apart_by: str = "") -> Column:
    """A column whose rows have these units, in the commonest of them. The column `apart_by` would part them."""
    written = set(units)
    if len(written) == 1:
        return column if written == {""} or units[0] == column.unit else replace(column, unit=units[0])
    times = Counter(unit or column.unit for unit, cell in zip(units, column.cells, strict=True) if _has_amount(cell))
    unstated = times.pop("", 0)
    if not times:
        return column
    _require_alike(column.name, list(times), apart_by)
    target = column.unit if measure_of(column.unit).quantity == measure_of(next(iter(times))).quantity else ""
    target = target or times.most_common(1)[0][0]
    others = [unit for unit in times if not _same_size(unit, target)]
    if not others:
        return replace(column, unit=target)
    if unstated:
        raise InputError(
            f"The values of {column.name} are in {listed(list(times))}, and the unit is missing for "
            f"{counted(unstated, 'value')}. Fill it in.",
            code=Code.UNITS,
        )
    cells = [
        _converted_cell(c, unit, target) if unit in others else c for c, unit in zip(column.cells, units, strict=True)
    ]
    notes = [f"In {column.name}, {counted(times[unit], 'value')} in {unit} became {target}." for unit in others]
    return replace(column, cells=packed(cells), unit=target, notes=(*column.notes, *notes), as_in_source=False)


def unit_texts(column: Column) -> list[str]:
    """A column of units as plain texts, empty where it gives none."""
    shown = {
        text: "" if read_text(text).meaning is Meaning.MISSING else cell_text(text).strip()
        for text in text_counts(column.cells)
    }
    return [shown.get(cell, "") for cell in column.cells]
