"""Each function's example as a call, for the example workbooks and for every check of a host."""

from typing import Any

from excel_addin.calls import call
from excel_addin.entries import BY, RUN
from nonparam_core.catalog import FUNCTIONS
from nonparam_core.catalog.examples.monitoring import LANDFILL
from nonparam_core.catalog.model import Function, Picked

TOLERANCE = 1e-4
"""Relative. Many expected values are printed ones."""
BY_EXAMPLE = Function(
    BY.name,
    BY.summary,
    BY.arguments,
    lambda **given: call(BY.name, [given.get(argument.name) for argument in BY.arguments]),
    {"name": "MEDIAN_CI", "by": LANDFILL.pick("Well"), "argument1": LANDFILL.pick("Chloride"), "argument2": 0.5},
    (37 + 41) / 2,
    (1, 1),
)
RUN_EXAMPLE = Function(
    RUN.name,
    RUN.summary,
    RUN.arguments,
    lambda **given: call(RUN.name, [given.get(argument.name) for argument in RUN.arguments]),
    {"table": LANDFILL.pick("Well", "Chloride"), "request": "quantile --x Chloride --by Well --confidence 0.5"},
    (37 + 41) / 2,
    (1, 2),
)
WITH_EXAMPLES = FUNCTIONS | {BY.name: BY_EXAMPLE, RUN.name: RUN_EXAMPLE}


def example_values(function: Function) -> list[Picked | float | str | None]:
    """The example's arguments in their order, without the omitted ones at the end."""
    values = [function.example.get(argument.name) for argument in function.arguments]
    while values and values[-1] is None:
        values.pop()
    return values


def _rows_of(picked: Picked) -> list[list[float | str | None]]:
    """Example data as a range, under its headings."""
    columns = [[name, *picked.dataset.columns[name]] for name in picked.names]
    return [[column[at] if at < len(column) else None for column in columns] for at in range(max(map(len, columns)))]


def example_arguments(function: Function) -> list[Any]:
    """The example as the function takes it from Python."""
    return [_rows_of(value) if isinstance(value, Picked) else value for value in example_values(function)]


def checked_entry(function: Function, answer: Any) -> Any:
    """The entry of an answer that the example states. Over COM, a single row arrives flat."""
    if function.expected_at is None:
        return answer
    row, column = function.expected_at
    return (answer if isinstance(answer[0], list | tuple) else [answer])[row][column]


def as_typed(option: float | str | None) -> str:
    """An option as it stands in a formula."""
    return "" if option is None else f'"{option}"' if isinstance(option, str) else repr(option).upper()
