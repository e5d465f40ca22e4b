"""Which columns to suggest for an analysis whose arguments each have a purpose in a design."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, permutations

from desktop.document.candidates import MOST_GROUPS, distinct_count, graded_columns, if_few, value_columns
from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Purpose
from nonparam_core.cells.codes import repeats_among
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning import words
from nonparam_core.meaning.designs import is_followed_over, levels_in_headings, visits_in_headings
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import Request, having_purpose, value_arguments
from nonparam_core.tables.events import sign_of
from nonparam_core.tables.items import MOST_POINTS
from nonparam_core.tables.scales import scales_of

_MOST_TRIED, _MOST_VARIABLES = 6, 50
_FEWEST_PER_DOSE = 4
_DURATION = re.compile(r"time|surviv|follow|duration|day|week|month|year|hour|cycles|zeit|dauer|tijd|temps|tiempo")


def _labels(columns: list[Column]) -> list[Column]:
    """Those whose words or whole numbers come back, with the likeliest labels first."""
    found = [
        column
        for column in columns
        if 1 < distinct_count(column) <= len(traits(column).glance) / 2 and not traits(column).names_substances
        if column.kind != "number" or traits(column).are_whole or traits(column).role is not Role.MEASUREMENT
    ]
    return sorted(found, key=lambda column: traits(column).role is Role.MEASUREMENT)


def _events(columns: list[Column]) -> list[Column]:
    def is_plain(column: Column) -> bool:
        return all(sign_of(cell_text(cell)) is not None for cell in traits(column).distinct)

    two = [
        column
        for column in columns
        if distinct_count(column) == 2 or (0 < distinct_count(column) < 5 and is_plain(column))
    ]
    # Among equals the outcome tends to stand furthest to the right.
    return sorted(two, key=is_plain)[::-1]


def _durations(columns: list[Column]) -> list[Column]:
    numbers = [c for c in columns if c.kind == "number" and traits(c).role in (Role.TIME, Role.MEASUREMENT)]
    spans = [column for column in numbers if not traits(column).is_calendar]
    return sorted(spans, key=lambda column: not traits(column).mentions(_DURATION))


def _items(columns: list[Column]) -> list[Column]:
    """Those on the commonest scale of words, or else those with small whole numbers."""
    scales = {name: tuple(map(str.casefold, own)) for name, own in scales_of(columns, columns, {}).items()}
    if scales:
        commonest = Counter(scales.values()).most_common(1)[0][0]
        return [column for column in columns if scales.get(column.name) == commonest]
    small = [c for c in columns if traits(c).holds_counts and 1 < max(traits(c).numbers, default=0) <= MOST_POINTS]
    return [column for column in small if traits(column).role is Role.MEASUREMENT] or small


def _groups(columns: list[Column]) -> list[Column]:
    return [c for c in _labels(columns) if distinct_count(c) <= MOST_GROUPS and traits(c).role is Role.LABEL]


_CANDIDATES: dict[Purpose, Callable[[list[Column]], list[Column]]] = {
    Purpose.EVENT: _events,
    Purpose.DURATION: _durations,
    Purpose.ITEMS: _items,
    Purpose.TWO_GROUPS: lambda columns: [column for column in _labels(columns) if distinct_count(column) == 2],
    Purpose.GROUPS: _groups,
    Purpose.STRATA: _labels,
}
"""In the order in which they take their pick."""


def _crossed_factors(table: Table, columns: list[Column]) -> Iterator[tuple[Column, ...]]:
    """Two factors of which every combination occurs; before those, a group and a time with their subjects."""

    def codes(column: Column) -> Ints:
        return understand(table).codes(column.name).codes

    # Doses and times need not be whole numbers.
    doses = [c for c in columns if c.kind == "number" and 1 < distinct_count(c) <= len(table.rows) / _FEWEST_PER_DOSE]
    labels = list(dict.fromkeys([*_labels(columns), *doses]))[:_MOST_TRIED]
    for a, b, subjects in permutations(labels, 3):
        if is_followed_over(codes(subjects), codes(a), codes(b)):
            yield a, b, subjects
    for a, b in combinations((one for one in labels if not traits(one).numbers_replicates), 2):
        cells = len(table.rows) - repeats_among([codes(a), codes(b)])
        if distinct_count(a) * distinct_count(b) <= cells <= len(table.rows) / 2:
            yield a, b


def _two_factors(analysis: AnyAnalysis, table: Table) -> dict[str, list[Column]]:
    names = [
        one.name for one in (*having_purpose(analysis, Purpose.FACTOR), *having_purpose(analysis, Purpose.SUBJECTS))
    ]
    values, first = value_columns(table), analysis.arguments[0].name
    if levels_in_headings(values):
        return {first: values}
    # A column of scores may look like labels, so the one with most different values is kept for the values.
    others = [column for column in table.columns if column is not max(values, key=distinct_count, default=None)]
    visits = visits_in_headings(values)
    groups = _groups([column for column in others if column not in visits])
    groups = sorted(groups, key=lambda column: not traits(column).mentions(words.GROUPING))[:1]
    found = next(_crossed_factors(table, [column for column in others if column not in visits]), ())
    if visits and groups and len(found) < len(names):
        return {first: visits[:_MOST_VARIABLES], names[0]: groups}
    if found:
        left = [column for column in values if column not in found]
        return {first: left[:1] if if_few([c.name for c in left]) else []} | {
            n: [c] for n, c in zip(names, found, strict=False)
        }
    # Beside a column of groups, several columns are taken as times, which a length and a weight are not.
    are_alike = len({re.sub(r"[\d\s]", "", traits(column).words) for column in values}) == 1
    return {first: values[:_MOST_VARIABLES] if are_alike or not groups else [], names[0]: groups}


def _by_purpose(analysis: AnyAnalysis, table: Table) -> dict[str, list[Column]]:
    chosen: dict[str, list[Column]] = {}

    def take(argument: Argument, candidates: Callable[[list[Column]], list[Column]]) -> None:
        free = [column for column in table.columns if not any(column in own for own in chosen.values())]
        chosen[argument.name] = candidates(free)[: _MOST_VARIABLES if argument.kind is Kind.COLUMNS else 1]

    for purpose, candidates in _CANDIDATES.items():
        for argument in having_purpose(analysis, purpose):
            take(argument, candidates)
    measured = value_columns(table)
    measured = measured if len(measured) > 1 else list(dict.fromkeys([*measured, *graded_columns(table)]))
    for argument in (one for one in value_arguments(analysis) if one.name not in chosen):
        take(argument, lambda free: [column for column in measured if column in free])
    return chosen


def designed(request: Request, table: Table) -> Request:
    analysis = catalog.find(request.analysis)
    chosen = (_two_factors if having_purpose(analysis, Purpose.FACTOR) else _by_purpose)(analysis, table)
    columns = {name: tuple(column.name for column in own) for name, own in chosen.items()}
    return with_levels(replace(request, columns=columns), table)


def with_levels(request: Request, table: Table, *, as_times: bool | None = None) -> Request:
    """After the columns of values have changed. Several are either combinations, each with its levels, or times."""
    analysis = catalog.find(request.analysis)
    if not (factors := [one.name for one in having_purpose(analysis, Purpose.FACTOR)]):
        return request
    first, options = analysis.arguments[0].name, {k: v for k, v in request.options.items() if k not in factors}
    values = [column for name in request.columns.get(first, ()) for column in table.columns if column.name == name]
    if len(values) < 2:
        return replace(request, options=options)
    levels, groups = levels_in_headings(values), request.columns.get(factors[0], ())
    if as_times or (as_times is None and groups and not levels):
        return replace(request, columns={first: request.columns[first], factors[0]: groups}, options=options)
    guessed = dict(zip(factors, levels or ([""] * len(values),) * 2, strict=True))
    return replace(request, columns={first: request.columns[first]}, options=options | guessed)
