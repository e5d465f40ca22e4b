"""A form as it stands: the request so far, and what the user has opened."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self

from desktop.document.arrangement import depends_on_order, still_needed
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Layout
from nonparam_core.cells.table import Column, Table
from nonparam_core.requests.request import GROUPS, ORDER, Request


class Fold(StrEnum):
    """The links under which seldom needed fields are put away."""

    PERIODS = "+ One value per month or year"
    MORE = "+ More options"


@dataclass(frozen=True)
class Form:
    table: Table
    request: Request
    given_at_first: frozenset[str] = frozenset()
    """The options and settings that were set when the form was opened. These are never folded away."""

    fixed_numbers: frozenset[str] = frozenset()
    """The arguments for which the user chose a number in the place of a column, whether or not it is typed yet."""

    open_folds: frozenset[Fold] = frozenset()

    @property
    def analysis(self) -> AnyAnalysis:
        return catalog.find(self.request.analysis)

    @property
    def has_data(self) -> bool:
        return self.analysis.layout is not Layout.NONE

    def chosen(self, argument: str) -> list[Column]:
        """The columns that fill an argument, as far as they are still in the table."""
        by_name = {column.name: column for column in self.table.columns}
        return [by_name[name] for name in self.request.columns.get(argument, ()) if name in by_name]

    def with_request(self, request: Request) -> Self:
        return replace(self, request=request)

    def changed(self, **changes: Any) -> Self:
        """With new values for fields of the request."""
        return self.with_request(replace(self.request, **changes))

    def with_option(self, name: str, value: Any) -> Self:
        """None takes the option back."""
        options = {**self.request.options, name: value}
        return self.changed(options={key: one for key, one in options.items() if one is not None})

    def with_columns(self, argument: str, names: tuple[str, ...] | None) -> Self:
        """None takes the argument out of the request, where no names leave it to be filled in."""
        columns = {**self.request.columns, argument: names}
        return self.changed(columns={key: one for key, one in columns.items() if one is not None})

    def toggled(self, fold: Fold) -> Self:
        return replace(self, open_folds=self.open_folds ^ {fold})

    def problem(self) -> str | None:
        """What stands in the way of a first result."""
        names = [name for names in (*self.request.columns.values(), self.request.by) for name in names]
        if twice := [name for name in names if names.count(name) > 1]:
            return f"{twice[0]} is chosen twice. Choose different columns."
        are_worded = any(column.kind == "text" for column in self.chosen(GROUPS))
        if are_worded and depends_on_order(self.analysis) and ORDER not in self.request.options:
            return "Put the groups in order, or confirm them as they stand."
        return still_needed(self.request)
