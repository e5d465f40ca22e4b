"""Which columns of a table could serve as an analysis's values, times, groups, subjects or counts."""

import re
from collections.abc import Sequence

from desktop.document.arrangement import takes_two_groups
from desktop.document.profile import profile
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import with_role
from nonparam_core.requests.request import Request

MOST_COLUMNS, MOST_GROUPS = 20, 30
_MOST_TO_GUESS_FROM = 4
_COUNTING = re.compile(r"\b(counts?|freq\w*|times|number of|aantal|anzahl)\b", re.IGNORECASE)


def holds_counts(column: Column) -> bool:
    return column.kind == "number" and all(count.is_integer() and count >= 0 for count in traits(column).numbers)


def names_counts(column: Column) -> bool:
    return bool(_COUNTING.search(column.name))


def distinct_count(column: Column) -> int:
    return len(set(traits(column).glance))


def if_few(names: Sequence[str]) -> Sequence[str]:
    """Among many measurements, the first is no likelier than any other, so none is chosen."""
    return names if len(names) <= _MOST_TO_GUESS_FROM else ()


def value_columns(table: Table) -> list[Column]:
    """The measurements, or else the columns of grades. One that is headed "Result" is the only one."""
    measured = with_role(table, Role.MEASUREMENT)
    is_long = any(traits(column).names_substances for column in table.columns)
    results = [column for column in measured if traits(column).is_any_result and is_long]
    return results or measured or graded_columns(table)


def graded_columns(table: Table) -> list[Column]:
    """Grades in words, and numbers that are too few to tell what they are."""
    is_tiny = len(table.rows) < 3
    return [
        column
        for column in table.columns
        if (likely_order(profile(column).levels) if column.kind == "text" else is_tiny and column.kind == "number")
    ]


def label_columns(table: Table, most: int) -> list[Column]:
    """Those that part the rows into at most so many groups, and do not say what was measured."""
    values = value_columns(table)[:1]
    labels = [column for column in with_role(table, Role.LABEL) if column not in values]
    return [column for column in labels if distinct_count(column) <= most and not traits(column).names_substances]


def group_column(table: Table, analysis: AnyAnalysis, most: int = MOST_GROUPS) -> Column | None:
    """The column that most likely names the groups: one with two labels for two samples, else one with more."""
    wants_two = takes_two_groups(analysis) and most == MOST_GROUPS
    return min(label_columns(table, most), key=lambda column: (distinct_count(column) == 2) != wants_two, default=None)


def subject_column(table: Table, groups: Column | None) -> Column | None:
    others = [column for column in with_role(table, Role.IDENTIFIER, Role.LABEL) if column is not groups]
    repeating = [c for c in others if not traits(c).names_substances and distinct_count(c) < len(traits(c).glance)]
    return min(repeating, key=lambda column: not traits(column).names_subjects, default=None)


def counts_column(table: Table, request: Request) -> tuple[str, ...]:
    """The likeliest column of counts among those not in use, if there is one."""
    used = {name for names in request.columns.values() for name in names}
    free = [column for column in table.columns if column.name not in used and holds_counts(column)]
    return tuple(column.name for column in sorted(free, key=lambda column: not names_counts(column)))[:1]


def time_axes(table: Table) -> list[str]:
    """A logger's dates say little without its times of day, and its rows are in order anyway."""
    times = [column for column in with_role(table, Role.TIME) if not traits(column).is_clock]
    if any(traits(column).is_clock for column in table.columns):
        times = [column for column in times if 2 * distinct_count(column) > len(traits(column).numbers)]
    return [column.name for column in sorted(times, key=lambda c: (not traits(c).is_calendar, traits(c).holds_years))]
