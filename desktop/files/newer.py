"""Reading newer data as the first were read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path

from desktop.files.progress import Progress, no_progress
from desktop.files.reading import Found, list_tables, read_table
from nonparam_core.cells.choices import YEAR_FIRST, AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.table import Table, plain_heading
from nonparam_core.cells.units import split_heading
from nonparam_core.errors import InputError

_WHERE = ("sheet", "table", "heading_row")


def read_newer(path: Path, old: Table, said: ReadOptions | None = None, progress: Progress = no_progress) -> Table:
    """With the sheet, the missing codes and the answers of the `old` table. What is `said` now wins over those.

    The separator, the encoding and the decimal mark are detected anew. A column's question waits in its `doubt`.
    """
    said = said or ReadOptions()
    options = _carried(old, said)
    if said.sheet:
        table = read_table(path, options, progress, ask=False)
    else:
        table = _in_its_old_place(path, old, options, progress) or _looked_for(path, old, said, options, progress)
    return _with_old_answers(path, old, table)


def _carried(old: Table, said: ReadOptions) -> ReadOptions:
    order = old.chosen.date_order if old.chosen.date_order == YEAR_FIRST else None  # the others can show themselves
    kept = replace(old.chosen, sheet=old.sheet or None, encoding=None, separator=None, decimal=None, date_order=order)
    new = {
        one.name: value for one in fields(said) if (value := getattr(said, one.name)) is not one.default and value != ()
    }
    return replace(kept, **{**new, "missing": tuple(dict.fromkeys((*kept.missing, *said.missing)))})


def _share_of(old: Table, headings: Sequence[str]) -> float:
    """How many of the old headings are there again, whatever their units."""
    before, after = (
        {plain_heading(split_heading(name)[0]) for name in names} for names in ([c.name for c in old.columns], headings)
    )
    return len(before & after) / max(len(before), 1)


def _in_its_old_place(path: Path, old: Table, options: ReadOptions, progress: Progress) -> Table | None:
    try:
        table = read_table(path, options, progress, ask=False)
    except AmbiguousFile:
        raise
    except InputError:
        if all(getattr(options, name) is None for name in _WHERE):
            raise
        return None
    is_only_place = all(getattr(options, name) is None for name in _WHERE) and not table.sheet
    return table if is_only_place or _share_of(old, [column.name for column in table.columns]) > 0.5 else None


def _looked_for(path: Path, old: Table, said: ReadOptions, options: ReadOptions, progress: Progress) -> Table:
    """The sheet is gone, or the table has moved. It is known by its headings."""
    anywhere = replace(options, sheet=None, table=said.table, heading_row=said.heading_row)
    tables = list_tables(path, anywhere)
    best = max((_share_of(old, one.headings) for one in tables), default=0)
    fitting = [one for one in tables if _share_of(old, one.headings) == best > 0]
    fitting = [one for one in fitting if one.sheet == options.sheet] or fitting
    if len(sheets := list(dict.fromkeys(one.sheet for one in fitting))) > 1:
        gone = f'has no sheet "{options.sheet}"' if options.sheet else "has several sheets"
        question = f"{path.name} {gone}, and more than one has the earlier headings. Which holds the newer data?"
        raise AmbiguousFile("sheet", question, tuple(Choice(sheet, f"The sheet {sheet}") for sheet in sheets))
    place: Found | None = next(iter(fitting), None)
    if place:
        is_alone = sum(one.sheet == place.sheet for one in tables) == 1 or said.table is not None or len(fitting) > 1
        anywhere = replace(anywhere, sheet=place.sheet, table=said.table if is_alone else place.table)
    table = read_table(path, anywhere, progress, ask=False)
    had_a_choice = old.chosen.sheet is not None or len({one.sheet for one in tables}) > 1
    if options.sheet and table.sheet and table.sheet != options.sheet and had_a_choice:
        warning = f'The table is no longer on a sheet "{options.sheet}", so the sheet "{table.sheet}" was read.'
        return replace(table, warnings=(*table.warnings, warning))
    return table


def _with_old_answers(path: Path, old: Table, table: Table) -> Table:
    """Where the newer file leaves open what the earlier one showed, or what the user said of it."""
    answers = {}
    if table.read_as.date_order is None and old.read_as.date_order:
        answers["date_order"] = old.read_as.date_order
    asks_decimal = any(isinstance(c.doubt, AmbiguousFile) and c.doubt.field == "decimal" for c in table.columns)
    if asks_decimal and old.chosen.decimal and table.read_as.separator == old.read_as.separator:
        answers["decimal"] = old.chosen.decimal
    if not answers:
        return table
    again = read_table(path, replace(table.chosen, **answers), ask=False)  # type: ignore[arg-type]
    return replace(again, warnings=table.warnings)
