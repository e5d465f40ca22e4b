"""Bringing values that are compared with each other to one unit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Flags
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.codes import LabelCodes
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.ranges import CellList
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.units import converted, measure_of, split_heading
from nonparam_core.cells.values import cell_text, counted, listed, packed, text_counts
from nonparam_core.errors import Code, InputError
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


def unit_codes(units: Sequence[str]) -> LabelCodes:
    """Capitals count here: mM is not mm."""
    places = {unit: at for at, unit in enumerate(dict.fromkeys(units))}
    return LabelCodes(tuple(places), np.fromiter(map(places.__getitem__, units), np.int64, len(units)))


def with_one_unit(
    column: Column, units: LabelCodes | None, wanted: Sequence[str] = (), apart_by: str = ""
) -> tuple[Column, dict[str, Flags]]:
    """A column whose rows have these units, in one of them, and which rows were converted from each of the others.

    That one is the first of `wanted` that fits, or else the commonest. The column `apart_by` would part the units.
    """
    units = units or LabelCodes(("",), np.zeros(len(column.cells), np.int64))
    amounts, names = amounts_of(column.cells), [name or column.unit for name in units.names]
    has_number = amounts.values == amounts.values
    times = Counter(map(names.__getitem__, units.codes[has_number if has_number.any() else slice(None)].tolist()))
    unstated = times.pop("", 0)
    if not times:
        return column, {}
    _require_alike(column.name, list(times), apart_by)
    commonest = times.most_common(1)[0][0]
    preferred = (*wanted, column.unit) if len(times) > 1 else wanted
    target = next((one for one in preferred if measure_of(one).quantity == measure_of(commonest).quantity), commonest)
    others = [unit for unit in times if not _same_size(unit, target)]
    if not others:
        return column if column.unit == target else replace(column, unit=target), {}
    if unstated and has_number.any():
        raise InputError(
            f"The values of {column.name} are in {listed(list(times))}, and the unit is missing for "
            f"{counted(unstated, 'value')}. Fill it in.",
            code=Code.UNITS,
        )
    rows = {unit: has_number & np.array([name == unit for name in names])[units.codes] for unit in others}
    values = amounts.values.copy()
    for unit, own in rows.items():
        values[own] = as_typed(converted(values[own], unit, target))
    name = split_heading(column.name)[0] if column.unit in others else column.name
    notes = [f"In {name}, {counted(times[unit], 'value')} in {unit} became {target}." for unit in others]
    cells = amounts.changed(np.any(list(rows.values()), axis=0), values)
    return replace(column, name=name, cells=cells, unit=target, notes=(*column.notes, *notes), as_in_source=False), rows


def unit_texts(column: Column) -> list[str]:
    """A column of units as plain texts, empty where it gives none."""
    shown = {
        text: "" if read_text(text).meaning is Meaning.MISSING else cell_text(text).strip()
        for text in text_counts(column.cells)
    }
    return [shown.get(cell, "") for cell in column.cells]
