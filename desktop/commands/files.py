"""The flags that say how a file is read, and the flag that settles each question about one."""

import argparse
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path

from nonparam_core.cells.choices import YEAR_FIRST, AmbiguousFile, ReadOptions
from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError

_WORDS = {
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " ", "bar": "|"},
    "decimal": {"point": ".", "comma": ","},
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'"{text}" is not 0, 1, 2, ...')
    return int(text)


def _year(text: str) -> int:
    if not (text.isdecimal() and 1000 <= int(text) <= 9000):
        raise argparse.ArgumentTypeError(f'"{text}" is no year of four digits')
    return int(text)


def _decimal(text: str) -> str:
    if (mark := _WORDS["decimal"].get(text.lower(), text)) not in (".", ","):
        raise argparse.ArgumentTypeError(f'give point or comma, not "{text}"')
    return mark


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file (each is detected unless given)").add_argument
    add("--sheet", metavar="S", help="by name, or by position from 1")
    add("--table", type=_count, metavar="N", help="which table of the sheet; 0 joins those that belong together")
    add("--heading-row", type=_count, metavar="N", help="the last row of headings; 0 if there are none")
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1250")
    add(
        "--separator",
        type=lambda text: _WORDS["separator"].get(text.lower(), text),
        metavar="MARK",
        help="comma, semicolon, tab, space, bar, none, or any one character",
    )
    add("--decimal", type=_decimal, metavar="point|comma", help="the decimal mark")
    add("--date-order", choices=(*DATE_ORDERS, YEAR_FIRST), help="how to read 01/02/2024")
    add("--missing", nargs="+", action="extend", default=[], metavar="CODE", help="codes for a missing value: -999")
    add("--hidden-rows", choices=("include", "exclude"), help="what to do with hidden and filtered rows")
    add("--struck-out", choices=("include", "exclude"), help="what to do with cells that are struck out")
    add("--first-year", type=_year, metavar="YEAR", help="the earliest year that two digits can stand for")
    add("--stored-dates", choices=("swap", "keep"), help="day and month, where Excel converted only some dates")
    add("--keep-totals", action="store_true", help="use rows that look like totals or means as data")


def read(path: Path, arguments: argparse.Namespace, *, ask: bool) -> Table:
    """A report gives the data that it saved, unless a flag says how to read its sheets."""
    from desktop.files.reading import read_table
    from desktop.reports.workbook import is_report, open_report

    given = ReadOptions(**{field.name: getattr(arguments, field.name) for field in fields(ReadOptions)})
    options = replace(given, missing=tuple(given.missing))
    if not is_report(path) or options.sheet:
        return read_table(path, options, ask=ask)
    if options != ReadOptions():
        raise InputError(f"{path.name} is a report, whose data are read already. To read them anew, add --sheet Data.")
    if (table := open_report(path).table) is None:
        raise InputError(f"The report {path.name} holds no data.")
    return table


@contextmanager
def questions_as_flags() -> Iterator[None]:
    try:
        yield
    except AmbiguousFile as question:
        words = {mark: word for word, mark in reversed(_WORDS.get(question.field, {}).items())}
        answers = [
            f"{flag(question.field)} {shlex.quote(str(words.get(value, value)))} ({label[0].lower()}{label[1:]})"
            for value, label in question.choices
        ]
        raise InputError(f"{question.question} Add {' or '.join(answers)}.") from None
