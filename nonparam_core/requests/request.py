"""What is asked of a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Argument, Dataset, Fix, Kind, Layout, Limits, Picked, Plot, Purpose
from nonparam_core.cells.table import Table, from_columns
from nonparam_core.meaning.standards import Standard
from nonparam_core.tables.filters import Filter

LABEL_KINDS = (Kind.LABELS, Kind.LABELS_OR_NUMBER, Kind.ORDER)
COUNTS, GROUPS, ORDER, TIME = "counts", "groups", "order", "time"
"""Arguments that a table can add to an analysis which does not declare them."""

NONE = "none"
ACROSS = ("bh", "holm", NONE)


@dataclass(frozen=True)
class Request:
    """Plain data, so that it can be saved."""

    analysis: str
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The headings that fill each data argument. Two samples may also be "x" with "groups".

    Any analysis takes "counts", which makes the table a frequency table, and "time", for `per`.
    """
    options: Mapping[str, Any] = field(default_factory=dict)
    """The other arguments. "order" is a list of group labels; for two samples it picks the two."""
    filters: tuple[Filter, ...] = ()
    """Only rows that pass them all are used."""
    meanings: Mapping[str, float | None] = field(default_factory=dict)
    """What a text among the values stands for: a number, or None for missing."""
    scales: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a column of grades that is used as values: its grades from lowest to highest."""
    tie_limits: bool = False
    """Whether everything under the highest detection limit ties as lowest; see `can_tie_limits`."""

    figure: Mapping[str, Any] = field(default_factory=dict)
    """How its plots are drawn, as plain values by name. It never changes the outcome."""

    by: tuple[str, ...] = ()
    """Columns of labels: one result for each combination."""

    each: tuple[str, ...] = ()
    """Columns that fill the first data argument in turn."""

    across: str = "bh"
    """How the p-values of several series are adjusted; one of ACROSS."""

    subject: str = ""
    """The column that matches the rows of different groups into pairs or blocks."""

    per: str = ""
    """One of `periods.PERIODS`: each such period gives one value, the one that `take` names."""

    take: str = "median"
    year_start: int = 1
    complete_only: bool = False
    """Whether periods with too few values are left out. They are named either way."""

    window: int = 0
    """The days of a moving mean of a daily record, which is taken before `per`."""

    dates: tuple[str, ...] = ()
    """Columns whose plain numbers are Excel's serial dates."""

    unit: str = ""
    """The column of units, or NONE. If empty, it is found by its heading and content; so is the next."""

    qualifier: str = ""
    labels: str = ""
    """Whether letter case tells labels apart: EXACT, IGNORE_CASE, or nothing if nobody said."""

    nondetects: tuple[Filter, ...] = ()
    """The rows that pass any of these hold non-detects, where the table marks them in a way of its own."""

    one_per: str = ""
    """A column of subjects that have several rows each. Each subject gives one value, its median."""

    independent: bool = False
    """The other answer: the rows are independent, though they share a label."""

    in_unit: tuple[str, ...] = ()
    """Values are converted to the first of these units that measures the same thing."""

    duplicates: str = ""
    """One of `duplicates.RULES`: the rows of one day are then one sample, and it says which value stands."""

    standards: tuple[Standard, ...] = ()
    matches: Mapping[str, str] = field(default_factory=dict)
    """For a label that no standard goes by: the name of its standard, or nothing if the user said that it has none."""

    @property
    def is_for_each(self) -> bool:
        return bool(self.by or self.each)


def can_tie_limits(analysis: AnyAnalysis) -> bool:
    """Whether tying values under a detection limit leaves the analysis's p-value valid."""
    return analysis.limits is not Limits.REFUSED


def takes_standards(analysis: AnyAnalysis) -> bool:
    """Whether it judges by a standard, or can draw one."""
    return any(argument.from_standards for argument in analysis.arguments) or Plot.TREND in analysis.plots


def example_request(analysis: AnyAnalysis) -> Request:
    columns, options = {}, dict[str, Any](analysis.example)
    for argument in analysis.arguments:
        if isinstance(value := options.get(argument.name), Picked):
            if argument.kind is Kind.ORDER:
                options[argument.name] = [cell for name in value.names for cell in value.dataset.columns[name]]
            else:
                columns[argument.name] = options.pop(argument.name).names
    return Request(analysis.name, columns, options)


def from_dataset(dataset: Dataset) -> Table:
    return from_columns(dataset.columns, dataset.title)


def value_arguments(analysis: AnyAnalysis) -> list[Argument]:
    """Those that hold what was measured."""
    held = (Kind.COLUMN, Kind.COLUMNS, Kind.COLUMN_OR_NUMBER)
    return [
        one
        for one in analysis.arguments
        if one.kind in held and (one.name not in (COUNTS, TIME) or one.purpose is Purpose.DURATION)
    ]


def having_purpose(analysis: AnyAnalysis, purpose: Purpose) -> list[Argument]:
    return [one for one in analysis.arguments if one.purpose is purpose]


def with_own_subjects(request: Request) -> Request:
    """For an analysis that takes the subjects as an argument, there is nothing to match."""
    own = having_purpose(catalog.find(request.analysis), Purpose.SUBJECTS)
    if not (own and request.subject):
        return request
    return replace(request, columns={**request.columns, own[0].name: (request.subject,)}, subject="")


def adds_to_groups(analysis: AnyAnalysis) -> bool:
    """Whether its one range is a column of groups with a column of answers, which `each` can supply in turn."""
    first = analysis.arguments[0]
    return first.categories and first.kind is Kind.COLUMNS and analysis.layout is Layout.PAIRED


def can_match_subjects(analysis: AnyAnalysis) -> bool:
    """Whether its columns can be made from one column of values, a group label and a subject for each."""
    return analysis.layout is Layout.BLOCKS or (
        analysis.layout is Layout.PAIRED and len(value_arguments(analysis)) == 2
    )


_NAMING_ONE = ("subject", "unit", "qualifier", "one_per")
_NAMING_SEVERAL = ("by", "each", "dates")
_TESTING_ROWS = ("filters", "nondetects")
"""The fields of a request that name columns, beside `columns` and `scales`."""


def column_names(request: Request) -> list[str]:
    """Every column that a request names."""
    return [
        *(name for names in request.columns.values() for name in names),
        *(rule.column for key in _TESTING_ROWS for rule in getattr(request, key)),
        *(name for key in _NAMING_SEVERAL for name in getattr(request, key)),
        *(name for key in _NAMING_ONE if (name := getattr(request, key)) not in ("", NONE)),
    ]


def with_names(request: Request, new: Mapping[str, str]) -> Request:
    def renamed(name: str) -> str:
        return new.get(name, name)

    changes: dict[str, Any] = {key: renamed(getattr(request, key)) for key in _NAMING_ONE}
    changes |= {key: tuple(map(renamed, getattr(request, key))) for key in _NAMING_SEVERAL}
    for key in _TESTING_ROWS:
        changes[key] = tuple(replace(rule, column=renamed(rule.column)) for rule in getattr(request, key))
    return replace(
        request,
        columns={key: tuple(map(renamed, names)) for key, names in request.columns.items()},
        scales={renamed(name): grades for name, grades in request.scales.items()},
        **changes,
    )


def with_fix(request: Request, fix: Fix) -> Request:
    return replace(replace(request, options={**request.options, **fix.options}), **fix.request)


def depends_on_row_order(request: Request) -> bool:
    """Whether it tells time by counting rows."""
    kinds = {argument.name: argument.kind for argument in catalog.find(request.analysis).arguments}
    cycles = [value for name, value in request.options.items() if kinds.get(name) is Kind.LABELS_OR_NUMBER]
    has_time = bool(request.columns.get(TIME) or request.per or request.window)
    return TIME in kinds and not (has_time and all(value is None or isinstance(value, str) for value in cycles))
