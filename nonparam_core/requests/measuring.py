"""A column of values with all that other columns say of it: its marks, its limits, and the unit of each row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.codes import LabelCodes
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import kind_of
from nonparam_core.meaning import words
from nonparam_core.meaning.companions import Companions
from nonparam_core.meaning.traits import traits
from nonparam_core.tables.qualifiers import beside_measurements, lacking_limits, marks_in, with_marks
from nonparam_core.tables.units import unit_codes, unit_texts, units_off_cells


class Measured(NamedTuple):
    column: Column
    units: LabelCodes | None = None
    """The unit of each row, where the cells or another column give one."""


def measured(table: Table, column: Column, companions: Companions, said: Ints | None, *, has_units: bool) -> Measured:
    """`said` are the marks that the user gave to rows. Without `has_units`, numbers are used as they stand."""
    cells, own_units = units_off_cells(column.cells)
    column = replace(column, cells=cells, as_in_source=False) if own_units else column
    units = _first_given(own_units, unit_texts(table.settled(companions.units)) if companions.units else None)
    column, from_limits = _with_limits(table, column, companions, said)
    if from_limits.any() and (limit_units := _limit_units(table, companions)) and has_units:
        pairs = zip(limit_units, from_limits.tolist(), strict=True)
        units = _first_given([unit if is_limit else "" for unit, is_limit in pairs], units)
    unit = traits(column).unit if has_units else ""
    return Measured(column if unit == column.unit else replace(column, unit=unit), unit_codes(units) if units else None)


def _first_given(first: Sequence[str] | None, second: Sequence[str] | None) -> Sequence[str] | None:
    if first and second:
        return [one or other for one, other in zip(first, second, strict=True)]
    return first or second


def _limit_units(table: Table, companions: Companions) -> list[str] | None:
    if companions.limit_units:
        return unit_texts(table.settled(companions.limit_units))
    unit = traits(table.column(companions.limits)).unit
    return [unit] * len(table.rows) if unit else None


def _with_limits(table: Table, column: Column, companions: Companions, said: Ints | None) -> tuple[Column, Flags]:
    """The column as amounts, and the rows whose limit came from the column of limits."""
    from_limits = np.zeros(len(table.rows), bool)
    qualifiers = [one for one in map(table.settled, companions.qualifiers) if traits(one).marks]
    if not qualifiers and said is None:
        if isinstance(column.cells, np.ndarray):
            return column, from_limits
        amounts, notes = amounts_of(column.cells), []
    else:
        amounts = amounts_of(column.cells)
        are_measured = beside_measurements(qualifiers, amounts)
        marks = np.where(are_measured, 0, marks_in(qualifiers, len(table.rows)))
        amounts = with_marks(amounts, marks if said is None else np.where(said, said, marks))
        notes = [f"{one.name} says which values of {column.name} lie beyond a detection limit." for one in qualifiers]
        if are_measured.any():
            notes.append(
                f"The {int(are_measured.sum()):,} numbers that are marked as above a limit were taken as measured, "
                "because they differ too much to be limits."
            )
    # A column that is merely headed "Limit" may hold a standard, so it serves only beside a column of marks.
    limits = table.column(companions.limits) if companions.limits else None
    if limits and (qualifiers or said is not None or limits.role or traits(limits).mentions(words.DETECTION_LIMIT)):
        sizes = amounts_of(limits.cells).values
        if (from_limits := lacking_limits(amounts, sizes)).any() and limits.doubt:
            raise limits.doubt
        amounts = amounts.changed(from_limits, sizes)
        notes += [f"Where {column.name} has no number, {limits.name} gives the limit."] if from_limits.any() else []
    is_changed = bool(notes) or said is not None
    kind = kind_of(list(amounts)) if is_changed and column.kind != "number" else column.kind
    as_in_source = column.as_in_source and not is_changed
    return replace(
        column, cells=amounts, kind=kind, notes=(*column.notes, *notes), as_in_source=as_in_source
    ), from_limits
