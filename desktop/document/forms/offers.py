"""Which columns a field offers: those that it permits, with those that it suggests first."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from desktop.document.captions import content_of
from desktop.document.forms.fields import Items
from nonparam_core.catalog.model import Argument, Kind, Purpose
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import TIME

CHOOSE = "Choose a column…"


def _is_filled(column: Column) -> bool:
    return column.kind != "empty"


@dataclass(frozen=True)
class Offer:
    suggested: tuple[Role, ...] = ()
    permitted: Callable[[Column], bool] = _is_filled

    def columns(self, table: Table, chosen: Collection[str] = ()) -> list[Column]:
        """A column that is chosen already is listed whatever it holds."""
        listed = [column for column in table.columns if self.permitted(column) or column.name in chosen]
        return sorted(listed, key=lambda column: understand(table).role(column) not in self.suggested)

    def names(self, table: Table, chosen: Collection[str] = ()) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns(table, chosen))

    def items(self, table: Table, chosen: Collection[str] = ()) -> Items:
        return tuple((_item_text(table, column), column.name) for column in self.columns(table, chosen))


VALUES = Offer((Role.MEASUREMENT,))
VALUES_OR_TIMES = Offer((Role.MEASUREMENT, Role.TIME))
TIMES = Offer((Role.TIME,))
LABELS = Offer((Role.LABEL, Role.IDENTIFIER))
UNITS = Offer((Role.UNIT,))
QUALIFIERS = Offer((Role.QUALIFIER,))


def offer_for(argument: Argument) -> Offer:
    if argument.purpose is Purpose.DURATION:
        return VALUES_OR_TIMES
    if argument.name == TIME:
        return TIMES
    if argument.kind in (Kind.LABELS, Kind.LABELS_OR_NUMBER):
        return LABELS
    if argument.categories:
        return Offer()
    return VALUES_OR_TIMES if argument.may_be_time else VALUES


def _item_text(table: Table, column: Column) -> str:
    is_plain = column.kind == "number" and understand(table).role(column) in (Role.MEASUREMENT, Role.OTHER)
    return column.name if is_plain else f"{column.name}  ({content_of(table, column)})"
