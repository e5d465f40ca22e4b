"""The flags that say how cells are read, and the flag that settles each question about them."""

import argparse
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace

from nonparam_core.cells.choices import YEAR_FIRST, AmbiguousFile, ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.understanding import corrected

MARK_WORDS = {
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " ", "bar": "|"},
    "decimal": {"point": ".", "comma": ","},
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _year(text: str) -> int:
    if not (text.isdecimal() and 1000 <= int(text) <= 9000):
        raise argparse.ArgumentTypeError(f'"{text}" is no year of four digits')
    return int(text)


def _decimal(text: str) -> str:
    if (mark := MARK_WORDS["decimal"].get(text.lower(), text)) not in (".", ","):
        raise argparse.ArgumentTypeError(f'give point or comma, not "{text}"')
    return mark


def add_cell_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the cells (each is detected unless given)").add_argument
    roles = f"what a column is for: {', '.join(Role)}"
    add("--role", nargs=2, action="append", default=[], metavar=("COL", "ROLE"), help=roles)
    add("--decimal", type=_decimal, metavar="point|comma", help="the decimal mark")
    add("--date-order", choices=(*DATE_ORDERS, YEAR_FIRST), help="how to read 01/02/2024")
    add("--missing", nargs="+", action="extend", default=[], metavar="CODE", help="codes for a missing value: -999")
    add("--first-year", type=_year, metavar="YEAR", help="the earliest year that two digits can stand for")
    add("--stored-dates", choices=("swap", "keep"), help="day and month, where Excel converted only some dates")
    add("--keep-totals", action="store_true", help="use rows that look like totals or means as data")


def read_options(given: argparse.Namespace) -> ReadOptions:
    options = ReadOptions(**{one.name: getattr(given, one.name) for one in fields(ReadOptions) if one.name in given})
    return replace(options, missing=tuple(options.missing))


def with_roles_given(table: Table, given: argparse.Namespace) -> Table:
    for name, role in given.role:
        table = corrected(table, name, role)
    return table


@contextmanager
def questions_as_flags() -> Iterator[None]:
    try:
        yield
    except AmbiguousFile as question:
        words = {mark: word for word, mark in reversed(MARK_WORDS.get(question.field, {}).items())}
        answers = [
            f"{flag(question.field)} {shlex.quote(str(words.get(value, value)))} ({label[0].lower()}{label[1:]})"
            for value, label in question.choices
        ]
        raise InputError(f"{question.question} Add {' or '.join(answers)}.") from None
