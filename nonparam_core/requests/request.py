"""What is asked of a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from nonparam_core.catalog.model import AnyAnalysis, Dataset, Kind, Limits, Picked
from nonparam_core.tables.filters import Filter
from nonparam_core.tables.table import Table, from_columns

LABEL_KINDS = (Kind.LABELS, Kind.LABELS_OR_NUMBER, Kind.ORDER)
COUNTS = "counts"


@dataclass(frozen=True)
class Request:
    """Plain data, so that it can be saved."""

    analysis: str
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The headings that fill each data argument. Two samples may also be "x" with "groups".

    Any analysis takes "counts", which makes the table a frequency table.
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


def can_tie_limits(analysis: AnyAnalysis) -> bool:
    """Whether tying values under a detection limit leaves the analysis's p-value valid."""
    return analysis.limits is not Limits.REFUSED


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


def column_names(request: Request) -> list[str]:
    return [*(name for names in request.columns.values() for name in names), *(one.column for one in request.filters)]


def with_names(request: Request, new: Mapping[str, str]) -> Request:
    return replace(
        request,
        columns={key: tuple(new.get(name, name) for name in names) for key, names in request.columns.items()},
        filters=tuple(replace(rule, column=new.get(rule.column, rule.column)) for rule in request.filters),
        scales={new.get(name, name): grades for name, grades in request.scales.items()},
    )
