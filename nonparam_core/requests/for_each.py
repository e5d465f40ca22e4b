"""Many series at once, from Python."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Kind
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.ranges import CellList, Cells, as_cells, is_range
from nonparam_core.cells.table import Table, free_name, from_columns
from nonparam_core.cells.values import cell_text, taken
from nonparam_core.errors import InputError, MismatchError
from nonparam_core.meaning.understanding import corrected
from nonparam_core.requests.request import COUNTS, GROUPS, TIME, Request
from nonparam_core.requests.series import Outcomes, for_every_series
from nonparam_core.requests.standards import table_of_standards, with_standards
from nonparam_core.requests.text.parsing import row_test
from nonparam_core.requests.text.reading import MARK_WORDS
from nonparam_core.tables.reading import table_of_cells

_SETTINGS = {field.name for field in fields(Request)} - {"analysis", "columns", "options", "figure", "filters"}
_READING = ("missing", "decimal", "date_order", "first_year", "keep_totals")


def _analysis(asked: str | Callable[..., Any]) -> AnyAnalysis:
    if isinstance(asked, str):
        return catalog.find(asked)
    name = getattr(asked, "__name__", "")
    for analysis in catalog.ANALYSES.values():
        if name == getattr(analysis.compute, "__name__", None) or name.upper() in (f.name for f in analysis.functions):
            return analysis
    raise InputError(f"{name} is no analysis. Give a function such as mann_kendall, or an analysis's name.")


def for_each(
    analysis: str | Callable[..., Any],
    data: Any = None,
    *,
    by: Any = (),
    each: Any = (),
    across: str = "bh",
    where: str | Sequence[str] = (),
    roles: Mapping[str, str] | None = None,
    standards: Any = None,
    **arguments: Any,
) -> Outcomes:
    """One analysis for each series of a table.

    Arguments:
        analysis: A function such as `mann_kendall`, or a name such as "mann-kendall".
        data: A pandas table or a dict of columns. The other arguments name its columns, or are columns themselves.
        by: The labels. Each combination of them is a series.
        each: Columns that fill the analysis's first data argument in turn.
        across: "bh", "holm" or "none": how the p-values are adjusted across the series.
        where: Tests that a row must pass to be used, such as "Year>=2020".
        roles: What some columns are for, where that was guessed wrongly, such as {"RL": "limit"}.
        standards: A table of names, upper standards, and perhaps lower ones and units.
        arguments: Those of the analysis. Also `subject`, `per`, `take`, `year_start`, `complete_only`, `dates`,
            `duplicates`, `matches`, `window`,
            `unit`, `in_unit`, `qualifier`, `nondetects`, `one_per`, `independent`, `labels`, `tie_limits`, `missing`,
            `decimal`, `date_order`, `first_year` and `keep_totals`, which work as the flags of `nonparam run` do.

    Returns:
        A row for each series, which `to_pandas()` turns into a table. In `series`, each has its `labels`, and
        either an `outcome` with the full `result`, or an `error`. The `ledger` accounts for every cell.

    Example:
        >>> wells = {"Well": ["A"] * 4 + ["B"] * 4, "Lead": [1, 2, 3, 4, 9, 7, 8, "<5"]}
        >>> [(row["Well"], row["S"]) for row in npc.for_each(npc.mann_kendall, wells, by="Well", y="Lead")]
        [('A', 6), ('B', -4)]
    """
    declared = _analysis(analysis)
    whole = Cells(()) if data is None else as_cells(data)
    if len(whole.names) != len(whole.columns) or len(set(whole.names)) < len(whole.names):
        raise InputError("The data must be a pandas table or a dict of columns, each with a heading of its own.")
    named = dict(zip(whole.names, whole.columns, strict=True))

    def headings(fallback: str, given: Any) -> tuple[str, ...]:
        listed = [given] if isinstance(given, str) else given if isinstance(given, list | tuple) else None
        if listed is not None and (
            not listed or (data is not None and len(listed) != whole.height) or all(str(n) in named for n in listed)
        ):
            return tuple(map(str, listed))
        cells, names = as_cells(given, nested_are_columns=True), []
        for at, column in enumerate(cells.columns):
            names.append(free_name(cells.names[at] if cells.names else fallback, named))
            named[names[-1]] = column
        return tuple(names)

    kinds = dict.fromkeys((COUNTS, GROUPS, TIME), Kind.COLUMN) | {a.name: a.kind for a in declared.arguments}
    settings = {name: arguments.pop(name) for name in list(arguments) if name in _SETTINGS and name not in kinds}
    reading = {name: arguments.pop(name) for name in _READING if name in arguments}
    words = {word for argument in declared.arguments for word in argument.choices} - set(named)
    columns = {
        name: headings(name, arguments.pop(name))
        for name, value in list(arguments.items())
        if name in kinds
        and kinds[name].is_data
        and (is_range(value) or (isinstance(value, str) and value not in words))
    }
    settings |= {
        "by": headings("Label", by),
        "each": headings("Column", each),
        "dates": headings("", settings.get("dates", ())),
    }
    if not settings["by"] and not settings["each"]:
        raise InputError("Give the labels that part the series as by, or several columns as each.")
    if len(set(map(len, named.values()))) > 1:
        raise MismatchError("The columns are matched row by row, but differ in length.")
    table = _table(named, settings["by"], reading, roles or {})
    settings["filters"] = tuple(row_test(text, table, "where") for text in _listed(where))
    settings["nondetects"] = tuple(
        row_test(text, table, "nondetects") for text in _listed(settings.get("nondetects", ()))
    )
    settings["in_unit"] = _listed(settings.get("in_unit", ()))
    request = Request(declared.name, columns, arguments, across=across, **settings)
    if standards is not None:
        cells = as_cells(standards)
        headed = Cells(tuple([name, *column] for name, column in zip(cells.names, cells.columns, strict=False)))
        request = with_standards(request, table, table_of_standards(headed if cells.names else cells))
    return for_every_series(table, request)


def _listed(given: Any) -> tuple[str, ...]:
    return tuple(map(cell_text, given if is_range(given) else [given]))


def _table(
    named: Mapping[str, CellList], by: Sequence[str], reading: dict[str, Any], roles: Mapping[str, str]
) -> Table:
    """Read as a file is. But labels stay as they were given, so that "007" comes back as "007"."""
    reading["missing"] = _listed(reading.get("missing", ()))
    reading["decimal"] = MARK_WORDS["decimal"].get(reading.get("decimal", ""), reading.get("decimal"))
    table = table_of_cells(named, np.arange(len(next(iter(named.values())))) + 2, ReadOptions(**reading))
    labels = (
        from_columns({name: taken(named[name], table.rows - 2) for name in by if name in named})
        if set(by) & set(named)
        else None
    )
    as_given = {column.name: column for column in (labels.columns if labels else ())}
    columns = (replace(as_given[c.name], letter=c.letter) if c.name in as_given else c for c in table.columns)
    table = replace(table, columns=tuple(columns))
    for name, role in roles.items():
        table = corrected(table, name, role)
    return table
