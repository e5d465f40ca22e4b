"""The short texts that say what a column, a table or an analysis is."""

from typing import NamedTuple

from desktop.charts.nomograms import NOMOGRAMS
from desktop.document.entries import number_text
from desktop.document.profile import profile
from desktop.document.state import Computed, Item
from nonparam_core import catalog
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import counted
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import Request

ROLES = {
    Role.MEASUREMENT: "Measurements",
    Role.TIME: "Times",
    Role.LABEL: "Labels",
    Role.IDENTIFIER: "Identifiers",
    Role.UNIT: "Units",
    Role.QUALIFIER: "Qualifiers",
    Role.LIMIT: "Detection limits",
    Role.OTHER: "Something else",
}
_KINDS = {"number": "numbers", "date": "dates", "text": "text", "empty": "empty"}
_EMPTY_HINT = "Type or paste your values, a column for each variable. Words in the top row become headings."


def content_of(table: Table, column: Column) -> str:
    """What a column holds: its role where that says more than its kind, and otherwise its kind."""
    role = understand(table).role(column)
    if traits(column).is_clock:
        return "times"
    is_plain = role is Role.OTHER or (column.kind == "number" and role is Role.MEASUREMENT)
    if is_plain or column.kind not in ("number", "text"):
        return _KINDS[column.kind]
    return "serial dates" if traits(column).holds_serial_dates and role is Role.TIME else ROLES[role].lower()


def kind_line(table: Table, column: Column) -> str:
    """The line under a column's heading."""
    content, faults, limits = content_of(table, column), len(profile(column).unreadable), len(profile(column).limits)
    if faults:
        return f"{content}, {faults:,} unread"
    return f"{content}, {counted(limits, 'limit')}" if limits else content


def size_line(table: Table) -> str:
    return f"{counted(len(table.rows), 'row')}, {counted(len(table.columns), 'column')}"


def unreadable_count(table: Table) -> int:
    return sum(len(profile(column).unreadable) for column in table.columns)


def table_line(table: Table) -> str:
    """The line under the title of the data."""
    if not table.columns:
        return _EMPTY_HINT
    facts = [f"Sheet {table.sheet}", size_line(table)] if table.sheet else [size_line(table)]
    if faults := unreadable_count(table):
        facts.append(f"{faults:,} marked {'cells are' if faults > 1 else 'cell is'} not read as a number")
    return "  ·  ".join(facts)


class ItemCaption(NamedTuple):
    title: str
    subject: str


def item_caption(item: Item, result: Computed | None) -> ItemCaption:
    """An entry in the list of analyses."""
    if not isinstance(item, Request):
        return ItemCaption(NOMOGRAMS[item.name].title, "Read off a nomogram")
    analysis = catalog.find(item.analysis)
    if isinstance(result, Exception):
        return ItemCaption(analysis.title, "No result yet")
    if result is not None and result.about:
        return ItemCaption(analysis.title, result.about)
    names = [name for names in item.columns.values() for name in names]
    given = [one for one in analysis.arguments if one.name in item.options and not one.kind.is_range]
    subject = ", ".join(names or (f"{one.label} {number_text(item.options[one.name], one.kind)}" for one in given))
    return ItemCaption(analysis.title, " · ".join((subject, *map(str, item.filters))))
