"""Many series at once, from Python and from a worksheet formula."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Function, Kind
from nonparam_core.cells.ranges import Cells, as_cells, is_range
from nonparam_core.cells.table import Table, from_columns
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_text, is_blank
from nonparam_core.errors import InputError, MismatchError, NonparamError
from nonparam_core.requests.preparing import Prepared, Preparer
from nonparam_core.requests.request import ACROSS, COUNTS, GROUPS, NONE, TIME, Request
from nonparam_core.requests.series import ADJUSTED, Outcomes, adjusted_across, each_series, for_every_series

_SETTINGS = {field.name for field in fields(Request)} - {"analysis", "columns", "options", "figure", "filters"}
_INTERVAL = ("Estimate", "Low", "High", "Confidence")


def _analysis(asked: str | Callable[..., Any]) -> AnyAnalysis:
    if isinstance(asked, str):
        return catalog.find(asked)
    name = getattr(asked, "__name__", "")
    for analysis in catalog.ANALYSES.values():
        if name == getattr(analysis.compute, "__name__", None) or name.upper() in (f.name for f in analysis.functions):
            return analysis
    raise InputError(f"{name} is no analysis. Give a function such as mann_kendall, or an analysis's name.")


def _free_name(name: str, taken: Mapping[str, Any]) -> str:
    return next(
        one for number in range(1, len(taken) + 2) if (one := f"{name} {number}" if number > 1 else name) not in taken
    )


def for_each(
    analysis: str | Callable[..., Any],
    data: Any = None,
    *,
    by: Any = (),
    each: Any = (),
    across: str = "bh",
    **arguments: Any,
) -> Outcomes:
    """One analysis for each series of a table.

    Arguments:
        analysis: A function such as `mann_kendall`, or a name such as "mann-kendall".
        data: A pandas table or a dict of columns. The other arguments name its columns, or are columns themselves.
        by: The labels. Each combination of them is a series.
        each: Columns that fill the analysis's first data argument in turn.
        across: "bh", "holm" or "none": how the p-values are adjusted across the series.
        arguments: Those of the analysis. Also `subject`, `per`, `take`, `year_start`, `complete_only`, `dates`,
            `unit`, `qualifier`, `labels` and `tie_limits`, which work as the flags of `nonparam run` do.

    Returns:
        A row for each series, which `to_pandas()` turns into a table. In `series`, each has its `labels`, and
        either an `outcome` with the full `result`, or an `error`.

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
            names.append(_free_name(cells.names[at] if cells.names else fallback, named))
            named[names[-1]] = column
        return tuple(names)

    kinds = dict.fromkeys((COUNTS, GROUPS, TIME), Kind.COLUMN) | {a.name: a.kind for a in declared.arguments}
    settings = {name: arguments.pop(name) for name in list(arguments) if name in _SETTINGS and name not in kinds}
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
    return for_every_series(from_columns(named), Request(declared.name, columns, arguments, across=across, **settings))


def _heading_rows(column: Sequence[Any]) -> int:
    """How many rows stand above the data: empty ones, and words that occur only there."""
    times, count = Counter(cell for cell in column if isinstance(cell, str)), 0
    for at, cell in enumerate(column):
        if not is_blank(cell) and cell != "":
            if not isinstance(cell, str) or times[cell] > 1 or read_text(cell).meaning is not Meaning.WORDS:
                break
            count = at + 1
    return count


def _as_table(by: Cells, ranges: Mapping[str, Cells]) -> tuple[Table, dict[str, tuple[str, ...]]]:
    """Ranges that lie side by side as one table, and the headings that each has there."""
    every = {"Label": by, **ranges}
    if len({cells.shape[0] for cells in every.values()}) > 1:
        sizes = " and ".join(f"{name} has {cells.shape[0]:,} rows" for name, cells in {"by": by, **ranges}.items())
        raise MismatchError(f"The ranges are matched row by row, but {sizes}. Give ranges of one height.")
    height = max(cells.height for cells in every.values())
    # The least among a range's columns, as one of labels can begin with words that occur only once.
    firsts = [list(column) for column in next(iter(ranges.values())).columns]
    top = min(_heading_rows(column) for column in [one for one in firsts if one and not is_blank(one[0])] or firsts)
    named: dict[str, Any] = {}
    names = {}
    for argument, cells in every.items():
        own = []
        for column in cells.columns:
            heading = cell_text(column[top - 1]).strip() if 0 < top <= len(column) else ""
            own.append(_free_name(heading or argument, named))
            named[own[-1]] = [*column[top:], *[None] * (height - max(len(column), top))]
        names[argument] = tuple(own)
    table = from_columns(named)
    first = next((int(cells.rows[0]) for cells in every.values() if cells.rows is not None), 1)
    return Table(table.columns, np.arange(top, height) + first), names


def _spread(function: Function, answer: Any) -> tuple[Sequence[str], list[list[Any]]]:
    """An answer as headings, and one or more rows under them."""
    if function.expected_at is None:
        return ["p-value" if function.gives_p else function.name], [[answer]]
    if function.headings or function.name.endswith("_CI"):
        values = [value for row in answer for value in row]
        return (function.headings or _INTERVAL)[: len(values)], [values]
    if all(isinstance(value, str) for value in answer[0]):
        return answer[0], [list(row) for row in answer[1:]]
    return [label for label, _ in answer], [[value for _, value in answer]]


def spilled_by(function: Function, by: Cells, given: Mapping[str, Any]) -> list[list[Any]]:
    """A worksheet function for each series: headings, then a row each. An error stands in the place of its values."""
    data = {argument.name for argument in function.arguments if argument.kind.is_data}
    ranges = {name: value for name, value in given.items() if name in data and isinstance(value, Cells)}
    if not ranges:
        raise InputError(f"{function.name} takes no range of data, so it has no series.")
    table, names = _as_table(by, ranges)
    analysis = next(one for one in catalog.ANALYSES.values() if function in one.functions)
    options = {name: value for name, value in given.items() if name not in ranges}
    labels = names.pop("Label")
    preparer = Preparer(table, Request(analysis.name, names, by=labels, unit=NONE, qualifier=NONE))

    def answer(prepared: Prepared) -> tuple[Sequence[str], list[list[Any]]]:
        return _spread(function, function.answer(**options, **{name: prepared.given[name] for name in ranges}))

    answers = each_series(preparer, answer)
    headings = next((one[0] for one in answers if not isinstance(one, NonparamError)), None)
    if headings is None:
        raise next(one for one in answers if isinstance(one, NonparamError))
    pvalues = [one[1][0][0] if function.gives_p and not isinstance(one, NonparamError) else None for one in answers]
    rows: list[list[Any]] = [[*labels, *headings, *[ADJUSTED] * function.gives_p]]
    for split, one, pvalue in zip(preparer.splits, answers, adjusted_across(pvalues, ACROSS[0]), strict=True):
        if isinstance(one, NonparamError):
            rows.append([*split.labels, *(str(one) if name == "Notes" else one for name in rows[0][len(labels) :])])
        else:
            rows += [[*split.labels, *values, *[pvalue] * function.gives_p] for values in one[1]]
    return rows
