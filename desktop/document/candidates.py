"""Which columns of a table could serve as an analysis's values, times, groups, subjects or counts."""

from collections.abc import Sequence

from desktop.document.arrangement import takes_two_groups
from desktop.document.profile import profile
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand, with_role
from nonparam_core.requests.request import Request

MOST_COLUMNS, MOST_GROUPS = 20, 30
_MOST_TO_GUESS_FROM = 4


def distinct_count(column: Column) -> int:
    return len(traits(column).distinct)


def if_few(names: Sequence[str]) -> Sequence[str]:
    """Among many measurements, the first is no likelier than any other, so none is chosen."""
    return names if len(names) <= _MOST_TO_GUESS_FROM else ()


def value_columns(table: Table) -> list[Column]:
    """The measurements, or else the columns of grades."""
    return understand(table).values or graded_columns(table)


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
    free = [column for column in table.columns if column.name not in used and traits(column).holds_counts]
    return tuple(column.name for column in sorted(free, key=lambda column: not traits(column).names_counts))[:1]


def time_axes(table: Table) -> list[str]:
    """A logger's dates say little without its times of day, and its rows are in order anyway."""
    times = understand(table).times
    if not understand(table).export and any(traits(column).is_clock for column in table.columns):
        times = [column for column in times if column.role or 2 * distinct_count(column) > len(traits(column).numbers)]
    return [column.name for column in times]
