"""Detection limits whose mark stands in a column of its own."""

from dataclasses import replace
from typing import Any

from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import is_blank, kind_of
from nonparam_core.meaning.roles import Role, serving, traits, with_role
from nonparam_core.tables.limits import limit_cell


def marking_columns(table: Table) -> list[Column]:
    return [column for column in with_role(table, Role.QUALIFIER) if traits(column).marks]


def qualifier_for(table: Table, values: Column) -> Column | None:
    """Columns without a mark take part in the search, as they show which one belongs to what."""
    found = serving(table, values, with_role(table, Role.QUALIFIER))
    if found is not None and not traits(found).marks and traits(values).is_any_result:
        return serving(table, values, marking_columns(table))
    return found


def _amount(cell: Any) -> float:
    if isinstance(cell, str):
        return read_text(cell).value
    return float("nan") if is_blank(cell) or isinstance(cell, bool) else float(cell)


def _marked(cell: Any, mark: int, limit: Any) -> Any:
    """A blank or a zero beside the mark stands for the limit that another column gives."""
    reading = read_text(cell) if isinstance(cell, str) else None
    if (
        reading
        and reading.meaning not in (Meaning.NUMBER, Meaning.MISSING)
        and (not reading.mark or reading.value == reading.value)
    ):
        return cell
    amount = _amount(cell)
    return limit_cell(amount if amount == amount and amount != 0 else _amount(limit), mark)


def with_qualifier(table: Table, values: Column, qualifier: Column) -> Column:
    """The values, with a cell such as "<5" wherever the qualifier marks a limit."""
    marks = traits(qualifier).marks
    if not marks:
        return values
    limits = serving(table, values, [column for column in table.columns if traits(column).holds_limits])
    beside = limits.cells if limits else [None] * len(values.cells)
    cells = [
        _marked(cell, marks[flag], limit) if flag in marks else cell
        for cell, flag, limit in zip(values.cells, qualifier.cells, beside, strict=True)
    ]
    note = f"{qualifier.name} says which values of {values.name} lie beyond a detection limit"
    note += f"; where there is no value, {limits.name} gives that limit." if limits else "."
    cells = [None if is_blank(cell) else cell if isinstance(cell, str | bool) else float(cell) for cell in cells]
    return replace(values, cells=cells, kind=kind_of(cells), notes=(*values.notes, note), as_in_source=False)
