"""What the user can say about a file, and the question that is put when the file does not say it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from nonparam_core.errors import InputError

YEAR_FIRST = "year-first"


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to the file."""

    sheet: str | None = None
    """By name, or by position from 1."""
    table: int | None = None
    """Which table of the sheet, from 1. With 0, tables side by side or under the same headings are read as one."""
    heading_row: int | None = None
    """The number of the last row of headings; 0 says that there are none."""
    encoding: str | None = None
    separator: str | None = None
    """One character; a space stands for any run of spaces, and "none" says that there is one column."""
    decimal: str | None = None
    """Either "." or ","."""
    date_order: str | None = None
    """Either "day-first" or "month-first"; or "year-first", for 24-03-01."""
    missing: tuple[str, ...] = ()
    """Codes that stand for a missing value, such as "-999"."""
    hidden_rows: str | None = None
    """Either "include" or "exclude". With None, a table that has hidden rows raises AmbiguousFile."""
    keep_totals: bool = False
    struck_out: str | None = None
    """Either "include" or "exclude". With None, a column that has such cells raises AmbiguousFile."""
    first_year: int | None = None
    """The earliest year that two digits can stand for."""
    stored_dates: str | None = None
    """Either "swap" or "keep": the day and month of the dates that Excel converted, where it left others as text."""


class Choice(NamedTuple):
    value: Any
    """What to put in the field of ReadOptions."""
    label: str


class AmbiguousFile(InputError):
    """The file has several readings. Read it again with `field` of ReadOptions set to the value of one choice."""

    def __init__(self, field: str, question: str, choices: tuple[Choice, ...]) -> None:
        super().__init__(question)
        self.field, self.question, self.choices = field, question, choices
