"""Which column fills which argument, where each argument takes columns of its own. The rules are tried in order."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import pairwise

from desktop.document import candidates
from desktop.document.candidates import MOST_COLUMNS, MOST_GROUPS, distinct_count, if_few
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout
from nonparam_core.cells.table import Table
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand, with_role
from nonparam_core.requests.request import COUNTS, TIME, adds_to_groups, value_arguments
from nonparam_core.tables.categories import polarity

_MOST_ANSWERS = 5
_NUMBERING = re.compile(r"\d+")


@dataclass
class Draft:
    """The choice so far. The first rules settle the candidates, and the later ones hand them out."""

    analysis: AnyAnalysis
    table: Table
    settled: Collection[str]
    """The arguments that were given a word or a number, and so need no column."""

    candidates: list[str]
    times: list[str]
    chosen: dict[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def wanted(self) -> list[Argument]:
        """The arguments that hold what was measured."""
        return value_arguments(self.analysis)

    @property
    def unfilled(self) -> list[Argument]:
        return [one for one in self.analysis.arguments if one.name not in self.chosen and one.name not in self.settled]

    @property
    def unused(self) -> list[str]:
        return [name for name in self.candidates if (name,) not in self.chosen.values()]

    @property
    def axis(self) -> Argument | None:
        """The argument for which a column of times would do."""
        return next((one for one in self.wanted if one.may_be_time), None)

    @property
    def takes_answers(self) -> bool:
        return any(one.categories for one in self.wanted)

    @property
    def fits_a_line(self) -> bool:
        """Lines take y before x, as Excel's own SLOPE does."""
        return [one.name for one in self.wanted[:2]] == ["y", "x"]


def frequency_table(draft: Draft) -> None:
    """Values in order, each once, with whole numbers beside them under a heading that says they are counts."""
    if draft.analysis.layout is not Layout.ONE_SAMPLE:
        return
    for values, counts in pairwise(draft.table.columns):
        levels = traits(values).numbers
        if (
            traits(counts).names_counts
            and traits(counts).holds_counts
            and len(levels) == len(traits(counts).numbers) > 2
        ):
            in_order = sorted(set(levels)) in (levels, levels[::-1])
            if in_order and traits(values).role is not Role.TIME:
                draft.chosen |= {draft.wanted[0].name: (values.name,), COUNTS: (counts.name,)}
                return


def other_measurements_of_an_export(draft: Draft) -> None:
    """Beside its main values, an export without a column of substances has others to relate them to."""
    is_long = any(traits(column).names_substances for column in draft.table.columns)
    if understand(draft.table).export and not is_long and len(draft.wanted) > 1 and not draft.fits_a_line:
        others = [column.name for column in with_role(draft.table, Role.MEASUREMENT)]
        draft.candidates = list(dict.fromkeys([*draft.candidates, *others]))


def columns_of_answers(draft: Draft) -> None:
    """Shares are compared in columns with few different answers, and best in those of yes and no."""
    if not draft.takes_answers:
        return
    few = [c for c in draft.table.columns if 1 < distinct_count(c) <= _MOST_ANSWERS and traits(c).role is not Role.TIME]
    yes_no = [column for column in few if all(polarity(cell) is not None for cell in traits(column).glance)]
    if adds_to_groups(draft.analysis):
        groups = [column for column in few if column not in yes_no][:1]
        few = [*groups, *yes_no][:2] if yes_no else few[:2]
    elif len(yes_no) > 1:
        few = yes_no
    if len(few) > 1:
        draft.candidates = [column.name for column in few]


def table_of_counts(draft: Draft) -> None:
    """A name for each row, and only counts beside it: the answers have been counted already."""
    if not draft.takes_answers or len(draft.table.columns) < 3:
        return
    first, *others = draft.table.columns
    has_names = first.kind == "text" and distinct_count(first) == len(draft.table.rows) <= MOST_GROUPS
    if (
        has_names
        and all(traits(column).holds_counts for column in others)
        and max(traits(others[0]).numbers, default=0) > 1
    ):
        draft.candidates = [column.name for column in ([first, *others] if adds_to_groups(draft.analysis) else others)]


def running_numbers_left_out(draft: Draft) -> None:
    """They may serve as an axis, but not as the values. Among many measurements, still none is chosen."""
    is_open = if_few(draft.candidates) or draft.wanted[0].kind is Kind.COLUMNS
    if is_open and not draft.axis and not draft.takes_answers:
        columns = candidates.without_running_numbers([draft.table.column(name) for name in draft.candidates])
        draft.candidates = [column.name for column in columns]


def same_quantity(draft: Draft) -> None:
    """Columns are compared with those named like them but for a number, as "Rate 2023" with "Rate 2024"."""
    compares_columns = len(draft.wanted) > 1 or draft.wanted[0].kind is Kind.COLUMNS
    if compares_columns and not draft.axis:
        names = draft.candidates
        alike = [name for name in names if _NUMBERING.sub("", name) == _NUMBERING.sub("", names[0])]
        draft.candidates = alike if len(alike) > 1 else names


def grades_where_numbers_run_out(draft: Draft) -> None:
    needed = sum(one.required for one in draft.wanted) - (1 if draft.axis and draft.times else 0)
    if len(draft.candidates) < needed:
        grades = [column.name for column in candidates.graded_columns(draft.table)]
        draft.candidates = list(dict.fromkeys([*draft.candidates, *grades]))


def time_as_the_axis(draft: Draft) -> None:
    """A line runs against time if the table has one. So does a correlation, if nothing else was measured."""
    if draft.axis and draft.times and (draft.fits_a_line or len(draft.candidates) == 1):
        draft.chosen[draft.axis.name] = (draft.times[0],)


def levels_as_the_axis(draft: Draft) -> None:
    """A lone measurement without a time runs against the levels that were set, such as doses."""
    if draft.axis and not draft.times and len(draft.candidates) == 1:
        labels = [c for c in with_role(draft.table, Role.LABEL) if c.kind == "number" and distinct_count(c) > 2]
        if levels := [column.name for column in labels if not traits(column).numbers_replicates]:
            draft.chosen[draft.axis.name] = (levels[0],)


def x_left_of_y(draft: Draft) -> None:
    if draft.fits_a_line and not draft.chosen and len(if_few(draft.candidates)) > 1:
        draft.chosen[draft.wanted[1].name] = (draft.candidates[0],)


def values_from_the_left(draft: Draft) -> None:
    """Each argument takes the next candidate, or all of them if it takes several. Too many leave it to the user."""
    for argument in draft.unfilled:
        if argument.kind is Kind.COLUMNS:
            draft.chosen[argument.name] = tuple(draft.unused) if len(draft.unused) <= MOST_COLUMNS else ()
        elif argument in draft.wanted and (argument.required or argument.kind is Kind.COLUMN_OR_NUMBER):
            draft.chosen[argument.name] = tuple(draft.unused[:1]) if if_few(draft.candidates) else ()


def time_of_each_value(draft: Draft) -> None:
    for argument in draft.unfilled:
        if argument.name == TIME and (draft.times or argument.required):
            draft.chosen[TIME] = tuple(draft.times[:1])


def labels_of_sites(draft: Draft) -> None:
    for argument in draft.unfilled:
        if argument.kind is Kind.LABELS and argument.required:
            sites = candidates.site_column(draft.table)
            draft.chosen[argument.name] = (sites.name,) if sites else ()


RULES: tuple[Callable[[Draft], None], ...] = (
    frequency_table,
    other_measurements_of_an_export,
    columns_of_answers,
    table_of_counts,
    running_numbers_left_out,
    same_quantity,
    grades_where_numbers_run_out,
    time_as_the_axis,
    levels_as_the_axis,
    x_left_of_y,
    values_from_the_left,
    time_of_each_value,
    labels_of_sites,
)


def likely_columns(analysis: AnyAnalysis, table: Table, settled: Collection[str] = ()) -> dict[str, tuple[str, ...]]:
    values = [column.name for column in candidates.value_columns(table)]
    draft = Draft(analysis, table, settled, values, candidates.time_axes(table))
    for rule in RULES:
        rule(draft)
    return draft.chosen
