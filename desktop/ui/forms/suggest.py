"""A first filling-in of a form, from a look at the data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from desktop.ui.data.profile import profile
from desktop.ui.examples import example_data
from desktop.ui.forms.arrangement import GROUPS, Arrangement, compares_groups, depends_on_order
from desktop.ui.forms.ordering import likely_order
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Kind, Layout
from nonparam_core.requests.request import COUNTS, Request, can_tie_limits, example_request
from nonparam_core.tables.table import Column, Table

_MOST_COLUMNS = 20
_TIME = re.compile(r"\b(year|yr|date|time|day|week|month|jaar|jahr|datum)\b", re.IGNORECASE)
_NAMING = re.compile(r"(^|[\s_])(id|no|nr|code|cd)\.?$|^(#|row|index|subject|patient|sample|judge)$", re.IGNORECASE)
_COUNTING = re.compile(r"\b(counts?|freq\w*|times|number of|aantal|anzahl)\b", re.IGNORECASE)
_REMARKS = re.compile(r"note|remark|comment|flag|qualifier", re.IGNORECASE)
_NUMBERING = re.compile(r"\d+")
_GROUPING = re.compile(r"group|treat|dose|batch|site|class|diet|level|type|stage", re.IGNORECASE)


def _numbers(column: Column) -> list[float]:
    return [cell for cell in profile(column).glance if isinstance(cell, float)]


def _is_time(column: Column) -> bool:
    values = _numbers(column)
    if column.kind != "number" or len(values) < 2:
        return column.kind == "date"
    rising = all(a <= b for a, b in pairwise(values))
    years = all(value.is_integer() and 1800 <= value <= 2200 for value in values)
    named = bool(_TIME.search(column.name.replace("_", " "))) or "yyyy" in column.name.lower()
    return rising + years + named >= 2 and values[0] != values[-1]


def _is_label(column: Column) -> bool:
    cells = profile(column).glance
    repeats = 2 <= len(set(cells)) <= min(len(cells) / 2, 30)
    if column.kind == "text":
        return repeats and not _REMARKS.search(column.name)
    in_runs = sum(a != b for a, b in pairwise(cells)) < len(set(cells)) <= len(cells) / 3
    return repeats and column.kind == "number" and bool(_GROUPING.search(column.name)) and in_runs


def _is_measure(column: Column) -> bool:
    values = _numbers(column)
    counts = len(values) > 4 and values == [float(number) for number in range(1, len(values) + 1)]
    if column.kind != "number" or len(set(values)) < 2 or _NAMING.search(column.name):
        return False
    return not ((counts and column.letter == "A") or _is_time(column) or _is_label(column))


def _holds_counts(column: Column) -> bool:
    return column.kind == "number" and all(count.is_integer() and count >= 0 for count in _numbers(column))


def value_columns(table: Table) -> list[Column]:
    """The likeliest measurements first."""
    usable = [column for column in table.columns if column.kind != "empty"]
    return sorted(usable, key=lambda column: (not _is_measure(column), column.kind != "number"))


def label_column(table: Table, analysis: AnyAnalysis) -> Column | None:
    """The column that most likely names the groups: one with two for two samples, else one with more."""
    two = analysis.layout is Layout.TWO_SAMPLES
    labels = [column for column in table.columns if _is_label(column)]
    return min(labels, key=lambda column: (len(set(profile(column).glance)) == 2) != two, default=None)


def group_order(analysis: AnyAnalysis, column: Column) -> list[str] | None:
    """The value of the option "order" for groups that this column names."""
    levels = profile(column).levels
    if analysis.layout is Layout.TWO_SAMPLES:
        return levels[:2] or None
    return likely_order(levels) if depends_on_order(analysis) and column.kind != "number" else None


def arranged(request: Request, table: Table, arrangement: Arrangement) -> Request:
    """The request with its columns chosen anew."""
    analysis, values = catalog.find(request.analysis), value_columns(table)
    options = {name: value for name, value in request.options.items() if name != "order"}
    first = analysis.arguments[0].name
    if arrangement is Arrangement.COLUMNS:
        columns = _columns(analysis, table, values, options)
    elif arrangement is Arrangement.COUNTED:
        counts = tuple(column.name for column in table.columns[1:] if _holds_counts(column))
        most = 2 if analysis.layout is Layout.TWO_SAMPLES else _MOST_COLUMNS
        columns = {first: tuple(column.name for column in table.columns[:1]), COUNTS: counts[:most]}
    else:
        others = [column for column in table.columns if column not in values[:1]]
        labels = label_column(table, analysis) or min(others, key=lambda c: c.kind != "text", default=None)
        if labels is not None and (order := group_order(analysis, labels)):
            options["order"] = order
        measured = tuple(column.name for column in values if column is not labels)
        columns = {first: measured[:1], GROUPS: (labels.name,) if labels else ()}
    return with_scales(replace(request, columns=columns, options=options), table)


def counts_column(table: Table, request: Request) -> tuple[str, ...]:
    """The likeliest column of counts among those not in use, if there is one."""
    used = {name for names in request.columns.values() for name in names}
    free = [column for column in table.columns if column.name not in used and _holds_counts(column)]
    return tuple(column.name for column in sorted(free, key=lambda column: not _COUNTING.search(column.name)))[:1]


def _time_axes(table: Table) -> list[str]:
    """A logger's dates say little without its times of day, and its rows are in order anyway."""
    times = [column for column in table.columns if _is_time(column) and not profile(column).is_clock]
    if any(profile(column).is_clock for column in table.columns):
        times = [column for column in times if 2 * len(set(_numbers(column))) > len(_numbers(column))]
    return [column.name for column in times]


def _same_quantity(names: list[str]) -> list[str]:
    """Columns to compare: those named like the first but for a number, as "Rate 2023" and "Rate 2024", or else all."""
    alike = [name for name in names if _NUMBERING.sub("", name) == _NUMBERING.sub("", names[0])]
    return alike if len(alike) > 1 else names


def _columns(
    analysis: AnyAnalysis, table: Table, values: Sequence[Column], options: Mapping[str, Any]
) -> dict[str, tuple[str, ...]]:
    names = [argument.name for argument in analysis.arguments]
    if analysis.layout is Layout.ONE_SAMPLE and (frequencies := _frequency_table(table)):
        return frequencies
    measures = [column.name for column in values if _is_measure(column)]
    free = [column.name for column in values if column.kind != "text" or likely_order(profile(column).levels)]
    times = _time_axes(table)
    if analysis.layout is not Layout.PAIRED or any(one.kind is Kind.COLUMN_OR_NUMBER for one in analysis.arguments):
        measures = _same_quantity(measures)
        free = list(dict.fromkeys([*measures, *free]))
    chosen: dict[str, tuple[str, ...]] = {}
    if "time" in names and times and len(free) > 1:
        chosen["time"] = (times[0],)
    elif names[:2] == ["y", "x"] and len(free) > 1:  # a line: sheets have x to the left of y
        chosen["x"] = (next(iter(times), None) or min(free[:2], key=[c.name for c in table.columns].index),)
    for argument in analysis.arguments:
        left = [name for name in free if (name,) not in chosen.values()]
        if argument.name in chosen or argument.name in options:
            continue
        if argument.kind is Kind.COLUMNS:
            chosen[argument.name] = tuple((measures if len(measures) > 1 else left)[:_MOST_COLUMNS])
        elif (argument.kind is Kind.COLUMN and argument.required) or argument.kind is Kind.COLUMN_OR_NUMBER:
            chosen[argument.name] = tuple(left[:1])
    return chosen


def _frequency_table(table: Table) -> dict[str, tuple[str, ...]] | None:
    """Values in order, each once, with whole numbers beside them under a heading that says they are counts."""
    for values, counts in pairwise(table.columns):
        levels, times = _numbers(values), _numbers(counts)
        in_order = sorted(set(levels)) in (levels, levels[::-1]) and not _is_time(values)
        if _COUNTING.search(counts.name) and len(levels) == len(times) > 2 and in_order and _holds_counts(counts):
            return {"x": (values.name,), COUNTS: (counts.name,)}
    return None


def _starting_options(analysis: AnyAnalysis) -> dict[str, Any]:
    """The example's values, but for those that only make sense for the example's data."""
    example = example_request(analysis).options
    if analysis.layout is Layout.NONE:
        return {
            one.name: example[one.name] for one in analysis.arguments if one.name in example and one.default is None
        }
    return {
        one.name: example[one.name]
        for one in analysis.arguments
        if one.required and one.name in example and one.name != "threshold" and one.kind is not Kind.CHOICE
    }


def with_scales(request: Request, table: Table) -> Request:
    """Put each chosen column of grades in order, where its words say what that is."""
    chosen = {name for key, names in request.columns.items() if key not in ("groups", "seasons") for name in names}
    scales = {}
    for column in table.columns:
        if column.name in chosen and column.kind == "text":
            scales[column.name] = tuple(request.scales.get(column.name) or likely_order(profile(column).levels) or ())
    return replace(request, scales={name: grades for name, grades in scales.items() if grades})


def suggest(
    analysis: AnyAnalysis,
    table: Table,
    settled: Mapping[str, Any] | None = None,
    selected: Sequence[str] = (),
) -> Request:
    """`settled` holds options from the wizard's answers, and `selected` the columns marked in the grid."""
    example, dataset = example_request(analysis), example_data(analysis)
    present = {column.name for column in table.columns}
    is_example = dataset is not None and table.source == dataset.title and present >= set(dataset.columns)
    if is_example and not selected and not example.columns.keys() & (settled or {}).keys():
        return replace(example, options={**(settled or {}), **example.options})
    request = Request(analysis.name, options=_starting_options(analysis) | dict(settled or {}))
    if analysis.layout is Layout.NONE:
        return request
    if selected:
        table = replace(table, columns=tuple(column for column in table.columns if column.name in selected))
    labelled = compares_groups(analysis) and label_column(table, analysis) is not None
    return arranged(request, table, Arrangement.LABELLED if labelled else Arrangement.COLUMNS)


def carried_over(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    """Another analysis of the same columns and rows, with the options that it shares."""
    before = catalog.find(request.analysis)
    used = [name for names in request.columns.values() for name in names]
    start = suggest(analysis, table, selected=used)
    declared = {one.name: one for one in analysis.arguments}
    names = {COUNTS, *declared} | ({GROUPS, "order"} if analysis.layout is Layout.TWO_SAMPLES else set())
    fits = before.layout is analysis.layout and request.columns.keys() <= names
    options = {name: value for name, value in start.options.items() if not fits or name != "order"}
    for column in table.columns if fits else ():
        if request.columns.get(GROUPS) == (column.name,) and (order := group_order(analysis, column)):
            options["order"] = order
    for name, value in request.options.items():
        choices = declared[name].choices if name in declared else ()
        of_data = name == "order" or (name in declared and declared[name].kind.is_data)
        if name in names and (fits or not of_data) and (not choices or value in choices):
            options[name] = value
    return replace(
        request,
        analysis=analysis.name,
        columns=request.columns if fits else start.columns,
        options=options,
        tie_limits=request.tie_limits and can_tie_limits(analysis),
    )
