"""Which columns of a table could serve as an analysis's values, times, groups, subjects or counts."""

from collections.abc import Sequence

from desktop.document.arrangement import takes_two_groups
from desktop.document.profile import MOST_LEVELS, profile
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.codes import repeats_among
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning import words
from nonparam_core.meaning.ordering import likely_order
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand, with_role
from nonparam_core.requests.request import Request

MOST_COLUMNS, MOST_GROUPS = 20, 30
_MOST_TO_GUESS_FROM = 4
_FEWEST_CODED = 20


def distinct_count(column: Column) -> int:
    return len(traits(column).distinct)


def if_few(names: Sequence[str]) -> Sequence[str]:
    """Among many measurements, the first is no likelier than any other, so none is chosen."""
    return names if len(names) <= _MOST_TO_GUESS_FROM else ()


def value_columns(table: Table) -> list[Column]:
    """The measurements, or else the columns of grades."""
    return understand(table).values or graded_columns(table)


def without_running_numbers(columns: Sequence[Column]) -> list[Column]:
    """The numbers of the trees or the rows are not what was measured, unless there is nothing else."""
    return [column for column in columns if not traits(column).is_running_number] or list(columns)


def graded_columns(table: Table) -> list[Column]:
    """Grades in words, and numbers that are too few to tell what they are."""
    grades, is_tiny = understand(table).grades, len(table.rows) < 3
    return [column for column in table.columns if column in grades or (is_tiny and column.kind == "number")]


def are_items_of_a_survey(values: Sequence[Column]) -> bool:
    """Many columns of answers on one scale. Each is then a question of its own, and none is the likeliest."""
    if len(values) <= _MOST_TO_GUESS_FROM or any(column.kind != "text" for column in values):
        return False
    return bool(likely_order(list(dict.fromkeys(level for column in values for level in profile(column).levels))))


def looks_set(column: Column) -> bool:
    """Whether its numbers were more likely set than measured: they stand in blocks, or are a few that come back."""
    own = traits(column)
    return own.are_in_blocks or (len(own.distinct) <= 3 and len(own.numbers) == len(own.glance) >= _FEWEST_CODED)


def _numbered_groups(values: Sequence[Column]) -> list[Column]:
    """Blocks of 1, 2, 3 beside an unsorted measurement with many more values. Sorted scores have no such neighbour."""
    measured = [traits(column) for column in without_running_numbers(values)]
    varied = [own for own in measured if len(own.distinct) >= _FEWEST_CODED / 2 and own.numbers != sorted(own.numbers)]

    def numbers_groups(column: Column) -> bool:
        own, count = traits(column), distinct_count(column)
        is_numbered = own.are_in_blocks and list(dict.fromkeys(own.numbers)) == list(range(1, count + 1))
        return is_numbered and any(
            len(one.glance) == len(own.glance) and len(one.distinct) > 2 * count for one in varied
        )

    return [column for column in values if not column.role and distinct_count(column) > 2 and numbers_groups(column)]


def _coded_groups(values: Sequence[Column]) -> list[Column]:
    """Columns of two codes, such as 0 and 1, beside a measurement with many different values in the same rows."""
    lengths = {len(traits(column).glance) for column in values if distinct_count(column) >= _FEWEST_CODED / 2}
    two = [column for column in values if distinct_count(column) == 2 and traits(column).are_whole and not column.role]
    return [column for column in two if looks_set(column) and len(traits(column).glance) in lengths]


def _label_columns(table: Table, most: int) -> list[Column]:
    """Those that part the rows into at most so many groups, and do not say what was measured."""
    values = value_columns(table)
    labels = [
        c for c in with_role(table, Role.LABEL) if c not in (values if are_items_of_a_survey(values) else values[:1])
    ]
    return [column for column in labels if 1 < distinct_count(column) <= most and not traits(column).names_substances]


def _sites_of_export(table: Table) -> Column | None:
    series = map(table.column, understand(table).series if understand(table).export else ())
    return next((one for one in series if not (traits(one).names_substances or traits(one).names_forms)), None)


def site_column(table: Table) -> Column | None:
    """The column that most likely names the wells or the stations."""
    labels = _label_columns(table, MOST_LEVELS)
    return _sites_of_export(table) or min(labels, key=lambda column: distinct_count(column) == 2, default=None)


def group_column(table: Table, analysis: AnyAnalysis) -> Column | None:
    """An export's sites are compared. Elsewhere, two samples want a column with two labels, and others more."""

    def doubts(column: Column) -> tuple[bool, ...]:
        own = traits(column)
        is_unfit = (distinct_count(column) == 2) != takes_two_groups(analysis)
        return own.numbers_replicates, is_unfit, not own.mentions(words.TREATMENT) or len(own.words.split()) > 3

    labels = _label_columns(table, MOST_GROUPS)
    if len(value_columns(table)) > 1:  # beside the numbers of the replicates, each group has a column of its own
        labels = [column for column in labels if not traits(column).numbers_replicates]
    labels = labels or _coded_groups(value_columns(table)) or _numbered_groups(value_columns(table))
    return _sites_of_export(table) or min(labels, key=doubts, default=None)


def _subject_column(table: Table, groups: Column | None) -> Column | None:
    others = [column for column in with_role(table, Role.IDENTIFIER, Role.LABEL) if column is not groups]
    repeating = [c for c in others if not traits(c).names_substances and distinct_count(c) < len(traits(c).glance)]
    return min(repeating, key=lambda column: not traits(column).names_subjects, default=None)


def matched_columns(table: Table, analysis: AnyAnalysis) -> tuple[Column | None, Column | None]:
    """The groups and the subjects of pairs or blocks. Subjects that stay in one group are compared between times."""
    understanding, groups = understand(table), group_column(table, analysis)
    subject, time = _subject_column(table, groups), understanding.time
    if groups and subject and time and distinct_count(time) <= MOST_GROUPS:
        in_groups, at_times = (
            repeats_among([understanding.codes(one.name).codes for one in (subject, other)]) for other in (groups, time)
        )
        return (time if in_groups and not at_times else groups), subject
    return groups, subject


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
