"""A first filling-in of a form, from a look at the data."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from desktop.document.arrangement import Arrangement, arrangements, compares_groups, depends_on_order, takes_two_groups
from desktop.document.candidates import (
    MOST_COLUMNS,
    are_items_of_a_survey,
    group_column,
    if_few,
    looks_set,
    matched_columns,
    value_columns,
)
from desktop.document.column_rules import likely_columns
from desktop.document.design_rules import designed
from desktop.document.examples import example_data
from desktop.document.profile import profile
from desktop.document.scales import scales_in
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Kind, Layout
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import taken
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.duplicates import likely_duplicates
from nonparam_core.requests.request import (
    COUNTS,
    GROUPS,
    ORDER,
    TIME,
    Request,
    can_tie_limits,
    column_names,
    example_request,
)
from nonparam_core.requests.shape import likely_series

_ROWS_LOOKED_AT = 50_000
_IN_THE_DATAS_UNIT = ("threshold",)
"""Options for which the example's value means nothing beside other data."""


def suggest(
    analysis: AnyAnalysis,
    table: Table,
    settled: Mapping[str, Any] | None = None,
    selected: Sequence[str] = (),
    periods: Mapping[str, Any] | None = None,
) -> Request:
    """`settled` holds options from the wizard's answers, and `selected` the columns marked in the grid.

    `periods` are the fields of the request that the answers settle. They apply only to a table with dates.
    """
    settled, example = settled or {}, example_request(analysis)
    if _is_its_example(analysis, table) and not selected and not example.columns.keys() & settled.keys():
        return replace(example, options={**settled, **example.options})
    request = Request(analysis.name, options={**_starting_options(analysis), **settled})
    if analysis.layout is Layout.NONE:
        return request
    if periods and any(traits(column).is_calendar and not traits(column).holds_years for column in table.columns):
        request = replace(request, **periods)
    own = _only(table, selected) if selected else table
    return _with_series(arranged(request, own, _likely_arrangement(analysis, own)), table)


def _is_its_example(analysis: AnyAnalysis, table: Table) -> bool:
    dataset, present = example_data(analysis), {column.name for column in table.columns}
    return dataset is not None and table.source == dataset.title and present >= set(dataset.columns)


def _starting_options(analysis: AnyAnalysis) -> dict[str, Any]:
    """The example's values, but for those that only make sense for the example's data."""
    example = example_request(analysis).options
    given = [one for one in analysis.arguments if one.name in example]
    if analysis.layout is Layout.NONE:
        return {one.name: example[one.name] for one in given if one.default is None}
    numbers = [one for one in given if one.required and one.kind not in (Kind.CHOICE, Kind.ORDER, Kind.LABEL)]
    return {one.name: example[one.name] for one in numbers if one.name not in _IN_THE_DATAS_UNIT}


def _only(table: Table, selected: Sequence[str]) -> Table:
    """Numbers that the user picked are meant, even if they look like no measurement."""

    def as_chosen(column: Column) -> Column:
        is_doubted = column.kind == "number" and traits(column).role in (Role.OTHER, Role.IDENTIFIER)
        return replace(column, role=Role.MEASUREMENT) if is_doubted else column

    return replace(table, columns=tuple(as_chosen(column) for column in table.columns if column.name in selected))


def _likely_arrangement(analysis: AnyAnalysis, table: Table) -> Arrangement:
    """A column of labels is taken for the groups. Pairs and blocks also need subjects, and only one measurement."""
    if Arrangement.LABELLED not in arrangements(analysis):
        return Arrangement.COLUMNS
    if compares_groups(analysis):
        is_labelled = group_column(table, analysis) is not None
    else:
        is_labelled = len(value_columns(table)) == 1 and all(matched_columns(table, analysis))
    return Arrangement.LABELLED if is_labelled else Arrangement.COLUMNS


def _with_series(request: Request, table: Table) -> Request:
    """Those that the table shows by itself, and those that the user has named."""
    top = np.arange(min(len(table.rows), _ROWS_LOOKED_AT))
    if len(top) < len(table.rows):
        columns = tuple(column.holding(taken(column.cells, top)) for column in table.columns)
        table = replace(table, columns=columns, rows=table.rows[top])
    used = column_names(request)
    said = [name for name in understand(table).series if table.column(name).role and name not in used]
    request = replace(request, by=tuple(dict.fromkeys((*likely_series(table, request), *said))))
    return replace(request, duplicates=likely_duplicates(table, request))


# The columns for each arrangement


def arranged(request: Request, table: Table, arrangement: Arrangement) -> Request:
    """The request with its columns chosen anew."""
    options = {name: value for name, value in request.options.items() if name != ORDER}
    blank = replace(request, columns={}, options=options, subject="", each=())
    fill = {Arrangement.COLUMNS: _side_by_side, Arrangement.LABELLED: _labelled, Arrangement.COUNTED: _counted}
    return completed(fill[arrangement](blank, catalog.find(request.analysis), table), table)


def _side_by_side(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    if analysis.layout is Layout.DESIGN:
        return designed(request, table)
    return replace(request, columns=likely_columns(analysis, table, request.options))


def _counted(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    values = tuple(column.name for column in table.columns[:1])
    counts = tuple(column.name for column in table.columns[1:] if traits(column).holds_counts)
    most = 2 if analysis.layout is Layout.TWO_SAMPLES else MOST_COLUMNS
    return replace(request, columns={analysis.arguments[0].name: values, COUNTS: counts[:most]})


def _labelled(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    values = value_columns(table)
    groups, subject = (
        (group_column(table, analysis), None) if compares_groups(analysis) else matched_columns(table, analysis)
    )
    texts = [column for column in table.columns if column.kind == "text" and column not in values[:1]]
    groups = groups or (texts[0] if len(texts) == 1 else None)
    measured = [column.name for column in values if column is not groups]
    each = tuple(measured) if are_items_of_a_survey(values) else ()
    measured.sort(key=lambda name: (looks_set(table.column(name)), traits(table.column(name)).is_running_number))
    columns = {} if each else {analysis.arguments[0].name: tuple(if_few(measured)[:1])}
    order = group_order(analysis, groups) if groups else None
    return replace(
        request,
        columns={**columns, GROUPS: (groups.name,) if groups else ()},
        options={**request.options, ORDER: order} if order else request.options,
        subject=subject.name if subject else "",
        each=each,
    )


def group_order(analysis: AnyAnalysis, column: Column) -> list[str] | None:
    """The value of the option "order" for groups that this column names."""
    levels = profile(column).levels
    if analysis.layout is Layout.TWO_SAMPLES:
        return levels[:2] or None
    if takes_two_groups(analysis):
        return (likely_order(levels) or levels)[:2] or None
    return likely_order(levels) if depends_on_order(analysis) and column.kind != "number" else None


# What follows from the chosen columns


def completed(request: Request, table: Table) -> Request:
    """Put each chosen column of grades in order, where its words say what that is, and take serial dates as such."""
    scales = {name: scale.order for scale in scales_in(request, table) if scale.order for name in scale.columns}
    return replace(request, scales=scales, dates=_serial_dates(request, table))


def _serial_dates(request: Request, table: Table) -> tuple[str, ...]:
    used = {name for names in request.columns.values() for name in names}
    times = [column for column in table.columns if column.name in used and traits(column).role is Role.TIME]
    found = [column.name for column in times if traits(column).holds_serial_dates]
    return tuple(dict.fromkeys([*(name for name in request.dates if name in used), *found]))


# From one analysis to another


def carried_over(request: Request, analysis: AnyAnalysis, table: Table) -> Request:
    """Another analysis of the same columns and rows, with the options that it shares."""
    start = suggest(analysis, table, selected=[name for names in request.columns.values() for name in names])
    common = replace(
        request, analysis=analysis.name, figure={}, tie_limits=request.tie_limits and can_tie_limits(analysis)
    )
    shared = _shared_options(request, analysis)
    if _takes_the_same_columns(request, analysis):
        options = {name: value for name, value in start.options.items() if name != ORDER}
        groups = [column for column in table.columns if request.columns.get(GROUPS) == (column.name,)]
        if groups and (order := group_order(analysis, groups[0])):
            options[ORDER] = order
        return replace(common, options=options | shared)
    of_data = {ORDER, *(one.name for one in analysis.arguments if one.kind.is_data)}
    options = {**start.options, **{name: value for name, value in shared.items() if name not in of_data}}
    return replace(common, columns=start.columns, options=options, subject=start.subject, each=())


def _accepted_names(request: Request, analysis: AnyAnalysis) -> set[str]:
    """Its own arguments, and those that a table adds to it."""
    names = {COUNTS, *(one.name for one in analysis.arguments)}
    if analysis.layout is Layout.TWO_SAMPLES or request.subject:
        names |= {GROUPS, ORDER}
    return names | {TIME} if request.per else names


def _takes_the_same_columns(request: Request, analysis: AnyAnalysis) -> bool:
    is_alike = catalog.find(request.analysis).layout is analysis.layout is not Layout.DESIGN
    return is_alike and request.columns.keys() <= _accepted_names(request, analysis)


def _shared_options(request: Request, analysis: AnyAnalysis) -> dict[str, Any]:
    names, choices = _accepted_names(request, analysis), {one.name: one.choices for one in analysis.arguments}
    return {
        name: value
        for name, value in request.options.items()
        if name in names and (not choices.get(name) or value in choices[name])
    }
