"""A first filling-in of a form, from a look at the data."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from desktop.document.arrangement import Arrangement, arrangements, compares_groups, depends_on_order, takes_two_groups
from desktop.document.examples import example_data
from desktop.document.profile import MOST_LEVELS, profile
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Kind, Layout
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import taken
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.roles import Role, traits, with_role
from nonparam_core.requests.request import (
    COUNTS,
    GROUPS,
    ORDER,
    TIME,
    Request,
    adds_to_groups,
    can_tie_limits,
    example_request,
    value_arguments,
)
from nonparam_core.requests.shape import likely_series
from nonparam_core.tables.categories import polarity

_MOST_ANSWERS = 5
_MOST_COLUMNS, _MOST_TO_GUESS_FROM, _MOST_GROUPS, _ROWS_LOOKED_AT = 20, 4, 30, 50_000
_COUNTING = re.compile(r"\b(counts?|freq\w*|times|number of|aantal|anzahl)\b", re.IGNORECASE)
_NUMBERING = re.compile(r"\d+")


def _holds_counts(column: Column) -> bool:
    return column.kind == "number" and all(count.is_integer() and count >= 0 for count in traits(column).numbers)


def _kinds(column: Column) -> int:
    return len(set(traits(column).glance))


def value_columns(table: Table) -> list[Column]:
    """The measurements, or else the columns of grades. One that is headed "Result" is the only one."""
    measured = with_role(table, Role.MEASUREMENT)
    is_long = any(traits(column).names_substances for column in table.columns)
    results = [column for column in measured if traits(column).is_any_result and is_long]
    return results or measured or _graded(table)


def _graded(table: Table) -> list[Column]:
    """Grades in words, and numbers that are too few to tell what they are."""
    is_tiny = len(table.rows) < 3
    return [
        column
        for column in table.columns
        if (likely_order(profile(column).levels) if column.kind == "text" else is_tiny and column.kind == "number")
    ]


def label_column(table: Table, analysis: AnyAnalysis, most: int = _MOST_GROUPS) -> Column | None:
    """The column that most likely names the groups: one with two for two samples, else one with more."""
    two, values = takes_two_groups(analysis) and most == _MOST_GROUPS, value_columns(table)
    labels = [c for c in with_role(table, Role.LABEL) if _kinds(c) <= most and not traits(c).names_substances]
    return min((c for c in labels if c not in values[:1]), key=lambda c: (_kinds(c) == 2) != two, default=None)


def _subject_column(table: Table, groups: Column | None) -> Column | None:
    others = [
        c for c in with_role(table, Role.IDENTIFIER, Role.LABEL) if c is not groups and not traits(c).names_substances
    ]
    repeating = [column for column in others if _kinds(column) < len(traits(column).glance)]
    return min(repeating, key=lambda column: not traits(column).names_subjects, default=None)


def group_order(analysis: AnyAnalysis, column: Column) -> list[str] | None:
    """The value of the option "order" for groups that this column names."""
    levels = profile(column).levels
    if analysis.layout is Layout.TWO_SAMPLES:
        return levels[:2] or None
    if takes_two_groups(analysis):
        return (likely_order(levels) or levels)[:2] or None
    return likely_order(levels) if depends_on_order(analysis) and column.kind != "number" else None


def _sure(names: Sequence[str]) -> Sequence[str]:
    """Among many measurements, the first is no likelier than any other."""
    return names if len(names) <= _MOST_TO_GUESS_FROM else ()


def arranged(request: Request, table: Table, arrangement: Arrangement) -> Request:
    """The request with its columns chosen anew."""
    analysis, values, subject = catalog.find(request.analysis), value_columns(table), None
    options = {name: value for name, value in request.options.items() if name != ORDER}
    first = analysis.arguments[0].name
    if arrangement is Arrangement.COLUMNS:
        columns = _columns(analysis, table, values, options)
    elif arrangement is Arrangement.COUNTED:
        counts = tuple(column.name for column in table.columns[1:] if _holds_counts(column))
        most = 2 if analysis.layout is Layout.TWO_SAMPLES else _MOST_COLUMNS
        columns = {first: tuple(column.name for column in table.columns[:1]), COUNTS: counts[:most]}
    else:
        texts = [column for column in table.columns if column.kind == "text" and column not in values[:1]]
        labels = label_column(table, analysis) or (texts[0] if len(texts) == 1 else None)
        if labels is not None and (order := group_order(analysis, labels)):
            options[ORDER] = order
        measured = _sure([column.name for column in values if column is not labels])
        columns = {first: tuple(measured[:1]), GROUPS: (labels.name,) if labels else ()}
        subject = None if compares_groups(analysis) else _subject_column(table, labels)
    request = replace(request, columns=columns, options=options, subject=subject.name if subject else "", each=())
    return completed(request, table)


def counts_column(table: Table, request: Request) -> tuple[str, ...]:
    """The likeliest column of counts among those not in use, if there is one."""
    used = {name for names in request.columns.values() for name in names}
    free = [column for column in table.columns if column.name not in used and _holds_counts(column)]
    return tuple(column.name for column in sorted(free, key=lambda column: not _COUNTING.search(column.name)))[:1]


def time_axes(table: Table) -> list[str]:
    """A logger's dates say little without its times of day, and its rows are in order anyway."""
    times = [column for column in with_role(table, Role.TIME) if not traits(column).is_clock]
    if any(traits(column).is_clock for column in table.columns):
        times = [column for column in times if 2 * _kinds(column) > len(traits(column).numbers)]
    return [column.name for column in sorted(times, key=lambda c: (not traits(c).is_calendar, traits(c).holds_years))]


def _same_quantity(names: list[str]) -> list[str]:
    """Columns to compare: those named like the first but for a number, as "Rate 2023" and "Rate 2024", or else all."""
    alike = [name for name in names if _NUMBERING.sub("", name) == _NUMBERING.sub("", names[0])]
    return alike if len(alike) > 1 else names


def _counts_or_answers(analysis: AnyAnalysis, table: Table) -> list[str]:
    """A table of counts with the names of its rows, or else columns of answers."""
    first, others = table.columns[0], table.columns[1:]
    has_names = first.kind == "text" and _kinds(first) == len(table.rows) <= _MOST_GROUPS
    if has_names and len(others) > 1 and all(map(_holds_counts, others)) and max(traits(others[0]).numbers) > 1:
        return [column.name for column in (table.columns if adds_to_groups(analysis) else others)]
    few = [c for c in table.columns if 1 < _kinds(c) <= _MOST_ANSWERS and traits(c).role is not Role.TIME]
    yes_no = [c for c in few if all(polarity(cell) is not None for cell in traits(c).glance)]
    if adds_to_groups(analysis):
        few = [*[column for column in few if column not in yes_no][:1], *yes_no][:2] if yes_no else few[:2]
    elif len(yes_no) > 1:
        few = yes_no
    return [column.name for column in few] if len(few) > 1 else []


def _columns(
    analysis: AnyAnalysis, table: Table, values: Sequence[Column], options: Mapping[str, Any]
) -> dict[str, tuple[str, ...]]:
    if analysis.layout is Layout.ONE_SAMPLE and (frequencies := _frequency_table(table)):
        return frequencies
    wanted, free, times = value_arguments(analysis), [column.name for column in values], time_axes(table)
    if any(argument.categories for argument in wanted):
        free = _counts_or_answers(analysis, table) or free
    along = next((argument.name for argument in wanted if argument.may_be_time), None)
    if not along and len(wanted) + (wanted[0].kind is Kind.COLUMNS) > 1:
        free = _same_quantity(free)
    if len(free) < sum(argument.required for argument in wanted) - bool(along and times):
        free = list(dict.fromkeys([*free, *(column.name for column in _graded(table))]))
    chosen: dict[str, tuple[str, ...]] = {}
    is_line = len(wanted) > 1 and wanted[0].name == "y"
    if times and along and (is_line or len(free) == 1):
        chosen[along] = (times[0],)
    elif is_line and len(_sure(free)) > 1:  # sheets have x to the left of y
        chosen[wanted[1].name] = (free[0],)
    for argument in analysis.arguments:
        left = [name for name in free if (name,) not in chosen.values()]
        if argument.name in chosen or argument.name in options:
            continue
        if argument.name == TIME and (times or argument.required):
            chosen[TIME] = tuple(times[:1])
        elif argument.kind is Kind.LABELS and argument.required:
            sites = label_column(table, analysis, MOST_LEVELS)
            chosen[argument.name] = (sites.name,) if sites else ()
        elif argument.kind is Kind.COLUMNS:
            chosen[argument.name] = tuple(left if len(left) <= _MOST_COLUMNS else ())
        elif argument in wanted and (argument.required or argument.kind is Kind.COLUMN_OR_NUMBER):
            chosen[argument.name] = tuple(left[:1] if _sure(free) else ())
    return chosen


def _frequency_table(table: Table) -> dict[str, tuple[str, ...]] | None:
    """Values in order, each once, with whole numbers beside them under a heading that says they are counts."""
    for values, counts in pairwise(table.columns):
        levels, times = traits(values).numbers, traits(counts).numbers
        in_order = sorted(set(levels)) in (levels, levels[::-1]) and traits(values).role is not Role.TIME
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
        if one.required
        and one.name in example
        and one.name != "threshold"
        and one.kind not in (Kind.CHOICE, Kind.ORDER, Kind.LABEL)
    }


def completed(request: Request, table: Table) -> Request:
    """Put each chosen column of grades in order, where its words say what that is, and take serial dates as such."""
    graded = [one.name for one in value_arguments(catalog.find(request.analysis)) if not one.categories]
    chosen = {*request.each, *(name for key in graded for name in request.columns.get(key, ()))}
    scales = {}
    for column in table.columns:
        if column.name in chosen and column.kind == "text":
            scales[column.name] = tuple(request.scales.get(column.name) or likely_order(profile(column).levels) or ())
    used = {name for names in request.columns.values() for name in names}
    dates = (
        c.name for c in table.columns if c.name in used and traits(c).role is Role.TIME and traits(c).holds_serial_dates
    )
    dates_kept = (name for name in request.dates if name in used)
    return replace(
        request,
        scales={name: grades for name, grades in scales.items() if grades},
        dates=tuple(dict.fromkeys((*dates_kept, *dates))),
    )


def _with_series(request: Request, table: Table) -> Request:
    top = np.arange(min(len(table.rows), _ROWS_LOOKED_AT))
    if len(top) < len(table.rows):
        table = replace(
            table, columns=tuple(c.holding(taken(c.cells, top)) for c in table.columns), rows=table.rows[top]
        )
    return replace(request, by=likely_series(table, request))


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
    own = (
        replace(table, columns=tuple(_as_chosen(c) for c in table.columns if c.name in selected)) if selected else table
    )
    is_labelled = Arrangement.LABELLED in arrangements(analysis) and (labels := label_column(own, analysis)) is not None
    if is_labelled and not compares_groups(analysis):
        is_labelled = len(value_columns(own)) == 1 and _subject_column(own, labels) is not None
    return _with_series(arranged(request, own, Arrangement.LABELLED if is_labelled else Arrangement.COLUMNS), table)


def _as_chosen(column: Column) -> Column:
    """Numbers that the user picked are meant, even if they look like no measurement."""
    is_doubted = column.kind == "number" and traits(column).role in (Role.OTHER, Role.IDENTIFIER)
    return replace(column, role=Role.MEASUREMENT) if is_doubted else column


def carried_over(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    """Another analysis of the same columns and rows, with the options that it shares."""
    before = catalog.find(request.analysis)
    used = [name for names in request.columns.values() for name in names]
    start = suggest(analysis, table, selected=used)
    declared = {one.name: one for one in analysis.arguments}
    names = {COUNTS, *declared} | (
        {GROUPS, ORDER} if analysis.layout is Layout.TWO_SAMPLES or request.subject else set()
    )
    names |= {TIME} if request.per else set()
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
        subject=request.subject if fits else start.subject,
        each=request.each if fits else (),
        figure={},
        tie_limits=request.tie_limits and can_tie_limits(analysis),
    )
